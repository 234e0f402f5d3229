// Package derived has the two relations that follow from the facts of a pair,
// and that a rule may call without defining them. A file's own definition of
// either takes its place.
package derived

import (
	"iter"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/prolog/term"
)

// The relations.
const (
	Governs  = "governs"   // a head and its dependent, by any relation
	NextWord = "next_word" // a word and the one after it
)

// Is reports whether a name is that of a derived relation.
func Is(name string) bool { return name == Governs || name == NextWord }

// Of lists the positions of the words that a relation holds between.
func Of(relation string, sentence bitext.Sentence) iter.Seq2[int, int] {
	return func(yield func(first, second int) bool) {
		for second := range sentence.Words {
			first := second - 1
			if relation == Governs {
				if !sentence.Parsed() {
					return
				}
				first = sentence.Tree[second].Head
			}
			if first >= 0 && !yield(first, second) {
				return
			}
		}
	}
}

// Defined reports whether a program has a clause for a predicate of two arguments.
func Defined(program []term.Clause, name string) bool {
	return slices.ContainsFunc(program, func(clause term.Clause) bool {
		head, _ := term.Split(clause.Term)
		_, ok := term.Match(head, term.Atom(name), 2)
		return ok
	})
}

// Needed returns the relations that a program names, and does not define.
func Needed(program []term.Clause) (relations []string) {
	for _, name := range [...]string{Governs, NextWord} {
		if slices.ContainsFunc(program, func(clause term.Clause) bool { return Mentions(clause.Term, name) }) && !Defined(program, name) {
			relations = append(relations, name)
		}
	}
	return relations
}

// Mentions reports whether a name stands anywhere in a term: as a goal, or as an atom that call/3 may get.
func Mentions(t term.Term, name string) bool {
	if predicate, ok := term.IndicatorOf(t); ok && string(predicate.Name) == name {
		return true
	}
	return slices.ContainsFunc(term.Args(t), func(arg term.Term) bool { return Mentions(arg, name) })
}
