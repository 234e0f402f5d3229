package machine

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// This file turns a term into a clause.

var (
	functorMatch     = known.functor("=>", 2)
	functorDet       = known.functor("$", 1)
	functorIdentical = known.functor("==", 2)
	functorNonvar    = known.functor("nonvar", 1)
	// '$deterministic'(Goal, IfItFails, Name, Arity) is known to the compiler.
	functorDeterministic = known.functor("$deterministic", 4)
	functorNotDet        = known.functor("$not_deterministic", 2)
)

const clauseBytes = 96

// parts is a clause on the heap. The body of Head, Guard => Body is (Guard, !, Body).
type parts struct {
	module, head, body cell
	matching           bool
}

func (m *Machine) callable(c cell) cell {
	m.expect(m.isCallable(c), "callable", c)
	if m.functorOf(c).arity() > maxPredicateArity {
		m.representationError("max_procedure_arity")
	}
	return c
}

// head strips the modules from the head of a clause, and checks the rest.
func (m *Machine) head(name, c cell) (cell, cell) {
	name, c = m.strip(name, c)
	return name, m.callable(c)
}

func (m *Machine) splitClause(name, c cell) parts {
	name, c = m.head(name, c)
	p := parts{module: name, head: c, body: atomTrue}
	switch functor := m.functorOf(c); {
	case functor == functorClause:
		p.head, p.body = m.arg(c, 0), m.arg(c, 1)
	case functor == functorMatch && m.db.hasMatchingRules(name):
		guard := atomTrue
		if p.head = m.arg(c, 0); m.functorOf(p.head) == functorAnd {
			p.head, guard = m.arg(p.head, 0), m.arg(p.head, 1)
		}
		p.body, p.matching = m.conjunction(guard, functorCut.name(), m.arg(c, 1)), true
	default:
		return p
	}
	if p.module, p.head = m.head(name, p.head); p.module != name && p.body != atomTrue && !p.matching {
		p.body = m.structure(functorQualified, name, p.body)
	}
	return p
}

// hasMatchingRules is false in a program that has made => an operator or a predicate of its own.
func (db *Database) hasMatchingRules(name cell) bool {
	return db.lookup(name, functorMatch) == nil && slices.Contains(db.Operators.All(), term.Operator{Priority: 1200, Type: "xfx", Name: "=>"})
}

func (m *Machine) conjunction(goals ...cell) cell {
	result := goals[len(goals)-1]
	for _, goal := range slices.Backward(goals[:len(goals)-1]) {
		result = m.structure(functorAnd, goal, result)
	}
	return result
}

// makeClause fills in a clause, and returns its size in bytes. A fact gets code only on
// request. The names are those of the variables of the heap, if they are known.
func (m *Machine) makeClause(result *clause, p parts, at source, withCode bool, names map[term.Var]cell) int {
	*result = clause{erased: never, isRule: p.body != atomTrue}
	if result.isRule {
		p.body = m.asBody(p.body)
	}
	result.pattern, result.variables, result.names = m.pattern(result.short[:0], p, names)
	if p.head.isStruct() {
		result.key = result.keyAt(0)
	}
	size := clauseBytes + len(result.pattern)*cellBytes
	if !result.isRule && !withCode {
		return size
	}
	runs, variables := result.pattern, result.variables
	if plain := m.plainForm(p); plain != p {
		runs, variables, _ = m.pattern(nil, plain, nil)
	}
	at.module, at.functor = p.module, m.functorOf(p.head)
	code, bytes := m.compiler.compile(m.db, runs, int(variables), result.isRule, at)
	result.code = code
	return size + bytes
}

// pattern returns that of a clause, in room if it fits; how many variables it has; and their names.
func (m *Machine) pattern(room pattern, p parts, named map[term.Var]cell) (pattern, int32, *[]term.Var) {
	trail, root := len(m.trail), p.head
	if room = append(room, m.argsOf(p.head)...); p.body != atomTrue {
		room, root = append(room, p.body), m.structure(functorClause, p.head, p.body)
	}
	w := patterner{Machine: m, size: m.meter(root)}
	if room = w.convert(room, 0, len(room), 0); w.variables == 0 {
		return room, 0, nil
	}
	defer m.undo(trail)
	if len(named) == 0 {
		return room, w.variables, nil
	}
	names := make([]term.Var, w.variables)
	for name, variable := range named {
		if value := m.deref(variable); value.tag() == tagVariable && !strings.HasPrefix(string(name), exportedPrefix) {
			names[value.index()] = name
		}
	}
	return room, w.variables, &names
}

