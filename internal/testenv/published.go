package testenv

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Slack is how far a measured percentage may lie from the published one, either way.
const Slack = 0.3

// Page is a page of the manual. Tests read their figures from it, so that it cannot go stale.
type Page struct {
	tb    testing.TB
	name  string
	lines []string
}

// Published opens a page, such as "docs/aligning.md".
func Published(tb testing.TB, name string) Page {
	tb.Helper()
	text, err := os.ReadFile(Repo(tb, name))
	require.NoError(tb, err)
	return Page{tb, name, strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\n")}
}

func cells(line string) []string {
	parts := strings.Split(strings.Trim(line, "|"), "|")
	for k := range parts {
		parts[k] = strings.TrimSpace(parts[k])
	}
	return parts
}

var figure = regexp.MustCompile(`\d+(\.\d+)?`)

// Cell holds measured values to the numbers in one cell of a table. Row is the first cells of its
// row, as in "Hansards | default", and column is the heading.
func (p Page) Cell(row, column string, measured ...float64) {
	p.tb.Helper()
	at, found := -1, []string(nil)
	for k, line := range p.lines {
		if strings.HasPrefix(line, "|---") {
			at = slices.Index(cells(p.lines[k-1]), column)
		} else if at >= 0 && strings.HasPrefix(line, "| "+row+" |") {
			found = append(found, cells(line)[at])
		}
	}
	require.Len(p.tb, found, 1, "%s must have one cell for %q and %q", p.name, row, column)
	p.hold(row+", "+column, figure.FindAllString(found[0], -1), measured)
}

// Text holds measured values to the numbers that stand for each # in some running text.
func (p Page) Text(text string, measured ...float64) {
	p.tb.Helper()
	pattern := regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(text), "#", `(\d+(?:\.\d+)?)`))
	found := pattern.FindStringSubmatch(strings.Join(p.lines, " "))
	require.NotNil(p.tb, found, "%s must say %q", p.name, text)
	p.hold(text, found[1:], measured)
}

func (p Page) hold(label string, published []string, measured []float64) {
	p.tb.Helper()
	p.tb.Logf("%s: %.2f", label, measured)
	require.Len(p.tb, published, len(measured), "%s: %s", p.name, label)
	for k, text := range published {
		want, err := strconv.ParseFloat(text, 64)
		require.NoError(p.tb, err)
		assert.InDelta(p.tb, want, measured[k], Slack, "%s: %s", p.name, label)
	}
}
