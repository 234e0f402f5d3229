package machine

import "slices"

// classes is a set of the kinds of term that type tests tell apart.
type classes uint8

const (
	variableClass classes = 1 << tagRef
	compoundClass classes = 1 << tagStruct
	atomClass     classes = 1 << tagAtom
	integerClass  classes = 1 << tagInt
	floatClass    classes = 1 << 4
	stringClass   classes = 1 << 5

	atomicClasses = atomClass | integerClass | floatClass | stringClass
)

var boxClasses = [4]classes{floatBox: floatClass, bigBox: integerClass, negativeBox: integerClass, stringBox: stringClass}

func (m *Machine) classOf(c cell) classes {
	if c&7 == tagStruct && m.heap[c>>tagBits]&7 == tagBox {
		return boxClasses[m.heap[c>>tagBits]>>32&3]
	}
	return 1 << (c & 7)
}

var typeTests = map[cell]classes{
	known.functor("var", 1): variableClass, known.functor("nonvar", 1): atomicClasses | compoundClass,
	known.functor("atom", 1): atomClass, known.functor("atomic", 1): atomicClasses,
	known.functor("integer", 1): integerClass, known.functor("float", 1): floatClass, known.functor("number", 1): integerClass | floatClass,
	known.functor("compound", 1): compoundClass, known.functor("callable", 1): atomClass | compoundClass,
}

var termComparisons = map[cell]outcomes{
	known.functor("==", 2): equal, known.functor(`\==`, 2): less | greater, known.functor("@<", 2): less,
	known.functor("@=<", 2): less | equal, known.functor("@>", 2): greater, known.functor("@>=", 2): greater | equal,
}

func defineTypeTests(d definitions) {
	for _, functor := range sortedKeys(typeTests) {
		accepted := typeTests[functor]
		d.core(known.text(functor), 1, func(m *Machine, args []cell) bool {
			if args[0] == atomNil && m.db.flags.dialect == SWI { // there it is a constant of its own kind
				return accepted&atomicClasses == atomicClasses
			}
			return m.classOf(args[0])&accepted != 0
		})
	}
	for _, functor := range sortedKeys(termComparisons) {
		accepts := termComparisons[functor]
		d.core(known.text(functor), 2, func(m *Machine, args []cell) bool { return accepts&outcome(m.compare(args[0], args[1])) != 0 })
	}
	d.core("ground", 1, func(m *Machine, args []cell) bool { return m.isGround(args[0]) })
	d.core("acyclic_term", 1, func(m *Machine, args []cell) bool { return m.isAcyclic(args[0]) })
	d.extra("is_list", 1, func(m *Machine, args []cell) bool {
		_, tail := m.measure(args[0])
		return tail == atomNil
	})
}

func defineTerms(d definitions) {
	d.core("=", 2, func(m *Machine, args []cell) bool { return m.unify(args[0], args[1]) })
	d.core(`\=`, 2, func(m *Machine, args []cell) bool {
		if m.watch != 0 { // goals may have to be woken
			return m.handOver(functorNot, m.structure(functorUnify, args...))
		}
		return !m.attempt(func() bool { return m.unify(args[0], args[1]) })
	})
	d.core("compare", 3, compareTerms)
	d.core("functor", 3, functorOfTerm)
	d.core("arg", 3, argumentOfTerm)
	d.core("=..", 2, univ)
	d.core("copy_term", 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.copyTerm(args[0])) })
	d.core("term_variables", 2, func(m *Machine, args []cell) bool {
		m.expectPartialList(args[1])
		return m.unify(args[1], m.list(m.variables(args[0])))
	})
	d.extra("=@=", 2, func(m *Machine, args []cell) bool {
		return m.areVariants(args[0], args[1])
	})
	d.extra("variant_hash", 2, func(m *Machine, args []cell) bool {
		m.stored = m.storePlain(m.stored[:0], args[0])
		return m.unify(args[1], small(int64(hashOf(m.stored)>>40)))
	})
	d.extra("same_term", 2, func(m *Machine, args []cell) bool {
		return args[0] == args[1] || m.isAtomic(args[0]) && m.compare(args[0], args[1]) == 0
	})
	d.core("$measure", 3, func(m *Machine, args []cell) bool {
		length, tail := m.measure(args[0])
		return m.unify(args[1], small(length)) && m.unify(args[2], tail)
	})
	d.core("$new_list", 2, func(m *Machine, args []cell) bool {
		length := m.natural(args[0])
		start := m.allocate(3*length + 1)
		for address := start; address < m.top-1; address += 3 {
			m.heap[address], m.heap[address+1], m.heap[address+2] = tagged(tagStruct, address+1), functorCons, tagged(tagRef, address+2)
		}
		m.heap[m.top-1] = atomNil
		return m.unify(args[1], m.heap[start])
	})
}

