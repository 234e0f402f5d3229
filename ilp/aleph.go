package ilp

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// taskReader reads a task while its background runs, so that declarations may be computed.
type taskReader struct {
	*sourceReader
	task Task
	file string
	// section is where the clauses go, if they are examples.
	section *[]term.Term
	// supplied are the predicates of aleph.pl that the background has not defined itself.
	supplied []term.Indicator
	// exampleFiles are those that settings name.
	exampleFiles map[term.Atom]string
	plain        bool // the files are Prolog alone, with none of Aleph's declarations
}

var (
	//go:embed aleph.pl
	alephPredicates string
	//go:embed clpfd.pl
	integerConstraints string
)

var (
	declarePredicate = term.Indicator{Name: "$ilp_declare", Arity: 1}
	settingPredicate = term.Indicator{Name: "$ilp_setting", Arity: 2}
	examplePredicate = term.Indicator{Name: "$ilp_example", Arity: 3}
)

func (r *taskReader) flush() {
	for _, warning := range r.Warnings {
		if r.task.options.Warn != nil {
			r.task.options.Warn(errors.New(warning))
		}
	}
	r.Warnings = nil
}

func (r *taskReader) readStem(ctx context.Context, stem string) (err error) {
	if err := r.readBackground(ctx, stem+".b"); err != nil {
		return err
	}
	if exists(stem+".f") || len(r.task.Positives) == 0 && r.exampleFiles["train_pos"] == "" && !slices.ContainsFunc(r.Modes, Mode.isDenial) {
		if r.task.Positives, r.task.Negatives, err = r.readExamples(stem); err != nil {
			return err
		}
	}
	return r.finish(ctx, stem+".b")
}

func (r *taskReader) readAleph(ctx context.Context, file string) error {
	if err := r.readBackground(ctx, file); err != nil {
		return err
	}
	return r.finish(ctx, file)
}

func (r *taskReader) readBackground(ctx context.Context, file string) error {
	engine := r.task.Background
	if r.exampleFiles, r.operators = map[term.Atom]string{}, engine.Operators(); r.task.options.Dialect == prolog.SWI {
		r.quotes = term.AsString
	}
	err := engine.Register(declarePredicate, func(ctx context.Context, args []term.Term) ([][]term.Term, error) {
		defer r.flush()
		return [][]term.Term{args}, r.obey(ctx, args[0])
	})
	if err == nil && !r.plain {
		err = errors.Join(offerState(engine, r.settings, nil), engine.ConsultString(ctx, alephPredicates))
		r.supplied = engine.Predicates()
	}
	if err == nil {
		err = r.consultFile(ctx, file)
	}
	// Later calls come from many threads, in no set order.
	return errors.Join(err, engine.Register(declarePredicate, func(_ context.Context, args []term.Term) ([][]term.Term, error) {
		return [][]term.Term{args}, nil
	}))
}

// offerState lets a background ask for the settings and the examples.
func offerState(engine *prolog.Engine, settings *Settings, examples *[sides][]term.Term) error {
	return errors.Join(
		engine.Register(settingPredicate, func(context.Context, []term.Term) (values [][]term.Term, _ error) {
			copied := *settings
			fields := copied.byName()
			for _, name := range copied.names() {
				values = append(values, []term.Term{term.Atom(name), fields[name].get()})
			}
			return values, nil
		}),
		engine.Register(examplePredicate, func(_ context.Context, args []term.Term) (rows [][]term.Term, _ error) {
			for s, name := range []term.Atom{positive: "pos", negative: "neg"} {
				for at := 0; examples != nil && at < len(examples[s]); at++ {
					if number, given := args[0].(term.Int); !given || int(number) == at+1 {
						rows = append(rows, []term.Term{term.Int(at + 1), name, examples[s][at]})
					}
				}
			}
			return rows, nil
		}))
}

func (r *taskReader) consultFile(ctx context.Context, path string) error {
	outer, position := r.file, r.position
	defer func() { r.file, r.position = outer, position }()
	r.file, r.files = path, append(r.files, filepath.Clean(path))
	return r.withFile(path, func(input io.Reader, file string) error {
		return r.task.Background.ConsultFiltered(ctx, input, file, r.filter)
	})
}

