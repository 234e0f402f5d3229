package ilp

import (
	"cmp"
	"context"
	"slices"

	"github.com/hornalign/hornalign/internal/work"
)

// residual is the first and second derivative of an example's log likelihood by
// its log odds, or a sum of them.
type residual struct{ slope, curve float32 }

// gain estimates what the best weight on some examples would add to the log
// likelihood. It is Newton's estimate, tempered for a rise, where that overshoots.
func (r residual) gain(shrinkage float64) float64 {
	slope := float64(r.slope)
	return slope * slope / (2 * (float64(r.curve) + max(slope, 0)/3 + shrinkage + 1e-9))
}

// hypothesis is a start with some tests, in their order.
type hypothesis struct {
	start *start
	tests []test
	// proofs are those of the start that pass the tests. They are dropped after the search.
	proofs   []int32
	cover    []Covered
	accurate bool
	credit   float64 // the part of its gain that its conditions' discounts leave
	score    float64 // that part less the cost of its conditions
}

// search returns the best clauses under each start, by a beam search.
func (s *space) search(ctx context.Context, search Search, examples []Example, residuals []residual) ([]*hypothesis, error) {
	if s.specialisers == nil {
		s.specialisers = make([]specialiser, work.Workers(s.settings.Threads))
	}
	found := make([][]*hypothesis, len(s.starts))
	err := work.Each(ctx, s.settings.Threads, len(s.starts), func(worker, at int) error {
		sp := &s.specialisers[worker]
		if sp.places == nil {
			*sp = specialiser{BoostSettings: s.settings, examples: examples, residuals: residuals, places: make([]int32, s.examples)}
		}
		sp.Search = search
		found[at] = sp.search(s.starts[at])
		return nil
	})
	return slices.Concat(found...), err
}

// specialiser is one worker's scratch space.
type specialiser struct {
	BoostSettings
	Search
	residuals   []residual // by example
	examples    []Example
	ofProofs    []proofSums
	sums        []proofSums
	refinements []refinement
	places      []int32 // by example: 1 + its place in the cover being made, or 0
}

// proofSums adds up some proofs.
type proofSums struct {
	residual
	// promise sums the positive slopes: no refinement can have a greater slope.
	promise              float32
	positives, negatives float32
	proofs               int32
}

func (s *proofSums) add(other *proofSums) {
	s.slope += other.slope
	s.curve += other.curve
	s.promise += other.promise
	s.positives += other.positives
	s.negatives += other.negatives
	s.proofs += other.proofs
}

func (sp *specialiser) isAccurate(s *proofSums) bool {
	return sp.accurate(s.slope, float64(s.positives), float64(s.negatives))
}

// refinement is a hypothesis with one more test, before its proofs are listed.
type refinement struct {
	parent                 *hypothesis
	test                   test
	proofs                 int32
	credit, score, promise float64
	accurate               bool
}

func (sp *specialiser) search(s *start) (found []*hypothesis) {
	root, all := &hypothesis{start: s, credit: 1, proofs: make([]int32, len(s.proofs))}, proofSums{}
	sp.ofProofs = slices.Grow(sp.ofProofs[:0], len(s.proofs))
	for at, proof := range s.proofs {
		r, x, degree := sp.residuals[proof.Example], &sp.examples[proof.Example], proof.Degree
		sp.ofProofs = append(sp.ofProofs, proofSums{residual{r.slope * degree, r.curve * degree * degree}, max(r.slope*degree, 0), x.Positive * degree, x.Negative * degree, 1})
		root.proofs[at] = int32(at)
		all.add(&sp.ofProofs[at])
	}
	root.score, root.accurate = all.gain(sp.Shrinkage), sp.isAccurate(&all)
	level := []*hypothesis{root}
	for conditions := 0; len(level) > 0; conditions++ {
		refinements := sp.refinements[:0]
		for _, h := range level {
			if h.accurate && h.score >= sp.MinGain {
				h.cover, found = sp.cover(h), append(found, h)
			}
			if conditions < sp.Conditions {
				refinements = sp.refine(h, refinements)
			}
		}
		sp.refinements = refinements
		next := sp.best(refinements, conditions+1 < sp.Conditions)
		for _, h := range level {
			h.proofs = nil
		}
		level = next
	}
	return found
}

