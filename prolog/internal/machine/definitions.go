package machine

import "fmt"

// This file decides which predicate a clause or a declaration belongs to.

// own returns what a module itself holds for a functor, or the core's predicate, or else nil.
func (m *Machine) own(name, functor cell) *predicate {
	if p := m.lookup(name, functor); p != nil && (p.module == name || p.kind == protected) {
		return p
	}
	if id, ok := m.db.findPredicate(predicateKey{name, functor}); ok {
		return m.db.predicates[id]
	}
	return nil
}

// extensible returns the predicate to add clauses to. If the module has none
// of that name, it makes one of the given kind.
func (m *Machine) extensible(name, functor cell, kind predicateKind) *predicate {
	switch p := m.own(name, functor); {
	case p == nil:
	case p.kind == protected || p.isUsers() && p.native != nil:
		m.refuseChange(p)
	case p.isUsers():
		return m.db.writable(p)
	case p.kind == undefined:
		declared := p.declaration
		p = m.db.replace(name, functor, kind)
		p.meta, p.tabling = declared.meta, declared.tabling
		return p
	case p.imported:
		if target := m.db.follow(p); target.kind == dynamic || target.shared || kind == dynamic && target.kind == undefined {
			return m.extensible(target.module, target.functor, kind)
		} else if !p.weak {
			m.db.warn(m.db.locate(fmt.Errorf("%s takes the place of the imported %s",
				m.db.describePredicate(name, functor), m.db.describePredicate(target.module, target.functor))))
		}
	}
	return m.db.replace(name, functor, kind)
}

// attributable is declared for table/1 and meta_predicate/1, which may come before dynamic/1 or assert/1.
func (m *Machine) attributable(name, functor cell) *predicate {
	if p := m.own(name, functor); m.db.booting || p != nil && (p.isUsers() || p.kind == protected) {
		return m.declared(name, functor, static)
	}
	if p := m.own(name, functor); p != nil && p.kind == undefined {
		return m.db.writable(p)
	}
	return m.db.replace(name, functor, undefined)
}

// wipe gives a predicate an empty definition.
func (m *Machine) wipe(name, functor cell, kind predicateKind) *predicate {
	if p := m.own(name, functor); p != nil {
		if p.kind == protected {
			m.refuseChange(p)
		}
		for c := range p.all.living() {
			m.db.charged -= int64(c.charged)
		}
	}
	m.db.generation++
	return m.db.replace(name, functor, kind)
}
