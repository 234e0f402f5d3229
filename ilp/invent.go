package ilp

import (
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/ilp/internal/program"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// invention is a predicate that a program may define: either of two alike, or one step after another.
type invention struct {
	parts   []callee
	isChain bool
	places  int
}

// mostInventions bounds those of each kind, since each slows the search as a body mode does.
const mostInventions = 40

// addInventions offers them as predicates of the problem, at the price of their definitions. It tells whether there are any.
func (s *synthesis) addInventions() bool {
	plain := len(s.callees)
	isStep := func(at int) bool {
		places := s.Predicates[at].Places
		return len(places) == 2 && places[0].Type == places[1].Type && places[0].Use != program.Constant && places[1].Use == program.Output
	}
	var unions, chains int
	for first := range plain {
		if s.callees[first].mode == nil || len(s.callees[first].mode.constants) > 0 {
			continue
		}
		if isStep(first) && chains < mostInventions { // the same step three and four times
			s.invented(true, first, first, first)
			twice := s.invented(true, first, first)
			s.invented(true, twice, twice)
		}
		for second := range plain {
			if second == first || s.callees[second].mode == nil || !slices.Equal(s.Predicates[first].Places, s.Predicates[second].Places) {
				continue
			}
			if first < second && unions < mostInventions {
				unions++
				s.invented(false, first, second)
			}
			if isStep(first) && chains < mostInventions {
				chains++
				s.invented(true, first, second)
			}
		}
	}
	return len(s.callees) > plain
}

// invented adds a predicate that is made of others, and returns its number.
func (s *synthesis) invented(isChain bool, parts ...int) int {
	first := s.Predicates[parts[0]]
	v := &invention{isChain: isChain, places: len(first.Places)}
	for _, part := range parts {
		v.parts = append(v.parts, s.callees[part])
	}
	size := 2 * len(parts)
	if isChain {
		size = 1 + len(parts) + first.Definition
	}
	fill := func(terms []term.Term) term.Term { return callee{invention: v}.unfolded(terms, new(int)) }
	s.add(program.Predicate{Source: &oracle.Source{Places: v.places, Fill: fill}, Places: first.Places, Definition: size}, callee{invention: v})
	return len(s.callees) - 1
}

// bodies returns those of an invention's clauses, with call for each of its parts. links counts the variables that chains have taken.
func (v *invention) bodies(terms []term.Term, links *int, call func(callee, []term.Term) term.Term) (bodies []term.Term) {
	if !v.isChain {
		for _, part := range v.parts {
			bodies = append(bodies, call(part, terms))
		}
		return bodies
	}
	from := terms[0]
	for at, part := range v.parts {
		to := terms[1]
		if at < len(v.parts)-1 {
			*links++
			to = term.Var("Link" + strconv.Itoa(*links))
		}
		bodies, from = append(bodies, call(part, []term.Term{from, to})), to
	}
	return []term.Term{term.Conjunction(bodies...)}
}

// unfolded returns a goal that calls only the background.
func (c callee) unfolded(terms []term.Term, links *int) term.Term {
	if c.mode != nil {
		return c.mode.fill(terms)
	}
	bodies := c.invention.bodies(terms, links, func(part callee, terms []term.Term) term.Term { return part.unfolded(terms, links) })
	if len(bodies) == 1 {
		return bodies[0]
	}
	return term.New(";", bodies...)
}

// namer names the inventions of one program, and collects their definitions.
type namer struct {
	taken       map[term.Atom]bool
	modes       map[*invention]*mode
	definitions []term.Term
}

func (l *learner) newNamer(clauses []Clause) *namer {
	n := &namer{taken: map[term.Atom]bool{}, modes: map[*invention]*mode{}}
	for predicate := range l.defined {
		n.taken[predicate.Name] = true
	}
	for _, clause := range clauses {
		n.taken[clause.Head.mode.predicate.Name] = true
	}
	for _, predicate := range l.targets {
		n.taken[predicate.Name] = true
	}
	return n
}

func (n *namer) fresh() term.Atom {
	for number := 1; ; number++ {
		if name := term.Atom("inv" + strconv.Itoa(number)); !n.taken[name] {
			n.taken[name] = true
			return name
		}
	}
}

func (n *namer) modeOf(v *invention) *mode {
	if n.modes[v] == nil {
		predicate := term.Indicator{Name: n.fresh(), Arity: v.places}
		head := generalGoal(predicate)
		n.modes[v] = &mode{pattern: pattern{predicate: predicate, skeleton: head}}
		for _, body := range v.bodies(term.Args(head), new(int), func(part callee, terms []term.Term) term.Term {
			if part.mode != nil {
				return part.mode.fill(terms)
			}
			return n.modeOf(part.invention).fill(terms)
		}) {
			n.definitions = append(n.definitions, term.New(":-", head, body))
		}
	}
	return n.modes[v]
}

// factored merges the clauses that differ in one predicate, where that shortens a program that is not recursive.
func (l *learner) factored(clauses []Clause) []Clause {
	if slices.ContainsFunc(clauses, Clause.recursive) { // whether it ends may depend on the order
		return clauses
	}
	terms, names := make([]term.Term, len(clauses)), l.newNamer(clauses)
	for at, clause := range clauses {
		terms[at] = clause.Term()
	}
	merged, definitions := source.Factor(terms, func(term.Indicator) bool { return true }, func([]term.Atom) term.Atom { return names.fresh() })
	if len(definitions) == 0 {
		return clauses
	}
	clauses = nil
	for _, one := range merged {
		clauses = append(clauses, l.clauseOf(one.Clause))
	}
	for _, definition := range definitions {
		clauses = append(clauses, l.clauseOf(definition))
	}
	return clauses
}
