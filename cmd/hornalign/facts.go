package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/facts"
)

func newFactsCommand() *cobra.Command {
	var (
		in      flagset.Corpus
		out     cli.Output
		source  flagset.Anchors
		dialect flagset.Dialect
	)
	cmd := &cobra.Command{
		Use:   "facts CORPUS",
		Short: "Print the trees and the anchors as Prolog facts",
		Long: `Print the trees and the anchors as Prolog facts. The atom s12_3 is word 3 of
the source of pair 12, both counted from 0.

  nsubj(s12_3, s12_1).    relation(Head, Dependent)
  upos(s12_3, verb).      and form/2, lemma/2, feat/2
  anchor(s12_1, t12_1).

` + flagset.CorpusHelp,
		Example: `  hornalign facts en.conllu fr.conllu -o facts.pl
  swipl facts.pl rules.pl`,
		Args: flagset.CorpusArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			return out.Write(cmd, func(w io.Writer) error {
				writer := facts.NewWriter(w)
				if dialect == flagset.ISODialect {
					writer = facts.NewISOWriter(w)
				}
				err := source.Stream(cmd, &in, args, func(batch bitext.Corpus, anchors []bitext.Links) error {
					for k, pair := range batch {
						if err := writer.Write(pair, anchors[k]); err != nil {
							return err
						}
					}
					return nil
				})
				if err != nil {
					return err
				}
				return writer.Close()
			})
		},
	}
	in.Register(cmd)
	in.RegisterOneBased(cmd)
	out.Register(cmd)
	source.Register(cmd)
	dialect.Register(cmd)
	return cmd
}
