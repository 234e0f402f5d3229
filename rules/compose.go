package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// FromBackground returns the definitions of a background as a set, or nil for none.
func FromBackground(background *ilp.Source) (*Set, error) {
	if background == nil {
		return nil, nil
	}
	if _, err := new(language).adopt(background); err != nil {
		return nil, err
	}
	set := &Set{Name: fileOf(background)}
	for _, clause := range definitions(background) {
		if err := set.add(clause); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", set.Name, clause.Line, err)
		}
	}
	if at := slices.IndexFunc(set.Rules, func(r Rule) bool { return r.Kind() == For }); at >= 0 {
		return nil, fmt.Errorf("%s:%d: a background cannot define %s, which is to be learned; put such rules in a rule file", set.Name, set.Rules[at].Line, alignment)
	}
	return set, nil
}

// UndefinedModes returns the predicates that have a body mode, and that are neither defined by the set nor built in.
func (s *Set) UndefinedModes(modes []ilp.Mode) (undefined []term.Indicator) {
	for _, m := range modes {
		predicate, _ := term.IndicatorOf(m.Literal)
		name := string(predicate.Name)
		isFact := predicate.Arity == 2 && (facts.IsProperty(name) || derived.Is(name) || isUniversal(name))
		if !m.Head && !isFact && !prolog.IsBuiltin(predicate) && !slices.Contains(undefined, predicate) && !slices.ContainsFunc(s.Background, func(clause term.Clause) bool {
			head, _ := term.Split(clause.Term)
			_, defines := term.Match(head, predicate.Name, predicate.Arity)
			return defines
		}) {
			undefined = append(undefined, predicate)
		}
	}
	return undefined
}

// Beside returns the set with those clauses of another that it lacks. They have no
// line, since they are from another file. Either set may be nil.
func (s *Set) Beside(other *Set) *Set {
	if s == nil || other == nil {
		return cmp.Or(s, other)
	}
	joined := &Set{Name: s.Name, Rules: slices.Clone(s.Rules), Background: slices.Clone(s.Background)}
	for _, clause := range other.Background {
		if clause.Line = 0; !slices.ContainsFunc(s.Background, func(own term.Clause) bool { return term.Equal(own.Term, clause.Term) }) {
			joined.Background = append(joined.Background, clause)
		}
	}
	for _, rule := range other.Rules {
		if rule.Line = 0; !slices.ContainsFunc(s.Rules, rule.Equal) {
			joined.Rules = append(joined.Rules, rule)
		}
	}
	return joined
}

// Weighted reports whether a rule has a weight, as those of the guided aligner's theory do.
func (s *Set) Weighted() bool {
	return slices.ContainsFunc(s.Rules, func(r Rule) bool { return r.Weight.Known })
}

// NamedPairs returns, in order, the numbers of the pairs whose words the set names, as s12_3 names one of pair 12.
func (s *Set) NamedPairs() (numbers []int) {
	for _, clause := range s.Clauses() {
		for _, word := range namedWords(clause.Term, nil) {
			numbers = append(numbers, word.Pair)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

func namedWords(t term.Term, words []facts.Word) []facts.Word {
	if atom, ok := t.(term.Atom); ok {
		if word, ok := facts.ParseWord(string(atom)); ok {
			words = append(words, word)
		}
	}
	for _, arg := range term.Args(t) {
		words = namedWords(arg, words)
	}
	return words
}
