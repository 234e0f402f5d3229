package machine

import "strings"

const atomBytes = 64

func (m *Machine) variable() cell {
	address := m.reserve(1)
	m.heap[address] = tagged(tagRef, address)
	return m.heap[address]
}

// atom interns a name that the Go code or the text of a program supplies.
func (m *Machine) atom(name string) cell { return m.db.atom(name) }

// newAtom interns a name that a running program made.
func (m *Machine) newAtom(name string) cell {
	if atom, ok := m.db.findAtom(name); ok {
		return atom
	}
	m.charge(atomBytes + len(name))
	return m.db.addAtom(strings.Clone(name))
}

// skeleton returns a structure whose arguments are new variables.
func (m *Machine) skeleton(functor cell) cell {
	address := m.allocate(functor.arity() + 1)
	m.heap[address] = functor
	for i := address + 1; i < m.top; i++ {
		m.heap[i] = tagged(tagRef, i)
	}
	return tagged(tagStruct, address)
}

// structure returns the atom of the functor if there are no arguments.
func (m *Machine) structure(functor cell, args ...cell) cell {
	if len(args) == 0 {
		return functor.name()
	}
	address := m.allocate(len(args) + 1)
	m.heap[address] = functor.withArity(len(args))
	copy(m.heap[address+1:], args)
	return tagged(tagStruct, address)
}

func (m *Machine) compound(name string, args ...cell) cell { return m.structure(m.atom(name), args...) }

func (m *Machine) indicator(functor cell) cell {
	return m.structure(functorSlash, functor.name(), small(functor.arity()))
}

// functorOf is none unless c is an atom or a structure.
func (m *Machine) functorOf(c cell) cell {
	switch c.tag() {
	case tagStruct:
		return m.heap[c.index()]
	case tagAtom:
		return c.withArity(0)
	}
	return none
}

// cellsOf returns the functor and the arguments of a structure.
func (m *Machine) cellsOf(c cell) []cell {
	return m.heap[c.index() : c.index()+1+m.heap[c.index()].arity()]
}

// argsOf returns arguments that are not yet dereferenced.
func (m *Machine) argsOf(c cell) []cell {
	if !c.isStruct() {
		return nil
	}
	return m.cellsOf(c)[1:]
}

// arg returns an argument, counted from 0, dereferenced.
func (m *Machine) arg(c cell, i int) cell { return m.deref(m.heap[c.index()+1+i]) }

func (m *Machine) isCompound(c cell) bool { return c.isStruct() && !m.heap[c.index()].isBox() }
func (m *Machine) isCallable(c cell) bool { return c.isAtom() || m.isCompound(c) }
func (m *Machine) isAtomic(c cell) bool   { return !c.isVar() && !m.isCompound(c) }
func (m *Machine) isNumber(c cell) bool   { return m.classOf(c)&(integerClass|floatClass) != 0 }
func (m *Machine) isString(c cell) bool   { return m.classOf(c) == stringClass }
func (m *Machine) isFloat(c cell) bool    { return c.isStruct() && m.heap[c.index()] == floatHeader }
func (m *Machine) isInteger(c cell) bool  { return m.classOf(c) == integerClass }
func (m *Machine) isCons(c cell) bool     { return c.isStruct() && m.heap[c.index()] == functorCons }

func (m *Machine) list(items []cell) cell { return m.listWithTail(items, atomNil) }

func (m *Machine) listWithTail(items []cell, tail cell) cell {
	if len(items) == 0 {
		return tail
	}
	start := m.allocate(3 * len(items))
	for i, item := range items {
		address := start + 3*i
		m.heap[address], m.heap[address+1], m.heap[address+2] = functorCons, item, tagged(tagStruct, address+3)
	}
	m.heap[m.top-1] = tail
	return tagged(tagStruct, start)
}

// measure returns how many items a list has, and what ends it. A cyclic list
// ends in a list cell.
func (m *Machine) measure(list cell) (length int, tail cell) {
	for tail = m.deref(list); m.isCons(tail) && length <= m.top; length++ {
		tail = m.arg(tail, 1)
	}
	return length, tail
}

// items returns the items of a proper list, dereferenced.
func (m *Machine) items(list cell) []cell {
	length, tail := m.measure(list)
	if m.bound(tail) != atomNil {
		m.typeError("list", list)
	}
	items := make([]cell, length)
	for i, rest := 0, m.deref(list); i < length; i, rest = i+1, m.arg(rest, 1) {
		items[i] = m.arg(rest, 0)
	}
	return items
}

func (m *Machine) expectPartialList(list cell) {
	_, tail := m.measure(list)
	m.expect(tail == atomNil || tail.isVar(), "list", list)
}

func (m *Machine) atomText(c cell) string {
	m.expect(c.isAtom(), "atom", c)
	return m.db.text(c)
}

// smallInteger returns an integer argument that must be of ordinary size.
func (m *Machine) smallInteger(c cell) int {
	m.expect(m.isInteger(c), "integer", c)
	if !c.isSmall() {
		m.representationError("max_tagged_integer")
	}
	return int(c.integer())
}

func (m *Machine) natural(c cell) int {
	n := m.smallInteger(c)
	if n < 0 {
		m.domainError("not_less_than_zero", c)
	}
	return n
}

var functorMember = known.functor("$member", 2)

// among ends a built-in by unifying wanted with each item in turn.
func (m *Machine) among(wanted cell, items []cell) bool {
	return m.handOver(functorMember, wanted, m.list(items))
}
