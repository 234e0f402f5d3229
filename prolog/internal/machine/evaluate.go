package machine

import (
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/hornalign/hornalign/prolog/internal/arith"
	"github.com/hornalign/hornalign/prolog/term"
)

// The codes of the functions that have short cuts, which are places in functions.
const (
	identity register = iota
	addition
	subtraction
	multiplication
	division
	quotient
	modulo
	remainder
	floorQuotient
	shiftRight
	shiftLeft
	bitAnd
	bitOr
	bitXor
	minimum
	maximum
)

type function struct {
	functor cell
	unary   arith.Unary
	binary  arith.Binary
}

var functions = func() []function {
	list := []function{{functor: known.functor("+", 1), unary: arith.Unaries["+"]}}
	first := []string{"+", "-", "*", "/", "//", "mod", "rem", "div", ">>", "<<", `/\`, `\/`, "xor", "min", "max"}
	for at, name := range slices.Concat(first, sortedKeys(arith.Binaries)) {
		if at < len(first) || !slices.Contains(first, name) {
			list = append(list, function{functor: known.functor(name, 2), binary: arith.Binaries[name]})
		}
	}
	for _, name := range sortedKeys(arith.Unaries) {
		list = append(list, function{functor: known.functor(name, 1), unary: arith.Unaries[name]})
	}
	return list
}()

// functionCodes has, by the number of an atom, the codes plus one for its two arities.
var functionCodes = func() (codes [][2]register) {
	for code, f := range slices.Backward(functions) {
		codes = append(codes, make([][2]register, max(0, f.functor.atomNumber()+1-len(codes)))...)
		codes[f.functor.atomNumber()][f.functor.arity()-1] = register(code + 1)
	}
	return codes
}()

func functionOf(functor cell) (code register, ok bool) {
	if atom, arity := functor.atomNumber(), functor.arity(); atom < len(functionCodes) && (arity == 1 || arity == 2) {
		code = functionCodes[atom][arity-1]
	}
	return code - 1, code != 0
}

var constants = func() map[cell]arith.Number {
	values := map[cell]arith.Number{}
	for _, name := range sortedKeys(arith.Constants) {
		values[known.functor(name, 0)] = arith.Constants[name]
	}
	return values
}()

var (
	functorRandom      = known.functor("random", 1)
	functorRandomFloat = known.functor("random_float", 0)
	functorCPUTime     = known.functor("cputime", 0)
	functorRealTime    = known.functor("realtime", 0)

	started = time.Now()
)

// arithmeticGoals are the goals that evaluate.
var arithmeticGoals = append(sortedKeys(comparisons), functorIs)

func arithmeticGoal(functor cell) register { return register(slices.Index(arithmeticGoals, functor)) }

// compute runs an instruction of arithmetic.
func (m *Machine) compute(in *instruction) *instruction {
	x, y := m.deref(m.x[in.b]), m.deref(m.x[in.c])
	if x.isSmall() && y.isSmall() {
		if value, ok := onSmall(in.d, x.integer(), y.integer()); ok {
			m.x[in.a] = small(value)
			return in.next
		}
	}
	if m.areFloats(x, y) {
		if value := onFloats(in.d, m.asFloat(x), m.asFloat(y)); math.Abs(value) <= math.MaxFloat64 {
			m.x[in.a] = m.boxFloat(value)
			return in.next
		}
	}
	if m.watch != 0 && m.wakes() {
		return m.wakeBefore(in)
	}
	m.current, m.running = in, arithmeticGoals[in.e]
	if x = m.evaluate(x); functions[in.d].unary != nil {
		m.x[in.a] = m.apply(in.d, x, x)
	} else {
		m.x[in.a] = m.apply(in.d, x, m.evaluate(y))
	}
	return in.next
}

// evaluate returns the number that an expression stands for.
func (m *Machine) evaluate(expression cell) cell {
	if expression = m.deref(expression); m.isNumber(expression) {
		return expression
	}
	size := m.meter(expression)
	return m.evaluateNested(expression, &size, 0)
}

func (m *Machine) evaluateNested(c cell, size *meter, depth int) cell {
	functor := m.functorOf(c)
	code, ok := functionOf(functor)
	if size.cells++; depth > term.MaxDepth || size.cells > size.alarm {
		m.checkDepth(depth, size.root)
		m.checkSize(size)
	}
	if !ok {
		return m.evaluateOther(c, size, depth)
	}
	x := m.deref(m.heap[c.index()+1])
	if !x.isSmall() {
		x = m.evaluateNested(x, size, depth+1)
	}
	y := x
	if functor.arity() == 2 {
		if y = m.deref(m.heap[c.index()+2]); !y.isSmall() {
			y = m.evaluateNested(y, size, depth+1)
		}
	}
	return m.apply(code, x, y)
}

func (m *Machine) evaluateOther(c cell, size *meter, depth int) cell {
	switch functor := m.functorOf(m.bound(c)); {
	case m.isNumber(c):
		return c
	case m.isString(c):
		letters := []rune(m.stringText(c))
		m.expect(len(letters) == 1, "character", c)
		return small(letters[0])
	case functor == functorCons && m.arg(c, 1) == atomNil:
		return m.evaluateNested(m.arg(c, 0), size, depth+1)
	case functor == functorRandom:
		limit := m.smallInteger(m.evaluateNested(m.arg(c, 0), size, depth+1))
		if limit <= 0 {
			m.raise("evaluation_error", m.atom("undefined"))
		}
		return small(m.db.flags.generator().Int64N(int64(limit)))
	case functor == functorRandomFloat:
		return m.boxFloat(m.db.flags.generator().Float64())
	case functor == functorCPUTime:
		return m.boxFloat(time.Since(started).Seconds())
	case functor == functorRealTime:
		return small(time.Now().Unix())
	default:
		value, ok := constants[functor]
		if !ok {
			m.typeError("evaluable", m.indicator(functor))
		}
		return m.box(value)
	}
}

// apply returns a function of numbers. One of a single number ignores y.
func (m *Machine) apply(code register, x, y cell) cell {
	switch {
	case x.isSmall() && y.isSmall():
		if value, ok := onSmall(code, x.integer(), y.integer()); ok {
			return small(value)
		}
	case code == identity:
		return x
	case m.areFloats(x, y):
		if value := onFloats(code, m.asFloat(x), m.asFloat(y)); math.Abs(value) <= math.MaxFloat64 {
			return m.boxFloat(value)
		}
	}
	if addition <= code && code <= multiplication && !m.isFloat(x) && !m.isFloat(y) {
		return m.onIntegers(code, x, y)
	}
	if f := &functions[code]; f.unary != nil {
		return m.result(f.unary(m.number(x)))
	}
	return m.result(functions[code].binary(m.number(x), m.number(y)))
}

// onSmall gives up on an error, and on a result that is not small.
func onSmall(code register, x, y int64) (int64, bool) {
	switch code {
	case identity:
	case addition:
		x += y
	case subtraction:
		x -= y
	case multiplication:
		if math.Abs(float64(x)*float64(y)) > 2*maxSmall {
			return 0, false
		}
		x *= y
	case quotient, division:
		if y == 0 || code == division && x%y != 0 {
			return 0, false
		}
		x /= y
	case modulo, remainder, floorQuotient:
		if y == 0 {
			return 0, false
		}
		rest := x % y
		if code != remainder && rest != 0 && rest^y < 0 {
			rest += y
		}
		if code != floorQuotient {
			return rest, true
		}
		x = (x - rest) / y
	case shiftRight:
		return x >> uint64(y), y >= 0
	case shiftLeft:
		if y < 0 || x<<y>>y != x {
			return 0, false
		}
		x <<= y
	case bitAnd:
		x &= y
	case bitOr:
		x |= y
	case bitXor:
		x ^= y
	case minimum:
		x = min(x, y)
	case maximum:
		x = max(x, y)
	default:
		return 0, false
	}
	return x, minSmall <= x && x <= maxSmall
}

// areFloats is true of two floats, and of a float and a small integer.
func (m *Machine) areFloats(x, y cell) bool {
	if m.isFloat(x) {
		return y.isSmall() || m.isFloat(y)
	}
	return x.isSmall() && m.isFloat(y)
}

func (m *Machine) asFloat(c cell) float64 {
	if c.isSmall() {
		return float64(c.integer())
	}
	return m.float(c)
}

// onFloats gives up by a result that is not finite.
func onFloats(code register, x, y float64) float64 {
	switch code {
	case addition:
		return x + y
	case subtraction:
		return x - y
	case multiplication:
		return x * y
	case division:
		return x / y
	}
	return math.NaN()
}

// onIntegers adds, subtracts or multiplies, in the machine's own room.
func (m *Machine) onIntegers(code register, x, y cell) cell {
	var views [2]big.Int
	operand := func(i int, c cell) *big.Int {
		if c.isSmall() {
			return m.integers[i].SetInt64(c.integer())
		}
		return m.view(&views[i], c)
	}
	a, b, result := operand(0, x), operand(1, y), &m.integers[2]
	switch code {
	case addition:
		result.Add(a, b)
	case subtraction:
		result.Sub(a, b)
	default:
		result.Mul(a, b)
	}
	const slowBits = 1 << 16
	if result.BitLen() > slowBits {
		return m.result(arith.Bounded(result))
	}
	return m.boxInteger(result)
}

func (m *Machine) result(value arith.Number, err *arith.Error) cell {
	if err != nil {
		im := importer{Machine: m}
		m.raiseTerm(im.put(err.Formal))
	}
	if _, fits := value.Int64(); !fits && !value.IsFloat() && m.ctx.Err() != nil {
		abort(m.ctx.Err()) // one step with huge integers can take as long as many inferences
	}
	return m.box(value)
}

// outcomes is a set of the results of comparing two numbers.
type outcomes uint8

const (
	less outcomes = 1 << iota
	equal
	greater
	unordered
)

var comparisons = map[cell]outcomes{
	known.functor("<", 2): less, known.functor("=<", 2): less | equal,
	known.functor(">", 2): greater, known.functor(">=", 2): greater | equal,
	known.functor("=:=", 2): equal, known.functor(`=\=`, 2): less | greater | unordered,
}

// isOrder is true of less or greater, with or without equal.
func (o outcomes) isOrder() bool { return (o&less == 0) != (o&greater == 0) }

func outcome(order int) outcomes { return less << (order + 1) }

func (m *Machine) compareNumbers(left, right cell) outcomes {
	left = m.evaluate(left)
	if right = m.evaluate(right); m.areFloats(left, right) {
		switch x, y := m.asFloat(left), m.asFloat(right); {
		case x < y:
			return less
		case x > y:
			return greater
		}
	}
	x, y := m.number(left), m.number(right)
	if x.IsNaN() || y.IsNaN() {
		return unordered
	}
	return outcome(arith.Compare(x, y))
}

func defineArithmetic(d definitions) {
	d.core("is", 2, func(m *Machine, args []cell) bool { return m.unify(args[0], m.evaluate(args[1])) })
	for _, functor := range sortedKeys(comparisons) {
		accepts := comparisons[functor]
		d.core(known.text(functor), 2, func(m *Machine, args []cell) bool { return m.compareNumbers(args[0], args[1])&accepts != 0 })
	}
	d.extra("between", 3, between)
	d.extra("succ", 2, successor)
}

var (
	functorSucc      = known.functor("succ", 2)
	functorSuccessor = known.functor("$succ", 2)
)

func successor(m *Machine, args []cell) bool {
	switch before, after := args[0], args[1]; {
	case after.isVar() && before.isSmall() && 0 <= before.integer() && before.integer() < maxSmall:
		return m.unify(after, small(before.integer()+1))
	case before.isVar() && after.isSmall() && after.integer() > 0:
		return m.unify(before, small(after.integer()-1))
	}
	return m.handOver(functorSuccessor, args...)
}

func between(m *Machine, args []cell) bool {
	low, high := m.smallInteger(args[0]), maxSmall
	if args[1].isSmall() || args[1] != m.atom("inf") && args[1] != m.atom("infinite") {
		high = m.smallInteger(args[1])
	}
	if !args[2].isVar() {
		value := m.smallInteger(args[2])
		return low <= value && value <= high
	}
	return low <= high && m.solutions(func(args []cell) (ok, more bool) {
		m.bind(args[2], small(low))
		low++
		return true, low <= high
	})
}
