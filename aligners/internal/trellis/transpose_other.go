//go:build !amd64 || purego

package trellis

func transpose(out, in *Grid) { plainTranspose(out, in) }
