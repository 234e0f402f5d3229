package machine

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/hornalign/hornalign/prolog/internal/arith"
)

// A box holds a float, a big integer or a string as the processor does, in
// untagged words. Whatever scans cells must step over those.
const (
	floatBox = iota
	bigBox
	negativeBox
	stringBox // its length in bytes, then its text

	floatHeader = floatBox<<32 | 1<<tagBits | tagBox

	limbsPerCell = 64 / bits.UintSize
)

// newBox returns a box and its words, the last of which is zero.
func (m *Machine) newBox(kind, words int) (cell, []cell) {
	address := m.allocate(words + 1)
	m.heap[address], m.heap[address+words] = cell(kind)<<32|tagged(tagBox, words), 0
	return tagged(tagStruct, address), m.heap[address+1 : m.top]
}

func asLimbs(words []cell) []big.Word {
	return unsafe.Slice((*big.Word)(unsafe.Pointer(&words[0])), len(words)*limbsPerCell)
}

func asBytes(words []cell) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), len(words)*cellBytes)
}

func (m *Machine) boxFloat(value float64) cell {
	address := m.reserve(2)
	m.heap[address], m.heap[address+1] = floatHeader, cell(math.Float64bits(value))
	return tagged(tagStruct, address)
}

func (m *Machine) float(c cell) float64 { return math.Float64frombits(uint64(m.heap[c.index()+1])) }

// box returns the term of a number.
func (m *Machine) box(n arith.Number) cell {
	if i, ok := n.Int64(); ok && minSmall <= i && i <= maxSmall {
		return small(i)
	}
	if n.IsFloat() {
		return m.boxFloat(n.Float64())
	}
	return m.boxInteger(n.BigInt())
}

func (m *Machine) boxInteger(value *big.Int) cell {
	if i := value.Int64(); value.IsInt64() && minSmall <= i && i <= maxSmall {
		return small(i)
	}
	kind := bigBox
	if value.Sign() < 0 {
		kind = negativeBox
	}
	result, words := m.newBox(kind, (len(value.Bits())+limbsPerCell-1)/limbsPerCell)
	copy(asLimbs(words), value.Bits())
	return result
}

// view makes into an integer that shares the heap's words. It must not change,
// nor outlive the running built-in.
func (m *Machine) view(into *big.Int, box cell) *big.Int {
	if into.SetBits(asLimbs(m.argsOf(box))); m.heap[box.index()].atomNumber() == negativeBox {
		into.Neg(into)
	}
	return into
}

// number returns the value of a term for which isNumber holds. A big one is a view.
func (m *Machine) number(c cell) arith.Number {
	switch {
	case c.isSmall():
		return arith.Int(c.integer())
	case m.isFloat(c):
		return arith.Float(m.float(c))
	}
	return arith.Big(m.view(new(big.Int), c))
}

func (m *Machine) newString(text string) cell {
	result, words := m.newBox(stringBox, 1+(len(text)+cellBytes-1)/cellBytes)
	words[0] = cell(len(text))
	copy(asBytes(words)[cellBytes:], text)
	return result
}

func (m *Machine) stringText(c cell) string {
	words := m.argsOf(c)
	return string(asBytes(words)[cellBytes:][:words[0]])
}

// sameBox compares two boxes whose first cells are equal.
func (m *Machine) sameBox(a, b cell) bool { return slices.Equal(m.argsOf(a), m.argsOf(b)) }

func hashOf(cells []cell) uint64 {
	const goldenRatio = 0x9E3779B97F4A7C15
	var hash uint64
	for _, c := range cells {
		high, low := bits.Mul64(hash^uint64(c), goldenRatio)
		hash = high ^ low
	}
	return hash
}

// boxKey is what a hash index files a box under.
func boxKey(cells []cell) cell { return cell(hashOf(cells))<<32 | tagBox }
