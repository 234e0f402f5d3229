package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext/evaluate"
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
			forward, err := in.Files(cmd).LinkFile(args[0])
			if err != nil {
				return err
			}
			reverse, err := in.Files(cmd).LinkFile(args[1])
			if err != nil {
				return err
			}
			forward.Extend(len(reverse.Pairs))
			reverse.Extend(len(forward.Pairs))
			if len(forward.Pairs) != len(reverse.Pairs) {
				return fmt.Errorf("%s has links for %d pairs and %s for %d; give two alignments of one corpus",
					forward.Name, len(forward.Pairs), reverse.Name, len(reverse.Pairs))
			}
			links, others := forward.All(), reverse.All()
			const sample = 1000 // pairs
			if evaluate.FindMisreading(forward.Pairs[:min(sample, len(links))], others).Reversed {
				cli.Warnf(cmd, "%s looks reversed (target first); if so, turn it with 'convert --reverse'", reverse.Name)
			}
			for k := range links {
				links[k] = heuristic.Merge(links[k], others[k])
			}
			return out.Write(cmd, func(w io.Writer) error { return cli.WriteLines(w, links) })
		},
	}
	in.Register(cmd)
	in.RegisterOneBased(cmd)
	out.Register(cmd)
	cli.Choice(cmd, &heuristic, "heuristic", "how to merge", symmetrize.Heuristics()...)
	return cmd
}
