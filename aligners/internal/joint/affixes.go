package joint

import "github.com/hornalign/hornalign/aligners/internal/tally"

// What one language says by a function word, another may say by an ending: "in" before a word
// goes with the Estonian "-s" on that word's translation. The affix tables count, for each link,
// the word before and the word after each of its ends, with the ending of the other end.

// The places of a neighbour.
const (
	before = 0
	after  = 1
)

const (
	affixTableCells = endingKinds * endingKinds
	affixCells      = 2 * 2 * affixTableCells // by side and place
)

func affixCell(side, place int, neighbour, ending category) int {
	return (2*side+place)*affixTableCells + int(neighbour)*endingKinds + int(ending)
}

// addAffixes counts one link.
func (c *counts) addAffixes(ends [2]int, amount tally.Amount) {
	for side, word := range ends {
		ending := c.tokens[1-side][ends[1-side]].ending
		last, next := endingsBeside(c.tokens[side], word)
		c.Vectors[affixVector][affixCell(side, before, last, ending)] += amount
		c.Vectors[affixVector][affixCell(side, after, next, ending)] += amount
	}
}

// newAffixes returns, for each cell, the log of how much more often than by chance it was counted.
func (s *affinitySettings) newAffixes(counts tally.Vector) []float32 {
	ratios := make([]float32, len(counts))
	strength := float32(s.AffixStrength)
	for start := 0; start < len(counts); start += affixTableCells {
		var neighbours, endings [endingKinds]tally.Amount
		table, total := counts[start:][:affixTableCells], tally.One
		for at, amount := range table {
			neighbours[at/endingKinds] += amount
			endings[at%endingKinds] += amount
			total += amount
		}
		for at, amount := range table {
			expected := float32(neighbours[at/endingKinds].Float()*endings[at%endingKinds].Float()) / total.Float()
			ratios[start+at] = roughLog((amount.Float() + strength) / (expected + strength))
		}
	}
	return ratios
}

func endingsBeside(tokens []token, word int) (last, next category) {
	last, next = endingKinds-1, endingKinds-1
	if word > 0 {
		last = tokens[word-1].ending
	}
	if word+1 < len(tokens) {
		next = tokens[word+1].ending
	}
	return last, next
}
