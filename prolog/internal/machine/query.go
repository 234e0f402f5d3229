package machine

import (
	"context"

	"github.com/hornalign/hornalign/prolog/term"
)

// Goal is a compiled query. It runs in the database that made it.
type Goal struct {
	code  *instruction // of a clause whose head has an argument for each variable
	arity int
}

// outside runs work on a spare machine.
func (db *Database) outside(work func(m *Machine)) error {
	m := db.acquire(context.Background())
	defer m.Release()
	return m.try(func() { work(m) })
}

// Prepare compiles a query. Start and Value know its variables by their place
// in the list.
func (db *Database) Prepare(query term.Term, variables []term.Var) (*Goal, error) {
	goal := &Goal{code: proceeding, arity: len(variables)}
	return goal, db.outside(func(m *Machine) {
		if len(variables) > maxPredicateArity {
			m.representationError("max_procedure_arity")
		}
		im := importer{Machine: m}
		args := make([]cell, len(variables))
		for i, v := range variables {
			args[i] = im.put(v)
		}
		if m.makeClause(&m.draft, parts{module: atomUser, head: m.structure(functorCall, args...), body: im.put(query)}, source{}, false, nil); m.draft.isRule {
			goal.code = m.draft.code
		}
	})
}

// Start returns a machine whose Next runs the goal with its first variables
// bound to args.
func (db *Database) Start(ctx context.Context, goal *Goal, args []term.Term) (*Machine, error) {
	m := db.acquire(ctx)
	err := m.try(func() {
		m.poll(0)
		m.fuel++ // the query itself is no inference
		if goal.arity >= len(m.slots) {
			m.growFrames(0, goal.arity)
		}
		im := importer{Machine: m, letters: new([26]cell)}
		for i := range goal.arity {
			if i < len(args) {
				m.slots[i] = im.put(args[i])
			} else {
				m.slots[i] = m.variable()
			}
			m.x[i] = m.slots[i]
		}
		m.root.size, m.barrier, m.next = int32(goal.arity), 1, goal.code
	})
	if err != nil {
		m.Release()
		return nil, err
	}
	return m, nil
}

// Value returns what a variable of the goal is bound to.
func (m *Machine) Value(variable int) (value term.Term, err error) {
	m.running = none
	err = m.try(func() { value = m.export(m.slots[variable]) })
	return value, err
}

// HasChoices tells whether there may be more solutions.
func (m *Machine) HasChoices() bool { return len(m.choices) > 1 }

// Once returns the value of result in the first solution of a goal, or nil if
// there is none.
func (db *Database) Once(ctx context.Context, query, result term.Term) (term.Term, error) {
	m, err := db.Start(ctx, &Goal{code: db.calling, arity: 2}, []term.Term{query, result})
	if err != nil {
		return nil, err
	}
	defer m.Release()
	if found, err := m.Next(); !found || err != nil {
		return nil, err
	}
	return m.Value(1)
}

// find is lookup in the module user, without interning the name.
func (db *Database) find(name term.Indicator) *predicate {
	if atom, ok := db.findAtom(string(name.Name)); ok && 0 <= name.Arity && name.Arity <= maxPredicateArity {
		return db.lookup(atomUser, atom.withArity(name.Arity))
	}
	return nil
}

// IsBuiltin tells whether a new database defines the predicate.
func IsBuiltin(name term.Indicator) bool { return library().find(name) != nil }

// Assert adds clauses at the end of their predicates.
func (db *Database) Assert(clauses []term.Term) error {
	db.abolishTables()
	return db.outside(func(m *Machine) {
		im := importer{Machine: m}
		for _, t := range clauses {
			im.addClause(t, source{module: atomUser}, dynamic, m.extensible)
		}
	})
}

// Clear makes a predicate dynamic and empty.
func (db *Database) Clear(name term.Indicator) error {
	return db.outside(func(m *Machine) { m.redefine(name, dynamic) })
}

func (m *Machine) redefine(name term.Indicator, kind predicateKind) *predicate {
	im := importer{Machine: m}
	user, functor := m.parseIndicator(im.put(name.Term()))
	m.db.abolishTables()
	return m.wipe(user, functor, kind)
}

// Predicates lists those that the program defined, declared or imported, oldest first.
func (db *Database) Predicates() []term.Indicator {
	var names []term.Indicator
	for _, p := range db.predicates {
		if p.module == atomUser && db.follow(p).isUsers() {
			names = append(names, term.Indicator{Name: term.Atom(db.text(p.functor)), Arity: p.functor.arity()})
		}
	}
	return names
}

// Clauses returns the clauses of a predicate that the program defined.
func (db *Database) Clauses(name term.Indicator) (clauses []term.Term, err error) {
	p := db.find(name)
	if p == nil || !p.isUsers() {
		return nil, nil
	}
	err = db.outside(func(m *Machine) {
		for c := range p.all.living() {
			m.top = heapStart
			clauses = append(clauses, m.export(m.clauseTerm(p, c)))
		}
	})
	return clauses, err
}

// IsGroundFacts tells whether the program defined or declared a predicate, and
// gave it no rule, no variable and no table.
func (db *Database) IsGroundFacts(name term.Indicator) bool {
	p := db.find(name)
	if p == nil || !p.isUsers() || p.native != nil || p.tabling != nil {
		return false
	}
	for c := range p.all.living() {
		if c.isRule || c.variables > 0 {
			return false
		}
	}
	return true
}
