package trellis

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func randomCells(random *rand.Rand, n int) []float32 {
	cells := make([]float32, n)
	for k := range cells {
		cells[k] = 0.01 + random.Float32()*random.Float32()
	}
	return cells
}

func randomJumps(random *rand.Rand) *Jumps {
	weights := Weights(randomCells(random, Widths))
	weights[far] = 0.005
	return new(NewJumps(&weights))
}

func TestVectorLoopsGiveTheBitsOfThePlainOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 100; n++ {
		padded := (n + block - 1) / block * block
		a, b, jumps := randomCells(random, padded), randomCells(random, padded+Widths), randomJumps(random)
		a[0], b[0] = tiny/4, tiny/4
		got, want := make([]float32, padded), make([]float32, padded)

		spread(got, a[:n], &jumps.ahead, 0.25)
		plainSpread(want, a[:n], &jumps.ahead, 0.25)
		require.Equal(t, want, got, "spread of %d", n)

		require.Equal(t, []float32{plainMultiply(want, a, b)}, []float32{multiply(got, a, b)})
		require.Equal(t, want, got, "product of %d", n)

		blend(got, a, 0.3, b, 0.9)
		plainBlend(want, a, 0.3, b, 0.9)
		require.Equal(t, want, got, "blend of %d", n)

		var gotWidths, wantWidths Weights
		correlate(&gotWidths, a[:n], b)
		plainCorrelate(&wantWidths, a[:n], b)
		require.Equal(t, wantWidths, gotWidths, "correlation of %d", n)
	}
}

// paths visits every alignment with its weight.
func paths(t *Trellis, path []int, position int, weight float64, visit func([]int, float64)) {
	word := len(path)
	if word == t.Emit.Rows {
		visit(path, weight*float64(t.weight(word, t.Emit.Columns-position)))
		return
	}
	paths(t, append(path, Unlinked), position, weight*float64(t.Null[word]), visit)
	for next, emit := range t.Emit.Row(word) {
		paths(t, append(path, next), next, weight*float64(emit*t.weight(word, next-position)), visit)
	}
}

func TestInferenceEqualsTheSumOverAllPaths(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var hmm Trellis
	for _, size := range [][2]int{{3, 37}, {1, 1}, {5, 4}, {3, 16}, {4, 1}, {2, 130}} {
		words, positions := size[0], size[1]
		hmm.Reset(words, positions)
		copy(hmm.Null, randomCells(random, words))
		for word := range words {
			copy(hmm.Emit.Row(word), randomCells(random, positions))
		}
		for word := range words + 1 {
			hmm.SetJumps(word, randomJumps(random))
		}
		var total, heaviest float64
		var best []int
		links, widths := make([]float64, words*positions), make([]float64, (words+1)*Widths)
		paths(&hmm, nil, -1, 1, func(path []int, weight float64) {
			if total += weight; weight > heaviest {
				best, heaviest = append(best[:0], path...), weight
			}
			position := -1
			for word, next := range append(path[:words:words], positions) {
				if next == Unlinked {
					continue
				}
				if word < words {
					links[word*positions+next] += weight
				}
				width := next - position + Reach
				if width < 0 || width > far {
					width = far
				}
				widths[word*Widths+width] += weight
				position = next
			}
		})
		hmm.Infer(func(word int, jumps *Weights) {
			for width, count := range jumps {
				assert.InDelta(t, widths[word*Widths+width]/total, count, 1e-5, "size %v, word %d, width %d", size, word, width-Reach)
			}
		})
		for at, weight := range links {
			assert.InDelta(t, weight/total, *hmm.Posterior.At(at/positions, at%positions), 1e-5, "size %v", size)
		}
		assert.Equal(t, best, hmm.Viterbi(), "size %v", size)
	}
}
