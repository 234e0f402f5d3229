package main

import (
	"flag"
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

var updateTutorial = flag.Bool("update-tutorial", false, "write what the commands print into the tutorial and the README")

// shownCommand matches a command of the tutorial, and the output below it.
var shownCommand = regexp.MustCompile("(?m)^\\$ (.*)\n(?:(?:[^$`\n].*)?\n)*")

// typeInto types the commands of a page into one shell, holds the page to what they print, and returns that.
func typeInto(t *testing.T, checkout, name string) string {
	const separator = "\x1e"
	path := testenv.Repo(t, name)
	require.NoError(t, os.CopyFS(filepath.Join(checkout, "examples"), os.DirFS(testenv.Repo(t, "examples"))))
	page, err := os.ReadFile(path)
	require.NoError(t, err)

	script := "set -e\n"
	for _, shown := range shownCommand.FindAllStringSubmatch(string(page), -1) {
		script += shown[1] + "\nprintf '" + separator + "'\n"
	}
	shell := exec.CommandContext(t.Context(), testenv.Program(t, "sh"), "-c", script)
	shell.Dir = checkout
	printed, err := shell.CombinedOutput()
	require.NoError(t, err, string(printed))

	outputs := strings.Split(string(printed), separator)
	actual := shownCommand.ReplaceAllStringFunc(string(page), func(shown string) string {
		command, _, _ := strings.Cut(shown, "\n")
		output := outputs[0]
		outputs = outputs[1:]
		return command + "\n" + output
	})
	if *updateTutorial {
		require.NoError(t, os.WriteFile(path, []byte(actual), 0o600))
	} else {
		assert.Equal(t, string(page), actual, "if the new output is right, run this test with -update-tutorial")
	}
	return actual
}

// What the prose of these pages says must hold whatever the figures are.

func TestTutorial(t *testing.T) {
	checkout := t.TempDir()
	page := typeInto(t, checkout, "docs/tutorial.md")
	assert.Regexp(t, `compound\(A, S\).*\n.*\n.*; decides 0\n`, page)
	assert.Regexp(t, `(?s)water – l': linked.*position ÷.*group ×.*- 4-7 water – l'.*water – l': not linked.*misalignment\(s1_4, t1_7\)`, page)
	assert.Regexp(t, `\nAER 2\.\d on 40 pairs.*\nAER 0\.\d on 40 pairs`, page)
	assert.Regexp(t, `(?s)warning: slip.pl:1: .*advmod/2.*warning: slip.pl:1: .*upos\(T, adv\)`, page)
	assert.Regexp(t, `\n< 0-0 1-1 2-1 3-2 .*\n> 0-0 1-1 2-3 3-2 `, page)
	assert.Regexp(t, `(?s)angry .*= 2 furieux.*fishermen .* 1 pêcheurs`, page)
	assert.FileExists(t, filepath.Join(checkout, "tour", "report.html"))
}

func TestTutorialInTheREADME(t *testing.T) {
	page := typeInto(t, t.TempDir(), "README.md")
	assert.Regexp(t, `(?s):- compound\(A, S\), anchor\(A, B\), nmod\(B, T\).*:- anchor\(S, B\), det\(B, T\).*- 4-7 water – l'`, page)
}

func TestTutorialOnDocuments(t *testing.T) {
	page := typeInto(t, t.TempDir(), "docs/documents.md")
	for _, want := range []string{
		"2019. It adopted the budget for a new bridge. ||| Le conseil", "September. ||| Le gouvernement financera la moitié du projet. La ville", "in winter. ||| \n",
		`lit le <a href="/2019?a=1&amp;b=2">rapport annuel</a>.`, "Le <b>conseil de la ville</b> de Belleville veut un pont <i>moderne</i>.",
		`<img src="car.png"/>Marie achète une <b>voiture <i>rouge</i></b> au Canada.`, "conseil\tB-ORG\nde\tI-ORG\nla\tI-ORG\nville\tI-ORG\nBelleville\tB-LOC\n",
	} {
		assert.Contains(t, page, want)
	}
}
