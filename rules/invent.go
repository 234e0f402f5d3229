package rules

import (
	"context"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// families name a predicate whose relations all have one function in Universal Dependencies.
var families = []struct{ name, relations string }{
	{"argument", "nsubj obj iobj obl csubj ccomp xcomp"},
	{"modifier", "amod nmod advmod compound nummod acl advcl appos"},
	{"function_word", "det case aux cop mark cc clf"},
}

// invent merges the rules, which are those learned, in order.
func (s *Set) invent(ctx context.Context, task ilp.Task, learned []ilp.Rule) error {
	clauses, taken := make([]term.Term, len(s.Rules)), map[term.Atom]bool{}
	for at, rule := range s.Rules {
		clauses[at] = rule.Clause
	}
	for _, predicate := range task.Background.Predicates() {
		taken[predicate.Name] = true
	}
	isRelation := func(p term.Indicator) bool {
		return isFact(p) && string(p.Name) != facts.Anchor && !facts.IsProperty(string(p.Name))
	}
	merged, definitions := source.Factor(clauses, isRelation, func(members []term.Atom) term.Atom {
		name := nameFor(members, taken)
		taken[name] = true
		return name
	})
	var rules []Rule
	for _, one := range merged {
		rule := s.Rules[one.Of[0]]
		if len(one.Of) > 1 {
			var parts ilp.Theory
			for _, at := range one.Of {
				parts.Rules = append(parts.Rules, learned[at])
			}
			c, err := ilp.Evaluate(ctx, task, parts)
			if err != nil {
				return err
			}
			rule = Rule{Clause: one.Clause, Statistics: Statistics{c.TruePositives, c.TruePositives + c.FalsePositives}}
		}
		rules = append(rules, rule)
	}
	s.Rules = rules
	for _, definition := range definitions {
		s.Background = append(s.Background, term.Clause{Term: definition})
	}
	return nil
}

func nameFor(members []term.Atom, taken map[term.Atom]bool) term.Atom {
	names := make([]string, len(members))
	for at, member := range members {
		names[at] = string(member)
	}
	for _, family := range families {
		isForeign := func(name string) bool {
			base, _, _ := strings.Cut(name, "_")
			return !slices.Contains(strings.Fields(family.relations), base)
		}
		if !taken[term.Atom(family.name)] && !slices.ContainsFunc(names, isForeign) {
			return term.Atom(family.name)
		}
	}
	name := term.Atom(strings.Join(names, "_or_"))
	for taken[name] {
		name += "_"
	}
	return name
}
