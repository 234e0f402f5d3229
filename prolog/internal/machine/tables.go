package machine

import "slices"

// Tabling is SLG resolution with local scheduling. The first call of a variant
// fills a table (library/tabling.pl). A call that meets a table being filled is
// suspended: its frames up to that filling are stored, and resumed once for each
// answer. Tables that depend on each other are completed together by the oldest,
// their leader, and only then give answers to the outside.

// tabling is what table/1 said of a predicate.
type tabling struct {
	modes       block // a list; nil unless answers are subsumed
	incremental bool  // its tables go when the program changes
}

type table struct {
	answers variantSet
	// With modes, each key has one best answer, and the others are superseded.
	keys       variantSet
	best       []int
	superseded map[int]bool

	filler    *Machine // nil once it is complete
	depth     int      // its place in completion.tables
	work      int      // how long completion.work was when it started
	bags      int
	choices   int
	consumers []*consumer

	dropped     bool
	incremental bool
	generation  generation
	charged     int
}

// tableSpace holds the tables of a database. A fork starts with none.
type tableSpace struct {
	calls   variantSet
	tables  []*table // by the number of the call
	charged int      // for the calls
	filling int
}

// consumer is a suspended call.
type consumer struct {
	table    *table
	calls    []*instruction // the continuation of each frame, innermost first
	state    block          // the call's variables, then the live slots of each frame
	consumed int
	queued   bool
}

// completion tracks the tables that one machine is filling.
type completion struct {
	tables  []*table // oldest first
	leaders []int    // the depths at which groups of dependent tables start
	work    []*consumer
}

const (
	tableBytes    = 1024
	consumerBytes = 256
)

var (
	functorTabled = known.functor("$tabled", 2)
	functorModed  = known.functor("$moded", 3)
	functorAnswer = known.functor("answer", 1)
)

// callTabled returns the predicate that runs a call of p through its table.
func (m *Machine) callTabled(p *predicate) *predicate {
	m.x[0], m.x[1] = p.module, m.structure(p.functor, m.x[:p.functor.arity()]...)
	if p.tabling.modes == nil {
		return m.lookup(atomUser, functorTabled)
	}
	m.x[2] = m.fetch(p.tabling.modes)
	return m.lookup(atomUser, functorModed)
}

func defineTabling(d definitions) {
	d.core("$declare_table", 3, func(m *Machine, args []cell) bool {
		how := &tabling{incremental: m.boolean(args[2])}
		if args[1] != atomNil {
			how.modes = m.storePlain(nil, args[1])
		}
		p := m.attributable(m.parseIndicator(args[0]))
		p.tabling = how
		p.changed()
		return true
	})
	d.core("$untabled", 2, func(m *Machine, args []cell) bool {
		p := m.tabledPredicate(args[0], args[1])
		copy(m.x[:], m.argsOf(args[1]))
		m.jump = m.enterClauses(p)
		return true
	})
	d.core("$table_of", 5, tableOf)
	d.core("$split_modes", 3, splitModes)
	d.core("$add_answer", 2, func(m *Machine, args []cell) bool {
		if t, answer := m.tableAt(args[0]), m.variant(args[1]); t.filler == m && t.answers.find(answer) < 0 {
			m.addAnswer(t, answer)
		}
		return false
	})
	d.core("$best_answer", 3, func(m *Machine, args []cell) bool {
		t := m.tableAt(args[0])
		key := t.keys.find(m.variant(args[1]))
		return key >= 0 && m.unify(args[2], m.fetch(t.answers.at(t.best[key])))
	})
	d.core("$better_answer", 3, betterAnswer)
	d.core("$answers", 2, answers)
	d.core("$resume_consumers", 1, resumeConsumers)
	d.core("$abandon", 1, func(m *Machine, args []cell) bool {
		if t := m.tableAt(args[0]); t.filler == m {
			m.endTables(t.depth, true)
		}
		return true
	})
	d.extra("abolish_all_tables", 0, func(m *Machine, _ []cell) bool {
		m.db.abolishTables()
		return true
	})
}

func (m *Machine) tabledPredicate(name, goal cell) *predicate {
	p := m.lookup(name, m.functorOf(m.callable(goal)))
	if p == nil || p.tabling == nil {
		m.typeError("tabled_goal", goal)
	}
	return p
}

// variant stores a term, until the next call.
func (m *Machine) variant(t cell) block {
	if len(m.attributedVariables(t)) > 0 {
		m.typeError("free_of_attvar", t)
	}
	m.stored = m.storePlain(m.stored[:0], t)
	return m.stored
}

