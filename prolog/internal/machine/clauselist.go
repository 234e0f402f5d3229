package machine

import (
	"cmp"
	"iter"
	"slices"
)

// clauseList grows at both ends and never overwrites a place that it has used.
// So a slice of it is a snapshot, which gives the logical update view.
type clauseList struct {
	buffer []*clause
	room   int32 // the unused places at the front
	start  int32 // no clause before this lives
	dead   int32
	waste  int32 // the erased clauses met since the last compaction
}

func (l *clauseList) clauses() []*clause { return l.buffer[l.start:] }
func (l *clauseList) count() int         { return len(l.buffer) - int(l.room+l.dead) }

func (l *clauseList) living() iter.Seq[*clause] {
	return func(yield func(*clause) bool) {
		for _, c := range l.clauses() {
			if c.erased == never && !yield(c) {
				return
			}
		}
	}
}

func (l *clauseList) add(c *clause, first bool) {
	if !first {
		l.buffer = append(l.buffer, c)
		return
	}
	if l.room == 0 {
		l.compact(l.count()/2 + 1)
	}
	l.room--
	l.start, l.buffer[l.room] = l.room, c
}

func (l *clauseList) noteErased() {
	l.dead++
	l.waste++
	for int(l.start) < len(l.buffer) && l.buffer[l.start].erased != never {
		l.start++
		l.waste++
	}
	if int(l.waste) > l.count() {
		l.compact(0)
	}
}

func (l *clauseList) compact(room int) {
	buffer := make([]*clause, room, room+l.count()+1)
	*l = clauseList{buffer: slices.AppendSeq(buffer, l.living()), room: int32(room), start: int32(room)}
}

// find returns nil unless a living clause has that order.
func (l *clauseList) find(order int64) *clause {
	at, ok := slices.BinarySearchFunc(l.clauses(), order, func(c *clause, order int64) int { return cmp.Compare(c.order, order) })
	if !ok || l.clauses()[at].erased != never {
		return nil
	}
	return l.clauses()[at]
}
