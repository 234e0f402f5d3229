package machine

import "math/bits"

// choice is a state to return to. The opcode of alt says what to try there.
type choice struct {
	alt, cont *instruction
	frame     int32
	heapTop   int32
	trailTop  int32
	frameTop  int32
	saved     int32 // the slots from here to slotTop hold registers
	slotTop   int32

	clauses    []*clause  // for opSearchOn
	generation generation // of those clauses; for catch/3, the number of open bags
	retry      retry      // for opRedo
}

// putOff is the choice of the clause or condition being tried, which is not on
// the stack yet. Until it is, the code leaves the registers that it would save
// alone, so a head or a guard that fails costs little.
type putOff struct {
	alt               *instruction // nil if there is none
	heapTop, trailTop int
	arity             int
	clauses           []*clause
	now               generation
}

// retry tries one more solution of a built-in. It must hold no cell that is an
// address, since the collector moves them: it is given its arguments anew.
type retry func(args []cell) (ok, more bool)

// putOffChoice starts a choice that leads to alt.
func (m *Machine) putOffChoice(alt *instruction) {
	m.alt, m.heapTop, m.trailTop, m.boundary = alt, m.top, len(m.trail), m.top|m.watch
}

// dropChoice forgets the choice that is put off.
func (m *Machine) dropChoice() {
	m.alt, m.boundary = nil, int(m.choices[len(m.choices)-1].heapTop)|m.watch
}

// keepChoice puts the choice that is put off on the stack.
func (m *Machine) keepChoice() {
	alt, count := m.alt, m.arity
	if alt.op == opElse {
		count = bits.OnesCount64(alt.registers)
	}
	n := len(m.choices)
	if n == cap(m.choices) {
		m.interrupt()
		m.choices = append(make([]choice, 0, m.capacity(n, choiceBytes)), m.choices...)
	}
	m.choices = m.choices[:n+1]
	previous, c := &m.choices[n-1], &m.choices[n]
	saved := max(m.base+int(m.cont.size), int(previous.slotTop))
	if saved+count >= len(m.slots) {
		m.growFrames(0, saved+count)
	}
	c.alt, c.cont, c.frame, c.frameTop = alt, m.cont, m.frame, max(m.frame+1, previous.frameTop)
	c.heapTop, c.trailTop, c.saved, c.slotTop = int32(m.heapTop), int32(m.trailTop), int32(saved), int32(saved+count)
	m.alt = nil
	slots := m.slots[saved : saved+count]
	if alt.op == opElse {
		m.gather(slots, alt.registers)
		if alt.framed {
			c.cont = alt
		}
		return
	}
	for i, arg := range m.x[:len(slots)] { //nolint:staticcheck // quicker than a copy, for so few
		slots[i] = arg
	}
	if alt.op == opSearchOn {
		c.clauses, c.generation = m.clauses, m.now
	}
}

// gather copies a set of registers to slots, and scatter copies them back.
func (m *Machine) gather(slots []cell, set registerSet) {
	for i := 0; set != 0; i, set = i+1, set&(set-1) {
		slots[i] = m.x[bits.TrailingZeros64(set)]
	}
}

func (m *Machine) scatter(slots []cell, set registerSet) {
	for i := 0; set != 0; i, set = i+1, set&(set-1) {
		m.x[bits.TrailingZeros64(set)] = slots[i]
	}
}

// pushChoice saves the present state and so many arguments.
func (m *Machine) pushChoice(alt *instruction, arity int) *choice {
	m.putOffChoice(alt)
	m.arity = arity
	m.keepChoice()
	return &m.choices[len(m.choices)-1]
}

// solutions hands the running built-in over to next, which backtracking calls.
func (m *Machine) solutions(next retry) bool {
	m.pushChoice(redoing, m.running.arity()).retry = next
	return false
}

// cutTo keeps the oldest count choices.
func (m *Machine) cutTo(count int) {
	if count < len(m.choices) {
		m.choices = m.choices[:count]
		m.boundary = int(m.choices[count-1].heapTop) | m.watch
	}
}

// disable makes the second branch of a soft cut fail.
func (m *Machine) disable(choice int) {
	if choice >= len(m.choices)-1 {
		m.cutTo(choice)
	} else if m.choices[choice].alt.op == opElse {
		m.choices[choice].alt = backtracking
	}
}

// retry returns the code of the next clause, and puts off the choice of those after it.
func (m *Machine) retry(in *instruction) *instruction {
	if m.alt = in.otherwise; m.alt == nil {
		m.dropChoice()
	}
	return in.next
}

// level returns the number of choices that an instruction names.
func (m *Machine) level(in *instruction) int {
	if in.a == nowhere {
		return m.slots[m.base+int(in.b)].index()
	}
	return m.x[in.a].index()
}

// backtrack resumes the newest choice that leads somewhere, and returns where.
func (m *Machine) backtrack() *instruction {
	for {
		n := len(m.choices) - 1
		if n <= 0 {
			return exhausted
		}
		c := &m.choices[n]
		if len(m.trail) > int(c.trailTop) {
			m.undo(int(c.trailTop))
		}
		m.top, m.cont, m.frame, m.base = int(c.heapTop), c.cont, c.frame, int(m.frames[c.frame].base)
		alt := c.alt
		if alt.op == opElse {
			m.scatter(m.slots[c.saved:], alt.registers)
			m.cutTo(n)
			return alt.next
		}
		if alt.op == opBacktrack {
			m.cutTo(n)
			continue
		}
		if m.fuel--; m.fuel < 0 {
			m.current = nil
			m.poll(0)
		}
		saved := m.slots[c.saved:c.slotTop]
		args := m.x[:len(saved)]
		for i, arg := range saved { //nolint:staticcheck // as in keepChoice
			args[i] = arg
		}
		if alt.op != opRedo {
			m.choices, m.barrier, m.arity = m.choices[:n], n, len(args)
			m.heapTop, m.trailTop, m.boundary = m.top, len(m.trail), m.top|m.watch
			if alt.op == opSearchOn {
				return m.search(c.clauses, c.generation)
			}
			return m.retry(alt)
		}
		ok, more := c.retry(m.arguments(len(args)))
		if !more {
			m.cutTo(n)
		}
		if ok {
			return m.afterNative()
		}
	}
}
