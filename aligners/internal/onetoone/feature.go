package onetoone

import "github.com/hornalign/hornalign/bitext"

const (
	reach          = 2 // of an adjacency feature, on either side
	furthestOffset = 8 // of a dependency feature; greater ones count as this
	adjacencySlots = 2 * reach * 2 * reach
	slots          = adjacencySlots + 2*furthestOffset
)

// slot says where the link lies that makes a feature active. It packs the
// offsets of ft_a(i-i', j-j', e_i') or of ft_d(j-j', rel) (Cherry and Lin, 3.2).
type slot int32

// withoutZero maps the offsets from -limit to limit, other than 0, to the numbers from 0.
func withoutZero(offset, limit int32) slot {
	if offset > 0 {
		offset--
	}
	return slot(offset + limit)
}

func adjacencySlot(sourceOffset, targetOffset int32) slot {
	return withoutZero(sourceOffset, reach)*2*reach + withoutZero(targetOffset, reach)
}

func dependencySlot(targetOffset int32) slot {
	return adjacencySlots + withoutZero(min(max(targetOffset, -furthestOffset), furthestOffset), furthestOffset)
}

// feature is a feature of one word pair.
type feature struct {
	Entry int32 // of the link table, or none for all word pairs together
	Slot  slot
	Term  int32 // the neighbouring source word, or the relation to the governor
}

// pooled returns the same feature for all word pairs, and for any neighbour.
func (f feature) pooled() feature {
	if f.Entry = none; f.Slot < adjacencySlots {
		f.Term = none
	}
	return f
}

// ratio returns P(ft|l)/P(ft|e,f), which is 1 where nothing is known.
func (t *tables) ratio(f feature) float32 {
	if ratio, ok := t.ratios[f]; ok {
		return ratio
	}
	if ratio, ok := t.ratios[f.pooled()]; ok {
		return ratio
	}
	return 1
}

// near reports whether an offset is within reach of an adjacency feature.
func near(offset int32) bool { return offset != 0 && offset >= -reach && offset <= reach }

// governor returns the head of a source word, or none if dependency features are off.
func (t *tables) governor(p *problem, word int32) int32 {
	if !t.Dependency || p.Tree == nil || p.Tree[word].Head == bitext.NoHead {
		return none
	}
	return int32(p.Tree[word].Head)
}

// neighbourhood returns the source words from first up to end, whose links can
// make adjacency features active for word.
func (t *tables) neighbourhood(p *problem, word int32) (first, end int32) {
	if !t.Adjacency {
		return 0, 0
	}
	return max(word-reach, 0), min(word+reach+1, int32(len(p.source)))
}

// inContext returns the gain of a candidate, given the links in s.context.
func (s *searcher) inContext(k int) float32 {
	c, t, p := &s.candidates[k], &s.model.tables, s.problem
	var evidence float32
	for other, end := t.neighbourhood(p, c.source); other < end; other++ {
		for target := s.context[other].first; target < s.context[other].end; target++ {
			if near(c.target - target) {
				evidence += s.logRatio(k, adjacencySlot(c.source-other, c.target-target), p.source[other])
			}
		}
	}
	if head := t.governor(p, c.source); head != none {
		for target := s.context[head].first; target < s.context[head].end; target++ {
			evidence += s.logRatio(k, dependencySlot(c.target-target), p.relations[c.source])
		}
	}
	return c.gain + float32(t.FeatureWeight*evidence)
}

// logRatio looks up each of a candidate's features once in a search.
func (s *searcher) logRatio(k int, at slot, term int32) float32 {
	c := &s.candidates[k]
	if c.known&(1<<at) == 0 {
		c.known |= 1 << at
		s.logRatios[k][at] = logarithm(s.model.tables.ratio(feature{c.entry, at, term}))
	}
	return s.logRatios[k][at]
}
