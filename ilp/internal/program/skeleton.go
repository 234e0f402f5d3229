package program

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
)

// A skeleton is a recursive program with no literal but those that compute the inputs of its
// recursive calls and its outputs. It covers all that it would with guards, so one that
// misses a positive is dropped with all its specialisations.

// producer is a clause of a skeleton. The head's inputs are its first variables.
type producer struct {
	Clause
	types []int
	// before computes the inputs of the recursive call, if there is one, and after the outputs.
	before, after []Literal
	call          []join.Arg
	inputs        int // how many variables have values at the call
	descent       int // its number
	runner        *runner
}

func (p *producer) size() int { return 1 + len(p.Body) }

// The most generators that compute the inputs of a call, and the outputs of a clause.
const (
	mostBefore = 3
	mostAfter  = 3
	// mostPlaces bounds the inputs of the head, and its outputs.
	mostPlaces = 4
)

func (s *search) headPlaces(use Use) (places []int) {
	for at, place := range s.Head {
		if place.Use == use {
			places = append(places, at)
		}
	}
	return places
}

// chains visits each list of at most so many generators that can follow variables of these types.
func (s *search) chains(types []int, body []Literal, most int, visit func(types []int, body []Literal)) {
	visit(types, body)
	if len(body) == most || s.steps() > s.limit {
		return
	}
	for _, literal := range s.literals(types, true, s.MaxVariables) {
		// Of two orders of the same literals, one is enough.
		if last := len(body) - 1; slices.Contains(literal.Args, unknown) ||
			last >= 0 && literal.Predicate < body[last].Predicate && variablesOf(literal.Args)&(variablesOf(body[last].Args)&^s.needs(body[last])) == 0 {
			continue
		}
		s.workers[0].steps += lookupSteps
		s.chains(s.extended(types, literal), append(slices.Clip(body), literal), most, visit)
	}
}

// choices visits each way to fill some places of the head with variables of their types.
func (s *search) choices(places, types []int, chosen []join.Arg, visit func([]join.Arg)) {
	if len(chosen) == len(places) {
		visit(slices.Clone(chosen))
		return
	}
	for v, kind := range types {
		if kind == s.Head[places[len(chosen)]].Type && !slices.Contains(chosen, join.Variable(v)) {
			s.choices(places, types, append(chosen, join.Variable(v)), visit)
		}
	}
}

// contributing returns the variables that some depend on, and whether every generator
// has a part in that. Those below old were there before the generators.
func contributing(body []Literal, wanted Variables, old int) (Variables, bool) {
	for at, literal := range slices.Backward(body) {
		earlier := Variables(1)<<old - 1
		for _, other := range body[:at] {
			earlier |= variablesOf(other.Args)
		}
		if variablesOf(literal.Args)&^earlier&wanted == 0 {
			return wanted, false
		}
		wanted |= variablesOf(literal.Args)
	}
	return wanted, true
}

func (s *search) inputTypes() (types []int) {
	for _, place := range s.headPlaces(Input) {
		types = append(types, s.Head[place].Type)
	}
	return types
}

// spread returns arguments for the head's places, from its inputs and its outputs.
func (s *search) spread(inputs, outputs []join.Arg) []join.Arg {
	args := make([]join.Arg, len(s.Head))
	for at, place := range s.headPlaces(Input) {
		args[place] = inputs[at]
	}
	for at, place := range s.headPlaces(Output) {
		args[place] = outputs[at]
	}
	return args
}

func firstVariables(from, count int) []join.Arg {
	args := make([]join.Arg, count)
	for at := range args {
		args[at] = join.Variable(from + at)
	}
	return args
}

// finish returns the producers that go on from a start to the head's outputs, by so many generators, using all of some variables.
func (s *search) finish(start producer, generators int, mustUse Variables) (producers []*producer) {
	inputs := firstVariables(0, len(s.headPlaces(Input)))
	if generators < 0 || generators > min(mostAfter*min(len(s.headPlaces(Output)), 1), s.MaxBody-len(start.Body)) {
		return nil
	}
	s.chains(start.types, nil, generators, func(types []int, body []Literal) {
		if len(body) < generators {
			return
		}
		s.choices(s.headPlaces(Output), types, nil, func(outputs []join.Arg) {
			if used, all := contributing(body, variablesOf(outputs), len(start.types)); all && mustUse&^used == 0 {
				p := start
				p.types, p.after, p.Clause = types, body, Clause{s.spread(inputs, outputs), slices.Concat(start.Body, body)}
				if !s.repeatsOnce(p.Body) {
					producers = append(producers, &p)
				}
			}
		})
	})
	return producers
}

// descents returns the ways to compute the inputs of a recursive call that end on all the examples.
// Of those that do the same on them, it keeps the shortest.
func (s *search) descents(ctx context.Context) (descents []producer) {
	inputs := s.inputTypes()
	var candidates []producer
	s.chains(inputs, nil, min(mostBefore, len(inputs)+1, s.MaxBody-1), func(types []int, body []Literal) {
		s.choices(s.headPlaces(Input), types, nil, func(call []join.Arg) {
			if _, all := contributing(body, variablesOf(call), len(inputs)); all && len(body) > 0 {
				candidates = append(candidates, producer{types: types, before: body, call: call, inputs: len(types)})
			}
		})
	})
	slices.SortStableFunc(candidates, func(a, b producer) int { return len(a.before) - len(b.before) })
	seen := map[uint64]bool{}
	try := func(p producer) (ends bool) {
		digest, ends := s.workers[0].descend(&p)
		if ends && digest != 0 && !seen[digest] {
			p.descent = len(descents)
			seen[digest], descents = true, append(descents, p)
		}
		return ends
	}
	for _, p := range candidates {
		if !s.goesOn(ctx) || try(p) || len(p.before) > len(inputs) {
			continue
		}
		for _, test := range s.literals(p.types, false, 0) { // a test may be what ends it
			if guarded := p; !slices.Contains(test.Args, unknown) {
				guarded.before = append(slices.Clip(p.before), test)
				try(guarded)
			}
		}
	}
	return descents
}

