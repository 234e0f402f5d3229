package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/dictionary"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
	"github.com/hornalign/hornalign/inspect"
)

type compareCommand struct {
	flagset.Dataset
	chosen, links []string
	dictionary    string
	translators   map[string]string // settings of the method dictionary
	train         int
	csv           bool
}

func newCompareCommand() *cobra.Command {
	c := compareCommand{translators: map[string]string{}}
	cmd := &cobra.Command{
		Use:   "compare CORPUS --gold LINKS",
		Short: "Score every method that applies, side by side",
		Long: `Train every method that applies on the corpus, and print its precision, recall,
F, AER and time. All rows are scored on the same pairs.

Only a supervised method sees the gold, and never that of a pair it is scored on:
each half of the gold is scored by a model trained on the other. With --train N
it learns from the first N pairs, and all rows are scored on the rest.

` + flagset.CorpusHelp,
		Example: `  hornalign compare en.conllu fr.conllu --gold gold
  hornalign compare corpus --gold gold --method hmm,guided --links fast_align.links --csv`,
		Args: flagset.CorpusArgs,
		RunE: c.run,
	}
	c.In.Register(cmd)
	c.Out.Register(cmd)
	cli.Preset(cmd, &c.Paper)
	cli.Threads(cmd, &c.Threads)
	cli.Count(cmd, &c.train, "train", "set the first N gold pairs aside for supervised methods")
	flags := cmd.Flags()
	c.RegisterGold(cmd, "known `LINKS` of the first pairs, to score against")
	flags.BoolVar(&c.In.OneBased, "one-based", false, "the gold counts words from 1")
	flags.StringSliceVar(&c.chosen, "method", nil, "run only these `METHODS`, or none: "+strings.Join(flagset.MethodNames(nil), ", "))
	flags.StringArrayVar(&c.links, "links", nil, "also score the `LINKS` of another aligner; may be repeated")
	flags.StringVar(&c.dictionary, "dictionary", "", "bilingual dictionary `FILE`, for the method dictionary")
	for _, setting := range dictionary.Method().Settings {
		if setting.Name == "apertium" || setting.Name == "candidates" {
			cli.Setting(cmd, setting, c.translators)
		}
	}
	flags.BoolVar(&c.csv, "csv", false, "print CSV")
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	cli.Require(cmd, "gold")
	return cmd
}

func (c *compareCommand) run(cmd *cobra.Command, args []string) error {
	for _, name := range c.chosen {
		if _, err := hornalign.MethodNamed(cmp.Or(name, " ")); err != nil && name != "none" {
			return err
		}
	}
	cli.TuneRuntime(c.Threads)
	dataset, err := c.ReadDataset(cmd, args)
	if err != nil {
		return err
	}
	if gold := len(dataset.Reference.Gold); gold == 0 {
		return fmt.Errorf("%s is empty, so there is nothing to score; give the gold of the first pairs", c.GoldPath)
	} else if gold <= c.train {
		return fmt.Errorf("%s has gold for %d pairs, which leaves none to score; give more than --train sets aside (%d)", c.GoldPath, gold, c.train)
	}
	comparison, err := dataset.Compare(c.train)
	if err != nil {
		return err
	}
	for _, path := range c.links {
		links, err := c.In.ReadSystem(cmd, path, dataset.Reference, dataset.Corpus)
		if err != nil {
			return err
		}
		comparison.AddLinks(path, links)
	}
	// A method that fails does not cost the others their rows.
	var failures []error
	for _, method := range hornalign.Methods() {
		if len(c.chosen) == 0 || slices.Contains(c.chosen, method.Name) {
			failures = append(failures, c.enter(cmd, comparison, method))
		}
		if err := cmd.Context().Err(); err != nil {
			return err
		}
	}
	if table := listing.Methods(comparison, cli.Word); c.csv {
		err = c.Out.WriteCSV(cmd, table.Cells())
	} else {
		err = c.Out.Print(cmd, table)
	}
	return cmp.Or(err, errors.Join(failures...))
}

func (c *compareCommand) enter(cmd *cobra.Command, comparison *inspect.Comparison, method aligners.Method) (err error) {
	options := c.Training(cmd)
	if progress := options.Progress; progress != nil {
		options.Progress = func(stage string, done, total int) { progress(method.Name+": "+stage, done, total) }
	}
	if method.Name == dictionary.Method().Name {
		if options.Settings = c.translators; c.dictionary != "" {
			options.Dictionary, err = c.In.Files(cmd).Dictionary(c.dictionary)
		}
	}
	if err != nil {
		comparison.LeftOut = append(comparison.LeftOut, inspect.LeftOut{Method: method.Name, Reason: err})
		return fmt.Errorf("%s: %w", method.Name, err)
	}
	return comparison.AddMethod(cmd.Context(), method, options)
}
