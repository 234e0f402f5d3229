package spans

import (
	"cmp"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers/annotation"
)

const (
	// In a long sentence, only so many words are tried at each edge of a span.
	mostEdges = 32
	edgeWords = 32 // and so many at each end of a long span are compared with the target
	beamWidth = 8
	// leastEvidence is that below which a place is a guess.
	leastEvidence = 0.15
	// Leaving out a label scores so much. A tag is left out only if there is no room for it.
	noLabel = 1.3
	noTag   = -1000
)

// candidate is a run of target words.
type candidate struct {
	bitext.Span
	score    float32
	evidence float32
}

// likelyEdges returns the words that would best start a candidate, and those that would best end one, by the cues that add up over words and edges.
func (q *query) likelyEdges() (edges [2][]int) {
	size := len(q.words[target])
	var own, best [2][]float32
	for j := range size {
		own[0], own[1] = append(own[0], q.edges[0][j].score()-q.sums[j].score()), append(own[1], q.edges[1][j].score()+q.sums[j+1].score())
		edges[0], edges[1] = append(edges[0], j), append(edges[1], j)
	}
	best[0], best[1] = slices.Clone(own[1]), slices.Clone(own[0]) // of the other edge
	for j := 1; j < size; j++ {
		best[0][size-1-j], best[1][j] = max(best[0][size-1-j], best[0][size-j]), max(best[1][j], best[1][j-1])
	}
	for edge := range edges {
		slices.SortStableFunc(edges[edge], func(a, b int) int { return cmp.Compare(own[edge][b]+best[edge][b], own[edge][a]+best[edge][a]) })
		edges[edge] = edges[edge][:min(size, mostEdges, 4+mostEdges*2*edgeWords/(q.span.End-q.span.Start))]
	}
	return edges
}

// candidates returns them with the best first.
func (q *query) candidates() (all []candidate) {
	if size := len(q.words[target]); q.tag && q.span == (bitext.Span{End: len(q.words[source])}) && size > 0 {
		return []candidate{{Span: bitext.Span{End: size}, evidence: 1}} // what holds all of a segment holds all of its translation
	}
	edges, longest := q.likelyEdges(), 4*(q.span.End-q.span.Start)+8
	for _, start := range edges[0] {
		for _, last := range edges[1] {
			if run := (bitext.Span{Start: start, End: last + 1}); last >= start && last-start < longest {
				v := q.cuesOf(run)
				all = append(all, candidate{run, v.score(), v[linkedInside] + v[translatesInside] + v[copied] + v[chosenElsewhere]})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	return all
}

func holds(outer, inner bitext.Span) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

func apart(a, b bitext.Span) bool { return a.End <= b.Start || b.End <= a.Start }

// hypothesis has a choice for each of the first marks. That of one that has no words, or no place, is empty.
type hypothesis struct {
	chosen []candidate
	score  float32
}

// fits reports whether a candidate for the next mark lies within, or apart from, each earlier choice as the mark does in the source.
func (h *hypothesis) fits(marks []annotation.Mark, spans []bitext.Span, run bitext.Span) bool {
	next := len(h.chosen)
	if parent := marks[next].Parent; parent != annotation.None && h.chosen[parent].End == 0 {
		return false
	}
	for at, earlier := range h.chosen {
		switch {
		case earlier.End == 0:
		case holds(marks[at].Span, marks[next].Span):
			if !holds(earlier.Span, run) || earlier.Span == run && spans[at] != spans[next] && marks[next].Tag {
				return false
			}
		case apart(marks[at].Span, marks[next].Span) && !apart(earlier.Span, run):
			return false
		}
	}
	return true
}

// search chooses for the marks that have words.
func (p *pair) search(spans []bitext.Span) []candidate {
	marks, beam := p.units[p.unit].Marks, []hypothesis{{}}
	for at, mark := range marks {
		var candidates []candidate
		if spans[at].End > spans[at].Start {
			candidates = p.newQuery(at).candidates()
		}
		none := candidate{score: noLabel}
		if mark.Tag {
			none.score = noTag
		}
		var next []hypothesis
		for _, h := range beam {
			extend := func(c candidate) {
				next = append(next, hypothesis{append(slices.Clip(h.chosen), c), h.score + c.score})
			}
			for k, before := 0, len(next); k < len(candidates) && len(next)-before < beamWidth; k++ {
				if c := candidates[k]; (mark.Tag || c.evidence >= leastEvidence) && h.fits(marks, spans, c.Span) {
					extend(c)
				}
			}
			extend(none)
		}
		slices.SortStableFunc(next, func(a, b hypothesis) int { return cmp.Compare(b.score, a.score) })
		beam = next[:min(len(next), beamWidth)]
	}
	return beam[0].chosen
}

// place puts the spans, and then the lone tags among them.
func (p *pair) place() []Result {
	marks := p.units[p.unit].Marks
	spans, results := make([]bitext.Span, len(marks)), make([]Result, len(marks))
	for at, mark := range marks {
		spans[at] = p.wordsOf(mark.Span)
	}
	chosen := p.search(spans)
	for at, c := range chosen {
		if c.End > 0 {
			results[at] = Result{annotation.Place{Span: p.characters(c.Span), Found: true}, c.evidence < leastEvidence}
		}
	}
	for at, mark := range marks {
		if mark.Tag && spans[at].Start == spans[at].End {
			character := p.placeLone(at, spans, chosen, results)
			results[at].Place = annotation.Place{Span: bitext.Span{Start: character, End: character}, Found: true}
		}
	}
	return results
}
