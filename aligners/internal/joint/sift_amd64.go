//go:build !purego

package joint

import "golang.org/x/sys/cpu"

//go:noescape
func vectorSift(marks []uint8, blocks []stemBlock, rows []rowPlace, words []stemGroup)

func sift(marks []uint8, blocks []stemBlock, rows []rowPlace, words []stemGroup) {
	if cpu.X86.HasAVX2 {
		vectorSift(marks, blocks, rows, words)
	} else {
		plainSift(marks, blocks, rows, words)
	}
}
