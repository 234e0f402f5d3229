//go:build !purego

package trellis

// What only AVX2 does in one piece.

//go:noescape
func vectorAdvance(t *Trellis, word int)

//go:noescape
func vectorRetreat(t *Trellis, word int)

func (t *Trellis) advance(word int) {
	if hasVectors {
		vectorAdvance(t, word)
	} else {
		t.plainAdvance(word)
	}
}

func (t *Trellis) retreat(word int, count Counter) {
	if hasVectors && count == nil {
		vectorRetreat(t, word)
	} else {
		t.plainRetreat(word, count)
	}
}

// vectorTranspose writes the first so many rows, up to 8, of the transpose of a square of 8. It reads only so many
// of the square's rows, and takes the rest as 0. The strides are in cells.
//
//go:noescape
func vectorTranspose(out *float32, outStride, outRows int, in *float32, inStride, inRows int)

func transpose(out, in *Grid) {
	const side = 8
	if !hasVectors {
		plainTranspose(out, in)
		return
	}
	for row := 0; row < in.Rows; row += side {
		for column := 0; column < in.Columns; column += side {
			vectorTranspose(out.At(column, row), out.stride, in.Columns-column, in.At(row, column), in.stride, in.Rows-row)
		}
	}
}