// filter sets the examples aside, and hands the declarations to obey.
func (r *taskReader) filter(clause term.Clause) (term.Term, error) {
	if args, ok := term.Match(clause.Term, ":-", 1); ok {
		r.position = fmt.Sprintf("%s:%d", r.file, clause.Line)
		goals := term.Conjuncts(args[0])
		for at, goal := range goals {
			if r.isDeclaration(goal) {
				goals[at] = term.New(declarePredicate.Name, goal)
			} else if err := r.giveWayToDeclared(goal); err != nil {
				return nil, err
			}
		}
		return term.New(":-", term.Conjunction(goals...)), nil
	}
	if r.section != nil {
		*r.section = r.withExample(*r.section, clause.Term, r.file, clause.Line)
		return nil, nil
	}
	head, body := term.Split(clause.Term)
	if head == term.Atom("false") && !r.plain {
		return term.New(":-", constraintPredicate.Name, body), nil
	}
	predicate, _ := term.IndicatorOf(head)
	return clause.Term, r.giveWay(predicate)
}

// withExample appends an example, or warns that it cannot be one.
func (r *taskReader) withExample(examples []term.Term, example term.Term, file string, line int) []term.Term {
	if err := checkExample(example); err != nil {
		r.position = fmt.Sprintf("%s:%d", file, line)
		r.warn("%v", err)
		return examples
	}
	return append(examples, example)
}

// giveWay removes our definition of a predicate that the background defines.
func (r *taskReader) giveWay(predicate term.Indicator) error {
	at := slices.Index(r.supplied, predicate)
	if at < 0 {
		return nil
	}
	r.supplied = slices.Delete(r.supplied, at, at+1)
	return r.task.Background.Clear(predicate)
}

// giveWayToDeclared does so for each Name/Arity of a dynamic/1.
func (r *taskReader) giveWayToDeclared(goal term.Term) (err error) {
	args, _ := term.Match(goal, "dynamic", 1)
	for ; len(args) > 0; args = args[1:] {
		if predicate, ok := indicatorIn(args[0]); ok {
			err = errors.Join(err, r.giveWay(predicate))
		} else {
			args = slices.Concat(args, term.Args(args[0]))
		}
	}
	return err
}

// alephDirectives are the declarations that obey knows, beside those that load files.
var alephDirectives = strings.Fields(`modeh/2 modeb/2 mode/2 determination/2 set/2 aleph_set/2 noset/1
	lazy_evaluate/1 positive_only/1 abducible/1 model/1 commutative/1 symmetric/1 random/2
	aleph/0 aleph_read_all/0 begin_bg/0 end_bg/0 begin_in_pos/0 end_in_pos/0 begin_in_neg/0 end_in_neg/0`)

func signatureOf(goal term.Term) string {
	predicate, _ := term.IndicatorOf(goal)
	return fmt.Sprintf("%s/%d", string(predicate.Name), predicate.Arity)
}

func (r *taskReader) isDeclaration(goal term.Term) bool {
	switch signatureOf(goal) {
	case "./2", "consult/1", "ensure_loaded/1", "include/1", "set_prolog_flag/2":
		return true
	case "use_module/1", "use_module/2":
		_, isLibrary := term.Match(term.Args(goal)[0], "library", 1)
		return isLibrary
	}
	return !r.plain && slices.Contains(alephDirectives, signatureOf(goal))
}

