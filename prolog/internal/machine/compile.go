package machine

import "slices"

// compiler turns the pattern of a clause into instructions.
//
// Variables live in registers, and go to a frame only if they must outlast a call.
// The head and the built-ins that follow it leave the arguments alone, so that the
// clause's choice can be put off until they have held.
type compiler struct {
	db *Database
	allocation

	code      []draft
	templates pattern
	landed    int // the last place that a jump leads to

	variables      int
	repeated       variableSet
	hints          [maxVariables]register
	clauseLevel    int // the variable that a cut of the clause uses
	firstTemporary int
	frameSize      int
	nesting        int
	// tooLarge is set once the clause has run out of registers, slots or variables.
	tooLarge bool
}

// draft is an instruction whose pointers are still places.
type draft struct {
	instruction
	target    int // of otherwise; 0 for none
	from, to  int // the template
	transfers int
}

const instructionBytes = 80

// source says where a clause belongs. The file is none in a clause that errors should not name.
type source struct {
	module, functor, file cell
	line                  int
}

// compile returns the code of a pattern that holds the arguments of a head and, if
// it is a rule's, a body. It also returns the size of the code in bytes.
func (c *compiler) compile(db *Database, p pattern, variables int, isRule bool, at source) (*instruction, int) {
	arity := at.functor.arity()
	c.db, c.code, c.templates, c.landed = db, c.code[:0], c.templates[:0], 0
	c.variables, c.firstTemporary, c.frameSize, c.nesting = variables, arity, 0, 0
	if c.tooLarge = variables >= maxVariables || arity > maxRegisters; !c.tooLarge {
		c.clause(p, arity, isRule, at.module)
	}
	if c.tooLarge {
		c.templates = append(append(c.templates[:0], at.module), p...)
		c.code = append(c.code[:0], draft{to: len(c.templates), instruction: instruction{op: opInterpret, k: at.functor, d: register(count(isRule))}})
		c.frameSize = variables
	}
	c.db = nil
	return c.link(at), len(c.code)*instructionBytes + len(c.templates)*cellBytes
}

func (c *compiler) clause(p pattern, arity int, isRule bool, module cell) {
	c.findRepeated(p)
	for v := range c.variables {
		c.hints[v] = nowhere
	}
	c.clauseLevel = c.newLevel()
	var body []goal
	if isRule {
		body = c.goals(nil, p[arity:], module, cutTarget{level: c.clauseLevel})
	}
	if c.tooLarge {
		return
	}
	c.allocation = allocation{guarding: true, reserved: registerSet(1)<<arity - 1}
	for v := range c.variables {
		c.slot[v] = nowhere
	}
	c.head(p, arity)
	c.keepOnly(noteUses(body))
	c.body(body, variableSet{}, true)
}

func (c *compiler) findRepeated(p pattern) {
	var seen variableSet
	c.repeated = variableSet{}
	for i := 0; i < len(p); i++ {
		switch v := p[i].index(); {
		case p[i].isBox():
			i += p[i].arity()
		case p[i].tag() != tagVariable:
		case seen.has(v):
			c.repeated.add(v)
		default:
			seen.add(v)
		}
	}
}

func (c *compiler) emit(in instruction) int {
	in.framed = c.framed
	c.code = append(c.code, draft{instruction: in})
	return len(c.code) - 1
}

// emitLive emits an instruction at which goals may be woken, or a choice resumed.
func (c *compiler) emitLive(in instruction) int {
	in.registers, in.slots = c.busy, c.liveSlots()
	return c.emit(in)
}

// mergeable returns the last instruction, unless a jump leads past it.
func (c *compiler) mergeable() *draft {
	if c.landed == len(c.code) {
		return nil
	}
	return &c.code[len(c.code)-1]
}

// land makes the instructions at these places lead to the next one emitted.
func (c *compiler) land(places ...int) {
	c.landed = len(c.code)
	for _, place := range places {
		c.code[place].target = c.landed
	}
}

