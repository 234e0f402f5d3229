package program

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/internal/work"
)

// rule is a clause without recursion, and what it covers of all the examples.
type rule struct {
	Clause
	positives, negatives bitset
}

// The samples that a search works on. That of the negatives grows by those that rules turn out to cover.
const (
	exactSample = 96
	noisySample = 512
	mostRows    = 40_000
)

// sample returns at most count numbers, in order.
func sample(among []int32, count int, source *rand.Rand) []int32 {
	chosen := slices.Clone(among)
	source.Shuffle(len(chosen), func(i, j int) { chosen[i], chosen[j] = chosen[j], chosen[i] })
	chosen = chosen[:min(len(chosen), count)]
	slices.Sort(chosen)
	return chosen
}

// members returns the numbers below count that are in a set, or with false those that are not.
func (b bitset) members(count int, in bool) (numbers []int32) {
	for at := range count {
		if b.has(at) == in {
			numbers = append(numbers, int32(at))
		}
	}
	return numbers
}

// cover finds one rule after another, each for the positives that those before it miss, and adds them to the pool.
func (s *search) cover(ctx context.Context, exact bool, width int, caution float64) {
	covered, wrong, size := newBitset(len(s.Positives)), newBitset(len(s.Negatives)), 0
	for s.goesOn(ctx) {
		left := covered.members(len(s.Positives), false)
		if len(left) == 0 || exact && size > s.tolerated() {
			return
		}
		r := s.nextRule(ctx, aim{exact: exact, caution: caution}, width, left, wrong.members(len(s.Negatives), false))
		if r == nil {
			return
		}
		before := covered.count() - wrong.count()
		covered, wrong, size = union(covered, r.positives), union(wrong, r.negatives), size+1+len(r.Body)
		if !exact && covered.count()-wrong.count()-before <= 1+len(r.Body) {
			return
		}
	}
}

func union(a, b bitset) bitset {
	either := slices.Clone(a)
	for at, word := range b {
		either[at] |= word
	}
	return either
}

// nextRule returns nil if it finds none.
func (s *search) nextRule(ctx context.Context, a aim, width int, left, negatives []int32) *rule {
	const rulesTested, mostTries = 12, 40
	size, chosen := noisySample, sample(negatives, noisySample, s.random)
	if a.exact {
		size, chosen = exactSample, s.hardNegatives
	}
	positives := sample(left, size, s.random)
	for try := 0; try < mostTries && s.goesOn(ctx); try++ {
		a.positiveWeight, a.negativeWeight = float64(len(left))/float64(len(positives)), float64(len(negatives))/float64(max(len(chosen), 1))
		a.prior = float64(len(positives)) / float64(len(positives)+len(chosen))
		found := s.beam(ctx, a, width, positives, chosen)
		var best *rule
		var missed []int32
		gain := func(r *rule) float64 {
			newly := func(among []int32, set bitset) int {
				return len(slices.DeleteFunc(slices.Clone(among), func(at int32) bool { return !set.has(int(at)) }))
			}
			whole := aim{exact: a.exact, positiveWeight: 1, negativeWeight: 1}
			return whole.worth(newly(left, r.positives), newly(negatives, r.negatives), 1+len(r.Body))
		}
		for at, clause := range found[:min(len(found), rulesTested)] {
			r := s.evaluate(ctx, clause)
			if r == nil {
				continue
			}
			if a.exact && r.negatives.count() > 0 && (at == 0 || best == nil) {
				missed = append(missed, sample(r.negatives.members(len(s.Negatives), true), 8, s.random)...)
			}
			if r.negatives.count() <= s.Noise && gain(r) > 0 {
				if r = s.keep(ctx, r); best == nil || gain(r) > gain(best) {
					best = r
				}
			}
		}
		if len(missed) == 0 || best != nil && (try >= 2 || gain(best) > float64(len(left)-1)) {
			s.harden(missed)
			return best
		}
		chosen = s.harden(missed)
	}
	return nil
}

func (s *search) harden(missed []int32) []int32 {
	s.hardNegatives = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.hardNegatives, missed))))
	return s.hardNegatives
}

