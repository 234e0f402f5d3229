package tally

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// Vector is a dense table of counts.
type Vector []Amount

// Sparse is a vector as it is stored: by its counts that are not 0.
type Sparse struct {
	Length  int
	Places  []uint32
	Amounts []Amount
}

// Sparse leaves out the zeros.
func (v Vector) Sparse() Sparse {
	s := Sparse{Length: len(v)}
	for at, amount := range v {
		if amount != 0 {
			s.Places, s.Amounts = append(s.Places, uint32(at)), append(s.Amounts, amount)
		}
	}
	return s
}

// Fits reports whether a stored vector is whole, and has this length.
func (s Sparse) Fits(length int) bool {
	return s.Length == length && len(s.Places) == len(s.Amounts) && (len(s.Places) == 0 || int(slices.Max(s.Places)) < length && slices.Min(s.Amounts) >= 0)
}

// Dense undoes [Vector.Sparse].
func (s Sparse) Dense() Vector {
	v := make(Vector, s.Length)
	s.AddTo(v)
	return v
}

// AddTo adds the counts to a vector that is long enough.
func (s Sparse) AddTo(v Vector) {
	for k, at := range s.Places {
		v[at] += s.Amounts[k]
	}
}

// GobDecode reads a vector of format version 1: its length, and then each count after its distance from the last.
func (s *Sparse) GobDecode(data []byte) error {
	var numbers []uint64
	for len(data) > 0 {
		number, size := binary.Uvarint(data)
		if size <= 0 {
			break
		}
		numbers, data = append(numbers, number), data[size:]
	}
	if len(data) > 0 || len(numbers)%2 == 0 || numbers[0] > math.MaxInt32 {
		return errors.New("broken vector")
	}
	*s = Sparse{Length: int(numbers[0])}
	for k, at := 1, uint32(0); k < len(numbers); k += 2 {
		at += uint32(numbers[k])
		s.Places, s.Amounts = append(s.Places, at), append(s.Amounts, Amount(numbers[k+1]))
	}
	return nil
}
