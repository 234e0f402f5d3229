package testcorpus

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// Gold returns the gold that lines of "i-j" and "i?j" hold.
func Gold(tb testing.TB, lines ...string) []bitext.Gold {
	tb.Helper()
	return linkFile(tb, lines).Pairs
}

// Links returns the links that lines of "i-j" hold.
func Links(tb testing.TB, lines ...string) []bitext.Links {
	tb.Helper()
	return linkFile(tb, lines).All()
}

func linkFile(tb testing.TB, lines []string) *parsers.LinkFile {
	tb.Helper()
	file, err := parsers.ReadLinks(parsers.Input{Name: "links", Reader: strings.NewReader(strings.Join(lines, "\n") + "\n")}, parsers.Options{})
	require.NoError(tb, err)
	return file
}
