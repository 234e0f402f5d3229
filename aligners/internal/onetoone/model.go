// Package onetoone is the word aligner of Cherry and Lin (2003), with the
// window, null cost and fixed links that de Gispert et al. (2004) add to it.
//
// An alignment's probability is the product, over its links, of P(l|e,f) and of
// P(ft|l)/P(ft|e,f) for each active feature. [Train] starts from φ², and then
// by turns searches for alignments and estimates the model from a sample of them.
package onetoone

import (
	"context"
	"math"
	"sync"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// none stands for no word: the partner of an unlinked word, or the number of an unknown one.
const none = vocabulary.Unknown

// terms numbers the words of one side, or the relations.
type terms = vocabulary.Of[string]

// Pair is a sentence pair as the aligner sees it.
type Pair struct {
	// Source and Target are the words, in the form in which they are counted.
	Source, Target []string
	// Tree is that of the source. Without one there is no cohesion constraint
	// and no dependency feature.
	Tree bitext.Tree
	// Fixed are links that are already made. Their words get no others, and cohesion ignores them.
	Fixed bitext.Links
}

// Search says how alignments are looked for.
type Search struct {
	Beam      int // transitions tried from each state
	Agenda    int // states that wait to be expanded
	Cohesion  bool
	Crossing  float32 // what a link that breaks cohesion costs, in nats; 0 forbids it
	Window    int     // furthest that a link lies from the diagonal; 0 for WidestWindow
	Cognates  float64 // the score of two words that are spelled the same; 0 ignores spelling
	Threshold float32 // least confidence of a link that Align returns
}

// Settings are the numbers, other than the options, that decide a model's links. A model holds its own.
type Settings struct {
	// WidestWindow is how far from the diagonal a link may lie if no window is set.
	// It keeps the work on very long sentences linear.
	WidestWindow int
	// Candidates is how many of its best links each word keeps for the search.
	Candidates int32
	// MostSteps bounds the candidates that all completions of one pair look at.
	MostSteps int
	// A word of fewer bytes than ShortestCognate is likely to be a function word, whose spelling misleads.
	ShortestCognate int
	// The probability of a null link for a word that training never met, and the least for any other.
	UnknownNull, LeastNull float32
	// StemLetters is the length of [Stems].
	StemLetters int
}

// DefaultSettings go into each new model.
var DefaultSettings = Settings{WidestWindow: 100, Candidates: 6, MostSteps: 1 << 24, ShortestCognate: 4, UnknownNull: 0.25, LeastNull: 1e-4, StemLetters: 5}

// Version1Settings are those of every model of format version 1, which holds none. They never change.
var Version1Settings = Settings{100, 6, 1 << 24, 4, 0.25, 1e-4, 5}

// wordPair is a source term and a target term, by number.
type wordPair struct{ Source, Target int32 }

// entry is one row of the link table.
type entry struct {
	Words wordPair
	Score float32 // φ² at the start, and then P(l|e,f) or P(f|e)
}

// tables are what one iteration estimates.
type tables struct {
	Entries []entry
	// Summed says that an alignment is scored by the sum of its links' scores, not their product.
	Summed bool
	// SourceNull and TargetNull are the probabilities of each term's null link.
	SourceNull, TargetNull []float32

	Adjacency, Dependency bool
	FeatureWeight         float32
	ratios                map[feature]float32 // P(ft|l)/P(ft|e,f)
	index                 map[wordPair]int32  // into Entries
}

func (t *tables) add(words wordPair, score float64) {
	if t.index == nil {
		t.index = map[wordPair]int32{}
	}
	t.index[words] = int32(len(t.Entries))
	t.Entries = append(t.Entries, entry{words, float32(score)})
}

// gain returns what a link adds to the score of an alignment, before features,
// when it replaces two null links.
func (m *Model) gain(words wordPair, score float32) float32 {
	t := &m.tables
	if t.Summed {
		return score
	}
	return logarithm(score / (m.nullOf(t.SourceNull, words.Source) * m.nullOf(t.TargetNull, words.Target)))
}

func (m *Model) nullOf(nulls []float32, term int32) float32 {
	if term == none {
		return m.settings.UnknownNull
	}
	return max(nulls[term], m.settings.LeastNull)
}

func logarithm(x float32) float32 { return float32(math.Log(float64(x))) }

// Model is a trained aligner. It is safe for concurrent use.
type Model struct {
	search                    Search
	settings                  Settings
	source, target, relations terms
	tables                    tables
	searchers                 sync.Pool
}

// SetThreshold changes the least confidence of a link.
func (m *Model) SetThreshold(threshold float32) { m.search.Threshold = threshold }

// problem is a [Pair] with its terms numbered.
type problem struct {
	Pair
	source, target []int32
	relations      []int32 // empty without a tree
}

// pose numbers the terms of a pair by adding or by finding them.
func (m *Model) pose(pair Pair, number func(*terms, string) int32) problem {
	p := problem{Pair: pair}
	for _, term := range pair.Source {
		p.source = append(p.source, number(&m.source, term))
	}
	for _, term := range pair.Target {
		p.target = append(p.target, number(&m.target, term))
	}
	for _, word := range pair.Tree {
		p.relations = append(p.relations, number(&m.relations, word.Rel))
	}
	return p
}

// Align returns the links that it adds to the fixed ones. A link's confidence is
// its probability against its best rivals.
func (m *Model) Align(ctx context.Context, pair Pair) (aligners.Alignment, error) {
	if err := ctx.Err(); err != nil {
		return aligners.Alignment{}, err
	}
	p := m.pose(pair, (*terms).Find)
	s := m.searcher(&p)
	defer m.searchers.Put(s)
	return s.alignment(s.run()), nil
}
