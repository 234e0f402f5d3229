package ilp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// isDenial tells the head of a constraint.
func (m Mode) isDenial() bool {
	return m.Head && (m.Literal == constraintPredicate.Name || m.Literal == term.Atom("false"))
}

// findConstraints returns the shortest bodies that have no more solutions than the noise, as
// Claudien does (De Raedt and Dehaspe, "Clausal discovery"). A bottom clause has only what is
// true, so these are built from the modes alone.
func (l *learner) findConstraints(ctx context.Context) (rules []Rule, err error) {
	head := l.modes[slices.IndexFunc(l.task.Modes, Mode.isDenial)]
	seen := map[string]bool{}
	for level := []*node{{clause: Clause{Head: l.literal(head, nil, nil)}}}; len(level) > 0; level = level[1:] {
		children, err := l.extensions(ctx, level[0])
		if err != nil {
			return rules, l.unlessStopped(ctx, err)
		}
		for _, n := range children {
			if seen[n.key] {
				continue
			}
			if seen[n.key], l.record.clauses = true, l.record.clauses+1; l.record.clauses > l.Nodes {
				l.record.cutShort++
				return rules, nil
			}
			exceptions, minimal, err := l.exceptions(ctx, n.clause)
			switch {
			case err != nil:
				return rules, l.unlessStopped(ctx, err)
			case exceptions > l.Noise && l.refiners[0].refinable(n):
				level = append(level, n)
			case exceptions <= l.Noise && minimal:
				rules = append(rules, Rule{Clause: n.clause, Negatives: exceptions})
			}
		}
	}
	return rules, nil
}

// extensions returns the clauses that have one more literal of some mode. Its constants are any that it has somewhere.
func (l *learner) extensions(ctx context.Context, parent *node) (children []*node, err error) {
	for _, m := range l.bodies() {
		choices := [][]join.Value{nil}
		if len(m.constants) > 0 {
			if choices, err = l.constantsOf(ctx, m); err != nil {
				return nil, err
			}
		}
		for _, args := range fillings(m, parent.variables) {
			for _, constants := range choices {
				for k, at := range m.constants {
					args[at] = join.Constant(constants[k])
				}
				literal := l.literal(m, args, nil)
				n, err := l.refiners[0].admit(ctx, parent, Clause{parent.clause.Head, append(slices.Clip(parent.clause.Body), literal)})
				if err != nil {
					return nil, err
				}
				if n != nil && !slices.ContainsFunc(parent.clause.Body, literal.contradicts) {
					children = append(children, n)
				}
			}
		}
	}
	return children, nil
}

// fillings returns the ways to give a mode's inputs and outputs variables. Only the first literal may have none that is old.
func fillings(m *mode, variables []variable) (all [][]join.Arg) {
	var fill func(args []join.Arg, next int, linked bool)
	fill = func(args []join.Arg, next int, linked bool) {
		at := len(args)
		switch {
		case at == len(m.places):
			if linked {
				all = append(all, slices.Clone(args))
			}
			return
		case m.places[at].use == constant:
			fill(append(args, 0), next, linked)
			return
		case m.places[at].use == output:
			fill(append(args, join.Variable(next)), next+1, linked)
		}
		for number, v := range variables {
			if v.kind == m.kinds[at] {
				fill(append(args, join.Variable(number)), next, true)
			}
		}
	}
	fill(nil, len(variables), len(variables) == 0)
	return all
}

func (l *learner) constantsOf(ctx context.Context, m *mode) (choices [][]join.Value, err error) {
	open := *m
	open.recall, open.inputs = 0, nil
	answers, err := l.solve(ctx, &open, m.withInputs(l.table, nil), nil)
	for answer := range slices.Chunk(answers, 1+len(m.places)) {
		var constants []join.Value
		for _, at := range m.constants {
			constants = append(constants, answer[1+at])
		}
		if !slices.ContainsFunc(choices, func(other []join.Value) bool { return slices.Equal(other, constants) }) {
			choices = append(choices, constants)
		}
	}
	return choices, err
}

// contradicts tells whether one of two literals is the negation of the other.
func (l Literal) contradicts(other Literal) bool {
	denies := func(a, b term.Term) bool {
		return term.Equal(a, term.New("not", b)) || term.Equal(a, term.New(`\+`, b))
	}
	return denies(l.Term(), other.Term()) || denies(other.Term(), l.Term())
}

// exceptions counts the solutions of a body, up to one more than the noise. It is minimal if each of its literals is needed to have so few.
func (l *learner) exceptions(ctx context.Context, clause Clause) (count int, minimal bool, err error) {
	run, err := l.newRun(nil)
	if err != nil {
		return 0, false, err
	}
	solutionsOf := func(c Clause) (count int) {
		solutions := run.engine.Solve(ctx, c.body(nil))
		defer solutions.Close()
		for count <= l.Noise && solutions.Next() {
			count++
		}
		if solutions.Err() != nil {
			count, err = math.MaxInt, cmp.Or(err, l.tolerate(ctx, solutions.Err()))
		}
		return count
	}
	count = solutionsOf(clause)
	minimal = count <= l.Noise
	for at := 0; minimal && at < len(clause.Body); at++ {
		rest := Clause{clause.Head, slices.Delete(slices.Clone(clause.Body), at, at+1)}
		minimal = !rest.respectsModes() || solutionsOf(rest) > l.Noise
	}
	return count, minimal, err
}

// respectsModes tells whether each input of a constraint is an output of an earlier literal.
func (c Clause) respectsModes() bool {
	var bound []int
	for _, literal := range c.Body {
		for at, place := range literal.mode.places {
			if place.use == input && !slices.Contains(bound, literal.Args[at].Variable) {
				return false
			}
		}
		for _, arg := range literal.Args {
			bound = append(bound, arg.Variable)
		}
	}
	return true
}
