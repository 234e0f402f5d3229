package machine

// keyOf is to an argument what clause.keyAt is to a pattern.
func (m *Machine) keyOf(c cell) cell {
	switch c = m.deref(c); c.tag() {
	case tagRef:
		return none
	case tagStruct:
		return m.heap[c.index()]
	}
	return c
}

// candidates returns the shortest list of clauses that an index on a bound
// argument gives. It stops looking once the list is short.
func (m *Machine) candidates(p *predicate, args []cell) []*clause {
	best := p.all.clauses()
	for argument := 0; argument < len(args) && len(best) >= minIndexed; argument++ {
		key := m.keyOf(args[argument])
		if key == none {
			continue
		}
		if key.isBox() {
			key = boxKey(m.cellsOf(m.deref(args[argument])))
		}
		if x := p.indexOn(argument); !x.useless {
			if clauses := x.clauses(key); len(clauses) < len(best) {
				best = clauses
			}
		}
	}
	return best
}

// skip drops the clauses at the front that are erased or cannot match the key.
func skip(clauses []*clause, key cell, now generation) []*clause {
	for i, c := range clauses {
		if (c.key == key || c.key == none || key == none) && c.erased > now {
			return clauses[i:]
		}
	}
	return nil
}

// searchAll starts a call of a predicate that has many clauses, or changing ones.
func (m *Machine) searchAll(p *predicate) *instruction {
	m.arity, m.barrier, m.heapTop, m.trailTop = p.functor.arity(), len(m.choices), m.top, len(m.trail)
	clauses := p.all.clauses()
	if len(clauses) >= minIndexed {
		clauses = m.candidates(p, m.x[:m.arity])
	}
	return m.search(clauses, m.db.generation)
}

// search enters the first of the clauses that may match, and puts off a choice
// of the others. It matches facts itself.
func (m *Machine) search(clauses []*clause, now generation) *instruction {
	key, args := none, m.x[:m.arity]
	if len(args) > 0 {
		key = m.keyOf(args[0])
	}
	m.boundary = m.top | m.watch
	for clauses = skip(clauses, key, now); len(clauses) > 0; {
		c := clauses[0]
		if clauses = skip(clauses[1:], key, now); len(clauses) == 0 {
			m.dropChoice()
		}
		next := c.code
		if next == nil && m.matchAnew(c.pattern, int(c.variables), args) {
			next = proceeding
		}
		if next != nil {
			if len(clauses) > 0 {
				m.alt, m.clauses, m.now = searchingOn, clauses, now
			}
			return next
		}
		if m.top = m.heapTop; len(m.trail) > m.trailTop {
			m.undo(m.trailTop)
		}
	}
	m.alt = nil
	return backtracking
}
