package machine

import "slices"

// variantSet numbers terms, as stored blocks. Terms that differ only in the
// names of their variables have equal blocks, and so one number.
type variantSet struct {
	cells []cell
	ends  []int32
	table []int32 // open addressing: a number plus one; nil while there are few
}

const maxScannedVariants = 8

func (s *variantSet) count() int { return len(s.ends) }

func (s *variantSet) at(number int) block {
	start := int32(0)
	if number > 0 {
		start = s.ends[number-1]
	}
	return s.cells[start:s.ends[number]]
}

// place returns where the table holds a block, or would.
func (s *variantSet) place(b block) *int32 {
	for at := hashOf(b); ; at++ {
		if entry := &s.table[at&uint64(len(s.table)-1)]; *entry == 0 || slices.Equal(s.at(int(*entry-1)), b) {
			return entry
		}
	}
}

// find returns -1 for a block that is not there.
func (s *variantSet) find(b block) int {
	if s.table != nil {
		return int(*s.place(b)) - 1
	}
	for number := range s.ends {
		if slices.Equal(s.at(number), b) {
			return number
		}
	}
	return -1
}

// add puts in a copy of a block, and returns the new number. A block that is there
// already keeps its old number too, but is found under the new.
func (s *variantSet) add(b block) int {
	if s.cells == nil {
		s.cells, s.ends = make([]cell, 0, 2*len(b)), make([]int32, 0, 4)
	}
	s.cells = append(s.cells, b...)
	s.ends = append(s.ends, int32(len(s.cells)))
	from := s.count() - 1
	if s.count() > maxScannedVariants && 2*s.count() > len(s.table) {
		s.table, from = make([]int32, max(4*len(s.table), 4*maxScannedVariants)), 0
	}
	for number := from; s.table != nil && number < s.count(); number++ {
		*s.place(s.at(number)) = int32(number + 1)
	}
	return s.count() - 1
}

// variantBytes is about what a set takes for a block, with the room that its slices grow into.
func variantBytes(b block) int { return 3*len(b)*cellBytes + 48 }
