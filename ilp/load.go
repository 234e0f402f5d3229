package ilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// Load reads a task. The path is one of these:
//
//   - the stem of Aleph's three files: stem.b, the background and declarations;
//     stem.f, the positives; and stem.n, the negatives, which may be missing
//   - one file for Aleph under SWI-Prolog, with its examples in sections
//   - a folder with Popper's bk.pl, exs.pl and bias.pl
//
// The options are those of the background's engine, whose dialect for the last two is
// SWI-Prolog's unless they name another. Their Warn also hears of declarations that will
// have no effect, and of bad clauses, which without it are errors. Unless their Decode is
// set, the files may have any usual encoding, line ends and compression.
func Load(ctx context.Context, path string, options prolog.Options) (Task, error) {
	if options.Decode == nil {
		options.Decode = decoder(options.Warn)
	}
	load := (*taskReader).readStem
	if !exists(path + ".b") {
		if exists(path + ".pl") {
			path += ".pl"
		}
		if info, err := os.Stat(path); err == nil {
			if options.Dialect, load = cmp.Or(options.Dialect, prolog.SWI), (*taskReader).readAleph; info.IsDir() {
				load = (*taskReader).readPopper
			}
		}
	}
	r := &taskReader{task: Task{Background: prolog.New(options), Settings: DefaultSettings(), options: options}}
	r.sourceReader = newSourceReader(&r.task.Settings)
	r.decode, r.known = options.Decode, r.task.Settings.byName()
	err := load(r, ctx, path)
	r.flush()
	if err != nil {
		return Task{}, err
	}
	return r.task, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// LoadExamples reads stem.f and, if it is there, stem.n: a test set. The stem
// may instead be a file or a folder with Popper's pos/1 and neg/1.
func LoadExamples(stem string, operators *term.Operators) (positives, negatives []term.Term, err error) {
	return Task{}.loadExamples(stem, operators)
}

// LoadExamples reads a test set as the task's own examples were read.
func (t Task) LoadExamples(stem string) (positives, negatives []term.Term, err error) {
	return t.loadExamples(stem, t.Background.Operators())
}

func (t Task) loadExamples(stem string, operators *term.Operators) (positives, negatives []term.Term, err error) {
	r := &taskReader{task: t, sourceReader: &sourceReader{operators: operators, decode: t.options.Decode}}
	defer r.flush()
	if t.options.Dialect == prolog.SWI {
		r.quotes = term.AsString
	}
	if !exists(stem+".f") && exists(stem) {
		return r.readLabelled(context.Background(), stem)
	}
	return r.readExamples(stem)
}

func (r *taskReader) readExamples(stem string) (positives, negatives []term.Term, err error) {
	if positives, err = r.readFacts(stem + ".f"); err == nil && exists(stem+".n") {
		negatives, err = r.readFacts(stem + ".n")
	}
	return positives, negatives, err
}

// readFacts reads a file of examples.
func (r *taskReader) readFacts(path string) (examples []term.Term, err error) {
	err = r.withFile(path, func(input io.Reader, file string) error {
		reader := term.NewReader(input, file, r.operators)
		for reader.DoubleQuotes = r.quotes; ; {
			clause, err := reader.Read()
			var syntax *term.SyntaxError
			switch {
			case errors.Is(err, io.EOF):
				return nil
			case err != nil && !errors.As(err, &syntax):
				return err
			case err == nil:
				if err = checkExample(clause.Term); err == nil {
					examples = append(examples, clause.Term)
					continue
				}
				err = fmt.Errorf("%s:%d: %w", file, clause.Line, err)
			}
			if r.task.options.Warn == nil {
				return err
			}
			r.task.options.Warn(err)
		}
	})
	return examples, err
}

// usableModes warns of body modes that nothing defines. It drops the head modes
// of predicates that have no positives, since mode/2 declares one for every
// body predicate, unless that would leave none.
func (r *taskReader) usableModes() []Mode {
	targets := map[term.Indicator]bool{}
	for _, example := range r.task.Positives {
		predicate, _ := term.IndicatorOf(example)
		targets[predicate] = true
	}
	hasTarget := slices.ContainsFunc(r.Modes, func(m Mode) bool { return m.Head && targets[m.predicate()] })
	for _, predicate := range r.task.declared.abducible {
		targets[predicate] = targets[predicate] || r.settings.abduce
	}
	defined := r.task.Background.Predicates()
	for at, m := range r.Modes {
		if p := m.predicate(); !m.Head && !targets[p] && !prolog.IsBuiltin(p) && !slices.Contains(defined, p) && len(r.task.Positives) > 0 {
			r.position = r.positions[at]
			r.warn("%s has a modeb but no clauses, so it is always false", p)
		}
	}
	if !hasTarget {
		return r.Modes
	}
	return slices.DeleteFunc(r.Modes, func(m Mode) bool { return m.Head && !targets[m.predicate()] })
}
