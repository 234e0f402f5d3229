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
	err error
}

// cache keeps coverage from search to search, by canonical clause.
type cache struct {
	plain     map[string]*coverage
	recursive map[string]*coverage // true only until the theory changes
	words     atomic.Int64
}

// trim empties a cache that has grown to some 150 MB.
func (c *cache) trim() {
	const mostClauses, mostWords = 250_000, 15_000_000
	if c.plain == nil || len(c.plain)+len(c.recursive) > mostClauses || c.words.Load() > mostWords {
		c.plain, c.recursive = map[string]*coverage{}, map[string]*coverage{}
		c.words.Store(0)
	}
}

func (l *learner) coverageOf(n *node) *coverage {
	known := l.cache.plain
	if n.clause.recursive() {
		known = l.cache.recursive
	}
	if known[n.key] == nil {
		known[n.key] = new(coverage)
	}
	return known[n.key]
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
		var covered exampleSet
		covered, c.err = r.filter(ctx, n.clause, s, r.among)
		c.storedSet = store(covered, len(r.examples[s]))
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
	head, bound := clause.Head.codes(), 0
	for _, arg := range clause.Head.Args {
		bound = max(bound, arg.Variable+1)
	}
	var bindings []join.Value
	fits := func(row []join.Value) bool {
		for at, arg := range head {
			if !arg.IsConstant() {
				bindings[arg] = row[at]
			}
		}
		// With a variable in each place, the head fits every row.
		return bound == len(head) || join.Matches(head, bindings, row)
	}
	if !clause.callsEngine() {
		goals := make([]join.Goal, len(clause.Body))
		for at, literal := range clause.Body {
			if goals[at] = (join.Goal{Relation: literal.mode.relation, Args: literal.codes()}); clause.withholds(literal) {
				goals[at].Except = head
			}
		}
		query := join.Compile(goals, bound)
		bindings = make([]join.Value, query.Variables())
		return func(row []join.Value) (bool, bool) { return fits(row) && query.Holds(bindings), true }
	}
	if !clause.fitsModes() || slices.ContainsFunc(clause.Body, func(l Literal) bool { return l.mode.source == nil || clause.withholds(l) }) {
		return nil
	}
	goals := make([]oracle.Goal, len(clause.Body))
	for at, literal := range clause.Body {
		goals[at] = oracle.Goal{Source: literal.mode.source, Args: literal.codes()}
	}
	query := r.oracleFor(ctx).Compile(goals, bound)
	query.MostSteps, bindings = r.Inferences, query.Bindings
	return func(row []join.Value) (bool, bool) {
		if query.Steps = 0; !fits(row) {
			return false, true
		}
		return query.Holds()
	}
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