func (m *Machine) tableAt(number cell) *table {
	if m.natural(number) >= len(m.db.tables.tables) {
		m.raise("existence_error", m.atom("table"), number)
	}
	return m.db.tables.tables[number.index()]
}

func (m *Machine) chargeTable(t *table, bytes int) {
	m.charge(bytes)
	t.charged += bytes
}

// tableOf is '$table_of'(+Module, +Goal, -Table, -Variables, -IsNew).
func tableOf(m *Machine, args []cell) bool {
	p, space := m.tabledPredicate(args[0], args[1]), &m.db.tables
	call := m.variant(m.qualified(args[0], args[1]))
	number, isNew := space.calls.find(call), atomTrue
	if number < 0 {
		m.charge(variantBytes(call) + tableBytes)
		space.charged += variantBytes(call) + tableBytes
		number, space.tables = space.calls.add(call), append(space.tables, nil)
	}
	switch t := space.tables[number]; {
	case t == nil, t.dropped:
	case t.filler == nil && t.incremental && t.generation != m.db.generation:
		m.db.drop(t)
	case t.filler != nil && t.filler != m:
		m.permissionError("call", "incomplete_table", args[1])
	default:
		isNew = atomFalse
	}
	if c := &m.completion; isNew == atomTrue {
		t := &table{
			filler: m, depth: len(c.tables), work: len(c.work), bags: len(m.bags), choices: len(m.choices),
			incremental: p.tabling.incremental, generation: m.db.generation,
		}
		space.tables[number], c.tables, c.leaders = t, append(c.tables, t), append(c.leaders, t.depth)
		space.filling++
	}
	return m.unify(args[2], small(number)) && m.unify(args[3], m.structure(functorAnswer, m.variables(args[1])...)) && m.unify(args[4], isNew)
}

func (m *Machine) addAnswer(t *table, answer block) int {
	m.chargeTable(t, variantBytes(answer))
	for _, c := range t.consumers {
		m.queue(c)
	}
	return t.answers.add(answer)
}

func (m *Machine) queue(c *consumer) {
	if !c.queued {
		c.queued, m.completion.work = true, append(m.completion.work, c)
	}
}

var (
	atomIndex    = known.atom("index")
	functorSplit = known.functor("split", 5)
)

// splitModes is '$split_modes'(+Goal, +Modes, -split(Call, Key, Wanted, Values, Methods)). Call is
// Goal with the variables Values in place of its moded arguments, Wanted. Key has its other variables.
func splitModes(m *Machine, args []cell) bool {
	m.expect(m.isCompound(args[0]), "compound", args[0])
	call, modes := m.structure(m.functorOf(args[0]), m.argsOf(args[0])...), m.items(args[1])
	wanted, values, methods := atomNil, atomNil, atomNil
	m.expect(len(modes) == len(m.argsOf(call)), "modes", args[1])
	for i, mode := range slices.Backward(modes) {
		if mode != atomIndex {
			wanted = m.structure(functorCons, m.arg(args[0], i), wanted)
			m.argsOf(call)[i] = atomNil
		}
	}
	key := m.list(m.variables(call))
	for i, mode := range slices.Backward(modes) {
		if address := call.index() + 1 + i; mode != atomIndex {
			m.heap[address] = tagged(tagRef, address)
			values, methods = m.structure(functorCons, m.heap[address], values), m.structure(functorCons, mode, methods)
		}
	}
	return m.unify(args[2], m.structure(functorSplit, call, key, wanted, values, methods))
}

// betterAnswer is '$better_answer'(+Table, +Key, +Answer), which fails like '$add_answer'.
func betterAnswer(m *Machine, args []cell) bool {
	t := m.tableAt(args[0])
	if t.filler != m {
		return false
	}
	number, key := m.addAnswer(t, m.variant(args[2])), m.variant(args[1])
	if old := t.keys.find(key); old >= 0 {
		if t.superseded == nil {
			t.superseded = map[int]bool{}
		}
		t.superseded[t.best[old]], t.best[old] = true, number
	} else {
		m.chargeTable(t, variantBytes(key))
		t.keys.add(key)
		t.best = append(t.best, number)
	}
	return false
}

// answers is '$answers'(+Table, ?Answer).
func answers(m *Machine, args []cell) bool {
	t, next := m.tableAt(args[0]), 0
	switch {
	case t.filler == m:
		m.suspend(t, args[1])
		return false
	case t.answers.count() <= 1:
		return t.answers.count() == 1 && m.unify(args[1], m.fetch(t.answers.at(0)))
	}
	all, superseded := t.answers, t.superseded
	return m.solutions(func(args []cell) (ok, more bool) {
		next++
		return !superseded[next-1] && m.unify(args[1], m.fetch(all.at(next-1))), next < all.count()
	})
}

