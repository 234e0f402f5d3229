package machine

import "math/bits"

// A detour calls a goal in the middle of a clause. Its frame holds the registers,
// and these.
const (
	outcomeSlot = iota // unbound: repeat the instruction; true or false: it is a test that went so
	barrierSlot
	detourSlots
)

var (
	functorWake    = known.functor("$wake", 1)
	functorOutcome = known.functor("$outcome", 2)
)

// wakeBefore runs the goals that wait for the variables bound so far, and then an instruction.
func (m *Machine) wakeBefore(in *instruction) *instruction {
	var bound []cell
	for _, address := range m.trail[m.woken:] {
		if address >= 0 && m.hasAttributes(int(address)) {
			bound = append(bound, m.structure(functorMinus, m.heap[address+attributesOffset], m.heap[address]))
		}
	}
	m.woken = len(m.trail)
	m.detour(in, m.variable())
	return m.start(functorWake, m.list(bound))
}

// callWithin calls the goal of an instruction that cannot run in place.
func (m *Machine) callWithin(in *instruction, goal cell) *instruction {
	outcome := m.variable()
	m.detour(in, outcome)
	return m.start(functorOutcome, goal, outcome)
}

// detour makes the next call return to resume.
func (m *Machine) detour(in *instruction, outcome cell) {
	if m.alt != nil {
		m.keepChoice()
	}
	if in.framed {
		m.cont = in
	}
	count := bits.OnesCount64(in.registers)
	if in.op == opExecute {
		count = int(in.size)
	}
	slots := m.pushFrame(&instruction{op: opCall, role: whole, size: int32(detourSlots + count), next: resuming, otherwise: in})
	slots[outcomeSlot], slots[barrierSlot] = outcome, tagged(tagLevel, m.barrier)
	if in.op == opExecute {
		copy(slots[detourSlots:], m.x[:count])
	} else {
		m.gather(slots[detourSlots:], in.registers)
	}
}

func (m *Machine) resume() *instruction {
	in, slots := m.cont.otherwise, m.slots[m.base:][:m.cont.size]
	if in.op == opExecute {
		copy(m.x[:], slots[detourSlots:])
	} else {
		m.scatter(slots[detourSlots:], in.registers)
	}
	m.popFrame()
	m.barrier = min(slots[barrierSlot].index(), len(m.choices))
	if outcome := m.deref(slots[outcomeSlot]); !outcome.isVar() {
		return in.after(outcome == atomTrue)
	}
	return in
}
