// Package term holds Prolog terms as plain Go values, and reads and writes
// them in ISO syntax.
//
// A [Term] is an [Atom], an [Int], a [BigInt], a [Float], a [String], a [Var] or
// a *[Compound]. Terms are never changed once built, so goroutines may share
// them. [Reader] and [Parse] turn text into terms; String, [Format] and
// [Portray] turn terms into text.
package term

import (
	"math"
	"math/big"
	"strconv"
)

// MaxDepth is how deeply the terms that are read or written may nest. The
// length of a list does not count.
const MaxDepth = 100_000

// Term is a Prolog term. String writes it as writeq/1 does.
type Term interface {
	String() string
	isTerm()
}

type (
	// Atom is a constant, by its unquoted name.
	Atom string
	// Int is an integer that fits 64 bits.
	Int int64
	// BigInt is an integer that does not fit an Int.
	BigInt struct{ Value *big.Int }
	// Float is a floating-point number.
	Float float64
	// String is a text that is no atom, as "text" is read under [AsString].
	String string
	// Var is a variable. Within a term, equal names are one variable, except
	// for Anonymous.
	Var string
	// Compound is a name with one argument or more.
	Compound struct {
		Name Atom
		Args []Term
	}
)

const (
	// Nil is the empty list.
	Nil Atom = "[]"
	// Cons is the name of a list cell, whose arguments are an item and the rest.
	Cons Atom = "."
	// True is the body of a fact.
	True Atom = "true"
	// Anonymous is a different variable wherever it stands.
	Anonymous Var = "_"
)

func (Atom) isTerm()      {}
func (Int) isTerm()       {}
func (BigInt) isTerm()    {}
func (Float) isTerm()     {}
func (String) isTerm()    {}
func (Var) isTerm()       {}
func (*Compound) isTerm() {}

func (i Int) String() string       { return strconv.FormatInt(int64(i), 10) }
func (b BigInt) String() string    { return b.Value.String() }
func (v Var) String() string       { return string(v) }
func (c *Compound) String() string { return Format(c, Style{Quoted: true, NumberVars: true}) }

// New returns name(args...), or the atom if there are no arguments.
func New(name Atom, args ...Term) Term {
	if len(args) == 0 {
		return name
	}
	return &Compound{Name: name, Args: args}
}

// Integer returns n as an Int if it fits, and as a BigInt if not.
func Integer(n *big.Int) Term {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return BigInt{n}
}

// Args returns the arguments of a compound, and nil for any other term.
func Args(t Term) []Term {
	if c, ok := t.(*Compound); ok {
		return c.Args
	}
	return nil
}

// Match returns the arguments of t if it is a compound of that name and arity.
func Match(t Term, name Atom, arity int) ([]Term, bool) {
	if c, ok := t.(*Compound); ok && c.Name == name && len(c.Args) == arity {
		return c.Args, true
	}
	return nil, false
}

// List returns the list of the items.
func List(items ...Term) Term { return chain(Cons, items, Nil) }

// chain nests the items to the right, as in name(a, name(b, end)).
func chain(name Atom, items []Term, end Term) Term {
	cells := make([]Compound, len(items))
	args := make([]Term, 2*len(items))
	for i := len(items) - 1; i >= 0; i-- {
		args[2*i], args[2*i+1] = items[i], end
		cells[i] = Compound{Name: name, Args: args[2*i : 2*i+2 : 2*i+2]}
		end = &cells[i]
	}
	return end
}

// Items returns the items of a list, and whether it is a proper one.
func Items(list Term) ([]Term, bool) {
	var items []Term
	for {
		args, ok := Match(list, Cons, 2)
		if !ok {
			return items, list == Nil
		}
		items, list = append(items, args[0]), args[1]
	}
}

// Conjunction joins goals with commas. With no goals it is True.
func Conjunction(goals ...Term) Term {
	if len(goals) == 0 {
		return True
	}
	return chain(",", goals[:len(goals)-1], goals[len(goals)-1])
}

// Conjuncts returns the goals of a conjunction. True alone has none.
func Conjuncts(body Term) []Term {
	var goals []Term
	for body != True || len(goals) > 0 {
		args, ok := Match(body, ",", 2)
		if !ok {
			return append(goals, body)
		}
		if _, nested := Match(args[0], ",", 2); nested {
			goals = append(goals, Conjuncts(args[0])...)
		} else {
			goals = append(goals, args[0])
		}
		body = args[1]
	}
	return nil
}

// Split returns the head and body of a clause. The body of a fact is True.
func Split(clause Term) (head, body Term) {
	if args, ok := Match(clause, ":-", 2); ok {
		return args[0], args[1]
	}
	return clause, True
}

// Variables returns the named variables of t, each once, from left to right.
func Variables(t Term) []Var {
	var variables []Var
	seen := map[Var]bool{Anonymous: true}
	eachVariable(t, func(v Var) {
		if !seen[v] {
			seen[v] = true
			variables = append(variables, v)
		}
	})
	return variables
}

func eachVariable(t Term, visit func(Var)) {
	for args := Args(t); len(args) > 0; args = Args(t) {
		for _, arg := range args[:len(args)-1] {
			eachVariable(arg, visit)
		}
		t = args[len(args)-1]
	}
	if v, ok := t.(Var); ok {
		visit(v)
	}
}

// Equal reports whether two terms are the same, names of variables included.
func Equal(a, b Term) bool {
	for {
		switch x := a.(type) {
		case BigInt:
			y, ok := b.(BigInt)
			return ok && x.Value.Cmp(y.Value) == 0
		case Float:
			y, ok := b.(Float)
			return ok && math.Float64bits(float64(x)) == math.Float64bits(float64(y))
		case *Compound:
			args, ok := Match(b, x.Name, len(x.Args))
			if !ok || len(args) == 0 {
				return ok
			}
			last := len(args) - 1
			for i := range last {
				if !Equal(x.Args[i], args[i]) {
					return false
				}
			}
			a, b = x.Args[last], args[last]
		default:
			return a == b
		}
	}
}

// Indicator names a predicate, as in append/3.
type Indicator struct {
	Name  Atom
	Arity int
}

// IndicatorOf returns the predicate that a goal calls. It is false for a
// number or a variable.
func IndicatorOf(goal Term) (Indicator, bool) {
	switch goal := goal.(type) {
	case Atom:
		return Indicator{Name: goal}, true
	case *Compound:
		return Indicator{Name: goal.Name, Arity: len(goal.Args)}, true
	}
	return Indicator{}, false
}

// Term returns Name/Arity.
func (i Indicator) Term() Term { return New("/", i.Name, Int(i.Arity)) }

func (i Indicator) String() string { return i.Term().String() }
