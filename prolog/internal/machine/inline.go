package machine

// This file compiles unification, the building of terms, and the built-ins that
// run in the middle of a clause.

var (
	functorArg     = known.functor("arg", 3)
	functorFunctor = known.functor("functor", 3)
	functorDiffers = known.functor(`\=`, 2)
)

// inlined are the built-ins of the core that need no call. None has a side effect,
// and none has more solutions but arg/3, for which Machine.test makes a call after all.
var inlined = func() map[cell]goalKind {
	kinds := map[cell]goalKind{functorUnify: inlineGoal, functorIs: inlineGoal, functorArg: inlineGoal, functorDiffers: testGoal}
	for functor := range typeTests {
		kinds[functor] = testGoal
	}
	for _, table := range []map[cell]outcomes{comparisons, termComparisons} {
		for functor := range table {
			kinds[functor] = testGoal
		}
	}
	for _, functor := range []cell{
		functorFunctor, known.functor("compare", 3), known.functor("=..", 2), known.functor("copy_term", 2),
		known.functor("atom_codes", 2), known.functor("atom_chars", 2), known.functor("atom_length", 2), known.functor("char_code", 2),
		known.functor("$choices", 1), known.functor("$measure", 3),
	} {
		kinds[functor] = inlineGoal
	}
	kinds[known.functor("ground", 1)] = testGoal
	return kinds
}()

// A structure beyond these is built and then unified, not taken apart.
const (
	maxUnpackedArity = 24
	maxUnpackedCells = 256
)

func (c *compiler) head(args pattern, arity int) {
	var taken registerSet
	for i, arg := range args[:arity] {
		if arg.tag() == tagVariable && !c.isLocated(arg.index()) {
			c.place(arg.index(), register(i))
			taken |= bit(register(i))
		}
	}
	for i := range register(arity) {
		if taken&bit(i) == 0 {
			c.get(i, args[i:])
		}
	}
}

// get unifies a register with a term.
func (c *compiler) get(r register, t pattern) {
	switch v := t[0].index(); {
	case t.isConstant():
		c.emit(instruction{op: opGetConstant, a: r, k: t[0]})
	case !t.isVariable():
		c.unpack(r, t.span(), c.newTemplate(t.span()), false)
	case c.inRegisters.has(v):
		c.emit(instruction{op: opGetValue, a: r, b: c.register[v]})
	case c.inSlots.has(v):
		// The variable stays out of the registers: a structure that is built skips this load.
		c.transfer(opLoad, scratch, c.slot[v])
		c.emit(instruction{op: opGetValue, a: r, b: scratch})
	case c.repeated.has(v):
		c.transfer(opMove, c.home(v), r)
	}
}

// newTemplate copies a span, and returns where to.
func (c *compiler) newTemplate(span pattern) int {
	c.templates = append(c.templates, span...)
	return len(c.templates) - len(span)
}

// prepare makes the cells of a template ready to be filled.
func (c *compiler) prepare(from, to int) {
	for i := from; i < to; i++ {
		t := &c.templates[i]
		switch v := t.index(); {
		case t.isBox():
			i += t.arity()
		case t.isStruct():
			*t = cell(uint32(*t))
		case t.tag() != tagVariable:
		case c.inRegisters.has(v):
			*t = tagged(tagVariable, int(c.register[v]))
		case c.inSlots.has(v):
			*t = tagged(tagRef, int(c.slot[v]))
		default:
			*t = tagged(tagFirst, int(c.homeOrScratch(v)))
		}
	}
}

func (c *compiler) emitWithTemplate(in instruction, from, length int) int {
	place := c.emit(in)
	c.code[place].from, c.code[place].to = from, from+length
	return place
}

