package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/parsers"
)

// WriteCSV writes a table. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
func (o Output) WriteCSV(cmd *cobra.Command, rows [][]string) error {
	for _, row := range rows {
		for at, cell := range row {
			row[at] = parsers.InertCell(cell)
		}
	}
	return o.Write(cmd, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
}

// WriteLines writes each value on a line of its own, and sends them on.
func WriteLines[Line fmt.Stringer](w io.Writer, lines []Line) error {
	for _, line := range lines {
		if _, err := io.WriteString(w, line.String()+"\n"); err != nil {
			return err
		}
	}
	return Flush(w)
}

// WriteJSON writes one indented value.
func WriteJSON[Value any](cmd *cobra.Command, o Output, value Value) error {
	return o.Write(cmd, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

// WriteText writes a text.
func (o Output) WriteText(cmd *cobra.Command, text string) error {
	return o.Write(cmd, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// Printer is the output of a command whose result is text, or with --json a value.
type Printer struct {
	Output
	JSON bool
}

// Register adds -o and --json.
func (p *Printer) Register(cmd *cobra.Command) {
	p.Output.Register(cmd)
	cmd.Flags().BoolVar(&p.JSON, "json", false, "print JSON")
}

// Print writes a result.
func (p Printer) Print(cmd *cobra.Command, result fmt.Stringer) error {
	if p.JSON {
		return WriteJSON(cmd, p.Output, result)
	}
	return p.WriteText(cmd, result.String())
}
