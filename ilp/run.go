package ilp

import (
	"context"
	"errors"
	"slices"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// plainRun is a theory as any Prolog runs it: clauses in order, after those of the
// background, with no bound on the depth and no check for loops.
type plainRun struct {
	*learner
	clauses []Clause
	engine  *prolog.Engine
	// strict makes an error that is raised as bad as a proof that does not end.
	strict bool
}

// errEndless is the error of a run whose proof of an example was cut off.
var errEndless = errors.New("a proof does not end")

func (l *learner) newRun(clauses []Clause) (*plainRun, error) {
	r := &plainRun{learner: l, clauses: clauses, engine: l.background.Fork(), strict: slices.ContainsFunc(clauses, Clause.recursive)}
	for _, m := range l.modes { // a mode's predicate that nothing defines is false
		if !l.defined[m.predicate] && !prolog.IsBuiltin(m.predicate) {
			if err := r.engine.Clear(m.predicate); err != nil {
				return nil, err
			}
		}
	}
	for _, clause := range clauses {
		if err := r.engine.Assert(term.New(":-", clause.Head.Term(), clause.body(nil))); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// holding returns the examples for which a goal holds of exampleVariable. After one whose
// proof does not end it stops, with errEndless, where provable would count that against the theory.
func (r *plainRun) holding(ctx context.Context, goal term.Term, s side, among exampleSet) (covered exampleSet, err error) {
	statement, err := r.engine.Prepare(goal, exampleVariable)
	if err != nil {
		return nil, err
	}
	for _, example := range among {
		holds, err := statement.Holds(ctx, r.examples[s][example])
		var exception *prolog.Exception
		switch raised := errors.As(err, &exception); {
		case errors.Is(err, prolog.ErrInferenceLimit) || raised && (r.strict || isResourceError(exception)):
			return nil, errEndless
		case raised:
			holds = s != positive
		case err != nil:
			return nil, err
		}
		if holds {
			covered = append(covered, example)
		}
	}
	return covered, nil
}

func isResourceError(exception *prolog.Exception) bool {
	args, ok := term.Match(exception.Term, "error", 2)
	if ok {
		_, ok = term.Match(args[0], "resource_error", 1)
	}
	return ok
}

var wholeTheory = term.New("call", exampleVariable)

// byClause is a goal that holds if the clause proves exampleVariable, with the rest of the theory.
func byClause(clause Clause) term.Term {
	return term.Conjunction(term.New("=", exampleVariable, clause.Head.Term()), clause.body(nil))
}

// outcome is the examples that a theory proves.
type outcome [random]exampleSet

// outcome fails with errEndless unless the theory ends on every example.
func (r *plainRun) outcome(ctx context.Context) (o outcome, err error) {
	for s := range random {
		if o[s], err = r.holding(ctx, wholeTheory, s, r.usable(s)); err != nil {
			break
		}
	}
	return o, err
}

// usable returns the examples that fit a head mode.
func (l *learner) usable(s side) exampleSet {
	return slices.DeleteFunc(l.all(s), func(example int32) bool { return l.headOf(s, example) == nil })
}

// sound runs some clauses, and tells whether they end on every example with no clause over the noise.
func (l *learner) sound(ctx context.Context, clauses []Clause) (o outcome, sound bool, err error) {
	r, err := l.newRun(clauses)
	if err == nil {
		o, err = r.outcome(ctx)
	}
	for at := 0; err == nil && at < len(clauses) && len(o[negative]) > l.Noise; at++ {
		var covered exampleSet
		if covered, err = r.holding(ctx, byClause(clauses[at]), negative, o[negative]); len(covered) > l.Noise {
			return o, false, nil
		}
	}
	if errors.Is(err, errEndless) {
		return o, false, nil
	}
	return o, err == nil, err
}

// needsRun tells whether what one clause covers can depend on the others.
func (l *learner) needsRun(clauses []Clause) bool {
	return slices.ContainsFunc(clauses, func(c Clause) bool { return c.recursive() || !slices.Contains(l.targets, c.Head.mode.predicate) })
}

// count returns the rules of a theory, with what each covers.
func (l *learner) count(ctx context.Context, clauses []Clause) (rules []Rule, err error) {
	covered := l.test
	if l.needsRun(clauses) {
		r, err := l.newRun(clauses)
		if err != nil {
			return nil, err
		}
		covered = r.coveredBy
	}
	for _, clause := range clauses {
		var counts [sides]int
		for s := range sides {
			examples, err := covered(ctx, clause, s, l.all(s))
			if counts[s] = len(examples); err != nil {
				return nil, err
			}
		}
		rules = append(rules, Rule{Clause: clause, Positives: counts[positive], Negatives: counts[negative], Random: counts[random]})
	}
	return rules, nil
}

// coveredBy returns the examples that a clause of the run proves. For one that only
// helps others, those are the examples that would be lost without it.
func (r *plainRun) coveredBy(ctx context.Context, clause Clause, s side, among exampleSet) (exampleSet, error) {
	proved, err := r.provable(ctx, r.engine, wholeTheory, s, among)
	if err != nil {
		return nil, err
	}
	if slices.Contains(r.targets, clause.Head.mode.predicate) {
		return r.provable(ctx, r.engine, byClause(clause), s, proved)
	}
	rest, err := r.newRun(slices.DeleteFunc(slices.Clone(r.clauses), func(other Clause) bool { return other.text() == clause.text() }))
	if err != nil {
		return nil, err
	}
	if !r.defined[clause.Head.mode.predicate] { // it may have lost its only clause
		err = rest.engine.Assert(term.New(":-", clause.Head.Term(), term.Atom("fail")))
	}
	kept, proving := rest.provable(ctx, rest.engine, wholeTheory, s, proved)
	return proved.without(kept), errors.Join(err, proving)
}

// without returns the members that another set lacks.
func (set exampleSet) without(other exampleSet) exampleSet {
	return slices.DeleteFunc(slices.Clone(set), func(example int32) bool {
		_, found := slices.BinarySearch(other, example)
		return found
	})
}

// entailed returns those of the examples that some clauses cover.
func (l *learner) entailed(ctx context.Context, clauses []Clause, s side, among exampleSet) (exampleSet, error) {
	if l.needsRun(clauses) {
		r, err := l.newRun(clauses)
		if err != nil {
			return nil, err
		}
		return r.provable(ctx, r.engine, wholeTheory, s, among)
	}
	left := among
	for _, clause := range clauses {
		covered, err := l.test(ctx, clause, s, left)
		if err != nil {
			return nil, err
		}
		left = left.without(covered)
	}
	return among.without(left), nil
}
