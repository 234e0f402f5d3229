package ilp

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// Confusion counts examples by what they are and what a theory says of them.
type Confusion struct {
	TruePositives, FalseNegatives int // the positives that it covers and misses
	FalsePositives, TrueNegatives int // the negatives that it covers and leaves out
	// Numeric marks the scores of a regression or model tree. Its true positives are the
	// examples for which it predicts any number, and SquaredError is summed over those.
	Numeric      bool
	SquaredError float64
}

// Accuracy returns the share of examples classed rightly, or 0 if there are none.
func (c Confusion) Accuracy() float64 {
	right := c.TruePositives + c.TrueNegatives
	return float64(right) / float64(max(right+c.FalsePositives+c.FalseNegatives, 1))
}

// Evaluate scores a theory on the examples of a task. The task has the modes
// that the theory was learned with; its examples and background may differ.
// A proof that does not end counts against the theory.
func Evaluate(ctx context.Context, task Task, theory Theory) (c Confusion, err error) {
	l, err := withTheory(task, theory)
	if err != nil {
		return c, err
	}
	if l.tree.isNumeric() {
		return l.regress(ctx)
	}
	positives, err := l.entailed(ctx, l.theory, positive, l.all(positive))
	if err != nil {
		return c, err
	}
	negatives, err := l.entailed(ctx, l.theory, negative, l.all(negative))
	return Confusion{
		TruePositives: len(positives), FalseNegatives: len(task.Positives) - len(positives),
		FalsePositives: len(negatives), TrueNegatives: len(task.Negatives) - len(negatives),
	}, err
}

func (l *learner) regress(ctx context.Context) (c Confusion, err error) {
	run, err := l.newRun(l.theory)
	if err != nil {
		return c, err
	}
	for _, example := range l.all(positive) {
		if miss, predicted := l.residual(ctx, run.engine, wholeTheory, example); predicted {
			c.TruePositives++
			c.SquaredError += float64(miss * miss)
		}
	}
	c.Numeric, c.FalseNegatives = true, len(l.examples[positive])-c.TruePositives
	return c, ctx.Err()
}

// WriteFeatures writes CSV for another learner: a row for each example of a task, with a
// column for each rule, which holds 1 if that covers it, and last its class.
func WriteFeatures(ctx context.Context, w io.Writer, task Task, theory Theory) error {
	l, err := withTheory(task, theory)
	if err != nil {
		return err
	}
	run, err := l.newRun(l.theory)
	if err != nil {
		return err
	}
	rows := [][]string{{"example"}}
	for _, clause := range l.theory {
		rows[0] = append(rows[0], clause.String())
	}
	rows[0] = append(rows[0], "class")
	for s, examples := range [][]term.Term{positive: task.Positives, negative: task.Negatives} {
		first := len(rows)
		for _, example := range examples {
			rows = append(rows, slices.Concat([]string{example.String()}, slices.Repeat([]string{"0"}, len(l.theory)), []string{side(s).String()}))
		}
		for column, clause := range l.theory {
			covered, err := run.provable(ctx, run.engine, byClause(clause), side(s), l.all(side(s)))
			if err != nil {
				return err
			}
			for _, example := range covered {
				rows[first+int(example)][1+column] = "1"
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// withTheory returns a learner that has the clauses of another's theory.
func withTheory(task Task, theory Theory) (*learner, error) {
	l, err := newLearner(task)
	if err != nil {
		return nil, err
	}
	for _, rule := range theory.Rules {
		if rule.Clause.Head.mode != nil && !rule.Clause.fitsModes() {
			l.theory = append(l.theory, l.clauseOf(rule.Clause.Term()))
			continue
		}
		var literals []Literal
		for _, literal := range append([]Literal{rule.Clause.Head}, rule.Clause.Body...) {
			if literal, err = l.renumber(literal); err != nil {
				return nil, err
			}
			literals = append(literals, literal)
		}
		l.theory = append(l.theory, Clause{Head: literals[0], Body: literals[1:]})
	}
	return l, nil
}

// renumber moves a literal from another learner to this one.
func (l *learner) renumber(literal Literal) (Literal, error) {
	if literal.mode == nil || literal.Mode >= len(l.modes) || !term.Equal(literal.mode.skeleton, l.modes[literal.Mode].skeleton) {
		return literal, errors.New("the theory was not learned with the modes of this task")
	}
	codes := literal.codes()
	for at, arg := range literal.Args {
		if arg.Constant != nil {
			codes[at] = join.Constant(l.table.Value(arg.Constant))
		}
	}
	return l.literal(l.modes[literal.Mode], codes, nil), nil
}

// CrossValidate deals the examples into folds, by a fixed shuffle that keeps
// the share of positives. It scores each fold by the rules that [Induce] learns
// from the others, and returns the sum.
func CrossValidate(ctx context.Context, task Task, folds int) (Confusion, error) {
	var sum Confusion
	if folds < 2 || folds > len(task.Positives) {
		return sum, fmt.Errorf("cannot make %d folds: give from 2 to the number of positive examples, %d", folds, len(task.Positives))
	}
	for fold := range folds {
		training, test := task, task
		training.Positives, test.Positives = split(task.Positives, fold, folds)
		training.Negatives, test.Negatives = split(task.Negatives, fold, folds)
		theory, err := Induce(ctx, training)
		if err != nil {
			return sum, err
		}
		theory.Rules = slices.DeleteFunc(theory.Rules, func(rule Rule) bool { return rule.Memorised })
		c, err := Evaluate(ctx, test, theory)
		if err != nil {
			return sum, err
		}
		sum.TruePositives += c.TruePositives
		sum.FalseNegatives += c.FalseNegatives
		sum.FalsePositives += c.FalsePositives
		sum.TrueNegatives += c.TrueNegatives
		sum.Numeric, sum.SquaredError = c.Numeric, sum.SquaredError+c.SquaredError
	}
	return sum, nil
}

func split(examples []term.Term, fold, folds int) (training, test []term.Term) {
	for at, rank := range rand.New(rand.NewPCG(3, 4)).Perm(len(examples)) {
		if rank%folds == fold {
			test = append(test, examples[at])
		} else {
			training = append(training, examples[at])
		}
	}
	return training, test
}
