package ilp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// Load reads a task from Aleph's three files: stem.b, the background and
// declarations; stem.f, the positives; and stem.n, the negatives, which may be
// missing. The options are those of the background's engine, and their Warn
// also hears of declarations that will have no effect. Unless their Decode is
// set, the files may have any usual encoding, line ends and compression.
func Load(ctx context.Context, stem string, options prolog.Options) (Task, error) {
	if options.Decode == nil {
		options.Decode = decoder(options.Warn)
	}
	task := Task{Background: prolog.New(options), Settings: DefaultSettings(), decode: options.Decode}
	r := newSourceReader(&task.Settings)
	r.decode = options.Decode
	if err := r.withFile(stem+".b", r.read); err != nil {
		return Task{}, err
	}
	r.determine()
	for _, program := range r.Programs {
		if err := task.Background.Load(ctx, program.File, program.Clauses); err != nil {
			return Task{}, err
		}
	}
	var err error
	if task.Positives, task.Negatives, err = r.readExamples(stem); err != nil {
		return Task{}, err
	}
	task.Withhold = r.withhold
	if task.Modes = r.usableModes(task); !slices.ContainsFunc(task.Modes, func(m Mode) bool { return m.Head }) {
		return Task{}, fmt.Errorf("%s.b: %w", stem, errNoHead)
	}
	if options.Warn != nil {
		for _, warning := range r.Warnings {
			options.Warn(errors.New(warning))
		}
	}
	return task, nil
}

// LoadExamples reads stem.f and, if it is there, stem.n: a test set.
func LoadExamples(stem string, operators *term.Operators) (positives, negatives []term.Term, err error) {
	return (&sourceReader{operators: operators}).readExamples(stem)
}

// LoadExamples reads a test set as the task's own examples were read.
func (t Task) LoadExamples(stem string) (positives, negatives []term.Term, err error) {
	return (&sourceReader{operators: t.Background.Operators(), decode: t.decode}).readExamples(stem)
}

func (r *sourceReader) readExamples(stem string) (positives, negatives []term.Term, err error) {
	into := func(examples *[]term.Term) func(io.Reader, string) error {
		return func(input io.Reader, file string) error {
			return r.each(input, file, func(clause term.Clause) error {
				*examples = append(*examples, clause.Term)
				return checkExample(clause.Term)
			})
		}
	}
	if err := r.withFile(stem+".f", into(&positives)); err != nil {
		return nil, nil, err
	}
	if err := r.withFile(stem+".n", into(&negatives)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, err
	}
	return positives, negatives, nil
}

// usableModes warns of body modes that nothing defines. It drops the head modes
// of predicates that have no positives, since mode/2 declares one for every
// body predicate, unless that would leave none.
func (r *sourceReader) usableModes(task Task) []Mode {
	targets := map[term.Indicator]bool{}
	for _, example := range task.Positives {
		predicate, _ := term.IndicatorOf(example)
		targets[predicate] = true
	}
	defined := task.Background.Predicates()
	for at, m := range r.Modes {
		if p := m.predicate(); !m.Head && !targets[p] && !prolog.IsBuiltin(p) && !slices.Contains(defined, p) {
			r.position = r.positions[at]
			r.warn("%s has a modeb but no clauses, so it is always false", p)
		}
	}
	if !slices.ContainsFunc(r.Modes, func(m Mode) bool { return m.Head && targets[m.predicate()] }) {
		return r.Modes
	}
	return slices.DeleteFunc(r.Modes, func(m Mode) bool { return m.Head && !targets[m.predicate()] })
}
