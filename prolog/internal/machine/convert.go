package machine

import (
	"errors"
	"strconv"

	"github.com/hornalign/hornalign/prolog/internal/arith"
	"github.com/hornalign/hornalign/prolog/term"
)

// importer builds Go terms on the heap. Equal names are one variable in all of them.
type importer struct {
	*Machine
	named map[term.Var]cell
	// letters stands in for named with names of one capital, if it is not nil.
	letters *[26]cell
	// charging is set when a running program, not its caller, brings in the atoms.
	charging bool
}

func (im *importer) put(t term.Term) cell { return im.nested(t, 0) }

func (im *importer) nested(t term.Term, depth int) cell {
	if depth > term.MaxDepth {
		im.exhaust("term_depth")
	}
	result, hole := none, 0
	for {
		value := im.shallow(t)
		if hole == 0 {
			result = value
		} else {
			im.heap[hole] = value
		}
		args := term.Args(t)
		if len(args) == 0 {
			return result
		}
		for i, arg := range args[:len(args)-1] {
			inner := im.nested(arg, depth+1)
			im.heap[value.index()+1+i] = inner
		}
		t, hole = args[len(args)-1], value.index()+len(args)
	}
}

// shallow leaves the arguments of a compound unbound.
func (im *importer) shallow(t term.Term) cell {
	switch t := t.(type) {
	case term.Atom:
		return im.intern(t)
	case term.Int:
		return im.box(arith.Int(int64(t)))
	case term.BigInt:
		return im.box(arith.Big(t.Value))
	case term.Float:
		return im.box(arith.Float(float64(t)))
	case term.String:
		return im.newString(string(t))
	case term.Var:
		return im.lookupVariable(t)
	case *term.Compound:
		if len(t.Args) == 0 {
			return im.intern(t.Name)
		}
		return im.skeleton(im.functorNamed(im.intern(t.Name), len(t.Args)))
	}
	abort(errors.New("a term is nil"))
	return none
}

func (im *importer) intern(name term.Atom) cell {
	if im.charging {
		return im.newAtom(string(name))
	}
	return im.atom(string(name))
}

func (im *importer) lookupVariable(name term.Var) cell {
	if im.letters != nil && len(name) == 1 && 'A' <= name[0] && name[0] <= 'Z' {
		variable := &im.letters[name[0]-'A']
		if *variable == none {
			*variable = im.variable()
		}
		return *variable
	}
	variable, ok := im.named[name]
	if !ok {
		if variable = im.variable(); name != term.Anonymous {
			if im.named == nil {
				im.named = map[term.Var]cell{}
			}
			im.named[name] = variable
		}
	}
	return variable
}

// exportedPrefix starts the name of an exported variable.
const exportedPrefix = "_G"

func variableName(variable cell) term.Var {
	return term.Var(exportedPrefix + strconv.Itoa(variable.index()))
}

// export returns a term of the heap as a Go term.
func (m *Machine) export(c cell) term.Term {
	size := m.meter(c)
	return m.exportNested(c, &size, 0)
}

// exportCost is the size of a Go term's argument, in cells.
const exportCost = 2

func (m *Machine) exportNested(c cell, size *meter, depth int) term.Term {
	m.checkDepth(depth, size.root)
	switch c = m.deref(c); {
	case c.isAtom():
		return term.Atom(m.db.text(c))
	case c.isVar():
		return variableName(c)
	case m.isNumber(c):
		return m.number(c).Term()
	case m.isString(c):
		m.spend(size, len(m.cellsOf(c)))
		return term.String(m.stringText(c))
	}
	name := term.Atom(m.db.text(m.functorOf(c)))
	result := &term.Compound{Name: name}
	for link := result; ; {
		args := m.argsOf(c)
		m.spend(size, exportCost*len(args))
		link.Args = make([]term.Term, len(args))
		goesOn := m.isCons(c) && m.isCons(m.arg(c, 1))
		if goesOn {
			args = args[:1]
		}
		for i, arg := range args {
			link.Args[i] = m.exportNested(arg, size, depth+1)
		}
		if !goesOn {
			return result
		}
		rest := &term.Compound{Name: name}
		link.Args[1], link, c = rest, rest, m.arg(c, 1)
	}
}
