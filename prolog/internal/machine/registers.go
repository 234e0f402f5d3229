package machine

import "math/bits"

// nowhere is no register and no slot.
const nowhere register = 255

// allocation says where the variables are, at one point of one path through a clause.
// A slot is written once on a path, since a choice may still need what it holds.
type allocation struct {
	inRegisters, inSlots variableSet
	register, slot       [maxVariables]register

	busy     registerSet // these hold terms
	reserved registerSet // these must not be written
	slots    int         // how many are given out
	framed   bool
	settled  bool // no choice has been made since the clause was cut
	guarding bool // the clause's choice is still put off, so the arguments must stay
	dead     bool // the path has ended
}

func bit(r register) registerSet { return 1 << r }

func (a *allocation) located() variableSet   { return a.inRegisters.or(a.inSlots) }
func (a *allocation) isLocated(v int) bool   { return a.inRegisters.has(v) || a.inSlots.has(v) }
func (a *allocation) free(r register)        { a.busy &^= bit(r) }
func (a *allocation) isFree(r register) bool { return (a.busy|a.reserved)&bit(r) == 0 }

func (a *allocation) place(v int, r register) {
	a.inRegisters.add(v)
	a.register[v], a.busy = r, a.busy|bit(r)
}

func (a *allocation) evict(v int) {
	a.inRegisters.remove(v)
	a.free(a.register[v])
}

// keepOnly forgets the temporaries, and the variables that are not live.
func (a *allocation) keepOnly(live variableSet) {
	a.inRegisters, a.inSlots, a.busy = a.inRegisters.and(live), a.inSlots.and(live), 0
	for v := range a.inRegisters.all() {
		a.busy |= bit(a.register[v])
	}
}

func (a *allocation) liveSlots() (set registerSet) {
	for v := range a.inSlots.all() {
		set |= bit(a.slot[v])
	}
	return set
}

// temporaries takes so many registers in a row, above all arguments.
func (c *compiler) temporaries(count int) register {
	run := registerSet(1)<<count - 1
	for first := c.firstTemporary; first+count <= maxRegisters; first++ {
		if (c.busy|c.reserved)&(run<<first) == 0 {
			c.busy |= run << first
			return register(first)
		}
	}
	c.tooLarge = true
	return 0
}

// home gives a register to a variable that has none: if it is free, the one
// that a call will want it in.
func (c *compiler) home(v int) register {
	r := c.hints[v]
	if r == nowhere || !c.isFree(r) {
		r = c.temporaries(1)
	}
	c.place(v, r)
	return r
}

// homeOrScratch is home for the first occurrence of a variable, which may be its last.
func (c *compiler) homeOrScratch(v int) register {
	if !c.repeated.has(v) {
		return scratch
	}
	return c.home(v)
}

// inRegister makes sure that a variable is in a register.
func (c *compiler) inRegister(v int) register {
	switch {
	case c.inRegisters.has(v):
	case c.inSlots.has(v):
		c.transfer(opLoad, c.home(v), c.slot[v])
	default:
		c.emit(instruction{op: opPutVariable, a: c.home(v)})
	}
	return c.register[v]
}

func (c *compiler) slotOf(v int) register {
	if c.slot[v] == nowhere {
		c.slot[v] = register(min(c.slots, maxRegisters))
		c.slots++
		c.frameSize, c.tooLarge = max(c.frameSize, c.slots), c.tooLarge || c.slots > maxRegisters
	}
	return c.slot[v]
}

// save makes sure of a frame, and that the live variables that have values are in it.
func (c *compiler) save(live variableSet) {
	unsaved := c.inRegisters.and(live).without(c.inSlots)
	c.inSlots = c.inSlots.or(unsaved)
	if c.framed {
		for v := range unsaved.all() {
			c.transfer(opSave, c.slotOf(v), c.register[v])
		}
		return
	}
	in := instruction{op: opAllocate, a: scratch, c: scratch, e: scratch}
	var holders [maxRegisters + 1]int
	for v := range unsaved.all() {
		in.registers, holders[c.register[v]] = in.registers|bit(c.register[v]), v
	}
	for set := in.registers; set != 0; set &= set - 1 {
		c.slotOf(holders[bits.TrailingZeros64(set)])
	}
	if last := c.mergeable(); last != nil && last.op == opNeck && last.transfers == 0 {
		in.e, c.code = last.e, c.code[:len(c.code)-1]
	}
	c.framed = true
	c.emit(in)
}