// recursions returns the producers of a size that make the call of a descent.
func (s *search) recursions(p producer, size int) []*producer {
	outputs := firstVariables(len(p.types), len(s.headPlaces(Output)))
	call := Literal{Self, s.spread(p.call, outputs)}
	if p.types, p.Body = s.extended(p.types, call), append(slices.Clip(p.before), call); len(p.types) > s.MaxVariables {
		return nil
	}
	return s.finish(p, size-p.size(), variablesOf(outputs))
}

// recurse tries skeletons, the smallest first.
func (s *search) recurse(ctx context.Context) {
	if len(s.headPlaces(Input)) == 0 || len(s.headPlaces(Input)) > mostPlaces || len(s.headPlaces(Output)) > mostPlaces {
		return
	}
	w := s.workers[0]
	for _, example := range slices.Concat(s.Positives, s.Negatives) {
		w.largest = max(w.largest, 2*s.Table.Digest(example).Size+50)
	}
	bases := s.bases()
	w.mark = s.Table.Mark()
	descents, d := s.descents(ctx), newDeriver(s)
	limit := s.limit
	s.limit = limit * 2 / 3
	d.bySize(ctx, bases, descents)
	if d.guarding, s.limit = longGuarding, limit; s.fitting != nil {
		s.limit = min(limit, s.steps()+s.Effort/16)
	}
	for _, skeleton := range d.unfinished {
		if s.goesOn(ctx) {
			d.try(ctx, skeleton)
		}
	}
}

func (d *deriver) bySize(ctx context.Context, bases [][]*producer, descents []producer) {
	var recursive [][]*producer // by size
	const largest = 1 + mostBefore + 2 + mostAfter
	for size := 2; size < len(bases)+2*largest+otherDescent && (d.fitting == nil || size-thirdClause < d.fitting.Size) && len(descents) > 0; size++ {
		for len(recursive) < size {
			var producers []*producer
			for at := 0; at < len(descents) && d.goesOn(ctx); at++ {
				producers = append(producers, d.recursions(descents[at], len(recursive))...)
			}
			recursive = append(recursive, producers)
		}
		d.pairs(ctx, bases, recursive, size)
		if d.MaxClauses > 2 {
			d.triples(ctx, bases, recursive, size)
		}
	}
}

// bases returns the producers without a call, by size. Of those that do the same it keeps the shortest.
func (s *search) bases() [][]*producer {
	bases, seen := make([][]*producer, 2+mostAfter), map[uint64]bool{}
	for generators := range 1 + mostAfter {
		for _, p := range s.finish(producer{types: s.inputTypes(), inputs: len(s.inputTypes())}, generators, 0) {
			if behaviour, usable := s.workers[0].behaviour(p); usable && !seen[behaviour] {
				seen[behaviour], bases[p.size()] = true, append(bases[p.size()], p)
			}
		}
	}
	return bases
}

// A third clause counts for more than its size, since there are so many more such
// skeletons; and for more still if it is recursive in another way than the second.
const (
	thirdClause  = 1
	otherDescent = 4
)

func ofSize(bySize [][]*producer, size int) []*producer {
	if size < 0 || size >= len(bySize) {
		return nil
	}
	return bySize[size]
}

// pairs tries the skeletons of a size that have one base clause and one recursive one.
func (d *deriver) pairs(ctx context.Context, bases, recursive [][]*producer, size int) {
	for _, base := range slices.Concat(bases...) {
		for _, step := range ofSize(recursive, size-base.size()) {
			if !d.goesOn(ctx) {
				return
			}
			d.try(ctx, []*producer{base, step})
		}
	}
}

// triples tries those that have two of one kind, which come in one order only.
func (d *deriver) triples(ctx context.Context, bases, recursive [][]*producer, size int) {
	upTo := func(producers []*producer, last *producer) []*producer {
		if len(producers) > 0 && producers[0].size() >= last.size() {
			return producers[:slices.Index(producers, last)+1]
		}
		return producers
	}
	for _, base := range slices.Concat(bases...) {
		for _, step := range slices.Concat(recursive[:max(size-base.size(), 0)]...) {
			left := size - base.size() - step.size()
			for kind, thirds := range [][]*producer{upTo(ofSize(bases, left-thirdClause), base), upTo(ofSize(recursive, left-thirdClause), step), upTo(ofSize(recursive, left-otherDescent), step)} {
				d.w.steps += int64(1 + len(thirds)/4)
				for _, third := range thirds {
					switch {
					case kind > 0 && (third.descent == step.descent) != (kind == 1):
					case !d.goesOn(ctx):
						return
					case kind == 0:
						d.try(ctx, []*producer{third, base, step})
					default:
						d.try(ctx, []*producer{base, third, step})
					}
				}
			}
		}
	}
}
