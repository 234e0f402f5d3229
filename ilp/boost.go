package ilp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// Value numbers a ground term among those of its type. Values are small and not negative.
type Value = join.Value

// Table is the facts of one predicate, as numbers. Two tables may share a
// predicate if their types differ.
type Table struct {
	Predicate string
	Types     []string // of each argument
	Cells     []Value  // the facts, end to end
	// Degrees says how sure each fact is, from 0 to 1. If it is nil, all are sure.
	Degrees []float32
}

func (t *Table) rows() int { return len(t.Cells) / len(t.Types) }

// Example is a weighted example. One that is right with probability p counts p
// times as a positive and 1-p times as a negative.
type Example struct {
	Positive, Negative float32
	// Offset is its log odds before any clause speaks.
	Offset float32
}

// Condition is a mode with + and # places only, and what makes it true.
type Condition struct {
	Mode Mode
	// Answers appends a number for each choice of constants that makes the literal
	// true of the inputs. Calls never overlap.
	Answers func(inputs, answers []Value) ([]Value, error)
	// Constants returns the terms, one for each # place, that such a number stands for.
	Constants func(answer Value) []term.Term
	// Discount is the part of a clause's gain that is not counted for having this
	// condition, from 0 up to 1. It makes the search prefer the others.
	Discount float64
}

// Start is a most general clause: the search adds conditions to it.
type Start struct {
	// Clause has variables for arguments. Its body holds facts, and may hold X \== Y.
	Clause term.Term
	// Types gives the type of each variable, which picks the tables and the conditions.
	Types map[term.Var]string
}

// Covered is an example that a clause covers, with the degree of its surest proof.
type Covered struct {
	Example int32
	Degree  float32
}

// GivenClause is a clause that is in the theory from the start, and stays in it.
type GivenClause struct {
	Cover []Covered
	// Weight is the mean of a Gaussian prior on its weight, and Strength the
	// precision. At infinite strength the weight is pinned.
	Weight, Strength float64
}

// WeightedTask is a learning problem for [Boost].
type WeightedTask struct {
	// Atoms has a row for each of the Examples.
	Atoms      Table
	Examples   []Example
	Facts      []Table
	Starts     []Start
	Conditions []Condition
	Given      []GivenClause
	// Admits, if set, is asked of a clause that is about to be chosen beside those
	// chosen before. Calls never overlap.
	Admits   func(clause WeightedClause, chosen []WeightedClause) (bool, error)
	Settings BoostSettings
}

// BoostSettings bound the theory and the search.
type BoostSettings struct {
	// Searches are run in turn. Each looks for what the theory so far leaves unexplained.
	Searches   []Search
	Conditions int // the most that are added to a start
	Beam       int // the clauses of each length, under each start, that a search refines
	// MinGain is the least rise in log likelihood that earns a clause its place,
	// and ConditionCost what each condition adds to that.
	MinGain, ConditionCost float64
	// Shrinkage is the precision of a Gaussian prior at 0 on each induced weight.
	Shrinkage float64
	// MinPositives is the least weight of positive examples that a clause with a positive weight covers.
	MinPositives float64
	Threads      int // 0 means all cores
}

// Search says which clauses one search may add.
type Search struct {
	Clauses      int  // the most induced clauses that the theory has after it
	Undiscounted bool // use only the conditions that have no discount
	// MinAccuracy is the least share of positives among the examples that a clause with a
	// positive weight covers, and MinAccuracyAgainst that of negatives for the others.
	// Above 1, there are no such clauses.
	MinAccuracy, MinAccuracyAgainst float64
}

// WeightedClause is a clause of a weighted theory.
type WeightedClause struct {
	// Start is its place among the starts, and Conditions are the goals added to that.
	Start      int
	Conditions []term.Term
	// Weight is added to the log odds of each example that the clause covers,
	// times the degree of the proof. Below 0, the clause speaks against them.
	Weight float64
	// Gain is the log likelihood that the theory would lose without it, other weights unchanged.
	Gain float64
	// Positives and Negatives weigh the examples that it covers.
	Positives, Negatives float64
}

// WeightedTheory is the result of [Boost].
type WeightedTheory struct {
	Given   []WeightedClause // for each given clause; Start and Conditions mean nothing
	Induced []WeightedClause // the greatest gain first
}

// Boost learns a weighted theory: a logistic model whose features are clauses.
// It adds, one at a time, the clause that most raises the likelihood of the
// examples given the clauses so far, so a clause that repeats what the theory
// says is never chosen, however precise it is (Friedman, Hastie and Tibshirani
// 2000). Results do not depend on the number of threads.
func Boost(ctx context.Context, task WeightedTask) (WeightedTheory, error) {
	if err := task.check(); err != nil {
		return WeightedTheory{}, err
	}
	e := newEnsemble(&task)
	e.refit()
	if len(task.Settings.Searches) > 0 && len(task.Examples) > 0 {
		space, err := newSpace(ctx, &task)
		if err != nil {
			return WeightedTheory{}, err
		}
		for _, search := range task.Settings.Searches {
			pool, err := space.search(ctx, search, task.Examples, e.residuals)
			if err == nil {
				err = e.choose(search, pool)
			}
			if err != nil {
				return WeightedTheory{}, err
			}
			e.refit()
			e.prune()
		}
		e.refit()
	}
	theory := e.theory()
	slices.SortStableFunc(theory.Induced, func(a, b WeightedClause) int { return cmp.Compare(b.Gain, a.Gain) })
	return theory, ctx.Err()
}

// accurate reports whether a clause is right often enough, on the side that its slope puts it.
func (s Search) accurate(slope float32, positives, negatives float64) bool {
	if slope > 0 {
		return positives >= s.MinAccuracy*(positives+negatives)
	}
	return negatives >= s.MinAccuracyAgainst*(positives+negatives)
}

func (t *WeightedTask) check() error {
	for _, table := range append([]Table{t.Atoms}, t.Facts...) {
		if len(table.Types) == 0 || len(table.Cells)%len(table.Types) != 0 || table.Degrees != nil && len(table.Degrees) != table.rows() ||
			slices.ContainsFunc(table.Cells, func(value Value) bool { return value < 0 }) {
			return fmt.Errorf("the table of %s is malformed: give it a type for each argument, whole rows of values from 0, and a degree for each row or for none", table.Predicate)
		}
	}
	if t.Atoms.rows() != len(t.Examples) {
		return fmt.Errorf("there are %d atoms for %d examples", t.Atoms.rows(), len(t.Examples))
	}
	for at, given := range t.Given {
		if slices.ContainsFunc(given.Cover, func(c Covered) bool { return c.Example < 0 || int(c.Example) >= len(t.Examples) }) {
			return fmt.Errorf("given clause %d covers an example that the task lacks", at)
		}
	}
	return nil
}