// unpack unifies a register with a structure, whose template starts at a place.
// It gives variables their registers in the order of the template's cells, so
// they are the same whether the structure is taken apart or built.
func (c *compiler) unpack(r register, span pattern, at int, temporary bool) {
	functor, args, arity := span[0], span[1:], span[0].arity()
	if functor.isBox() || arity > maxUnpackedArity || len(span) > maxUnpackedCells {
		c.prepare(at, at+len(span))
		c.emitWithTemplate(instruction{op: opPutTerm, a: scratch}, at, len(span))
		c.emit(instruction{op: opGetValue, a: r, b: scratch})
		return
	}
	if temporary {
		c.free(r)
	}
	if arity == 2 && c.unpackPair(r, span, at) {
		return
	}
	var into [maxUnpackedArity]register
	var unchecked registerSet
	if arity > 3 {
		into[0] = c.temporaries(arity)
	}
	for i := range arity {
		isNew := args[i:].isVariable() && !c.isLocated(args[i].index())
		switch {
		case arity > 3:
			if into[i] = into[0] + register(i); isNew {
				c.place(args[i].index(), into[i])
			}
		case isNew:
			into[i] = c.homeOrScratch(args[i].index())
		default:
			into[i] = c.temporaries(1)
		}
		if isNew {
			c.templates[at+1+i] = tagged(tagFirst, int(into[i]))
		} else {
			unchecked |= 1 << i
			c.prepare(at+1+i, at+2+i)
		}
	}
	place := c.emitWithTemplate(instruction{op: opGet1 + opcode(min(arity, 4)-1), k: functor, a: r, b: into[0], c: into[1], d: into[2]}, at, len(span))
	for i := range arity {
		if unchecked&(1<<i) != 0 && !args[i].isStruct() {
			c.get(into[i], args[i:])
			c.free(into[i])
		}
	}
	for i := range arity {
		if args[i].isStruct() {
			c.unpack(into[i], args[i:].span(), at+1+i+args[i].arity(), true)
		}
	}
	c.land(place)
}

// unpackPair has short cuts for [New|New] and [Old|New], and the like.
func (c *compiler) unpackPair(r register, span pattern, at int) bool {
	first, second := span[1].index(), span[2].index()
	if !span[1:].isVariable() || !span[2:].isVariable() || first == second || c.isLocated(second) || c.inSlots.has(first) && !c.inRegisters.has(first) {
		return false
	}
	in := instruction{op: opGetPairValue, k: span[0], a: r, b: c.register[first]}
	if c.templates[at+1] = tagged(tagVariable, int(in.b)); !c.isLocated(first) {
		in.op, in.b = opGetPair, c.homeOrScratch(first)
		c.templates[at+1] = tagged(tagFirst, int(in.b))
	}
	in.c = c.homeOrScratch(second)
	c.templates[at+2] = tagged(tagFirst, int(in.c))
	c.emit(in)
	return true
}

// put builds a term in a register.
func (c *compiler) put(r register, t pattern) {
	inRegister := func(t pattern) bool { return t.isVariable() && c.inRegisters.has(t[0].index()) }
	switch v := t[0].index(); {
	case t.isConstant():
		c.emit(instruction{op: opPutConstant, a: r, k: t[0]})
	case t.isVariable() && c.inSlots.has(v) && !c.inRegisters.has(v):
		c.transfer(opLoad, r, c.slot[v])
	case t.isVariable():
		c.transfer(opMove, r, c.inRegister(v))
	case t.isCompound() && t.functor().arity() == 2 && inRegister(t.args()) && inRegister(t.args()[1:]):
		c.emit(instruction{op: opPutPair, k: t.functor(), a: r, b: c.register[t.args()[0].index()], c: c.register[t.args()[1].index()]})
	default:
		at := c.newTemplate(t.span())
		c.prepare(at, len(c.templates))
		c.emitWithTemplate(instruction{op: opPutTerm, a: r}, at, len(t.span()))
	}
}

// operand returns a register that holds a term.
func (c *compiler) operand(t pattern) register {
	if t.isVariable() {
		return c.inRegister(t[0].index())
	}
	r := c.temporaries(1)
	c.put(r, t)
	return r
}

// operands sets b and c of an instruction, which may hold one constant itself.
func (c *compiler) operands(in *instruction, args pattern, operand func(pattern) register) {
	switch {
	case args[1:].isConstant():
		in.b, in.c, in.k = operand(args), scratch, args[1]
	case args.isConstant():
		in.b, in.c, in.k = scratch, operand(args[1:]), args[0]
	default:
		in.b = operand(args)
		in.c = operand(args[1:])
	}
}

