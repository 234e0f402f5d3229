// Package ilp learns Horn clauses from examples and background knowledge, by
// mode-directed inverse entailment, as Progol and Aleph do.
//
// A [Task] is built in Go, or read from Aleph's or Popper's files by [Load]. Its modes say
// which literals a clause may hold. The bottom clause of a positive example,
// the seed, is every such literal that is true of it; the search goes from
// general to specific through the subsets of that clause. [Induce] takes one
// seed at a time and keeps the best clause of each, until the positives are
// explained. [Enumerate] searches under all seeds at once and keeps every good
// clause. [Evaluate] and [CrossValidate] score theories. Settings choose the other
// ways to learn: whole programs, trees, random search, abduction and constraints.
//
// Bottom clauses are built lazily, only as far as the search reaches. Clauses
// are compared in a canonical form, so none is evaluated twice, and each is
// tested only on the examples that its parent covers. A clause whose predicates
// are all ground facts runs as a join over integer arrays; for any other, the
// engine's answers are remembered. Results do not depend on the number of threads.
package ilp

import (
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/program"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// Task is a learning problem.
type Task struct {
	// Background holds the background knowledge; learning does not change it. A
	// mode's predicate that it lacks is false. It may define prune/1, to cut a
	// clause and its refinements from the search, and aleph_false/0, a
	// constraint that must fail with the clause added. Both may ask hypothesis/3
	// for the clause.
	Background *prolog.Engine
	Modes      []Mode
	// Positives and Negatives are atoms. A variable in one means every value: a
	// positive must be proved whatever it is, and no instance of a negative may be.
	Positives, Negatives []term.Term
	// TestPositives and TestNegatives are those that the task's files set aside. Learning ignores them.
	TestPositives, TestNegatives []term.Term
	Settings                     Settings
	// Bias, if set, judges each clause as it grows by its last literal. Of the
	// orders of one body that it allows, the search keeps the first. It is called
	// from several goroutines, and must not keep the clause.
	Bias func(Clause) Verdict
	// Withhold names a background predicate that repeats the examples. While the
	// example p(X, Y) is tested, a literal of the clause cannot match
	// Withhold(X, Y), so no example is its own evidence.
	Withhold string
	// Stop, once it is closed, ends [Induce] or [Enumerate] with the best theory so far.
	Stop <-chan struct{}
	// Progress, if set, is told now and then how far [Induce] has come.
	Progress func(stage string, done, total int)

	declared declarations
	options  prolog.Options // with which its files were read
}

// declarations are what a task's files say beyond modes and settings.
type declarations struct {
	lazy, positiveOnly, abducible, model []term.Indicator
	// These limit the clauses of a whole program.
	required program.Variables // of the head, which the body must mention
	unique   []term.Term       // types of which a clause has one variable
	once     []term.Indicator  // predicates that it has at most once
}

// Verdict is what a language bias says of a clause.
type Verdict int

// The verdicts.
const (
	Complete   Verdict = iota // keep it if it is good, and refine it
	Incomplete                // only refine it
	Final                     // keep it if it is good, and do not refine it
	Prune                     // neither keep nor refine it
)

// Rule is a learned clause, with the numbers of examples that it covers.
type Rule struct {
	Clause               Clause
	Positives, Negatives int
	// Random counts the random instances covered, under PositiveOnly.
	Random int
	// Memorised marks a positive example that is kept as a fact, and explains no other.
	Memorised bool
	// Note tells what else there is to know, such as the shares of the classes in a leaf.
	Note string
}

// Theory is the result of learning.
type Theory struct {
	Rules []Rule
	// Clauses is the number of clauses that the searches looked at.
	Clauses int
	// Warnings tell of searches and proofs that were cut short, and of errors
	// raised by the background.
	Warnings []string
	// Reasons say why, if there is no rule other than examples kept as facts.
	Reasons []string
}

func (t Task) hasPositive(predicate term.Indicator) bool {
	return slices.ContainsFunc(t.Positives, func(example term.Term) bool {
		own, _ := term.IndicatorOf(example)
		return own == predicate
	})
}

// LacksNegatives tells whether the task has none, and is learned in a way that needs some.
func (t Task) LacksNegatives() bool {
	s := t.Settings
	s.complete()
	return len(t.Negatives) == 0 && len(t.Positives) > 0 && s.Evaluation != PositiveOnly && s.Evaluation != userCost &&
		s.tree == noTree && s.Search != WholeProgram && len(t.declared.positiveOnly) == 0
}
