package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/evaluate"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
)

type evalFlags struct {
	evaluate.Options
	in              flagset.Corpus
	out             cli.Printer
	judged, against string
	corpus          []string
	first           int
}

func newEvalCommand() *cobra.Command {
	f := evalFlags{Options: evaluate.Options{Samples: 10000}}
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
	f.in.Register(cmd)
	f.out.Register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.in.OneBased, "one-based", false, "GOLD counts words from 1")
	flags.StringVar(&f.judged, "judged", "", "count only links between the words that `FILE` lists")
	flags.BoolVar(&f.Breakdown, "breakdown", false, "also score single-word and multi-word links; with --corpus, null links and each tag")
	flags.StringArrayVar(&f.corpus, "corpus", nil, "the corpus `FILE`, to check the links against; twice for source and target")
	flags.StringVar(&f.against, "against", "", "test the difference from another system's `LINKS` by paired bootstrap")
	flags.BoolVar(&f.SkipBlank, "skip-blank", false, "leave out the pairs whose line of GOLD is blank, as not annotated")
	flags.Uint64Var(&f.Seed, "seed", 1, "seed of the bootstrap")
	cli.Count(cmd, &f.first, "first", "score only the first N pairs")
	cli.Count(cmd, &f.Samples, "samples", "number of bootstrap samples")
	return cmd
}

func (f *evalFlags) run(cmd *cobra.Command, args []string) (err error) {
	if len(f.corpus) > 0 {
		if err := flagset.CorpusArgs(cmd, f.corpus); err != nil {
			return err
		}
		if f.Corpus, err = f.in.Read(cmd, f.corpus); err != nil {
			return err
		}
	}
	reference, err := f.readGold(cmd, args[0])
	if err != nil {
		return err
	}
	if !f.SkipBlank {
		flagset.WarnOfBlankGold(cmd, args[0], reference, "--skip-blank leaves them out")
	}
	links, err := f.in.ReadSystem(cmd, args[1], reference, f.Corpus)
	if err == nil && f.against != "" {
		f.Against, err = f.in.ReadSystem(cmd, f.against, reference, f.Corpus)
	}
	if err != nil {
		return err
	}
	result, err := evaluate.Links(reference, links, f.Options)
	if err != nil {
		return err
	}
	return f.out.Print(cmd, listing.Evaluation(result))
}

func (f *evalFlags) readGold(cmd *cobra.Command, path string) (reference bitext.Reference, err error) {
	gold, err := f.in.Files(cmd).LinkFile(path)
	if err != nil {
		return reference, err
	}
	if len(gold.Pairs) == 0 {
		return reference, fmt.Errorf("%s is empty, so there is nothing to score; give the gold first, then the links", gold.Name)
	}
	if gold.Pairs = gold.Pairs[:min(cmp.Or(f.first, len(gold.Pairs)), len(gold.Pairs))]; f.Corpus != nil {
		err = gold.Check(f.Corpus, false)
	}
	if reference.Gold = gold.Pairs; err == nil && f.judged != "" {
		reference.Judged, err = f.in.Files(cmd).Judged(f.judged, len(gold.Pairs))
	}
	return reference, err
}
