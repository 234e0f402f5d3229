package trellis

import (
	"math"
	"slices"
)

// The plain versions of the inner loops. The vector versions round at the same
// points and add in the same order, so every processor gives the same bits; the
// conversions to float32 keep the compiler from fusing a product into a sum.

// block is the number of cells that the vector loops take at once. The length
// of every output is a multiple of it.
const block = 16

// plainSpread sets out[i] to base plus the sum over k of in[k] times the tap of width i-k.
func plainSpread(out, in []float32, weights *taps, base float32) {
	for i := range out {
		sum := base
		for k := max(i-Reach, 0); k < min(i+Reach+1, len(in)); k++ {
			sum += float32(in[k] * weights[tapCentre+i-k])
		}
		out[i] = sum
	}
}

// plainCorrelate sets out[d] to the sum over k of a[k]*b[k+d].
func plainCorrelate(out *Weights, a, b []float32) {
	*out = Weights{}
	for k, x := range a {
		for d, y := range b[k:][:Widths] {
			out[d] += float32(x * y)
		}
	}
}

// plainMultiply sets out[i] to a[i]*b[i], and returns their sum.
func plainMultiply(out, a, b []float32) float32 {
	var lanes [8]float32
	for i := range out {
		out[i] = float32(a[i] * b[i])
		lanes[i%len(lanes)] += out[i]
	}
	return ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) + ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]))
}

// plainBlend sets out[i] to a[i]*x + b[i]*y, or to 0 if that is tiny.
func plainBlend(out, a []float32, x float32, b []float32, y float32) {
	for i := range out {
		if out[i] = float32(a[i]*x) + float32(b[i]*y); out[i] < tiny {
			out[i] = 0
		}
	}
}

// tiny is dropped, as its products would be subnormal and slow.
const tiny = 0x1p-70

// plainLayOut fills in the taps of a step, whose margins stay 0.
func plainLayOut(s *step, jumps *Jumps) {
	for width, extra := range jumps[:far] {
		s.ahead[tapCentre-Reach+width], s.behind[tapCentre+Reach-width] = extra, extra
	}
}

// plainTranspose takes a grid of zeros.
func plainTranspose(out, in *Grid) {
	for row := range in.Rows {
		for column, value := range in.Row(row) {
			*out.At(column, row) = value
		}
	}
}

func plainRootOfProduct(a, b []float32) {
	for i := range a {
		a[i] = float32(math.Sqrt(float64(a[i] * b[i])))
	}
}

// In these three, cells has rows as long as the other lists.

func plainAddRows(sums, cells []float32, start float32) {
	for column := range sums {
		sums[column] = start
	}
	for row := range slices.Chunk(cells, len(sums)) {
		for column, value := range row {
			sums[column] += value
		}
	}
}

func plainReweigh(cells, scores, support, links, taken []float32, floor float32) {
	for start := 0; start < len(cells); start += len(taken) {
		for column, sum := range taken {
			at := start + column
			cells[at] = scores[at] * support[at] * (floor + max(1+links[at]-sum, 0))
		}
	}
}

func plainLeaders(first, second []float32, rows []int32, cells []float32) {
	clear(first)
	clear(second)
	clear(rows)
	for row := range len(cells) / len(first) {
		for column, value := range cells[row*len(first):][:len(first)] {
			if value > first[column] {
				first[column], second[column], rows[column] = value, first[column], int32(row)
			} else if value > second[column] {
				second[column] = value
			}
		}
	}
}

// plainAtLeast returns a bit for each of at most 64 cells.
func plainAtLeast(cells []float32, least float32) (marks uint64) {
	for at, value := range cells {
		if value >= least {
			marks |= 1 << at
		}
	}
	return marks
}

// plainDot takes lists whose length is a multiple of 4, and above 0.
func plainDot(sums *[4]float32, a, b []float32) {
	*sums = [4]float32{}
	for at := range a {
		sums[at%4] += float32(a[at] * b[at])
	}
}
