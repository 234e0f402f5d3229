package program

import (
	"cmp"
	"math"
	"slices"
)

// aim is what one search for a rule is after.
type aim struct {
	exact bool // it may cover no negative
	// Each example of the samples stands for so many.
	positiveWeight, negativeWeight float64
	prior                          float64 // the share of positives in the samples
	// caution makes the beam prefer precise rules to general ones.
	caution float64
	// bound is the worth of the best rule so far.
	bound float64
}

// worth is what a rule saves: by description length, or if it must be exact by the
// positives, with its size to break ties.
func (a *aim) worth(positives, negatives, size int) float64 {
	if !a.exact {
		return a.positiveWeight*float64(positives) - a.negativeWeight*float64(negatives) - float64(size)
	}
	if negatives > 0 {
		return math.Inf(-1)
	}
	return float64(positives) - float64(size)/64
}

// promise ranks unfinished rules. It is the information gain of Quinlan's FOIL.
func (a *aim) promise(positives, negatives, size int) float64 {
	p, n := float64(positives), float64(negatives)*a.caution
	prior := a.prior / (a.prior + (1-a.prior)*a.caution)
	return p*math.Log2(p/(p+n)/prior) - float64(size)/8
}

// node is a clause that ends in a generator, with its solutions on the samples.
type node struct {
	body                 []Literal
	types                []int
	positives, negatives *table

	// These come from mining it.
	promise float64
	bases   []selection // to add the next generator to
	best    *selection
}

// selection is some tests on a node, and the rows that pass them.
type selection struct {
	tests                []Literal
	positives, negatives bitset
	p, n                 int
	ready, open          Variables
	promise, worth       float64
}

type testBits struct {
	literal              Literal
	needs, mentions      Variables
	positives, negatives bitset
}

// tests returns those that some positive passes. Of tests that are alike it keeps the first, unless a bias might refuse that.
func (w *worker) tests(n *node, open Variables) (tests []testBits) {
	seen := map[uint64]bool{}
	for _, literal := range w.withConstants(w.literals(n.types, false, 0), n.positives) {
		t := testBits{literal: literal, needs: w.needs(literal), mentions: variablesOf(literal.Args), positives: w.test(n.positives, literal)}
		if t.positives.count() == 0 || slices.ContainsFunc(n.body, literal.equal) {
			continue
		}
		if t.negatives = w.test(n.negatives, literal); t.negatives == nil {
			continue
		}
		isIdle := t.positives.count() == n.positives.count() && t.negatives.count() == n.negatives.count() && t.mentions&open == 0
		if key := t.positives.hash(t.negatives.hash(uint64(t.mentions&open)<<32 | uint64(t.needs&open))); !isIdle && (!seen[key] || w.Allows != nil) {
			seen[key], tests = true, append(tests, t)
		}
	}
	return tests
}

// mine looks for the best conjunctions of tests on a node, by a beam search of some width.
func (w *worker) mine(n *node, a *aim, width int) {
	head := w.headArgs()
	all := selection{positives: fullBitset(n.positives.count()), negatives: fullBitset(n.negatives.count()), open: w.open(Clause{head, n.body})}
	all.p, all.n = n.positives.covered(all.positives, all.positives), n.negatives.covered(all.negatives, all.negatives)
	all.ready, _ = mentioned(Clause{head, n.body})
	all.ready |= w.needs(Literal{Self, head})
	m := miner{worker: w, node: n, aim: *a, tests: w.tests(n, all.open), seen: map[uint64]bool{}}
	m.score(&all)
	var met []selection
	for beam := []selection{all}; len(beam) > 0 && len(n.body)+len(beam[0].tests) < w.MaxBody; {
		beam = m.step(beam, width)
		met = append(met, beam...)
	}
	slices.SortStableFunc(met, byPromise)
	n.promise, n.bases = all.promise, append([]selection{all}, met[:min(len(met), 1+width/4)]...)
	if len(met) > 0 {
		n.promise = max(n.promise, met[0].promise)
	}
}

func byPromise(a, b selection) int { return cmp.Compare(b.promise, a.promise) }

type miner struct {
	*worker
	node  *node
	aim   aim
	tests []testBits
	seen  map[uint64]bool
}

// score ranks a selection, and notes it if it makes the best rule so far.
func (m *miner) score(s *selection) {
	size := 1 + len(m.node.body) + len(s.tests)
	s.promise, s.worth = m.aim.promise(s.p, s.n, size), m.aim.worth(s.p, s.n, size)
	if best := m.node.best; s.open == 0 && s.worth > 0 && (best == nil || s.worth > best.worth) && m.allows(Clause{m.headArgs(), slices.Concat(m.node.body, s.tests)}) {
		m.node.best, m.aim.bound = &selection{tests: s.tests, worth: s.worth}, max(m.aim.bound, s.worth)
	}
}

// step returns the best selections that have one more test, and could still be improved.
func (m *miner) step(beam []selection, width int) (next []selection) {
	type move struct {
		selection
		from *selection
		test *testBits
	}
	var moves []move
	n, size := m.node, 2+len(m.node.body)+len(beam[0].tests)
	for at := range beam {
		from := &beam[at]
		for number := range m.tests {
			t := &m.tests[number]
			m.steps += int64(2 + len(from.positives)/4)
			p := n.positives.covered(from.positives, t.positives)
			if p == 0 || t.needs&^from.ready != 0 || m.aim.worth(p, 0, size) <= m.aim.bound*keptShare {
				continue
			}
			m.steps += int64(8 + len(from.negatives)/4)
			s := selection{p: p, n: n.negatives.covered(from.negatives, t.negatives), ready: from.ready | t.mentions, open: from.open &^ t.mentions}
			s.promise = m.aim.promise(s.p, s.n, size)
			if best := n.best; s.open == 0 && m.aim.worth(s.p, s.n, size) > 0 && (best == nil || m.aim.worth(s.p, s.n, size) > best.worth) {
				if s.tests = append(slices.Clip(from.tests), t.literal); !m.repeatsOnce(slices.Concat(n.body, s.tests)) {
					m.score(&s)
				}
			}
			if s.n > 0 || s.open != 0 {
				moves = append(moves, move{s, from, t})
			}
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return byPromise(a.selection, b.selection) })
	for _, mv := range moves {
		if len(next) == width {
			break
		}
		s := mv.selection
		s.positives, s.negatives = mv.from.positives.and(mv.test.positives), mv.from.negatives.and(mv.test.negatives)
		m.steps += int64(20 + len(s.positives) + len(s.negatives))
		isIdle := s.open == mv.from.open && slices.Equal(s.negatives, mv.from.negatives)
		if key := s.positives.hash(s.negatives.hash(uint64(s.open))); !isIdle && !m.seen[key] {
			s.tests = append(slices.Clip(mv.from.tests), mv.test.literal)
			m.seen[key], next = true, append(next, s)
		}
	}
	return next
}

// keptShare is how near the best rule so far another must be able to come. Those that
// fall a little short may still be part of the shortest program.
const keptShare = 0.8
