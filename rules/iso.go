package rules

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// WriteISO is [Set.Write] for a file of ISO Prolog, which a strict system loads before
// or after the facts of facts.NewISOWriter. It warns of each call in the set that
// the standard does not define.
func (s *Set) WriteISO(w io.Writer, warn func(error)) error {
	var text strings.Builder
	text.WriteString("% The facts may add to these.\n" + source.SharedDeclarations(s.shared()))
	for _, clause := range s.Background {
		if len(directives(clause.Term, "encoding", 1)) == 0 {
			writeComments(&text, clause.Comments)
			text.WriteString(Rule{Clause: clause.Term}.format(source.ISO) + "\n")
		}
	}
	for _, rule := range s.Rules {
		text.WriteString("\n")
		writeComments(&text, rule.Comments)
		text.WriteString(rule.figures() + rule.format(source.ISO) + "\n")
	}
	for _, predicate := range s.beyondISO() {
		warn(fmt.Errorf("the rules call %s, which ISO Prolog does not have; define it in the background, if the other system lacks it", predicate))
	}
	_, err := io.WriteString(w, text.String()+s.libraryUsed(isoLibrary()))
	return err
}

// predicates returns those that the set defines, and those that it calls, directives included.
func (s *Set) predicates() (defined, called []term.Indicator) {
	for _, clause := range s.Clauses() {
		head, body := term.Split(clause.Term)
		if directive, ok := term.Match(head, ":-", 1); ok {
			body = directive[0]
		} else if predicate, _ := term.IndicatorOf(head); !slices.Contains(defined, predicate) {
			defined = append(defined, predicate)
		}
		for predicate := range source.Goals(body) {
			if !slices.Contains(called, predicate) {
				called = append(called, predicate)
			}
		}
	}
	return defined, called
}

// shared lists alignment/2, and the predicates of the set that the facts may have clauses of.
func (s *Set) shared() []term.Term {
	defined, called := s.predicates()
	var names []string
	for _, predicate := range slices.Concat(defined, called, []term.Indicator{alignment}) {
		isKind := predicate.Arity == 2 && slices.Contains(kinds, Kind(predicate.Name))
		if isKind || isFact(predicate) && (slices.Contains(defined, predicate) || !derived.Is(string(predicate.Name))) {
			names = append(names, string(predicate.Name))
		}
	}
	slices.Sort(names)
	var indicators []term.Term
	for _, name := range slices.Compact(names) {
		indicators = append(indicators, term.Indicator{Name: term.Atom(name), Arity: 2}.Term())
	}
	return indicators
}

// isoNames are those of the standard's predicates that a rule may call.
var isoNames = strings.Fields(`! true fail false repeat throw call = \= == \== @< @=< @> @>= compare unify_with_occurs_check subsumes_term
	functor arg =.. copy_term term_variables sort keysort var nonvar atom number integer float atomic compound callable ground acyclic_term
	is =:= =\= < =< > >= atom_length atom_concat sub_atom atom_chars atom_codes char_code number_chars number_codes asserta assertz retract
	retractall abolish clause current_predicate dynamic discontiguous multifile initialization op set_prolog_flag current_prolog_flag`)

func (s *Set) beyondISO() []term.Indicator {
	defined, called := s.predicates()
	return slices.DeleteFunc(called, func(predicate term.Indicator) bool {
		return !prolog.IsBuiltin(predicate) || slices.Contains(defined, predicate) || slices.Contains(isoNames, string(predicate.Name))
	})
}
