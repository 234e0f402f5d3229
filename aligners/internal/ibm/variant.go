package ibm

import (
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
)

// Variant has the switches of fast_align, which our own two methods do not offer. A model file holds none of them.
type Variant struct {
	Diagonal, FitsTension bool
	Tension, Null         float64
	NoNull                bool
	Sparsity              float64 // the prior of variational Bayes, or 0 for maximum likelihood
	Updates               int     // of the table; below 0, the options say
	KeepsCase             bool
}

// variantOf returns that of one of our methods.
func variantOf(diagonal bool) Variant {
	if diagonal {
		return Variant{Diagonal: true, FitsTension: true, Sparsity: sparsity, Updates: -1}
	}
	return Variant{Updates: -1}
}

// Forward is a model of the target given the source, with its table open to view.
type Forward struct{ *Model }

// NewForward returns an untrained model.
func NewForward(v Variant) Forward {
	m := New(Options{Direction: aligners.Forward}, v.Diagonal)
	m.variant, m.state.Settings.Null, m.state.Tension[target] = v, v.Null, v.Tension
	return Forward{m}
}

func (m *Model) fold(word string) string {
	if m.variant.KeepsCase {
		return word
	}
	return strings.ToLower(word)
}

// Tension returns how strongly the model favours the diagonal.
func (f Forward) Tension() float64 { return f.state.Tension[target] }

// Translation is an entry of the table. Given is "" for null.
type Translation struct {
	Given, Emitted string
	Probability    float64
}

// Table visits the translations of each given word in turn.
func (f Forward) Table(visit func([]Translation) error) error {
	var row []Translation
	t := f.state.Tables[target]
	for at, key := range t.Keys {
		given, emitted := key.Split()
		entry := Translation{Emitted: f.state.Words[target][emitted-firstWord], Probability: float64(t.Probabilities[at])}
		if given != null {
			entry.Given = f.state.Words[source][given-firstWord]
		}
		if len(row) > 0 && row[0].Given != entry.Given {
			if err := visit(row); err != nil {
				return err
			}
			row = row[:0]
		}
		row = append(row, entry)
	}
	if len(row) == 0 {
		return nil
	}
	return visit(row)
}

// Add gives the model a translation, in place of training.
func (f Forward) Add(t Translation) {
	given := int32(null)
	if t.Given != "" {
		given = firstWord + f.words[source].Add(t.Given)
	}
	if f.index[target] == nil {
		f.index[target] = map[tally.Key]float32{}
	}
	f.index[target][tally.KeyOf(given, firstWord+f.words[target].Add(t.Emitted))] = float32(t.Probability)
}

// Best returns the likeliest link of each target word, in their order, and the log of the probability of those words.
func (f Forward) Best(pair bitext.Pair) (links []bitext.Link, logLikelihood float64) {
	words, room := f.encode(pair), scratch{}
	for j := 0; j < pair.Target.Len() && pair.Source.Len() > 0; j++ {
		row := f.posteriors(&room, words, target, j)
		best := slices.Index(row, slices.Max(row))
		if best >= 0 && row[best] > row[len(row)-1] {
			links = append(links, linkOf(target, j, best))
		}
		nullPrior := f.prior(row[:len(row)-1], target, j, pair.Target.Len())
		sum, mass := nullPrior*f.probability(target, null, words[target][j]), 1.0
		for i, translation := range room.translations {
			sum += float64(row[i] * translation)
		}
		if !f.variant.Diagonal {
			mass = nullPrior + float64(pair.Source.Len())
		}
		logLikelihood += math.Log(sum / mass)
	}
	return links, logLikelihood
}
