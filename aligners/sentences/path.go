package sentences

import (
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
)

// grid is the band of one document.
type grid struct {
	*collection
	sides      *[2][]sentence
	band       band
	starts     []int // of each row among the cells
	found      []found
	beadScores []float32 // by the cell at which it starts, and its shape
	shapes     []shape
	paragraphs bool // both sides have about equally many
}

// beadsOf searches a wide band with the commonest shapes, and then a narrow one around that path with them all.
func (c *collection) beadsOf(ctx context.Context, document, threads int) ([]Bead, error) {
	sides := &c.documents[document]
	g := c.newGrid(sides, c.anchoredBand(sides, c.firm[document]), commonShapes)
	if err := g.scoreBeads(ctx, threads); err != nil {
		return nil, err
	}
	g.found = nil // its memory is free for the search
	g = c.newGrid(sides, bandAround(g.bestPath(), sides), shapes)
	if err := g.scoreBeads(ctx, threads); err != nil {
		return nil, err
	}
	beads := g.withScores(g.bestPath())
	c.firm[document] = nil
	for _, bead := range beads {
		if start := (point{bead.Source.Start, bead.Target.Start}); bead.paired() && g.beadScore(start, bead.shape()) > leastFirm {
			c.firm[document] = append(c.firm[document], start)
		}
	}
	return beads, nil
}

func (c *collection) newGrid(sides *[2][]sentence, b band, shapes []shape) *grid {
	g := &grid{collection: c, sides: sides, band: b, shapes: shapes, starts: []int{0}}
	for _, row := range g.band {
		g.starts = append(g.starts, g.starts[len(g.starts)-1]+row.End-row.Start)
	}
	var paragraphs [2]int
	for side, sentences := range g.sides {
		for _, s := range sentences {
			if s.EndsParagraph {
				paragraphs[side]++
			}
		}
	}
	g.paragraphs = 3*min(paragraphs[source], paragraphs[target]) > 2*max(paragraphs[source], paragraphs[target])
	g.findPartners()
	return g
}

// index returns the number of a cell, or -1 for one outside the band.
func (g *grid) index(i, j int) int {
	if i < 0 || i >= len(g.band) || j < g.band[i].Start || j >= g.band[i].End {
		return -1
	}
	return g.starts[i] + j - g.band[i].Start
}

func (g *grid) findPartners() {
	g.found = make([]found, g.starts[len(g.band)])
	wanted := make([]uint64, len(g.languages[target].terms)) // by which terms of the source sentence
	for i, s := range g.sides[source] {
		for bit, t := range s.telling {
			for _, partner := range g.languages[source].terms[t].partners {
				wanted[partner] |= 1 << bit
			}
		}
		for j := g.band[i].Start; j < min(g.band[i].End, len(g.sides[target])); j++ {
			cell := &g.found[g.index(i, j)]
			for bit, t := range g.sides[target][j].telling {
				if wanted[t] != 0 {
					cell[source], cell[target] = cell[source]|wanted[t], cell[target]|1<<bit
				}
			}
		}
		for _, t := range s.telling {
			for _, partner := range g.languages[source].terms[t].partners {
				wanted[partner] = 0
			}
		}
	}
}

func (g *grid) scoreBeads(ctx context.Context, threads int) error {
	g.beadScores = make([]float32, len(g.found)*len(g.shapes))
	return work.Each(ctx, threads, len(g.band), func(_, i int) error {
		for j := g.band[i].Start; j < g.band[i].End; j++ {
			for at, s := range g.shapes {
				score := math.Inf(-1)
				if g.index(i+s[source], j+s[target]) >= 0 {
					score = g.beadScore(point{i, j}, s)
				}
				g.beadScores[g.index(i, j)*len(g.shapes)+at] = float32(score)
			}
		}
		return nil
	})
}

// A path is in one of two states: after a pair, or in a run of sentences that have no counterpart.
const (
	afterPair = iota
	afterGap
	states
)

// scores has one for each state.
type scores = [states]float64

var never = scores{math.Inf(-1), math.Inf(-1)}

// move is a bead that a path may take.
type move struct {
	shape
	end    int // its cell
	to     int // the state that it leads to
	scores     // by the state that it comes from
}

