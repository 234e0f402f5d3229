package machine

// This file has the built-ins that change a term or a global variable.

// unset is the value of b_setval/2 for a variable that nb_setval/2 has set since.
var unset = known.atom("$unset")

func defineAssignments(d definitions) {
	d.extra("setarg", 3, func(m *Machine, args []cell) bool {
		address, ok := m.argumentAddress(args[0], args[1])
		if ok {
			m.overwrite(address, args[2])
		}
		return ok
	})
	d.extra("nb_setarg", 3, func(m *Machine, args []cell) bool {
		address, ok := m.argumentAddress(args[0], args[1])
		if ok {
			m.setForGood(address, args[2])
		}
		return ok
	})
	d.extra("b_setval", 2, func(m *Machine, args []cell) bool {
		if address, ok := m.globalAddress(args[0]); ok {
			m.overwrite(address, args[1])
		} else {
			m.overwrite(globalsAddress, m.structure(functorCons, m.structure(functorMinus, args[0], args[1]), m.heap[globalsAddress]))
		}
		return true
	})
	d.extra("nb_setval", 2, func(m *Machine, args []cell) bool {
		m.setGlobal(args[0], m.store(nil, args[1]))
		return true
	})
	d.extra("nb_delete", 1, func(m *Machine, args []cell) bool {
		m.setGlobal(args[0], nil)
		return true
	})
	for _, name := range []string{"b_getval", "nb_getval"} {
		d.extra(name, 2, func(m *Machine, args []cell) bool {
			value := m.global(args[0])
			if value == none {
				m.raise("existence_error", m.atom("variable"), args[0])
			}
			return m.unify(args[1], value)
		})
	}
	d.extra("nb_current", 2, func(m *Machine, args []cell) bool {
		keys := args[:1]
		if args[0].isVar() {
			keys = sortedKeys(m.db.globals)
		}
		var pairs []cell
		for _, key := range keys {
			if value := m.global(key); value != none {
				pairs = append(pairs, m.structure(functorMinus, key, value))
			}
		}
		return m.among(m.structure(functorMinus, args...), pairs)
	})
}

func (m *Machine) argumentAddress(place, t cell) (int, bool) {
	n := m.natural(place)
	m.expect(m.isCompound(t), "compound", t)
	return t.index() + n, 1 <= n && n <= m.functorOf(t).arity()
}

// setForGood puts a copy of a term in a cell. The choices that are younger than
// the cell are moved above the copy, so that backtracking keeps it.
func (m *Machine) setForGood(address int, value cell) {
	if value.isAddress() {
		value = m.fetch(m.storePlain(nil, value))
		for i := len(m.choices) - 1; int(m.choices[i].heapTop) > address; i-- {
			m.choices[i].heapTop = int32(m.top)
		}
		m.dropChoice()
	}
	m.heap[address] = value
}

// globalAddress returns the cell that holds a variable of b_setval/2.
func (m *Machine) globalAddress(key cell) (int, bool) {
	m.atomText(key)
	for list := m.heap[globalsAddress]; list != atomNil; list = m.arg(list, 1) {
		if pair := m.arg(list, 0); m.arg(pair, 0) == key {
			return pair.index() + 2, true
		}
	}
	return 0, false
}

// global returns none for a variable that has no value.
func (m *Machine) global(key cell) cell {
	if address, ok := m.globalAddress(key); ok && m.heap[address] != unset {
		return m.heap[address]
	}
	if value, ok := m.db.globals[key]; ok {
		return m.fetch(value)
	}
	return none
}

func (m *Machine) setGlobal(key cell, value block) {
	if address, ok := m.globalAddress(key); ok {
		m.overwrite(address, unset)
	}
	m.charge((len(value) - len(m.db.globals[key])) * cellBytes)
	if m.db.globals == nil {
		m.db.globals = map[cell]block{}
	}
	if m.db.globals[key] = value; value == nil {
		delete(m.db.globals, key)
	}
}
