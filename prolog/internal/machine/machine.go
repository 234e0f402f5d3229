package machine

import (
	"context"
	"math/big"
	"sync"
)

// Machine is the state of one query.
type Machine struct {
	heap []cell
	top  int // the first free address
	// A binding below this address must be undone on backtracking.
	boundary int
	trail    []int32
	// watch is 0 until a variable has attributes, and then above every address.
	watch int

	// cont is the call that the running clause returns to. It belongs to frame,
	// whose slots start at base.
	cont   *instruction
	frame  int32
	base   int
	frames []frame
	slots  []cell // the variables of the frames, and the registers of the choices

	choices []choice
	putOff
	barrier int // how many choices a cut of the running clause leaves

	// fuel is the inferences left until the next call of poll, and granted all
	// those allowed so far.
	fuel, granted int64
	db            *Database

	x [idleRegister + 1]cell // the registers, arguments first

	ctx       context.Context
	next      *instruction // where Next goes on
	root      instruction  // the continuation of the query
	current   *instruction // the last to call Go
	noted     notes
	running   cell       // the built-in that errors name
	handoff   *predicate // what a built-in wants called in its place
	jump      *instruction
	operands  [3]cell
	values    []cell // of the variables of a pattern
	work      []cell
	budget    int   // of unifySmall
	stored    block // room for one term
	integers  [3]big.Int
	lookups   [lookupCacheSize]cachedLookup
	compiler  compiler
	draft     clause // where addClause compiles
	collectAt int
	checkAt   int64 // when poll next looks at the limits
	outgrown  bool  // a large stack was left behind

	overwritten []overwrite
	woken       int // how much of the trail has been searched for attributed variables

	bags       []bag
	bagged     int // cells in the bags
	cleanups   []cleanup
	generators []generator
	deadlines  []deadline
	completion completion
	nesting    int // how many machines wait for this one in runAside
	lastFault  *fault
}

// frame holds what a clause needs after a call.
type frame struct {
	then         *instruction // the caller's call
	caller, base int32
}

const (
	frameBytes  = 16
	choiceBytes = 80
	// A machine that grew beyond this is not kept for reuse.
	maxPooledBytes = 16 << 20

	// globalsAddress holds the list of the variables of b_setval/2.
	globalsAddress = 1
	heapStart      = 2
	minHeap        = 1024
	// idleRegister always holds an atom, for a selector with nothing to switch on.
	idleRegister = maxPredicateArity
)

var idle = sync.Pool{New: func() any {
	m := &Machine{heap: make([]cell, minHeap), frames: make([]frame, 64), slots: make([]cell, 256)}
	m.x[idleRegister] = atomNil
	return m
}}

// acquire returns a machine with empty stacks.
func (db *Database) acquire(ctx context.Context) *Machine {
	m := idle.Get().(*Machine)
	m.db, m.ctx = db, ctx
	m.collectAt, m.checkAt, m.fuel, m.granted = minCollected, 0, 0, 0
	m.bagged, m.nesting = 0, 0
	m.reset()
	return m
}

// reset empties the stacks.
func (m *Machine) reset() {
	m.top, m.heap[globalsAddress], m.boundary, m.watch, m.woken = heapStart, atomNil, 0, 0, 0
	m.root.role, m.root.size, m.root.next = whole, 0, answering
	m.cont, m.frame, m.base, m.frames[0], m.alt = &m.root, 0, 0, frame{}, nil
	m.trail, m.overwritten, m.work, m.deadlines = m.trail[:0], m.overwritten[:0], m.work[:0], m.deadlines[:0]
	m.choices = append(m.choices[:0], choice{alt: exhausted, frameTop: 1})
	m.next, m.current, m.noted, m.running, m.handoff, m.jump = exhausted, nil, notes{}, none, nil, nil
}

// Release ends the use of a machine.
func (m *Machine) Release() {
	m.finishCleanups()
	m.cutTo(1)
	m.stopGenerators()
	m.endTables(0, true)
	m.db, m.ctx, m.bags, m.clauses, m.lastFault = nil, nil, nil, nil, nil
	if m.stackBytes() <= maxPooledBytes {
		idle.Put(m)
	}
}

func (m *Machine) deref(c cell) cell {
	for c&7 == tagRef {
		value := m.heap[c>>tagBits]
		if value == c {
			break
		}
		c = value
	}
	return c
}

// pushFrame makes a frame for a call, and returns its slots.
func (m *Machine) pushFrame(call *instruction) []cell {
	last := &m.choices[len(m.choices)-1]
	index, base := max(m.frame+1, last.frameTop), max(m.base+int(m.cont.size), int(last.slotTop))
	if int(index) >= len(m.frames) || base+int(call.size) >= len(m.slots) {
		m.growFrames(int(index), base+int(call.size))
	}
	f := &m.frames[index] // filled in place, which is much faster than copying a literal
	f.then, f.caller, f.base = m.cont, m.frame, int32(base)
	m.cont, m.frame, m.base, m.noted.of(index).frame = call, index, base, -1
	return m.slots[base:]
}

func (m *Machine) popFrame() {
	f := &m.frames[m.frame]
	m.cont, m.frame, m.base = f.then, f.caller, int(m.frames[f.caller].base)
}
