package machine

import (
	"errors"
	"fmt"
)

// call is the part of a call that the loop leaves out: polls, built-ins, other
// modules and dynamic predicates. The inference has been counted.
func (m *Machine) call(in *instruction) *instruction {
	m.current = in
	if m.fuel < 0 {
		arity := m.db.predicates[in.predicate].functor.arity()
		if m.watch != 0 && m.wakes() {
			m.fuel++
			return m.wakeBefore(&instruction{op: opExecute, predicate: in.predicate, size: int32(arity)})
		}
		m.poll(arity)
	}
	return m.enter(m.db.predicates[in.predicate])
}

// enter starts a predicate on the arguments in the registers.
func (m *Machine) enter(p *predicate) *instruction {
	for {
		if p.kind == linked || p.meta != nil && p.isUsers() {
			p = m.cross(p)
		}
		switch {
		case p.native != nil:
			m.running = p.functor
			if !p.native(m, m.arguments(p.functor.arity())) {
				return backtracking
			}
			if m.handoff == nil {
				return m.afterNative()
			}
			p, m.handoff = m.handoff, nil
		case p.kind == undefined:
			m.unknown(p.module, p.functor)
			return backtracking
		case p.tabling != nil:
			p = m.callTabled(p)
		default:
			return m.enterClauses(p)
		}
		if m.fuel--; m.fuel < 0 {
			m.poll(p.functor.arity())
		}
	}
}

// afterNative returns where a built-in that has succeeded leads.
func (m *Machine) afterNative() (next *instruction) {
	if next, m.jump = m.jump, nil; next == nil {
		return proceeding
	}
	return next
}

func (m *Machine) enterClauses(p *predicate) *instruction {
	s := p.selector.Load()
	if s == nil {
		if !m.deservesSelector(p) {
			return m.searchAll(p)
		}
		s = p.newSelector()
	}
	b := m.choose(s)
	if m.barrier = len(m.choices); b.alt != nil {
		m.putOffChoice(b.alt)
		m.arity = s.arity
	}
	return b.code
}

func (m *Machine) arguments(arity int) []cell {
	args := m.x[:arity]
	for i, arg := range args {
		args[i] = m.deref(arg)
	}
	return args
}

// handOver ends a built-in by calling a predicate of the core in its place.
func (m *Machine) handOver(functor cell, args ...cell) bool {
	copy(m.x[:], args)
	m.handoff = m.lookup(atomUser, functor)
	return true
}

// start enters a predicate of the core.
func (m *Machine) start(functor cell, args ...cell) *instruction {
	copy(m.x[:], args)
	return m.enter(m.lookup(atomUser, functor))
}

func (m *Machine) unknown(module, functor cell) bool {
	culprit := m.qualified(module, m.indicator(functor))
	if !m.db.UnknownFails {
		m.running = none
		m.raise("existence_error", m.atom("procedure"), culprit)
	}
	if m.db.flags.warnOfUnknown {
		m.db.warn(fmt.Errorf("unknown procedure %s", m.export(culprit)))
	}
	return false
}

// ErrInferenceLimit ends a query that has used up its inferences.
var ErrInferenceLimit = errors.New("inference limit exceeded")

const pollInterval = 256

// interrupt makes the next inference call poll, and that look at the limits.
func (m *Machine) interrupt() {
	m.granted -= m.fuel
	m.fuel, m.checkAt = 0, 0
}

// poll enforces the limits and collects garbage. It runs between inferences,
// when the only terms outside the stacks are in the first arity registers.
func (m *Machine) poll(arity int) {
	m.fuel = 0
	grant := int64(pollInterval)
	if m.runCleanups(); len(m.cleanups) > 0 || m.watch != 0 {
		grant = 1
	}
	if limit := m.db.InferenceLimit; limit > 0 {
		if grant = min(grant, limit-m.granted); grant <= 0 {
			abort(ErrInferenceLimit)
		}
	}
	if len(m.deadlines) > 0 {
		grant = m.grantBeforeDeadlines(grant)
	}
	m.granted, m.fuel = m.granted+grant, grant-1
	if m.granted < m.checkAt {
		return
	}
	m.checkAt = m.granted + pollInterval
	if err := m.ctx.Err(); err != nil {
		abort(err)
	}
	m.checkDeadlines()
	m.stopGenerators()
	m.checkMemory(arity)
}
