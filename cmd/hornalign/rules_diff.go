package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
	"github.com/hornalign/hornalign/rules"
)

type rulesDiffCommand struct {
	ruleTestFlags
	changes bool
	own     []string
}

func newRulesDiffCommand() *cobra.Command {
	var d rulesDiffCommand
	cmd := &cobra.Command{
		Use:   "diff A.pl B.pl...",
		Short: "Compare rule files: what they share, and how each scores",
		Long: `List the rules that two or more files share, and those specific to each, with
their coverage in each file. Rules are the same if they differ only in the names
of variables and the order of goals.

With --corpus, each file aligns it: weighed by guided if the files have weights, and
otherwise projected from the same anchors. --gold then scores each, and --changes
lists the links that an edit gains and loses.

For the theories of several language pairs, give each file's corpus with --own-corpus.
Every rule is then measured on every corpus, which shows those that are universal
and those that belong to one pair.`,
		Example: `  hornalign rules diff news.pl law.pl
  hornalign rules diff theory.pl edited.pl --corpus en.conllu --corpus fr.conllu --changes
  hornalign rules diff fr.pl zh.pl --own-corpus en.conllu,fr.conllu --own-corpus en.conllu,zh.conllu
  hornalign rules diff news.pl law.pl --corpus en.conllu --corpus fr.conllu --gold gold`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < 2 {
				return cli.Usagef("give two rule files or more; got %d", len(args))
			}
			return nil
		},
		RunE: d.run,
	}
	d.register(cmd)
	cmd.Flags().StringArrayVar(&d.own, "own-corpus", nil, "the corpus of each rule file in turn: a `FILE`, or two with a comma between")
	cmd.Flags().BoolVar(&d.changes, "changes", false, "list the links that each file gains and loses against the first")
	cmd.MarkFlagsMutuallyExclusive("own-corpus", "corpus")
	return cmd
}

func (d *rulesDiffCommand) run(cmd *cobra.Command, args []string) error {
	if len(d.corpus) > 0 && d.GoldPath == "" && !d.changes {
		return cli.Usagef("--corpus is for scoring the rules, which needs --gold, or for --changes")
	}
	if d.changes && len(d.corpus) == 0 {
		return cli.Usagef("--changes needs a corpus; give it with --corpus")
	}
	var sets []*rules.Set
	for _, path := range args {
		set, err := d.In.Files(cmd).Rules(path)
		if err != nil {
			return err
		}
		sets = append(sets, set)
	}
	dataset, err := d.open(cmd, sets...)
	if err != nil {
		return err
	}
	if len(d.own) > 0 {
		return d.across(cmd, sets)
	}
	difference := listing.Diff(sets)
	if dataset != nil {
		if err := difference.Try(cmd.Context(), dataset, sets, d.GoldPath != "", d.changes); err != nil {
			return err
		}
	}
	return d.Out.Print(cmd, difference)
}

// across measures every rule on the corpus of every set.
func (d *rulesDiffCommand) across(cmd *cobra.Command, sets []*rules.Set) error {
	if len(d.own) != len(sets) {
		return cli.Usagef("give --own-corpus once for each of the %d rule files; got %d", len(sets), len(d.own))
	}
	measured := make([][]rules.Statistics, len(sets))
	for which, paths := range d.own {
		dataset, err := d.ReadDataset(cmd, strings.Split(paths, ","))
		if err != nil {
			return err
		}
		dataset.Weighs = true
		if measured[which], err = dataset.Measure(cmd.Context(), sets[which], sets); err != nil {
			return err
		}
	}
	return d.Out.Print(cmd, listing.Across(sets, measured))
}
