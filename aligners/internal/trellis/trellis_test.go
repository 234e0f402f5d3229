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

		var gotStep, wantStep step
		layOut(&gotStep, jumps)
		plainLayOut(&wantStep, jumps)
		require.Equal(t, wantStep, gotStep)

		spread(got, a[:n], &gotStep.ahead, 0.25)
		plainSpread(want, a[:n], &gotStep.ahead, 0.25)
		require.Equal(t, want, got, "spread of %d", n)

		require.Equal(t, []float32{plainMultiply(want, a, b)}, []float32{multiply(got, a, b)})
		require.Equal(t, want, got, "product of %d", n)

		rootOfProduct(got, b)
		plainRootOfProduct(want, b)
		require.Equal(t, want, got, "roots of %d", n)

		blend(got, a, 0.3, b, 0.9)
		plainBlend(want, a, 0.3, b, 0.9)
		require.Equal(t, want, got, "blend of %d", n)

		var gotWidths, wantWidths Weights
		correlate(&gotWidths, a[:n], b)
		plainCorrelate(&wantWidths, a[:n], b)
		require.Equal(t, wantWidths, gotWidths, "correlation of %d", n)

		var gotSums, wantSums [4]float32
		dot(&gotSums, a, b)
		plainDot(&wantSums, a, b)
		require.Equal(t, wantSums, gotSums, "dot product of %d", n)
	}
}

func TestGridsEqualTheirPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		var grids [5]Grid
		rows, columns := 1+random.IntN(40), 1+random.IntN(40)
		for at := range grids {
			grids[at].Reset(rows, columns)
			for row := range rows {
				for column := range columns {
					*grids[at].At(row, column) = float32(random.IntN(20)) / 19 // with ties and zeros
				}
			}
		}
		g := &grids[0]
		var got, want Grid
		got.Transpose(g)
		want.Reset(columns, rows)
		plainTranspose(&want, g)
		require.Equal(t, want, got)

		sums := make([]float32, g.stride)
		plainAddRows(sums, g.cells, 1e-9)
		require.Equal(t, sums[:columns], g.ColumnSums(nil, 1e-9))

		taken := randomCells(random, g.stride)
		grids[3].Reweigh(g, &grids[1], &grids[2], taken, 0.2)
		plainReweigh(grids[4].cells, g.cells, grids[1].cells, grids[2].cells, taken, 0.2)
		require.Equal(t, grids[4], grids[3])

		var found Leaders
		g.Leaders(&found)
		plain := Leaders{make([]float32, g.stride), make([]float32, g.stride), make([]int32, g.stride)}
		plainLeaders(plain.First, plain.Second, plain.Row, g.cells)
		require.Equal(t, plain, found)

		least, cells := *g.At(0, 0), []Cell(nil)
		for at := range rows * columns {
			if *g.At(at/columns, at%columns) >= least {
				cells = append(cells, Cell{int32(at / columns), int32(at % columns)})
			}
		}
		var marks Marks
		marks.Reset(g)
		marks.SetAtLeast(g, least)
		require.Equal(t, cells, marks.Cells(nil))
		require.Equal(t, plainAtLeast(g.cells[:block], least), atLeast(g.cells[:block], least))
	}
}

func TestWholeStepsGiveTheBitsOfThePlainOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var got, want [2]Trellis
	for range 200 {
		lengths := [2]int{1 + random.IntN(50), 1 + random.IntN(50)}
		for side, words := range lengths {
			seed := random.Uint64()
			for _, hmm := range []*Trellis{&got[side], &want[side]} {
				random := rand.New(rand.NewPCG(seed, 0))
				hmm.Reset(words, lengths[1-side])
				copy(hmm.Null, randomCells(random, words))
				for word := range words {
					copy(hmm.Emit.Row(word), randomCells(random, lengths[1-side]))
					*hmm.Emit.At(word, random.IntN(lengths[1-side])) = 1e12 // which leaves others tiny
				}
				for word := range words + 1 {
					hmm.SetJumps(word, randomJumps(random))
				}
			}
			for word := range words {
				want[side].plainAdvance(word)
			}
			want[side].finish(nil)
			for word := range words {
				want[side].plainRetreat(words-1-word, nil)
			}
		}
		InferBoth(&got, [2]Counter{})
		for side := range got {
			require.Equal(t, want[side].Posterior, got[side].Posterior, "lengths %v", lengths)
			require.Equal(t, want[side].atStart, got[side].atStart, "lengths %v", lengths)
		}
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
