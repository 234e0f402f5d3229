package machine

import (
	"cmp"
	"strings"

	"github.com/hornalign/hornalign/prolog/internal/arith"
)

// pairWalk visits two terms side by side without recursion. Once it has made
// more steps than the heap has cells, the terms must share parts or be cyclic,
// and it starts to skip the pairs that it has met.
type pairWalk struct {
	steps int
	met   map[[2]cell]bool
}

// descend queues the arguments of two structures with the same functor.
func (m *Machine) descend(walk *pairWalk, a, b cell) {
	arity := m.heap[a.index()].arity()
	if walk.steps += arity; walk.steps > m.top && m.hasMet(walk, a, b) {
		return
	}
	for i := arity; i > 0; i-- {
		m.work = append(m.work, m.heap[a.index()+i], m.heap[b.index()+i])
	}
}

func (m *Machine) hasMet(w *pairWalk, a, b cell) bool {
	const pairBytes = 32
	m.expectRoom(len(w.met)*pairBytes + len(m.work)*cellBytes)
	if w.met == nil {
		w.met = map[[2]cell]bool{}
	}
	met := w.met[[2]cell{a, b}]
	w.met[[2]cell{a, b}] = true
	return met
}

func (m *Machine) popPair() (a, b cell) {
	n := len(m.work) - 2
	a, b, m.work = m.work[n], m.work[n+1], m.work[:n]
	return a, b
}

func (m *Machine) unify(a, b cell) bool {
	const structures = 256
	m.budget = structures
	if ok := m.unifySmall(a, b); m.budget >= 0 || !ok {
		m.work = m.work[:0]
		return ok
	}
	return m.unifyQueued()
}

// unifySmall recurses, which is quickest for the small terms that most are. Once
// it has met its budget of structures, it queues the rest.
func (m *Machine) unifySmall(a, b cell) bool {
	for {
		switch a, b = m.deref(a), m.deref(b); {
		case a == b:
			return true
		case a.isVar() || b.isVar():
			m.bindEither(a, b)
			return true
		case !a.isStruct() || !b.isStruct() || m.heap[a.index()] != m.heap[b.index()]:
			return false
		}
		functor := m.heap[a.index()]
		if functor.isBox() {
			return m.sameBox(a, b)
		}
		if m.budget--; m.budget < 0 {
			m.work = append(m.work, a, b)
			return true
		}
		xs, ys := m.heap[a.index()+1:][:functor.arity()], m.heap[b.index()+1:][:functor.arity()]
		last := len(xs) - 1
		for i, x := range xs[:last] {
			if x != ys[i] && !m.unifySmall(x, ys[i]) {
				return false
			}
		}
		a, b = xs[last], ys[last]
	}
}

// bindEither binds a variable to a term that may be another. The younger points
// to the older, but one without attributes to one that has some.
func (m *Machine) bindEither(a, b cell) {
	if !a.isVar() || b.isVar() && b > a {
		a, b = b, a
	}
	if m.watch != 0 && b.isVar() && m.hasAttributes(a.index()) && !m.hasAttributes(b.index()) {
		a, b = b, a
	}
	m.bind(a, b)
}

func (m *Machine) unifyQueued() bool {
	var walk pairWalk
	for len(m.work) > 0 {
		a, b := m.popPair()
		switch a, b = m.deref(a), m.deref(b); {
		case a == b:
		case m.isCompound(a) && b.isStruct() && m.heap[a.index()] == m.heap[b.index()]:
			m.descend(&walk, a, b)
		case !m.unifySmall(a, b):
			m.work = m.work[:0]
			return false
		}
	}
	return true
}

// compare follows the standard order: variables, numbers, strings, atoms, compounds.
func (m *Machine) compare(a, b cell) int {
	if a.isSmall() && b.isSmall() {
		return cmp.Compare(int64(a), int64(b))
	}
	var walk pairWalk
	for bottom := len(m.work); ; a, b = m.popPair() {
		if a, b = m.deref(a), m.deref(b); a != b {
			if order := m.compareTops(a, b); order != 0 {
				m.work = m.work[:bottom]
				return order
			}
			if m.isCompound(a) {
				m.descend(&walk, a, b)
			}
		}
		if len(m.work) == bottom {
			return 0
		}
	}
}

func (m *Machine) rank(c cell) int {
	switch {
	case c.isVar():
		return 0
	case m.isNumber(c):
		return 1
	case m.isString(c):
		return 2
	case c.isAtom():
		return 3
	}
	return 4
}

// compareTops compares two terms but for their arguments.
func (m *Machine) compareTops(a, b cell) int {
	if a.tag() == b.tag() && (a.isSmall() || a.isVar()) {
		return cmp.Compare(int64(a), int64(b))
	}
	if a.tag() == b.tag() && a.isAtom() {
		return strings.Compare(m.db.text(a), m.db.text(b))
	}
	if m.isCompound(a) && b.isStruct() && m.heap[a.index()] == m.heap[b.index()] {
		return 0
	}
	if order := cmp.Compare(m.rank(a), m.rank(b)); order != 0 {
		return order
	}
	if m.isNumber(a) {
		return arith.StandardOrder(m.number(a), m.number(b))
	}
	if m.isString(a) {
		return strings.Compare(m.stringText(a), m.stringText(b))
	}
	x, y := m.functorOf(a), m.functorOf(b)
	if x == y || x.arity() != y.arity() {
		return cmp.Compare(x.arity(), y.arity())
	}
	return strings.Compare(m.db.text(x), m.db.text(y))
}

// variables returns the unbound variables of a term, each once, from left to right.
func (m *Machine) variables(root cell) []cell {
	found := make([]cell, 0, 4)
	var walk pairWalk
	trail := len(m.trail)
	for bottom, c := len(m.work), root; ; c, _ = m.popPair() {
		if c = m.deref(c); c.isVar() {
			found = append(found, c)
			m.mark(c, atomNil)
		} else if m.isCompound(c) {
			m.descend(&walk, c, c)
		}
		if len(m.work) == bottom {
			m.undo(trail)
			return found
		}
	}
}

func (m *Machine) isGround(root cell) bool {
	var walk pairWalk
	for bottom, c := len(m.work), root; ; c, _ = m.popPair() {
		if c = m.deref(c); c.isVar() {
			m.work = m.work[:bottom]
			return false
		} else if m.isCompound(c) {
			m.descend(&walk, c, c)
		}
		if len(m.work) == bottom {
			return true
		}
	}
}

func (m *Machine) isAcyclic(root cell) bool {
	type visit struct {
		structure cell
		leaving   bool
	}
	const open, closed = 1, 2
	state := map[cell]uint8{}
	for pending := []visit{{structure: m.deref(root)}}; len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch {
		case v.leaving:
			state[v.structure] = closed
		case state[v.structure] == open:
			return false
		case m.isCompound(v.structure) && state[v.structure] != closed:
			state[v.structure] = open
			pending = append(pending, visit{v.structure, true})
			for _, arg := range m.argsOf(v.structure) {
				pending = append(pending, visit{structure: m.deref(arg)})
			}
		}
	}
	return true
}
