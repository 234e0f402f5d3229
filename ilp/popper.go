package ilp

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/ilp/internal/asp"
	"github.com/hornalign/hornalign/ilp/internal/program"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

func (r *taskReader) readPopper(ctx context.Context, folder string) (err error) {
	background, examples, bias := filepath.Join(folder, "bk.pl"), filepath.Join(folder, "exs.pl"), filepath.Join(folder, "bias.pl")
	for _, file := range []string{background, examples, bias} {
		if !exists(file) {
			return fmt.Errorf("%s has no %s: give a folder with Popper's bk.pl, exs.pl and bias.pl, or the stem of Aleph's .b, .f and .n files", folder, filepath.Base(file))
		}
	}
	r.plain = true
	if err := r.readBackground(ctx, background); err != nil {
		return err
	}
	if r.task.Positives, r.task.Negatives, err = r.readLabelled(ctx, examples); err != nil {
		return err
	}
	return r.withFile(bias, func(input io.Reader, file string) error {
		text, err := io.ReadAll(input)
		if err != nil {
			return err
		}
		return (&popperBias{r, asp.Read(string(text)), file}).apply()
	})
}

// readLabelled reads the solutions of pos/1 and neg/1, which may be rules over the background.
func (r *taskReader) readLabelled(ctx context.Context, path string) (positives, negatives []term.Term, err error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "exs.pl")
	}
	background := r.task.Background
	if background == nil {
		background = prolog.New(prolog.Options{})
	}
	engine := background.Fork()
	const example = term.Var("Example")
	var examples [random][]term.Term
	names := [...]term.Atom{positive: "pos", negative: "neg"}
	for _, name := range names {
		err = cmp.Or(err, engine.Clear(term.Indicator{Name: name, Arity: 1}))
	}
	err = cmp.Or(err, r.withFile(path, func(input io.Reader, file string) error {
		return engine.ConsultFiltered(ctx, input, file, func(clause term.Clause) (term.Term, error) {
			name := slices.IndexFunc(names[:], func(name term.Atom) bool { return signatureOf(clause.Term) == string(name)+"/1" })
			if name < 0 {
				return clause.Term, nil
			}
			examples[name] = r.withExample(examples[name], term.Args(clause.Term)[0], file, clause.Line)
			return nil, nil
		})
	}))
	for s := 0; s < len(names) && err == nil; s++ {
		solutions := engine.Solve(ctx, term.New(names[s], example))
		for solutions.Next() {
			examples[s] = append(examples[s], solutions.Value(example))
		}
		if err = solutions.Err(); err != nil {
			err = fmt.Errorf("%s: %w", path, err)
		}
	}
	if err == nil && len(examples[positive])+len(examples[negative]) == 0 {
		err = fmt.Errorf("%s has no examples: write each as in pos(even(2)). or neg(even(3))", path)
	}
	return examples[positive], examples[negative], err
}

// popperBias turns a bias.pl into modes and settings.
type popperBias struct {
	*taskReader
	*asp.Program
	path string
}

func (b *popperBias) apply() error {
	const popperVariables, popperBody = 6, 10
	s := b.settings
	s.Search, s.Noise, s.variables, s.ClauseLength = WholeProgram, math.MaxInt, b.number("max_vars", popperVariables), 1+b.number("max_body", popperBody)
	s.clauses, s.invent = b.number("max_clauses", s.clauses), len(b.Find("enable_pi", 0)) > 0
	if b.position = b.path; len(b.Find("non_datalog", 0)) == 0 {
		b.task.declared.required = ^program.Variables(0)
	}
	heads := b.predicates("head_pred")
	if len(heads) == 0 {
		return fmt.Errorf("%s names no target: declare one, as in head_pred(grandparent, 2)", b.path)
	}
	bodies := b.predicates("body_pred")
	if len(b.Find("enable_recursion", 0)) > 0 {
		bodies = append(slices.DeleteFunc(bodies, func(p term.Indicator) bool { return slices.Contains(heads, p) }), heads...)
	}
	types, defined := b.types(heads, bodies), b.task.Background.Predicates()
	for at, predicate := range slices.Concat(heads, bodies) {
		isHead := at < len(heads)
		if !isHead && !slices.Contains(heads, predicate) && !slices.Contains(defined, predicate) && !prolog.IsBuiltin(predicate) {
			b.warn("%s is a body_pred but has no clauses, so it is always false", predicate)
		}
		for _, kinds := range types[at] {
			b.task.Modes = append(b.task.Modes, b.mode(predicate, kinds, isHead, slices.Contains(heads, predicate)))
		}
	}
	for _, statement := range b.Others {
		if b.position = fmt.Sprintf("%s:%d", b.path, statement.Line); !b.honour(statement.Text) {
			b.warn("this ASP statement cannot be honoured, and has no effect: %.80s", statement.Text)
		}
	}
	return nil
}

