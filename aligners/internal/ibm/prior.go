package ibm

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/model1"
	"github.com/hornalign/hornalign/aligners/internal/tally"
)

// The settings of training, from Dyer, Chahuneau and Smith (2013).
const (
	firstTension = 4
	sparsity     = 0.01 // the Dirichlet prior of variational Bayes
)

// prior fills in the alignment prior of word j of a side, and returns that of null.
func (m *Model) prior(row []float64, side, j, words int) float64 {
	null := 1.0
	if m.state.Config.Diagonal {
		null = m.state.Settings.Null
		model1.Exponential(row, j, words, m.state.Tension[side], 1-null)
	} else {
		model1.Uniform(row)
	}
	if m.variant.NoNull {
		return 0
	}
	return null
}

// fitTension moves the tension so that the mean distance under the prior nears
// the one observed, by a few gradient steps (their section 3.2). Shapes counts
// the pairs by their numbers of words and positions.
func (m *Model) fitTension(tension, observed float64, shapes []tally.Entry) float64 {
	const steps, rate, loosest, tightest = 8, 20, 0.1, 14
	var row []float64
	for range steps {
		expected, tokens := 0.0, 0.0
		for _, shape := range shapes {
			words, positions := shape.Key.Split()
			row = slices.Grow(row[:0], int(positions))[:positions]
			for j := range int(words) {
				model1.Exponential(row, j, int(words), tension, 1-m.state.Settings.Null)
				for i, prior := range row {
					expected += float64(float64(shape.Sum) * prior * model1.Distance(j, int(words), i, int(positions)))
				}
			}
			tokens += float64(float64(shape.Sum) * float64(words))
		}
		tension = min(max(tension+rate*(expected-observed)/max(tokens, 1), loosest), tightest)
	}
	return tension
}

// expDigamma is exp(ψ(x)), by the recurrence up to 6 and the asymptotic series from there.
func expDigamma(x float64) float64 {
	shift := 0.0
	for ; x < 6; x++ {
		shift -= 1 / x
	}
	return x * math.Exp(shift-1/(2*x)-1/(12*x*x)+1/(120*x*x*x*x))
}
