package machine

import (
	"fmt"
	"maps"
	"slices"
)

// A predicate is known by its module and its functor. A call from a module other
// than user to what it does not define goes through a predicate of the kind linked,
// which leads to an import, to the library, or to the module's parent. That is
// where the arguments of a meta-predicate get their module.

// module is never changed, only replaced.
type module struct {
	file    string
	parent  cell // none means user
	exports []cell
}

type predicateKey struct{ module, functor cell }

func (db *Database) setModule(name cell, definition module) {
	modules := map[cell]module{}
	maps.Copy(modules, db.modules)
	modules[name], db.modules = definition, modules
}

func (db *Database) parentOf(name cell) cell {
	if parent := db.modules[name].parent; parent != none {
		return parent
	}
	return atomUser
}

// inherited returns what a module calls if it neither defines nor imports a predicate.
func (db *Database) inherited(name, functor cell) predicateID {
	if p := db.libraryPredicate(functor); p != nil {
		return p.id
	}
	return db.identify(db.parentOf(name), functor)
}

func (db *Database) libraryPredicate(functor cell) *predicate {
	if id, ok := db.builtins[functor]; ok {
		return db.predicates[id]
	}
	return nil
}

func (db *Database) follow(p *predicate) *predicate {
	for p.kind == linked {
		p = db.predicates[p.link]
	}
	return p
}

// resolve returns the number under which a module finds a predicate. It numbers nothing.
func (db *Database) resolve(name, functor cell) (predicateID, bool) {
	for ; ; name = db.parentOf(name) {
		if id, ok := db.findPredicate(predicateKey{name, functor}); ok || name == atomUser {
			return id, ok
		}
		if p := db.libraryPredicate(functor); p != nil {
			return p.id, true
		}
	}
}

// lookup returns nil if a module can call no such predicate.
func (db *Database) lookup(name, functor cell) *predicate {
	if id, ok := db.resolve(name, functor); ok && db.follow(db.predicates[id]).kind != undefined {
		return db.follow(db.predicates[id])
	}
	return nil
}

const lookupCacheSize = 256

type cachedLookup struct {
	functor cell
	serial  uint64 // of the database
	id      predicateID
}

// lookup is Database.lookup, with a cache for the module user.
func (m *Machine) lookup(name, functor cell) *predicate {
	cached := &m.lookups[uint8(functor.atomNumber()+31*functor.arity())]
	if name != atomUser {
		return m.db.lookup(name, functor)
	}
	if cached.functor != functor || cached.serial != m.db.serial {
		id, ok := m.db.findPredicate(predicateKey{atomUser, functor})
		if !ok {
			return nil
		}
		*cached = cachedLookup{functor, m.db.serial, id}
	}
	if p := m.db.follow(m.db.predicates[cached.id]); p.kind != undefined {
		return p
	}
	return nil
}

// cross returns the predicate that a call of p runs.
func (m *Machine) cross(p *predicate) *predicate {
	target := m.db.follow(p)
	if target.kind == undefined {
		return &predicate{module: p.module, functor: p.functor}
	}
	m.qualifyArguments(target, p.module)
	return target
}

// qualifyArguments gives the goals among the arguments of p the module of its caller.
func (m *Machine) qualifyArguments(p *predicate, caller cell) {
	if p.meta == nil || caller == atomUser && !p.isUsers() {
		return
	}
	for i, mode := range p.meta {
		arg := m.deref(m.x[i])
		if mode == notMeta || m.functorOf(arg) == functorQualified {
			continue
		}
		// A program without modules sees none, unless it asks for one.
		if caller != atomUser || p.module != atomUser || m.db.flags.dialect == SWI || p.expects(i, functorQualified) {
			m.x[i] = m.structure(functorQualified, caller, arg)
		}
	}
}

// strip takes the modules off a term, and returns the innermost.
func (m *Machine) strip(name, t cell) (cell, cell) {
	t = m.deref(t)
	for depth := 0; t.isStruct() && m.heap[t.index()] == functorQualified && m.arg(t, 0).isAtom(); depth++ {
		m.checkDepth(depth, t)
		name, t = m.arg(t, 0), m.arg(t, 1)
	}
	return name, t
}

// qualified leaves out the module user.
func (m *Machine) qualified(name, t cell) cell {
	if name == atomUser {
		return t
	}
	return m.structure(functorQualified, name, t)
}

// metaMode is how many arguments a meta-predicate adds to a goal, or one of these.
type metaMode int8

const (
	notMeta metaMode = -1 - iota
	needsModule
)

