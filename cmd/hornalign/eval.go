package main

import (
	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
)

type evalFlags struct {
	flagset.Scoring
	out cli.Printer
}

func newEvalCommand() *cobra.Command {
	f := evalFlags{Scoring: flagset.Scoring{Options: evaluate.Options{Samples: 10000}}}
	cmd := &cobra.Command{
		Use:   "eval GOLD LINKS",
		Short: "Score links against gold",
		Long: `Score links against gold: alignment error rate (AER), precision, recall and F.

In GOLD, i-j is a sure link and i?j a possible one. LINKS may go on past the
gold: its first pairs are scored.`,
		Example: `  hornalign eval gold links
  hornalign eval gold links --breakdown --corpus en.conllu --corpus fr.conllu
  hornalign eval gold links --against other-links`,
		Args: cli.NamedArgs("two files: the gold", "the links"),
		RunE: f.run,
	}
	f.In.Register(cmd)
	f.out.Register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.In.OneBased, "one-based", false, "GOLD counts words from 1")
	flags.StringVar(&f.Judged, "judged", "", "count only links between the words that `FILE` lists")
	flags.BoolVar(&f.Options.Breakdown, "breakdown", false, "also score single-word and multi-word links; with --corpus, null links and each tag")
	flags.StringArrayVar(&f.Corpus, "corpus", nil, "the corpus `FILE`, to check the links against; twice for source and target")
	flags.StringVar(&f.Against, "against", "", "test the difference from another system's `LINKS` by paired bootstrap")
	flags.BoolVar(&f.Options.SkipBlank, "skip-blank", false, "leave out the pairs whose line of GOLD is blank, as not annotated")
	flags.Uint64Var(&f.Options.Seed, "seed", 1, "seed of the bootstrap")
	cli.Count(cmd, &f.First, "first", "score only the first N pairs")
	cli.Count(cmd, &f.Options.Samples, "samples", "number of bootstrap samples")
	return cmd
}

func (f *evalFlags) run(cmd *cobra.Command, args []string) error {
	if len(f.Corpus) > 0 {
		if err := flagset.CorpusArgs(cmd, f.Corpus); err != nil {
			return err
		}
	}
	result, err := f.Evaluate(cmd, args[0], args[1])
	if err != nil {
		return err
	}
	return f.out.Print(cmd, listing.Evaluation(result))
}
