package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext/symmetrize"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

func newSymmetrizeCommand() *cobra.Command {
	var (
		in        flagset.Input
		out       cli.Output
		heuristic = symmetrize.GrowDiagFinalAnd
	)
	cmd := &cobra.Command{
		Use:   "symmetrize FORWARD REVERSE",
		Short: "Merge the links of two directions",
		Long: `Merge two alignments of a corpus that were made in opposite directions.

Both files give each link source first, as fast_align and eflomal write them.`,
		Example: `  hornalign symmetrize forward reverse
  hornalign symmetrize forward reverse --heuristic intersection -o links`,
		Args: cli.NamedArgs("two files: the forward links", "the reverse links"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == "-" && args[1] == "-" {
				return cli.Usagef("standard input can be read only once; give one of the two as a file")
			}
			return out.Write(cmd, func(w io.Writer) error { return in.Symmetrize(cmd, w, args[0], args[1], heuristic) })
		},
	}
	in.Register(cmd)
	in.RegisterOneBased(cmd)
	out.Register(cmd)
	cli.Choice(cmd, &heuristic, "heuristic", "how to merge", symmetrize.Heuristics()...)
	return cmd
}
