package logistic_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hornalign/hornalign/aligners/internal/logistic"
)

// drawn returns examples whose outcomes follow some weights, but for the share of them that is marked wrong whatever they say.
func drawn(weights []float32, slips float64) (examples []logistic.Example) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		cues, logOdds := []float32{1, float32(random.NormFloat64()), float32(random.IntN(2))}, 0.0
		for cue, value := range cues {
			logOdds += float64(value * weights[cue])
		}
		examples = append(examples, logistic.Example{Cues: cues, Right: random.Float64() < 1/(1+math.Exp(-logOdds)) && random.Float64() >= slips, Weight: 1})
	}
	return examples
}

func TestFitFindsTheWeightsDespiteSlips(t *testing.T) {
	want, none := []float32{-1, 3, 2}, make([]float32, 3)
	assert.InDeltaSlice(t, want, logistic.Fit(drawn(want, 0.03), logistic.Prior{Means: none, Strength: 1}, none), 0.15)
}

func TestThePriorHolds(t *testing.T) {
	examples, means := drawn([]float32{-1, 3, 2}, 0), []float32{0.5, 1, -1}
	assert.InDeltaSlice(t, means, logistic.Fit(examples, logistic.Prior{Means: means, Strength: 1e7}, make([]float32, 3)), 0.01)
	assert.Equal(t, means, logistic.Fit(nil, logistic.Prior{Means: means, Strength: 1}, means))
	pinned := logistic.Fit(examples, logistic.Prior{Means: means, Strength: 1, Pinned: []int{2}}, means)
	assert.Equal(t, means[2], pinned[2]) //nolint:testifylint // it must not move at all
	assert.Greater(t, pinned[1], float32(1.5))
}
