package listing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/inspect"
)

// Table is an [inspect.Comparison].
type Table struct {
	Pairs   int           `json:"pairs"`
	Rows    []inspect.Row `json:"methods"`
	LeftOut []LeftOut     `json:"left_out"`
}

// LeftOut is a method that has no row, and why.
type LeftOut struct {
	Method string `json:"method"`
	Reason string `json:"reason"`
}

// Methods lists a comparison. Word puts an error into words.
func Methods(c *inspect.Comparison, word func(error) string) *Table {
	t := &Table{c.Pairs, c.Rows, []LeftOut{}}
	for _, left := range c.LeftOut {
		t.LeftOut = append(t.LeftOut, LeftOut{left.Method, word(left.Reason)})
	}
	return t
}

// figures returns precision, recall, F, AER and seconds.
func figures(r inspect.Row, decimals int) []string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', decimals, 64) }
	seconds := ""
	if r.Seconds != nil {
		seconds = number(*r.Seconds)
	}
	return []string{number(r.Precision), number(r.Recall), number(r.F), number(r.AER), seconds}
}

// Cells returns the table for a spreadsheet. A method that was left out has only a note.
func (t *Table) Cells() [][]string {
	cells := [][]string{{"method", "precision", "recall", "f", "aer", "seconds", "note"}}
	for _, row := range t.Rows {
		cells = append(cells, slices.Concat([]string{row.Method}, figures(row, 2), []string{row.Note}))
	}
	for _, left := range t.LeftOut {
		cells = append(cells, []string{left.Method, "", "", "", "", "", "left out: " + left.Reason})
	}
	return cells
}

// String returns the table for a terminal.
func (t *Table) String() string {
	width := len("cherry-lin")
	for _, row := range t.Rows {
		width = max(width, len([]rune(row.Method)))
	}
	var text strings.Builder
	line := func(method string, f []string) {
		cells := fmt.Sprintf("%-*s %9s %7s %6s %6s %8s", width, method, f[0], f[1], f[2], f[3], f[4])
		text.WriteString(strings.TrimRight(cells, " ") + "\n")
	}
	line("method", []string{"precision", "recall", "F", "AER", "seconds"})
	for _, row := range t.Rows {
		line(row.Method, figures(row, 1))
	}
	fmt.Fprintf(&text, "\nEvery row is scored on the same %d pairs.\n", t.Pairs)
	for _, row := range t.Rows {
		if row.Note != "" {
			fmt.Fprintf(&text, "%s: %s\n", row.Method, row.Note)
		}
	}
	for _, left := range t.LeftOut {
		fmt.Fprintf(&text, "%s is left out: %s\n", left.Method, left.Reason)
	}
	return text.String()
}
