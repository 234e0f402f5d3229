package evaluate

import (
	"math/rand/v2"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// Comparison is the outcome of a paired bootstrap.
type Comparison struct {
	OtherAER float64 `json:"other_aer"`
	// Difference is the first system's AER less the other's: below 0, the first is better.
	Difference float64 `json:"difference"`
	// Low and High bound the middle 95% of the resampled differences.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// P is twice the share of samples on the rarer side of 0, ties included.
	P       float64 `json:"p"`
	Samples int     `json:"samples"`
}

// outcome is how two systems fare on some pairs.
type outcome struct{ first, other bitext.Counts }

func (o *outcome) add(more *outcome) {
	o.first.Add(more.first)
	o.other.Add(more.other)
}

// bootstrap compares two systems on test sets drawn from the gold pairs with
// replacement, the same for both (Koehn 2004). Samples must be at least 1.
func bootstrap(pairs []outcome, samples int, seed uint64) Comparison {
	var total outcome
	for k := range pairs {
		total.add(&pairs[k])
	}
	random := rand.New(rand.NewPCG(seed, 0))
	differences := make([]float64, samples)
	notWorse, notBetter := 1, 1 // counted from 1, so that P is never 0
	for sample := range differences {
		var sum outcome
		for range pairs {
			sum.add(&pairs[random.IntN(len(pairs))])
		}
		differences[sample] = sum.first.Scores().AER - sum.other.Scores().AER
		if differences[sample] <= 0 {
			notWorse++
		}
		if differences[sample] >= 0 {
			notBetter++
		}
	}
	slices.Sort(differences)
	otherAER, tail := total.other.Scores().AER, samples/40
	return Comparison{
		OtherAER: otherAER, Difference: total.first.Scores().AER - otherAER,
		Low: differences[tail], High: differences[samples-1-tail],
		P: min(2*float64(min(notWorse, notBetter))/float64(samples+1), 1), Samples: samples,
	}
}