// movesFrom lists those that start at a cell.
func (g *grid) movesFrom(moves []move, at point) []move {
	for side, s := range [...]shape{{1, 0}, {0, 1}} {
		if end := g.index(at[source]+s[source], at[target]+s[target]); end >= 0 {
			moves = append(moves, move{s, end, afterGap, g.sides[side][at[side]].skipping})
		}
	}
	for number, score := range g.beadScores[g.index(at[source], at[target])*len(g.shapes):][:len(g.shapes)] {
		if s := g.shapes[number]; score > hopeless {
			moves = append(moves, move{s, g.index(at[source]+s[source], at[target]+s[target]), afterPair, scores{float64(score), float64(score)}})
		}
	}
	return moves
}

func (g *grid) bestPath() (beads []Bead) {
	type step struct{ sources, targets, from uint8 }
	// The scores of just those cells are kept that a move may yet reach.
	ring := 1
	for i := range g.band {
		ring = max(ring, g.starts[min(i+longest+1, len(g.band))]-g.starts[i])
	}
	best, last := slices.Repeat([]scores{never}, ring), make([][states]step, g.starts[len(g.band)])
	var own scores
	best[0][afterPair] = 0
	var moves []move
	for i, row := range g.band {
		for j := row.Start; j < row.End; j++ {
			moves = g.movesFrom(moves[:0], point{i, j})
			own, best[g.index(i, j)%ring] = best[g.index(i, j)%ring], never
			for _, m := range moves {
				next := &best[m.end%ring][m.to]
				for from, score := range own {
					if score+m.scores[from] > *next {
						*next, last[m.end][m.to] = score+m.scores[from], step{uint8(m.shape[source]), uint8(m.shape[target]), uint8(from)}
					}
				}
			}
		}
	}
	end, state := point{len(g.sides[source]), len(g.sides[target])}, afterPair
	if own[afterGap] > own[afterPair] {
		state = afterGap
	}
	for end != (point{}) {
		s := last[g.index(end[source], end[target])][state]
		start := point{end[source] - int(s.sources), end[target] - int(s.targets)}
		beads = append(beads, Bead{Source: bitext.Span{Start: start[source], End: end[source]}, Target: bitext.Span{Start: start[target], End: end[target]}})
		end, state = start, int(s.from)
	}
	slices.Reverse(beads)
	return beads
}

func addLogs(a, b float64) float64 {
	const negligible = 12
	if a, b = max(a, b), min(a, b); a-b < negligible {
		return a + math.Log1p(math.Exp(b-a))
	}
	return a
}

// withScores gives each bead its share of all the paths through the band.
func (g *grid) withScores(beads []Bead) []Bead {
	forward, backward := slices.Repeat([]scores{never}, len(g.found)), slices.Repeat([]scores{never}, len(g.found))
	forward[0][afterPair], backward[len(backward)-1] = 0, scores{}
	var moves []move
	for i, row := range g.band {
		for j := row.Start; j < row.End; j++ {
			own := forward[g.index(i, j)]
			moves = g.movesFrom(moves[:0], point{i, j})
			for _, m := range moves {
				forward[m.end][m.to] = addLogs(forward[m.end][m.to], addLogs(own[afterPair]+m.scores[afterPair], own[afterGap]+m.scores[afterGap]))
			}
		}
	}
	for i, row := range slices.Backward(g.band) {
		for j := row.End - 1; j >= row.Start; j-- {
			own := &backward[g.index(i, j)]
			moves = g.movesFrom(moves[:0], point{i, j})
			for _, m := range moves {
				for from := range own {
					own[from] = addLogs(own[from], m.scores[from]+backward[m.end][m.to])
				}
			}
		}
	}
	for at, bead := range beads {
		if start := (point{bead.Source.Start, bead.Target.Start}); bead.paired() {
			before, after := forward[g.index(start[source], start[target])], backward[g.index(bead.Source.End, bead.Target.End)]
			own := g.beadScore(start, bead.shape())
			beads[at].Score = float32(min(math.Exp(addLogs(before[afterPair], before[afterGap])+own+after[afterPair]-backward[0][afterPair]), 1))
		}
	}
	return beads
}
