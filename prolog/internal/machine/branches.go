package machine

// branch compiles a goal with two branches.
func (c *compiler) branch(g *goal, after variableSet, last bool) {
	c.neck(opNeck, after.or(g.uses))
	if !last && endsInFailure(g.second) && g.arrow != none {
		c.guarded(g, after)
		return
	}
	joins := !last && !endsInFailure(g.first)
	var meeting allocation
	fresh := after.and(g.uses).without(c.located())
	if joins {
		meeting = c.prepareMeeting(g, after, fresh)
	}
	second := c.allocation
	second.keepOnly(after.or(usesOf(g.second)))
	forks, needsElse := c.condition(g, after.or(usesOf(g.first)), second.located())
	c.body(g.first, after, last)
	var jumps []int
	settled := c.settled || c.dead
	if joins && !c.dead {
		c.meet(&meeting, fresh)
		jumps = append(jumps, c.emit(instruction{op: opJump}))
	}
	second.slots, c.allocation = c.slots, second // the first is needed only for the meeting
	if c.land(forks...); needsElse {
		c.emitLive(instruction{op: opElse, role: g.role})
	}
	c.body(g.second, after, last)
	if joins {
		if !c.dead {
			c.meet(&meeting, fresh)
		}
		c.land(jumps...)
		meeting.slots, meeting.dead = max(c.slots, second.slots), c.dead && len(jumps) == 0
		meeting.settled = settled && (c.settled || c.dead)
		c.allocation = meeting
	}
}

func endsInFailure(goals []goal) bool { return len(goals) > 0 && goals[len(goals)-1].kind == failGoal }

// guarded compiles a conditional whose second branch fails, so that the first need not meet it.
func (c *compiler) guarded(g *goal, after variableSet) {
	second := c.allocation
	second.keepOnly(usesOf(g.second))
	forks, needsElse := c.condition(g, after.or(usesOf(g.first)), second.located())
	c.body(g.first, after, false)
	first, jump := c.allocation, c.emit(instruction{op: opJump})
	c.allocation = second
	if c.land(forks...); needsElse {
		c.emitLive(instruction{op: opElse})
	}
	c.body(g.second, variableSet{}, false)
	c.land(jump)
	c.allocation = first
}

// cannotFail is true of goals that only give new variables the values of expressions.
func (c *compiler) cannotFail(goals []goal) bool {
	known := c.located()
	for i := range goals {
		g := &goals[i]
		if g.functor != functorIs || !g.args.isVariable() || known.has(g.args[0].index()) {
			return false
		}
		var inside variableSet
		c.collect(&inside, g.args[1:])
		if inside.has(g.args[0].index()) {
			return false
		}
		known = known.or(g.uses)
	}
	return true
}

// prepareMeeting decides where the variables will be after both branches: in the
// frame if either makes a call. The fresh ones get their values on the way.
func (c *compiler) prepareMeeting(g *goal, after, fresh variableSet) allocation {
	if g.calls {
		c.save(after)
		for v := range fresh.all() {
			c.slotOf(v)
		}
		meeting := c.allocation
		meeting.inRegisters, meeting.inSlots = variableSet{}, c.inSlots.or(fresh)
		return meeting
	}
	meeting := c.allocation
	for v := range fresh.all() {
		r := c.temporaries(1)
		c.free(r)
		c.reserved |= bit(r)
		meeting.place(v, r)
	}
	return meeting
}

func (c *compiler) meet(meeting *allocation, fresh variableSet) {
	for v := range fresh.all() {
		switch {
		case meeting.inRegisters.has(v):
			c.transfer(opMove, meeting.register[v], c.inRegister(v))
		case !c.inSlots.has(v):
			c.transfer(opSave, c.slot[v], c.inRegister(v))
		}
	}
}

var commits = map[cell]opcode{functorIf: opCut, functorSoftIf: opSoftCut, functorDet: opConfirm}

// condition compiles all that comes before the first branch. It returns the
// instructions that lead to the second, and whether they do so through a choice.
func (c *compiler) condition(g *goal, forFirst, forSecond variableSet) (forks []int, needsElse bool) {
	kind := heaviest(g.condition)
	switch {
	case g.arrow != none && kind == testGoal:
		start := len(c.code)
		c.body(g.condition, forFirst.or(forSecond), false)
		for place := start; place < len(c.code); place++ {
			if op := c.code[place].op; opCompare <= op && op <= opBuiltin {
				forks = append(forks, place)
			}
		}
	case g.arrow != none && kind == inlineGoal && c.cannotFail(g.condition):
		c.body(g.condition, forFirst, false)
	case g.arrow == functorIf && kind == inlineGoal:
		forks, needsElse = []int{c.emitLive(instruction{op: opGuard})}, true
		c.body(g.condition, forFirst.or(forSecond), false)
		c.emitNeck(opNeckCut)
	default:
		try := c.emitLive(instruction{op: opTry, a: scratch})
		settled := c.settled
		if forks, needsElse, c.settled = []int{try}, true, false; g.arrow == none {
			break
		}
		c.code[try].a = c.home(g.cut.level)
		withLevel := forFirst
		withLevel.add(g.cut.level)
		c.keepOnly(withLevel.or(usesOf(g.condition)))
		if c.body(g.condition, withLevel, false); !c.dead {
			c.emitCut(instruction{op: commits[g.arrow], k: g.functor}, g.cut.level)
		}
		c.settled = settled && g.arrow != functorSoftIf
	}
	c.keepOnly(forFirst)
	return forks, needsElse
}
