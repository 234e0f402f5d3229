package ilp

import (
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// maxEmbeddings bounds the ways in which one clause is matched to the bottom
// clause of one seed.
const maxEmbeddings = 1000

// variable is what the modes know about a variable of a clause.
type variable struct {
	kind  int // its type
	depth int // the number of literals between the head's inputs and it
}

// unproduced is the depth of an output of the head that no literal gives yet.
const unproduced = math.MaxInt

// node is a clause in the search.
type node struct {
	clause    Clause
	variables []variable
	parent    *node
	key       string
	verdict   Verdict
	// embeddings lists the ways in which the clause is part of a seed's bottom
	// clause: the seed's number, then a term for each variable. Those of one seed
	// lie together.
	embeddings []join.Value
	coverage   *coverage
	label      label
	serial     int
	part       [sides]*storedSet // if known, what the last literal covers with those that it is linked to
	known      *lineage          // nil if no later search will meet it
}

// refiner is one worker's scratch space for refining clauses.
type refiner struct {
	*learner
	canonicaliser
	tally  tally
	sieve  sieve
	oracle *oracle.Oracle
	among  exampleSet
	// computed has the constants of lazy literals for the current node, by mode and input variables.
	computed map[string][][]term.Term
	ignored  []bool // positives that no longer count

	node      *node
	embedding int          // where the current embedding starts in node.embeddings
	seed      join.Value   // its seed
	terms     []join.Value // and its terms
	args      []join.Arg   // the literal being offered
	// previous has the terms of the seed's last embedding, if what that offered need not be offered again.
	// changed has those that differ, from both.
	previous, changed []join.Value
	inputs            []join.Value
	answers           []join.Value
	// offers logs each literal found: its number in the tally, the embedding,
	// and the terms of its new variables.
	offers  []join.Value
	growing []*node // by number in the tally: the children that need embeddings
}

func (l *learner) newRefiner() *refiner {
	places := 0
	for _, m := range l.modes {
		places = max(places, len(m.places))
	}
	return &refiner{learner: l, args: make([]join.Arg, places)}
}

// refinements returns the clauses that are one literal longer than the node's and
// are still part of the bottom clauses of at least support seeds.
func (r *refiner) refinements(ctx context.Context, n *node, support int) ([]*node, error) {
	r.node, r.offers = n, r.offers[:0]
	r.tally.reset()
	r.computed, r.sieve.width = nil, 0
	width, offer := 1+len(n.variables), r.offer
	for r.embedding = 0; r.embedding < len(n.embeddings); r.embedding += width {
		r.seed, r.terms = n.embeddings[r.embedding], n.embeddings[r.embedding+1:r.embedding+width]
		if r.previous = nil; r.isLast() && r.embedding > 0 && n.embeddings[r.embedding-width] == r.seed {
			r.previous, r.changed = n.embeddings[r.embedding-width+1:r.embedding], r.changed[:0]
			for at, value := range r.terms {
				if value != r.previous[at] {
					r.changed = append(r.changed, value, r.previous[at])
				}
			}
		}
		if err := r.saturate(ctx, offer); err != nil {
			return nil, err
		}
	}
	var children []*node
	r.growing = append(r.growing[:0], make([]*node, len(r.tally.candidates))...)
	body := append(slices.Clip(n.clause.Body), Literal{})
	for at, c := range r.tally.candidates {
		if int(c.support) < support {
			continue
		}
		child, err := r.child(ctx, c, body)
		if err != nil {
			return nil, err
		}
		if child == nil {
			continue
		}
		children = append(children, child)
		if r.refinable(child) {
			child.embeddings = make([]join.Value, 0, int(c.support)*(1+len(child.variables)))
			r.growing[at] = child
		}
	}
	if len(children) > 0 {
		r.embed(r.growing)
	}
	// In the order of the modes, whether they are answered by facts or by the engine.
	last := len(n.clause.Body)
	slices.SortStableFunc(children, func(a, b *node) int { return a.clause.Body[last].Mode - b.clause.Body[last].Mode })
	return children, nil
}

// child returns the node for a candidate, or nil. The last literal of body is scratch space.
func (r *refiner) child(ctx context.Context, c candidate, body []Literal) (n *node, err error) {
	m, parent, last := r.modes[c.mode], r.node, &body[len(body)-1]
	args := r.tally.args[c.start:][:len(m.places)]
	var number int32
	if parent.known != nil {
		number = r.cache.literals.add(c.mode, args, 0, 0)
		if pattern, known := parent.known.find(number); known {
			return pattern.under(parent), nil
		}
	}
	reach, err := r.sifts(ctx, m, args)
	switch {
	case err != nil || reach < r.sieve.needed && reach >= r.MinPositives: // another search may need fewer
		return nil, err
	case reach >= r.sieve.needed:
		*last = r.literal(m, args, last.Args[:0])
		n, err = r.admit(ctx, parent, Clause{Head: parent.clause.Head, Body: body})
	}
	if parent.known == nil || err != nil {
		return n, err
	}
	if n != nil {
		if n.parent, n.known = nil, (&lineage{}); !n.clause.recursive() {
			n.coverage = r.coverageOf(n)
		}
		r.cache.patterns++
	}
	parent.known.add(number, n)
	r.cache.words.Add(3)
	return n.under(parent), nil
}

func (l *learner) refinable(n *node) bool {
	return n.verdict != Final && n.clause.length() < l.ClauseLength
}

// isLast tells that no refinement of the node will be refined, so none needs embeddings.
func (r *refiner) isLast() bool { return r.node.clause.length()+1 >= r.ClauseLength }

// repeats tells that a ground literal gave the same offer in the previous embedding.
func (r *refiner) repeats(m *mode, row []join.Value) bool {
	for _, at := range m.inputs {
		if row[at] != r.previous[r.args[at]] {
			return false
		}
	}
	for _, at := range m.outputs {
		if slices.Contains(r.changed, row[at]) {
			return false
		}
	}
	return true
}

// offer generalises a ground literal of the bottom clause and counts it. Its
// inputs are already in r.args. As in any bottom clause, one term of one type
// is one variable.
func (r *refiner) offer(m *mode, row []join.Value) {
	if r.previous != nil && r.repeats(m, row) {
		return
	}
	start := len(r.offers)
	r.offers = append(r.offers, 0, join.Value(r.embedding))
	for _, at := range m.constants {
		r.args[at] = join.Constant(row[at])
	}
	for done, at := range m.outputs {
		r.args[at] = r.outputVariable(m, row, done, len(r.offers)-start-2)
		if int(r.args[at]) == len(r.terms)+len(r.offers)-start-2 {
			r.offers = append(r.offers, row[at])
		}
	}
	r.offers[start] = join.Value(r.tally.add(m.number, r.args[:len(row)], len(r.offers)-start-2, r.seed))
	if r.isLast() {
		r.offers = r.offers[:start]
	}
}

// outputVariable returns the variable for a mode's output: one of the clause,
// one of an earlier output, or else the one after the fresh ones so far.
func (r *refiner) outputVariable(m *mode, row []join.Value, output, fresh int) join.Arg {
	term, kind := row[m.outputs[output]], m.kinds[m.outputs[output]]
	if number := findVariable(r.node.variables, r.terms, term, kind); number < len(r.terms) {
		return join.Variable(number)
	}
	for _, at := range m.outputs[:output] {
		if row[at] == term && m.kinds[at] == kind {
			return r.args[at]
		}
	}
	return join.Variable(len(r.terms) + fresh)
}

// findVariable returns the variable of a type that stands for a term, or the
// number of variables if there is none.
func findVariable(variables []variable, terms []join.Value, term join.Value, kind int) int {
	for number, known := range terms {
		if known == term && variables[number].kind == kind {
			return number
		}
	}
	return len(terms)
}

// embed gives each growing child, by its number in the tally, its embeddings.
func (r *refiner) embed(growing []*node) {
	parent, width := r.node.embeddings, 1+len(r.node.variables)
	for offers := r.offers; len(offers) > 0; {
		child, from := growing[offers[0]], int(offers[1])
		end := 2 + int(r.tally.candidates[offers[0]].fresh)
		if child != nil && !child.crowded(parent[from]) {
			child.embeddings = append(append(child.embeddings, parent[from:from+width]...), offers[2:end]...)
		}
		offers = offers[end:]
	}
}

// crowded reports whether the seed has all the embeddings that it may have.
func (n *node) crowded(seed join.Value) bool {
	back := len(n.embeddings) - maxEmbeddings*(1+len(n.variables))
	return back >= 0 && n.embeddings[back] == seed
}

// admit makes the node for a clause that extends the parent's, or returns nil
// if the language excludes the clause. It keeps no part of the clause's last
// literal, so the caller may reuse that.
func (r *refiner) admit(ctx context.Context, parent *node, clause Clause) (*node, error) {
	last := clause.Body[len(clause.Body)-1]
	if last.equal(clause.Head) || slices.ContainsFunc(parent.clause.Body, last.equal) {
		return nil, nil
	}
	verdict, err := r.judge(ctx, clause)
	if verdict == Prune || err != nil {
		return nil, err
	}
	last.Args = slices.Clone(last.Args)
	clause.Body = append(slices.Clip(parent.clause.Body), last)
	n := &node{clause: clause, parent: parent, verdict: verdict, variables: extend(parent.variables, last)}
	if !n.completable() && !r.refinable(n) {
		return nil, nil
	}
	n.key = r.keyOf(n)
	return n, nil
}

func (r *refiner) keyOf(n *node) string {
	if n.clause.recursive() { // whether it ends depends on the order
		return n.clause.text()
	}
	return r.key(n.clause, len(n.variables))
}

// completable reports whether the clause could be part of a theory: the bias
// allows it, and the body gives every output of the head.
func (n *node) completable() bool {
	return n.verdict != Incomplete &&
		!slices.ContainsFunc(n.variables, func(v variable) bool { return v.depth == unproduced })
}

// extend returns the variables of a clause after a literal is added.
func extend(variables []variable, literal Literal) []variable {
	variables = slices.Clone(variables)
	depth := 1
	for _, at := range literal.mode.inputs {
		depth = max(depth, variables[literal.Args[at].Variable].depth+1)
	}
	for _, at := range literal.mode.outputs {
		if number := literal.Args[at].Variable; number < len(variables) {
			variables[number].depth = min(variables[number].depth, depth)
		} else {
			variables = append(variables, variable{kind: literal.mode.kinds[at], depth: depth})
		}
	}
	return variables
}

// head returns the clause without a body that generalises a seed under a head
// mode, with its one embedding, or nil if the seed does not fit the mode.
func (l *learner) head(m *mode, seed int) *node {
	row := m.example(positive, seed)
	if row == nil {
		return nil
	}
	n := &node{embeddings: []join.Value{join.Value(seed)}}
	args := make([]join.Arg, len(row))
	for at, place := range m.places {
		if place.use == constant {
			args[at] = join.Constant(row[at])
			continue
		}
		number := findVariable(n.variables, n.embeddings[1:], row[at], m.kinds[at])
		if number == len(n.variables) {
			n.variables = append(n.variables, variable{kind: m.kinds[at], depth: unproduced})
			n.embeddings = append(n.embeddings, row[at])
		}
		if place.use == input {
			n.variables[number].depth = 0
		}
		args[at] = join.Variable(number)
	}
	n.clause.Head = l.literal(m, args, nil)
	return n
}
