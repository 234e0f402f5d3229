package joint

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
)

// memo has the alignments of some recent pairs, by their fingerprints. Real corpora repeat
// themselves: headings, formulas and boilerplate are a quarter of the work on Hansards.
type memo [1 << 14]atomic.Pointer[remembered]

// remembered has the numbers of a pair's words, and then each link with its confidence.
type remembered struct {
	owner            uint32
	sources, targets uint16
	cells            []uint32
}

// longestRemembered bounds a memo to some 10 MB.
const longestRemembered = 80

// slotInMemo returns nil unless the links of the pair at hand follow from the numbers of its words alone.
func (w *workspace) slotInMemo() *atomic.Pointer[remembered] {
	isUnknown := func(t token) bool { return t.id == unknown }
	if w.pair.Source.Parsed() || w.pair.Target.Parsed() || w.theory != nil && len(w.theory.named) > 0 || w.pair.Source.Len()+w.pair.Target.Len() > longestRemembered ||
		slices.ContainsFunc(w.tokens[source], isUnknown) || slices.ContainsFunc(w.tokens[target], isUnknown) {
		return nil
	}
	known := w.model.repeated.Load()
	if known == nil {
		known = new(memo)
		w.model.repeated.Store(known)
	}
	return &known[w.owner%uint32(len(known))]
}

func (w *workspace) remember(alignment aligners.Alignment) *remembered {
	r := &remembered{owner: w.owner, sources: uint16(len(w.tokens[source])), targets: uint16(len(w.tokens[target]))}
	r.cells = make([]uint32, 0, int(r.sources+r.targets)+2*len(alignment.Links))
	for _, tokens := range w.tokens {
		for word := range tokens {
			r.cells = append(r.cells, uint32(tokens[word].id))
		}
	}
	for at, link := range alignment.Links {
		r.cells = append(r.cells, uint32(link.Source<<16|link.Target), math.Float32bits(alignment.Confidence[at]))
	}
	return r
}

// recall is false unless the pair at hand is the one that was remembered, if any was.
func (w *workspace) recall(r *remembered) (alignment aligners.Alignment, found bool) {
	if r == nil || r.owner != w.owner || int(r.sources) != len(w.tokens[source]) || int(r.targets) != len(w.tokens[target]) {
		return alignment, false
	}
	cells := r.cells
	for _, tokens := range w.tokens {
		if !slices.EqualFunc(tokens, cells[:len(tokens)], func(t token, id uint32) bool { return uint32(t.id) == id }) {
			return alignment, false
		}
		cells = cells[len(tokens):]
	}
	if len(cells) > 0 {
		alignment = aligners.Alignment{Links: make(bitext.Links, len(cells)/2), Confidence: make([]float32, len(cells)/2)}
	}
	for at := range alignment.Links {
		alignment.Links[at] = bitext.Link{Source: int(cells[2*at] >> 16), Target: int(uint16(cells[2*at]))}
		alignment.Confidence[at] = math.Float32frombits(cells[2*at+1])
	}
	return alignment, true
}
