package hornalign_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
)

// The program of docs/library.md, as a user would build it.
func TestTheFirstProgramRunsInAnotherModule(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		return strings.ReplaceAll(string(text), "\r", "")
	}
	blocks := regexp.MustCompile("(?s)```go\n(package main\n.*?)```.*?```\n(.*?)```").FindStringSubmatch(read("docs/library.md"))
	require.NotNil(t, blocks)
	folder := t.TempDir()
	goMod := strings.Replace(read("go.mod"), module, "example.org/user", 1) + fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, testenv.Repo(t, "."))
	for name, text := range map[string]string{
		"main.go": blocks[1], "go.mod": goMod, "go.sum": read("go.sum"), "en.conllu": read("examples/en-fr/en.conllu"), "fr.conllu": read("examples/en-fr/fr.conllu"),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	command := exec.CommandContext(t.Context(), testenv.Program(t, "go"), "run", ".")
	command.Dir, command.Env = folder, append(command.Environ(), "GOPROXY=off", "GOWORK=off")
	output, err := command.CombinedOutput()
	require.NoError(t, err, string(output))
	assert.Equal(t, blocks[2], string(output))
}
