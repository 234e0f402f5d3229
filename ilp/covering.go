package ilp

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
)

// covering adds one clause at a time.
type covering struct {
	*learner
	explained []bool
	facts     []int // the places in the theory of the examples that it keeps
	random    *rand.Rand
	// pending is the best clause of a search that was stopped.
	pending *node
}

// retries bounds the further passes over the seeds that a recursive task gets.
const retries = 4

func (l *learner) cover(ctx, searching context.Context) ([]Rule, error) {
	c := covering{learner: l, explained: make([]bool, len(l.examples[positive])), random: rand.New(rand.NewPCG(7, 8))}
	if err := l.unlessStopped(searching, c.run(searching)); err != nil {
		return nil, err
	}
	if c.pending != nil {
		if _, err := c.adopt(ctx, c.pending.clause); err != nil {
			return nil, err
		}
	}
	rules, err := l.count(ctx, l.theory)
	if err == nil {
		err = c.markMemorised(ctx, rules)
	}
	if err != nil || !l.recursive || l.record.stopped || len(c.unexplained()) == 0 && !slices.ContainsFunc(rules, func(r Rule) bool { return r.Memorised }) {
		return rules, err
	}
	// The examples may lack the steps between them, which covering needs.
	if whole, err := l.fittingProgram(ctx, searching); whole != nil || err != nil {
		return whole, err
	}
	return rules, nil
}

func (c *covering) run(ctx context.Context) error {
	for pass := 0; ; pass++ {
		before := len(c.theory)
		if err := c.pass(ctx); err != nil {
			return err
		}
		// A recursive clause covers nothing until its base case is there. So the
		// seeds that failed are tried again when the theory has grown; if it has
		// not, the smallest of them is taken as a base case.
		left := c.unexplained()
		if !c.recursive || pass == retries || len(left) == 0 {
			break
		}
		if len(c.theory) == before {
			smallest := slices.MinFunc(left, func(a, b int32) int {
				return len(c.examples[positive][a].String()) - len(c.examples[positive][b].String())
			})
			if err := c.memorise(ctx, smallest); err != nil {
				return err
			} else if len(c.theory) == before {
				break
			}
		}
	}
	for _, seed := range c.unexplained() {
		if err := c.memorise(ctx, seed); err != nil {
			return err
		}
	}
	return nil
}

// pass takes each unexplained positive as a seed: in order, or samplesize at a time in a fixed shuffle.
func (c *covering) pass(ctx context.Context) error {
	seeds := c.unexplained()
	if c.seeds > 0 {
		c.random.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	}
	for total := len(seeds); len(seeds) > 0; {
		c.progress("examples", total-len(seeds), total)
		taken := min(max(c.seeds, 1), len(seeds))
		found, err := c.generalise(ctx, seeds[:taken])
		switch {
		case err != nil || !found && c.refine == byUser: // whose search is the same for any seed
			return err
		case !found || taken == 1 && c.refine != byUser:
			seeds = seeds[taken:]
		}
		if found {
			seeds = slices.DeleteFunc(seeds, func(seed int32) bool { return c.explained[seed] })
		}
	}
	return nil
}

// unexplained leaves out the positives that fit no head mode.
func (c *covering) unexplained() exampleSet {
	return slices.DeleteFunc(c.usable(positive), func(example int32) bool { return c.explained[example] })
}

// headOf returns the first head mode that an example fits, or nil.
func (l *learner) headOf(s side, example int32) *mode {
	for _, m := range l.heads {
		if m.examples[s].fits[example] {
			return m
		}
	}
	return nil
}

// generalise adds the best clause for some seeds, if one beats a seed itself. It tells whether that explains more.
func (c *covering) generalise(ctx context.Context, seeds exampleSet) (bool, error) {
	for _, careful := range []bool{false, true} {
		best, err := c.bestFor(ctx, seeds, careful)
		if err != nil {
			c.pending = best
			return false, err
		}
		if best == nil {
			break
		}
		before := len(c.unexplained())
		if adopted, err := c.adopt(ctx, best.clause); adopted || err != nil {
			return len(c.unexplained()) < before, err
		}
	}
	return false, nil
}

