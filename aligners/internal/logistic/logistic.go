// Package logistic fits the weights of a logistic model with few cues, by Newton's method.
package logistic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Example is a case whose outcome is known.
type Example struct {
	Cues   []float32
	Right  bool
	Weight float32
}

// Prior is a Gaussian prior on each weight.
type Prior struct {
	Means    []float32
	Strength float64 // its precision, above 0
	Pinned   []int   // the cues whose weights stay as they start
}

// Annotators slip: so many of the sure cases are marked wrong, and so many of the hopeless ones
// right. Allowing for that keeps a few such cases from flattening all the weights.
const (
	missed  = 0.03
	strayed = 0.004
)

const (
	mostSteps  = 25
	widestStep = 1     // of any weight
	settled    = 0.005 // the step at which it stops
	flat       = 1e-3  // an example that is this sure adds too little to the curvature to be worth the work
)

// Fit returns the likeliest weights. It starts from the given ones.
func Fit(examples []Example, prior Prior, start []float32) []float32 {
	size, weights := len(start), slices.Clone(start)
	for range mostSteps {
		gradient, hessian := make([]float64, size), make([]float64, size*size)
		for cue := range size {
			gradient[cue], hessian[cue*size+cue] = float64(prior.Strength*float64(weights[cue]-prior.Means[cue])), prior.Strength
		}
		for _, x := range examples {
			x.addTo(gradient, hessian, weights)
		}
		for _, cue := range prior.Pinned {
			for other := range size {
				hessian[cue*size+other], hessian[other*size+cue] = 0, 0
			}
			gradient[cue], hessian[cue*size+cue] = 0, 1
		}
		var factors mat.Cholesky
		var step mat.VecDense
		if !factors.Factorize(mat.NewSymDense(size, hessian)) || factors.SolveVecTo(&step, mat.NewVecDense(size, gradient)) != nil {
			break // only cues that are no numbers lead here
		}
		widest := mat.Norm(&step, math.Inf(1))
		for cue := range weights {
			weights[cue] -= float32(step.AtVec(cue) * min(widestStep/max(widest, settled), 1))
		}
		if widest < settled {
			break
		}
	}
	return weights
}

// addTo adds to the gradient of the negative log likelihood, and to the upper half of a bound on its Hessian.
func (x *Example) addTo(gradient, hessian []float64, weights []float32) {
	var logOdds float32
	for cue, value := range x.Cues {
		logOdds += float32(value * weights[cue])
	}
	p := 1 / (1 + math.Exp(-float64(min(max(logOdds, -30), 30))))
	marked, slope := strayed+float64((1-missed-strayed)*p), (1-missed-strayed)*p*(1-p)
	variance, residual := marked*(1-marked), marked
	if x.Right {
		residual--
	}
	pull, curvature := float64(x.Weight)*residual*slope/variance, max(slope*slope/variance, 0.75*p*(1-p))
	for cue, value := range x.Cues {
		if value == 0 {
			continue
		}
		gradient[cue] += float64(pull * float64(value))
		if curvature > flat {
			scale, row := float64(x.Weight)*curvature*float64(value), hessian[cue*len(x.Cues)+cue:]
			for k, other := range x.Cues[cue:] {
				row[k] += float64(scale * float64(other))
			}
		}
	}
}
