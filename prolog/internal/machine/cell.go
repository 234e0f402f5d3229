// Package machine compiles and runs Prolog clauses.
//
// Terms live as tagged 64-bit cells on a heap that belongs to one [Machine]
// (cell.go), which backtracking rewinds and a sliding collector compacts
// (collect.go). A stored clause is a pattern (pattern.go). A rule is also
// compiled (compile.go) to instructions for a register machine after Warren's
// (instruction.go), which the loop in run.go follows. A call picks its clauses by
// a switch on one argument (selector.go) or through hash indexes (search.go), and
// leaves a choice only once a head and its guards have held (choice.go).
//
// Built-in predicates are Go functions, or Prolog in the folder library. They
// raise Prolog errors by panicking with a fault, which never leaves this
// package (exception.go).
package machine

// cell is one word of a term. Its low three bits are its tag.
type cell uint64

const (
	tagRef      cell = iota // the address of a variable, which is unbound if it holds itself
	tagStruct               // the address of a functor, which the arguments follow, or of a box
	tagAtom                 // an atom's number, in the high half
	tagInt                  // 61 bits
	tagFunctor              // an atom's number, and an arity
	tagFirst                // in a template: the register of a variable that has no value yet
	tagVariable             // in a pattern: a variable's number; in a template: its register
	tagBox                  // a kind, and how many untagged words follow

	// tagLevel marks a number of choices in a register or a slot, for a cut.
	tagLevel = tagFirst

	tagBits   = 3
	cellBytes = 8
	// none is no term: address 0 is never used.
	none cell = 0

	maxSmall = 1<<60 - 1
	minSmall = -1 << 60
	maxArity = 1<<(32-tagBits) - 1
)

func tagged(tag cell, index int) cell       { return cell(index)<<tagBits | tag }
func small[I int | int32 | int64](n I) cell { return cell(n)<<tagBits | tagInt }

func (c cell) tag() cell      { return c & (1<<tagBits - 1) }
func (c cell) index() int     { return int(c >> tagBits) }
func (c cell) integer() int64 { return int64(c) >> tagBits }
func (c cell) isVar() bool    { return c&7 == tagRef }
func (c cell) isAtom() bool   { return c&7 == tagAtom }
func (c cell) isSmall() bool  { return c&7 == tagInt }
func (c cell) isStruct() bool { return c&7 == tagStruct }

// isBox tells the first cell of a float, a big integer or a string from a functor.
func (c cell) isBox() bool { return c&7 == tagBox }

// isAddress is true of variables and structures.
func (c cell) isAddress() bool { return c&7 <= tagStruct }

func atomCell(number int) cell { return cell(number)<<32 | tagAtom }
func (c cell) atomNumber() int { return int(c >> 32) }

// withArity makes a functor from an atom or from another functor.
func (c cell) withArity(arity int) cell { return c>>32<<32 | tagged(tagFunctor, arity) }
func (c cell) arity() int               { return int(uint32(c) >> tagBits) }
func (c cell) name() cell               { return atomCell(c.atomNumber()) }

// known holds the atoms that Go code names, which are the same in every database.
// No program can write the first few: the kinds of box, and attributesMark.
var known = &symbols{names: []string{"<float>", "<big>", "<negative big>", "<string>", "<attributes>"}}

var (
	atomNil   = known.atom("[]")
	atomTrue  = known.atom("true")
	atomFalse = known.atom("false")
	atomUser  = known.atom("user")

	functorCons      = known.functor(".", 2)
	functorClause    = known.functor(":-", 2)
	functorAnd       = known.functor(",", 2)
	functorOr        = known.functor(";", 2)
	functorIf        = known.functor("->", 2)
	functorSoftIf    = known.functor("*->", 2)
	functorNot       = known.functor(`\+`, 1)
	functorOnce      = known.functor("once", 1)
	functorCut       = known.functor("!", 0)
	functorTrue      = known.functor("true", 0)
	functorFail      = known.functor("fail", 0)
	functorCall      = known.functor("call", 1)
	functorQualified = known.functor(":", 2)
	functorUnify     = known.functor("=", 2)
	functorIs        = known.functor("is", 2)
	functorPlus      = known.functor("+", 2)
	functorMinus     = known.functor("-", 2)
	functorSlash     = known.functor("/", 2)
)
