package ilp

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// column is the values that a predicate has in one argument.
type column struct {
	values map[string]bool
	kind   int
}

// inferModes declares modes for a task that has only determinations (after McCreath and Sharma,
// "Extraction of meta-knowledge to restrict the hypothesis space for ILP systems").
// Two arguments have one type if most values of one are in the other.
// A predicate's first argument is its input. Another is an output if some predicate takes its type, or else a constant.
func (r *taskReader) inferModes(ctx context.Context) {
	helpers := slices.SortedFunc(maps.Keys(r.determinations), func(a, b term.Indicator) int { return strings.Compare(a.String(), b.String()) })
	if len(helpers) == 0 || len(r.task.Positives) == 0 {
		return
	}
	target, _ := term.IndicatorOf(r.task.Positives[0])
	predicates := append([]term.Indicator{target}, helpers...)
	columns := make([][]*column, len(predicates))
	var all []*column
	for at, predicate := range predicates {
		columns[at] = columnsOf(predicate, r.atomsOf(ctx, predicate, target))
		all = append(all, columns[at]...)
	}
	unite(all)
	taken := map[int]bool{}
	for at, own := range columns {
		for place, c := range own {
			taken[c.kind] = taken[c.kind] || at == 0 || place == 0
		}
	}
	var texts []string
	for at, predicate := range predicates {
		args := make([]term.Term, predicate.Arity)
		for place, c := range columns[at] {
			sign := constant
			if at == 0 || place == 0 {
				sign = input
			} else if taken[c.kind] {
				sign = output
			}
			args[place] = term.New(term.Atom(sign), term.Atom("type"+strconv.Itoa(c.kind+1)))
		}
		m := Mode{Head: at == 0, Literal: term.New(predicate.Name, args...)}
		r.Modes, r.positions, texts = append(r.Modes, m), append(r.positions, r.position), append(texts, m.String())
	}
	r.warn("there are no modes, so these were inferred from the facts: %s", strings.Join(texts, ", "))
}

// atomsOf returns some that are true of a predicate.
func (r *taskReader) atomsOf(ctx context.Context, predicate, target term.Indicator) (atoms []term.Term) {
	if predicate == target {
		return slices.Concat(r.task.Positives, r.task.Negatives)
	}
	const atom = term.Var("Atom")
	engine := r.task.Background.Fork()
	engine.SetInferenceLimit(lazyAllowance * maxAnswers)
	solutions := engine.Solve(ctx, term.Conjunction(term.New("=", atom, generalGoal(predicate)), term.New("call", atom)))
	defer solutions.Close()
	for solutions.Next() { // one that raises an error has the atoms so far
		atoms = append(atoms, solutions.Value(atom))
	}
	return atoms
}

func columnsOf(predicate term.Indicator, atoms []term.Term) []*column {
	columns := make([]*column, predicate.Arity)
	for at := range columns {
		columns[at] = &column{values: map[string]bool{}}
		for _, atom := range atoms {
			if args, ok := term.Match(atom, predicate.Name, predicate.Arity); ok {
				columns[at].values[args[at].String()] = true
			}
		}
	}
	return columns
}

// unite numbers the types, from 0.
func unite(columns []*column) {
	for at, c := range columns {
		c.kind = at
		for _, earlier := range columns[:at] {
			shared := 0
			for value := range c.values {
				if earlier.values[value] {
					shared++
				}
			}
			if kept, merged := min(c.kind, earlier.kind), max(c.kind, earlier.kind); 2*shared > min(len(c.values), len(earlier.values)) {
				for _, other := range columns[:at+1] {
					if other.kind == merged {
						other.kind = kept
					}
				}
			}
		}
	}
	numbers := map[string]int{}
	for _, c := range columns {
		c.kind = numberOf(numbers, strconv.Itoa(c.kind))
	}
}