// beam returns the rules that do best on the samples, the best first.
func (s *search) beam(ctx context.Context, a aim, width int, positives, negatives []int32) []Clause {
	root := &node{positives: tableOf(s.Positives, positives, len(s.Head)), negatives: tableOf(s.Negatives, negatives, len(s.Head))}
	for _, place := range s.Head {
		root.types = append(root.types, place.Type)
	}
	inner := min(4+width/4, 16)
	s.workers[0].mine(root, &a, inner)
	type scored struct {
		Clause
		worth float64
	}
	var found []scored
	seen := map[uint64]bool{}
	for level := []*node{root}; len(level) > 0; level = s.children(ctx, level, &a, inner, width, seen) {
		for _, n := range level {
			if n.best != nil {
				found, a.bound = append(found, scored{Clause{s.headArgs(), slices.Concat(n.body, n.best.tests)}, n.best.worth}), max(a.bound, n.best.worth)
			}
		}
		level = slices.DeleteFunc(level, func(n *node) bool { return n.positives == nil })
		if a.exact && a.bound > float64(len(positives)-1) && len(level) > 0 && len(level[0].body)+2 >= int(64*(float64(len(positives))-a.bound)+0.5) {
			break // no shorter rule is left
		}
	}
	slices.SortStableFunc(found, func(a, b scored) int { return cmp.Compare(b.worth, a.worth) })
	clauses := make([]Clause, len(found))
	for at, f := range found {
		clauses[at] = f.Clause
	}
	return clauses
}

// growth is a generator to add to a selection.
type growth struct {
	node    *node
	base    *selection
	literal Literal
}

// children mines the nodes that have one more generator. All but the width most promising lose their tables.
func (s *search) children(ctx context.Context, level []*node, a *aim, inner, width int, seen map[uint64]bool) (next []*node) {
	const batch = 64
	var kept []*node
	for growths := range slices.Chunk(s.growths(level, a), batch) {
		if !s.goesOn(ctx) {
			break
		}
		grown, digests := make([]*node, len(growths)), make([]uint64, len(growths))
		s.each(ctx, len(growths), func(w *worker, at int) { grown[at], digests[at] = w.grow(growths[at], a) })
		for at, digest := range digests {
			if seen[digest] {
				grown[at] = nil
			}
			seen[digest] = true
		}
		grown = slices.DeleteFunc(grown, func(n *node) bool { return n == nil })
		s.each(ctx, len(grown), func(w *worker, at int) { w.mine(grown[at], a, inner) })
		for _, n := range grown {
			if s.Clauses++; n.best != nil {
				next, a.bound = append(next, &node{body: n.body, best: n.best}), max(a.bound, n.best.worth)
			}
			n.best = nil
		}
		kept = append(kept, grown...)
		slices.SortStableFunc(kept, func(a, b *node) int { return cmp.Compare(b.promise, a.promise) })
		kept = slices.Delete(kept, affordable(kept, width), len(kept))
	}
	return append(kept, next...)
}

// affordable returns how many nodes to keep: at most width, with tables of some 60 MB.
func affordable(nodes []*node, width int) int {
	const mostCells = 15_000_000
	cells := 0
	for at, n := range nodes {
		if cells += len(n.positives.cells) + len(n.negatives.cells); at == width || cells > mostCells {
			return at
		}
	}
	return len(nodes)
}

func (s *search) growths(level []*node, a *aim) (growths []growth) {
	for _, n := range level {
		generators := s.workers[0].withConstants(s.literals(n.types, true, s.MaxVariables), n.positives)
		for at := range n.bases {
			base := &n.bases[at]
			if size := len(n.body) + len(base.tests); size >= s.MaxBody || a.worth(base.p, 0, size+2) <= a.bound*keptShare {
				continue
			}
			for _, literal := range generators {
				if s.needs(literal)&^base.ready == 0 {
					growths = append(growths, growth{n, base, literal})
				}
			}
		}
	}
	return growths
}

