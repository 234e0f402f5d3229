package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

func newRulesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rules",
		Short: "Read and compare rule files",
		Example: `  hornalign rules show rules.pl
  hornalign rules diff news.pl law.pl`,
	}
	cmd.AddCommand(newRulesShowCommand(), newRulesDiffCommand())
	return cmd
}

// trialFlags name a corpus to try rule files on.
type trialFlags struct {
	benchFlags
	corpus []string
	method string
	json   bool
}

func (f *trialFlags) register(cmd *cobra.Command) {
	f.benchFlags.register(cmd)
	cmd.Flags().StringArrayVar(&f.corpus, "corpus", nil, "the corpus `FILE`, to try the rules on; twice for source and target")
	addChoiceFlag(cmd, &f.method, "method", "weigh the rules or project them (default: guided if they have weights)", "guided", "rules")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
}

// bench returns nil if no corpus was given. It has anchors unless the sets are to be weighed.
func (f *trialFlags) bench(cmd *cobra.Command, sets ...*rules.Set) (*inspect.Bench, error) {
	ofProjection := []string{"anchors", "anchor-pairs", "preset"}
	if len(f.corpus) == 0 {
		for _, set := range sets {
			warnOfIdleRules(cmd, set, nil)
		}
		return nil, refuseFlags(cmd, "needs a corpus; give it with --corpus", append(ofProjection, "gold", "judged", "examples", "method")...)
	}
	refusal := refuseFlags(cmd, "is for --method rules, not guided", ofProjection...)
	if f.method == "guided" && refusal != nil {
		return nil, refusal
	}
	bench, err := f.readBench(cmd, f.corpus)
	if err != nil {
		return nil, err
	}
	for _, set := range sets {
		warnOfIdleRules(cmd, set, bench.Corpus)
	}
	if bench.Weighs = f.method == "guided" || f.method == "" && refusal == nil && slices.ContainsFunc(sets, (*rules.Set).Weighted); bench.Weighs {
		return bench, nil
	}
	if err := rules.CheckTrees(bench.Corpus); err != nil {
		warn(cmd, "%v", err)
	}
	bench.Anchors, err = f.read(cmd, &f.in, bench.Corpus)
	return bench, err
}

type rulesShowCommand struct {
	trialFlags
	selection             inspect.Selection
	examples              int
	subsumed, csv, prolog bool
}

func newRulesShowCommand() *cobra.Command {
	s := rulesShowCommand{examples: 2, selection: inspect.Selection{Order: inspect.InFile}}
	cmd := &cobra.Command{
		Use:   "show RULES.pl [CORPUS]",
		Short: "Print each rule with a gloss, its class, its figures and examples",
		Long: `Print each rule with a gloss in plain English, its class, its coverage and
precision, its weight, and any rule that subsumes it. A corpus adds examples and the
number of links that the rule decides, and --gold the precision against known links.

` + corpusHelp,
		Example: `  hornalign rules show rules.pl en.conllu fr.conllu --gold gold --sort gold
  hornalign rules show rules.pl --class non-isomorphic --match compound --top 5
  hornalign rules show rules.pl --min-precision 0.5 --prolog -o strong.pl`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) > 1 && len(s.corpus) > 0 {
				return usagef("give one rule file, and a corpus either after it or with --corpus")
			}
			return nil
		},
		RunE: s.run,
	}
	s.register(cmd)
	flags, pick := cmd.Flags(), &s.selection
	addChoiceFlag(cmd, &pick.Order, "sort", "the order of the rules", inspect.InFile, inspect.ByCoverage, inspect.ByPrecision, inspect.ByGold, inspect.ByDecided)
	addChoiceFlag(cmd, &pick.Class, "class", "only the rules of one class", rules.Isomorphic, rules.NonIsomorphic, rules.CategoryChanging, rules.Unclassified)
	flags.StringVar(&pick.Match, "match", "", "only the rules whose clause or gloss has this `TEXT`")
	addCountFlag(cmd, &pick.LeastCoverage, "min-coverage", "only the rules that are right on N examples")
	addShareFlag(cmd, &pick.LeastPrecision, "min-precision", "only the rules of this precision or more")
	flags.BoolVar(&s.subsumed, "subsumed", false, "only the rules that another subsumes; with =false, only the others")
	addCountFlag(cmd, &pick.Most, "top", "only the first N rules")
	addCountFlag(cmd, &s.examples, "examples", "show N examples of each rule")
	flags.BoolVar(&s.csv, "csv", false, "print CSV")
	flags.BoolVar(&s.prolog, "prolog", false, "print the chosen rules as a rule file")
	cmd.MarkFlagsMutuallyExclusive("csv", "json", "prolog")
	return cmd
}

func (s *rulesShowCommand) run(cmd *cobra.Command, args []string) error {
	if s.selection.Order == inspect.ByGold && s.gold == "" {
		return usagef("--sort gold needs --gold")
	}
	if s.selection.Order == inspect.ByDecided && len(args) == 1 && len(s.corpus) == 0 {
		return usagef("--sort decided needs a corpus")
	}
	if cmd.Flags().Changed("subsumed") {
		s.selection.Subsumed = &s.subsumed
	}
	set, err := readRules(cmd, &s.in.inputFlags, args[0])
	if err != nil {
		return err
	}
	s.corpus = append(s.corpus, args[1:]...)
	bench, err := s.bench(cmd, set)
	if err != nil {
		return err
	}
	survey := inspect.NewSurvey(set, s.examples)
	if bench != nil {
		if err := bench.Survey(cmd.Context(), set, survey); err != nil {
			return err
		}
	}
	if s.prolog {
		chosen := rules.Set{Background: set.Background}
		for _, profile := range s.selection.Apply(survey.Profiles) {
			chosen.Rules = append(chosen.Rules, profile.Rule)
		}
		return s.out.write(cmd, chosen.Write)
	}
	list := listing.Rules(survey, s.selection, bench != nil)
	list.Weighed = set.Weighted() || s.method == "guided" || s.selection.Order == inspect.ByDecided
	if s.csv {
		return s.out.writeCSV(cmd, list.Rows())
	}
	return s.print(cmd, s.json, list)
}
