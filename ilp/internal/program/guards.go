package program

import (
	"context"
	"math/bits"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
)

// guard is a literal for one clause of a skeleton, with the generators that it needs.
type guard struct {
	clause   int
	literals []Literal
	passes   bitset // the derivations that it lets through
	mentions Variables
}

// Bounds on the search for the guards of one skeleton.
const (
	mostGuards = 4
	guardChain = 2 // the most generators of a guard
	// The steps for each of its derivations: at first, and if it is taken up again.
	briefGuarding, longGuarding = 1500, 40_000
)

// ambiguity is how many literals it counts against a recursive program that it gives other answers
// too, where the positives look like a function. The negatives seldom happen to be those.
const ambiguity = 3

// guarder chooses guards for one skeleton.
type guarder struct {
	*search
	*graph
	ctx      context.Context
	skeleton []*producer
	guards   []*guard
	proofs   []int32 // for each atom, a derivation that proves it, or -1
	end      int64   // of the steps
	size     int
	handicap int
}

// guard looks for guards of a skeleton, and tells whether more effort might find better ones.
func (s *search) guard(ctx context.Context, skeleton []*producer, g *graph, missed int, effort int64) (unfinished bool) {
	r := &guarder{search: s, graph: g, ctx: ctx, skeleton: skeleton, proofs: make([]int32, g.atoms)}
	for number, p := range skeleton {
		isUsed := slices.ContainsFunc(g.derivations, func(one derivation) bool { return one.clause == number })
		if r.size += p.size(); !isUsed || s.fitting != nil && r.size >= s.fitting.Size {
			return false
		}
	}
	const leastDerivations = 200
	effort *= int64(leastDerivations + len(g.derivations))
	all := fullBitset(len(g.derivations))
	for chain := 0; chain <= guardChain && !unfinished && (s.fitting == nil || r.size+chain < s.fitting.Size); chain++ {
		r.guards, r.end = nil, s.steps()+effort
		for number := range skeleton {
			r.findGuards(number, chain)
		}
		slices.SortStableFunc(r.guards, func(a, b *guard) int { return len(a.literals) - len(b.literals) })
		if missed == 0 {
			unfinished = r.fit(all, effort)
		}
		if s.fitting == nil && s.Noise > 0 {
			r.tolerate(all)
		}
	}
	return unfinished
}

// fit chooses guards that cut the negatives: with the rivals, and then without.
func (r *guarder) fit(all bitset, effort int64) (unfinished bool) {
	negatives := r.negatives
	defer func() { r.negatives, r.handicap = negatives, 0 }()
	for _, rivals := range [][]int32{r.rivals, nil} {
		r.negatives, r.end = slices.Concat(negatives, rivals), r.steps()+effort
		for most := 0; most <= mostGuards && r.steps() < r.end; most++ {
			r.choose(all, nil, r.guards, most)
		}
		if unfinished, r.handicap = unfinished || r.steps() >= r.end, ambiguity; len(rivals) == 0 {
			break
		}
	}
	return unfinished
}

// builds tells whether a generator makes terms that are no part of any example. A guard has no use for those.
func (r *guarder) builds(rows *table, generator Literal) bool {
	const probes, small = 4, 12
	look := r.workers[0].lookup(generator, rows.width)
	for at := 0; at < rows.count(); at += 1 + rows.count()/probes {
		answers, _ := look.rows(rows.row(at))
		for _, place := range look.fresh {
			if len(answers) > 0 && !r.Familiar(answers[place]) && r.Table.Digest(answers[place:place+1]).Size > small {
				return true
			}
		}
	}
	return false
}

// findGuards adds those of one clause. Of guards that do the same it keeps the shortest.
func (r *guarder) findGuards(clause, generators int) {
	p := r.skeleton[clause]
	t, others := &table{width: len(p.types)}, newBitset(len(r.derivations))
	for at, one := range r.derivations {
		if one.clause == clause {
			t.cells, t.owners = append(t.cells, one.row...), append(t.owners, int32(at))
		} else {
			others.set(at)
		}
	}
	finder := guardFinder{guarder: r, clause: clause, generators: generators, others: others, open: r.open(p.Clause), seen: map[uint64]*guard{}}
	finder.grow(nil, p.types, t.sealed())
}

type guardFinder struct {
	*guarder
	clause, generators int
	others             bitset // the derivations by other clauses
	open               Variables
	seen               map[uint64]*guard
}

