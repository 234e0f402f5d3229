package onetoone

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/beam"
)

// span is the target words from first up to end.
type span struct{ first, end int32 }

// choice is a link that a state has chosen, and the choice made before it.
type choice struct{ candidate, previous int32 }

// state is a partial alignment: the chosen links, and whichever of the
// candidates before next its greedy completion makes.
type state struct {
	last       int32 // into choices, or none
	next       int32
	completion int32 // into completions
}

// searcher is the scratch space of a search, which then allocates nothing.
type searcher struct {
	model   *Model
	problem *problem

	candidates  []candidate
	logRatios   [][slots]float32 // by candidate
	fixed       []span           // by source word
	fixedTarget []bool
	spellings   []spelled
	seen        []int32

	// The alignment that is being completed.
	partner  []int32 // the candidate that links each source word, or none
	taken    []bool  // by target word
	context  []span  // the links that are already scored, by source word
	gains    []float32
	cohesion cohesion

	agenda      *beam.Beam[state]
	choices     []choice
	completions []int32 // copies of partner, end to end
	visited     map[uint64]struct{}
	sample      *beam.Beam[int32] // into completions
	members     []members         // by candidate
}

// searcher returns scratch space with the candidates of a pair. It goes back to m.searchers.
func (m *Model) searcher(p *problem) *searcher {
	s, ok := m.searchers.Get().(*searcher)
	if !ok {
		s = &searcher{model: m, agenda: beam.New[state](m.search.Agenda), sample: beam.New[int32](MostSamples), visited: map[uint64]struct{}{}}
	}
	s.problem = p
	s.fixed, s.fixedTarget = zeroed(s.fixed, len(p.source)), zeroed(s.fixedTarget, len(p.target))
	for _, link := range p.Fixed {
		linked := &s.fixed[link.Source]
		if linked.end != int32(link.Target) { // of a phrase with a gap, the last part is the context
			linked.first = int32(link.Target)
		}
		linked.end, s.fixedTarget[link.Target] = int32(link.Target)+1, true
	}
	s.findCandidates()
	return s
}

// run is the best-first search (Cherry and Lin, 3.3). It returns the best terminal
// state. From the first terminal state on, only better states join the agenda.
func (s *searcher) run() state {
	s.start()
	bestScore := s.complete(none)
	best := state{last: none, completion: s.keep(bestScore)}
	s.agenda.Push(bestScore, best)
	finished := false
	for steps := 0; s.agenda.Len() > 0 && steps < s.model.settings.MostSteps; {
		popped := s.agenda.Pop()
		parent := popped.Item
		for tried := 0; tried < s.model.search.Beam && s.advance(&parent); tried++ {
			steps += len(s.candidates)
			s.choices = append(s.choices, choice{parent.next - 1, parent.last})
			child := state{last: int32(len(s.choices) - 1), next: parent.next}
			score := s.complete(child.last)
			if child.completion = s.keep(score); child.completion == none {
				continue
			}
			if !finished || score > bestScore {
				s.agenda.Push(score, child)
			}
			if score > bestScore {
				best, bestScore = child, score
			}
		}
		if int(parent.next) == len(s.candidates) {
			finished = true
		} else if !finished || popped.Score == bestScore {
			s.agenda.Push(popped.Score, parent)
		}
	}
	return best
}

func (s *searcher) start() {
	p := s.problem
	s.logRatios = slices.Grow(s.logRatios[:0], len(s.candidates))[:len(s.candidates)]
	s.partner, s.gains = zeroed(s.partner, len(p.source)), zeroed(s.gains, len(p.source))
	s.taken, s.context = zeroed(s.taken, len(p.target)), zeroed(s.context, len(p.source))
	if s.model.search.Cohesion {
		s.cohesion.setTree(p.Tree, len(p.target))
	}
	s.choices, s.completions = s.choices[:0], s.completions[:0]
	s.agenda.Reset()
	s.sample.Reset()
	clear(s.visited)
}

