package main

import (
	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// learnFlags say how to induce rules.
type learnFlags struct {
	anchorFlags
	minCoverage int
}

// register adds the flags of the anchors, and --min-coverage.
func (f *learnFlags) register(cmd *cobra.Command) {
	f.anchorFlags.register(cmd)
	addCountFlag(cmd, &f.minCoverage, "min-coverage", minCoverageUsage)
}

const minCoverageUsage = "keep a rule only if it is right on N examples (default: from 1 up, with the size of the corpus)"

func (f *learnFlags) options(cmd *cobra.Command) rules.Options {
	return rules.Options{Paper: f.paper, MinCoverage: f.minCoverage, Threads: f.threads, Warn: func(err error) { warn(cmd, "%v", err) }}
}

type learnCommand struct {
	learnFlags
	in                 corpusFlags
	out                output
	gold, judged       string
	first              int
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

` + corpusHelp,
		Example: `  hornalign learn en.conllu fr.conllu -o rules.pl
  hornalign learn en.conllu fr.conllu --gold gold --min-coverage 5
  hornalign learn en.conllu fr.conllu --background examples/en-fr/background.pl`,
		Args: corpusArgs,
		RunE: l.run,
	}
	l.in.register(cmd)
	l.in.registerOneBased(cmd)
	l.out.register(cmd)
	l.register(cmd)
	cmd.Flags().StringVar(&l.gold, "gold", "", "learn from known `LINKS` of the first pairs; without --anchors they are the anchors too")
	cmd.Flags().StringVar(&l.judged, "judged", "", "`FILE` of the words that the gold speaks of")
	addCountFlag(cmd, &l.first, "first", "induce from the first N pairs only; anchors are still found on all")
	cmd.Flags().StringVar(&l.background, "background", "", "add the predicates and modes of a Prolog `FILE`")
	cmd.Flags().StringVar(&l.export, "export-task", "", "learn nothing, but write the task for induce or Aleph to `DIR`/alignment.{b,f,n}")
	cmd.MarkFlagsMutuallyExclusive("export-task", "output")
	return cmd
}

func (l *learnCommand) run(cmd *cobra.Command, args []string) error {
	background, err := readBackground(cmd, &l.in.inputFlags, l.background)
	if err != nil {
		return err
	}
	corpus, err := l.in.read(cmd, args)
	if err != nil {
		return err
	}
	if err := rules.CheckTrees(corpus); err != nil {
		return err
	}
	options := l.options(cmd)
	options.First, options.Background = l.first, background
	if options.Gold, err = l.in.readReference(cmd, l.gold, l.judged, corpus); err != nil {
		return err
	}
	var anchors []bitext.Links
	if len(options.Gold.Gold) == 0 || l.path != "" {
		if anchors, err = l.read(cmd, &l.in, corpus); err != nil {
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
	return l.out.write(cmd, set.Write)
}
