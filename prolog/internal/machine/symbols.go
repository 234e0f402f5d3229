package machine

import (
	"maps"
	"slices"
)

// symbols numbers atoms and predicates. It is a stack of layers: only the top
// one changes, so the forks of a database share all the others.
type symbols struct {
	below      *symbols
	first      int // the number of names[0]
	names      []string
	atoms      map[string]cell
	predicates map[predicateKey]predicateID
}

func (s *symbols) findAtom(name string) (cell, bool) {
	for ; s != nil; s = s.below {
		if atom, ok := s.atoms[name]; ok {
			return atom, true
		}
	}
	return none, false
}

func (s *symbols) atom(name string) cell {
	if atom, ok := s.findAtom(name); ok {
		return atom
	}
	return s.addAtom(name)
}

func (s *symbols) addAtom(name string) cell {
	if s.atoms == nil {
		s.atoms = map[string]cell{}
	}
	atom := atomCell(s.first + len(s.names))
	s.names, s.atoms[name] = append(s.names, name), atom
	return atom
}

func (s *symbols) functor(name string, arity int) cell { return s.atom(name).withArity(arity) }

// text returns the name of an atom or a functor.
func (s *symbols) text(atom cell) string {
	for atom.atomNumber() < s.first {
		s = s.below
	}
	return s.names[atom.atomNumber()-s.first]
}

func (s *symbols) findPredicate(key predicateKey) (predicateID, bool) {
	for ; s != nil; s = s.below {
		if id, ok := s.predicates[key]; ok {
			return id, true
		}
	}
	return 0, false
}

func (s *symbols) setPredicate(key predicateKey, id predicateID) {
	if s.predicates == nil {
		s.predicates = map[predicateKey]predicateID{}
	}
	s.predicates[key] = id
}

func (s *symbols) size() int { return len(s.names) + len(s.predicates) }

// above returns an empty layer over s.
func (s *symbols) above() *symbols { return &symbols{below: s, first: s.first + len(s.names)} }

// sealed returns a layer with the same content as s, which must not change
// again. It absorbs the layers below that are not much larger, so the stack
// stays shallow however often a database is forked and extended.
func (s *symbols) sealed() *symbols {
	if s.size() == 0 {
		return s.below
	}
	for s.below != nil && 2*s.size() >= s.below.size() {
		below := s.below
		s.below, s.first, s.names = below.below, below.first, slices.Concat(below.names, s.names)
		if s.atoms == nil {
			s.atoms = map[string]cell{}
		}
		maps.Copy(s.atoms, below.atoms)
		for key, id := range below.predicates {
			if _, hidden := s.predicates[key]; !hidden {
				s.setPredicate(key, id)
			}
		}
	}
	return s
}
