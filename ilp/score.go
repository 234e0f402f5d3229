package ilp

import (
	"cmp"
	"math"
)

// Evaluation is a way to score a clause, named as in Aleph's evalfn setting.
type Evaluation string

// The evaluations. P and N count the positives and negatives that a clause
// covers, and L its literals, head included.
const (
	Coverage     Evaluation = "coverage"    // P - N
	Compression  Evaluation = "compression" // P - N - L + 1
	Accuracy     Evaluation = "accuracy"    // P / (P + N)
	Laplace      Evaluation = "laplace"     // (P + 1) / (P + N + 2)
	MEstimate    Evaluation = "mestimate"   // (P + M × prior) / (P + N + M)
	PositiveOnly Evaluation = "posonly"     // log P - log(share of random instances covered) - L / P

	userCost Evaluation = "user" // the opposite of what cost/3 gives
	// These are for the splits of a tree. They score a clause as Coverage does.
	entropy   Evaluation = "entropy"
	gini      Evaluation = "gini"
	deviation Evaluation = "sd"
	squares   Evaluation = "mse"
)

var evaluations = []Evaluation{Coverage, Compression, Accuracy, Laplace, MEstimate, PositiveOnly, userCost, entropy, gini, deviation, squares}

// label is what a clause is judged by.
type label struct {
	positives, negatives, random, length int
	score                                float64
}

func (a label) accuracy() float64 {
	return float64(a.positives) / float64(max(a.positives+a.negatives, 1))
}

// compare orders labels from worse to better.
func (a label) compare(b label) int {
	return cmp.Or(
		cmp.Compare(a.score, b.score),
		cmp.Compare(b.negatives, a.negatives),
		cmp.Compare(a.positives, b.positives),
		cmp.Compare(b.length, a.length),
	)
}

// scored fills in the score. Every evaluation rises with the positives and does
// not rise with the other counts, which the search's pruning relies on.
func (l *learner) scored(a label) label {
	p, n, length := float64(a.positives), float64(a.negatives), float64(a.length)
	switch l.Evaluation {
	default:
		a.score = p - n
	case Compression:
		a.score = p - n - length + 1
	case Accuracy:
		a.score = a.accuracy()
	case Laplace:
		a.score = (p + 1) / (p + n + 2)
	case MEstimate:
		m := cmp.Or(l.M, math.Sqrt(p+n))
		prior := float64(len(l.examples[positive])) / float64(len(l.examples[positive])+len(l.examples[negative]))
		a.score = (p + float64(m*prior)) / (p + n + m)
	case PositiveOnly:
		// Muggleton, "Learning from positive data", with a Laplace estimate of generality.
		generality := float64(a.random+1) / float64(len(l.examples[random])+2)
		a.score = math.Log(p) - math.Log(generality) - length/p
	}
	return a
}