// obey carries out a declaration. Only a bad head mode or setting is an error.
func (r *taskReader) obey(ctx context.Context, goal term.Term) error {
	args, declared := term.Args(goal), &r.task.declared
	lists := map[string]*[]term.Indicator{"lazy_evaluate/1": &declared.lazy, "positive_only/1": &declared.positiveOnly, "abducible/1": &declared.abducible, "model/1": &declared.model}
	sections := map[string]*[]term.Term{"begin_in_pos/0": &r.task.Positives, "begin_in_neg/0": &r.task.Negatives}
	switch name := signatureOf(goal); name {
	case "./2":
		return r.consultAll(ctx, goal)
	case "consult/1", "ensure_loaded/1", "include/1", "use_module/1", "use_module/2":
		return r.consultAll(ctx, args[0])
	case "set_prolog_flag/2":
		_, _ = r.declare(goal, r.file) // it only notes how the examples' quotes are read
		r.run(ctx, goal)
	case "begin_bg/0", "end_bg/0", "begin_in_pos/0", "end_in_pos/0", "begin_in_neg/0", "end_in_neg/0":
		r.section = sections[name]
	case "aleph/0", "aleph_read_all/0", "commutative/1", "symmetric/1": // the last two only spare Aleph some work
	case "lazy_evaluate/1", "positive_only/1", "abducible/1", "model/1":
		if predicate, ok := indicatorIn(args[0]); ok {
			*lists[name] = append(*lists[name], predicate)
		} else {
			r.warn("%s is not Name/Arity, so %s has no effect", args[0], name)
		}
	case "noset/1":
		if field, ok := new(DefaultSettings()).byName()[args[0].String()]; ok {
			return r.settings.Set(args[0].String(), field.get())
		}
	case "set/2", "aleph_set/2":
		return r.assign(args[0], args[1])
	default:
		if _, err := r.declare(goal, r.file); err != nil && name == "modeh/2" {
			return err
		} else if err != nil {
			r.warn("%v", err)
		}
	}
	return nil
}

func (r *taskReader) run(ctx context.Context, goal term.Term) {
	solutions := r.task.Background.Solve(ctx, goal)
	defer solutions.Close()
	if !solutions.Next() && solutions.Err() != nil {
		r.warn("%v", solutions.Err())
	}
}

// idleSettings only say what Aleph prints, or how it saves time and memory.
var idleSettings = strings.Fields(`verbose verbosity print record recordfile good goodfile portray_examples portray_hypothesis
	portray_literals portray_search caching cache_clauselength lazy_bottom lazy_negs lazy_on_contradiction lazy_on_cost construct_bottom
	optimise_clauses store_bottom check_redundant check_useless classes mode_overlap_threshold typeoverlap`)

func (r *taskReader) assign(name, value term.Term) error {
	atom, _ := name.(term.Atom)
	if file, ok := value.(term.Atom); ok && slices.Contains([]term.Atom{"train_pos", "train_neg", "test_pos", "test_neg"}, atom) {
		r.exampleFiles[atom] = beside(r.file, string(file))
		return nil
	}
	if slices.Contains(idleSettings, string(atom)) {
		return nil
	}
	return r.set(name, value)
}

func (r *taskReader) consultAll(ctx context.Context, names term.Term) error {
	for _, name := range oneOrMany(names) {
		if args, ok := term.Match(name, "library", 1); ok {
			if err := r.useLibrary(ctx, args[0]); err != nil {
				return err
			}
			continue
		}
		path, err := sourceFile(name, r.file)
		if err == nil && !slices.Contains(r.files, path) {
			err = r.consultFile(ctx, path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *taskReader) useLibrary(ctx context.Context, name term.Term) error {
	switch name {
	case term.Atom("aleph"):
	case term.Atom("clpfd"):
		r.warn("library(clpfd) is missing: only its #=, #\\=, #<, #>, #=< and #>= are supplied, and they wait until all their variables but one are known")
		return r.task.Background.Consult(ctx, strings.NewReader(integerConstraints), "clpfd")
	default:
		r.run(ctx, term.New("use_module", term.New("library", name)))
	}
	return nil
}

// finish reads the examples that settings name, and settles the modes.
func (r *taskReader) finish(ctx context.Context, file string) (err error) {
	t := &r.task
	for at, examples := range []*[]term.Term{&t.Positives, &t.Negatives, &t.TestPositives, &t.TestNegatives} {
		name := [...]term.Atom{"train_pos", "train_neg", "test_pos", "test_neg"}[at]
		if path := r.exampleFiles[name]; path != "" {
			if *examples, err = r.readFacts(path); err != nil {
				return fmt.Errorf("%s: the setting %s: %w", file, name, err)
			}
		}
	}
	if t.Withhold, r.position = r.withhold, file; len(r.Modes) == 0 {
		r.inferModes(ctx)
	}
	r.determine()
	if t.Modes = r.usableModes(); !slices.ContainsFunc(t.Modes, func(m Mode) bool { return m.Head }) {
		return fmt.Errorf("%s: %w", file, errNoHead)
	}
	return nil
}
