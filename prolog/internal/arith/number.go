// Package arith is Prolog's arithmetic: unbounded integers, floats and the
// evaluable functions.
package arith

import (
	"cmp"
	"math"
	"math/big"

	"github.com/hornalign/hornalign/prolog/term"
)

// MaxBits bounds the size of an integer, so that no single step takes long.
const MaxBits = 1 << 22

// Number is an integer or a float.
type Number struct {
	small   int64
	float   float64
	large   *big.Int // only if the integer does not fit small
	isFloat bool
}

// Int returns an integer.
func Int(n int64) Number { return Number{small: n} }

// Float returns a float.
func Float(f float64) Number { return Number{float: f, isFloat: true} }

// Big returns an integer. The caller must not change n afterwards.
func Big(n *big.Int) Number {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Number{large: n}
}

// IsFloat tells a float from an integer.
func (n Number) IsFloat() bool { return n.isFloat }

// Int64 returns an integer, if it is one and fits.
func (n Number) Int64() (int64, bool) { return n.small, n.isSmall() }

func (n Number) isSmall() bool { return !n.isFloat && n.large == nil }

// BigInt returns an integer, which the caller must not change.
func (n Number) BigInt() *big.Int {
	if n.large != nil {
		return n.large
	}
	return big.NewInt(n.small)
}

// Float64 returns the nearest float.
func (n Number) Float64() float64 {
	switch {
	case n.isFloat:
		return n.float
	case n.large != nil:
		f, _ := n.large.Float64()
		return f
	}
	return float64(n.small)
}

// Term returns the number as a term.
func (n Number) Term() term.Term {
	switch {
	case n.isFloat:
		return term.Float(n.float)
	case n.large != nil:
		return term.BigInt{Value: new(big.Int).Set(n.large)}
	}
	return term.Int(n.small)
}

func (n Number) sign() int { return Compare(n, Int(0)) }

// IsNaN is true of the float that is not a number.
func (n Number) IsNaN() bool { return n.isFloat && math.IsNaN(n.float) }

// Compare orders numbers by value.
func Compare(a, b Number) int {
	switch {
	case a.isFloat || b.isFloat:
		return cmp.Compare(a.Float64(), b.Float64())
	case a.isSmall() && b.isSmall():
		return cmp.Compare(a.small, b.small)
	}
	return a.BigInt().Cmp(b.BigInt())
}

// StandardOrder is Compare, except that a float precedes an equal integer, and
// -0.0 precedes 0.0.
func StandardOrder(a, b Number) int {
	switch order := Compare(a, b); {
	case order != 0:
		return order
	case a.isFloat && b.isFloat:
		return cmp.Compare(math.Copysign(1, a.float), math.Copysign(1, b.float))
	case a.isFloat:
		return -1
	case b.isFloat:
		return 1
	}
	return 0
}

// Error holds the first argument of the error/2 term to throw.
type Error struct{ Formal term.Term }

func (e *Error) Error() string { return e.Formal.String() }

var (
	errZeroDivisor = &Error{term.New("evaluation_error", term.Atom("zero_divisor"))}
	errUndefined   = &Error{term.New("evaluation_error", term.Atom("undefined"))}
	errOverflow    = &Error{term.New("evaluation_error", term.Atom("float_overflow"))}
	errTooLarge    = &Error{term.New("resource_error", term.Atom("integer_size"))}
)

func typeError(kind term.Atom, culprit Number) *Error {
	return &Error{term.New("type_error", kind, culprit.Term())}
}

// checked refuses an infinity or a NaN that the operands did not bring in.
func checked(result float64, operands ...Number) (Number, *Error) {
	if !math.IsInf(result, 0) && !math.IsNaN(result) {
		return Float(result), nil
	}
	for _, operand := range operands {
		if operand.IsNaN() || math.IsInf(operand.float, 0) && !math.IsNaN(result) {
			return Float(result), nil
		}
	}
	if math.IsNaN(result) {
		return Number{}, errUndefined
	}
	return Number{}, errOverflow
}

// Bounded is Big, or an error for an integer of more than MaxBits.
func Bounded(n *big.Int) (Number, *Error) {
	if n.BitLen() > MaxBits {
		return Number{}, errTooLarge
	}
	return Big(n), nil
}
