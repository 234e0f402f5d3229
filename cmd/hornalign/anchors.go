package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

func newAnchorsCommand() *cobra.Command {
	var (
		in     flagset.Corpus
		out    cli.Output
		source flagset.Anchors
	)
	cmd := &cobra.Command{
		Use:   "anchors CORPUS",
		Short: "Print the sure links that rules start from",
		Long: `Print the sure links that rules start from. They need no gold and no trees.

They are the links of an HMM that association or spelling also supports. With
--preset paper, they come from φ² association and cognates alone.

` + flagset.CorpusHelp,
		Example: `  hornalign anchors en.conllu fr.conllu -o anchors
  hornalign anchors en-fr --preset paper`,
		Args: flagset.CorpusArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			return out.Write(cmd, func(w io.Writer) error {
				return source.Stream(cmd, &in, args, func(_ bitext.Corpus, links []bitext.Links) error { return cli.WriteLines(w, links) })
			})
		},
	}
	in.Register(cmd)
	out.Register(cmd)
	source.RegisterFinder(cmd)
	return cmd
}
