package rules

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/prolog/term"
)

var alignment = term.Indicator{Name: facts.Alignment, Arity: 2}

// Read reads a rule file. It runs none of it, and obeys only the directives
// that change the syntax.
func Read(input parsers.Input, options parsers.Options) (*Set, error) {
	text, err := parsers.ReadText(input, options)
	if err != nil {
		return nil, err
	}
	set := &Set{Name: input.Name}
	reader := term.NewReader(strings.NewReader(text), input.Name, term.StandardOperators())
	for {
		clause, err := reader.Read()
		if errors.Is(err, io.EOF) {
			set.dropLibrary()
			return set, nil
		}
		if err != nil {
			return nil, err
		}
		warnOfSingletons(input.Name, clause, options.Warn)
		if err = set.add(clause); err == nil {
			err = obey(reader, clause.Term)
		}
		if err != nil {
			return nil, &parsers.Error{File: input.Name, Line: clause.Line, Cause: err.Error()}
		}
	}
}

// warnOfSingletons catches the commonest slip in a rule written by hand.
func warnOfSingletons(file string, clause term.Clause, warn func(error)) {
	for _, variable := range clause.Singletons {
		if warn != nil && !strings.HasPrefix(string(variable), "_") {
			warn(&parsers.Error{File: file, Line: clause.Line, Cause: fmt.Sprintf("the variable %s appears only once; mend its name, or write _", variable)})
		}
	}
}

func (s *Set) add(clause term.Clause) error {
	head, _ := term.Split(clause.Term)
	switch predicate, callable := term.IndicatorOf(head); {
	case !callable:
		return fmt.Errorf("%s cannot be the head of a clause; write alignment(S, T) :- …", head)
	case predicate.Name == alignment.Name && predicate != alignment:
		return fmt.Errorf("this defines %s; a rule has two arguments, alignment(S, T)", predicate)
	case predicate.Arity != 2 || !slices.Contains(kinds, Kind(predicate.Name)):
		s.Background = append(s.Background, clause)
		return nil
	}
	rule := Rule{Clause: clause.Term, Comments: clause.Comments, Line: clause.Line}
	err := rule.takeFigures()
	s.Rules = append(s.Rules, rule)
	return err
}

// directives returns the arguments of each goal of that name and arity in a directive.
func directives(clause term.Term, name term.Atom, arity int) (found [][]term.Term) {
	if body, ok := term.Match(clause, ":-", 1); ok {
		for _, goal := range term.Conjuncts(body[0]) {
			if args, ok := term.Match(goal, name, arity); ok {
				found = append(found, args)
			}
		}
	}
	return found
}

// listed returns the members of a list or a conjunction.
func listed(t term.Term) []term.Term {
	if items, ok := term.Items(t); ok {
		return items
	}
	return term.Conjuncts(t)
}

func obey(reader *term.Reader, clause term.Term) error {
	for _, args := range directives(clause, "set_prolog_flag", 2) {
		if args[0] == term.Atom("double_quotes") {
			reader.DoubleQuotes = map[string]term.Quotes{"chars": term.AsChars, "atom": term.AsAtom, "string": term.AsString}[args[1].String()]
		}
	}
	for _, args := range directives(clause, "op", 3) {
		priority, _ := args[0].(term.Int)
		for _, name := range listed(args[2]) {
			atom, ok := name.(term.Atom)
			if !ok {
				return fmt.Errorf("%s cannot be an operator; give an atom", name)
			}
			if err := reader.Operators.Add(int(priority), args[1].String(), atom); err != nil {
				return err
			}
		}
	}
	return nil
}

