package machine

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/hornalign/hornalign/prolog/term"
)

// generation is a clock that ticks whenever a clause is added or erased.
type generation uint64

const never generation = math.MaxUint64

type clause struct {
	key     cell // of the first argument
	erased  generation
	pattern pattern      // the arguments of the head, and a rule's body
	short   [2]cell      // holds the pattern if it fits, which saves a cache miss
	code    *instruction // nil in a fact that is matched as a pattern
	// order rises along a predicate's clauses, and is what a reference knows one by.
	order     int64
	names     *[]term.Var // of the variables, if the clause was consulted
	variables int32
	charged   int32
	isRule    bool
}

// keyAt returns what selects the clause by an argument: its constant or its
// functor, or none if it is a variable.
func (c *clause) keyAt(argument int) cell {
	switch t := c.pattern[argument:]; t[0].tag() {
	case tagStruct:
		return t.functor()
	case tagAtom, tagInt:
		return t[0]
	}
	return none
}

// indexKeyAt is keyAt, but tells boxes of one size apart.
func (c *clause) indexKeyAt(argument int) cell {
	if key := c.keyAt(argument); !key.isBox() {
		return key
	}
	return boxKey(c.pattern[argument:].span())
}

type predicateKind uint8

const (
	undefined predicateKind = iota
	linked                  // stands for a predicate of another module
	static
	dynamic
	redefinable // part of the library: a program's own definition replaces it
	protected   // part of the ISO core
)

// native is a predicate in Go. Its arguments are dereferenced.
type native func(m *Machine, args []cell) bool

const (
	maxPredicateArity = 1024
	// Fewer clauses than this are quicker to scan than to look up.
	minIndexed = 8
)

type predicate struct {
	// direct is the selector, if a call needs nothing else.
	direct, selector atomic.Pointer[selector]

	module, functor cell
	id              predicateID
	declaration
	all   clauseList
	spare []clause // allocated for copyOf
	calls int      // since it changed, while it has no selector
	owner *owner
	// indexes has a place for each argument, filled when a call first binds it.
	// Forks may do that at once.
	indexes  []atomic.Pointer[index]
	indexing sync.Mutex
}

// declaration is what a predicate is, apart from its clauses.
type declaration struct {
	kind     predicateKind
	native   native
	meta     []metaMode
	tabling  *tabling
	matching bool // its clauses are => rules
	shared   bool // it is multifile
	loadedBy *loader

	link           predicateID
	imported, weak bool
}

// changed drops the selector.
func (p *predicate) changed() {
	if p.calls = 0; p.selector.Load() != nil {
		p.direct.Store(nil)
		p.selector.Store(nil)
	}
}

// expects tells whether the first clause has a structure at an argument.
func (p *predicate) expects(argument int, functor cell) bool {
	return p.all.count() > 0 && p.all.clauses()[0].keyAt(argument) == functor
}

func (p *predicate) isUsers() bool { return p.kind == static || p.kind == dynamic }

// copyOf copies a clause to a place beside the predicate's previous one, so
// that a scan of its clauses reads memory in order.
func (p *predicate) copyOf(original *clause) *clause {
	const largestBatch = 256
	if len(p.spare) == 0 {
		p.spare = make([]clause, min(1+p.all.count()/2, largestBatch))
	}
	c := &p.spare[0]
	*c, p.spare = *original, p.spare[1:]
	if len(c.pattern) <= len(c.short) {
		c.pattern = c.short[:len(c.pattern)]
	}
	return c
}

func (p *predicate) add(c *clause, first bool) {
	p.changed()
	p.all.add(c, first)
	for argument := range p.indexes {
		if x := p.indexes[argument].Load(); x != nil {
			x.add(c.indexKeyAt(argument), c, first)
		}
	}
}

func (p *predicate) remove(c *clause) {
	p.changed()
	p.all.noteErased()
	for argument := range p.indexes {
		if x := p.indexes[argument].Load(); x != nil {
			x.remove(c.indexKeyAt(argument))
		}
	}
}

func (p *predicate) indexOn(argument int) *index {
	if x := p.indexes[argument].Load(); x != nil {
		return x
	}
	p.indexing.Lock()
	defer p.indexing.Unlock()
	if p.indexes[argument].Load() == nil {
		x := &index{table: make([]*bucket, minIndexed)}
		for c := range p.all.living() {
			x.add(c.indexKeyAt(argument), c, false)
		}
		p.indexes[argument].Store(x)
	}
	return p.indexes[argument].Load()
}
