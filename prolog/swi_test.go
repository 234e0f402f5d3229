package prolog_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/prolog"
)

const driver = "testdata/driver.pl"

// runOurs loads the files, runs the goal and returns what it printed. A file
// whose name starts with swi_ asks for that dialect.
func runOurs(tb testing.TB, goal string, files ...string) string {
	tb.Helper()
	var output strings.Builder
	options := prolog.Options{Output: &output}
	if slices.ContainsFunc(files, func(name string) bool { return strings.HasPrefix(filepath.Base(name), "swi_") }) {
		options.Dialect = prolog.SWI
	}
	engine := prolog.New(options)
	for _, name := range files {
		file, err := os.Open(name)
		require.NoError(tb, err)
		require.NoError(tb, engine.Consult(tb.Context(), file, name))
		require.NoError(tb, file.Close())
	}
	require.Len(tb, answers(tb, engine, "once(("+goal+"))"), 1)
	return output.String()
}

// runSWI is runOurs for SWI-Prolog.
func runSWI(tb testing.TB, goal string, files ...string) string {
	tb.Helper()
	args := append([]string{"-q", "-f", "none", "-g", goal, "-t", "halt"}, files...)
	command := exec.CommandContext(tb.Context(), testenv.Program(tb, "swipl"), args...)
	var errors strings.Builder
	command.Env, command.Stderr = append(os.Environ(), "LC_ALL=C.UTF-8"), &errors
	output, err := command.Output()
	require.NoError(tb, err, errors.String())
	return string(output)
}

func assertSameLines(t *testing.T, want, got string) {
	t.Helper()
	wanted, lines := strings.Split(want, "\n"), strings.Split(got, "\n")
	require.Len(t, lines, len(wanted))
	for i, line := range lines {
		assert.Equal(t, wanted[i], line)
	}
}

// Beside each file of cases is what both systems must print for it.
func TestCases(t *testing.T) {
	files, err := filepath.Glob("testdata/cases/*.pl")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		want, err := os.ReadFile(strings.TrimSuffix(file, ".pl") + ".out")
		require.NoError(t, err)
		t.Run(filepath.Base(file), func(t *testing.T) {
			assertSameLines(t, string(want), runOurs(t, "run_cases", driver, file))
		})
		t.Run(filepath.Base(file)+" in SWI-Prolog", func(t *testing.T) {
			assertSameLines(t, string(want), runSWI(t, "run_cases", driver, file))
		})
	}
}
