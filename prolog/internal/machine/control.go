package machine

const maxCallArity = 11

func defineControl(d definitions) {
	for arity := 1; arity <= maxCallArity; arity++ {
		d.core("call", arity, func(m *Machine, args []cell) bool { return m.callGoal(atomUser, args[0], args[1:]) })
	}
	for _, name := range []string{":", "$call_in"} {
		d.core(name, 2, func(m *Machine, args []cell) bool {
			m.expect(args[0].isAtom(), "module", args[0])
			return m.callGoal(args[0], args[1], nil)
		})
	}
	d.core("!", 0, func(*Machine, []cell) bool { return true })
	d.core("fail", 0, func(*Machine, []cell) bool { return false })
	d.core("false", 0, func(*Machine, []cell) bool { return false })
	d.core("repeat", 0, func(m *Machine, _ []cell) bool {
		return m.solutions(func([]cell) (ok, more bool) { return true, true })
	})
	d.core("catch", 3, catchGoal)
	d.core("throw", 1, throwBall)
	d.core("halt", 1, func(m *Machine, args []cell) bool {
		m.expectNoSandbox()
		abort(&Halt{Status: m.smallInteger(args[0])})
		return false
	})
	d.core("$choices", 1, func(m *Machine, args []cell) bool { return m.unify(args[0], small(len(m.choices))) })
	d.core("$cut", 1, func(m *Machine, args []cell) bool {
		if args[0].tag() != tagLevel {
			m.natural(args[0])
		}
		m.cutTo(max(1, args[0].index()))
		return true
	})
	d.core("$unknown", 1, func(m *Machine, args []cell) bool { return m.unknown(m.parseIndicator(args[0])) })
	d.core("$body", 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.asBody(m.bound(args[0]))) })
	d.core("$inferences", 1, func(m *Machine, args []cell) bool { return m.unify(args[0], small(m.granted-m.fuel)) })
	d.extra("garbage_collect", 0, func(m *Machine, _ []cell) bool {
		m.collect(0)
		return true
	})
	defineBags(d)
	defineDeadlines(d)
}

// callGoal is call/N. A goal with control constructs goes to an interpreter,
// which is quicker than compiling it for one use.
func (m *Machine) callGoal(name, goal cell, extra []cell) bool {
	name, goal = m.strip(name, goal)
	m.expect(m.isCallable(goal), "callable", goal)
	own := m.argsOf(goal)
	arity := len(own) + len(extra)
	if arity > maxPredicateArity {
		m.representationError("max_procedure_arity")
	}
	functor := m.functorOf(goal).withArity(arity)
	if len(own) != 1 { // else they are in place
		copy(m.x[len(own):], extra)
	}
	for i, arg := range own { //nolint:staticcheck // as in keepChoice
		m.x[i] = arg
	}
	if joinsGoals(functor) {
		if len(extra) > 0 {
			goal = m.structure(functor, m.x[:arity]...)
		}
		return m.handOver(functorInterpret, m.asBody(goal), name, tagged(tagLevel, len(m.choices)))
	}
	if m.handoff = m.lookup(name, functor); m.handoff == nil {
		return m.unknown(name, functor)
	}
	m.qualifyArguments(m.handoff, name)
	return true
}

func defineBags(d definitions) {
	open := func(m *Machine, number cell) int {
		if m.natural(number) >= len(m.bags) {
			m.domainError("open_bag", number)
		}
		return number.index()
	}
	d.core("$open_bag", 2, func(m *Machine, args []cell) bool {
		m.expectPartialList(args[0])
		return m.unify(args[1], small(m.openBag()))
	})
	d.core("$add_to_bag", 2, func(m *Machine, args []cell) bool {
		m.addToBag(&m.bags[open(m, args[0])], args[1])
		return false
	})
	d.core("$close_bag", 2, func(m *Machine, args []cell) bool {
		number := open(m, args[0])
		list := m.bags[number].list
		m.closeBags(number)
		return m.unify(args[1], m.fetch(list))
	})
}

func (m *Machine) expectNoSandbox() {
	if m.db.Sandbox {
		m.permissionError("call", "sandboxed_procedure", m.indicator(m.running))
	}
}
