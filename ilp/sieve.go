package ilp

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
)

// sieve spares prune/1, which is slow, the refinements of one clause that cover too few
// positives to matter. It holds the clause's solutions, so each costs a few look-ups.
type sieve struct {
	needed int // positives; 0 lets all through
	width  int
	// solutions has the number of an example, then the value of each variable.
	solutions []join.Value
}

// needed returns the fewest positives with which a refinement of a node could win, or 0 if there is no call to spare.
func (s *search) needed(n *node) int {
	if s.exhaustive || !s.defined[prunePredicate] || n.clause.callsEngine() {
		return 0
	}
	needed := s.MinPositives
	for needed <= n.label.positives && !s.canWin(needed, n.label.length+1) {
		needed++
	}
	return needed
}

// sifts returns how many positives the current node would cover with a literal, counting no further than are needed.
func (r *refiner) sifts(ctx context.Context, m *mode, args []join.Arg) (_ int, err error) {
	if r.sieve.needed > 0 && r.sieve.width == 0 {
		err = r.fillSieve(ctx)
	}
	return r.sieve.count(m, args), err
}

func (r *refiner) fillSieve(ctx context.Context) error {
	const mostCells = 1 << 16
	v, n := &r.sieve, r.node
	v.width, v.solutions = 1+len(n.variables), v.solutions[:0]
	if n.known != nil && n.known.solutions != nil {
		for solution := range slices.Chunk(n.known.solutions, v.width) {
			if !r.ignored[solution[0]] {
				v.solutions = append(v.solutions, solution...)
			}
		}
		return nil
	}
	covered, err := r.covered(ctx, n, positive)
	r.among = covered.appendTo(r.among[:0])
	query, head, bindings := n.clause.join(), n.clause.Head.codes(), make([]join.Value, len(n.variables))
	for _, example := range r.among {
		if v.needed > 0 && !r.ignored[example] && bindHead(head, bindings, n.clause.Head.mode.example(positive, int(example))) {
			query.Each(bindings, func() bool {
				if v.solutions = append(append(v.solutions, join.Value(example)), bindings...); len(v.solutions) > mostCells {
					v.needed = 0
				}
				return v.needed > 0
			})
		}
	}
	if n.known != nil && v.needed > 0 && err == nil {
		n.known.solutions = slices.Clone(v.solutions)
		r.cache.words.Add(int64(len(v.solutions)))
	}
	return err
}

// count gives the benefit of the doubt to a literal that is no fact.
func (v *sieve) count(m *mode, args []join.Arg) int {
	if v.needed == 0 || m.relation == nil || len(m.inputs) == 0 {
		return v.needed
	}
	index, count, counted := m.relation.Index(m.inputs[0]), 0, join.Value(-1)
	for solution := range slices.Chunk(v.solutions, v.width) {
		bindings := solution[1:]
	rows:
		for rows := index.Rows(bindings[args[m.inputs[0]]]); len(rows) > 0 && solution[0] != counted; rows = rows[len(args):] {
			for at, arg := range args {
				if int(arg) < len(bindings) && arg.Value(bindings) != rows[at] {
					continue rows
				}
			}
			if count, counted = count+1, solution[0]; count == v.needed {
				return count
			}
		}
	}
	return count
}
