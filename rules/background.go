package rules

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// eitherSide is the type that stands for s and for t, in a mode of the user's.
const eitherSide = term.Atom("word")

// loadInferences bounds a directive of the background, and the steps from one word.
const loadInferences = 10_000_000

// newBackground returns an engine that holds the user's clauses, if any, and the facts.
func newBackground(ctx context.Context, options Options, corpusFacts []term.Term) (*prolog.Engine, error) {
	engine := prolog.New(prolog.Options{Sandbox: true, UnknownFails: true, InferenceLimit: loadInferences, Warn: options.Warn})
	user := options.Background
	if user == nil {
		return engine, engine.Assert(corpusFacts...)
	}
	for _, program := range user.Programs {
		if err := engine.Load(ctx, program.File, program.Clauses); err != nil {
			return nil, err
		}
	}
	if err := engine.Assert(corpusFacts...); err != nil {
		return nil, fmt.Errorf("%s: %w", fileOf(user), err)
	}
	return engine, checkDefinitions(options, engine.Predicates())
}

// checkDefinitions looks for what would fail unnoticed, for want of a definition.
func checkDefinitions(options Options, defined []term.Indicator) error {
	user := options.Background
	if slices.Contains(defined, alignment) {
		return fmt.Errorf("%s defines %s, which is to be learned; add such rules to the learned file", fileOf(user), alignment)
	}
	for _, m := range user.Modes {
		if predicate, _ := term.IndicatorOf(m.Literal); !m.Head && !prolog.IsBuiltin(predicate) && !slices.Contains(defined, predicate) {
			options.warn("%s: %s has a mode but no clauses, so no rule will use it", fileOf(user), predicate)
		}
	}
	defined = append(defined, term.Indicator{Name: "hypothesis", Arity: 3})
	for _, program := range user.Programs {
		if err := checkCalls(program.File, program.Clauses, defined); err != nil {
			return err
		}
	}
	return nil
}

func fileOf(user *ilp.Source) string { return user.Programs[len(user.Programs)-1].File }

// isBias reports whether a clause is one of prune/1, or a constraint.
func isBias(clause term.Clause) bool {
	head, _ := term.Split(clause.Term)
	_, prunes := term.Match(head, "prune", 1)
	return prunes || head == term.Atom("aleph_false")
}

func clausesOf(user *ilp.Source) (clauses []term.Clause) {
	if user != nil {
		for _, program := range user.Programs {
			clauses = append(clauses, program.Clauses...)
		}
	}
	return clauses
}

// definitions returns what a rule file needs of the user's background.
func definitions(user *ilp.Source) []term.Clause { return slices.DeleteFunc(clausesOf(user), isBias) }

// userStep is a mode of the user's that leads from a word to another of its side.
type userStep struct {
	role
	mode ilp.Mode
}

// adopt adds the user's body modes to the language, and returns those that are steps.
func (l *language) adopt(user *ilp.Source) (steps []userStep, err error) {
	if user == nil {
		return nil, nil
	}
	for _, declared := range user.Modes {
		if declared.Head {
			continue
		}
		for _, m := range bySide(declared) {
			r, ok := roleOfMode(m)
			if !ok {
				return nil, fmt.Errorf("%s: %s is neither a step, as in next(+word, -word), nor a condition, as in same_tag(+s, +t) or lemma(+t, #lemma); "+
					"+ and - go with the types s, t and word only", fileOf(user), declared)
			}
			l.modes, l.roles = append(l.modes, m), append(l.roles, r)
			if r.kind == stepRole {
				steps, l.userSteps = append(steps, userStep{r, m}), true
			} else {
				l.conditions = true
			}
		}
	}
	return steps, nil
}

// bySide returns a mode for each side if the mode has the type word, or else the mode itself.
func bySide(m ilp.Mode) (modes []ilp.Mode) {
	for _, side := range wordTypes {
		var places []term.Term
		for _, place := range m.Places() {
			if place.Args[0] == eitherSide {
				place.Args[0] = side
			}
			places = append(places, place)
		}
		sided := m
		if sided.Literal = m.Fill(places); term.Equal(sided.Literal, m.Literal) {
			return []ilp.Mode{m}
		}
		modes = append(modes, sided)
	}
	return modes
}

func roleOfMode(m ilp.Mode) (r role, ok bool) {
	places := m.Places()
	var inputs, outputs []int
	for at, place := range places {
		if place.Name == "#" {
			continue
		}
		kind, _ := place.Args[0].(term.Atom)
		side := slices.Index(wordTypes[:], kind)
		if side < 0 {
			return r, false
		}
		if r.side = facts.Side(side); place.Name == "+" {
			inputs = append(inputs, at)
		} else {
			outputs = append(outputs, at)
		}
	}
	if predicate, _ := term.IndicatorOf(m.Literal); predicate == alignment || len(inputs) == 0 {
		return r, false
	}
	if len(outputs) == 0 {
		return role{kind: testRole}, true
	}
	r.kind, r.from, r.to = stepRole, inputs[0], outputs[0]
	return r, len(inputs) == 1 && len(outputs) == 1 && places[r.from].Args[0] == places[r.to].Args[0]
}

// literal returns a mode's literal with the terms in two of its places, and
// anonymous variables in the rest.
func (r role) literal(m ilp.Mode, from, to term.Term) term.Term {
	terms := slices.Repeat([]term.Term{term.Anonymous}, len(m.Places()))
	terms[r.to], terms[r.from] = to, from
	return m.Fill(terms)
}

// adjacency returns the graph of each side: its tree, and the user's steps.
func (l trainingPair) adjacency(ctx context.Context, engine *prolog.Engine, steps []userStep) (adjacent [2]graph, err error) {
	adjacent = [2]graph{facts.Source: graphOf(l.pair.Source.Tree), facts.Target: graphOf(l.pair.Target.Tree)}
	const next = term.Var("Next")
	for _, step := range steps {
		for position := range adjacent[step.side] {
			from := facts.Word{Side: step.side, Pair: l.number, Position: position}
			goal := step.literal(step.mode, term.Atom(from.String()), next)
			solutions := engine.Solve(ctx, goal)
			for solutions.Next() {
				atom, _ := solutions.Value(next).(term.Atom)
				if to, ok := facts.ParseWord(string(atom)); ok && to.Side == from.Side && to.Pair == from.Pair && to.Position < len(adjacent[to.Side]) {
					adjacent[to.Side].join(position, to.Position)
				}
			}
			if err := solutions.Err(); err != nil {
				return adjacent, fmt.Errorf("the background failed on %s: %w", goal, err)
			}
		}
	}
	return adjacent, nil
}

// nameHead calls the two words of a learned clause S and T.
func nameHead(t term.Term) term.Term {
	switch t {
	case term.Var("A"):
		return term.Var("S")
	case term.Var("B"):
		return term.Var("T")
	}
	return source.MapArgs(t, nameHead)
}
