package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect/compare"
)

type compareCommand struct {
	benchFlags
	methods       []method
	chosen, links []string
	dictionary    string
	train         int
	json, csv     bool
}

func newCompareCommand() *cobra.Command {
	c := compareCommand{methods: newMethods()}
	cmd := &cobra.Command{
		Use:   "compare CORPUS --gold LINKS",
		Short: "Score every method that applies, side by side",
		Long: `Train every method that applies on the corpus, and print its precision, recall,
F, AER and time. All rows are scored on the same pairs.

Only a supervised method sees the gold, and never that of a pair it is scored on:
each half of the gold is scored by a model trained on the other. With --train N
it learns from the first N pairs, and all rows are scored on the rest.

` + corpusHelp,
		Example: `  hornalign compare en.conllu fr.conllu --gold gold
  hornalign compare corpus --gold gold --method hmm,guided --links fast_align.links --csv`,
		Args: corpusArgs,
		RunE: c.run,
	}
	c.in.register(cmd)
	c.out.register(cmd)
	addPresetFlag(cmd, &c.paper)
	addThreadsFlag(cmd, &c.threads)
	addCountFlag(cmd, &c.train, "train", "set the first N gold pairs aside for supervised methods")
	flags := cmd.Flags()
	flags.StringVar(&c.gold, "gold", "", "known `LINKS` of the first pairs, to score against")
	flags.BoolVar(&c.in.oneBased, "one-based", false, "the gold counts words from 1")
	flags.StringVar(&c.judged, "judged", "", "`FILE` of the words that the gold speaks of")
	flags.StringSliceVar(&c.chosen, "method", nil, "run only these `METHODS`, or none: "+strings.Join(c.names(), ", "))
	flags.StringArrayVar(&c.links, "links", nil, "also score the `LINKS` of another aligner; may be repeated")
	flags.StringVar(&c.dictionary, "dictionary", "", "bilingual dictionary `FILE`, for the method dictionary")
	own := c.methods[slices.Index(c.names(), "dictionary")].flags
	flags.AddFlag(own.Lookup("apertium"))
	flags.AddFlag(own.Lookup("candidates"))
	flags.BoolVar(&c.json, "json", false, "print JSON")
	flags.BoolVar(&c.csv, "csv", false, "print CSV")
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	_ = cmd.MarkFlagRequired("gold") // the flag exists
	return cmd
}

func (c *compareCommand) names() (names []string) {
	for _, m := range c.methods {
		names = append(names, m.name)
	}
	return names
}

func (c *compareCommand) run(cmd *cobra.Command, args []string) error {
	for _, name := range c.chosen {
		if name != "none" && !slices.Contains(c.names(), name) {
			return usagef("no method is called %q; choose from %s", name, strings.Join(c.names(), ", "))
		}
	}
	tuneRuntime(c.threads)
	read, err := c.readBench(cmd, args)
	if err != nil {
		return err
	}
	bench := compare.Bench{Corpus: read.Corpus, Reference: read.Reference, Train: c.train, Threads: c.threads}
	if len(bench.Reference.Gold) == 0 {
		return fmt.Errorf("%s is empty, so there is nothing to score; give the gold of the first pairs", c.gold)
	}
	if bench.Pairs() <= 0 {
		return fmt.Errorf("%s has gold for %d pairs, which leaves none to score; give more than --train sets aside (%d)", c.gold, len(bench.Reference.Gold), c.train)
	}
	table := bench.NewTable()
	for _, path := range c.links {
		links, err := readSystem(cmd, c.in.inputFlags, path, bench.Reference, bench.Corpus)
		if err != nil {
			return err
		}
		table.Add(bench.Score(path, links))
	}
	// A method that fails does not cost the others their rows.
	var failures []error
	for _, m := range c.methods {
		if len(c.chosen) == 0 || slices.Contains(c.chosen, m.name) {
			failures = append(failures, c.enter(cmd, bench, m, table))
		}
		if err := cmd.Context().Err(); err != nil {
			return err
		}
	}
	if c.csv {
		err = c.out.writeCSV(cmd, table.Cells())
	} else {
		err = c.print(cmd, c.json, table)
	}
	return cmp.Or(err, errors.Join(failures...))
}

// enter adds a method's row to the table, or why it has none. That a method does not apply is no error.
func (c *compareCommand) enter(cmd *cobra.Command, bench compare.Bench, m method, table *compare.Table) error {
	t := c.training(cmd, bench.Corpus)
	if m.name == "dictionary" {
		t.dictionary = c.dictionary
	}
	if progress := newProgress(cmd); progress != nil {
		t.progress = func(stage string, done, total int) { progress(m.name+": "+stage, done, total) }
	}
	if m.check != nil {
		if reason := m.check(t); reason != nil {
			table.Leave(m.name, reason)
			return nil
		}
	}
	score := bench.Unsupervised
	if m.supervised {
		score = bench.Supervised
	}
	row, err := score(cmd.Context(), m.name, func(ctx context.Context, corpus bitext.Corpus, known bitext.Reference) (aligners.Model, error) {
		t.corpus, t.gold, t.judged = corpus, known.Gold, known.Judged
		return m.train(ctx, t)
	})
	if err == nil {
		table.Add(row)
		return nil
	}
	if table.Leave(m.name, err); errors.Is(err, compare.ErrTooLittleGold) {
		return nil
	}
	return fmt.Errorf("%s: %w", m.name, err)
}
