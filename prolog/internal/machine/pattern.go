package machine

import "slices"

// pattern holds some terms away from the heap: a cell for each, and then their
// structures. Its variables are numbered. The cell of a structure says how far
// ahead its functor lies, and in its high half how many cells it spans with
// all that is inside it. So any part of a pattern is one too, and stands for the
// term in its first cell.
//
// A template is the span of a structure, made ready for Machine.fill: its
// variables are registers, or with tagRef slots, and the high halves are clear.
type pattern []cell

// span returns the cells of a structure, from its functor on.
func (p pattern) span() pattern { return p[p[0].arity():][:p[0].atomNumber()] }

// functor is none unless the term is an atom or a structure.
func (p pattern) functor() cell {
	switch p[0].tag() {
	case tagStruct:
		return p[p[0].arity()]
	case tagAtom:
		return p[0].withArity(0)
	}
	return none
}

// args returns the arguments of a structure, one after another.
func (p pattern) args() pattern {
	if !p[0].isStruct() {
		return nil
	}
	return p.span()[1:]
}

func (p pattern) isVariable() bool { return p[0].tag() == tagVariable }
func (p pattern) isConstant() bool { return p[0].isAtom() || p[0].isSmall() }
func (p pattern) isCompound() bool { return p[0].isStruct() && !p.functor().isBox() }

// patterner turns terms of the heap into a pattern. It marks their variables,
// which its caller must undo.
type patterner struct {
	*Machine
	size      meter
	variables int32
}

// convert rewrites p[from:to], which still holds cells of the heap.
func (w *patterner) convert(p pattern, from, to, depth int) pattern {
	w.checkDepth(depth, w.size.root)
	chain, links := 0, 0 // of structures that are last arguments, so that long lists need no stack
	for i := from; i < to; i++ {
		value := w.deref(p[i])
		if value.isVar() {
			w.mark(value, tagged(tagVariable, int(w.variables)))
			value = tagged(tagVariable, int(w.variables))
			w.variables++
		}
		if p[i] = value; !value.isStruct() {
			continue
		}
		start, cells := len(p), w.cellsOf(value)
		w.spend(&w.size, len(cells))
		p[i] = tagged(tagStruct, start-i)
		switch p = append(p, cells...); {
		case cells[0].isBox():
			p[i] |= cell(len(cells)) << 32
		case i < to-1:
			p = w.convert(p, start+1, len(p), depth+1)
			p[i] |= cell(len(p)-start) << 32
		default:
			if links++; links == 1 {
				chain = i
			}
			i, to = start, len(p)
		}
	}
	for ; links > 0; links-- {
		start := chain + p[chain].arity()
		p[chain] |= cell(len(p)-start) << 32
		chain = start + p[start].arity()
	}
	return p
}

// forget gives so many variables of a pattern no value.
func (m *Machine) forget(variables int) {
	m.values = slices.Grow(m.values[:0], variables)[:variables]
	clear(m.values)
}

// matchAnew is match for a pattern with so many variables, none of which has a value.
func (m *Machine) matchAnew(p pattern, variables int, values []cell) bool {
	if variables > 0 {
		m.forget(variables)
	}
	return m.match(p, values)
}

// match unifies values with the first terms of a pattern.
func (m *Machine) match(p pattern, values []cell) bool {
	for i := 0; i < len(values); i++ {
		switch wanted, value := p[i], m.deref(values[i]); {
		case wanted.tag() == tagVariable:
			if earlier := &m.values[wanted.index()]; *earlier == none {
				*earlier = value
			} else if !m.unify(*earlier, value) {
				return false
			}
		case !wanted.isStruct():
			if value.isVar() {
				m.bind(value, wanted)
			} else if value != wanted {
				return false
			}
		case value.isVar():
			m.bind(value, m.build(p[i:]))
		case !value.isStruct() || m.heap[value.index()] != p[i+wanted.arity()]:
			return false
		case m.heap[value.index()].isBox():
			if !slices.Equal(m.cellsOf(value), p[i:].span()) {
				return false
			}
		case i == len(values)-1: // loop, as in convert
			p, values, i = p[i:].args(), m.argsOf(value), -1
		case !m.match(p[i:].args(), m.argsOf(value)):
			return false
		}
	}
	return true
}

// build makes the first term of a pattern.
func (m *Machine) build(p pattern) cell {
	if p.isVariable() {
		if m.values[p[0].index()] == none {
			m.values[p[0].index()] = m.variable()
		}
		return m.values[p[0].index()]
	}
	if !p[0].isStruct() {
		return p[0]
	}
	span := p.span()
	start := m.reserve(len(span))
	built := m.heap[start:][:len(span)]
	for i := 0; i < len(span); i++ {
		c := span[i]
		switch c.tag() {
		case tagVariable:
			value := &m.values[c.index()]
			if *value == none {
				*value = tagged(tagRef, start+i)
			}
			c = *value
		case tagStruct:
			c = tagged(tagStruct, start+i+c.arity())
		case tagBox:
			i += copy(built[i:], span[i:i+1+c.arity()]) - 1
			continue
		}
		built[i] = c
	}
	return tagged(tagStruct, start)
}
