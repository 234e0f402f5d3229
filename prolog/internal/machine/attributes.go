package machine

// An attributed variable is an ordinary one that is followed by attributesMark
// and by its attributes: att(Module, Value, More), or [].
//
// Binding takes no notice of it. Once a machine has one, it trails every binding
// and polls before every call; then calls, returns, cuts and tests look along the
// trail for goals to wake.
const (
	attributesMark   = 4<<32 | tagFunctor
	attributesOffset = 2

	aboveAllAddresses = 1<<31 - 1
)

var functorAttribute = known.functor("att", 3)

func (m *Machine) canHaveAttributes(address int) bool {
	return m.watch != 0 && address+attributesOffset < m.top && m.heap[address+1] == attributesMark
}

func (m *Machine) hasAttributes(address int) bool {
	return m.canHaveAttributes(address) && m.deref(m.heap[address+attributesOffset]) != atomNil
}

func (m *Machine) isAttributed(c cell) bool { return c.isVar() && m.hasAttributes(c.index()) }

func (m *Machine) startWatching() {
	if m.watch == 0 {
		m.trail = append(m.trail, undoWatch)
		m.watch, m.boundary, m.woken = aboveAllAddresses, aboveAllAddresses, len(m.trail)
		m.interrupt()
	}
}

// wakes tells whether an attributed variable has been bound since goals were last woken.
func (m *Machine) wakes() bool {
	for ; m.woken < len(m.trail); m.woken++ {
		if address := m.trail[m.woken]; address >= 0 && m.hasAttributes(int(address)) {
			return true
		}
	}
	return false
}

func (m *Machine) attributes(c cell) cell {
	if !m.isAttributed(c) {
		return atomNil
	}
	return m.deref(m.heap[c.index()+attributesOffset])
}

func (m *Machine) setAttributes(variable, attributes cell) {
	if !variable.isVar() {
		m.raise("uninstantiation_error", variable)
	}
	if m.startWatching(); m.canHaveAttributes(variable.index()) {
		m.overwrite(variable.index()+attributesOffset, attributes)
		return
	}
	address := m.allocate(attributesOffset + 1)
	m.heap[address], m.heap[address+1], m.heap[address+attributesOffset] = tagged(tagRef, address), attributesMark, attributes
	m.bind(variable, tagged(tagRef, address))
}

// withAttribute returns attributes in which a module has another value, or with none no value.
func (m *Machine) withAttribute(attributes, module, value cell, depth int) cell {
	m.checkDepth(depth, attributes)
	switch {
	case m.functorOf(attributes) != functorAttribute:
		attributes = atomNil
	case m.arg(attributes, 0) == module:
		attributes = m.arg(attributes, 2)
	default:
		return m.structure(functorAttribute, m.arg(attributes, 0), m.arg(attributes, 1), m.withAttribute(m.arg(attributes, 2), module, value, depth+1))
	}
	if value == none {
		return attributes
	}
	return m.structure(functorAttribute, module, value, attributes)
}

func defineAttributes(d definitions) {
	d.extra("attvar", 1, func(m *Machine, args []cell) bool { return m.isAttributed(args[0]) })
	d.extra("get_attrs", 2, func(m *Machine, args []cell) bool {
		return m.isAttributed(args[0]) && m.unify(args[1], m.attributes(args[0]))
	})
	d.extra("put_attrs", 2, func(m *Machine, args []cell) bool {
		m.setAttributes(args[0], m.bound(args[1]))
		return true
	})
	d.extra("get_attr", 3, func(m *Machine, args []cell) bool {
		m.atomText(args[1])
		for rest, depth := m.attributes(args[0]), 0; m.functorOf(rest) == functorAttribute; rest, depth = m.arg(rest, 2), depth+1 {
			if m.checkDepth(depth, rest); m.arg(rest, 0) == args[1] {
				return m.unify(args[2], m.arg(rest, 1))
			}
		}
		return false
	})
	d.extra("put_attr", 3, func(m *Machine, args []cell) bool {
		m.atomText(args[1])
		m.setAttributes(args[0], m.withAttribute(m.attributes(args[0]), args[1], args[2], 0))
		return true
	})
	d.extra("del_attr", 2, func(m *Machine, args []cell) bool {
		if m.atomText(args[1]); m.isAttributed(args[0]) {
			m.setAttributes(args[0], m.withAttribute(m.attributes(args[0]), args[1], none, 0))
		}
		return true
	})
	d.extra("term_attvars", 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.list(m.attributedVariables(args[0]))) })
	d.extra("copy_term_nat", 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.fetch(m.storePlain(nil, args[0]))) })
	d.extra("unifiable", 3, unifiable)
}

// attributedVariables returns those of a term, and of their attributes.
func (m *Machine) attributedVariables(root cell) (found []cell) {
	if m.watch == 0 {
		return nil
	}
	seen := map[cell]bool{}
	for pending := []cell{root}; len(pending) > 0; pending = pending[1:] {
		for _, variable := range m.variables(pending[0]) {
			if m.isAttributed(variable) && !seen[variable] {
				seen[variable], found, pending = true, append(found, variable), append(pending, m.attributes(variable))
			}
		}
	}
	return found
}

// unifiable lists the bindings that would unify two terms, the last first.
func unifiable(m *Machine, args []cell) bool {
	var bindings []cell
	trail := len(m.trail)
	return m.attempt(func() bool {
		ok := m.unify(args[0], args[1])
		for i := len(m.trail) - 1; ok && i >= trail; i-- {
			bindings = append(bindings, m.structure(functorUnify, tagged(tagRef, int(m.trail[i])), m.heap[m.trail[i]]))
		}
		return ok
	}) && m.unify(args[2], m.list(bindings))
}