// grow returns nil if the node could not lead to a good rule. The number tells it from others.
func (w *worker) grow(g growth, a *aim) (*node, uint64) {
	n := &node{body: append(slices.Concat(g.node.body, g.base.tests), g.literal), types: w.extended(g.node.types, g.literal)}
	if n.positives = w.extend(g.node.positives, g.base.positives, g.literal, mostRows); n.positives == nil || w.repeatsOnce(n.body) {
		return nil, 0
	}
	all := fullBitset(n.positives.count())
	if p := n.positives.covered(all, all); p == 0 || a.worth(p, 0, 1+len(n.body)) <= a.bound*keptShare || w.repeatsColumn(n) {
		return nil, 0
	}
	if n.negatives = w.extend(g.node.negatives, g.base.negatives, g.literal, mostRows); n.negatives == nil {
		return nil, 0
	}
	return n, scramble(n.positives.fingerprint()) + n.negatives.fingerprint() + uint64(w.open(Clause{w.headArgs(), n.body})&(1<<len(w.Head)-1))
}

// repeatsColumn tells whether the last literal is an earlier one again, and can only have the same answer.
func (w *worker) repeatsColumn(n *node) bool {
	last, t := n.body[len(n.body)-1], n.positives
	return slices.ContainsFunc(n.body[:len(n.body)-1], func(earlier Literal) bool {
		if earlier.Predicate != last.Predicate {
			return false
		}
		for at := range t.count() {
			if !slices.EqualFunc(earlier.Args, last.Args, func(a, b join.Arg) bool { return a.Value(t.row(at)) == b.Value(t.row(at)) }) {
				return false
			}
		}
		return true
	})
}

func (s *search) each(ctx context.Context, count int, do func(w *worker, at int)) {
	_ = work.Each(context.WithoutCancel(ctx), len(s.workers), count, func(worker, at int) error { // nothing fails
		do(s.workers[worker], at)
		return nil
	})
}

// evaluate returns nil for a clause that cannot be called on some example.
func (s *search) evaluate(ctx context.Context, clause Clause) *rule {
	const batch = 4096 // a whole number of words, so threads share none
	clause, ok := s.ordered(clause)
	if !ok || s.open(clause) != 0 || !s.allows(clause) {
		return nil
	}
	r := &rule{clause, newBitset(len(s.Positives)), newBitset(len(s.Negatives))}
	for _, side := range []struct {
		examples []Example
		covered  bitset
	}{{s.Positives, r.positives}, {s.Negatives, r.negatives}} {
		failed := make([]bool, (len(side.examples)+batch-1)/batch)
		s.each(ctx, len(failed), func(w *worker, part int) {
			query := w.oracle.Compile(s.goals(clause.Body), len(s.Head))
			query.MostSteps = mostRows * batch / 16
			for at := part * batch; at < min(len(side.examples), (part+1)*batch) && !failed[part]; at++ {
				copy(query.Bindings, side.examples[at])
				holds, usable := query.Holds()
				if failed[part] = !usable; holds {
					side.covered.set(at)
				}
			}
			w.steps += int64(3 * query.Steps)
		})
		if slices.Contains(failed, true) {
			return nil
		}
	}
	return r
}

// keep drops the literals that a rule does not need, and adds it to the pool.
func (s *search) keep(ctx context.Context, r *rule) *rule {
	for at := len(r.Body) - 1; at >= 0; at-- {
		shorter := s.evaluate(ctx, Clause{r.Head, slices.Delete(slices.Clone(r.Body), at, at+1)})
		if shorter != nil && shorter.negatives.count() == r.negatives.count() {
			r, at = shorter, len(shorter.Body)
		}
	}
	dominates := func(a, b *rule) bool {
		return len(a.Body) <= len(b.Body) && s.size(Program{a.Clause}) <= s.size(Program{b.Clause}) &&
			a.positives.and(b.positives).count() == b.positives.count() && a.negatives.and(b.negatives).count() == a.negatives.count()
	}
	if !slices.ContainsFunc(s.pool, func(other *rule) bool { return dominates(other, r) }) {
		s.pool = append(slices.DeleteFunc(s.pool, func(other *rule) bool { return dominates(r, other) }), r)
	}
	return r
}
