package rules

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/prolog/term"
)

// Extend returns the text of a rule file with the clauses of a set after its own. Every line of the text
// stays as it is. The declarations and definitions that another Prolog then needs are added, as by [Set.Write].
func Extend(text string, added *Set) (string, error) {
	old, err := Read(parsers.Input{Name: "the rule file", Reader: strings.NewReader(text)}, parsers.Options{})
	if err != nil {
		return "", err
	}
	both := &Set{Rules: slices.Concat(old.Rules, added.Rules), Background: slices.Concat(old.Background, added.Background)}
	var above, below strings.Builder
	lacked := old.undeclared()
	if missing := without(both.undeclared(), lacked); len(missing) > 0 {
		above.WriteString(declaration(missing))
	}
	if scattered := without(both.split(added), old.declaredDiscontiguous()); len(scattered) > 0 {
		above.WriteString(source.Declaration("discontiguous", scattered))
	}
	for _, clause := range added.Background {
		below.WriteString("\n" + Rule{Clause: clause.Term}.String() + "\n")
	}
	for _, rule := range added.Rules {
		rule.write(&below)
	}
	needed := derived.Needed(both.Clauses())
	for _, d := range library() {
		if slices.Contains(needed, d.name) && !strings.Contains(text, "\n"+d.name+"(") {
			below.WriteString("\n" + d.text)
		}
	}
	text, encoded := strings.CutPrefix(text, source.EncodingDirective)
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	text = strings.TrimPrefix(above.String()+text+below.String(), "\n")
	if encoded || !isASCII(below.String()) && !strings.Contains(text, strings.TrimSpace(source.EncodingDirective)) {
		text = source.EncodingDirective + text
	}
	return text, nil
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

func without(terms, others []term.Term) []term.Term {
	return slices.DeleteFunc(terms, func(t term.Term) bool {
		return slices.ContainsFunc(others, func(other term.Term) bool { return term.Equal(t, other) })
	})
}

// split lists the predicates of some added clauses of which the set has several clauses. Others may stand between those.
func (s *Set) split(added *Set) (predicates []term.Term) {
	headOf := func(clause term.Clause) term.Indicator {
		head, _ := term.Split(clause.Term)
		predicate, _ := term.IndicatorOf(head)
		return predicate
	}
	clauses := map[term.Indicator]int{}
	for _, clause := range s.Clauses() {
		clauses[headOf(clause)]++
	}
	for _, clause := range added.Clauses() {
		if predicate := headOf(clause); clauses[predicate] > 1 {
			predicates, clauses[predicate] = append(predicates, predicate.Term()), 0
		}
	}
	return predicates
}

func (s *Set) declaredDiscontiguous() (predicates []term.Term) {
	for _, clause := range s.Background {
		for _, args := range directives(clause.Term, "discontiguous", 1) {
			predicates = append(predicates, listed(args[0])...)
		}
	}
	return predicates
}
