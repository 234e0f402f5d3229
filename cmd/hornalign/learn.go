package main

import (
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/rules"
)

type learnCommand struct {
	flagset.Learning
	flagset.Gold
	in                 flagset.Corpus
	out                cli.Output
	first              int
	invent             bool
	dialect            flagset.Dialect
	background, export string
}

func newLearnCommand() *cobra.Command {
	var l learnCommand
	cmd := &cobra.Command{
		Use:   "learn CORPUS",
		Short: "Induce alignment rules from a parsed bitext",
		Long: `Induce alignment rules from a parsed bitext, and print them as Prolog, each with
its coverage and precision. The anchors are the examples, so no gold is needed.

A corpus of over 3,000 pairs is sampled evenly, unless --first is given. With
--preset paper, rules come from the positive examples of 1,000 pairs, and are
kept if they cover 10.

` + flagset.CorpusHelp,
		Example: `  hornalign learn en.conllu fr.conllu -o rules.pl
  hornalign learn en.conllu fr.conllu --gold gold --min-coverage 5
  hornalign learn en.conllu fr.conllu --background examples/en-fr/background.pl`,
		Args: flagset.CorpusArgs,
		RunE: l.run,
	}
	l.in.Register(cmd)
	l.in.RegisterOneBased(cmd)
	l.out.Register(cmd)
	l.Register(cmd)
	l.RegisterCoverage(cmd)
	l.RegisterGold(cmd, "learn from known `LINKS` of the first pairs; without --anchors they are the anchors too")
	cli.Count(cmd, &l.first, "first", "induce from the first N pairs only; anchors are still found on all")
	cmd.Flags().StringVar(&l.background, "background", "", "add the predicates and modes of a Prolog `FILE`")
	cmd.Flags().StringVar(&l.export, "export-task", "", "learn nothing, but write the task for induce or Aleph to `DIR`/alignment.{b,f,n}")
	cmd.Flags().BoolVar(&l.invent, "invent", false, "merge rules by new predicates over several relations, where that shortens the file")
	l.dialect.Register(cmd)
	cmd.MarkFlagsMutuallyExclusive("export-task", "invent")
	cmd.MarkFlagsMutuallyExclusive("export-task", "output")
	cmd.MarkFlagsMutuallyExclusive("export-task", "dialect")
	return cmd
}

func (l *learnCommand) run(cmd *cobra.Command, args []string) (err error) {
	options := l.RuleOptions(cmd)
	if options.First, options.Invent = l.first, l.invent; l.background != "" {
		if options.Background, err = l.in.Files(cmd).Background(l.background); err != nil {
			return err
		}
	}
	corpus, err := l.in.Read(cmd, args)
	if err != nil {
		return err
	}
	if err := rules.CheckTrees(corpus); err != nil {
		return err
	}
	if options.Gold, err = l.ReadGold(l.in.Files(cmd), aligners.InMemory(corpus)); err != nil {
		return err
	}
	var anchors []bitext.Links
	if len(options.Gold.Gold) == 0 || l.Path != "" {
		if anchors, err = l.Read(cmd, &l.in, corpus); err != nil {
			return err
		}
	}
	if l.export != "" {
		return l.exportTask(cmd, corpus, anchors, options)
	}
	set, err := rules.Learn(cmd.Context(), corpus, anchors, options)
	if err != nil {
		return err
	}
	if l.dialect == flagset.ISODialect {
		return l.out.Write(cmd, func(w io.Writer) error { return set.WriteISO(w, cli.Warner(cmd)) })
	}
	return l.out.Write(cmd, set.Write)
}

// exportTask replaces none of the three files until all are written.
func (l *learnCommand) exportTask(cmd *cobra.Command, corpus bitext.Corpus, anchors []bitext.Links, options rules.Options) error {
	if err := os.MkdirAll(l.export, 0o777); err != nil {
		return err
	}
	stem := cli.Output(filepath.Join(l.export, facts.Alignment))
	if input, err := os.Stat(l.background); err == nil {
		if old, err := os.Stat(string(stem + ".b")); err == nil && os.SameFile(input, old) {
			return cli.Usagef("--export-task %s would overwrite the input %s; name another folder", l.export, l.background)
		}
	}
	return (stem + ".b").Write(cmd, func(background io.Writer) error {
		return (stem + ".f").Write(cmd, func(positives io.Writer) error {
			return (stem + ".n").Write(cmd, func(negatives io.Writer) error {
				files := rules.TaskFiles{Background: background, Positives: positives, Negatives: negatives}
				return rules.ExportTask(cmd.Context(), files, corpus, anchors, options)
			})
		})
	})
}
