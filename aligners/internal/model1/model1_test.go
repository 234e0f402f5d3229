package model1_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/hornalign/hornalign/aligners/internal/model1"
)

func TestPosteriorsFollowBayesRule(t *testing.T) {
	row := []float64{0.5, 0.25}
	null := model1.Posteriors(row, []float64{0.2, 0.8}, 0.1)
	assert.InDeltaSlice(t, []float64{0.25, 0.5, 0.25}, append(row, null), 1e-12)
}

func TestThePriorsPeakOnTheDiagonal(t *testing.T) {
	exponential := make([]float64, 8)
	model1.Exponential(exponential, 1, 4, 4, 0.92)
	assert.Equal(t, 3, floats.MaxIdx(exponential))
	assert.InDelta(t, 0.92, floats.Sum(exponential), 1e-12)
	assert.InDelta(t, math.Exp(-4.0/8), exponential[4]/exponential[3], 1e-12)

	cauchy := make([]float32, 5)
	model1.Cauchy(cauchy, 2, 5, 0.2)
	assert.InDeltaSlice(t, []float32{0.2, 0.5, 1, 0.5, 0.2}, cauchy, 1e-6)
}
