package trellis

import (
	"slices"
)

// Grid is a matrix whose rows are padded with zeros to whole vectors.
type Grid struct {
	Rows, Columns int
	stride        int
	cells         []float32
}

// Reset gives the grid a size and fills it with zeros, reusing its memory.
func (g *Grid) Reset(rows, columns int) {
	g.shape(rows, columns)
	clear(g.cells)
}

// shape gives the grid a size. Its cells are left to be filled, the padding too.
func (g *Grid) shape(rows, columns int) {
	g.Rows, g.Columns, g.stride = rows, columns, (columns+block-1)/block*block
	g.cells = slices.Grow(g.cells[:0], rows*g.stride)[:rows*g.stride]
}

// Fill is Reset with another value than 0, which the padding gets too.
func (g *Grid) Fill(rows, columns int, value float32) {
	g.shape(rows, columns)
	g.cells[0] = value
	for filled := 1; filled < len(g.cells); filled *= 2 {
		copy(g.cells[filled:], g.cells[:filled])
	}
}

// Copy makes g a copy of another grid.
func (g *Grid) Copy(other *Grid) {
	g.shape(other.Rows, other.Columns)
	copy(g.cells, other.cells)
}

// Row returns the cells of a row.
func (g *Grid) Row(row int) []float32 { return g.cells[row*g.stride:][:g.Columns] }

// At returns the address of a cell.
func (g *Grid) At(row, column int) *float32 { return &g.cells[row*g.stride+column] }

// Cells returns all the rows end to end, each as long as the Stride.
func (g *Grid) Cells() []float32 { return g.cells }

// Stride returns the length of a row with its padding.
func (g *Grid) Stride() int { return g.stride }

func (g *Grid) padded(row int) []float32 { return g.cells[row*g.stride:][:g.stride] }

// Transpose makes g the transpose of another grid.
func (g *Grid) Transpose(other *Grid) {
	g.Reset(other.Columns, other.Rows)
	transpose(g, other)
}

// GeometricMean sets each cell to that of itself and the same cell of another grid.
func (g *Grid) GeometricMean(other *Grid) { rootOfProduct(g.cells, other.cells) }

// ColumnSums returns the sum of each column, from the top and from a start, in the memory of sums.
func (g *Grid) ColumnSums(sums []float32, start float32) []float32 {
	sums = slices.Grow(sums[:0], g.stride)[:g.stride]
	addRows(sums, g.cells, start)
	return sums[:g.Columns]
}

// Reweigh sets each cell to its score, times its support, times the freedom of its column: floor, plus
// what the column's other links leave of 1. Taken has the sum of each column's links, from ColumnSums.
func (g *Grid) Reweigh(scores, support, links *Grid, taken []float32, floor float32) {
	reweigh(g.cells, scores.cells, support.cells, links.cells, taken[:g.stride], floor)
}

// Leaders are the two greatest values of each column, if above 0, and the row of the first.
type Leaders struct {
	First, Second []float32
	Row           []int32
}

// Leaders finds those of the grid.
func (g *Grid) Leaders(l *Leaders) {
	l.First, l.Second, l.Row = slices.Grow(l.First[:0], g.stride)[:g.stride], slices.Grow(l.Second[:0], g.stride)[:g.stride], slices.Grow(l.Row[:0], g.stride)[:g.stride]
	leaders(l.First, l.Second, l.Row, g.cells)
}

// Dot adds the products of two lists, whose length is a multiple of 4, in four sums side by side.
func Dot(a, b []float32) float32 {
	var sums [4]float32
	dot(&sums, a, b[:len(a)])
	return (sums[0] + sums[1]) + (sums[2] + sums[3])
}

func zeros(old []float32, n int) []float32 {
	if cap(old) < n {
		return make([]float32, n)
	}
	clear(old[:n])
	return old[:n]
}
