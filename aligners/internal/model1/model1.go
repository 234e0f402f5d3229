// Package model1 is the inference of IBM Model 1 (Brown et al. 1993), in which each
// word picks a position on the other side, or null, with no regard to its neighbours.
//
// The caller brings the translation probabilities, and an alignment prior. With
// [Uniform] it is Model 1 itself; the other two favour the diagonal.
package model1

import "math"

// Float is the precision that a model works in.
type Float interface{ float32 | float64 }

// Posteriors turns one word's prior over the positions into its posterior, in place:
// p(a = i) ∝ prior(i) · t(word | i). Null is that product for null, whose posterior it returns.
func Posteriors[F Float](prior, translation []F, null F) F {
	total := null
	for i, t := range translation[:len(prior)] {
		prior[i] = F(prior[i] * t) //nolint:unconvert // it forbids a fused operation, which varies by machine
		total += prior[i]
	}
	for i := range prior {
		prior[i] /= total
	}
	return null / total
}

// Uniform fills in a prior that makes every position as likely, up to a constant.
func Uniform(prior []float64) {
	for i := range prior {
		prior[i] = 1
	}
}

// Distance is -h(i, j, m, n) of Dyer, Chahuneau and Smith (2013), section 2, for positions from 0.
func Distance(word, words, position, positions int) float64 {
	return math.Abs(float64(word+1)/float64(words) - float64(position+1)/float64(positions))
}

// Exponential fills in their prior for one of so many words. It sums to mass.
func Exponential(prior []float64, word, words int, tension, mass float64) {
	total := 0.0
	for i := range prior {
		prior[i] = math.Exp(-tension * Distance(word, words, i, len(prior)))
		total += prior[i]
	}
	for i := range prior {
		prior[i] *= mass / total
	}
}

// Cauchy fills in a prior that is 1 on the diagonal, and a half at width from it, in sentence lengths.
func Cauchy(prior []float32, word, words int, width float32) {
	middle := (float32(word) + 0.5) / float32(words)
	for i := range prior {
		offset := (middle - (float32(i)+0.5)/float32(len(prior))) / width
		prior[i] = 1 / (1 + float32(offset*offset))
	}
}
