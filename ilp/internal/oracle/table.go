// Package oracle answers calls of the background over numbered terms: facts from
// hash indexes, and anything else from the engine, which is asked each thing once.
package oracle

import (
	"hash/maphash"
	"maps"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// Table numbers ground terms. Goroutines may share one, so nothing may depend on
// the order of the numbers.
type Table struct {
	mutex   sync.Mutex
	terms   []term.Term
	byHash  map[uint64]join.Value // after a collision, a term has the next free hash
	digests []Digest
	size    int // of all the terms, in nodes
}

// NewTable returns an empty table.
func NewTable() *Table { return &Table{byHash: map[uint64]join.Value{}} }

// Value returns the number of a term.
func (t *Table) Value(of term.Term) join.Value {
	own, size := hashOf(of)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for hash := own; ; hash++ {
		value, ok := t.byHash[hash]
		if !ok {
			value = join.Value(len(t.terms))
			t.byHash[hash], t.terms, t.digests, t.size = value, append(t.terms, of), append(t.digests, Digest{own, size}), t.size+size
			return value
		}
		if term.Equal(t.terms[value], of) {
			return value
		}
	}
}

// Digest is the hash of a term, and its size in nodes.
type Digest struct {
	Hash uint64
	Size int
}

// Digest returns that of some terms together, while nothing is added to the table.
func (t *Table) Digest(values []join.Value) (d Digest) {
	for _, value := range values {
		d.Hash, d.Size = bits.RotateLeft64(d.Hash*0x9E3779B97F4A7C15, 29)^t.digests[value].Hash, d.Size+t.digests[value].Size
	}
	return d
}

var seed = maphash.MakeSeed()

func hashOf(t term.Term) (hash uint64, size int) {
	add := func(part uint64) { hash, size = bits.RotateLeft64((hash^part)*0x9E3779B97F4A7C15, 29), size+1 }
	for {
		switch t := t.(type) {
		case *term.Compound:
			add(maphash.String(seed, string(t.Name)) + uint64(len(t.Args)))
		case term.Atom:
			add(maphash.String(seed, string(t)))
		case term.Int:
			add(uint64(t))
		case term.Float:
			add(math.Float64bits(float64(t)) + 1)
		case term.BigInt:
			add(maphash.Bytes(seed, t.Value.Bytes()))
			size += t.Value.BitLen() / 8
		default:
			add(maphash.String(seed, t.String()) + 1)
		}
		args := term.Args(t)
		if len(args) == 0 {
			return hash, size
		}
		for _, arg := range args[:len(args)-1] {
			part, nodes := hashOf(arg)
			add(part)
			size += nodes - 1
		}
		t = args[len(args)-1]
	}
}

// Mark is a state of a table.
type Mark struct{ terms, size int }

// Mark returns the present state.
func (t *Table) Mark() Mark { return Mark{len(t.terms), t.size} }

// mostNodes is how much terms may grow between releases: to some 40 MB.
const mostNodes = 1_000_000

// Overgrown tells whether the terms that are newer than a mark take twice what Release allows.
func (t *Table) Overgrown(mark Mark) bool { return t.size-mark.size > 2*mostNodes }

// Release forgets the terms that are newer than a mark, if they are many, and with them
// all that the oracles remember. Nothing else may have their numbers, or use the table meanwhile.
func (t *Table) Release(mark Mark, oracles []*Oracle) {
	if t.size-mark.size < mostNodes {
		return
	}
	maps.DeleteFunc(t.byHash, func(_ uint64, value join.Value) bool { return int(value) >= mark.terms })
	t.terms, t.digests, t.size = slices.Clone(t.terms[:mark.terms]), t.digests[:mark.terms], mark.size
	for _, o := range oracles {
		o.forget()
	}
}

// Terms returns those so far, by number.
func (t *Table) Terms() []term.Term {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.terms
}

// IsGround tells whether a term has no variable.
func IsGround(t term.Term) bool {
	for args := term.Args(t); len(args) > 0; args = term.Args(t) {
		for _, arg := range args[:len(args)-1] {
			if !IsGround(arg) {
				return false
			}
		}
		t = args[len(args)-1]
	}
	_, variable := t.(term.Var)
	return !variable
}
