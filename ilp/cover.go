package ilp

import (
	"context"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// exampleSet is the numbers of some examples of one side, in order.
type exampleSet []int32

// storedSet is an exampleSet, or a bit for each example where that is smaller.
type storedSet struct {
	count   int
	members exampleSet
	bits    []uint32
}

func store(set exampleSet, among int) storedSet {
	stored := storedSet{count: len(set)}
	if words := (among + 31) / 32; len(set) <= words {
		stored.members = slices.Clone(set)
	} else {
		stored.bits = make([]uint32, words)
		for _, example := range set {
			stored.bits[example/32] |= 1 << (example % 32)
		}
	}
	return stored
}

func (s *storedSet) has(example int32) bool {
	if s.bits != nil {
		return s.bits[example/32]&(1<<(example%32)) != 0
	}
	_, found := slices.BinarySearch(s.members, example)
	return found
}

// appendTo appends the members.
func (s *storedSet) appendTo(set exampleSet) exampleSet {
	for at, word := range s.bits {
		for ; word != 0; word &= word - 1 {
			set = append(set, int32(32*at+bits.TrailingZeros32(word)))
		}
	}
	return append(set, s.members...)
}

// coverage is the examples that a clause covers. Each side is worked out when
// it is first needed.
type coverage [sides]struct {
	once sync.Once
	storedSet
	err  error
	done bool
}

// cache keeps coverage from search to search, by canonical clause.
type cache struct {
	plain     map[string]*coverage
	recursive map[string]*coverage // true only until the theory changes
	words     atomic.Int64
	roots     map[string]*lineage
	patterns  int   // in all lineages
	literals  tally // numbers theirs
}

// trim empties a cache that has grown to some 150 MB.
func (c *cache) trim() {
	const mostClauses, mostWords = 150_000, 15_000_000
	if c.plain == nil || max(len(c.plain)+len(c.recursive), c.patterns) > mostClauses || c.words.Load() > mostWords {
		c.plain, c.recursive = map[string]*coverage{}, map[string]*coverage{}
		c.roots, c.patterns, c.literals = map[string]*lineage{}, 0, tally{}
		c.words.Store(0)
	}
}

func (l *learner) coverageOf(n *node) *coverage {
	if n.coverage != nil {
		return n.coverage
	}
	known := l.cache.plain
	if n.clause.recursive() {
		known = l.cache.recursive
	}
	if known[n.key] == nil {
		known[n.key] = new(coverage)
	}
	return known[n.key]
}

// coverageOfPart returns what is known of the literals that share variables with the last, beyond those
// of the head. The rest of the body does not depend on them, and is true of all that the parent covers.
func (l *learner) coverageOfPart(n *node) (known [sides]*storedSet) {
	body, own := n.clause.Body, n.clause.headVariables()
	if n.parent == nil || len(body) < 2 || len(n.variables) > 64 || n.clause.recursive() || l.open {
		return known
	}
	variablesOf := func(literal Literal) (set uint64) {
		for _, arg := range literal.Args {
			if arg.Variable >= own {
				set |= 1 << arg.Variable
			}
		}
		return set
	}
	linked := variablesOf(body[len(body)-1])
	for before := uint64(0); linked != before; {
		before = linked
		for _, literal := range body {
			if set := variablesOf(literal); set&linked != 0 {
				linked |= set
			}
		}
	}
	part := make([]Literal, 0, 8)
	for at, literal := range body {
		if at == len(body)-1 || variablesOf(literal)&linked != 0 {
			part = append(part, literal)
		}
	}
	if len(part) == len(body) {
		return known
	}
	c := l.cache.plain[l.refiners[0].key(Clause{n.clause.Head, part}, len(n.variables))]
	for s := range sides {
		if c != nil && c[s].done {
			known[s] = &c[s].storedSet
		}
	}
	return known
}

// covered returns the examples that a clause covers, testing only those that
// its parent covers.
func (r *refiner) covered(ctx context.Context, n *node, s side) (*storedSet, error) {
	c := &n.coverage[s]
	c.once.Do(func() {
		var among *storedSet
		if n.parent == nil {
			r.among = r.all(s)
		} else if among, c.err = r.covered(ctx, n.parent, s); c.err == nil {
			r.among = among.appendTo(r.among[:0])
		} else {
			return
		}
		if s == positive && r.ignored != nil { // they never count again
			r.among = slices.DeleteFunc(r.among, func(example int32) bool { return r.ignored[example] })
		}
		var covered exampleSet
		if part := n.part[s]; part != nil {
			covered = slices.DeleteFunc(r.among, func(example int32) bool { return !part.has(example) })
		} else {
			covered, c.err = r.filter(ctx, n.clause, s, r.among)
		}
		c.storedSet, c.done = store(covered, len(r.examples[s])), c.err == nil
		r.cache.words.Add(int64(len(c.members) + len(c.bits)))
	})
	return &c.storedSet, c.err
}

func (l *learner) all(s side) exampleSet {
	all := make(exampleSet, len(l.examples[s]))
	for number := range all {
		all[number] = int32(number)
	}
	return all
}

// test returns those of the examples that the clause covers.
func (l *learner) test(ctx context.Context, clause Clause, s side, among exampleSet) (exampleSet, error) {
	return l.refiners[0].filter(ctx, clause, s, slices.Clone(among))
}

// filter is test for a list that it may overwrite.
func (r *refiner) filter(ctx context.Context, clause Clause, s side, among exampleSet) (exampleSet, error) {
	if len(among) == 0 {
		return nil, nil
	}
	holds := r.compile(ctx, clause)
	if holds == nil || r.open && s == negative {
		return r.testByProof(ctx, clause, s, among)
	}
	covered := among[:0]
	var doubtful exampleSet
	for _, example := range among {
		if row := clause.Head.mode.example(s, int(example)); row == nil {
			continue
		} else if holds, usable := holds(row); !usable {
			doubtful = append(doubtful, example)
		} else if holds {
			covered = append(covered, example)
		}
	}
	if len(doubtful) == 0 {
		return covered, nil
	}
	proved, err := r.testByProof(ctx, clause, s, doubtful)
	covered = append(covered, proved...)
	slices.Sort(covered)
	return covered, err
}

// rowTest tells whether a clause covers the example that has a row in the places of its head.
// If the answer is not usable, only the engine can tell.
type rowTest func(row []join.Value) (holds, usable bool)

// compile returns nil for a clause that only the engine can run.
func (r *refiner) compile(ctx context.Context, clause Clause) rowTest {
	head := clause.Head.codes()
	var bindings []join.Value
	if !clause.callsEngine() {
		query := clause.join()
		bindings = make([]join.Value, query.Variables())
		return func(row []join.Value) (bool, bool) {
			return bindHead(head, bindings, row) && query.Holds(bindings), true
		}
	}
	if !clause.fitsModes() || slices.ContainsFunc(clause.Body, func(l Literal) bool { return l.mode.source == nil || clause.withholds(l) }) {
		return nil
	}
	goals := make([]oracle.Goal, len(clause.Body))
	for at, literal := range clause.Body {
		goals[at] = oracle.Goal{Source: literal.mode.source, Args: literal.codes()}
	}
	query := r.oracleFor(ctx).Compile(goals, clause.headVariables())
	query.MostSteps, bindings = r.Inferences, query.Bindings
	return func(row []join.Value) (bool, bool) {
		if query.Steps = 0; !bindHead(head, bindings, row) {
			return false, true
		}
		return query.Holds()
	}
}

// bindHead gives the variables of a head their values, and tells whether it fits the row.
func bindHead(head []join.Arg, bindings, row []join.Value) bool {
	for at, arg := range head {
		if !arg.IsConstant() {
			bindings[arg] = row[at]
		}
	}
	return join.Matches(head, bindings, row)
}

func (c Clause) headVariables() (count int) {
	for _, arg := range c.Head.Args {
		count = max(count, arg.Variable+1)
	}
	return count
}

// join compiles a body of facts.
func (c Clause) join() *join.Query {
	goals := make([]join.Goal, len(c.Body))
	for at, literal := range c.Body {
		if goals[at] = (join.Goal{Relation: literal.mode.relation, Args: literal.codes()}); c.withholds(literal) {
			goals[at].Except = c.Head.codes()
		}
	}
	return join.Compile(goals, c.headVariables())
}

func (r *refiner) oracleFor(ctx context.Context) *oracle.Oracle {
	if r.oracle == nil {
		r.oracle = oracle.New(r.background, r.table)
	}
	r.oracle.Context = ctx
	return r.oracle
}

// withholds reports whether a literal of the clause must differ from the example.
func (c Clause) withholds(literal Literal) bool {
	return literal.mode.hides && len(literal.Args) == len(c.Head.Args)
}

func (l *learner) testByProof(ctx context.Context, clause Clause, s side, among exampleSet) (exampleSet, error) {
	p, err := l.theoryProver(clause)
	if err != nil {
		return nil, err
	}
	return l.provable(ctx, p, l.clauseGoal(clause), s, among)
}

// clauseGoal holds if the clause covers exampleVariable.
func (l *learner) clauseGoal(clause Clause) term.Term {
	head := clause.Head.Term()
	return term.Conjunction(term.New("=", exampleVariable, head), clause.boundedBody(term.Int(l.Depth-1), term.List(head)))
}
