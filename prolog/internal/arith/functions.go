package arith

import (
	"math"
	"math/big"
	"math/bits"
)

type (
	// Unary is a function of one number.
	Unary func(x Number) (Number, *Error)
	// Binary is a function of two.
	Binary func(x, y Number) (Number, *Error)
)

// Constants are the evaluable atoms.
var Constants = map[string]Number{
	"pi": Float(math.Pi), "e": Float(math.E), "inf": Float(math.Inf(1)), "nan": Float(math.NaN()),
	"epsilon":            Float(0x1p-52),
	"max_integer":        Int(math.MaxInt64),
	"min_integer":        Int(math.MinInt64),
	"max_tagged_integer": Int(1<<60 - 1),
	"min_tagged_integer": Int(-1 << 60),
}

// Unaries are the evaluable functors of one argument.
var Unaries = map[string]Unary{
	"+":        func(x Number) (Number, *Error) { return x, nil },
	"-":        negate,
	"abs":      absolute,
	"sign":     signum,
	"succ":     func(x Number) (Number, *Error) { return integers(add)(x, Int(1)) },
	`\`:        func(x Number) (Number, *Error) { return integers(subtract)(Int(-1), x) },
	"popcount": func(x Number) (Number, *Error) { return integers(countBits)(x, x) },
	"msb":      bitPlace(func(x *big.Int) int { return x.BitLen() - 1 }),
	"lsb":      bitPlace(func(x *big.Int) int { return int(x.TrailingZeroBits()) }),

	"integer": rounding(math.Round), "round": rounding(math.Round), "truncate": rounding(math.Trunc),
	"trunc": rounding(math.Trunc), "floor": rounding(math.Floor), "ceiling": rounding(math.Ceil),

	"float":                 floating(func(x float64) float64 { return x }),
	"float_integer_part":    floating(math.Trunc),
	"float_fractional_part": floating(func(x float64) float64 { return x - math.Trunc(x) }),

	"sqrt": floating(math.Sqrt), "exp": floating(math.Exp),
	"log": logarithm(math.Log), "log2": logarithm(math.Log2), "log10": logarithm(math.Log10),
	"sin": floating(math.Sin), "cos": floating(math.Cos), "tan": floating(math.Tan),
	"asin": floating(math.Asin), "acos": floating(math.Acos), "atan": floating(math.Atan),
	"cot": floating(func(x float64) float64 { return 1 / math.Tan(x) }), "erf": floating(math.Erf), "erfc": floating(math.Erfc),
	"lgamma": floating(func(x float64) float64 { value, _ := math.Lgamma(x); return value }),
	"sinh":   floating(math.Sinh), "cosh": floating(math.Cosh), "tanh": floating(math.Tanh),
	"asinh": floating(math.Asinh), "acosh": floating(math.Acosh), "atanh": floating(math.Atanh),
}

// Binaries are the evaluable functors of two arguments.
var Binaries = map[string]Binary{
	"+": add, "-": subtract, "*": multiply, "/": divide, "**": power, "^": integerPower,
	"min": extreme(-1), "max": extreme(1),

	"//": division((*big.Int).Quo), "rem": division((*big.Int).Rem),
	"div": division(floorQuotient), "mod": division(floorRemainder),
	`/\`: exact((*big.Int).And), `\/`: exact((*big.Int).Or), "xor": exact((*big.Int).Xor),
	"gcd": exact(func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) }),
	"<<":  shift(1), ">>": shift(-1),

	"atan2": arcTangent, "atan": arcTangent,
	"copysign": func(x, y Number) (Number, *Error) { return checked(math.Copysign(x.Float64(), y.Float64()), x) },
	"log": func(base, x Number) (Number, *Error) {
		return logarithm(func(f float64) float64 { return math.Log(f) / math.Log(base.Float64()) })(x)
	},
}

func add(x, y Number) (Number, *Error) {
	if x.isFloat || y.isFloat {
		return checked(x.Float64()+y.Float64(), x, y)
	}
	if sum := x.small + y.small; x.isSmall() && y.isSmall() && (sum > x.small) == (y.small > 0) {
		return Int(sum), nil
	}
	return Bounded(new(big.Int).Add(x.BigInt(), y.BigInt()))
}

func subtract(x, y Number) (Number, *Error) {
	opposite, _ := negate(y)
	return add(x, opposite)
}

func negate(x Number) (Number, *Error) {
	switch {
	case x.isFloat:
		return Float(-x.float), nil
	case x.isSmall() && x.small != math.MinInt64:
		return Int(-x.small), nil
	}
	return Big(new(big.Int).Neg(x.BigInt())), nil
}

func multiply(x, y Number) (Number, *Error) {
	if x.isFloat || y.isFloat {
		return checked(x.Float64()*y.Float64(), x, y)
	}
	if x.isSmall() && y.isSmall() && magnitudeBits(x.small)+magnitudeBits(y.small) < 63 {
		return Int(x.small * y.small), nil
	}
	return Bounded(new(big.Int).Mul(x.BigInt(), y.BigInt()))
}

func magnitudeBits(n int64) int { return bits.Len64(uint64(max(n, -n))) }

// divide gives an integer if two integers divide exactly.
func divide(x, y Number) (Number, *Error) {
	switch floats := x.isFloat || y.isFloat; {
	case y.sign() == 0 && x.sign() == 0:
		return Number{}, errUndefined
	case y.sign() == 0:
		return Number{}, errZeroDivisor
	case floats, x.isSmall() && y.isSmall() && x.small%y.small != 0:
		return checked(x.Float64()/y.Float64(), x, y)
	}
	quotient, remainder := new(big.Int).QuoRem(x.BigInt(), y.BigInt(), new(big.Int))
	if remainder.Sign() == 0 {
		return Big(quotient), nil
	}
	ratio, _ := new(big.Float).SetPrec(53).Quo(new(big.Float).SetInt(x.BigInt()), new(big.Float).SetInt(y.BigInt())).Float64()
	return checked(ratio)
}

func absolute(x Number) (Number, *Error) {
	if x.sign() < 0 || math.Signbit(x.float) {
		return negate(x)
	}
	return x, nil
}

func signum(x Number) (Number, *Error) {
	switch {
	case !x.isFloat:
		return Int(int64(x.sign())), nil
	case x.float == 0 || x.IsNaN():
		return x, nil
	}
	return Float(float64(x.sign())), nil
}

func bitPlace(find func(*big.Int) int) Unary {
	return func(x Number) (Number, *Error) {
		switch {
		case x.isFloat:
			return Number{}, typeError("integer", x)
		case x.sign() <= 0:
			return Number{}, typeError("not_less_than_one", x)
		}
		return Int(int64(find(x.BigInt()))), nil
	}
}

func countBits(x, _ Number) (Number, *Error) {
	count := 0
	for _, word := range x.BigInt().Bits() {
		count += bits.OnesCount(uint(word))
	}
	return Int(int64(count)), nil
}

func extreme(direction int) Binary {
	return func(x, y Number) (Number, *Error) {
		if StandardOrder(y, x) == direction {
			return y, nil
		}
		return x, nil
	}
}

func rounding(round func(float64) float64) Unary {
	return func(x Number) (Number, *Error) {
		switch {
		case !x.isFloat:
			return x, nil
		case x.IsNaN() || math.IsInf(x.float, 0):
			return Number{}, errUndefined
		case math.Abs(x.float) < 1<<62:
			return Int(int64(round(x.float))), nil
		}
		whole, _ := big.NewFloat(x.float).Int(nil)
		return Big(whole), nil
	}
}

func floating(function func(float64) float64) Unary {
	return func(x Number) (Number, *Error) { return checked(function(x.Float64()), x) }
}

func logarithm(function func(float64) float64) Unary {
	return func(x Number) (Number, *Error) {
		if x.sign() <= 0 {
			return Number{}, errUndefined
		}
		return floating(function)(x)
	}
}

func arcTangent(y, x Number) (Number, *Error) {
	if x == Int(0) && y == Int(0) {
		return Number{}, errUndefined
	}
	return checked(math.Atan2(y.Float64(), x.Float64()), x, y)
}

func integers(function Binary) Binary {
	return func(x, y Number) (Number, *Error) {
		switch {
		case x.isFloat:
			return Number{}, typeError("integer", x)
		case y.isFloat:
			return Number{}, typeError("integer", y)
		}
		return function(x, y)
	}
}

type bigOperation func(result, x, y *big.Int) *big.Int

func exact(operation bigOperation) Binary {
	return integers(func(x, y Number) (Number, *Error) { return Big(operation(new(big.Int), x.BigInt(), y.BigInt())), nil })
}

func division(operation bigOperation) Binary {
	divided := exact(operation)
	return integers(func(x, y Number) (Number, *Error) {
		if y.sign() == 0 {
			return Number{}, errZeroDivisor
		}
		return divided(x, y)
	})
}

func floorRemainder(result, x, y *big.Int) *big.Int {
	if result.Rem(x, y); result.Sign()*y.Sign() < 0 {
		result.Add(result, y)
	}
	return result
}

func floorQuotient(result, x, y *big.Int) *big.Int {
	return result.Quo(result.Sub(x, floorRemainder(result, x, y)), y)
}

// shift shifts left if direction is 1, and right if it is -1.
func shift(direction int) Binary {
	return integers(func(x, y Number) (Number, *Error) {
		distance := uint(min(math.Abs(y.Float64()), MaxBits+1))
		if y.sign() == direction {
			return Bounded(new(big.Int).Lsh(x.BigInt(), distance))
		}
		return Big(new(big.Int).Rsh(x.BigInt(), distance)), nil
	})
}

// power is **, which gives a float for a negative exponent.
func power(x, y Number) (Number, *Error) {
	switch {
	case x.sign() == 0 && y.sign() < 0:
		return Number{}, errZeroDivisor
	case x.isFloat || y.isFloat || y.sign() < 0 && x != Int(1) && x != Int(-1):
		return checked(math.Pow(x.Float64(), y.Float64()), x, y)
	case float64(x.BigInt().BitLen()-1)*y.Float64() > MaxBits:
		return Number{}, errTooLarge
	}
	return Bounded(new(big.Int).Exp(x.BigInt(), new(big.Int).Abs(y.BigInt()), nil))
}

// integerPower is ^, which never makes a float of two integers.
func integerPower(x, y Number) (Number, *Error) {
	result, err := power(x, y)
	if result.isFloat && !x.isFloat && !y.isFloat {
		return Number{}, typeError("float", x)
	}
	return result, err
}
