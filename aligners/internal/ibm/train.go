package ibm

import (
	"cmp"
	"context"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/model1"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
)

// The tables of a round, each followed by the target's. Its one vector has each side's summed distance.
const (
	linkTable  = 0
	shapeTable = 2
	tables     = 4
)

// Rounds returns how many rounds are done, and how many there are. The first reads the vocabulary.
func (m *Model) Rounds() (done, total int) {
	if m.variant.Updates >= 0 {
		return m.state.Round, 1 + m.variant.Updates
	}
	return m.state.Round, 1 + cmp.Or(max(m.state.Config.Iterations, 0), m.state.Settings.Iterations)
}

type counts struct {
	*tally.Counts
	model *Model
	room  scratch
}

// NewCounts returns empty counts for the next round.
func (m *Model) NewCounts() aligners.Counts {
	return &counts{Counts: tally.NewCounts(m.state.Round, tables, 2), model: m}
}

func (c *counts) Add(pair bitext.Pair) {
	for _, piece := range window.Pieces(pair) {
		c.add(piece.Pair)
	}
}

func (c *counts) add(pair bitext.Pair) {
	if c.Round == 0 {
		for side, sentence := range [...]bitext.Sentence{pair.Source, pair.Target} {
			for _, word := range sentence.Words {
				c.Names.Add(tally.Name{List: uint8(side), Text: c.model.fold(word)}, 1)
			}
		}
		return
	}
	words := c.model.encode(pair)
	for side := range words {
		if c.model.state.Config.emits(side) && !pair.Empty() {
			c.addSide(words, side)
		}
	}
}

func (c *counts) addSide(words [2][]int32, side int) {
	given := words[1-side]
	// A very long pair would cost more in fitting the tension than all the others.
	const mostCells = 1 << 16
	fitsTension := len(given)*len(words[side]) <= mostCells
	if fitsTension {
		c.Tables[shapeTable+side].Add(tally.Entry{Key: tally.KeyOf(int32(len(words[side])), int32(len(given))), Sum: 1})
	}
	for j, emitted := range words[side] {
		for i, posterior := range c.model.posteriors(&c.room, words, side, j) {
			word := int32(null)
			if i < len(given) {
				word = given[i]
			}
			if i < len(given) && fitsTension {
				c.Vectors[0][side] += tally.Of(float32(posterior * model1.Distance(j, len(words[side]), i, len(given))))
			}
			if amount := tally.Of(float32(posterior)); amount > 0 {
				c.Tables[linkTable+side].Add(tally.Entry{Key: tally.KeyOf(word, emitted), Sum: amount})
			}
		}
	}
}

// UpdateContext is Update for [aligners.Update], which hears of faulty options.
func (m *Model) UpdateContext(_ context.Context, counts aligners.Counts, _ int) error {
	m.Update(counts)
	return m.state.Config.check()
}

// SameTraining reports whether another model, at whatever round, was started with the same options.
func (m *Model) SameTraining(other aligners.Learner) bool {
	same, ok := other.(*Model)
	return ok && same.state.Config == m.state.Config
}

// Update ends a round.
func (m *Model) Update(counts aligners.Counts) {
	tallied, s := tally.CountsOf(counts), &m.state
	for side := range s.Tables {
		for _, word := range tallied.Names.Listed(uint8(side)) {
			s.Words[side] = append(s.Words[side], word.Name.Text)
		}
		m.index[side] = nil
		s.Tables[side] = m.normalise(tallied.Tables[linkTable+side].Sorted(0))
		tallied.Tables[linkTable+side] = tally.Table{}
		if m.variant.Diagonal && m.variant.FitsTension && s.Round > 1 {
			s.Tension[side] = m.fitTension(s.Tension[side], float64(tallied.Vectors[0][side].Float()), tallied.Tables[shapeTable+side].Sorted(0))
		}
	}
	s.Round++
	m.derive()
}

// normalise turns counts into probabilities, by maximum likelihood or by variational Bayes.
func (m *Model) normalise(counts []tally.Entry) table {
	weigh, prior := func(count float64) float64 { return count }, 0.0
	if m.variant.Sparsity > 0 {
		weigh, prior = expDigamma, m.variant.Sparsity
	}
	totals := map[int32]float64{}
	for _, entry := range counts {
		given, _ := entry.Key.Split()
		totals[given] += float64(entry.Sum.Float()) + prior
	}
	for given, total := range totals {
		totals[given] = weigh(total)
	}
	var t table
	for _, entry := range counts {
		given, _ := entry.Key.Split()
		if probability := weigh(float64(entry.Sum.Float())+prior) / totals[given]; probability > m.state.Settings.Floor {
			t.Keys, t.Probabilities = append(t.Keys, entry.Key), append(t.Probabilities, float32(probability))
		}
	}
	return t
}
