package rules

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// isFact reports whether the facts of some corpus could define a predicate.
func isFact(predicate term.Indicator) bool {
	name := string(predicate.Name)
	return predicate.Arity == 2 && (name == facts.Anchor || facts.IsProperty(name) || facts.IsRelation(name) && !prolog.IsBuiltin(predicate))
}

// loadProgram returns an engine that holds a program and no fact. It cannot open files
// or halt, and a query may take so many inferences.
func loadProgram(ctx context.Context, file string, program []term.Clause, inferences int64) (*prolog.Engine, error) {
	engine := prolog.New(prolog.Options{Sandbox: true, UnknownFails: true, InferenceLimit: inferences})
	var clauses []term.Clause
	declared := map[term.Indicator]bool{}
	for _, clause := range program {
		head, _ := term.Split(clause.Term)
		if predicate, _ := term.IndicatorOf(head); isFact(predicate) && !declared[predicate] { // the pair's facts may add to it
			declared[predicate] = true
			clauses = append(clauses, term.Clause{Term: term.New(":-", term.New("dynamic", predicate.Term())), Line: clause.Line})
		}
	}
	return engine, engine.Load(ctx, file, append(clauses, program...))
}

// pairFacts returns what a program may call on one pair: its facts, and those of some derived relations.
func pairFacts(number int, pair bitext.Pair, anchors bitext.Links, relations []string) (clauses []term.Term) {
	for fact := range facts.Of(number, pair, anchors) {
		clauses = append(clauses, fact.Term())
	}
	return append(clauses, derivedFacts(number, pair, relations)...)
}

// derivedFacts returns the facts of some derived relations on one pair.
func derivedFacts(number int, pair bitext.Pair, relations []string) (clauses []term.Term) {
	for _, relation := range relations {
		for _, side := range [...]facts.Side{facts.Source, facts.Target} {
			atom := func(position int) string { return facts.Word{Side: side, Pair: number, Position: position}.String() }
			for first, second := range derived.Of(relation, side.Of(pair)) {
				clauses = append(clauses, facts.Fact{Predicate: relation, First: atom(first), Second: atom(second)}.Term())
			}
		}
	}
	return clauses
}

// checkCalls refuses a call to what is neither defined nor a fact. Unknown
// predicates fail, for the sake of relations, and that would hide a slip.
func checkCalls(file string, clauses []term.Clause, defined []term.Indicator) (err error) {
	for _, clause := range clauses {
		_, body := term.Split(clause.Term)
		for predicate := range source.Goals(body) {
			switch {
			case slices.Contains([]term.Atom{"assert", "asserta", "assertz"}, predicate.Name):
				return nil // it may define more as it runs
			case err == nil && !isFact(predicate) && !prolog.IsBuiltin(predicate) && !slices.Contains(defined, predicate):
				err = &parsers.Error{File: file, Line: clause.Line, Cause: fmt.Sprintf("%s is not defined; define it, or declare it dynamic", predicate)}
			}
		}
	}
	return err
}
