//go:build !amd64 || purego

package trellis

func transpose(out, in *Grid) { plainTranspose(out, in) }

func (t *Trellis) advance(word int) { t.plainAdvance(word) }

func (t *Trellis) retreat(word int, count Counter) { t.plainRetreat(word, count) }
