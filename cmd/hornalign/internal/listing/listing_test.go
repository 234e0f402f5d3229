package listing

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
)

func treeOf(heads ...int) (tree bitext.Tree) {
	for _, head := range heads {
		tree = append(tree, bitext.Node{Head: head})
	}
	return tree
}

func TestArcsThatCross(t *testing.T) {
	assert.Equal(t, []string{
		"╭──▸",
		"│ ╭▸",
		"├─┼─",
		"╰▸╰─",
	}, drawArcs(treeOf(2, 3, bitext.NoHead, 2)))
}

func TestEveryDependentHasOneArrow(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		tree := property.Tree(t, rapid.IntRange(2, 21).Draw(t, "words"))
		for word, line := range drawArcs(tree) {
			assert.NotContains(t, line, "\x00", "a cell has no character in %v", tree)
			assert.Equal(t, tree[word].Head != bitext.NoHead, strings.Count(line, "▸") == 1, "word %d of %v", word, tree)
		}
	})
}

func TestADeepTreeHasNoArcs(t *testing.T) {
	heads := make([]int, 2000)
	for word := range heads {
		heads[word] = word - 1
	}
	assert.Empty(t, strings.Join(drawArcs(treeOf(heads...)), ""))
}

func TestScriptsInATerminal(t *testing.T) {
	assert.Equal(t, "他在2016年读Le Monde。", runningText(strings.Fields("他 在 2016 年 读 Le Monde 。")))
	var p page
	p.table("", "ll", [][]string{{"政府", "1"}, {isolate("بيت"), "2"}, {isolate("\x1b[2J"), "3"}})
	assert.Equal(t, "政府       1\n\u2068بيت\u2069        2\n\\u001b[2J  3\n", p.String())
}
