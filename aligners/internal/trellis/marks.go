package trellis

import (
	"math"
	"math/bits"
	"slices"
)

// Cell is a place in a grid.
type Cell struct{ Row, Column int32 }

// Marks has a bit for each cell of a grid.
type Marks struct {
	columns, stride int
	bits            []uint64
}

// together is the number of cells whose marks share a word.
const together = 64

// Reset gives the marks the shape of a grid, and clears them.
func (m *Marks) Reset(like *Grid) {
	words := (len(like.cells) + together - 1) / together
	m.columns, m.stride, m.bits = like.Columns, like.stride, slices.Grow(m.bits[:0], words)[:words]
	clear(m.bits)
}

// Set marks a cell.
func (m *Marks) Set(row, column int) {
	at := uint(row*m.stride + column)
	m.bits[at/together] |= 1 << (at % together)
}

// SetAtLeast marks the cells that have some value or more in a grid of that shape.
func (m *Marks) SetAtLeast(g *Grid, least float32) {
	for word := range m.bits {
		m.bits[word] |= atLeast(g.cells[together*word:min(together*(word+1), len(g.cells))], least)
	}
}

// SetAbove marks those that have more.
func (m *Marks) SetAbove(g *Grid, bound float32) {
	m.SetAtLeast(g, math.Nextafter32(bound, math.MaxFloat32))
}

// Cells lists the marked cells, row by row, in the memory of cells.
func (m *Marks) Cells(cells []Cell) []Cell {
	cells = cells[:0]
	perRow := 1<<40/uint64(m.stride) + 1 // a product is quicker than a quotient
	for word, marks := range m.bits {
		for ; marks != 0; marks &= marks - 1 {
			at := together*word + bits.TrailingZeros64(marks)
			row := int(uint64(at) * perRow >> 40)
			if column := at - row*m.stride; column < m.columns {
				cells = append(cells, Cell{int32(row), int32(column)})
			}
		}
	}
	return cells
}
