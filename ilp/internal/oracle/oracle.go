package oracle

import (
	"context"
	"math/bits"
	"slices"
	"strconv"
	"sync"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// Columns is a set of the places of a goal.
type Columns uint32

// MaxPlaces is the most that a source may have.
const MaxPlaces = 32

// Source is a goal with some places to fill.
type Source struct {
	Places int
	// Facts has what the goal's facts hold in those places. It is nil if the engine must be asked.
	Facts *join.Relation
	Fill  func([]term.Term) term.Term

	mutex   sync.Mutex
	indexes map[Columns]*Access
}

// Oracle serves one goroutine.
type Oracle struct {
	// Context bounds the calls of the engine. Set it before the first.
	Context  context.Context
	table    *Table
	engine   *prolog.Engine
	accesses map[accessKey]*Access
	cells    int // that the memos hold
}

type accessKey struct {
	source *Source
	bound  Columns
}

// New returns an oracle that asks a fork of the background.
func New(background *prolog.Engine, table *Table) *Oracle {
	return &Oracle{table: table, engine: background.Fork(), accesses: map[accessKey]*Access{}}
}

// Access answers a goal when certain places are bound.
type Access struct {
	columns []int
	width   int
	slots   []int32 // open addressing: a place in entries, plus one
	entries []entry
	keys    []join.Value // of each entry
	rows    []join.Value

	oracle    *Oracle // nil for facts
	statement *prolog.Statement
	variables []term.Var
}

// entry is a stretch of rows. One that ends before it starts has no usable answer.
type entry struct{ from, to int32 }

// Access returns the way to look a source up.
func (o *Oracle) Access(s *Source, bound Columns) *Access {
	a := o.accesses[accessKey{s, bound}]
	if a != nil {
		return a
	}
	if s.Facts != nil {
		a = s.index(bound)
	} else {
		a = newAccess(s, bound)
		a.oracle = o
		a.prepare(s)
	}
	o.accesses[accessKey{s, bound}] = a
	return a
}

func newAccess(s *Source, bound Columns) *Access {
	a := &Access{width: s.Places, slots: make([]int32, 16)}
	for ; bound != 0; bound &= bound - 1 {
		a.columns = append(a.columns, bits.TrailingZeros32(uint32(bound)))
	}
	return a
}

func (s *Source) index(bound Columns) *Access {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if a := s.indexes[bound]; a != nil {
		return a
	}
	a, owners := newAccess(s, bound), make([]int32, s.Facts.Len())
	for number := range owners {
		row := s.Facts.Row(number)
		if owners[number] = *a.slot(row) - 1; owners[number] < 0 {
			owners[number] = a.add(row, entry{})
		}
		a.entries[owners[number]].to += int32(a.width)
	}
	end := int32(0)
	for at, e := range a.entries {
		a.entries[at], end = entry{end, end}, end+e.to
	}
	a.rows = make([]join.Value, end)
	for number, owner := range owners {
		e := &a.entries[owner]
		e.to += int32(copy(a.rows[e.to:], s.Facts.Row(number)))
	}
	if s.indexes == nil {
		s.indexes = map[Columns]*Access{}
	}
	s.indexes[bound] = a
	return a
}

func mix(hash uint32, value join.Value) uint32 { return (hash + uint32(value) + 1) * 0x9E3779B1 }

// slot returns where the entry for the bound places of a row is, or would be.
func (a *Access) slot(row []join.Value) *int32 {
	var hash uint32
	for _, column := range a.columns {
		hash = mix(hash, row[column])
	}
probing:
	for at := hash ^ hash>>15; ; at++ {
		slot := &a.slots[at&uint32(len(a.slots)-1)]
		if *slot == 0 {
			return slot
		}
		key := a.keys[int(*slot-1)*len(a.columns):]
		for i, column := range a.columns {
			if key[i] != row[column] {
				continue probing
			}
		}
		return slot
	}
}

func (a *Access) add(row []join.Value, e entry) int32 {
	*a.slot(row) = int32(len(a.entries) + 1)
	for _, column := range a.columns {
		a.keys = append(a.keys, row[column])
	}
	if a.entries = append(a.entries, e); 3*len(a.entries) > len(a.slots) {
		a.slots = make([]int32, 4*len(a.slots))
		row = slices.Clone(row)
		for number := range a.entries {
			for i, column := range a.columns {
				row[column] = a.keys[number*len(a.columns)+i]
			}
			*a.slot(row) = int32(number + 1)
		}
	}
	return int32(len(a.entries) - 1)
}

// Rows returns the answers that agree with the bound places of a row, end to end and in
// Prolog's order; if all places are bound, it says only whether there is one, by any
// row at all. It is not usable if the call raised an error, was cut off, had too many
// answers, or left a place open.
func (a *Access) Rows(row []join.Value) (rows []join.Value, usable bool) {
	number := *a.slot(row) - 1
	if number < 0 {
		if a.oracle == nil {
			return nil, true
		}
		number = a.add(row, a.ask(row))
	}
	e := a.entries[number]
	if e.to < e.from {
		return nil, false
	}
	return a.rows[e.from:e.to], true
}

func (a *Access) prepare(s *Source) {
	var parameters []term.Var
	places := make([]term.Term, s.Places)
	for place := range places {
		a.variables = append(a.variables, term.Var("P"+strconv.Itoa(place)))
		if places[place] = a.variables[place]; slices.Contains(a.columns, place) {
			parameters = append(parameters, a.variables[place])
		}
	}
	a.statement, _ = a.oracle.engine.Prepare(s.Fill(places), parameters...) // without one, no answer is usable
}

// maxAnswers is the most that one call may have.
const maxAnswers = 1000

func (a *Access) ask(row []join.Value) entry {
	o, unusable := a.oracle, entry{to: -1}
	if a.statement == nil {
		return unusable
	}
	if o.cells > mostCells {
		o.forget()
	}
	terms, args := o.table.Terms(), make([]term.Term, len(a.columns))
	for i, column := range a.columns {
		args[i] = terms[row[column]]
	}
	solutions, start := a.statement.Query(o.Context, args...), len(a.rows)
	defer solutions.Close()
	for count := 1; solutions.Next(); count++ {
		at := len(a.rows)
		if a.rows = append(a.rows, row[:a.width]...); len(a.columns) == a.width {
			if a.width == 0 {
				a.rows = append(a.rows, 0)
			}
			break
		}
		for place, variable := range a.variables {
			if slices.Contains(a.columns, place) {
				continue
			}
			value := solutions.Value(variable)
			if value == nil || !IsGround(value) || count > maxAnswers {
				a.rows = a.rows[:start]
				return unusable
			}
			a.rows[at+place] = o.table.Value(value)
		}
	}
	if solutions.Err() != nil {
		a.rows = a.rows[:start]
		return unusable
	}
	o.cells += len(a.rows) - start + 8
	return entry{int32(start), int32(len(a.rows))}
}

// mostCells bounds the memos, to some 50 MB.
const mostCells = 8 << 20

// forget empties the memos. Rows that were given out stay valid.
func (o *Oracle) forget() {
	o.cells = 0
	for _, a := range o.accesses {
		if a.oracle != nil {
			a.slots, a.entries, a.keys, a.rows = make([]int32, 16), nil, nil, nil
		}
	}
}
