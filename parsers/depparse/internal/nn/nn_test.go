package nn

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/property"
)

func noise(random *rand.Rand, n int) []float32 {
	numbers := make([]float32, n)
	for i := range numbers {
		numbers[i] = float32(3 * random.NormFloat64())
	}
	return numbers
}

func noisyMatrix(random *rand.Rand, rows, columns int) Matrix {
	m := newMatrix(rows, columns)
	for i := range rows {
		copy(m.Row(i), noise(random, columns))
	}
	return m
}

func TestProductsEqualTheDefinition(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		rows, depth, columns := 1+property.Below(t, 20, "rows"), 1+property.Below(t, 40, "depth"), 1+property.Below(t, 40, "columns")
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "noise"), 0))
		a, b := noisyMatrix(random, rows, depth), noisyMatrix(random, depth, columns)
		aTransposed, bTransposed, want := newMatrix(depth, rows), newMatrix(columns, depth), newMatrix(rows, columns)
		for i := range rows {
			for k, x := range a.Row(i) {
				for j, y := range b.Row(k) {
					aTransposed.Row(k)[i], bTransposed.Row(j)[k] = x, y
					want.Row(i)[j] += 2 * x * y
				}
			}
		}
		var packed panels
		got := newMatrix(rows, columns)
		packed.pack(b)
		got.addProduct(a, &packed)
		packed.packTransposed(bTransposed)
		got.addTransposedProduct(aTransposed, &packed)
		require.InDeltaSlice(t, want.data, got.data, 1e-3)
	})
}

func TestTunedLoopsEqualThePlainOnes(t *testing.T) {
	const n = 5 * Lanes
	random := rand.New(rand.NewPCG(3, 4))
	x, y := noise(random, n), noise(random, n)
	same := func(tuned, plain func(out []float32)) {
		t.Helper()
		got := noise(random, 4*n)
		for i := 3 * n; i < len(got); i++ {
			got[i] *= got[i] // Adam's second moment is positive
		}
		want := slices.Clone(got)
		tuned(got)
		plain(want)
		require.InDeltaSlice(t, want, got, 1e-4)
	}
	same(func(o []float32) { add(o[:n], x) }, func(o []float32) { plainAdd(o[:n], x) })
	same(func(o []float32) { addTimes(o[:n], x, y) }, func(o []float32) { plainAddTimes(o[:n], x, y) })
	same(func(o []float32) { addWherePositive(o[:n], x, y) }, func(o []float32) { plainAddWherePositive(o[:n], x, y) })
	same(func(o []float32) { tanh(o[:n], x) }, func(o []float32) { plainTanh(o[:n], x) })
	same(func(o []float32) { tanh(o[:n], x) }, func(o []float32) {
		for i := range x {
			o[i] = float32(math.Tanh(float64(x[i])))
		}
	})
	step := newAdamStep(0.1, 10, 0.5)
	same(func(o []float32) { adam(o[:n], o[n:2*n], o[2*n:3*n], o[3*n:], &step) },
		func(o []float32) { plainAdam(o[:n], o[n:2*n], o[2*n:3*n], o[3*n:], &step) })
	into, from := &tileStarts{0, 32, 64, 64}, &tileStarts{0, 1, 2, 2}
	same(func(o []float32) { addTile(o, into, x, from, 3, y) }, func(o []float32) { plainAddTile(o, into, x, from, 3, y) })
}

func TestGradientsEqualFiniteDifferences(t *testing.T) {
	var n Network
	embedding, reader := n.Embedding(4, Lanes), n.BiLSTM(Lanes, Lanes)
	left, right, bias := n.Dense(2*Lanes, Lanes), n.Dense(2*Lanes, Lanes), n.Dense(2*Lanes, 3)
	random := rand.New(rand.NewPCG(5, 6))
	embedding.initial = 1
	n.start(random)
	passes := []Pass{{masks: dropoutMasks(random, 0.2)}}
	loss := func() (total float64) {
		p := &passes[0]
		p.Reset()
		p.Random = rand.New(rand.NewPCG(7, 8))
		read := reader.Apply(p, p.Dropout(embedding.Apply(p, []Bag{{0, 1}, {2}, {3, 0}, {1}, {2, 3}, {0}})), []int{3, 2, 1})
		a := p.AddRows(p.Rectify(left.Apply(p, read)), right.Apply(p, read), func(i int) int { return i / 2 })
		scores := p.Match(a.Slice(1, 5), a.Slice(0, 4), bias.Apply(p, read), func(i, j int) int { return (i + j) % 3 })
		for i := range scores.Rows {
			scores.Want(i, i%4)
			total -= math.Log(float64(1 + scores.Gradient.Row(i)[i%4]))
		}
		return total
	}
	loss()
	passes[0].runBackward()
	embedding.gather(passes)
	for _, layer := range n.dense {
		layer.gather(passes)
	}
	for k, p := range n.parameters() {
		moved := func(weight *float32, by float32) float64 {
			defer func(old float32) { *weight = old }(*weight)
			*weight += by
			for _, layer := range n.dense {
				layer.pack()
			}
			return loss()
		}
		for _, i := range []int{0, 1, 2, p.weights.Rows - 1} {
			for j := range p.weights.Columns {
				const h = 1e-3
				weight := &p.weights.Row(i)[j]
				require.InDelta(t, (moved(weight, h)-moved(weight, -h))/(2*h), p.gradient.Row(i)[j], 2e-3, "layer %d at %d, %d", k, i, j)
			}
		}
	}
}
