package peers

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/symmetrize"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/parsers"
)

var (
	merges = map[string]symmetrize.Heuristic{
		"intersect": symmetrize.Intersection, "union": symmetrize.Union, "grow-diag": symmetrize.GrowDiag,
		"grow-diag-final": symmetrize.GrowDiagFinal, "grow-diag-final-and": symmetrize.GrowDiagFinalAnd,
	}
	// rewrites are the commands of one file.
	rewrites = map[string]func(bitext.Links) string{
		"convert": bitext.Links.String, "invert": func(links bitext.Links) string { return links.Reversed().String() }, "display": display,
	}
)

const atoolsCommands = "convert, display, fmeasure, grow-diag, grow-diag-final, grow-diag-final-and, intersect, invert or union"

type atools struct {
	in                     flagset.Input
	command, first, second string
}

func newAtools() *cobra.Command {
	var a atools
	cmd := &cobra.Command{
		Use:   "atools -c COMMAND -i LINKS [-j LINKS]",
		Short: "Merge, turn and score links as atools does, with its flags and its output",
		Long: `Do what fast_align's atools does, for scripts that were written for it. A link to this
program under the name atools does the same. The commands are
` + atoolsCommands + ".",
		Example: `  hornalign atools -i forward -j reverse -c grow-diag-final-and`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return cli.Output("").Write(cmd, func(w io.Writer) error { return a.run(cmd, w) })
		},
	}
	cmd.Flags().StringVarP(&a.command, "command", "c", "", "the `COMMAND`")
	cmd.Flags().StringVarP(&a.first, "input_1", "i", "", "the first `LINKS`")
	cmd.Flags().StringVarP(&a.second, "input_2", "j", "", "the second `LINKS`, or for fmeasure the gold; if both are -, lines take turns")
	cli.Require(cmd, "command")
	cli.Require(cmd, "input_1")
	return cmd
}

func (a *atools) run(cmd *cobra.Command, w io.Writer) error {
	heuristic, rewrite := merges[a.command], rewrites[a.command]
	switch {
	case heuristic == "" && rewrite == nil && a.command != "fmeasure":
		return cli.Usagef("-c takes %s; got %q", atoolsCommands, a.command)
	case rewrite != nil && a.second != "":
		return cli.Usagef("%s takes one file; leave out -j", a.command)
	case rewrite == nil && a.second == "":
		return cli.Usagef("%s takes two files; give -j", a.command)
	case heuristic != "":
		return a.in.Symmetrize(cmd, w, a.first, a.second, heuristic)
	case rewrite == nil:
		return a.score(cmd, w)
	}
	return a.in.ZipLinks(cmd, a.first, "", func(links, _ bitext.Gold) error {
		if a.command == "display" && slices.ContainsFunc(links.Possible, func(link bitext.Link) bool { return max(link.Source, link.Target) >= parsers.MaxSentenceWords }) {
			return fmt.Errorf("a link is past word %d, and too far to draw", parsers.MaxSentenceWords)
		}
		_, err := io.WriteString(w, rewrite(links.Possible)+"\n")
		if err == nil && a.first == "-" {
			err = cli.Flush(w)
		}
		return err
	})
}

func (a *atools) score(cmd *cobra.Command, w io.Writer) error {
	var counts bitext.Counts
	err := a.in.ZipLinks(cmd, a.first, a.second, func(links, gold bitext.Gold) error {
		counts.Add(bitext.Compare(gold, links.Possible))
		return nil
	})
	if err == nil && min(counts.Found, counts.Possible) == 0 {
		err = errors.New("one of the files has no link, so there is nothing to score")
	}
	if err != nil {
		return err
	}
	hits, found, wanted := float64(counts.HitPossible), float64(counts.Found), float64(counts.Possible)
	_, err = fmt.Fprintf(w, "P: %.6g\nR: %.6g\nF: %.6g\n", hits/found, hits/wanted, 2*hits/(found+wanted))
	return err
}

// display draws the links as a grid, with a row for each source word, and then lists them.
func display(links bitext.Links) string {
	rows, columns := 1, 1
	for _, link := range links {
		rows, columns = max(rows, link.Source+1), max(columns, link.Target+1)
	}
	ruler := " " + strings.Repeat("0123456789", columns/10+1)[:columns] + "\n"
	var grid strings.Builder
	for row := range rows {
		cells := []byte(strings.Repeat(".", columns))
		for _, link := range links.Filter(func(link bitext.Link) bool { return link.Source == row }) {
			cells[link.Target] = '*'
		}
		fmt.Fprintf(&grid, "%d%s%[1]d\n", row%10, cells)
	}
	return ruler + grid.String() + ruler + "\n" + links.String()
}
