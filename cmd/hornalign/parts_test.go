package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

func TestCommandsThatStreamSeeEveryPart(t *testing.T) {
	for _, pairs := range []int{2 * flagset.PartSize, 2*flagset.PartSize + 5} {
		t.Chdir(t.TempDir())
		lines := func(line string, count int) string { return strings.Repeat(line+"\n", count) }
		late, numbered := pairs-3, ""
		for _, pair := range []int{1, late} {
			numbered += fmt.Sprintf("%d 1 1 S\n", pair)
		}
		for name, content := range map[string]string{
			"corpus": lines("a b ||| x y", pairs), "gold": lines("0-0 1-1", pairs), "half": lines("0-0", pairs), "short": lines("0-0", late), "long": lines("0-0", pairs+1),
			"blank": lines("0-0", late-1) + "\n" + lines("0-0", 3), "far": lines("0-0", late-1) + "0-9\n" + lines("0-0", 3), "bad": lines("0-0", late-1) + "oops\n" + lines("0-0", 3),
			"numbered": numbered,
		} {
			require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
		}
		for command, want := range map[string]string{
			"eval gold half":                              fmt.Sprintf("AER 33.3 on %d pairs: %[1]d links found", pairs),
			"eval gold half --corpus corpus":              fmt.Sprintf("AER 33.3 on %d pairs", pairs),
			"eval gold half --against gold --samples 3":   "AER 33.3 against 0.0",
			"eval gold numbered":                          fmt.Sprintf("on %d pairs: 2 links found", pairs),
			"eval numbered half":                          fmt.Sprintf("on %d pairs: %[1]d links found; the gold has 2 sure", late),
			fmt.Sprint("eval gold short --first ", late):  fmt.Sprintf("AER 33.3 on %d pairs", late),
			"eval gold short":                             fmt.Sprintf("short:%d: links for %d pairs, but the gold has %d;", late+1, late, pairs),
			"eval blank half":                             fmt.Sprintf("no link for 1 of its %d pairs (the first is line %d)", pairs, late),
			"eval blank half --skip-blank":                fmt.Sprintf("AER 0.0 on %d pairs", pairs-1),
			"eval gold bad --first 1":                     fmt.Sprintf("bad:%d: ", late),
			"eval gold far --corpus corpus":               fmt.Sprintf("far:%d: link 0-9 is out of range", late),
			"eval long long --corpus corpus":              fmt.Sprintf("links for %d pairs, but the corpus has %d;", pairs+1, pairs),
			"lexicon corpus --links half":                 fmt.Sprintf("a\tx\t%d\t", pairs),
			"lexicon corpus --links numbered":             "a\tx\t2\t",
			"lexicon corpus --links short":                fmt.Sprintf("short:%d: links for %d pairs, but the corpus has %d;", late+1, late, pairs),
			"lexicon corpus --links long":                 fmt.Sprintf("long:%d: links for %[1]d pairs, but the corpus has %d;", pairs+1, pairs),
			"phrases corpus --links gold":                 fmt.Sprintf("0-0 1-1 ||| %d %[1]d %[1]d\n", pairs),
			"convert corpus --links far":                  fmt.Sprintf("far:%d: link 0-9 is out of range", late),
			"convert corpus --links short --to tsv -o to": fmt.Sprintf("has links for the first %d of %d pairs", late, pairs),
		} {
			printed, _ := exec.Command("hornalign", strings.Fields(command)...).CombinedOutput()
			assert.Contains(t, string(printed[max(0, len(printed)-2000):]), want, command)
		}
		printed, err := exec.Command("hornalign", "convert", "numbered").Output()
		require.NoError(t, err)
		converted := strings.Split(strings.TrimSuffix(string(printed), "\n"), "\n")
		assert.Len(t, converted, late)
		assert.Equal(t, late-2, slices.Index(converted[1:], "0-0"))
	}
}
