package sentences

import (
	"cmp"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// point is a number of sentences of each side: a place between two beads.
type point = [2]int

// band has, for each place in the source, the places in the target that are tried with it. It is narrow, so time and memory grow as the documents do.
type band []bitext.Span

const (
	anchorMargin = 8
	pathMargin   = 2
	usualReach   = 60  // between two anchors
	gapBudget    = 150 // further places for each sentence
	leastFirm    = 6   // score; lengths alone give far less
)

// cover adds the places near the way from one point to a later one, up to so far from the straight line.
func (b band) cover(from, to point, targets, reach, margin int) {
	rows, columns := to[source]-from[source], to[target]-from[target]
	for i := max(from[source]-margin, 0); i <= min(to[source]+margin, len(b)-1); i++ {
		first, last := from[target], to[target]
		if step := min(max(i-from[source], 0), rows); min(rows, columns) > reach {
			first, last = max(first, first+(step-1)*columns/rows-reach), min(last, first+(step+1)*columns/rows+reach)
		}
		own := bitext.Span{Start: max(first-margin, 0), End: min(last+margin, targets) + 1}
		if b[i].End > 0 {
			own = bitext.Span{Start: min(own.Start, b[i].Start), End: max(own.End, b[i].End)}
		}
		b[i] = own
	}
}

// anchoredBand follows the anchors of a document. Where one side has many more sentences between two, a passage may be
// missing anywhere there, so the band is wider by as many, as long as that stays within a budget.
func (c *collection) anchoredBand(sides *[2][]sentence, firm []point) band {
	end := point{len(sides[source]), len(sides[target])}
	b, last, budget := make(band, end[source]+1), point{}, gapBudget*(end[source]+end[target])
	for _, anchor := range append(supported(chain(c.matches(sides, firm), end[target])), end) {
		rows, columns, reach := anchor[source]-last[source], anchor[target]-last[target], usualReach
		if surplus := max(rows-columns, columns-rows); 2*surplus > usualReach && rows*min(2*surplus, columns) <= budget {
			reach, budget = reach+surplus, budget-rows*min(2*surplus, columns)
		}
		b.cover(last, anchor, end[target], reach, anchorMargin)
		last = anchor
	}
	return b
}

// bandAround follows a path.
func bandAround(beads []Bead, sides *[2][]sentence) band {
	b := make(band, len(sides[source])+1)
	b.cover(point{}, point{}, len(sides[target]), longest, pathMargin)
	for _, bead := range beads {
		b.cover(point{bead.Source.Start, bead.Target.Start}, point{bead.Source.End, bead.Target.End}, len(sides[target]), longest, pathMargin)
	}
	return b
}

// match is two sentences that share a rare term, or that start a firm bead.
type match struct {
	point
	weight float32
}

// matches returns them by the source, and then by the target backwards.
func (c *collection) matches(sides *[2][]sentence, firm []point) (matches []match) {
	const rare = 8
	places := [2]map[term][]int{{}, {}}
	for side, sentences := range sides {
		for at, s := range sentences {
			for _, t := range s.telling {
				if len(places[side][t]) <= rare {
					places[side][t] = append(places[side][t], at)
				}
			}
		}
	}
	for i, s := range sides[source] {
		first := len(matches)
		if len(firm) > 0 && firm[0][source] == i {
			matches, firm = append(matches, match{firm[0], 1.0 / rare}), firm[1:]
		}
		for _, t := range s.telling {
			var others []int
			for _, partner := range c.languages[source].terms[t].partners {
				others = append(others, places[target][partner]...)
			}
			for k, most := 0, max(len(others), len(places[source][t])); k < len(others) && most <= rare; k++ {
				matches = append(matches, match{point{i, others[k]}, 1 / float32(most)})
			}
		}
		slices.SortStableFunc(matches[first:], func(a, b match) int { return cmp.Compare(b.point[target], a.point[target]) })
		kept := first
		for _, m := range matches[first:] {
			if kept > first && matches[kept-1].point == m.point {
				matches[kept-1].weight += m.weight
			} else {
				matches[kept], kept = m, kept+1
			}
		}
		matches = matches[:kept]
	}
	return matches
}

// chain returns the weightiest matches that rise on both sides. A Fenwick tree has the best chain that ends before each target.
func chain(matches []match, targets int) (points []point) {
	type link struct {
		weight float32
		last   int // 1 more than the number of its last match
	}
	tree, before := make([]link, targets+1), make([]int, len(matches))
	bestBefore := func(end int) (best link) {
		for ; end > 0; end &= end - 1 {
			if tree[end].weight > best.weight {
				best = tree[end]
			}
		}
		return best
	}
	for number, m := range matches {
		earlier := bestBefore(m.point[target])
		before[number] = earlier.last
		for at := m.point[target] + 1; at <= targets; at += at & -at {
			if own := (link{earlier.weight + m.weight, number + 1}); own.weight > tree[at].weight {
				tree[at] = own
			}
		}
	}
	for last := bestBefore(targets).last; last > 0; last = before[last-1] {
		points = append(points, matches[last-1].point)
	}
	slices.Reverse(points)
	return points
}

// supported keeps the points of a chain that are in step with two on each side of them. Chance makes chains too, but ragged ones.
func supported(points []point) (kept []point) {
	const reach, slack, furthest = 2, 2, 100
	inStep := 0
	for at := 1; at < len(points); at++ {
		rows, columns := points[at][source]-points[at-1][source], points[at][target]-points[at-1][target]
		if inStep++; max(rows, columns) > furthest || max(rows-columns, columns-rows) > slack+min(rows, columns)/3 {
			inStep = 0
		}
		if inStep >= 2*reach {
			kept = append(kept, points[at-reach])
		}
	}
	return kept
}
