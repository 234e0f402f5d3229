package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
)

// readRules reads a rule file.
func readRules(cmd *cobra.Command, in *inputFlags, path string) (*rules.Set, error) {
	return readInput(cmd, path, func(input parsers.Input) (*rules.Set, error) { return rules.Read(input, in.options(cmd)) })
}

// readBackground returns nil if no file is named.
func readBackground(cmd *cobra.Command, in *inputFlags, path string) (*ilp.Source, error) {
	if path == "" {
		return nil, nil
	}
	text, err := in.readText(cmd, path)
	if err != nil {
		return nil, err
	}
	source, err := ilp.ReadSource(strings.NewReader(text), path)
	if err != nil {
		return nil, err
	}
	for _, warning := range source.Warnings {
		warn(cmd, "%s", warning)
	}
	if len(source.Modes) == 0 {
		warn(cmd, "%s declares no mode, so no rule will use it; add one, as in :- modeb(1, same_tag(+s, +t))", path)
	}
	return source, nil
}

// warnOfIdleRules warns of the rules that can never fire on a corpus, which may be nil.
func warnOfIdleRules(cmd *cobra.Command, set *rules.Set, corpus bitext.Corpus) {
	checker := rules.NewChecker(set)
	for _, pair := range corpus {
		checker.Observe(pair)
	}
	warnOf(cmd, checker)
}

func warnOf(cmd *cobra.Command, checker *rules.Checker) {
	for _, warning := range checker.Warnings() {
		if at, ok := errors.AsType[*parsers.Error](warning); !ok || at.Line > 0 { // others are from another file
			warn(cmd, "%v", warning)
		}
	}
}

// theoryFlags give guided the user's clauses.
type theoryFlags struct {
	rules, addRules, background string

	set      *rules.Set
	source   *ilp.Source
	checkers []*rules.Checker
	// Of the pairs seen so far, those are kept whose words a clause names.
	seen  int
	named []int
	kept  map[int]bitext.Pair
}

var theoryFlagNames = []string{"rules", "add-rules", "background"}

func (f *theoryFlags) register(cmd *cobra.Command, rulesUsage string) {
	cmd.Flags().StringVar(&f.rules, "rules", "", rulesUsage)
	cmd.Flags().StringVar(&f.addRules, "add-rules", "", "use the clauses in `FILE` beside the induced ones")
	cmd.Flags().StringVar(&f.background, "background", "", "induce with the predicates and modes of a Prolog `FILE` too")
}

// read reads the files, which are then checked against the pairs that observe is shown.
func (f *theoryFlags) read(cmd *cobra.Command, in *inputFlags) (err error) {
	if f.rules != "" {
		err = refuseFlags(cmd, "does not go with --rules, which induces nothing; put all the clauses in one file, or use --add-rules alone", "add-rules", "background")
	}
	if noRules := cmd.Flags().Lookup("no-rules"); err == nil && noRules != nil && noRules.Value.String() == "true" {
		err = refuseFlags(cmd, "does not go with --no-rules; leave one out", theoryFlagNames...)
	}
	if path := f.rules + f.addRules; err == nil && path != "" {
		f.set, err = readRules(cmd, in, path)
	}
	if err == nil {
		f.source, err = readBackground(cmd, in, f.background)
	}
	if err != nil {
		return err
	}
	background, err := rules.FromBackground(f.source)
	if err != nil {
		return err
	}
	if background != nil {
		for _, mode := range background.UndefinedModes(f.source.Modes) {
			warn(cmd, "%s: %s has a mode but no clauses, so no rule will use it", f.background, mode)
		}
		f.check(background)
	}
	if f.set != nil {
		f.check(f.set.Beside(background))
	}
	return nil
}

func (f *theoryFlags) check(set *rules.Set) {
	f.checkers, f.named, f.kept = append(f.checkers, rules.NewChecker(set)), append(f.named, set.NamedPairs()...), map[int]bitext.Pair{}
	slices.Sort(f.named)
}

// observe takes the next pairs of the corpus.
func (f *theoryFlags) observe(pairs bitext.Corpus) {
	for _, checker := range f.checkers {
		for _, pair := range pairs {
			checker.Observe(pair)
		}
	}
	for _, number := range f.named {
		if at := number - f.seen; at >= 0 && at < len(pairs) {
			f.kept[number] = pairs[at]
		}
	}
	f.seen += len(pairs)
}

func (f *theoryFlags) warn(cmd *cobra.Command) {
	for _, checker := range f.checkers {
		warnOf(cmd, checker)
	}
}

// number tells a model the pairs that have been kept.
func (f *theoryFlags) number(model *guided.Model) {
	for _, number := range f.named {
		if pair, ok := f.kept[number]; ok {
			model.Number(number, pair)
			delete(f.kept, number)
		}
	}
}

// start returns an untrained model with the clauses, once the whole corpus has been observed.
func (f *theoryFlags) start(cmd *cobra.Command, options guided.Options) *guided.Model {
	f.warn(cmd)
	options.Rules, options.OnlyRules, options.Background = f.set, f.rules != "", f.source
	model := guided.New(options)
	f.number(model)
	return model
}

// swap gives a saved model the clauses, and returns the corpus as that is to read it.
func (f *theoryFlags) swap(cmd *cobra.Command, model aligners.Model, path string, corpus aligners.Batches) (aligners.Batches, error) {
	if f.set == nil {
		return corpus, nil
	}
	ruled, ok := model.(*guided.Model)
	if !ok {
		return nil, fmt.Errorf("%s is not a model of guided, so it takes no clauses; to project a rule file, use 'project'", path)
	}
	set := f.set
	if f.addRules != "" {
		set = set.Beside(ruled.Rules())
	}
	return func(visit func(bitext.Corpus) error) error {
		err := corpus(func(batch bitext.Corpus) error {
			f.observe(batch)
			f.number(ruled)
			return visit(batch)
		})
		if err == nil {
			f.warn(cmd)
		}
		return err
	}, ruled.SetRules(cmd.Context(), set)
}