func (d *draft) moves() bool { return d.op == opMove || d.op == opNeck || d.op == opNeckCut }

// transfer emits a move, a load or a save. One instruction holds two.
func (c *compiler) transfer(op opcode, to, from register) {
	last := c.mergeable()
	if last == nil || last.transfers == 2 || last.op != op && (op != opMove || !last.moves() && last.op != opAllocate) {
		last = &c.code[c.emit(instruction{op: op})]
	}
	if last.transfers++; last.transfers == 1 {
		last.a, last.b = to, from
	}
	last.c, last.d = to, from
}

// passArguments puts the arguments of a call in their registers.
func (c *compiler) passArguments(g *goal, after variableSet) {
	arity := g.functor.arity()
	if arity > maxRegisters {
		c.tooLarge = true
		return
	}
	var uses [maxRegisters]variableSet
	for i := range arity {
		c.collect(&uses[i], g.args[i:])
	}
	outer, pending := c.reserved, registerSet(1)<<arity-1
	c.reserved = pending
	var loads registerSet // these come last, since they need no other register
	for pending != 0 && !c.tooLarge {
		before := pending
		for set := pending; set != 0; set &= set - 1 {
			r := register(bits.TrailingZeros64(set))
			arg := g.args[r:]
			switch v := arg[0].index(); {
			case arg.isVariable() && c.inRegisters.has(v) && c.register[v] == r:
			case arg.isVariable() && c.inSlots.has(v) && !c.inRegisters.has(v):
				loads |= bit(r)
			case c.isNeeded(r, pending&^bit(r), &uses):
				continue
			default:
				c.pass(r, arg, after)
			}
			pending &^= bit(r)
		}
		if pending == before { // a cycle
			v, _ := c.holder(register(bits.TrailingZeros64(pending)))
			spare := c.temporaries(1)
			c.transfer(opMove, spare, c.register[v])
			c.evict(v)
			c.place(v, spare)
		}
	}
	if c.framed {
		c.save(after)
	}
	for ; loads != 0; loads &= loads - 1 {
		r := bits.TrailingZeros64(loads)
		c.transfer(opLoad, register(r), c.slot[g.args[r].index()])
	}
	c.reserved = outer
}

func (c *compiler) holder(r register) (int, bool) {
	if c.busy&bit(r) != 0 {
		for v := range c.inRegisters.all() {
			if c.register[v] == r {
				return v, true
			}
		}
	}
	return 0, false
}

// isNeeded tells whether a register holds the only copy of what other arguments use.
func (c *compiler) isNeeded(r register, others registerSet, uses *[maxRegisters]variableSet) bool {
	if v, held := c.holder(r); held && !c.inSlots.has(v) {
		for ; others != 0; others &= others - 1 {
			if uses[bits.TrailingZeros64(others)].has(v) {
				return true
			}
		}
	}
	return false
}

// pass puts one argument in its register, over whatever is there.
func (c *compiler) pass(r register, arg pattern, after variableSet) {
	old, held := c.holder(r)
	v := arg[0].index()
	isNew := arg.isVariable() && !c.isLocated(v)
	switch {
	case isNew && after.has(v):
		c.emit(instruction{op: opPutPermanent, a: r, b: c.slotOf(v)})
		c.inSlots.add(v)
	case isNew:
		c.emit(instruction{op: opPutVariable, a: r})
	default:
		c.put(r, arg)
	}
	if held {
		c.evict(old)
	}
	if isNew {
		c.place(v, r)
	}
}
