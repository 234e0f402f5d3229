package program

import (
	"slices"

	"github.com/hornalign/hornalign/internal/join"
)

// A literal that brings in a variable is a generator. Any other is a test.

// unknown stands for a constant that is still to be chosen.
const unknown = join.Arg(-1 << 31)

// literals returns the tests or the generators over variables of these types. New
// variables are numbered after them, up to most in all. No literal has a variable twice.
func (p *Problem) literals(types []int, generators bool, most int) (found []Literal) {
	for number, predicate := range p.Predicates {
		var args []join.Arg
		var choose func(next int)
		choose = func(next int) {
			if len(args) == len(predicate.Places) {
				if isGenerator := next > len(types); isGenerator == generators && (!isGenerator || p.isAnchored(predicate, args, len(types))) {
					found = append(found, Literal{number, slices.Clone(args)})
				}
				return
			}
			try := func(arg join.Arg, next int) {
				args = append(args, arg)
				choose(next)
				args = args[:len(args)-1]
			}
			place := predicate.Places[len(args)]
			if place.Use == Constant {
				try(unknown, next)
				return
			}
			for v, kind := range types {
				if kind == place.Type && !slices.Contains(args, join.Variable(v)) {
					try(join.Variable(v), next)
				}
			}
			if generators && place.Use == Output && next < most && (!slices.Contains(p.Unique, place.Type) || !slices.Contains(types, place.Type)) {
				try(join.Variable(next), next+1)
			}
		}
		choose(len(types))
	}
	return found
}

// isAnchored tells whether a generator is worth having before anything uses its variables. One that
// has no old variable can come later, as a test, unless the modes make something wait for it.
func (p *Problem) isAnchored(predicate Predicate, args []join.Arg, old int) bool {
	if variablesOf(args)&(1<<old-1) != 0 {
		return true
	}
	feeds := func(place Place) bool {
		return slices.ContainsFunc(predicate.Places, func(own Place) bool { return own.Type == place.Type })
	}
	return slices.ContainsFunc(p.Head, func(place Place) bool { return place.Use == Output && feeds(place) }) || len(p.Head) == 0 ||
		slices.ContainsFunc(p.Predicates, func(other Predicate) bool {
			return len(other.Places) > 1 && slices.ContainsFunc(other.Places, func(place Place) bool { return place.Use == Input && feeds(place) })
		})
}

// extended returns the types of the variables after a literal.
func (p *Problem) extended(types []int, l Literal) []int {
	types = slices.Clip(types)
	for at, arg := range l.Args {
		if int(arg) == len(types) {
			types = append(types, p.places(l)[at].Type)
		}
	}
	return types
}

// withConstants returns the literals with each choice of constants that some of the
// rows offer, the commonest first.
func (w *worker) withConstants(literals []Literal, t *table) (filled []Literal) {
	const mostChoices, mostRows = 32, 400
	for _, l := range literals {
		if !slices.Contains(l.Args, unknown) {
			filled = append(filled, l)
			continue
		}
		var choices []Literal
		var counts []int
		look := w.lookup(l, t.width)
		for row := 0; row < t.count(); row += 1 + t.count()/mostRows {
			answers, _ := look.rows(t.row(row)) // none if they are unusable
			for answer := range slices.Chunk(answers, len(l.Args)) {
				choice := Literal{l.Predicate, slices.Clone(l.Args)}
				for at, arg := range l.Args {
					if arg == unknown {
						choice.Args[at] = join.Constant(answer[at])
					}
				}
				if at := slices.IndexFunc(choices, choice.equal); at >= 0 {
					counts[at]++
				} else if len(choices) < 8*mostChoices {
					choices, counts = append(choices, choice), append(counts, 1)
				}
			}
			w.steps += int64(1 + len(answers)*len(choices)/len(l.Args))
		}
		for range min(mostChoices, len(choices)) {
			at := slices.Index(counts, slices.Max(counts))
			filled, counts[at] = append(filled, choices[at]), 0
		}
	}
	return filled
}