func (b *popperBias) number(name term.Atom, otherwise int) int {
	for _, args := range b.Find(name, 1) {
		if n, ok := args[0].(term.Int); ok && n > 0 && n < math.MaxInt32 {
			return int(n)
		}
	}
	return otherwise
}

func (b *popperBias) predicates(name term.Atom) (predicates []term.Indicator) {
	for _, args := range b.Find(name, 2) {
		if predicate, ok := indicatorIn(term.New("/", args...)); ok {
			predicates = append(predicates, predicate)
		} else {
			b.warn("%s is no name and arity, and has no effect", term.New(name, args...))
		}
	}
	return predicates
}

// tuples returns what facts of a name say of the arguments of a predicate.
func (b *popperBias) tuples(name term.Atom, predicate term.Indicator) (tuples [][]term.Term) {
	for _, args := range b.Find(name, 2) {
		if items := oneOrMany(args[1]); args[0] == predicate.Name && len(items) == predicate.Arity {
			tuples = append(tuples, items)
		}
	}
	return tuples
}

// types returns the signatures of each head and body predicate. One that has none gets all.
// If a head has none, or that would make too many, the task has one type.
func (b *popperBias) types(heads, bodies []term.Indicator) (types [][][]term.Term) {
	const mostSignatures = 64
	predicates := slices.Concat(heads, bodies)
	var kinds []term.Term
	for _, predicate := range predicates {
		types = append(types, b.tuples("type", predicate))
		for _, kind := range slices.Concat(types[len(types)-1]...) {
			if !slices.ContainsFunc(kinds, func(other term.Term) bool { return term.Equal(kind, other) }) {
				kinds = append(kinds, kind)
			}
		}
	}
	for at, predicate := range predicates {
		if len(types[at]) == 0 && predicate.Arity > 0 && (at < len(heads) || math.Pow(float64(len(kinds)), float64(predicate.Arity)) > mostSignatures) {
			kinds = []term.Term{term.Atom("any")}
			clear(types)
			break
		}
	}
	for at, predicate := range predicates {
		if len(types[at]) > 0 {
			continue
		}
		types[at] = [][]term.Term{nil}
		for range predicate.Arity {
			var longer [][]term.Term
			for _, signature := range types[at] {
				for _, kind := range kinds {
					longer = append(longer, append(slices.Clip(signature), kind))
				}
			}
			types[at] = longer
		}
	}
	return types
}

// mode makes the arguments of a target inputs and all others outputs, unless they have directions.
func (b *popperBias) mode(predicate term.Indicator, kinds []term.Term, isHead, isTarget bool) Mode {
	directions, args := b.tuples("direction", predicate), make([]term.Term, predicate.Arity)
	for at, kind := range kinds {
		sign := output
		if len(directions) == 0 && isTarget || len(directions) > 0 && directions[0][at] == term.Atom("in") {
			sign = input
		}
		args[at] = term.New(term.Atom(sign), kind)
	}
	return Mode{Head: isHead, Literal: term.New(predicate.Name, args...)}
}

// The constraints that are usual in a bias.pl.
var (
	oneOfType    = regexp.MustCompile(`^:-clause\(\w+\),#count\{\w+:(?:clause_var\(\w+,\w+\),)?var_type\(\w+,\w+,([a-z]\w*)\)\}(?:!=|>)1$`)
	inBody       = regexp.MustCompile(`^:-notbody_var\([A-Z_]\w*,(\d{1,2})\)$`)
	onceInClause = regexp.MustCompile(`^:-(\w+)\([A-Z]\w*\),clause\(\w+\),#count\{\w+:body_literal\([A-Z][\w,]*\)\}>1$`)
)

func (b *popperBias) honour(statement string) bool {
	declared := &b.task.declared
	if found := oneOfType.FindStringSubmatch(statement); found != nil {
		declared.unique = append(declared.unique, term.Atom(found[1]))
		return true
	}
	if found := inBody.FindStringSubmatch(statement); found != nil {
		variable, _ := strconv.Atoi(found[1])
		declared.required |= program.Variables(1) << variable
		return true
	}
	found := onceInClause.FindStringSubmatch(statement)
	for _, m := range b.task.Modes {
		if found != nil && slices.ContainsFunc(b.Find(term.Atom(found[1]), 1), func(args []term.Term) bool { return args[0] == m.predicate().Name }) {
			declared.once = append(declared.once, m.predicate())
		}
	}
	return found != nil
}
