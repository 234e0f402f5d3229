package projector

import (
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/prolog/term"
)

// wordLists is a predicate whose clauses all name a list of forms, lemmas, tags
// or features, as a theory defines its word classes:
//
//	source_class(Word, like_the) :- form(Word, Form), memberchk(Form, [the, a, this]).
//
// It has the listed properties for each name, and is compiled like a property.
type wordLists map[string][]property

// wordLists finds the predicates of the rule file that are such lists.
func (p *program) wordLists() map[string]wordLists {
	found := map[string]wordLists{}
	redefines := func(name term.Atom) bool { return p.ownClauses[term.Indicator{Name: name, Arity: 2}] != nil }
	for predicate, clauses := range p.ownClauses {
		if predicate.Arity != 2 || !facts.IsRelation(string(predicate.Name)) || redefines("memberchk") {
			continue
		}
		lists := wordLists{}
		for _, clause := range clauses {
			name, listed, ok := listOf(clause)
			if !ok || redefines(term.Atom(listed[0].predicate)) {
				lists = nil
				break
			}
			lists[name] = append(lists[name], listed...)
		}
		if lists != nil {
			found[string(predicate.Name)] = lists
		}
	}
	return found
}

// listOf takes one such clause apart.
func listOf(clause term.Term) (name string, listed []property, ok bool) {
	head, body := term.Split(clause)
	goals := term.Conjuncts(body)
	if len(goals) != 2 {
		return "", nil, false
	}
	lookUp, _ := term.IndicatorOf(goals[0])
	test, isTest := term.Match(goals[1], "memberchk", 2)
	atom, named := term.Args(head)[1].(term.Atom)
	if !isTest || !named || lookUp.Arity != 2 || !facts.IsProperty(string(lookUp.Name)) {
		return "", nil, false
	}
	word, value := term.Args(goals[0])[0], term.Args(goals[0])[1]
	if !mentions([]term.Term{head}, word) || !mentions(goals[1:], value) || test[0] != value || word == value {
		return "", nil, false
	}
	items, _ := term.Items(test[1])
	for _, item := range items {
		text, ok := item.(term.Atom)
		if !ok {
			return "", nil, false
		}
		listed = append(listed, property{string(lookUp.Name), string(text)})
	}
	return string(atom), listed, len(listed) > 0
}
