package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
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

// ruleTestFlags name a corpus to try rule files on.
type ruleTestFlags struct {
	flagset.Dataset
	corpus []string
	method string
}

func (f *ruleTestFlags) register(cmd *cobra.Command) {
	f.Register(cmd)
	cmd.Flags().StringArrayVar(&f.corpus, "corpus", nil, "the corpus `FILE`, to try the rules on; twice for source and target")
	cli.Choice(cmd, &f.method, "method", "weigh the rules or project them (default: guided if they have weights)", "guided", "rules")
	f.Out.Register(cmd)
}

// open returns nil if no corpus was given. It has anchors unless the sets are to be weighed.
func (f *ruleTestFlags) open(cmd *cobra.Command, sets ...*rules.Set) (*inspect.Dataset, error) {
	ofProjection := []string{"anchors", "anchor-pairs", "preset"}
	if len(f.corpus) == 0 {
		for _, set := range sets {
			flagset.WarnOfIdleRules(cmd, set, nil)
		}
		return nil, cli.Refuse(cmd, "needs a corpus; give it with --corpus", append(ofProjection, "gold", "judged", "examples", "method")...)
	}
	refusal := cli.Refuse(cmd, "is for --method rules, not guided", ofProjection...)
	if f.method == "guided" && refusal != nil {
		return nil, refusal
	}
	dataset, err := f.ReadDataset(cmd, f.corpus)
	if err != nil {
		return nil, err
	}
	for _, set := range sets {
		flagset.WarnOfIdleRules(cmd, set, dataset.Corpus)
	}
	if dataset.Weighs = f.method == "guided" || f.method == "" && refusal == nil && slices.ContainsFunc(sets, (*rules.Set).Weighted); dataset.Weighs {
		return dataset, nil
	}
	if err := rules.CheckTrees(dataset.Corpus); err != nil {
		cli.Warnf(cmd, "%v", err)
	}
	dataset.Anchors, err = f.Read(cmd, &f.In, dataset.Corpus)
	return dataset, err
}

type rulesShowCommand struct {
	ruleTestFlags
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

` + flagset.CorpusHelp,
		Example: `  hornalign rules show rules.pl en.conllu fr.conllu --gold gold --sort gold
  hornalign rules show rules.pl --class non-isomorphic --match compound --top 5
  hornalign rules show rules.pl --min-precision 0.5 --prolog -o strong.pl`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) > 1 && len(s.corpus) > 0 {
				return cli.Usagef("give one rule file, and a corpus either after it or with --corpus")
			}
			return nil
		},
		RunE: s.run,
	}
	s.register(cmd)
	flags, pick := cmd.Flags(), &s.selection
	cli.Choice(cmd, &pick.Order, "sort", "the order of the rules", inspect.InFile, inspect.ByCoverage, inspect.ByPrecision, inspect.ByGold, inspect.ByDecided)
	cli.Choice(cmd, &pick.Class, "class", "only the rules of one class", rules.Isomorphic, rules.NonIsomorphic, rules.CategoryChanging, rules.Unclassified)
	flags.StringVar(&pick.Match, "match", "", "only the rules whose clause or gloss has this `TEXT`")
	cli.Count(cmd, &pick.LeastCoverage, "min-coverage", "only the rules that are right on N examples")
	cli.Share(cmd, &pick.LeastPrecision, "min-precision", "only the rules of this precision or more")
	flags.BoolVar(&s.subsumed, "subsumed", false, "only the rules that another subsumes; with =false, only the others")
	cli.Count(cmd, &pick.Most, "top", "only the first N rules")
	cli.Count(cmd, &s.examples, "examples", "show N examples of each rule")
	flags.BoolVar(&s.csv, "csv", false, "print CSV")
	flags.BoolVar(&s.prolog, "prolog", false, "print the chosen rules as a rule file")
	cmd.MarkFlagsMutuallyExclusive("csv", "json", "prolog")
	return cmd
}

func (s *rulesShowCommand) run(cmd *cobra.Command, args []string) error {
	if s.selection.Order == inspect.ByGold && s.GoldPath == "" {
		return cli.Usagef("--sort gold needs --gold")
	}
	if s.selection.Order == inspect.ByDecided && len(args) == 1 && len(s.corpus) == 0 {
		return cli.Usagef("--sort decided needs a corpus")
	}
	if cmd.Flags().Changed("subsumed") {
		s.selection.Subsumed = &s.subsumed
	}
	set, err := s.In.Files(cmd).Rules(args[0])
	if err != nil {
		return err
	}
	s.corpus = append(s.corpus, args[1:]...)
	dataset, err := s.open(cmd, set)
	if err != nil {
		return err
	}
	survey := inspect.NewSurvey(set, s.examples)
	if dataset != nil {
		if survey, err = dataset.Survey(cmd.Context(), set, s.examples); err != nil {
			return err
		}
	}
	if s.prolog {
		chosen := rules.Set{Background: set.Background}
		for _, profile := range s.selection.Apply(survey.Profiles) {
			chosen.Rules = append(chosen.Rules, profile.Rule)
		}
		return s.Out.Write(cmd, chosen.Write)
	}
	list := listing.Rules(survey, s.selection, dataset != nil)
	list.Weighed = set.Weighted() || s.method == "guided" || s.selection.Order == inspect.ByDecided
	if s.csv {
		return s.Out.WriteCSV(cmd, list.Rows())
	}
	return s.Out.Print(cmd, list)
}
