package program

import (
	"math/bits"
	"slices"
)

// combiner chooses rules of the pool, for the least cost: their literals, and a weight for each error.
type combiner struct {
	*search
	weight int
}

func (c combiner) cost(chosen []*rule) int {
	errors := len(c.Positives)
	for at := range newBitset(len(c.Positives)) {
		var word uint64
		for _, r := range chosen {
			word |= r.positives[at]
		}
		errors -= bits.OnesCount64(word)
	}
	for at := 0; c.weight == 1 && at < (len(c.Negatives)+63)/64; at++ { // with any other weight, no rule covers a negative
		var word uint64
		for _, r := range chosen {
			word |= r.negatives[at]
		}
		errors += bits.OnesCount64(word)
	}
	return c.size(programOf(chosen)) + c.weight*errors
}

func programOf(rules []*rule) Program {
	program := make(Program, len(rules))
	for at, r := range rules {
		program[at] = r.Clause
	}
	return program
}

// trimmed drops rules for as long as that does not raise the cost, the best to drop first.
func (c combiner) trimmed(chosen []*rule, spared *rule) ([]*rule, int) {
	for cost := c.cost(chosen); ; {
		var best []*rule
		for at, r := range chosen {
			if r == spared {
				continue
			}
			rest := slices.Delete(slices.Clone(chosen), at, at+1)
			if lower := c.cost(rest); lower < cost {
				best, cost = rest, lower
			}
		}
		if best == nil {
			return chosen, cost
		}
		chosen = best
	}
}

// improved adds one rule at a time, and drops those that it makes needless, for as long as that pays.
func (c combiner) improved(chosen, pool []*rule) ([]*rule, int) {
	chosen, cost := c.trimmed(chosen, nil)
	for {
		var best []*rule
		for _, r := range pool {
			if slices.Contains(chosen, r) {
				continue
			}
			c.workers[0].steps += int64(len(chosen) * len(chosen) * (len(c.Positives) + len(c.Negatives) + 2000) / 256)
			if next, lower := c.trimmed(append(slices.Clip(chosen), r), r); lower < cost {
				best, cost = next, lower
			}
		}
		if best == nil {
			return chosen, cost
		}
		chosen = best
	}
}

// combine returns the best program of the pool's rules that it finds: by local search,
// which it starts again without each of the rules that it chose.
func (s *search) combine(exact bool) Program {
	const heavy, mostRestarts = 1 << 20, 8
	c, pool := combiner{s, 1}, s.pool
	if exact {
		c.weight, pool = heavy, slices.DeleteFunc(slices.Clone(pool), func(r *rule) bool { return r.negatives.count() > 0 })
	}
	chosen, cost := c.improved(nil, pool)
	for at, restarts := 0, 0; at < len(chosen) && restarts < mostRestarts; at, restarts = at+1, restarts+1 {
		isBarred := func(r *rule) bool { return r == chosen[at] }
		other, lower := c.improved(slices.DeleteFunc(slices.Clone(chosen), isBarred), slices.DeleteFunc(slices.Clone(pool), isBarred))
		if lower < cost {
			chosen, cost, at = other, lower, -1
		}
	}
	slices.SortStableFunc(chosen, func(a, b *rule) int { return b.positives.count() - a.positives.count() })
	return programOf(chosen)
}