func (c *compiler) inline(g *goal, after variableSet) {
	in := instruction{op: opBuiltin, predicate: g.predicate}
	switch accepts := termComparisons[g.functor]; {
	case g.functor == functorUnify:
		c.unification(g.args, g.args[1:])
		return
	case g.functor == functorIs:
		c.assignment(g, after)
		return
	case comparisons[g.functor] != 0:
		in.op, in.d, in.e = opCompare, register(comparisons[g.functor]), arithmeticGoal(g.functor)
		c.operands(&in, g.args, func(t pattern) register { return c.expression(t, in.e) })
	case accepts != 0 && !accepts.isOrder():
		in.op, in.d = opIdentical, register(accepts)
		c.operands(&in, g.args, c.operand)
	case typeTests[g.functor] != 0 && (typeTests[g.functor]&atomClass == 0 || c.db.flags.dialect != SWI):
		in.op, in.a, in.d = opType, c.operand(g.args), register(typeTests[g.functor])
	case g.functor == functorArg && c.areNew(g, 2):
		in.op, in.a = opArgument, c.operand(g.args)
		in.b = c.operand(g.args[1:])
		in.c = c.home(g.args[2].index())
	case g.functor == functorFunctor && c.areNew(g, 1):
		in.op, in.a = opNameAndArity, c.operand(g.args)
		in.b, in.c = c.home(g.args[1].index()), c.home(g.args[2].index())
	default:
		var operands [3]register
		for i := range operands {
			if operands[i] = operands[0]; i < g.functor.arity() {
				operands[i] = c.operand(g.args[i:])
			}
		}
		in.a, in.b, in.c = operands[0], operands[1], operands[2]
	}
	c.emitLive(in)
}

// areNew tells whether the arguments of a goal, from one on, are variables that occur there first.
func (c *compiler) areNew(g *goal, from int) bool {
	seen := c.located()
	for i := range g.functor.arity() {
		if i >= from && (!g.args[i:].isVariable() || seen.has(g.args[i].index())) {
			return false
		}
		c.collect(&seen, g.args[i:])
	}
	return true
}

func (c *compiler) unification(left, right pattern) {
	isNew := func(t pattern) bool { return t.isVariable() && !c.isLocated(t[0].index()) }
	if isNew(right) || !left.isVariable() {
		left, right = right, left
	}
	var inside variableSet
	if c.collect(&inside, right); isNew(left) && !inside.has(left[0].index()) {
		c.put(c.home(left[0].index()), right)
	} else {
		c.get(c.operand(left), right)
	}
}

// assignment compiles is/2.
func (c *compiler) assignment(g *goal, after variableSet) {
	place := c.function(g.args[1:], arithmeticGoal(functorIs))
	if v := g.args[0].index(); g.args.isVariable() && !c.isLocated(v) {
		c.keepOnly(after)
		c.code[place].a = c.home(v)
	} else {
		r := c.temporaries(1)
		c.code[place].a = r
		c.get(r, g.args)
	}
}

// expression returns a register that holds a number, or a term to evaluate.
func (c *compiler) expression(t pattern, goal register) register {
	if _, ok := functionOf(t.functor()); !ok || c.nesting > maxNestedBranches {
		return c.operand(t)
	}
	c.nesting++
	before := c.busy
	place := c.function(t, goal)
	c.nesting--
	c.keepOnly(c.located())
	c.busy |= before
	r := c.temporaries(1)
	c.code[place].a = r
	return r
}

// function emits the instruction that evaluates a term, and returns its place.
// The caller says where the result goes.
func (c *compiler) function(t pattern, goal register) int {
	in := instruction{op: opFunction, e: goal}
	operand := func(t pattern) register { return c.expression(t, goal) }
	switch code, ok := functionOf(t.functor()); {
	case !ok:
		in.d, in.b = identity, c.operand(t)
		in.c = in.b
	case t.functor().arity() == 1:
		in.d, in.b = code, operand(t.args())
		in.c = in.b
	default:
		in.d = code
		c.operands(&in, t.args(), operand)
	}
	switch in.d {
	case addition:
		in.op = opAdd
	case subtraction:
		in.op = opSubtract
	}
	return c.emitLive(in)
}