// add takes a guard, with the rows that pass it: all of a table's if passed is nil.
func (r *guardFinder) add(literals []Literal, rows *table, passed bitset) {
	g := &guard{clause: r.clause, literals: literals, passes: slices.Clone(r.others)}
	for at, owner := range rows.owners {
		if passed == nil || passed.has(at) {
			g.passes.set(int(owner))
		}
	}
	g.mentions, _ = mentioned(Clause{Body: literals})
	count, key := g.passes.count(), g.passes.hash(uint64(g.mentions&r.open))
	if count == r.others.count() || count == len(r.derivations) && g.mentions&r.open == 0 {
		return
	}
	if earlier := r.seen[key]; earlier == nil {
		r.seen[key], r.guards = g, append(r.guards, g)
	} else if len(literals) < len(earlier.literals) {
		*earlier = *g
	}
}

// grow adds the guards that go on from a chain of generators.
func (r *guardFinder) grow(chain []Literal, types []int, rows *table) {
	w, p := r.workers[0], r.skeleton[r.clause]
	isWhole := func(last Literal) bool {
		_, all := contributing(chain, variablesOf(last.Args), len(p.types))
		return all && len(p.Body)+len(chain) < r.MaxBody && !slices.ContainsFunc(chain, last.equal) && !slices.ContainsFunc(p.Body, last.equal)
	}
	for _, test := range w.withConstants(slices.DeleteFunc(r.literals(types, false, 0), func(l Literal) bool { return !isWhole(l) }), rows) {
		if passed := w.test(rows, test); passed != nil {
			r.add(append(slices.Clip(chain), test), rows, passed)
		}
	}
	if len(chain) == r.generators || r.steps() > r.end || r.ctx.Err() != nil {
		return
	}
	for _, generator := range w.withConstants(r.literals(types, true, r.MaxVariables), rows) {
		if r.builds(rows, generator) {
			continue
		}
		if next := w.extend(rows, nil, generator, mostRows); next != nil && next.count() > 0 {
			longer := append(slices.Clip(chain), generator)
			if isWhole(generator) && len(r.Negatives) > 0 {
				r.add(longer, next, nil)
			}
			r.grow(longer, r.extended(types, generator), next)
		}
	}
}

// prove fills in the proofs that use only some derivations, and counts the examples that have one.
func (r *guarder) prove(allowed bitset) (positives, negatives int) {
	for atom := range r.proofs {
		r.proofs[atom] = -1
	}
	for at, word := range allowed {
		for ; word != 0; word &= word - 1 {
			number := 64*at + bits.TrailingZeros64(word)
			if one := &r.derivations[number]; r.proofs[one.proves] < 0 && (one.needs < 0 || r.proofs[one.needs] >= 0) {
				r.proofs[one.proves] = int32(number)
			}
		}
	}
	r.workers[0].steps += int64(10 + len(r.derivations)/2)
	count := func(atoms []int32) (count int) {
		for _, atom := range atoms {
			if atom >= 0 && r.proofs[atom] >= 0 {
				count++
			}
		}
		return count
	}
	return count(r.positives), count(r.negatives)
}

// choose adds at most so many of the candidates. One of them must cut the first proof
// of a negative, or else mention a variable that a clause leaves open.
func (r *guarder) choose(allowed bitset, chosen, candidates []*guard, most int) {
	size := r.size + r.handicap
	for _, g := range chosen {
		size += len(g.literals)
	}
	isWanted := r.need(allowed, chosen)
	if isWanted == nil {
		if most == 0 { // with fewer, it has been offered before
			_ = r.propose(chosen, true) || r.propose(chosen, false)
		}
		return
	}
	if most == 0 {
		return
	}
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(g *guard) bool {
		if r.fitting != nil && size+len(g.literals) >= r.fitting.Size || most == 1 && !isWanted(g) {
			return true
		}
		positives, _ := r.prove(allowed.and(g.passes))
		return positives < len(r.positives)
	})
	for at := 0; at < len(candidates) && r.steps() < r.end && r.ctx.Err() == nil; at++ {
		if g := candidates[at]; isWanted(g) {
			candidates = slices.Delete(candidates, at, at+1)
			at--
			r.choose(allowed.and(g.passes), append(chosen, g), candidates, most-1)
		}
	}
}

