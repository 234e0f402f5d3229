package machine

import (
	"math"

	"github.com/hornalign/hornalign/prolog/term"
)

func defineClauses(d definitions) {
	for name, first := range map[string]bool{"assertz": false, "asserta": true} {
		d.core(name, 1, func(m *Machine, args []cell) bool {
			m.assert(args[0], first)
			return true
		})
		d.extra(name, 2, func(m *Machine, args []cell) bool {
			if !args[1].isVar() {
				m.raise("uninstantiation_error", args[1])
			}
			return m.unify(args[1], m.reference(m.assert(args[0], first)))
		})
	}
	d.core("clause", 2, inspectClauses)
	d.extra("clause", 3, inspectClauses)
	d.core("$named_clause", 3, namedClauses)
	d.core("retract", 1, retract)
	d.core("retractall", 1, retractAll)
	d.extra("erase", 1, func(m *Machine, args []cell) bool {
		p, c := m.referent(args[0])
		if c == nil {
			m.raise("existence_error", m.atom("db_reference"), args[0])
		}
		m.expectDynamic(p)
		m.db.erase(p, c)
		return true
	})
	d.core("abolish", 1, func(m *Machine, args []cell) bool {
		if name, functor := m.parseIndicator(args[0]); m.db.lookup(name, functor) != nil {
			m.expectDynamic(m.db.lookup(name, functor))
			m.wipe(name, functor, undefined)
		}
		return true
	})
	d.core("$declare", 2, func(m *Machine, args []cell) bool {
		how := m.oneOf(args[0], "declaration", "dynamic", "discontiguous", "multifile")
		name, functor := m.parseIndicator(args[1])
		p := m.declared(name, functor, static)
		if p.shared = p.shared || how == "multifile"; how == "dynamic" {
			p.kind = dynamic
			p.changed()
		}
		return true
	})
	d.core("$predicate", 3, describePredicate)
	d.core("$properties", 2, predicateProperties)
	d.core("$predicates", 2, listPredicates)
}

func (m *Machine) parseIndicator(c cell) (name, functor cell) {
	name, c = m.strip(atomUser, c)
	m.expect(m.functorOf(c) == functorSlash, "predicate_indicator", c)
	name, atom := m.strip(name, m.arg(c, 0))
	count := m.bound(m.arg(c, 1))
	m.atomText(atom)
	switch arity := m.smallInteger(count); {
	case arity < 0:
		m.domainError("not_less_than_zero", count)
	case arity > maxArity:
		m.representationError("max_arity")
	case arity > maxPredicateArity:
		m.representationError("max_procedure_arity")
	}
	return name, atom.withArity(count.index())
}

func (m *Machine) refuseChange(p *predicate) {
	m.permissionError("modify", "static_procedure", m.qualified(p.module, m.indicator(p.functor)))
}

func (m *Machine) expectDynamic(p *predicate) {
	if p.kind == protected || p.kind == static {
		m.refuseChange(p)
	}
}

func (m *Machine) insert(p *predicate, c *clause, matching, first bool) {
	if p.all.count() > 0 && p.matching != matching {
		m.permissionError("define", "procedure_with_both_kinds_of_rule", m.qualified(p.module, m.indicator(p.functor)))
	}
	m.db.generation++
	if p.matching, c.order = matching, int64(m.db.generation); first {
		c.order = -c.order
	}
	p.add(c, first)
}

// addClause adds a clause that the host supplies to the predicate that find returns.
func (im *importer) addClause(t term.Term, at source, kind predicateKind, find func(name, functor cell, kind predicateKind) *predicate) {
	im.top = heapStart
	clear(im.named)
	parts := im.splitClause(at.module, im.put(t))
	if parts.body != atomTrue {
		im.asBody(parts.body) // so that a faulty clause declares nothing
	}
	p, names := find(parts.module, im.functorOf(parts.head), kind), im.named
	if kind == dynamic || im.db.booting {
		names = nil
	}
	im.makeClause(&im.draft, parts, at, p.kind == static && p.all.count() < maxSelected, names)
	im.insert(p, p.copyOf(&im.draft), parts.matching, false)
}

// asserted is the file of a clause that has none.
var asserted = known.atom("")

func (m *Machine) assert(t cell, first bool) (*predicate, *clause) {
	parts := m.splitClause(atomUser, t)
	functor := m.functorOf(parts.head)
	p := m.lookup(parts.module, functor)
	if p != nil && (p.module == parts.module || p.kind == protected || m.own(parts.module, functor) != nil && m.own(parts.module, functor).imported) {
		m.expectDynamic(p)
	}
	c := new(clause)
	c.charged = int32(min(m.makeClause(c, parts, source{file: asserted}, false, nil), math.MaxInt32))
	m.charge(int(c.charged))
	if p == nil || p.kind != dynamic || p.module != parts.module || p.owner != m.db.owner {
		p = m.extensible(parts.module, functor, dynamic)
	}
	m.insert(p, c, parts.matching, first)
	return p, c
}

// clauseTerm builds a new copy of a clause.
func (m *Machine) clauseTerm(p *predicate, c *clause) cell {
	m.forget(int(c.variables))
	args := make([]cell, p.functor.arity())
	for i := range args {
		args[i] = m.build(c.pattern[i:])
	}
	head := m.structure(p.functor, args...)
	if !c.isRule {
		return head
	}
	body := m.build(c.pattern[len(args):])
	if !p.matching {
		return m.structure(functorClause, head, body)
	}
	if guard := m.arg(body, 0); guard != atomTrue {
		head = m.structure(functorAnd, head, guard)
	}
	return m.structure(functorMatch, head, m.arg(m.arg(body, 1), 1))
}

