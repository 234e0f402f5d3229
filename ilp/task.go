// Package ilp learns Horn clauses from examples and background knowledge, by
// mode-directed inverse entailment, as Progol and Aleph do.
//
// A [Task] is built in Go or read from Aleph's files by [Load]. Its modes say
// which literals a clause may hold. The bottom clause of a positive example,
// the seed, is every such literal that is true of it; the search goes from
// general to specific through the subsets of that clause. [Induce] takes one
// seed at a time and keeps the best clause of each, until the positives are
// explained. [Enumerate] searches under all seeds at once and keeps every good
// clause. [Evaluate] and [CrossValidate] score theories.
//
// Bottom clauses are built lazily, only as far as the search reaches. Clauses
// are compared in a canonical form, so none is evaluated twice, and each is
// tested only on the examples that its parent covers. A clause whose predicates
// are all ground facts runs as a join over integer arrays; any other runs on
// the Prolog engine. Results do not depend on the number of threads.
package ilp

import (
	"io"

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
	// Positives and Negatives are ground atoms.
	Positives, Negatives []term.Term
	Settings             Settings
	// Bias, if set, judges each clause as it grows by its last literal. Of the
	// orders of one body that it allows, the search keeps the first. It is called
	// from several goroutines, and must not keep the clause.
	Bias func(Clause) Verdict
	// Withhold names a background predicate that repeats the examples. While the
	// example p(X, Y) is tested, a literal of the clause cannot match
	// Withhold(X, Y), so no example is its own evidence.
	Withhold string

	decode func(io.Reader, string) (string, error) // with which its files were read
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
