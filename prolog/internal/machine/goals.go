package machine

import (
	"iter"
	"math/bits"
)

// maxVariables is the most that a compiled clause may have, cut levels included.
const maxVariables = 256

// variableSet has a bit for each variable of a clause.
type variableSet [maxVariables / 64]uint64

func (s *variableSet) add(v int)      { s[v/64] |= 1 << (v % 64) }
func (s *variableSet) remove(v int)   { s[v/64] &^= 1 << (v % 64) }
func (s *variableSet) has(v int) bool { return s[v/64]&(1<<(v%64)) != 0 }

func (s variableSet) or(t variableSet) variableSet {
	return variableSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s variableSet) without(t variableSet) variableSet {
	return variableSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

func (s variableSet) and(t variableSet) variableSet { return s.without(s.without(t)) }

func (s variableSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for at, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*at + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

type goalKind uint8

const (
	testGoal   goalKind = iota // binds nothing
	inlineGoal                 // may bind, but leaves the registers alone
	failGoal
	cutGoal
	callGoal
	branchGoal
)

// goal is a part of a body, as the compiler sees it.
type goal struct {
	kind      goalKind
	role      role
	functor   cell
	predicate predicateID
	args      pattern
	uses      variableSet
	later     variableSet // what the goals after it in its conjunction use
	cut       cutTarget
	*branches
}

// cutTarget is the variable that holds a level, and how many choices above that a cut keeps.
type cutTarget struct {
	level int
	keeps uint8
}

// branches are those of (Condition -> First ; Second), or without an arrow of (First ; Second).
type branches struct {
	arrow                    cell
	condition, first, second []goal
	calls                    bool
}

var functorDelimited = known.functor("$delimited", 1)

const maxNestedBranches = 500

// goals appends the parts of a body.
func (c *compiler) goals(list []goal, body pattern, module cell, cut cutTarget) []goal {
	for body.functor() == functorAnd {
		list, body = c.goals(list, body.args(), module, cut), body.args()[1:]
	}
	switch functor, args := body.functor(), body.args(); {
	case functor == functorTrue:
		return list
	case functor == functorFail:
		return append(list, goal{kind: failGoal})
	case functor == functorCut:
		g := goal{kind: cutGoal, cut: cut}
		g.uses.add(cut.level)
		return append(list, g)
	case joinsGoals(functor), functor == functorNot, functor == functorOnce,
		functor == functorDeterministic && isBody(args) && isBody(args[1:]) && args[2].isAtom() && args[3].isSmall():
		return append(list, c.construct(body, module, cut))
	case functor == functorQualified && args[0].isAtom() && isBody(args[1:]):
		return c.goals(list, args[1:], args[0], cut)
	case functor == functorDelimited && c.db.booting:
		g := c.simple(functorCall, args, module)
		g.role = delimiter
		return append(list, g)
	case body.isVariable():
		return append(list, c.simple(functorCall, body, module))
	default:
		return append(list, c.simple(functor, args, module))
	}
}

// isBody tells whether all the goals of a term are callable.
func isBody(body pattern) bool {
	for ; joinsGoals(body.functor()); body = body.args()[1:] {
		if !isBody(body.args()) {
			return false
		}
	}
	return body.isVariable() || body[0].isAtom() || body.isCompound() && body.functor().arity() <= maxPredicateArity
}

func (c *compiler) simple(functor cell, args pattern, module cell) goal {
	g := goal{kind: callGoal, functor: functor, args: args}
	for i := range functor.arity() {
		c.collect(&g.uses, args[i:])
	}
	if kind, ok := inlined[functor]; ok {
		g.kind, g.predicate = kind, c.db.identify(atomUser, functor)
		return g
	}
	g.predicate, c.firstTemporary = c.db.identify(module, functor), max(c.firstTemporary, functor.arity())
	for i, arg := range args[:min(functor.arity(), maxRegisters)] {
		if arg.tag() == tagVariable && c.hints[arg.index()] == nowhere {
			c.hints[arg.index()] = register(i)
		}
	}
	return g
}

// collect adds the variables of a term to a set.
func (c *compiler) collect(set *variableSet, t pattern) {
	cells := t[:1]
	if t[0].isStruct() {
		cells = t.span()
	}
	for i := 0; i < len(cells); i++ {
		if cells[i].tag() == tagVariable {
			set.add(cells[i].index())
		} else if cells[i].isBox() {
			i += cells[i].arity()
		}
	}
}

func (c *compiler) newLevel() int {
	if c.variables == maxVariables {
		c.tooLarge = true
		return 0
	}
	c.hints[c.variables] = nowhere
	c.variables++
	return c.variables - 1
}

func (c *compiler) construct(body pattern, module cell, cut cutTarget) goal {
	if c.nesting++; c.nesting > maxNestedBranches || c.tooLarge {
		c.tooLarge = true
		return goal{kind: failGoal}
	}
	g := goal{kind: branchGoal, cut: cutTarget{c.newLevel(), 1}, branches: &branches{}}
	fail := []goal{{kind: failGoal}}
	switch functor, args := body.functor(), body.args(); {
	case functor == functorNot || functor == functorOnce:
		if g.arrow, g.second = functorIf, fail; isBody(args) {
			g.condition = c.goals(nil, args, module, g.cut)
		} else { // an error, but only when it is reached
			g.condition = []goal{c.simple(functorCall, args, module)}
		}
		if functor == functorNot {
			g.role, g.first, g.second = negation, fail, nil
		}
	case functor == functorDeterministic:
		g.arrow, g.functor, g.condition = functorDet, args[2].withArity(args[3].index()), c.goals(nil, args, module, g.cut)
		g.second = append(c.goals(nil, args[1:], atomUser, cut), fail...)
	case functor != functorOr:
		g.arrow, g.condition, g.first, g.second = functor, c.goals(nil, args, module, g.cut), c.goals(nil, args[1:], module, cut), fail
	case args.functor() == functorIf || args.functor() == functorSoftIf:
		g.arrow, g.condition = args.functor(), c.goals(nil, args.args(), module, g.cut)
		g.first, g.second = c.goals(nil, args.args()[1:], module, cut), c.goals(nil, args[1:], module, cut)
	default:
		g.first, g.second = c.goals(nil, args, module, cut), c.goals(nil, args[1:], module, cut)
	}
	for _, list := range [...][]goal{g.condition, g.first, g.second} {
		g.uses = g.uses.or(noteUses(list))
		for i := range list {
			g.calls = g.calls || list[i].kind == callGoal || list[i].kind == branchGoal && list[i].calls
		}
	}
	c.nesting--
	return g
}

// noteUses sets goal.later throughout a conjunction, and returns all that it uses.
func noteUses(list []goal) (uses variableSet) {
	for i := len(list) - 1; i >= 0; i-- {
		list[i].later, uses = uses, uses.or(list[i].uses)
	}
	return uses
}

func usesOf(list []goal) variableSet {
	if len(list) == 0 {
		return variableSet{}
	}
	return list[0].uses.or(list[0].later)
}

// heaviest returns the last of the kinds that a conjunction has.
func heaviest(list []goal) (kind goalKind) {
	for i := range list {
		kind = max(kind, list[i].kind)
	}
	return kind
}

// asBody checks that a term can be run, and puts call/1 around its variable goals.
func (m *Machine) asBody(goal cell) cell {
	size := m.meter(goal)
	body, ok := m.convertBody(goal, &size, 0)
	if !ok {
		m.typeError("callable", goal)
	}
	return body
}

func (m *Machine) convertBody(goal cell, size *meter, depth int) (cell, bool) {
	m.checkDepth(depth, size.root)
	if goal = m.deref(goal); goal.isVar() {
		return m.structure(functorCall, goal), true
	}
	functor := m.functorOf(goal)
	if !joinsGoals(functor) {
		return goal, m.isCallable(goal) && functor.arity() <= maxPredicateArity
	}
	m.spend(size, 3)
	left, ok := m.convertBody(m.arg(goal, 0), size, depth+1)
	if !ok {
		return none, false
	}
	right, ok := m.convertBody(m.arg(goal, 1), size, depth+1)
	if ok && (left != m.arg(goal, 0) || right != m.arg(goal, 1)) {
		goal = m.structure(functor, left, right)
	}
	return goal, ok
}

func joinsGoals(functor cell) bool {
	return functor == functorAnd || functor == functorOr || functor == functorIf || functor == functorSoftIf
}
