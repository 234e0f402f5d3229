package rules

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog/term"
)

// libraryText defines the relations of package derived in plain Prolog, a
// paragraph each. Write adds those that a set uses, and Read takes them out
// again, unless they were changed.
//
//go:embed library.pl
var libraryText string

// isoLibraryText is the same in ISO Prolog.
//
//go:embed library_iso.pl
var isoLibraryText string

// definition is one paragraph of the library.
type definition struct {
	name    string
	text    string
	clauses []term.Term
}

var (
	library    = sync.OnceValue(func() []definition { return definitionsOf(libraryText) })
	isoLibrary = sync.OnceValue(func() []definition { return definitionsOf(isoLibraryText) })
)

func definitionsOf(text string) (definitions []definition) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		name, _, _ := strings.Cut(strings.TrimPrefix(paragraph, "% "), "(")
		d := definition{name: name, text: paragraph + "\n"}
		reader := term.NewReader(strings.NewReader(d.text), "library.pl", term.StandardOperators())
		for clause, err := reader.Read(); err == nil; clause, err = reader.Read() {
			d.clauses = append(d.clauses, clause.Term)
		}
		definitions = append(definitions, d)
	}
	return definitions
}

// dropLibrary removes the definitions that are just the library's.
func (s *Set) dropLibrary() {
	for _, d := range slices.Concat(library(), isoLibrary()) {
		ours := func(clause term.Clause) bool {
			return slices.ContainsFunc(d.clauses, func(t term.Term) bool { return term.Equal(t, clause.Term) })
		}
		if rest := slices.DeleteFunc(slices.Clone(s.Background), ours); len(rest) < len(s.Background) && !derived.Defined(rest, d.name) {
			s.Background = append([]term.Clause(nil), rest...)
		}
	}
}

// Clauses returns the background and then the rules: the program that the set is.
func (s *Set) Clauses() []term.Clause {
	clauses := slices.Clone(s.Background)
	for _, rule := range s.Rules {
		clauses = append(clauses, term.Clause{Term: rule.Clause, Line: rule.Line})
	}
	return clauses
}

// libraryUsed returns the text of the definitions that the set needs.
func (s *Set) libraryUsed(library []definition) (text string) {
	needed := derived.Needed(s.Clauses())
	for _, d := range library {
		if slices.Contains(needed, d.name) {
			text += "\n" + d.text
		}
	}
	return text
}
