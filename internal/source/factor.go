package source

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/prolog/term"
)

// Merged is a clause that stands for some others, given by their places.
type Merged struct {
	Clause term.Term
	Of     []int
}

// Factor shortens a program without changing what it proves. Clauses that differ only in the predicate of
// one goal become one, which calls a new predicate that holds if any of those does: the intra-construction of
// Muggleton's Duce. It goes on for as long as that saves literals, and returns the definitions too.
// Clauses are compared as they are written, so their variables should be named in order.
func Factor(clauses []term.Term, eligible func(term.Indicator) bool, name func(members []term.Atom) term.Atom) (merged []Merged, definitions []term.Term) {
	for at, clause := range clauses {
		merged = append(merged, Merged{clause, []int{at}})
	}
	var invented []term.Atom
	for {
		gaps := gapsOf(merged, func(p term.Indicator) bool { return eligible(p) && !slices.Contains(invented, p.Name) })
		var best union
		for _, candidate := range unionsOf(gaps) {
			if _, candidate.saving = candidate.applied(merged, gaps, ""); candidate.saving > best.saving {
				best = candidate
			}
		}
		if best.saving == 0 {
			return merged, definitions
		}
		own := name(best.members)
		invented = append(invented, own)
		for saved := 1; saved > -2*len(best.members); { // a clause may have more than one gap for it
			merged, saved = best.applied(merged, gapsOf(merged, eligible), own)
		}
		args := make([]term.Term, best.arity)
		for at := range args {
			args[at] = term.Var("X" + strconv.Itoa(at+1))
			if best.arity <= len("XYZ") {
				args[at] = term.Var("XYZ"[at : at+1])
			}
		}
		for _, member := range best.members {
			definitions = append(definitions, term.New(":-", term.New(own, args...), term.New(member, args...)))
		}
	}
}

// gap is a goal in which some clauses differ by its predicate alone.
type gap struct {
	goal, arity int
	names       []term.Atom
	clauses     []int
}

func gapsOf(merged []Merged, eligible func(term.Indicator) bool) (gaps []*gap) {
	byText := map[string]*gap{}
	for number, one := range merged {
		_, body := term.Split(one.Clause)
		for at, goal := range term.Conjuncts(body) {
			predicate, _ := term.IndicatorOf(goal)
			if !eligible(predicate) {
				continue
			}
			text := renamed(one.Clause, at, "").String()
			if byText[text] == nil {
				byText[text] = &gap{goal: at, arity: predicate.Arity}
				gaps = append(gaps, byText[text])
			}
			g := byText[text]
			g.names, g.clauses = append(g.names, predicate.Name), append(g.clauses, number)
		}
	}
	return slices.DeleteFunc(gaps, func(g *gap) bool { return len(g.names) < 2 })
}

func renamed(clause term.Term, at int, name term.Atom) term.Term {
	head, body := term.Split(clause)
	goals := term.Conjuncts(body)
	goals[at] = term.New(name, term.Args(goals[at])...)
	return term.New(":-", head, term.Conjunction(goals...))
}

// union is a predicate that might be invented.
type union struct {
	members       []term.Atom
	arity, saving int
}

// unionsOf returns the predicates that two gaps share, or that one has.
func unionsOf(gaps []*gap) (unions []union) {
	seen := map[string]bool{}
	for at, g := range gaps {
		for _, other := range gaps[at:] {
			members := slices.DeleteFunc(slices.Clone(g.names), func(name term.Atom) bool { return !slices.Contains(other.names, name) })
			slices.Sort(members)
			members = slices.Compact(members)
			if key := fmt.Sprintf("%q/%d", members, g.arity); len(members) > 1 && other.arity == g.arity && !seen[key] {
				seen[key], unions = true, append(unions, union{members: members, arity: g.arity})
			}
		}
	}
	return unions
}

// applied merges the clauses of each gap that has all the members, and returns the literals saved, less those of the definition.
// Without a name it only counts.
func (u union) applied(merged []Merged, gaps []*gap, name term.Atom) (shorter []Merged, saving int) {
	used := map[int]bool{}
	if saving = -2 * len(u.members); name != "" {
		shorter = slices.Clone(merged)
	}
	for _, g := range gaps {
		var group []int
		for _, member := range u.members {
			if at := slices.Index(g.names, member); at >= 0 && g.arity == u.arity && !used[g.clauses[at]] {
				group = append(group, g.clauses[at])
			}
		}
		if len(group) < len(u.members) {
			continue
		}
		first, of := slices.Min(group), []int(nil)
		_, body := term.Split(merged[first].Clause)
		saving += (len(group) - 1) * (1 + len(term.Conjuncts(body)))
		for _, number := range group {
			if used[number], of = true, append(of, merged[number].Of...); name != "" {
				shorter[number] = Merged{}
			}
		}
		if name != "" {
			shorter[first] = Merged{renamed(merged[first].Clause, g.goal, name), of}
		}
	}
	return slices.DeleteFunc(shorter, func(m Merged) bool { return m.Clause == nil }), saving
}
