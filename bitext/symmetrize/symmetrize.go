// Package symmetrize merges the links of two alignments of a pair, made in
// opposite directions.
package symmetrize

import (
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// Heuristic is a way to merge.
type Heuristic string

// The heuristics. Those that grow are from Koehn, Och and Marcu (2003), and give
// the links that fast_align's atools gives. Refined is from Och and Ney (2003).
const (
	Intersection     Heuristic = "intersection"
	Union            Heuristic = "union"
	GrowDiag         Heuristic = "grow-diag"
	GrowDiagFinal    Heuristic = "grow-diag-final"
	GrowDiagFinalAnd Heuristic = "grow-diag-final-and"
	Refined          Heuristic = "refined"
)

// Heuristics lists every heuristic.
func Heuristics() []Heuristic {
	return []Heuristic{Intersection, Union, GrowDiag, GrowDiagFinal, GrowDiagFinalAnd, Refined}
}

// Merge merges two alignments, both written source first. It panics if h is not
// among [Heuristics].
func (h Heuristic) Merge(forward, reverse bitext.Links) bitext.Links {
	union, intersection := combine(forward, reverse)
	if h == Union {
		return union
	}
	if h == Intersection {
		return intersection
	}
	g := &growth{union: union}
	for _, link := range intersection {
		g.choose(link)
	}
	switch h {
	case GrowDiag:
		g.grow(g.borders)
	case GrowDiagFinal, GrowDiagFinalAnd:
		g.grow(g.borders)
		final := g.eitherFree
		if h == GrowDiagFinalAnd {
			final = g.bothFree
		}
		g.sweep(forward, final)
		g.sweep(reverse, final)
	case Refined:
		g.grow(func(link bitext.Link) bool { return g.bothFree(link) || g.extendsLine(link) })
	default:
		panic("symmetrize: unknown heuristic " + string(h))
	}
	return orNil(slices.DeleteFunc(union, func(link bitext.Link) bool { return !g.chosen.has(link) }))
}

func orNil(links bitext.Links) bitext.Links {
	if len(links) == 0 {
		return nil
	}
	return links
}

// combine walks the two in step.
func combine(a, b bitext.Links) (union, intersection bitext.Links) {
	if !isSet(a) || !isSet(b) {
		a, b = bitext.NewLinks(slices.Clone(a)), bitext.NewLinks(slices.Clone(b))
	}
	size := len(a) + len(b)
	room := make(bitext.Links, size+min(len(a), len(b)))
	for union, intersection = room[:0:size], room[size:size]; len(a) > 0 && len(b) > 0; {
		switch order := a[0].Compare(b[0]); {
		case order < 0:
			union, a = append(union, a[0]), a[1:]
		case order > 0:
			union, b = append(union, b[0]), b[1:]
		default:
			union, intersection, a, b = append(union, a[0]), append(intersection, a[0]), a[1:], b[1:]
		}
	}
	return orNil(append(append(union, a...), b...)), orNil(intersection)
}

func isSet(links bitext.Links) bool {
	for at := 1; at < len(links); at++ {
		if links[at-1].Compare(links[at]) >= 0 {
			return false
		}
	}
	return true
}

// linkSet has a bit for each link between the first words of a pair, and a map for any others.
type linkSet struct {
	rows   [firstWords]uint64
	others map[bitext.Link]bool
}

const firstWords = 64

func (s *linkSet) has(link bitext.Link) bool {
	if uint(link.Source|link.Target) < firstWords {
		return s.rows[link.Source]>>link.Target&1 != 0
	}
	return s.others != nil && s.others[link]
}

func (s *linkSet) add(link bitext.Link) {
	if uint(link.Source|link.Target) < firstWords {
		s.rows[link.Source] |= 1 << link.Target
		return
	}
	if s.others == nil {
		s.others = map[bitext.Link]bool{}
	}
	s.others[link] = true
}

// growth is a set of links that grows inside the union.
type growth struct {
	union  bitext.Links
	chosen linkSet
	words  linkSet // that have a link: a side, and a position
}

func wordsOf(link bitext.Link) (source, target bitext.Link) {
	return bitext.Link{Source: 0, Target: link.Source}, bitext.Link{Source: 1, Target: link.Target}
}

func (g *growth) choose(link bitext.Link) {
	source, target := wordsOf(link)
	g.chosen.add(link)
	g.words.add(source)
	g.words.add(target)
}

// sweep adds, in order, each link that is admitted at its turn.
func (g *growth) sweep(links bitext.Links, admits func(bitext.Link) bool) (grew bool) {
	for _, link := range links {
		if !g.chosen.has(link) && admits(link) {
			g.choose(link)
			grew = true
		}
	}
	return grew
}

func (g *growth) grow(admits func(bitext.Link) bool) {
	for grew := true; grew; {
		grew = g.sweep(g.union, admits)
	}
}

func (g *growth) bothFree(link bitext.Link) bool {
	source, target := wordsOf(link)
	return !g.words.has(source) && !g.words.has(target)
}

func (g *growth) eitherFree(link bitext.Link) bool {
	source, target := wordsOf(link)
	return !g.words.has(source) || !g.words.has(target)
}

func step(link bitext.Link, source, target int) bitext.Link {
	return bitext.Link{Source: link.Source + source, Target: link.Target + target}
}

// borders admits a link of a free word that touches a chosen link, diagonally too.
func (g *growth) borders(link bitext.Link) bool {
	if !g.eitherFree(link) {
		return false
	}
	for source := -1; source <= 1; source++ {
		for target := -1; target <= 1; target++ {
			if g.chosen.has(step(link, source, target)) {
				return true
			}
		}
	}
	return false
}

// neighbours says whether link has a chosen neighbour along the source, and along the target.
func (g *growth) neighbours(link bitext.Link) (source, target bool) {
	return g.chosen.has(step(link, -1, 0)) || g.chosen.has(step(link, 1, 0)), g.chosen.has(step(link, 0, -1)) || g.chosen.has(step(link, 0, 1))
}

// extendsLine admits a link with a horizontal or a vertical neighbour, unless
// some link would then have both (Och and Ney, section 4).
func (g *growth) extendsLine(link bitext.Link) bool {
	source, target := g.neighbours(link)
	if source == target {
		return false
	}
	for _, by := range [...]int{-1, 1} {
		next := step(link, by, 0)
		if target {
			next = step(link, 0, by)
		}
		if nextSource, nextTarget := g.neighbours(next); g.chosen.has(next) && (source && nextTarget || target && nextSource) {
			return false
		}
	}
	return true
}