// plainForm returns a clause that does the same without => and $.
func (m *Machine) plainForm(p parts) parts {
	p.body = m.checkingDeterminism(p, p.body, 0)
	if p.matching && p.head.isStruct() {
		s := subsumer{Machine: m, seen: map[cell]bool{}}
		head, tests := s.structure(p.head, 0)
		p.head, p.body = head, m.conjunction(append(tests, p.body)...)
	}
	return p
}

// subsumer turns a head into tests that bind nothing of the caller's.
type subsumer struct {
	*Machine
	seen map[cell]bool
}

// structure returns one like t whose arguments are new variables, and the tests of those.
func (s subsumer) structure(t cell, depth int) (general cell, tests []cell) {
	s.checkDepth(depth, t)
	args := slices.Clone(s.argsOf(t))
	for i, arg := range args {
		if arg = s.deref(arg); arg.isVar() && !s.seen[arg] {
			s.seen[arg] = true
			continue
		}
		if args[i] = s.variable(); !s.isCompound(arg) {
			tests = append(tests, s.Machine.structure(functorIdentical, args[i], arg))
			continue
		}
		inner, more := s.structure(arg, depth+1)
		tests = append(tests, s.conjunction(append([]cell{s.Machine.structure(functorNonvar, args[i]), s.Machine.structure(functorUnify, args[i], inner)}, more...)...))
	}
	return s.Machine.structure(s.functorOf(t), args...), tests
}

// checkingDeterminism writes out $/0 and $/1 in a conjunction, unless the program defines them.
func (m *Machine) checkingDeterminism(p parts, body cell, depth int) cell {
	m.checkDepth(depth, body)
	goal, rest := body, atomTrue
	if m.functorOf(body) == functorAnd {
		goal, rest = m.arg(body, 0), m.arg(body, 1)
	}
	functor := m.functorOf(goal)
	isCheck := functor.name() == functorDet.name() && !m.db.booting && m.db.lookup(p.module, functor) == m.db.libraryPredicate(functor)
	switch {
	case isCheck && functor.arity() == 0:
		// A last call of the predicate itself has its own check, and so keeps no frame.
		var goals []cell
		for ; m.functorOf(rest) == functorAnd; rest = m.arg(rest, 1) {
			goals = append(goals, m.arg(rest, 0))
		}
		if m.functorOf(rest) != m.functorOf(p.head) {
			goals, rest = append(goals, rest), atomTrue
		}
		return m.conjunction(functorCut.name(), m.deterministic(m.conjunction(append(goals, atomTrue)...), m.functorOf(p.head)), rest)
	case isCheck && functor.arity() == 1 && m.isCallable(m.arg(goal, 0)):
		goal = m.deterministic(m.asBody(m.arg(goal, 0)), m.functorOf(m.arg(goal, 0)))
	case goal == body:
		return body
	}
	if rest = m.checkingDeterminism(p, rest, depth+1); m.functorOf(body) == functorAnd && goal == m.arg(body, 0) && rest == m.arg(body, 1) {
		return body
	}
	return m.conjunction(goal, rest)
}

// deterministic returns a goal that raises an error unless another succeeds with no choice left.
func (m *Machine) deterministic(goal, culprit cell) cell {
	failed := m.structure(functorNotDet, m.indicator(culprit), m.atom("fail"))
	return m.structure(functorDeterministic, goal, failed, culprit.name(), small(culprit.arity()))
}

func (m *Machine) leftChoice(in *instruction) {
	m.running, m.current = none, in
	m.raise("determinism_error", m.indicator(in.k), m.atom("det"), m.atom("nondet"), m.atom("guard"))
}

func (m *Machine) noMatchingRule(functor cell) {
	m.running, m.current = functor, nil
	m.raise("existence_error", m.atom("matching_rule"), m.structure(functor, m.x[:functor.arity()]...))
}
