package ilp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/prolog/term"
)

// Mend finds clauses that each cover one example, the seed, and are meant to be used one at a time
// with the given weight. An example is turned if that weight takes its Offset across 0. A clause's Gain
// is the weight of the examples that it turns the right way, less that of the others and the cost of its goals.
//
// Under each start, the conditions that hold of the seed are its bottom clause (Muggleton 1995), and the search
// tries every subset of Settings.Conditions at most. It returns at most so many clauses, the best first,
// no two of which turn nearly the same examples. Given clauses and Settings.Searches play no part.
func Mend(ctx context.Context, task WeightedTask, seed int, weight float64, most int) ([]WeightedClause, error) {
	if err := task.check(); err != nil {
		return nil, err
	}
	if seed < 0 || seed >= len(task.Examples) {
		return nil, fmt.Errorf("there is no example %d to mend: the task has %d", seed, len(task.Examples))
	}
	space, err := newSpace(ctx, &task)
	if err != nil {
		return nil, err
	}
	worth := make([]float64, len(task.Examples))
	for at, x := range task.Examples {
		if (x.Offset >= 0) != (float64(x.Offset)+weight >= 0) {
			worth[at] = math.Copysign(1, weight) * float64(x.Positive-x.Negative)
		}
	}
	var asking sync.Mutex
	admits := func(h *hypothesis) (bool, error) {
		if task.Admits == nil {
			return true, nil
		}
		asking.Lock()
		defer asking.Unlock()
		return task.Admits(h.clause(weight), nil)
	}
	found := make([][]*hypothesis, len(space.starts))
	err = work.Each(ctx, task.Settings.Threads, len(space.starts), func(_, at int) error {
		_, body := term.Split(task.Starts[at].Clause)
		m := mender{start: space.starts[at], settings: &task.Settings, seed: int32(seed), worth: worth, admits: admits}
		found[at] = m.search(task.Settings.ConditionCost * float64(len(term.Conjuncts(body))))
		return m.err
	})
	if err != nil {
		return nil, err
	}
	pool := slices.Concat(found...)
	slices.SortStableFunc(pool, func(a, b *hypothesis) int { return cmp.Compare(b.score, a.score) })
	var taken []*hypothesis
	var clauses []WeightedClause
	for _, h := range pool {
		if len(taken) < most && !slices.ContainsFunc(taken, h.resembles) {
			taken, clauses = append(taken, h), append(clauses, h.clause(weight))
		}
	}
	return clauses, nil
}

func (h *hypothesis) clause(weight float64) WeightedClause {
	clause := WeightedClause{Start: h.start.number, Weight: weight, Gain: h.score}
	for _, t := range h.tests {
		clause.Conditions = append(clause.Conditions, h.start.goal(t))
	}
	return clause
}

// mender searches the clauses under one start that cover the seed.
type mender struct {
	start    *start
	settings *BoostSettings
	seed     int32
	worth    []float64     // of turning each example
	best     []*hypothesis // as many as the beam holds, the best first
	admits   func(*hypothesis) (bool, error)
	err      error
}

func (m *mender) search(cost float64) []*hypothesis {
	var turning, seeds []int32
	for at, proof := range m.start.proofs {
		if m.worth[proof.Example] != 0 {
			turning = append(turning, int32(at))
		}
		if proof.Example == m.seed {
			seeds = append(seeds, int32(at))
		}
	}
	slices.SortStableFunc(turning, func(a, b int32) int { return cmp.Compare(m.start.proofs[a].Example, m.start.proofs[b].Example) })
	for _, proof := range seeds {
		m.descend(nil, m.start.testsOf(proof), turning, cost)
	}
	return m.best
}

// testsOf returns the tests that a proof passes.
func (s *start) testsOf(proof int32) (tests []test) {
	for column, slot := range s.slots {
		if slot.properties != nil {
			for _, property := range slot.of(s.bindings[int(proof)*len(s.slots)+column]) {
				tests = append(tests, slot.first+property)
			}
		}
	}
	return tests
}

// descend scores a clause by its proofs, which are in the order of their examples, and then adds each open test.
func (m *mender) descend(tests, open []test, proofs []int32, cost float64) {
	s, score, promise := m.start, -cost, -cost
	var cover []Covered
	for _, at := range proofs {
		if proof := s.proofs[at]; len(cover) == 0 || cover[len(cover)-1].Example != proof.Example {
			cover = append(cover, proof)
			score, promise = score+m.worth[proof.Example], promise+max(m.worth[proof.Example], 0)
		}
	}
	refused := m.offer(&hypothesis{start: s, tests: slices.Clone(tests), cover: cover, score: score})
	if len(tests) >= m.settings.Conditions || len(m.best) > 0 && len(m.best) == m.settings.Beam && promise <= m.best[len(m.best)-1].score {
		return
	}
	for at, t := range open {
		column := s.slotOf(t)
		slot := s.slots[column]
		var passing []int32
		for _, proof := range proofs {
			if slices.Contains(slot.of(s.bindings[int(proof)*len(s.slots)+column]), t-slot.first) {
				passing = append(passing, proof)
			}
		}
		if len(passing) < len(proofs) || refused {
			m.descend(append(tests, t), open[at+1:], passing, cost+float64(m.settings.ConditionCost*(1+slot.known[t-slot.first].condition.Discount)))
		}
	}
}

// offer keeps a clause if it is among the best, no better one is much the same, and the task does not refuse it.
func (m *mender) offer(h *hypothesis) (refused bool) {
	at := len(m.best)
	for at > 0 && h.score > m.best[at-1].score {
		at--
	}
	if at >= m.settings.Beam || m.err != nil || slices.ContainsFunc(m.best[:at], h.resembles) {
		return false
	}
	var admitted bool
	if admitted, m.err = m.admits(h); admitted {
		m.best = slices.Insert(slices.DeleteFunc(m.best, h.resembles), at, h)
		m.best = m.best[:min(len(m.best), m.settings.Beam)]
	}
	return !admitted
}

// resembles reports whether two clauses share three quarters of the examples that either covers. Both covers are in order.
func (h *hypothesis) resembles(other *hypothesis) bool {
	shared := 0
	for a, b := h.cover, other.cover; len(a) > 0 && len(b) > 0; {
		switch order := cmp.Compare(a[0].Example, b[0].Example); {
		case order < 0:
			a = a[1:]
		case order > 0:
			b = b[1:]
		default:
			a, b, shared = a[1:], b[1:], shared+1
		}
	}
	return 4*shared >= 3*(len(h.cover)+len(other.cover)-shared)
}