var orders = []cell{known.atom("<"), known.atom("="), known.atom(">")}

func compareTerms(m *Machine, args []cell) bool {
	if !args[0].isVar() && !slices.Contains(orders, args[0]) {
		m.atomText(args[0])
		m.domainError("order", args[0])
	}
	return m.unify(args[0], orders[1+m.compare(args[1], args[2])])
}

func functorOfTerm(m *Machine, args []cell) bool {
	switch t := args[0]; {
	case m.isCompound(t):
		return m.unify(args[1], m.nameOf(t)) && m.unify(args[2], small(m.functorOf(t).arity()))
	case !t.isVar():
		return m.unify(args[1], t) && m.unify(args[2], small(0))
	}
	m.expect(m.isAtomic(args[1]), "atomic", args[1])
	arity := m.smallInteger(args[2])
	switch {
	case arity < 0:
		m.domainError("not_less_than_zero", args[2])
	case arity > maxArity:
		m.representationError("max_arity")
	case arity == 0:
		return m.unify(args[0], args[1])
	}
	m.expect(args[1].isAtom(), "atom", args[1])
	return m.unify(args[0], m.skeleton(m.functorNamed(args[1], arity)))
}

func argumentOfTerm(m *Machine, args []cell) bool {
	m.expect(m.isCompound(args[1]), "compound", args[1])
	arity := m.functorOf(args[1]).arity()
	if !args[0].isVar() || m.db.flags.iso {
		n := m.natural(args[0])
		return 1 <= n && n <= arity && m.unify(args[2], m.arg(args[1], n-1))
	}
	n := 0
	return m.solutions(func(args []cell) (ok, more bool) {
		n++
		return m.unify(args[0], small(n)) && m.unify(args[2], m.arg(args[1], n-1)), n < arity
	})
}

func univ(m *Machine, args []cell) bool {
	if t := args[0]; !t.isVar() {
		m.expectPartialList(args[1])
		if m.isCompound(t) {
			return m.unify(args[1], m.structure(functorCons, m.nameOf(t), m.list(m.argsOf(t))))
		}
		return m.unify(args[1], m.list(args[:1]))
	}
	items := m.items(args[1])
	if len(items) == 0 {
		m.domainError("non_empty_list", atomNil)
	}
	if len(items) == 1 {
		m.expect(m.isAtomic(items[0]), "atomic", items[0])
		return m.unify(args[0], items[0])
	}
	m.atomText(items[0])
	return m.unify(args[0], m.structure(m.functorNamed(items[0], len(items)-1), items[1:]...))
}

// atomSWICons names a list cell in SWI-Prolog.
var atomSWICons = known.atom("[|]")

// nameOf returns the name of a compound, as the dialect has it. functorNamed is its inverse.
func (m *Machine) nameOf(t cell) cell {
	if m.isCons(t) && m.db.flags.dialect == SWI {
		return atomSWICons
	}
	return m.functorOf(t).name()
}

func (m *Machine) functorNamed(name cell, arity int) cell {
	if name == atomSWICons && arity == 2 && m.db.flags.dialect == SWI {
		return functorCons
	}
	return name.withArity(arity)
}

func (m *Machine) copyTerm(t cell) cell {
	if !t.isAddress() {
		return t
	}
	m.stored = m.store(m.stored[:0], t)
	return m.fetch(m.stored)
}

func (m *Machine) areVariants(a, b cell) bool {
	m.stored = m.storePlain(m.stored[:0], a)
	first := len(m.stored)
	m.stored = slices.Grow(m.stored, first)
	return slices.Equal(m.stored, m.storePlain(m.stored[first:], b))
}
