package listing

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// stroke is the set of directions in which lines leave a character cell.
type stroke uint8

const (
	up stroke = 1 << iota
	down
	left
	right
	arrow
)

var strokes = map[stroke]rune{
	0: ' ', up | down: '│', left | right: '─', down | right: '╭', up | right: '╰',
	up | down | right: '├', up | down | left | right: '┼', arrow: '▸',
}

// mostLanes is the deepest tree that is worth its width.
const mostLanes = 30

// drawArcs draws a tree to the left of its words, which are one to a line. Each
// head has an upright line, with a branch to itself and an arrow to each dependent.
func drawArcs(tree bitext.Tree) []string {
	lines := make([]string, len(tree))
	spans := spansOf(tree)
	lanes := 0
	for _, s := range spans {
		lanes = max(lanes, s.lane)
	}
	if lanes == 0 || lanes > mostLanes {
		return lines
	}
	grid := make([][]stroke, len(tree))
	for word := range grid {
		grid[word] = make([]stroke, 2*lanes)
	}
	column := func(word int) int { return 2 * (lanes - spans[word].lane) }
	across := func(word, from, to int) {
		grid[word][from] |= right
		for at := from + 1; at < to; at++ {
			grid[word][at] |= left | right
		}
	}
	for word, s := range spans {
		for row := s.first; row < s.last; row++ {
			grid[row][column(word)] |= down
			grid[row+1][column(word)] |= up
		}
		if s.lane > 0 {
			across(word, column(word), 2*lanes)
		}
		if head := tree[word].Head; head != bitext.NoHead {
			across(word, column(head), column(word)-1)
			grid[word][column(word)-1] = arrow
		}
	}
	for word, row := range grid {
		var line strings.Builder
		for _, cell := range row {
			line.WriteRune(strokes[cell])
		}
		lines[word] = line.String()
	}
	return lines
}

// span is the upright line of a head. Lanes count leftwards from 1; a leaf has 0.
type span struct{ first, last, lane int }

// spansOf puts each head's line to the left of the lines of deeper heads that it passes.
func spansOf(tree bitext.Tree) []span {
	spans, depths, order := make([]span, len(tree)), make([]int, len(tree)), make([]int, len(tree))
	for word := range tree {
		spans[word], order[word] = span{word, word, 0}, word
	}
	for word, node := range tree {
		for above := node.Head; above != bitext.NoHead; above = tree[above].Head {
			depths[word]++
		}
		if node.Head != bitext.NoHead {
			spans[node.Head].first, spans[node.Head].last = min(spans[node.Head].first, word), max(spans[node.Head].last, word)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return depths[b] - depths[a] })
	taken := make([]int, len(tree)) // the leftmost lane on each line
	for _, word := range order {
		if s := &spans[word]; s.first < s.last {
			s.lane = slices.Max(taken[s.first:s.last+1]) + 1
			for row := s.first; row <= s.last; row++ {
				taken[row] = s.lane
			}
		}
	}
	return spans
}
