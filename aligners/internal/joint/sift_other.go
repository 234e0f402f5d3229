//go:build !amd64 || purego

package joint

// NEON cannot gather, so ARM takes the plain loop too.
func sift(marks []uint8, blocks []stemBlock, rows []rowPlace, words []stemGroup) {
	plainSift(marks, blocks, rows, words)
}
