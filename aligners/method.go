package aligners

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
)

// Options say how to train any method. The zero value has the best settings that we know.
// An option that the method would ignore is refused, other than Paper.
type Options struct {
	// Gold has the known links of the first pairs. One with no link is taken as not annotated.
	Gold       bitext.Reference
	Dictionary bitext.Dictionary

	// Rules are the user's clauses, used beside the induced ones or, with OnlyRules, in their place.
	Rules     *rules.Set
	OnlyRules bool
	// Background adds the user's predicates and modes to the induction.
	Background *ilp.Source

	// Iterations are the rounds of training, Beam the width of a search, and Threshold
	// the least confidence of a link. Each is the method's usual one at 0.
	Iterations, Beam int
	Threshold        float32
	// Paper does exactly what the method's paper describes, if it has one.
	Paper bool
	// Settings has values for those of [Method.Settings], by name, as in "decoding": "viterbi".
	Settings map[string]string

	Threads  int // 0 means all cores; the model does not depend on it
	Progress Progress
	Warn     func(error) // may be nil
	// ReadFile lends read a file that a setting names. If it is nil, that is opened as a path.
	ReadFile func(name string, read func(parsers.Input, parsers.Options) error) error
}

// Option names a field of [Options] that only some methods take.
type Option = string

// The options. Rules stands for OnlyRules and Background too.
const (
	GoldOption       Option = "gold"
	DictionaryOption Option = "dictionary"
	RulesOption      Option = "rules"
	IterationsOption Option = "iterations"
	BeamOption       Option = "beam"
	ThresholdOption  Option = "threshold"
	PaperOption      Option = "preset"
)

// Setting describes an option that a method has of its own. Its values are text.
type Setting struct {
	Name, Usage string
	// Kind stands for the value in a line of help, as "N" does. It is "bool" for a switch.
	Kind, Default string
	Choices       []string // if there are few
	List          bool     // it takes several values, with commas between them
	// Check says what is wrong with a value, if anything.
	Check func(value string) error
}

// Method describes an aligner to the callers that choose one by name.
type Method struct {
	Name     string // also the kind of its model files
	Summary  string
	Takes    []Option
	Settings []Setting
	// Supervised says that it cannot train without gold, and HasRules that its models have a Rules method.
	Supervised, HasRules bool

	// Needs says what the method lacks to run on a corpus. It may be nil.
	Needs func(bitext.Corpus, Options) error
	// A method that trains in rounds has New, which may read the corpus, and returns an
	// untrained model. It can then train on disk and on many machines. Any other has Fit.
	New  func(Batches, Options) (Learner, error)
	Fit  func(context.Context, bitext.Corpus, Options) (Model, error)
	Load func(io.Reader) (Model, error)
}

// OptionError is an option that is wrong whatever the corpus holds.
type OptionError struct {
	Option string // "" if it is about several
	Err    error
}

func (e *OptionError) Error() string {
	if e.Option == "" {
		return e.Err.Error()
	}
	return e.Option + ": " + e.Err.Error()
}

func (e *OptionError) Unwrap() error { return e.Err }

// MissingError says that a method lacks something, which any one of some options would give it.
type MissingError struct {
	Cause   string
	Options []string
}

func (e *MissingError) Error() string { return e.Cause + "; give " + strings.Join(e.Options, " or ") }

// ErrInMemory is the error of a method that cannot train in rounds.
var ErrInMemory = errors.New("the method trains in memory only")

// Check refuses the options that the method does not take, and values that are out of range.
func (m Method) Check(o Options) error {
	given := map[Option]bool{
		GoldOption: len(o.Gold.Gold) > 0, DictionaryOption: o.Dictionary != nil, RulesOption: o.Rules != nil || o.OnlyRules || o.Background != nil,
		IterationsOption: o.Iterations != 0, BeamOption: o.Beam != 0, ThresholdOption: o.Threshold != 0,
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if given[name] && !slices.Contains(m.Takes, name) {
			return &OptionError{name, fmt.Errorf("the method %s does not take it", m.Name)}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Settings)) {
		at := slices.IndexFunc(m.Settings, func(s Setting) bool { return s.Name == name })
		if at < 0 {
			return &OptionError{name, fmt.Errorf("the method %s has no such setting", m.Name)}
		}
		if err := m.Settings[at].Check(o.Settings[name]); err != nil {
			return &OptionError{name, err}
		}
	}
	if o.Iterations < 0 || o.Beam < 0 || !(o.Threshold >= 0 && o.Threshold <= 1) {
		return &OptionError{Err: errors.New("the iterations and the beam count from 0, and the threshold is from 0 to 1")}
	}
	return nil
}

// Applies says what the method lacks to run on a corpus, other than gold.
func (m Method) Applies(corpus bitext.Corpus, options Options) error {
	if m.Needs == nil {
		return nil
	}
	return m.Needs(corpus, options)
}

// Start checks the options, and returns the untrained model of a method that trains in rounds.
func (m Method) Start(corpus Batches, options Options) (Learner, error) {
	if m.New == nil {
		return nil, ErrInMemory
	}
	if err := m.Check(options); err != nil {
		return nil, err
	}
	if err := options.checkDictionary(corpus); err != nil {
		return nil, err
	}
	return m.New(corpus, options)
}

// Train checks the options and the corpus, and fits a model.
func (m Method) Train(ctx context.Context, corpus bitext.Corpus, options Options) (Model, error) {
	for _, err := range [...]error{m.Check(options), options.Gold.Check(corpus), m.Applies(corpus, options), options.checkDictionary(InMemory(corpus))} {
		if err != nil {
			return nil, err
		}
	}
	if m.New == nil {
		return m.Fit(ctx, corpus, options)
	}
	learner, err := m.New(InMemory(corpus), options)
	if err == nil {
		err = Fit(ctx, learner, InMemory(corpus), options.Threads, options.Progress.Rounds())
	}
	if err != nil {
		return nil, err
	}
	return learner, nil
}