func (m *Machine) matchClause(c *clause, head, body cell) bool {
	args := m.argsOf(head)
	if !m.matchAnew(c.pattern, int(c.variables), args) {
		return false
	}
	if c.isRule {
		return m.match(c.pattern[len(args):], []cell{body})
	}
	return body == atomTrue || m.unify(body, atomTrue)
}

// mayMatch returns the clauses that may match a head, from the first that does by its key.
func (m *Machine) mayMatch(p *predicate, head cell) (clauses []*clause, key cell) {
	if head.isStruct() {
		key = m.keyOf(m.arg(head, 0))
	}
	return skip(m.candidates(p, m.argsOf(head)), key, m.db.generation), key
}

// eachClause makes the running built-in try the clauses that may match head.
func (m *Machine) eachClause(p *predicate, head cell, args []cell, try func(*Machine, []cell, *predicate, *clause) bool) bool {
	clauses, key := m.mayMatch(p, head)
	if len(clauses) <= 1 {
		return len(clauses) == 1 && try(m, args, p, clauses[0])
	}
	rest, now := clauses, m.db.generation
	return m.solutions(func(args []cell) (ok, more bool) {
		c := rest[0]
		rest = skip(rest[1:], key, now)
		return try(m, args, p, c), len(rest) > 0
	})
}

func (m *Machine) inspectable(goal cell) (*predicate, cell) {
	name, head := m.head(atomUser, goal)
	p := m.lookup(name, m.functorOf(head))
	if p != nil && (p.kind == protected || p.native != nil) {
		m.permissionError("access", "private_procedure", m.indicator(p.functor))
	}
	return p, head
}

// inspectClauses is clause/2, and clause/3 with a reference.
func inspectClauses(m *Machine, args []cell) bool {
	if len(args) == 3 && !args[2].isVar() {
		p, c := m.referent(args[2])
		name, head := m.strip(atomUser, args[0])
		if c == nil || name != p.module && !head.isVar() {
			return false
		}
		general := m.structure(p.functor)
		if p.functor.arity() > 0 {
			general = m.skeleton(p.functor)
		}
		if !m.matchClause(c, general, args[1]) {
			return false
		}
		if name != p.module {
			general = m.structure(functorQualified, p.module, general)
		}
		return m.unify(head, general)
	}
	m.head(atomUser, args[0])
	m.expect(args[1].isVar() || m.isCallable(args[1]), "callable", args[1])
	p, head := m.inspectable(args[0])
	return p != nil && m.eachClause(p, head, args, func(m *Machine, args []cell, p *predicate, c *clause) bool {
		_, head := m.strip(atomUser, args[0])
		return m.matchClause(c, head, args[1]) && (len(args) == 2 || m.unify(args[2], m.reference(p, c)))
	})
}

// namedClauses is '$named_clause'(:Head, -Clause, -VariableNames).
func namedClauses(m *Machine, args []cell) bool {
	p, head := m.inspectable(args[0])
	return p != nil && m.eachClause(p, head, args, func(m *Machine, args []cell, p *predicate, c *clause) bool {
		t := m.clauseTerm(p, c)
		var pairs []cell
		for v := 0; c.names != nil && v < len(*c.names); v++ {
			if name := (*c.names)[v]; name != "" {
				pairs = append(pairs, m.structure(functorUnify, m.newAtom(string(name)), m.values[v]))
			}
		}
		return m.unify(args[1], t) && m.unify(args[2], m.list(pairs))
	})
}

var functorReference = known.functor("$clause", 2)

func (m *Machine) reference(p *predicate, c *clause) cell {
	return m.structure(functorReference, small(int(p.id)), small(c.order))
}

// referent returns a nil clause for one that is erased.
func (m *Machine) referent(reference cell) (*predicate, *clause) {
	m.expect(m.functorOf(reference) == functorReference, "db_reference", reference)
	id := m.natural(m.arg(reference, 0))
	m.expect(id < len(m.db.predicates) && m.db.predicates[id].kind != protected, "db_reference", reference)
	return m.db.predicates[id], m.db.predicates[id].all.find(int64(m.smallInteger(m.arg(reference, 1))))
}

// retractable returns nil if the program has no such predicate.
func (m *Machine) retractable(name, head cell) *predicate {
	p := m.lookup(name, m.functorOf(head))
	if p == nil || p.kind == redefinable {
		return nil
	}
	m.expectDynamic(p)
	return m.db.writable(p)
}

func retract(m *Machine, args []cell) bool {
	wanted := m.splitClause(atomUser, args[0])
	p := m.retractable(wanted.module, wanted.head)
	return p != nil && m.eachClause(p, wanted.head, args, func(m *Machine, args []cell, p *predicate, c *clause) bool {
		if wanted := m.splitClause(atomUser, args[0]); !m.matchClause(c, wanted.head, wanted.body) {
			return false
		}
		m.db.erase(p, c)
		return true
	})
}

func retractAll(m *Machine, args []cell) bool {
	name, head := m.head(atomUser, args[0])
	p := m.retractable(name, head)
	if p == nil {
		m.extensible(name, m.functorOf(head), dynamic)
		return true
	}
	clauses, key := m.mayMatch(p, head)
	for now, top := m.db.generation, m.top; len(clauses) > 0; clauses = skip(clauses[1:], key, now) {
		c := clauses[0]
		if m.attempt(func() bool { return m.matchAnew(c.pattern, int(c.variables), m.argsOf(head)) }) {
			m.db.erase(p, c)
		}
		m.top = top
	}
	return true
}
