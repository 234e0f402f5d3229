// Package ibm is the model behind the ibm1 and diagonal aligners: IBM Model 1
// (Brown et al. 1993), and Model 2 with the prior for the diagonal of Dyer,
// Chahuneau and Smith (2013). The two directions are trained apart.
package ibm

import (
	"cmp"
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/symmetrize"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// Options say how to train.
type Options struct {
	Direction aligners.Direction
	// Heuristic merges the likeliest alignments of the two directions. If it is
	// empty, links are picked by the geometric mean of their two posteriors.
	Heuristic symmetrize.Heuristic
	// Threshold is the least confidence of a link. At 0, it is the usual one for
	// links picked by posterior, and none for the others.
	Threshold float32
	// Iterations is the number of rounds of EM; 0 is the usual number.
	Iterations int
	Threads    int
	Progress   aligners.Progress
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options {
	return Options{Direction: aligners.Both}
}

// config is the part of the options that is saved.
type config struct {
	Diagonal   bool
	Direction  aligners.Direction
	Heuristic  symmetrize.Heuristic
	Threshold  float32
	Iterations int
}

// An array of two is indexed by the side whose words are emitted.
const (
	source = 0
	target = 1
)

func (c *config) check() error {
	return cmp.Or(
		option.OneOf("direction", c.Direction, "", aligners.Both, aligners.Forward, aligners.Reverse),
		option.OneOf("heuristic", c.Heuristic, append(symmetrize.Heuristics(), "")...),
		option.Rounds(c.Iterations, c.Threshold),
	)
}

func (c *config) emits(side int) bool {
	return c.Direction == aligners.Both || (c.Direction == aligners.Forward) == (side == target)
}

// settings are the numbers that turn a model's tables into links.
type settings struct {
	Iterations int     // if the options give none
	Threshold  float64 // the least posterior of a link that no heuristic picks
	Null       float64 // the prior of null in the diagonal model
	Floor      float64 // the probability of a translation that training never saw
}

// defaultSettings go into each new model. Null is that of Dyer, Chahuneau and Smith (2013).
var defaultSettings = settings{Iterations: 5, Threshold: 0.225, Null: 0.08, Floor: 1e-9}

// version1Settings are those of every model of format version 1, which holds none. They never change.
var version1Settings = settings{5, 0.225, 0.08, 1e-9}

// state is what a model file holds.
type state struct {
	Config   config `model:"options"`
	Settings settings
	Round    int
	Words    [2][]string
	Tables   [2]table
	Tension  [2]float64
}

// Model is one of the two models, at any stage of training.
type Model struct {
	state   state
	variant Variant
	words   [2]vocabulary.Of[string]
	index   [2]map[tally.Key]float32
}

// In a table, words are numbered from firstWord.
const (
	unknown = iota
	null
	firstWord
)

// table lists t(emitted | given) by the key of the given and the emitted word.
type table struct {
	Keys          []tally.Key
	Probabilities []float32
}

// New returns an untrained model.
func New(options Options, diagonal bool) *Model {
	saved := config{diagonal, options.Direction, options.Heuristic, options.Threshold, options.Iterations}
	return &Model{state: state{Config: saved, Settings: defaultSettings, Tension: [2]float64{firstTension, firstTension}}, variant: variantOf(diagonal)}
}

func kind(diagonal bool) string {
	if diagonal {
		return "diagonal"
	}
	return "ibm1"
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return modelfile.Save(w, kind(m.state.Config.Diagonal), &m.state)
}

// Load reads a diagonal or an ibm1 model.
func Load(r io.Reader, diagonal bool) (*Model, error) {
	m := &Model{state: state{Settings: version1Settings}, variant: variantOf(diagonal)}
	if err := modelfile.Load(r, kind(diagonal), &m.state); err != nil {
		return nil, err
	}
	uneven := func(t table) bool { return len(t.Keys) != len(t.Probabilities) }
	if slices.ContainsFunc(m.state.Tables[:], uneven) || m.state.Config.check() != nil || m.state.Config.Diagonal != diagonal {
		return nil, modelfile.Damagedf("its parts do not fit together")
	}
	m.derive()
	return m, nil
}

func (m *Model) derive() {
	for side, words := range m.state.Words {
		m.words[side] = vocabulary.New(words)
		table := m.state.Tables[side]
		m.index[side] = make(map[tally.Key]float32, len(table.Keys))
		for k, key := range table.Keys {
			m.index[side][key] = table.Probabilities[k]
		}
	}
}

func (m *Model) encode(pair bitext.Pair) (words [2][]int32) {
	for side, sentence := range [...]bitext.Sentence{pair.Source, pair.Target} {
		words[side] = make([]int32, sentence.Len())
		for i, word := range sentence.Words {
			words[side][i] = m.number(side, word)
		}
	}
	return words
}

func (m *Model) number(side int, word string) int32 {
	if number := m.words[side].Find(m.fold(word)); number != vocabulary.Unknown {
		return firstWord + number
	}
	return unknown
}

func (m *Model) probability(side int, given, emitted int32) float64 {
	return max(float64(m.index[side][tally.KeyOf(given, emitted)]), m.state.Settings.Floor)
}

// Probability returns the probability of an emitted word given a word of the
// other side, or given null if that is "". Forward emits target words.
func (m *Model) Probability(direction aligners.Direction, given, emitted string) float64 {
	side, number := target, int32(null)
	if direction == aligners.Reverse {
		side = source
	}
	if given != "" {
		number = m.number(1-side, given)
	}
	return m.probability(side, number, m.number(side, emitted))
}

// Knows reports whether the model has met a word of one side, in any case.
func (m *Model) Knows(side facts.Side, word string) bool { return m.number(int(side), word) != unknown }
