package program

import (
	"context"
	"math/rand/v2"
)

// Result is a program, and how it does on the examples.
type Result struct {
	Program
	Size, Errors int
	// Clauses is how many tables and skeletons the search looked at.
	Clauses int
}

// cost is the description length: a literal, a missed positive and a covered negative count alike
// (Hocquette and others, "Learning MDL logic programs from noisy data").
func (r Result) cost() int { return r.Size + r.Errors }

// Better tells whether r is to be preferred. A program that fits is, unless it is so long that it must be fitting noise.
func (r Result) Better(other Result) bool {
	switch fits, otherFits := r.Errors == 0, other.Errors == 0; {
	case fits && !otherFits:
		return r.Size <= tolerance(other)
	case otherFits && !fits:
		return other.Size > tolerance(r)
	}
	return r.cost() < other.cost()
}

func tolerance(noisy Result) int { return 3*noisy.cost()/2 + 30 }

type search struct {
	*Problem
	workers []*worker
	random  *rand.Rand
	limit   int64 // of the steps, for the stage at work
	Clauses int

	pool          []*rule
	hardNegatives []int32
	// fitting has no errors, and is nil until there is one. Otherwise is the best with some.
	fitting   *Result
	otherwise Result
}

// Learn returns the best program that it finds. If ctx ends, that is the best so far.
func Learn(ctx context.Context, p *Problem) Result {
	s := &search{Problem: p, random: rand.New(rand.NewPCG(5, 6)), otherwise: Result{Errors: len(p.Positives)}}
	for _, o := range p.Oracles {
		s.workers = append(s.workers, &worker{Problem: p, oracle: o})
	}
	s.hardNegatives = sample(newBitset(len(p.Negatives)).members(len(p.Negatives), false), exactSample, s.random)
	if len(p.Positives) > 0 {
		s.run(ctx)
	}
	best := s.otherwise
	if s.fitting != nil && (s.fitting.Better(best) || p.Noise == 0) {
		best = *s.fitting
	}
	best.Clauses = s.Clauses
	return best
}

func (s *search) run(ctx context.Context) {
	const widest = 4096
	if s.MaxClauses > 1 {
		s.limit = s.Effort * 3 / 4
		if s.recurse(ctx); s.fitting != nil {
			s.fitting.Size = s.size(s.fitting.Program) // without its handicap
		}
	}
	s.limit = s.Effort
	for width, round := 4, 0; width <= widest && s.goesOn(ctx); width, round = 2*width, round+1 {
		if s.fitting != nil && s.limit == s.Effort { // only a shorter one is left to find
			s.limit = min(s.Effort-1, 2*s.steps()+s.Effort/16)
		}
		start := s.steps()
		if s.Noise > 0 && (s.fitting == nil || !s.fitting.Better(s.otherwise) || round == 0) {
			s.cover(ctx, false, width, 1)
			s.offer(ctx, s.combine(false), 0)
		}
		limit := s.limit
		if s.Noise > 0 && s.fitting == nil { // if the examples are noisy, no effort is enough
			s.limit = min(limit, s.steps()+max(4*(s.steps()-start), s.Effort/8))
		}
		s.cover(ctx, true, width, [...]float64{1, 8}[round%2])
		s.limit = limit
		s.offer(ctx, s.combine(true), 0)
	}
}

func (s *search) steps() (steps int64) {
	for _, w := range s.workers {
		steps += w.steps
	}
	return steps
}

func (s *search) goesOn(ctx context.Context) bool {
	if s.Progress != nil {
		s.Progress(s.steps())
	}
	return ctx.Err() == nil && s.steps() < s.limit
}

// tolerated is the most literals that a program which fits may have.
func (s *search) tolerated() int {
	if s.Noise == 0 {
		return 1 << 30
	}
	return tolerance(s.otherwise)
}

// offer runs a program, and keeps it if it is the best of its kind. It tells whether the program fits.
func (s *search) offer(ctx context.Context, program Program, handicap int) bool {
	positives, negatives, ok := s.Run(context.WithoutCancel(ctx), program)
	r := Result{Program: program, Size: s.size(program), Errors: len(s.Positives) - positives + negatives}
	switch {
	case !ok || negatives > s.Noise*min(len(program), 1<<10) && s.Noise < len(s.Negatives):
		return false
	case r.Errors == 0 && (s.fitting == nil || r.Size+handicap < s.fitting.Size):
		r.Size += handicap
		s.fitting = &r
	case r.Errors > 0 && (r.cost() < s.otherwise.cost() || s.Noise == 0 && r.Errors < s.otherwise.Errors):
		s.otherwise = r
	}
	return r.Errors == 0
}
