package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// Row is the result of one method, or of one file of links.
type Row struct {
	Method string `json:"method"`
	bitext.Scores
	// Seconds is the time to train and to align the whole corpus. A file has none.
	Seconds *float64 `json:"seconds"`
	Note    string   `json:"note,omitempty"`
}

// LeftOut is a method that has no row, and why.
type LeftOut struct {
	Method string `json:"method"`
	Reason string `json:"reason"`
}

// Table is a comparison.
type Table struct {
	Pairs   int       `json:"pairs"`
	Rows    []Row     `json:"methods"`
	LeftOut []LeftOut `json:"left_out"`
}

// NewTable returns a table without rows.
func (b Bench) NewTable() *Table { return &Table{b.Pairs(), []Row{}, []LeftOut{}} }

// Add adds a row, and keeps the lowest AER first.
func (t *Table) Add(row Row) {
	t.Rows = append(t.Rows, row)
	slices.SortStableFunc(t.Rows, func(a, b Row) int { return cmp.Compare(a.AER, b.AER) })
}

// Leave records why a method has no row.
func (t *Table) Leave(method string, reason error) {
	t.LeftOut = append(t.LeftOut, LeftOut{method, reason.Error()})
}

// figures returns precision, recall, F, AER and seconds.
func (r Row) figures(decimals int) []string {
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
		cells = append(cells, slices.Concat([]string{row.Method}, row.figures(2), []string{row.Note}))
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
	line := func(method string, figures []string) {
		cells := fmt.Sprintf("%-*s %9s %7s %6s %6s %8s", width, method, figures[0], figures[1], figures[2], figures[3], figures[4])
		text.WriteString(strings.TrimRight(cells, " ") + "\n")
	}
	line("method", []string{"precision", "recall", "F", "AER", "seconds"})
	for _, row := range t.Rows {
		line(row.Method, row.figures(1))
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
