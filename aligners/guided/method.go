package guided

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
)

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method {
	return aligners.Method{
		Name: "guided", Summary: "two HMMs in agreement, guided by a theory of weighted clauses", HasRules: true,
		Takes:    []aligners.Option{aligners.GoldOption, aligners.DictionaryOption, aligners.RulesOption, aligners.IterationsOption, aligners.ThresholdOption},
		Settings: new(Options).settings(), New: start, Load: option.Loader(Load),
	}
}

func (o *Options) settings() []option.Setting {
	return []option.Setting{option.Switch(&o.NoRules, "no-rules", "induce and use no rules")}
}

func start(corpus aligners.Batches, given aligners.Options) (_ aligners.Learner, err error) {
	options := Options{
		Threshold: given.Threshold, Iterations: given.Iterations, Dictionary: given.Dictionary,
		Rules: given.Rules, OnlyRules: given.OnlyRules, Background: given.Background,
	}
	options.Known, err = option.Known(corpus, given)
	background, backgroundErr := rules.FromBackground(given.Background)
	if err := cmp.Or(err, backgroundErr, option.Apply(options.settings(), given.Settings)); err != nil {
		return nil, err
	}
	model := New(options)
	var sets []*rules.Set
	if background != nil {
		for _, mode := range background.UndefinedModes(given.Background.Modes) {
			warn(given.Warn, fmt.Errorf("%s: %s has a mode but no clauses, so no rule will use it", background.Name, mode))
		}
		sets = append(sets, background)
	}
	if given.Rules != nil {
		sets = append(sets, given.Rules.Beside(background))
	}
	if len(sets) == 0 {
		return model, nil
	}
	if options.NoRules {
		return nil, &aligners.OptionError{Option: "no-rules", Err: errors.New("it does not go with clauses or a background; leave one out")}
	}
	return model, model.Watch(corpus, given.Warn, sets...)(func(bitext.Corpus) error { return nil })
}

// Watch returns a corpus that the model sees as it is read. The model gets the
// [Model.Number] of each pair, and at the end warnings, which may be nil, gets those
// clauses of the sets that can never hold in it.
func (m *Model) Watch(corpus aligners.Batches, warnings func(error), sets ...*rules.Set) aligners.Batches {
	return func(visit func(bitext.Corpus) error) error {
		var checkers []*rules.Checker
		for _, set := range sets {
			checkers = append(checkers, rules.NewChecker(set))
		}
		number := 0
		err := corpus(func(batch bitext.Corpus) error {
			for _, pair := range batch {
				for _, checker := range checkers {
					checker.Observe(pair)
				}
				m.Number(number, pair)
				number++
			}
			return visit(batch)
		})
		for k := 0; k < len(checkers) && err == nil; k++ {
			warn(warnings, slices.DeleteFunc(checkers[k].Warnings(), isFromAnotherFile)...)
		}
		return err
	}
}

func isFromAnotherFile(warning error) bool {
	at, ok := errors.AsType[*parsers.Error](warning)
	return ok && at.Line == 0
}

func warn(to func(error), warnings ...error) {
	for k := 0; k < len(warnings) && to != nil; k++ {
		to(warnings[k])
	}
}
