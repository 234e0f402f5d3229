package machine

import (
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/prolog/term"
)

// This file finds the clause of the program in which an error was raised. That
// takes no work until then, except for a last call into the library, which leaves
// no frame of the clause behind.

// note is such a call, and where it returns to.
type note struct {
	call, cont *instruction
	frame      int32
}

// mayHideCaller is true of the predicates that run Prolog of the library.
func (db *Database) mayHideCaller(callee *predicate) bool {
	p := db.follow(callee)
	return p.kind >= redefinable && (p.native == nil || p.meta != nil || p.functor == functorSucc)
}

// notes holds the last note for each frame, of the newest few.
type notes [8]note

func (n *notes) of(frame int32) *note { return &n[uint32(frame)%uint32(len(n))] }

func (m *Machine) note(in *instruction) {
	n := note{in, m.cont, m.frame}
	if in.framed {
		n.cont, n.frame = m.frames[m.frame].then, m.frames[m.frame].caller
	}
	*m.noted.of(n.frame) = n
}

// source returns the clause of an instruction. Its file is none outside the program.
func (in *instruction) source() source {
	for ; in != nil; in = in.next {
		if in.op == opSource {
			return source{module: in.template[0], functor: in.k, file: in.template[1], line: int(in.predicate)}
		}
	}
	return source{}
}

// locateFault gives a fault its place. One that is thrown again keeps its first.
func (m *Machine) locateFault(f *fault) {
	const furthest = 1000 // frames, so that catching stays quick under a deep library
	last := m.lastFault
	if m.lastFault = f; f.fatal != nil || f == last {
		return
	}
	if last != nil && m.running == functorThrow && f.ball != nil && slices.Equal(last.ball, f.ball) {
		f.place = last.place
		return
	}
	f.place = m.current.source()
	for cont, frame, steps := m.cont, m.frame, 0; f.place.file == none && steps < furthest; steps++ {
		hasReturned := steps == 0 && m.current != nil && m.current.framed && m.current.op < opNeck
		if n := m.noted.of(frame); n.call != nil && n.cont == cont && n.frame == frame && !hasReturned {
			f.place = n.call.source()
		} else if f.place = cont.source(); frame == 0 {
			return
		}
		cont, frame = m.frames[frame].then, m.frames[frame].caller
	}
}

var functorThrow = known.functor("throw", 1)

func (db *Database) describePlace(at source) string {
	if at.file == none {
		return ""
	}
	text := ", in " + db.describePredicate(at.module, at.functor)
	if file := db.text(at.file); file != "" {
		return fmt.Sprintf("%s at %s:%d", text, file, at.line)
	}
	return text
}

func (db *Database) describePredicate(name, functor cell) string {
	text := term.Indicator{Name: term.Atom(db.text(functor)), Arity: functor.arity()}.String()
	if name != atomUser {
		return term.Atom(db.text(name)).String() + ":" + text
	}
	return text
}