// suspend makes a consumer of the running call.
func (m *Machine) suspend(t *table, answer cell) {
	c, state := &consumer{table: t}, []cell{answer}
	for cont, frame := m.cont, m.frame; len(c.calls) == 0 || c.calls[len(c.calls)-1].role != delimiter; {
		if frame == 0 {
			m.permissionError("call", "incomplete_table", answer)
		}
		f := &m.frames[frame]
		for slot := range cont.liveSlots {
			state = append(state, m.slots[int(f.base)+slot])
		}
		c.calls, cont, frame = append(c.calls, cont), f.then, f.caller
	}
	isNegation := func(c choice) bool { return c.alt.role == negation }
	if len(m.bags) > t.bags || slices.ContainsFunc(m.choices[min(t.choices, len(m.choices)):], isNegation) {
		m.running = none
		m.raise("tabling_error", m.atom("not_stratified"))
	}
	c.state = m.store(nil, m.structure(functorAnswer, state...))
	m.chargeTable(t, consumerBytes+(len(c.state)+len(c.calls))*cellBytes)
	if t.consumers = append(t.consumers, c); t.answers.count() > 0 {
		m.queue(c)
	}
	for leaders := &m.completion.leaders; (*leaders)[len(*leaders)-1] > t.depth; {
		*leaders = (*leaders)[:len(*leaders)-1]
	}
}

// resumeConsumers is '$resume_consumers'(+Table). While the table is a leader, each
// solution goes on with a consumer and an answer, and in the end fails.
func resumeConsumers(m *Machine, args []cell) bool {
	t, work := m.tableAt(args[0]), &m.completion.work
	return t.filler == m && m.solutions(func([]cell) (ok, more bool) {
		if t.filler != m || m.completion.leaders[len(m.completion.leaders)-1] != t.depth {
			return false, false
		}
		for len(*work) > t.work {
			c := (*work)[len(*work)-1]
			if c.table.dropped || c.consumed >= c.table.answers.count() {
				c.queued, *work = false, (*work)[:len(*work)-1]
			} else if c.consumed++; !c.table.superseded[c.consumed-1] {
				return m.resumeConsumer(c), true
			}
		}
		m.endTables(t.depth, false)
		return false, false
	})
}

// resumeConsumer builds the frames of a consumer anew. A cut in them no longer
// reaches the choices that it was meant for, which are gone.
func (m *Machine) resumeConsumer(c *consumer) bool {
	state := m.argsOf(m.fetch(c.state))
	if !m.unify(state[0], m.fetch(c.table.answers.at(c.consumed-1))) {
		return false
	}
	for _, call := range slices.Backward(c.calls) {
		level, count := tagged(tagLevel, len(m.choices)), 0
		if call == catching {
			m.pushCatch()
		}
		for range call.liveSlots {
			count++
		}
		slots, values := m.pushFrame(call), state[len(state)-count:]
		for slot := range call.liveSlots {
			if slots[slot], values = values[0], values[1:]; slots[slot].tag() == tagLevel {
				slots[slot] = level
			}
		}
		state = state[:len(state)-count]
	}
	return true
}

// endTables completes the tables from a depth on, or drops them.
func (m *Machine) endTables(depth int, drop bool) {
	c := &m.completion
	for _, t := range c.tables[depth:] {
		if t.filler, t.consumers = nil, nil; drop {
			m.db.drop(t)
		}
		m.db.tables.filling--
	}
	if depth == 0 {
		clear(c.work)
		c.work = c.work[:0]
	}
	clear(c.tables[depth:])
	c.tables = c.tables[:depth]
	for len(c.leaders) > 0 && c.leaders[len(c.leaders)-1] >= depth {
		c.leaders = c.leaders[:len(c.leaders)-1]
	}
}

func (db *Database) drop(t *table) {
	db.charged -= int64(t.charged)
	*t = table{dropped: true}
}

// abolishTables drops those that are complete.
func (db *Database) abolishTables() {
	for _, t := range db.tables.tables {
		if t.filler == nil {
			db.drop(t)
		}
	}
	if db.tables.filling == 0 {
		db.charged -= int64(db.tables.charged)
		db.tables = tableSpace{}
	}
}

// tableBytesCharged is the part of Database.charged that a fork does not inherit.
func (db *Database) tableBytesCharged() int64 {
	bytes := db.tables.charged
	for _, t := range db.tables.tables {
		bytes += t.charged
	}
	return int64(bytes)
}