// body compiles a conjunction, after which some variables are live. If it is
// last, it returns to the caller.
func (c *compiler) body(goals []goal, after variableSet, last bool) {
	for i := range goals {
		if c.dead || c.tooLarge {
			return
		}
		g := &goals[i]
		live := after.or(g.later)
		switch g.kind {
		case testGoal, inlineGoal:
			c.inline(g, live)
			c.settled = c.settled && g.kind == testGoal // a binding may wake a goal
		case failGoal:
			c.emitLive(instruction{op: opFail})
			c.dead = true
		case cutGoal:
			c.cut(g, live)
		case callGoal:
			c.call(g, live, last && i == len(goals)-1)
		case branchGoal:
			c.branch(g, live, last && i == len(goals)-1)
		}
		c.keepOnly(live)
	}
	if last && !c.dead {
		op := opProceed
		if c.framed {
			op = opReturn
		}
		c.emit(instruction{op: op})
		c.dead = true
	}
}

// neck ends the guards, if they have not ended yet.
func (c *compiler) neck(op opcode, live variableSet) {
	if c.guarding {
		place := c.emitNeck(op)
		if c.guarding, c.reserved = false, 0; live.has(c.clauseLevel) {
			c.code[place].e = c.home(c.clauseLevel)
		}
	}
}

func (c *compiler) emitNeck(op opcode) int {
	return c.emitLive(instruction{op: op, a: scratch, b: scratch, c: scratch, d: scratch, e: scratch})
}

func (c *compiler) cut(g *goal, after variableSet) {
	switch ofClause := g.cut.level == c.clauseLevel; {
	case c.guarding:
		c.neck(opNeckCut, after)
		c.settled = true
	case !ofClause || !c.settled:
		c.emitCut(instruction{op: opCut, d: g.cut.keeps}, g.cut.level)
		c.settled = ofClause
	}
}

func (c *compiler) emitCut(in instruction, level int) {
	if in.a, in.b = nowhere, c.slot[level]; c.inRegisters.has(level) {
		in.a = c.register[level]
	}
	c.emitLive(in)
}

func (c *compiler) call(g *goal, after variableSet, last bool) {
	c.neck(opNeck, after)
	if !last {
		c.save(after)
	}
	if callee := c.db.predicates[g.predicate]; last && !c.db.booting && c.db.mayHideCaller(callee) {
		c.emit(instruction{op: opNote})
	}
	c.passArguments(g, after)
	in := instruction{op: opCall, role: g.role, predicate: g.predicate, a: scratch, c: scratch}
	if load := c.mergeable(); load != nil && load.op == opLoad {
		in.a, in.b, in.c, in.d = load.a, load.b, load.c, load.d
		c.code = c.code[:len(c.code)-1]
	}
	switch moves := c.mergeable(); {
	case last && c.framed:
		in.op = opLastCall
	case last && moves != nil && moves.moves():
		moves.predicate, c.dead = g.predicate, true
		return
	case last:
		in.op = opExecute
	}
	c.inRegisters, c.dead, c.settled = variableSet{}, last, false
	c.keepOnly(after)
	c.emitLive(in)
}

// link joins the instructions into a graph without jumps. Every path through a
// clause of the program leads on to its opSource.
func (c *compiler) link(at source) *instruction {
	if at.file != none {
		c.templates = append(c.templates, at.module, at.file)
		c.code = append(c.code, draft{
			instruction: instruction{op: opSource, k: at.functor, predicate: predicateID(at.line)}, from: len(c.templates) - 2, to: len(c.templates),
		})
	}
	code, templates := make([]instruction, len(c.code)), slices.Clone(c.templates)
	reach := func(place int) *instruction {
		for place < len(code) && c.code[place].op == opJump {
			place = c.code[place].target
		}
		if place == len(code) {
			return nil
		}
		return &code[place]
	}
	for place := range code {
		in, d := &code[place], &c.code[place]
		*in = d.instruction
		if in.size, in.next, in.template = int32(c.frameSize), reach(place+1), templates[d.from:d.to]; d.target > 0 {
			in.otherwise = reach(d.target)
		}
	}
	return reach(0)
}

var functorInterpret = known.functor("$interpret", 3)

// interpretClause runs a clause from its pattern, which follows its module in the template.
func (m *Machine) interpretClause(in *instruction) *instruction {
	arity, p := in.k.arity(), in.template[1:]
	switch {
	case !m.matchAnew(p, int(in.size), m.x[:arity]):
		return backtracking
	case in.d == 0:
		return proceeding
	case m.alt != nil:
		m.keepChoice()
	}
	m.x[0], m.x[1], m.x[2] = m.build(p[arity:]), in.template[0], tagged(tagLevel, m.barrier)
	return &instruction{op: opExecute, predicate: m.lookup(atomUser, functorInterpret).id, next: in.next}
}
