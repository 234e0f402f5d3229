package machine

import (
	"cmp"
	"slices"
)

var kindNames = [...]string{static: "static", dynamic: "dynamic", redefinable: "library", protected: "core"}

// describePredicate is '$predicate'(:Head, -Kind, -NumberOfClauses). A predicate
// that the host program wrote in Go is of the kind foreign.
func describePredicate(m *Machine, args []cell) bool {
	name, head := m.head(atomUser, args[0])
	p := m.lookup(name, m.functorOf(head))
	if p == nil {
		return false
	}
	kind := kindNames[p.kind]
	if p.isUsers() && p.native != nil {
		kind = "foreign"
	}
	return m.unify(args[1], m.atom(kind)) && m.unify(args[2], small(p.all.count()))
}

// predicateProperties is '$properties'(:Head, -List), of those that its kind does not tell.
func predicateProperties(m *Machine, args []cell) bool {
	name, head := m.head(atomUser, args[0])
	p := m.lookup(name, m.functorOf(head))
	if p == nil {
		return false
	}
	list := []cell{m.compound("implementation_module", p.module)}
	add := func(holds bool, property string, args ...cell) {
		if holds {
			list = append(list, m.compound(property, args...))
		}
	}
	add(p.module != name && p.isUsers(), "imported_from", p.module)
	add(slices.Contains(m.db.modules[p.module].exports, p.functor), "exported")
	add(p.tabling != nil, "tabled")
	add(p.matching, "ssu")
	add(p.shared, "multifile")
	if p.isUsers() && p.loadedBy != nil {
		add(true, "file", m.newAtom(p.loadedBy.file))
	}
	return m.unify(args[1], m.list(list))
}

// listPredicates is '$predicates'(:Name, -Indicators), in the standard order.
func listPredicates(m *Machine, args []cell) bool {
	name, wanted := m.strip(atomUser, args[0])
	var functors []cell
	for _, p := range m.db.predicates {
		if p.module == name && (p.kind > linked || p.imported) && (wanted.isVar() || wanted == p.functor.name()) {
			functors = append(functors, p.functor)
		}
	}
	slices.SortFunc(functors, func(a, b cell) int { return cmp.Or(cmp.Compare(m.db.text(a), m.db.text(b)), a.arity()-b.arity()) })
	functors = slices.Compact(functors)
	for i, functor := range functors {
		functors[i] = m.indicator(functor)
	}
	return m.unify(args[1], m.list(functors))
}
