package oracle

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
)

// Goal is a source with an argument for each place.
type Goal struct {
	Source *Source
	Args   []join.Arg
}

// Query is a conjunction, ready for one oracle.
type Query struct {
	steps []step
	// Bindings has a value for each variable. The caller sets those that are bound at the start.
	Bindings []join.Value
	// Steps counts the look-ups so far. Past MostSteps, answers are unusable.
	Steps, MostSteps int
	unusable         bool
}

type step struct {
	access *Access
	args   []join.Arg
	row    []join.Value
	binds  []int // places whose variables are new
	checks []int // places that repeat one of those
	// back is the last earlier step whose answers this and the later steps depend on.
	back int
}

// Compile plans a conjunction whose variables below bound have values at the start. The goals keep their
// order, so each is called as Prolog would call it, except that one which binds nothing goes as early as it can.
func (o *Oracle) Compile(goals []Goal, bound int) *Query {
	variables := bound
	for _, goal := range goals {
		for _, arg := range goal.Args {
			variables = max(variables, int(arg)+1)
		}
	}
	q := &Query{Bindings: make([]join.Value, variables), MostSteps: math.MaxInt, steps: make([]step, 0, len(goals))}
	boundAt := make([]int, variables) // one more than the step that binds it; -1 at the start
	for v := range bound {
		boundAt[v] = -1
	}
	isTest := func(g Goal) bool {
		return !slices.ContainsFunc(g.Args, func(arg join.Arg) bool { return !arg.IsConstant() && boundAt[arg] == 0 })
	}
	for left := slices.Clone(goals); len(left) > 0; {
		next := max(0, slices.IndexFunc(left, isTest))
		q.steps = append(q.steps, o.step(left[next], boundAt, len(q.steps)))
		left = slices.Delete(left, next, next+1)
	}
	for at := range q.steps {
		q.steps[at].back = -1
		for _, later := range q.steps[at:] {
			for _, arg := range later.args {
				if !arg.IsConstant() && boundAt[arg] <= at {
					q.steps[at].back = max(q.steps[at].back, boundAt[arg]-1)
				}
			}
		}
	}
	return q
}

func (o *Oracle) step(g Goal, boundAt []int, number int) step {
	s := step{args: g.Args, row: make([]join.Value, len(g.Args))}
	var bound Columns
	for place, arg := range g.Args {
		switch {
		case arg.IsConstant() || boundAt[arg] != 0 && boundAt[arg] <= number:
			bound |= 1 << place
		case boundAt[arg] != 0:
			s.checks = append(s.checks, place)
		default:
			s.binds, boundAt[arg] = append(s.binds, place), number+1
		}
	}
	s.access = o.Access(g.Source, bound)
	return s
}

// Holds tells whether the conjunction has a solution. The answer is of no use if that of a call was not.
func (q *Query) Holds() (holds, usable bool) {
	q.unusable = false
	return q.solve(0, nil) == stopped && !q.unusable, !q.unusable
}

// Each puts each solution in Bindings and calls yield, until that returns false.
func (q *Query) Each(yield func() bool) (usable bool) {
	q.unusable = false
	q.solve(0, yield)
	return !q.unusable
}

// stopped is below every step, so all give up.
const stopped = -2

// solve returns the step whose next answer is worth trying. It skips those that cannot change a failure.
func (q *Query) solve(at int, yield func() bool) int {
	if at == len(q.steps) {
		if yield == nil || !yield() {
			return stopped
		}
		return at - 1
	}
	s := &q.steps[at]
	for place, arg := range s.args {
		s.row[place] = arg.Value(q.Bindings)
	}
	q.Steps++
	rows, usable := s.access.Rows(s.row)
	if !usable || q.Steps > q.MostSteps {
		q.unusable = true
		return stopped
	}
	width := len(s.args)
	if len(s.binds) == 0 {
		width = len(rows)
	}
rows:
	for ; len(rows) > 0; rows = rows[width:] {
		for _, place := range s.binds {
			q.Bindings[s.args[place]] = rows[place]
		}
		for _, place := range s.checks {
			if q.Bindings[s.args[place]] != rows[place] {
				continue rows
			}
		}
		if back := q.solve(at+1, yield); back < at {
			return back
		}
	}
	if yield != nil {
		return at - 1
	}
	return s.back
}