// need returns a test of what the next guard must do, or nil if none is needed.
func (r *guarder) need(allowed bitset, chosen []*guard) func(*guard) bool {
	r.prove(allowed)
	var shortest []int
	for _, atom := range r.negatives {
		var proof []int
		for ; atom >= 0 && r.proofs[atom] >= 0; atom = r.derivations[r.proofs[atom]].needs {
			proof = append(proof, int(r.proofs[atom]))
		}
		if proof != nil && (shortest == nil || len(proof) < len(shortest)) {
			shortest = proof
		}
	}
	if shortest != nil {
		return func(g *guard) bool {
			return slices.ContainsFunc(shortest, func(at int) bool { return !g.passes.has(at) })
		}
	}
	for number, p := range r.skeleton {
		open := r.open(p.Clause)
		for _, g := range chosen {
			if g.clause == number {
				open &^= g.mentions
			}
		}
		if open != 0 {
			return func(g *guard) bool { return g.clause == number && g.mentions&open&-open != 0 }
		}
	}
	return nil
}

// tolerate adds guards for as long as each shortens the description of noisy examples.
func (r *guarder) tolerate(allowed bitset) {
	var chosen []*guard
	size := r.size
	cost := func(allowed bitset, size int) int {
		positives, negatives := r.prove(allowed)
		return size + len(r.positives) - positives + negatives
	}
	least := cost(allowed, size)
	for range mostGuards {
		var best *guard
		for _, g := range r.guards {
			if lower := cost(allowed.and(g.passes), size+len(g.literals)); lower < least {
				best, least = g, lower
			}
		}
		if best == nil {
			break
		}
		allowed, chosen, size = allowed.and(best.passes), append(chosen, best), size+len(best.literals)
	}
	if least < r.otherwise.cost() {
		r.propose(chosen, true)
	}
}

// propose offers the skeleton with guards, and tells whether it fits. With sharing, guards
// that have the same generator get one copy of it, which is the same if it has one answer.
func (r *guarder) propose(chosen []*guard, sharing bool) bool {
	var program Program
	for number, p := range r.skeleton {
		c, variables := Clause{p.Head, slices.Clone(p.Body)}, len(p.types)
		for _, g := range chosen {
			if g.clause == number {
				c.Body, variables = addGuard(c.Body, g.literals, len(p.types), variables, sharing)
			}
		}
		if variables > r.MaxVariables || len(c.Body) > r.MaxBody || r.repeatsOnce(c.Body) || r.open(c) != 0 {
			return false
		}
		// The call comes as late as it can, so that all guards on the inputs come before it.
		slices.SortStableFunc(c.Body, func(a, b Literal) int { return min(b.Predicate, 0) - min(a.Predicate, 0) })
		c, ok := r.ordered(c)
		if program = append(program, c); !ok {
			return false
		}
	}
	r.workers[0].steps += int64(engineSteps * (len(r.derivations) + len(r.Positives) + len(r.Negatives)))
	fits := r.offer(r.ctx, program, r.handicap)
	if fits { // only a shorter one is left to find
		r.limit = min(r.limit, 2*r.steps()+r.Effort/32)
	}
	return fits
}

// addGuard appends literals whose variables from own on are new, and returns how many the clause then has.
func addGuard(body, literals []Literal, own, variables int, sharing bool) ([]Literal, int) {
	renamed := map[join.Arg]join.Arg{}
	for _, literal := range literals {
		literal.Args = slices.Clone(literal.Args)
		var fresh []int
		for place, arg := range literal.Args {
			if to, ok := renamed[arg]; ok {
				literal.Args[place] = to
			} else if int(arg) >= own {
				fresh = append(fresh, place)
			}
		}
		at := slices.IndexFunc(body, func(other Literal) bool {
			if !sharing || other.Predicate != literal.Predicate {
				return false
			}
			for place, arg := range other.Args {
				if arg != literal.Args[place] && (!slices.Contains(fresh, place) || int(arg) < own) || int(arg) < own && slices.Contains(fresh, place) {
					return false
				}
			}
			return true
		})
		for _, place := range fresh {
			to := join.Variable(variables)
			if at >= 0 {
				to = body[at].Args[place]
			} else {
				variables++
			}
			renamed[literal.Args[place]], literal.Args[place] = to, to
		}
		if at < 0 {
			body = append(body, literal)
		}
	}
	return body, variables
}
