package hornalign_test

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/hornalign/hornalign"

// layers has the top folders as ARCHITECTURE.md draws them. Each imports only from those after it. The root is ".".
var layers = [][]string{
	{"cmd"}, {"workbench"}, {"."}, {"inspect"}, {"aligners"}, {"projector"}, {"rules"}, {"ilp", "facts", "parsers"}, {"internal"}, {"prolog", "bitext", "examples"},
}

// eachSource visits the product's Go files, with the folder of each.
func eachSource(t *testing.T, visit func(folder string, file *ast.File, lines int)) {
	t.Helper()
	files := token.NewFileSet()
	require.NoError(t, fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, name, nil, parser.SkipObjectResolution)
		if err == nil {
			visit(path.Dir(name), file, files.File(file.Pos()).LineCount())
		}
		return err
	}))
}

func topOf(folder string) string {
	top, _, _ := strings.Cut(folder, "/")
	return top
}

func TestImportsBetweenTopFoldersRunOneWay(t *testing.T) {
	layerOf := func(folder string) int {
		layer := slices.IndexFunc(layers, func(tops []string) bool { return slices.Contains(tops, topOf(folder)) })
		require.GreaterOrEqual(t, layer, 0, "%s has no place among the layers", folder)
		return layer
	}
	crossings := 0
	eachSource(t, func(folder string, file *ast.File, _ int) {
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if imported = cmp.Or(strings.TrimPrefix(imported, "/"), "."); !ours || topOf(imported) == topOf(folder) {
				continue
			}
			crossings++
			assert.Less(t, layerOf(folder), layerOf(imported), "%s imports %s", folder, imported)
			assert.False(t, topOf(folder) == "cmd" && topOf(imported) == "internal", "%s imports %s, which no other program can", folder, imported)
		}
	})
	assert.Greater(t, crossings, 100)
}

func TestTheCommandStaysSmall(t *testing.T) {
	total := 0
	eachSource(t, func(folder string, _ *ast.File, lines int) {
		if folder == "cmd/hornalign" {
			total += lines
		}
	})
	assert.Positive(t, total)
	assert.LessOrEqual(t, total, 2500)
}

// A text with a space in it is a message. The arguments of another program have none.
func TestNoMessageOfTheLibraryNamesAFlag(t *testing.T) {
	message := regexp.MustCompile(`[a-z,;:] \(?--[a-z]|--[a-z-]+ [a-z]|'hornalign `)
	require.Regexp(t, message, "split it, or use --skip-bad")
	eachSource(t, func(folder string, file *ast.File, _ int) {
		ast.Inspect(file, func(node ast.Node) bool {
			if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING && topOf(folder) != "cmd" {
				assert.NotRegexp(t, message, literal.Value, folder)
			}
			return true
		})
	})
}

// Gob numbers types in the order in which a program meets them, so its bytes depend on what else the program does.
func TestNothingIsWrittenInGob(t *testing.T) {
	var uses []string
	eachSource(t, func(_ string, file *ast.File, _ int) {
		ast.Inspect(file, func(node ast.Node) bool {
			if selector, ok := node.(*ast.SelectorExpr); ok && fmt.Sprint(selector.X) == "gob" {
				uses = append(uses, selector.Sel.Name)
			}
			return true
		})
	})
	assert.Equal(t, []string{"NewDecoder"}, slices.Compact(uses))
}
