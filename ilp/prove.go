package ilp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// interpreter runs learned clauses, stored as '$ilp_rule'(Head, Depth,
// Ancestors), to a bounded depth. A goal that repeats an ancestor fails. That only
// guides the search: no clause joins a theory until it has passed a plain run.
const interpreter = `
:- dynamic('$ilp_rule'/3).
'$ilp_prove'(Goal, Depth, Ancestors) :-
    Depth > 0, '$ilp_new'(Ancestors, Goal), Left is Depth - 1,
    '$ilp_rule'(Goal, Left, [Goal|Ancestors]).
'$ilp_new'([], _).
'$ilp_new'([Ancestor|Ancestors], Goal) :- Ancestor \== Goal, '$ilp_new'(Ancestors, Goal).
`

const exampleVariable = term.Var("Example")

func (l *learner) forkBackground(background *prolog.Engine) error {
	if background == nil {
		background = prolog.New(prolog.Options{})
	}
	l.background = background.Fork()
	l.background.SetInferenceLimit(int64(l.Inferences))
	for _, predicate := range l.background.Predicates() {
		l.defined[predicate] = true
	}
	if err := offerState(l.background, &l.Settings, &l.examples); err != nil {
		return err
	}
	return l.background.Consult(context.Background(), strings.NewReader(interpreter), "interpreter")
}

func bounded(goal, depth, ancestors term.Term) term.Term {
	return term.New("$ilp_prove", goal, depth, ancestors)
}

// boundedBody returns the body as the search proves it.
func (c Clause) boundedBody(depth, ancestors term.Term) term.Term {
	return c.body(func(goal term.Term) term.Term { return bounded(goal, depth, ancestors) })
}

// body hides what is withheld. If recurse is set, it rewrites the recursive goals.
func (c Clause) body(recurse func(term.Term) term.Term) term.Term {
	var goals []term.Term
	for _, literal := range c.Body {
		goal := literal.Term()
		switch {
		case literal.mode.recursive && recurse != nil:
			goals = append(goals, recurse(goal))
		case c.withholds(literal):
			goals = append(goals, goal, term.New(`\==`, goal, literal.mode.fill(c.Head.terms())))
		default:
			goals = append(goals, goal)
		}
	}
	return term.Conjunction(goals...)
}

// theoryProver returns an engine in which a recursive literal is answered by
// the background's own clauses for it, the theory, and the extra clauses.
func (l *learner) theoryProver(extra ...Clause) (*prolog.Engine, error) {
	engine := l.background.Fork()
	if !l.recursive && !slices.ContainsFunc(extra, Clause.recursive) && !slices.ContainsFunc(l.theory, Clause.recursive) {
		return engine, nil
	}
	const depth, ancestors = term.Var("Depth"), term.Var("Ancestors")
	var rules []term.Term
	add := func(head, body term.Term) {
		rules = append(rules, term.New(":-", term.New("$ilp_rule", head, depth, ancestors), body))
	}
	for _, m := range l.modes {
		if m.isHead && l.defined[m.predicate] {
			add(m.skeleton, m.skeleton)
		}
	}
	for _, clause := range slices.Concat(l.theory, extra) {
		add(clause.Head.Term(), clause.boundedBody(depth, ancestors))
	}
	return engine, engine.Assert(rules...)
}

// provable returns the examples for which a goal holds, when they are put for
// exampleVariable.
func (l *learner) provable(ctx context.Context, engine *prolog.Engine, goal term.Term, s side, among exampleSet) (exampleSet, error) {
	statement, err := engine.Prepare(goal, exampleVariable)
	if err != nil {
		return nil, err
	}
	var covered exampleSet
	for _, example := range among {
		holds, err := statement.Holds(ctx, l.examples[s][example])
		if err != nil {
			// A clause that breaks on an example has got it wrong.
			holds = s != positive
			if err := l.tolerate(ctx, err); err != nil {
				return nil, err
			}
		}
		if holds {
			covered = append(covered, example)
		}
	}
	return covered, nil
}

// tolerate turns an error of one proof into a warning, and returns any other.
func (l *learner) tolerate(ctx context.Context, err error) error {
	var exception *prolog.Exception
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, prolog.ErrInferenceLimit):
		l.record.warn(fmt.Sprintf("some proofs were given up after %d inferences: raise the setting inferences, or look for a loop in the background", l.Inferences))
	case errors.As(err, &exception):
		l.record.warn("the background raised an error: " + exception.Error())
	default:
		return err
	}
	return nil
}

// maxAnswers bounds a recall of * when the engine answers, since it may never stop.
const maxAnswers = 1000

// withInputs returns a term for each place: the inputs, and variables.
func (m *mode) withInputs(table *oracle.Table, inputs []join.Value) []term.Term {
	terms := make([]term.Term, len(m.places))
	for at := range terms {
		terms[at] = placeVariable(at)
	}
	for k, value := range inputs {
		terms[m.inputs[k]] = table.Terms()[value]
	}
	return terms
}

// solve appends the engine's ground answers for a mode with some places filled, laid out
// as in bottoms.around.
func (l *learner) solve(ctx context.Context, m *mode, terms []term.Term, answers []join.Value) ([]join.Value, error) {
	engine, goal := l.background, m.fill(terms)
	if m.recursive {
		var err error
		if engine, err = l.theoryProver(); err != nil {
			return nil, err
		}
		goal = bounded(goal, term.Int(l.Depth), term.Nil)
	}
	solutions := engine.Solve(ctx, goal)
	defer solutions.Close()
	width, seen := 1+len(terms), map[string]bool{}
	for row := range slices.Chunk(answers, width) {
		seen[string(appendKey(nil, row...))] = true
	}
	for tries := 0; !m.recalled(len(answers)/width) && solutions.Next(); tries++ {
		if tries == max(maxAnswers, m.recall) {
			l.record.warn(fmt.Sprintf("only the first %d answers of %s were used: give its mode a number as the recall", tries, m.predicate))
			break
		}
		answer := l.answerOf(m, terms, solutions)
		if key := string(appendKey(nil, answer...)); !seen[key] {
			answers, seen[key] = append(answers, answer...), true
		}
		if len(m.inputs) == len(terms) {
			break // a test has nothing more to tell
		}
	}
	return answers, l.tolerate(ctx, solutions.Err())
}

// answerOf returns nil if the solution leaves a place open.
func (l *learner) answerOf(m *mode, terms []term.Term, solutions *prolog.Solutions) []join.Value {
	answer := []join.Value{join.Value(m.number)}
	for _, t := range terms {
		if variable, ok := t.(term.Var); ok {
			if t = solutions.Value(variable); !oracle.IsGround(t) {
				l.record.warn(fmt.Sprintf("answers of %s that leave a - or # place unbound were not used", m.predicate))
				return nil
			}
		}
		answer = append(answer, l.table.Value(t))
	}
	return answer
}
