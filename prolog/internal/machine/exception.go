package machine

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// fault is what a built-in panics with. One of the first three fields is set.
type fault struct {
	ball     block  // a term for catch/3
	resource string // what ran out; its term is built once the stacks have unwound
	fatal    error  // what no catch/3 can stop

	place source // in the program
}

// Exception is a term that was thrown and not caught.
type Exception struct {
	Term    term.Term
	message string
}

func (e *Exception) Error() string {
	if e.message == "" {
		return library().describe(e.Term)
	}
	return e.message
}

// Halt ends a query that called halt/1.
type Halt struct{ Status int }

func (h *Halt) Error() string { return fmt.Sprintf("halt(%d) was called", h.Status) }

func abort(err error) { panic(&fault{fatal: err}) }

func (m *Machine) throw(ball cell) { panic(&fault{ball: m.store(nil, ball)}) }

func (m *Machine) exhaust(resource string) { panic(&fault{resource: resource}) }

// raise throws error(name(args...), Context).
func (m *Machine) raise(name string, args ...cell) { m.raiseTerm(m.compound(name, args...)) }

func (m *Machine) raiseTerm(formal cell) {
	context := m.variable()
	if m.running != none && !strings.HasPrefix(m.db.text(m.running), "$") {
		context = m.compound("context", m.indicator(m.running), context)
	}
	m.throw(m.compound("error", formal, context))
}

func (m *Machine) instantiationError()                 { m.raise("instantiation_error") }
func (m *Machine) typeError(kind string, culprit cell) { m.raise("type_error", m.atom(kind), culprit) }
func (m *Machine) domainError(domain string, culprit cell) {
	m.raise("domain_error", m.atom(domain), culprit)
}
func (m *Machine) representationError(limit string) { m.raise("representation_error", m.atom(limit)) }

func (m *Machine) permissionError(action, kind string, culprit cell) {
	m.raise("permission_error", m.atom(action), m.atom(kind), culprit)
}

// rethrow throws the term of an Exception, and ends the query with any other error.
func (m *Machine) rethrow(err error) {
	var exception *Exception
	if !errors.As(err, &exception) {
		abort(err)
	}
	im := importer{Machine: m, charging: true}
	m.throw(im.put(exception.Term))
}

// expect raises an instantiation or a type error unless ok.
func (m *Machine) expect(ok bool, kind string, culprit cell) {
	if !ok {
		m.typeError(kind, m.bound(culprit))
	}
}

func (m *Machine) bound(c cell) cell {
	if c = m.deref(c); c.isVar() {
		m.instantiationError()
	}
	return c
}

// protect runs work and returns the fault that stopped it, if any.
func protect(work func()) (stopped *fault) {
	defer func() {
		if value := recover(); value != nil {
			var ok bool
			if stopped, ok = value.(*fault); !ok {
				panic(value)
			}
		}
	}()
	work()
	return nil
}

// Next finds the next solution of the query.
func (m *Machine) Next() (found bool, err error) {
	var pending *fault
	for caught := true; caught; {
		stopped := protect(func() {
			if pending != nil {
				caught = m.unwind(pending)
			}
			if found = caught && m.run(m.next); caught {
				m.runCleanups()
			}
		})
		if stopped == nil && caught {
			return found, m.db.Flush()
		}
		if stopped != nil {
			m.locateFault(stopped)
			pending, caught = stopped, stopped.fatal == nil
		}
	}
	_ = m.db.Flush() // the fault matters more
	return false, m.explain(pending)
}

// The slots of the frame of catch/3.
const (
	catcherSlot = iota
	recoverySlot
	catchLevelSlot
	catchSlots
)

// catching is the call of the goal of catch/3.
var catching = &instruction{op: opCall, role: whole, size: catchSlots, next: &instruction{op: opExitCatch}}

func catchGoal(m *Machine, args []cell) bool {
	level := tagged(tagLevel, len(m.choices))
	m.pushCatch()
	slots := m.pushFrame(catching)
	slots[catcherSlot], slots[recoverySlot], slots[catchLevelSlot] = args[1], args[2], level
	return m.handOver(functorCall, args[0])
}

// throwBall unwinds the stacks itself, which is much quicker than a panic.
func throwBall(m *Machine, args []cell) bool {
	f := &fault{ball: m.store(nil, m.bound(args[0]))}
	if m.locateFault(f); !m.unwind(f) {
		panic(f)
	}
	m.jump = m.next
	return true
}

// pushCatch makes the choice that holds the state to restore.
func (m *Machine) pushCatch() { m.pushChoice(backtracking, 0).generation = generation(len(m.bags)) }

func (m *Machine) exitCatch() *instruction {
	m.runCleanups() // the error of a cleanup is still this catch's to take
	if level := m.slots[m.base+catchLevelSlot].index(); len(m.choices) == level+1 {
		m.cutTo(level)
	}
	m.popFrame()
	return proceeding
}

// unwind looks among the callers for a catch/3 that takes the fault, and starts its recovery.
func (m *Machine) unwind(f *fault) bool {
	m.handoff, m.jump, m.alt, m.work = nil, nil, nil, m.work[:0]
	for m.frame != 0 {
		slots, isCatch := m.slots[m.base:], m.cont == catching
		if m.popFrame(); !isCatch || slots[catchLevelSlot].index() >= len(m.choices) {
			continue
		}
		level := slots[catchLevelSlot].index()
		state := &m.choices[level]
		m.undo(int(state.trailTop))
		m.top = int(state.heapTop)
		m.closeBags(int(state.generation))
		m.choices = m.choices[:level]
		ball := m.ball(f)
		if m.dropChoice(); m.attempt(func() bool { return m.unify(slots[catcherSlot], ball) }) {
			m.unify(slots[catcherSlot], ball)
			if m.x[0], m.next = slots[recoverySlot], m.db.calling; f.resource != "" {
				m.shrink()
			}
			return true
		}
	}
	return false
}

func (m *Machine) ball(f *fault) cell {
	if f.ball == nil {
		f.ball = m.storePlain(nil, m.compound("error", m.compound("resource_error", m.atom(f.resource)), m.variable()))
	}
	return m.fetch(f.ball)
}

// explain turns a fault into an error, and leaves the machine with no solutions.
func (m *Machine) explain(f *fault) error {
	m.reset()
	if m.endTables(0, true); f.resource != "" {
		m.closeBags(0)
		m.shrink()
	}
	if f.fatal != nil {
		m.cleanups = nil
		return f.fatal
	}
	var ball term.Term
	if f.resource == "" {
		if stopped := protect(func() { ball = m.export(m.fetch(f.ball)) }); stopped != nil {
			return m.explain(stopped)
		}
	} else {
		ball = term.New("error", term.New("resource_error", term.Atom(f.resource)), term.Anonymous)
	}
	return &Exception{Term: ball, message: m.db.describe(ball) + m.db.describePlace(f.place) + m.db.suggest(ball)}
}

// try runs work outside any query.
func (m *Machine) try(work func()) error {
	if stopped := protect(work); stopped != nil {
		return m.explain(stopped)
	}
	return nil
}
