//go:build (amd64 || arm64) && !purego

package trellis

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// hasVectors is true of AVX2, and of NEON, which every such ARM has.
var hasVectors = cpu.X86.HasAVX2 || runtime.GOARCH == "arm64"

//go:noescape
func vectorSpread(out, in []float32, weights *taps, base float32)

//go:noescape
func vectorCorrelate(out *Weights, a, b []float32)

//go:noescape
func vectorMultiply(out, a, b []float32) float32

//go:noescape
func vectorBlend(out, a []float32, x float32, b []float32, y float32)

//go:noescape
func vectorRootOfProduct(a, b []float32)

//go:noescape
func vectorAddRows(sums, cells []float32, start float32)

//go:noescape
func vectorReweigh(cells, scores, support, links, taken []float32, floor float32)

//go:noescape
func vectorLeaders(first, second []float32, rows []int32, cells []float32)

//go:noescape
func vectorAtLeast(cells []float32, least float32) uint64

//go:noescape
func vectorDot(sums *[4]float32, a, b []float32)

//go:noescape
func vectorLayOut(s *step, jumps *Jumps)

func spread(out, in []float32, weights *taps, base float32) {
	if hasVectors {
		vectorSpread(out, in, weights, base)
	} else {
		plainSpread(out, in, weights, base)
	}
}

func correlate(out *Weights, a, b []float32) {
	if hasVectors {
		vectorCorrelate(out, a, b)
	} else {
		plainCorrelate(out, a, b)
	}
}

func multiply(out, a, b []float32) float32 {
	if hasVectors {
		return vectorMultiply(out, a, b)
	}
	return plainMultiply(out, a, b)
}

func blend(out, a []float32, x float32, b []float32, y float32) {
	if hasVectors {
		vectorBlend(out, a, x, b, y)
	} else {
		plainBlend(out, a, x, b, y)
	}
}

func rootOfProduct(a, b []float32) {
	if hasVectors {
		vectorRootOfProduct(a, b)
	} else {
		plainRootOfProduct(a, b)
	}
}

func addRows(sums, cells []float32, start float32) {
	if hasVectors {
		vectorAddRows(sums, cells, start)
	} else {
		plainAddRows(sums, cells, start)
	}
}

func reweigh(cells, scores, support, links, taken []float32, floor float32) {
	if hasVectors {
		vectorReweigh(cells, scores, support, links, taken, floor)
	} else {
		plainReweigh(cells, scores, support, links, taken, floor)
	}
}

func leaders(first, second []float32, rows []int32, cells []float32) {
	if hasVectors {
		vectorLeaders(first, second, rows, cells)
	} else {
		plainLeaders(first, second, rows, cells)
	}
}

func atLeast(cells []float32, least float32) uint64 {
	if hasVectors {
		return vectorAtLeast(cells, least)
	}
	return plainAtLeast(cells, least)
}

func dot(sums *[4]float32, a, b []float32) {
	if hasVectors {
		vectorDot(sums, a, b)
	} else {
		plainDot(sums, a, b)
	}
}

func layOut(s *step, jumps *Jumps) {
	if hasVectors {
		vectorLayOut(s, jumps)
	} else {
		plainLayOut(s, jumps)
	}
}