// advance moves a state past its next valid transition, and reports whether there
// is one. A link that its completion makes anyway would change nothing, and is skipped.
func (s *searcher) advance(st *state) bool {
	s.place(st.last)
	for int(st.next) < len(s.candidates) {
		c := &s.candidates[st.next]
		made := s.completions[st.completion+c.source] == st.next
		st.next++
		if !made && s.valid(c) {
			return true
		}
	}
	return false
}

// valid reports whether a link keeps the one-to-one and cohesion constraints.
func (s *searcher) valid(c *candidate) bool {
	return s.partner[c.source] == none && !s.taken[c.target] && s.cohesion.allows(c.source, c.target)
}

func (s *searcher) link(k int32) {
	c := &s.candidates[k]
	s.partner[c.source], s.taken[c.target] = k, true
	s.cohesion.add(c.source, c.target)
}

// place empties the alignment but for a state's choices.
func (s *searcher) place(last int32) {
	for source := range s.partner {
		s.partner[source] = none
	}
	clear(s.taken)
	s.cohesion.clear()
	for ; last != none; last = s.choices[last].previous {
		s.link(s.choices[last].candidate)
	}
}

// complete makes the greedy completion of a state, and returns its gain over the
// empty alignment. Links are added and scored in the order of their
// probabilities; one that is less likely than two null links is left out.
func (s *searcher) complete(last int32) float64 {
	s.place(last)
	copy(s.context, s.fixed)
	total := 0.0
	for k := range s.candidates {
		c := &s.candidates[k]
		chosen := s.partner[c.source] == int32(k)
		if !chosen && !s.valid(c) {
			continue
		}
		gain := s.inContext(k)
		if !chosen {
			if gain <= 0 {
				continue
			}
			s.link(int32(k))
		}
		s.context[c.source], s.gains[c.source] = span{c.target, c.target + 1}, gain
		total += float64(gain)
	}
	if s.model.search.Crossing > 0 && !s.model.tables.Summed {
		total += s.cross()
	}
	return total
}

// cross adds the links that are likely enough to pay for breaking cohesion, as
// they must where the tree is wrong. It returns their gain.
func (s *searcher) cross() float64 {
	total := 0.0
	for k := range s.candidates {
		c := &s.candidates[k]
		if s.partner[c.source] != none || s.taken[c.target] {
			continue
		}
		if gain := s.inContext(k) - s.model.search.Crossing; gain > 0 {
			s.partner[c.source], s.taken[c.target] = int32(k), true
			s.context[c.source], s.gains[c.source] = span{c.target, c.target + 1}, gain
			total += float64(gain)
		}
	}
	return total
}

// keep stores the current alignment and offers it to the sample. It returns
// none if the search has seen it before.
func (s *searcher) keep(score float64) int32 {
	var hash uint64
	for _, k := range s.partner {
		hash = (hash ^ hash>>29 + uint64(k+2)) * 0x9e3779b97f4a7c15
	}
	if _, seen := s.visited[hash]; seen {
		return none
	}
	s.visited[hash] = struct{}{}
	at := int32(len(s.completions))
	s.completions = append(s.completions, s.partner...)
	s.sample.Push(score, at)
	return at
}

// alignment returns the links of a state's completion that pass the threshold.
func (s *searcher) alignment(st state) aligners.Alignment {
	score := s.complete(st.last)
	var alignment aligners.Alignment
	for source, k := range s.partner {
		if k == none {
			continue
		}
		if confidence := s.confidence(int32(source), score); confidence >= s.model.search.Threshold {
			alignment.Links = append(alignment.Links, bitext.Link{Source: source, Target: int(s.candidates[k].target)})
			alignment.Confidence = append(alignment.Confidence, confidence)
		}
	}
	return alignment
}

// confidence weighs the best alignment against the same without a word's link,
// and against the best that the search saw with another link for that word.
func (s *searcher) confidence(source int32, best float64) float32 {
	k := s.partner[source]
	if s.model.tables.Summed {
		return s.candidates[k].score
	}
	odds := math.Exp(-float64(s.gains[source]))
	for _, rival := range s.sample.Items() {
		if s.completions[rival.Item+source] != k {
			odds += math.Exp(rival.Score - best)
			break
		}
	}
	return float32(1 / (1 + odds))
}