// bestFor returns the best clause so far, even with an error.
func (c *covering) bestFor(ctx context.Context, seeds exampleSet, careful bool) (best *node, err error) {
	// Aleph counts the seed as a clause of two literals, Seed :- true.
	bound := c.scored(label{positives: 1, length: 2})
	switch c.Evaluation {
	case PositiveOnly:
		bound.score = math.Inf(-1) // nothing is less general than the seed
	case userCost:
		bound.score, err = c.cost(ctx, c.clauseOf(c.examples[positive][seeds[0]]), bound)
	}
	for at := 0; at < len(seeds) && err == nil; at++ {
		s := c.newSearch()
		s.explained, s.bound, s.careful, s.best = c.explained, bound, careful, best
		if err = s.run(ctx, seeds[at:at+1]); err == nil && c.abduce {
			err = s.explainByAbduction(ctx, seeds[at])
		}
		best, bound = s.best, s.bound
	}
	return best, err
}

// memorise adds a seed as a fact, if the settings allow so small a clause.
func (c *covering) memorise(ctx context.Context, seed int32) error {
	if c.explained[seed] || c.MinPositives > 1 {
		return ctx.Err()
	}
	m := c.headOf(positive, seed)
	var args []join.Arg
	for _, value := range m.example(positive, int(seed)) {
		args = append(args, join.Constant(value))
	}
	fact := Clause{Head: c.literal(m, args, nil)}
	if example := c.task.Positives[seed]; !oracle.IsGround(example) {
		fact = c.clauseOf(example)
	}
	negatives, err := c.test(ctx, fact, negative, c.all(negative))
	adopted := len(negatives) <= c.Noise && err == nil
	if adopted {
		adopted, err = c.adopt(ctx, fact)
	}
	if adopted {
		c.facts = append(c.facts, len(c.theory)-1)
	} else if err == nil {
		c.record.warn(fmt.Sprintf("%s was left out: with it the theory would prove a negative example, or not end", c.task.Positives[seed]))
	}
	return err
}

// adopt adds a clause, unless the theory would then be unsound.
func (c *covering) adopt(ctx context.Context, clause Clause) (adopted bool, err error) {
	var o outcome
	clauses := append(slices.Clip(c.theory), clause)
	switch adopted = true; {
	case c.needsRun(clauses):
		o, adopted, err = c.sound(ctx, clauses)
	case clause.callsEngine():
		_, adopted, err = c.sound(ctx, []Clause{clause})
		fallthrough
	default:
		if adopted {
			o[positive], err = c.test(ctx, clause, positive, c.unexplained())
		}
	}
	if !adopted || err != nil {
		return false, err
	}
	if c.theory = clauses; c.recursive {
		clear(c.cache.recursive)
		clear(c.bottoms.proved)
	}
	for _, example := range o[positive] {
		c.explained[example] = true
	}
	return true, nil
}

// markMemorised marks the facts that no other example needs as a base case.
func (c *covering) markMemorised(ctx context.Context, rules []Rule) error {
	for _, at := range c.facts {
		rules[at].Memorised = true
	}
	if !c.needsRun(c.theory) {
		return nil
	}
	general := func() (clauses []Clause) {
		for _, rule := range rules {
			if !rule.Memorised {
				clauses = append(clauses, rule.Clause)
			}
		}
		return clauses
	}
	proved, err := c.entailed(ctx, general(), positive, c.usable(positive))
	for _, at := range c.facts {
		if err != nil {
			break
		}
		var more exampleSet
		rules[at].Memorised = false
		if more, err = c.entailed(ctx, general(), positive, c.usable(positive).without(proved)); len(more) > rules[at].Positives {
			proved = slices.Sorted(slices.Values(append(proved, more...)))
		} else {
			rules[at].Memorised = true
		}
	}
	return err
}
