package program

import (
	"math/bits"
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
)

// bitset has a bit for each row of a table, or for each example.
type bitset []uint64

func newBitset(count int) bitset { return make(bitset, (count+63)/64) }

func fullBitset(count int) bitset {
	b := newBitset(count)
	for at := range b {
		b[at] = 1<<min(64, count-64*at) - 1
	}
	return b
}

func (b bitset) has(at int) bool { return b[at>>6]&(1<<(at&63)) != 0 }
func (b bitset) set(at int)      { b[at>>6] |= 1 << (at & 63) }

func (b bitset) count() (count int) {
	for _, word := range b {
		count += bits.OnesCount64(word)
	}
	return count
}

func (b bitset) and(other bitset) bitset {
	both := make(bitset, len(b))
	for at, word := range b {
		both[at] = word & other[at]
	}
	return both
}

func scramble(x uint64) uint64 {
	high, low := bits.Mul64(x^0x2545F4914F6CDD1D, 0x9E3779B97F4A7C15)
	return high ^ low
}

func (b bitset) hash(seed uint64) uint64 {
	for _, word := range b {
		seed = scramble(seed ^ word)
	}
	return seed
}

// table holds the solutions of some literals: a row of values for each, and the
// example that it is for. The rows of one example lie together.
type table struct {
	width  int
	cells  []join.Value
	owners []int32
	lasts  bitset // the last row of each example, and the bits after the last row
}

func tableOf(examples []Example, chosen []int32, width int) *table {
	t := &table{width: width, owners: chosen}
	for _, number := range chosen {
		t.cells = append(t.cells, examples[number]...)
	}
	return t.sealed()
}

func (t *table) count() int              { return len(t.owners) }
func (t *table) row(at int) []join.Value { return t.cells[at*t.width : (at+1)*t.width] }

func (t *table) sealed() *table {
	t.lasts = newBitset(t.count())
	for at := range 64 * len(t.lasts) {
		if at+1 >= t.count() || t.owners[at] != t.owners[at+1] {
			t.lasts.set(at)
		}
	}
	return t
}

// covered counts the examples that have a row in both sets. Adding ones to all of an
// example's bits but the last carries into that if any was set.
func (t *table) covered(a, b bitset) (count int) {
	var sum, carry uint64
	for at, last := range t.lasts {
		rows := a[at] & b[at]
		sum, carry = bits.Add64(rows&^last, ^last, carry)
		count += bits.OnesCount64((sum | rows) & last)
	}
	return count
}

// fingerprint is the same for tables that differ only in the order of their rows and columns.
func (t *table) fingerprint() (sum uint64) {
	for at, owner := range t.owners {
		row := uint64(owner)
		for _, value := range t.row(at) {
			row += scramble(uint64(value))
		}
		sum += scramble(row)
	}
	return sum
}

// worker is one thread's share of a search.
type worker struct {
	*Problem
	oracle  *oracle.Oracle
	steps   int64
	largest int         // size that the inputs of a recursive call may have
	mark    oracle.Mark // later terms serve only one descent or skeleton
}

// lookup answers a literal for rows of a table.
type lookup struct {
	access *oracle.Access
	key    []join.Value
	from   []int // pairs of a place and the column that fills it
	fresh  []int // the places of new variables
	// The last answer, since neighbouring rows often ask the same.
	answers       []join.Value
	usable, asked bool
}

func (w *worker) lookup(l Literal, width int) *lookup {
	look := &lookup{key: make([]join.Value, len(l.Args))}
	var bound oracle.Columns
	for place, arg := range l.Args {
		switch {
		case arg == unknown:
			continue
		case arg.IsConstant():
			look.key[place] = arg.Value(nil)
		case int(arg) < width:
			look.from = append(look.from, place, int(arg))
		default:
			look.fresh = append(look.fresh, place)
			continue
		}
		bound |= 1 << place
	}
	look.access = w.oracle.Access(w.Predicates[l.Predicate].Source, bound)
	return look
}

func (l *lookup) rows(row []join.Value) ([]join.Value, bool) {
	for i := 0; i < len(l.from); i += 2 {
		if value := row[l.from[i+1]]; l.key[l.from[i]] != value {
			l.key[l.from[i]], l.asked = value, false
		}
	}
	if !l.asked {
		l.answers, l.usable = l.access.Rows(l.key)
		l.asked = true
	}
	return l.answers, l.usable
}

// test returns the rows of which a test holds, or nil if it cannot be called on one.
func (w *worker) test(t *table, l Literal) bitset {
	look, holds := w.lookup(l, t.width), newBitset(t.count())
	w.steps += int64(t.count() + lookupSteps)
	for at := range t.count() {
		answers, usable := look.rows(t.row(at))
		if !usable {
			return nil
		}
		if len(answers) > 0 {
			holds.set(at)
		}
	}
	return holds
}

// lookupSteps is what it costs to start on a literal.
const lookupSteps = 30

// extend returns the solutions of a generator on some rows, or nil if it cannot be
// called on one or has more than most.
func (w *worker) extend(t *table, among bitset, l Literal, most int) *table {
	look := w.lookup(l, t.width)
	next := &table{width: t.width + len(look.fresh)}
	w.steps += int64(t.count() + lookupSteps)
	for at := range t.count() {
		if among != nil && !among.has(at) {
			continue
		}
		answers, usable := look.rows(t.row(at))
		if !usable || next.count()+len(answers)/len(l.Args) > most {
			return nil
		}
		for answer := range slices.Chunk(answers, len(l.Args)) {
			next.cells, next.owners = append(next.cells, t.row(at)...), append(next.owners, t.owners[at])
			for _, place := range look.fresh {
				next.cells = append(next.cells, answer[place])
			}
		}
		w.steps += int64(4 * len(answers) / len(l.Args))
	}
	return next.sealed()
}