// refine scores every test on the proofs of a hypothesis, in one pass over them.
func (sp *specialiser) refine(h *hypothesis, refinements []refinement) []refinement {
	s := h.start
	sp.sums = append(sp.sums[:0], make([]proofSums, s.tests)...)
	for column, slot := range s.slots {
		if slot.properties == nil {
			continue
		}
		sums := sp.sums[slot.first:]
		for _, proof := range h.proofs {
			for _, property := range slot.of(s.bindings[int(proof)*len(s.slots)+column]) {
				sums[property].add(&sp.ofProofs[proof])
			}
		}
	}
	cost := float64(sp.ConditionCost * float64(len(h.tests)+1))
	for _, slot := range s.slots {
		if slot.properties == nil {
			continue
		}
		for at, sum := range sp.sums[slot.first:][:len(slot.known)] {
			// A test that nearly all proofs pass says nothing.
			if sum.proofs == 0 || int(sum.proofs) > len(h.proofs)*19/20 || sp.Undiscounted && slot.known[at].condition.Discount > 0 {
				continue
			}
			credit := h.credit * (1 - slot.known[at].condition.Discount)
			r := refinement{h, slot.first + test(at), sum.proofs, credit, float64(credit*sum.gain(sp.Shrinkage)) - cost, credit * float64(sum.promise), sp.isAccurate(&sum)}
			if r.score >= sp.MinGain/4 || r.promise >= sp.MinGain {
				refinements = append(refinements, r)
			}
		}
	}
	return refinements
}

// best fills the beam. If it will be refined again, a part goes to the most
// promising, since two tests may each be of no use alone.
func (sp *specialiser) best(refinements []refinement, refinedAgain bool) (beam []*hypothesis) {
	var taken []*refinement
	defer func() { sp.distribute(taken, beam) }()
	take := func(most int, least float64, by func(*refinement) float64) {
		type ranked struct {
			value float64
			at    int
		}
		var good []ranked
		for at := range refinements {
			if value := by(&refinements[at]); value >= least {
				good = append(good, ranked{value, at})
			}
		}
		slices.SortFunc(good, func(a, b ranked) int { return cmp.Or(cmp.Compare(b.value, a.value), a.at-b.at) })
		for _, next := range good {
			r := &refinements[next.at]
			if len(beam) >= most {
				return
			}
			tests := append(slices.Clone(r.parent.tests), r.test)
			if slices.Sort(tests); !slices.ContainsFunc(beam, func(h *hypothesis) bool { return slices.Equal(h.tests, tests) }) {
				beam = append(beam, &hypothesis{start: r.parent.start, tests: tests, accurate: r.accurate, credit: r.credit, score: r.score})
				taken = append(taken, r)
			}
		}
	}
	ifAccurate := func(r *refinement) float64 {
		if r.accurate {
			return r.score
		}
		return 0
	}
	if !refinedAgain {
		take(sp.Beam, sp.MinGain, ifAccurate)
		return beam
	}
	take(sp.Beam/2, sp.MinGain, ifAccurate)
	take(sp.Beam*3/4, sp.MinGain/4, func(r *refinement) float64 { return r.score })
	take(sp.Beam, sp.MinGain, func(r *refinement) float64 { return r.promise })
	return beam
}

// distribute gives each hypothesis of a beam the proofs of its parent that pass
// its test. One pass over a parent's proofs serves all its children in a slot.
func (sp *specialiser) distribute(taken []*refinement, beam []*hypothesis) {
	for first, r := range taken {
		if beam[first].proofs != nil {
			continue
		}
		s := r.parent.start
		column := s.slotOf(r.test)
		slot := s.slots[column]
		children := make([]*hypothesis, len(slot.known))
		for at, other := range taken {
			if other.parent == r.parent && s.slotOf(other.test) == column {
				children[other.test-slot.first], beam[at].proofs = beam[at], make([]int32, 0, other.proofs)
			}
		}
		for _, proof := range r.parent.proofs {
			for _, property := range slot.of(s.bindings[int(proof)*len(s.slots)+column]) {
				if child := children[property]; child != nil {
					child.proofs = append(child.proofs, proof)
				}
			}
		}
	}
}

// cover keeps the surest proof of each example.
func (sp *specialiser) cover(h *hypothesis) []Covered {
	cover := make([]Covered, 0, len(h.proofs))
	for _, at := range h.proofs {
		proof := h.start.proofs[at]
		if place := sp.places[proof.Example]; place > 0 {
			cover[place-1].Degree = max(cover[place-1].Degree, proof.Degree)
		} else {
			cover = append(cover, proof)
			sp.places[proof.Example] = int32(len(cover))
		}
	}
	for _, c := range cover {
		sp.places[c.Example] = 0
	}
	return cover
}
