//go:build !(amd64 || arm64) || purego

package trellis

func spread(out, in []float32, weights *taps, base float32) { plainSpread(out, in, weights, base) }

func correlate(out *Weights, a, b []float32) { plainCorrelate(out, a, b) }

func multiply(out, a, b []float32) float32 { return plainMultiply(out, a, b) }

func blend(out, a []float32, x float32, b []float32, y float32) { plainBlend(out, a, x, b, y) }

func rootOfProduct(a, b []float32) { plainRootOfProduct(a, b) }

func addRows(sums, cells []float32, start float32) { plainAddRows(sums, cells, start) }

func reweigh(cells, scores, support, links, taken []float32, floor float32) {
	plainReweigh(cells, scores, support, links, taken, floor)
}

func leaders(first, second []float32, rows []int32, cells []float32) {
	plainLeaders(first, second, rows, cells)
}

func atLeast(cells []float32, least float32) uint64 { return plainAtLeast(cells, least) }

func dot(sums *[4]float32, a, b []float32) { plainDot(sums, a, b) }

func layOut(s *step, jumps *Jumps) { plainLayOut(s, jumps) }
