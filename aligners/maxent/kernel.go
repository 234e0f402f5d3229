package maxent

import "math"

const longestKernel = 24 // letters of a word that count

// subsequenceKernel returns K₁ and K₂ of Lodhi et al. (2000): the sum, over the
// subsequences of one and of two letters that s and t share, of λ to the power
// of the letters that they span in both.
func subsequenceKernel(s, t []rune, decay float64) (one, two float64) {
	// open[j] is K′₁ of the letters of s so far and the first j of t.
	var open [longestKernel + 1]float64
	for _, a := range s {
		inRow, diagonal := 0.0, 0.0
		for j, b := range t {
			inRow *= decay
			if a == b {
				one++
				two += diagonal
				inRow += decay * decay
			}
			diagonal = open[j+1]
			open[j+1] = decay*open[j+1] + inRow
		}
	}
	return one * decay * decay, two * decay * decay
}

// romanised is a word ready for the kernel.
type romanised struct {
	letters  []rune
	one, two float64 // its kernels with itself
}

// soundAlike merges letters that romanisation keeps apart by chance.
var soundAlike = map[rune]rune{'c': 'k', 'q': 'k', 'y': 'i', 'e': 'i', 'w': 'u', 'o': 'u', 'p': 'b', 'v': 'f', 'z': 's', 'j': 'g'}

func (s *settings) romanise(roman string) (r romanised) {
	for _, letter := range roman {
		if merged, ok := soundAlike[letter]; ok {
			letter = merged
		}
		if len(r.letters) < longestKernel {
			r.letters = append(r.letters, letter)
		}
	}
	r.one, r.two = subsequenceKernel(r.letters, r.letters, s.KernelDecay)
	return r
}

// match is the value of the spelling feature (Ittycheriah and Roukos, 3.2.4).
type match uint64

const (
	noMatch match = iota
	someMatch
	goodMatch
	exactMatch
)

func (s *settings) match(r, other romanised) match {
	if r.two == 0 || other.two == 0 {
		if len(r.letters) == 1 && len(other.letters) == 1 && r.letters[0] == other.letters[0] {
			return exactMatch
		}
		return noMatch
	}
	one, two := subsequenceKernel(r.letters, other.letters, s.KernelDecay)
	switch similarity := (one/math.Sqrt(r.one*other.one) + two/math.Sqrt(r.two*other.two)) / 2; {
	case similarity > 0.9999:
		return exactMatch
	case similarity > s.GoodMatch:
		return goodMatch
	case similarity > s.SomeMatch:
		return someMatch
	}
	return noMatch
}