func (m *Machine) declareMeta(name, declaration cell, depth int) {
	m.checkDepth(depth, declaration)
	switch name, declaration = m.strip(name, declaration); {
	case declaration == atomNil:
		return
	case m.functorOf(declaration) == functorAnd || m.isCons(declaration):
		m.declareMeta(name, m.arg(declaration, 0), depth+1)
		m.declareMeta(name, m.arg(declaration, 1), depth+1)
		return
	}
	functor := m.functorOf(m.callable(declaration))
	modes := make([]metaMode, functor.arity())
	for i := range modes {
		switch mode := m.arg(declaration, i); {
		case mode.isSmall() && 0 <= mode.integer() && mode.integer() <= 9:
			modes[i] = metaMode(mode.integer())
		case mode.isAtom() && slices.Contains([]string{":", "^", "//"}, m.db.text(mode)):
			modes[i] = needsModule
		default:
			modes[i] = notMeta
		}
	}
	p := m.db.lookup(name, functor)
	if !m.db.booting || p == nil {
		p = m.attributable(name, functor)
	}
	p.meta = modes
	p.changed()
}

func (m *Machine) addExport(name, functor cell) {
	definition := m.db.modules[name]
	if !slices.Contains(definition.exports, functor) {
		definition.exports = append(slices.Clip(definition.exports), functor)
		m.db.setModule(name, definition)
	}
	m.detach(name, functor)
}

// detach stops a module's predicate from being inherited, so that others may link to it.
func (m *Machine) detach(name, functor cell) predicateID {
	id := m.db.identify(name, functor)
	if p := m.db.predicates[id]; p.kind == linked && !p.imported && m.db.libraryPredicate(functor) == nil {
		m.db.replace(name, functor, undefined)
	}
	return id
}

// importAs makes a functor of one module stand for a predicate of another. One that is
// weak gives way without a word.
func (m *Machine) importAs(into, as, from, functor cell, weak bool) {
	source, id := m.detach(from, functor), m.db.identify(into, as)
	for p := m.db.predicates[source]; ; p = m.db.predicates[p.link] {
		if p.id == id {
			return
		}
		if p.kind != linked {
			break
		}
	}
	switch p := m.db.predicates[id]; {
	case m.db.follow(p) == m.db.follow(m.db.predicates[source]):
	case weak && (p.imported || p.isUsers()):
	case p.imported && !p.weak:
		m.raise("permission_error", m.compound("import_into", into), m.atom("procedure"), m.structure(functorQualified, from, m.indicator(functor)))
	case p.isUsers():
		m.db.warn(m.db.locate(fmt.Errorf("%s has its own %s, so that of %s is not imported", m.export(into), m.export(m.indicator(as)), m.export(from))))
	case p.kind != protected:
		p = m.db.replace(into, as, linked)
		p.link, p.imported, p.weak = source, true, weak
	}
}

func defineModules(d definitions) {
	d.extra("meta_predicate", 1, func(m *Machine, args []cell) bool {
		m.declareMeta(atomUser, args[0], 0)
		return true
	})
	d.extra("strip_module", 3, func(m *Machine, args []cell) bool {
		name, t := m.strip(atomUser, args[0])
		return m.unify(args[1], name) && m.unify(args[2], t)
	})
	d.core("$export", 1, func(m *Machine, args []cell) bool {
		m.addExport(m.parseIndicator(args[0]))
		return true
	})
	d.core("$import", 2, func(m *Machine, args []cell) bool {
		from, functor := m.parseIndicator(args[0])
		into, as := m.parseIndicator(args[1])
		m.expect(as.arity() == functor.arity(), "predicate_indicator", args[1])
		m.importAs(into, as, from, functor, false)
		return true
	})
	d.core("$modules", 1, func(m *Machine, args []cell) bool {
		var list []cell
		for _, name := range sortedKeys(m.db.modules) {
			var exports []cell
			for _, functor := range m.db.modules[name].exports {
				exports = append(exports, m.indicator(functor))
			}
			list = append(list, m.compound("module", name, m.newAtom(m.db.modules[name].file), m.list(exports)))
		}
		return m.unify(args[0], m.list(list))
	})
	d.core("$inherit", 2, func(m *Machine, args []cell) bool {
		m.atomText(args[0])
		m.atomText(args[1])
		for above := args[1]; above != atomUser; above = m.db.parentOf(above) {
			if above == args[0] {
				return false
			}
		}
		m.db.setModule(args[0], module{parent: args[1]})
		return true
	})
	d.core("$meta_modes", 2, func(m *Machine, args []cell) bool {
		name, head := m.head(atomUser, args[0])
		p := m.lookup(name, m.functorOf(head))
		if p == nil || p.meta == nil {
			return false
		}
		modes := make([]cell, len(p.meta))
		for i, mode := range p.meta {
			if modes[i] = small(int(mode)); mode < 0 {
				modes[i] = m.atom(map[metaMode]string{notMeta: "?", needsModule: ":"}[mode])
			}
		}
		return m.unify(args[1], m.structure(p.functor, modes...))
	})
}
