package machine

import (
	"math/bits"
	"slices"
)

// selector switches on one argument of a call, to the clauses that may match.
// It never changes: a predicate that does gets another.
type selector struct {
	argument uint16
	shift    uint8
	arity    int
	// front has two of the keys. Comparing is quicker than hashing: the processor guesses the outcome.
	front   [2]branch
	table   []branch // open addressing; a place without a key serves all other keys
	unbound branch
	second  *selector // if it is set, it serves instead of unbound
}

// branch is the code of a first clause, and an opRetry for the others, if any.
type branch struct {
	key       cell
	code, alt *instruction
}

const (
	// maxSelected is the most clauses that a selector holds.
	maxSelected = 64
	// A dynamic predicate gets a selector after so many calls for each clause, without a change.
	callsToSettle = 16
)

func (s *selector) find(key cell) *branch {
	const goldenRatio = 0x9E3779B97F4A7C15
	for at := uint64(key) * goldenRatio >> (s.shift & 63); ; at++ {
		if b := &s.table[at]; b.key == key || b.key == none {
			return b
		}
	}
}

func (m *Machine) choose(s *selector) *branch {
	for ; ; s = s.second {
		if key := m.keyOf(m.x[s.argument]); key != none {
			return s.find(key)
		}
		if s.second == nil {
			return &s.unbound
		}
	}
}

func (m *Machine) deservesSelector(p *predicate) bool {
	switch count := p.all.count(); {
	case p.matching:
		return true
	case count > maxSelected:
		return false
	case p.kind != dynamic:
		return true
	case p.owner != m.db.owner: // forks may be calling it at once
		return false
	default:
		p.calls++
		return p.calls > callsToSettle*(count+1)
	}
}

// newSelector makes the selector of a predicate. Forks may do that at once.
func (p *predicate) newSelector() *selector {
	const mostArguments = 3
	b := selection{predicate: p, all: slices.Collect(p.all.living())}
	for _, c := range b.all {
		code := c.code
		if code == nil {
			code = &instruction{op: opFact, k: p.functor, size: c.variables, template: c.pattern}
		}
		b.codes = append(b.codes, code)
	}
	var arguments []int
	for argument := range min(p.functor.arity(), maxRegisters) {
		if len(b.all) > 1 && len(arguments) < mostArguments && b.discriminates(argument) {
			arguments = append(arguments, argument)
		}
	}
	s := b.selector(arguments)
	p.selector.Store(s)
	if p.tabling == nil && (p.meta == nil || !p.isUsers()) {
		p.direct.Store(s)
	}
	return s
}

// selection builds selectors.
type selection struct {
	*predicate
	all   []*clause
	codes []*instruction
}

func (b selection) discriminates(argument int) bool {
	first := b.all[0].keyAt(argument)
	return slices.ContainsFunc(b.all, func(c *clause) bool { return c.keyAt(argument) != first })
}

func (b selection) selector(arguments []int) *selector {
	s := &selector{arity: b.functor.arity(), unbound: b.branch(func(*clause) bool { return true })}
	if len(arguments) == 0 {
		s.argument, s.shift, s.table, s.front[0] = idleRegister, 63, []branch{s.unbound, s.unbound}, s.unbound
		s.front[0].key = atomNil
		return s
	}
	argument := arguments[0]
	if s.argument = uint16(argument); len(arguments) > 1 && len(b.all) < minIndexed {
		s.second = b.selector(arguments[1:])
	}
	var keys []cell
	for _, c := range b.all {
		if key := c.keyAt(argument); key != none && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	width := bits.Len(uint(3 * len(keys)))
	s.shift, s.table = uint8(64-width), make([]branch, 1<<width+len(keys))
	other := b.branch(func(c *clause) bool { return c.keyAt(argument) == none })
	for at := range s.table {
		s.table[at] = other
	}
	for _, key := range keys {
		found := s.find(key)
		*found = b.branch(func(c *clause) bool { return c.keyAt(argument) == none || c.keyAt(argument) == key })
		found.key = key
	}
	slices.SortStableFunc(keys, func(a, b cell) int { return count(b.tag() == tagFunctor) - count(a.tag() == tagFunctor) })
	for at := range s.front {
		s.front[at] = *s.find(keys[min(at, len(keys)-1)])
	}
	return s
}

func (b selection) branch(may func(*clause) bool) branch {
	var codes []*instruction
	for at, c := range b.all {
		if may(c) {
			codes = append(codes, b.codes[at])
		}
	}
	switch {
	case b.matching:
		codes = append(codes, &instruction{op: opNoMatch, k: b.functor})
	case len(codes) == 0:
		return branch{code: backtracking}
	case len(codes) >= minIndexed && b.functor.arity() > 1: // another argument may tell them apart
		return branch{code: &instruction{op: opSearch, predicate: b.id}}
	}
	retries := make([]instruction, len(codes)-1)
	var alt *instruction
	for at := len(retries) - 1; at >= 0; at-- {
		retries[at] = instruction{op: opRetry, next: codes[at+1], otherwise: alt}
		alt = &retries[at]
	}
	return branch{code: codes[0], alt: alt}
}
