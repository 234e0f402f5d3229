package extract

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// reach is the least and the greatest position that some words are linked to.
type reach struct{ low, high int }

var nowhere = reach{math.MaxInt, -1}

func (r reach) join(other reach) reach { return reach{min(r.low, other.low), max(r.high, other.high)} }

func (r reach) within(other reach) bool { return r.low >= other.low && r.high <= other.high }

// projection has the reach of each word of a pair.
type projection struct{ source, target []reach }

func project(pair bitext.Pair, links bitext.Links) projection {
	p := projection{slices.Repeat([]reach{nowhere}, pair.Source.Len()), slices.Repeat([]reach{nowhere}, pair.Target.Len())}
	for _, link := range links {
		p.source[link.Source] = p.source[link.Source].join(reach{link.Target, link.Target})
		p.target[link.Target] = p.target[link.Target].join(reach{link.Source, link.Source})
	}
	return p
}

// phrasePairs visits the positions of each phrase pair that has a link, and no
// link that leaves it (Och et al. 1999). Visit must not keep the slices.
func (p projection) phrasePairs(options PhraseOptions, visit func(source, target []int)) {
	positions := make([]int, max(len(p.source), len(p.target)))
	for at := range positions {
		positions[at] = at
	}
	for first := range p.source {
		target := nowhere
		for last := first; last < len(p.source) && last-first < options.MaxLength; last++ {
			if target = target.join(p.source[last]); target == nowhere {
				continue
			}
			source := reach{first, last}
			if !slices.ContainsFunc(p.target[target.low:target.high+1], func(r reach) bool { return !r.within(source) }) {
				p.widen(target, options.MaxLength, func(wide reach) { visit(positions[first:last+1], positions[wide.low:wide.high+1]) })
			} else if first == last {
				if kept := p.aroundGap(first, options.Gap); kept != nil && len(kept) <= options.MaxLength {
					visit(positions[first:last+1], kept)
				}
			}
		}
	}
}

// widen visits a target span with every choice of the unlinked words beside it.
func (p projection) widen(span reach, maxLength int, visit func(reach)) {
	for low := span.low; low >= 0 && (low == span.low || p.target[low] == nowhere); low-- {
		for high := span.high; high < len(p.target) && (high == span.high || p.target[high] == nowhere) && high-low < maxLength; high++ {
			visit(reach{low, high})
		}
	}
}

// aroundGap returns the target span of one source word without the words that
// belong to others, or nil if those are more than gap (Ittycheriah and Roukos, 8).
func (p projection) aroundGap(source, gap int) []int {
	var kept []int
	span, own := p.source[source], reach{source, source}
	for target := span.low; target <= span.high; target++ {
		switch r := p.target[target]; {
		case r.within(own):
			kept = append(kept, target)
		case own.within(r): // the word may be shared, and so is neither in the phrase nor in a gap
			return nil
		default:
			if gap--; gap < 0 {
				return nil
			}
		}
	}
	return kept
}