// Write writes a rule file that SWI-Prolog consults beside the facts, and from
// which [Read] gets the same rules, statistics and weights back.
func (s *Set) Write(w io.Writer) error {
	var text strings.Builder
	if missing := s.undeclared(); len(missing) > 0 {
		text.WriteString("% A relation that the corpus lacks fails.\n" + declaration(missing))
	}
	for _, clause := range s.Background {
		if len(directives(clause.Term, "encoding", 1)) > 0 {
			continue
		}
		writeComments(&text, clause.Comments)
		if isDeclaration(clause.Term) {
			text.WriteString(declaration(declared(clause.Term)))
		} else if !declaresKinds(clause.Term) {
			text.WriteString(Rule{Clause: clause.Term}.String() + "\n")
		}
	}
	if scattered := s.scattered(); len(scattered) > 0 {
		text.WriteString(source.Declaration("discontiguous", scattered))
	}
	for _, rule := range s.Rules {
		rule.write(&text)
	}
	file := strings.TrimPrefix(text.String()+s.libraryUsed(library()), "\n")
	if !isASCII(file) {
		file = source.EncodingDirective + file
	}
	_, err := io.WriteString(w, file)
	return err
}

func (r Rule) write(text *strings.Builder) {
	text.WriteString("\n")
	writeComments(text, r.Comments)
	text.WriteString(r.figures() + r.String() + "\n")
}

func writeComments(text *strings.Builder, comments []string) {
	for _, comment := range comments {
		if text.WriteString(comment + "\n"); strings.HasPrefix(comment, headingMark) {
			text.WriteString("\n")
		}
	}
}

// scattered lists the kinds of rule whose clauses do not stand together.
func (s *Set) scattered() (predicates []term.Term) {
	runs := map[Kind]int{}
	for at, rule := range s.Rules {
		if kind := rule.Kind(); at == 0 || kind != s.Rules[at-1].Kind() {
			if runs[kind]++; runs[kind] == 2 {
				predicates = append(predicates, kind.indicator().Term())
			}
		}
	}
	return predicates
}

// declaresKinds reports whether a clause is the declaration that Write makes of the scattered kinds.
func declaresKinds(clause term.Term) bool {
	found := directives(clause, "discontiguous", 1)
	return len(found) == 1 && len(term.Conjuncts(term.Args(clause)[0])) == 1 && !slices.ContainsFunc(listed(found[0][0]), func(t term.Term) bool {
		return !slices.ContainsFunc(kinds, func(k Kind) bool { return term.Equal(t, k.indicator().Term()) })
	})
}

func isDeclaration(clause term.Term) bool {
	return len(declared(clause)) > 0 && len(term.Conjuncts(term.Args(clause)[0])) == 1
}

// declared returns what a directive declares dynamic.
func declared(clause term.Term) (indicators []term.Term) {
	for _, args := range directives(clause, "dynamic", 1) {
		indicators = append(indicators, listed(args[0])...)
	}
	return indicators
}

func declaration(indicators []term.Term) string { return source.Declaration("dynamic", indicators) }

// undeclared lists the relations that the set calls, and neither defines nor declares.
func (s *Set) undeclared() (missing []term.Term) {
	known := map[string]bool{}
	var bodies []term.Term
	for _, clause := range s.Background {
		head, body := term.Split(clause.Term)
		predicate, _ := term.IndicatorOf(head)
		known[predicate.Term().String()], bodies = true, append(bodies, body)
		for _, indicator := range declared(clause.Term) {
			known[indicator.String()] = true
		}
	}
	for _, rule := range s.Rules {
		_, body := term.Split(rule.Clause)
		known[rule.Kind().indicator().Term().String()], bodies = true, append(bodies, body)
	}
	need := func(predicate term.Indicator) {
		if name := predicate.Term().String(); !known[name] {
			known[name], missing = true, append(missing, predicate.Term())
		}
	}
	for predicate := range source.Goals(bodies...) {
		if predicate.Arity == 2 && facts.IsRelation(string(predicate.Name)) && !derived.Is(string(predicate.Name)) {
			need(predicate)
		}
	}
	need(alignment)
	slices.SortFunc(missing, func(a, b term.Term) int { return strings.Compare(a.String(), b.String()) })
	return missing
}
