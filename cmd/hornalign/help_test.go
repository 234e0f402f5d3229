package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign"
)

func help(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "hornalign", args...).Output()
	require.NoError(t, err, args)
	return string(output)
}

func TestEveryHelpFitsTwoScreens(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		text := help(t, append(strings.Fields(cmd.CommandPath())[1:], "--help")...)
		assert.LessOrEqual(t, strings.Count(text, "\n"), 60, cmd.CommandPath())
		for _, subcommand := range cmd.Commands() {
			visit(subcommand)
		}
	}
	visit(newRootCommand())
}

func TestEveryFlagOfAlignIsOnSomePage(t *testing.T) {
	pages := help(t, "align", "--help")
	for _, method := range hornalign.Methods() {
		pages += help(t, "help", method.Name)
	}
	newAlignCommand().Flags().VisitAll(func(flag *pflag.Flag) { assert.Regexp(t, `(?m)^ +(-\w, )?--`+flag.Name+` `, pages) })
}

// released.flags lists each command and flag of the releases so far.
func TestEveryReleasedFlagIsStillThere(t *testing.T) {
	text, err := os.ReadFile("testdata/released.flags")
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		path, flags, _ := strings.Cut(line, ":")
		cmd, rest, err := newRootCommand().Find(strings.Fields(path))
		require.NoError(t, err)
		require.Empty(t, rest)
		for _, name := range strings.Fields(flags) {
			assert.NotNil(t, cmd.Flags().Lookup(name), "%s --%s", path, name)
		}
	}
}
