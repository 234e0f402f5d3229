package ilp

import (
	"cmp"
	"context"
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// A lazy literal (Srinivasan and Camacho, "Numerical reasoning with an ILP system capable of lazy
// evaluation") takes its constants not from the seed, but from one call for all the examples that
// the clause covers. Each input is then [Positives, Negatives]: two lists of its values.

// evaluateLazily answers a lazy mode for the variables in r.args, as bottoms.around would.
func (r *refiner) evaluateLazily(ctx context.Context, m *mode) (answers []join.Value, err error) {
	key, places := appendKey(nil, join.Value(m.number)), m.withInputs(r.table, nil)
	for _, at := range m.inputs {
		key, places[at] = appendKey(key, join.Value(r.args[at])), variableName(int(r.args[at]))
	}
	choices, known := r.computed[string(key)]
	if !known {
		among := [sides]exampleSet{positive: slices.DeleteFunc(r.all(positive), func(example int32) bool { return r.ignored != nil && r.ignored[example] })}
		if !slices.Contains(r.positiveOnly, m.predicate) {
			among[negative] = r.all(negative)
		}
		if choices, err = r.constantsFor(ctx, r.node.clause, m, places, among); err != nil {
			return nil, err
		}
		if r.computed == nil {
			r.computed = map[string][][]term.Term{}
		}
		r.computed[string(key)] = choices
	}
	for _, constants := range choices {
		terms := m.withInputs(r.table, r.inputs)
		for k, at := range m.constants {
			terms[at] = constants[k]
		}
		more, err := r.solve(ctx, m, terms, nil)
		if answers = append(answers, more...); err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// constantsFor returns the choices of constants for a literal. Its places hold variables, of which those of the clause are gathered.
func (l *learner) constantsFor(ctx context.Context, clause Clause, m *mode, places []term.Term, among [sides]exampleSet) (choices [][]term.Term, err error) {
	own, gathered := term.Variables(clause.Term()), []int(nil)
	for at, place := range places {
		if slices.Contains(own, place.(term.Var)) {
			gathered = append(gathered, at)
		} else if m.places[at].use == input {
			return nil, nil // a bottom clause has variables that no clause has yet
		}
	}
	var values [sides]map[int][]term.Term
	for s := range random {
		if values[s], err = l.gather(ctx, clause, places, gathered, s, among[s]); err != nil {
			return nil, err
		}
	}
	places = slices.Clone(places)
	for _, at := range gathered {
		places[at] = term.List(term.List(values[positive][at]...), term.List(values[negative][at]...))
	}
	engine := l.background.Fork()
	engine.SetInferenceLimit(int64(min(l.Inferences, 1<<40)) * lazyAllowance)
	solutions := engine.Solve(ctx, m.fill(places))
	defer solutions.Close()
	for tries := 0; tries < maxAnswers && !m.recalled(len(choices)) && solutions.Next(); tries++ {
		var constants []term.Term
		for _, at := range m.constants {
			constants = append(constants, solutions.Value(places[at].(term.Var)))
		}
		if !slices.Contains(constants, nil) && oracle.IsGround(term.List(constants...)) {
			choices = append(choices, constants)
		}
	}
	return choices, l.tolerate(ctx, solutions.Err())
}

// lazyAllowance is how many times the inferences of a proof a call for all the examples may take.
const lazyAllowance = 1000

// gather returns the values that some places take in the solutions of a clause.
func (l *learner) gather(ctx context.Context, clause Clause, places []term.Term, gathered []int, s side, among exampleSet) (map[int][]term.Term, error) {
	engine, err := l.theoryProver()
	if err != nil {
		return nil, err
	}
	statement, err := engine.Prepare(l.clauseGoal(clause), exampleVariable)
	if err != nil {
		return nil, err
	}
	values := map[int][]term.Term{}
	for _, example := range among {
		solutions := statement.Query(ctx, l.examples[s][example])
		for count := 0; count < maxAnswers && solutions.Next(); count++ {
			for _, at := range gathered {
				values[at] = append(values[at], cmp.Or[term.Term](solutions.Value(places[at].(term.Var)), term.Anonymous))
			}
		}
		solutions.Close()
		if err := l.tolerate(ctx, solutions.Err()); err != nil {
			return nil, err
		}
	}
	return values, nil
}
