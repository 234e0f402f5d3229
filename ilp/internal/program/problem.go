// Package program learns whole programs: the shortest that it can find to fit the
// examples, or where they are noisy the one with the least description length.
//
// Like Popper (Cropper and Morel, "Learning programs by learning from failures"), it
// never specialises what already misses too many positives, and it combines small
// programs into large ones. Unlike Popper it does not enumerate clauses. It keeps the
// solutions of a few literals as a table, on which every test is a set of bits
// (table.go), so that a conjunction of tests costs a few machine words (mine.go).
//
// Rules without recursion are found by a beam search over such tables (rules.go), and
// combined by local search (combine.go). A recursive program starts as a skeleton, which
// only computes values (skeleton.go). Running that records every derivation of the
// examples (derive.go); guards are then chosen to cut those of the negatives (guards.go).
// So no example of an intermediate call is needed.
//
// Effort is counted in steps, not seconds, so results do not depend on the machine.
package program

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
)

// Use is what a mode does with a place.
type Use uint8

// The uses. An output may also be given a variable that has a value.
const (
	Input Use = iota
	Output
	Constant
)

// Place is an argument of a predicate.
type Place struct {
	Use  Use
	Type int
}

// Predicate may stand in a body.
type Predicate struct {
	Source *oracle.Source
	Places []Place
	// Once keeps it to one literal in a clause.
	Once bool
	// Definition is how many literals a program that uses it must add, if it is invented.
	Definition int
}

// Example has a value for each place of the head.
type Example []join.Value

// Problem is a task with one head.
type Problem struct {
	Head                 []Place
	Predicates           []Predicate
	Positives, Negatives []Example

	MaxVariables, MaxBody int
	// MaxClauses bounds a recursive program. With 0 there is no recursion.
	MaxClauses int
	// Noise is the most negatives that a clause may cover.
	Noise int
	// Required are the variables of the head that a body must mention.
	Required Variables
	// Closed lets no variable occur only once.
	Closed bool
	// Unique are the types of which a clause has just one variable.
	Unique []int
	// Effort is the most steps to take.
	Effort int64

	// Table has all the values. Those that the search adds, it may remove again.
	Table *oracle.Table
	// Oracles has one for each thread.
	Oracles []*oracle.Oracle
	// MaxDepth bounds the recursion on an example.
	MaxDepth int
	// Familiar tells the values that are parts of the examples.
	Familiar func(join.Value) bool
	// Allows applies the language bias to a whole clause. It is nil if there is none, and is called from any thread.
	Allows func(Clause) bool
	// Run runs a program as Prolog does, and says how many positives and negatives it covers.
	// It is not ok if it does not end on some example, or breaks a constraint.
	Run func(context.Context, Program) (positives, negatives int, ok bool)
	// Progress is told the steps so far.
	Progress func(steps int64)
}

// Variables is a set of those of a clause, which are numbered from 0, the head's first.
type Variables uint32

// MostVariables bounds Problem.MaxVariables.
const MostVariables = 32

// Self is the predicate of a recursive literal.
const Self = -1

// Literal is a predicate, by its place in Problem.Predicates, and its arguments.
type Literal struct {
	Predicate int
	Args      []join.Arg
}

// Clause has its body in the order in which it runs.
type Clause struct {
	Head []join.Arg
	Body []Literal
}

// Program is a list of clauses.
type Program []Clause

func (l Literal) equal(other Literal) bool {
	return l.Predicate == other.Predicate && slices.Equal(l.Args, other.Args)
}

func variablesOf(args []join.Arg) (set Variables) {
	for _, arg := range args {
		if !arg.IsConstant() {
			set |= 1 << arg
		}
	}
	return set
}

func (p *Problem) places(l Literal) []Place {
	if l.Predicate == Self {
		return p.Head
	}
	return p.Predicates[l.Predicate].Places
}

// needs returns the variables that must have values before a literal runs.
func (p *Problem) needs(l Literal) (set Variables) {
	for at, place := range p.places(l) {
		if place.Use == Input {
			set |= variablesOf(l.Args[at : at+1])
		}
	}
	return set
}

func (p *Problem) headArgs() []join.Arg { return firstVariables(0, len(p.Head)) }

func (p *Problem) goals(body []Literal) []oracle.Goal {
	goals := make([]oracle.Goal, len(body))
	for at, literal := range body {
		goals[at] = oracle.Goal{Source: p.Predicates[literal.Predicate].Source, Args: literal.Args}
	}
	return goals
}

// ordered returns a body that respects the modes, with each test as early as it can
// be. It is false if there is none, or if a literal has nothing to do with the head.
func (p *Problem) ordered(c Clause) (Clause, bool) {
	ready, left := p.needs(Literal{Self, c.Head}), slices.Clone(c.Body)
	for c.Body = nil; len(left) > 0; {
		next := slices.IndexFunc(left, func(l Literal) bool { return l.Predicate != Self && variablesOf(l.Args)&^ready == 0 })
		if next < 0 {
			next = slices.IndexFunc(left, func(l Literal) bool { return p.needs(l)&^ready == 0 })
		}
		if next < 0 {
			return c, false
		}
		ready |= variablesOf(left[next].Args)
		c.Body, left = append(c.Body, left[next]), slices.Delete(left, next, next+1)
	}
	linked := variablesOf(c.Head)
	for range c.Body {
		for _, l := range c.Body {
			if variablesOf(l.Args)&linked != 0 {
				linked |= variablesOf(l.Args)
			}
		}
	}
	return c, ready == linked
}

func (p *Problem) allows(c Clause) bool {
	if p.Allows == nil {
		return true
	}
	c, ok := p.ordered(c)
	return ok && p.Allows(c)
}

// mentioned returns the variables that a body has, and those that a clause has more than once.
func mentioned(c Clause) (inBody, repeated Variables) {
	seen := Variables(0)
	for _, arg := range c.Head {
		repeated, seen = repeated|seen&(1<<arg), seen|1<<arg
	}
	for _, literal := range c.Body {
		set := variablesOf(literal.Args)
		inBody, repeated, seen = inBody|set, repeated|seen&set, seen|set
	}
	return inBody, repeated
}

// open returns the variables that a clause must still mention. Without negatives
// those are all that it has only once, or the emptiest clause would win.
func (p *Problem) open(c Clause) Variables {
	inBody, repeated := mentioned(c)
	var required Variables
	for at, arg := range c.Head {
		if p.Required&(1<<at) != 0 || p.Head[at].Use == Output {
			required |= 1 << arg
		}
	}
	if len(p.Negatives) == 0 || p.Closed {
		required |= inBody | variablesOf(c.Head)
	}
	return required &^ repeated
}

// size counts the literals of a program, with the definitions of what it invents.
func (p *Problem) size(program Program) (size int) {
	var invented []int
	for _, c := range program {
		size += 1 + len(c.Body)
		for _, l := range c.Body {
			if l.Predicate != Self && p.Predicates[l.Predicate].Definition > 0 && !slices.Contains(invented, l.Predicate) {
				size, invented = size+p.Predicates[l.Predicate].Definition, append(invented, l.Predicate)
			}
		}
	}
	return size
}

// repeatsOnce tells whether a body has a predicate twice that it may have once.
func (p *Problem) repeatsOnce(body []Literal) bool {
	for at, l := range body {
		if l.Predicate != Self && p.Predicates[l.Predicate].Once && slices.ContainsFunc(body[:at], func(other Literal) bool { return other.Predicate == l.Predicate }) {
			return true
		}
	}
	return false
}
