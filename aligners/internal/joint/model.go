// Package joint is the model behind the hmm and guided aligners: two HMMs, one
// for each direction, that share their link counts and are trained by agreement
// (Liang, Taskar and Klein 2006).
//
// A pair passes through the files in this order: sentence.go numbers its words,
// score.go scores each candidate link by lexicon.go and priors.go, infer.go runs
// the HMMs twice, the second time with the votes of the theory (votes.go),
// attach.go adds links that are many to one, and decode.go picks the links.
// train.go counts the posteriors and refits everything. In one round observe.go
// keeps a sample of weighted examples, from which induce.go gets the theory.
package joint

import (
	"context"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/aligners/internal/wordclass"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/rules"
)

// Config says which model to train.
type Config struct {
	Guided     bool // use trees, word classes and attachment
	Rules      bool
	Direction  aligners.Direction
	Decoding   aligners.Decoding
	Threshold  float32
	Iterations int // of the HMM; 0 follows the size of the corpus
	Dictionary bitext.Dictionary
	Known      []aligners.Known
}

func (c *Config) emits(side int) bool {
	return c.Direction == aligners.Both || (c.Direction == aligners.Forward) == (side == target)
}

// state is what a model file holds. Everything else is derived from it.
type state struct {
	Config     Config
	Round      int
	Cells      int64 // candidate links in the corpus
	Languages  [2]savedLanguage
	Links      []tally.Entry // by source and target word
	Affinities [traits]tally.Vector
	Jumps      [2]tally.Vector
	Nulls      [2]tally.Vector
	Rules      []ruleCount // of format version 1
}

type savedLanguage struct {
	Words, Tags, Relations []tally.Named
	Classes                []wordclass.Class
	Leans                  []float32
}

// Model is the pair of HMMs, at any stage of training.
type Model struct {
	state      state
	languages  [2]language
	dictionary *dictionary
	known      map[uint32]*aligners.Known // by fingerprint

	lexicon    *lexicon
	affinities [traits]*affinities
	jumps      [2]*jumpModel
	nulls      [2]*nullModel

	stored  storedTheory
	theory  *theory          // nil if the model has none
	numbers map[string][]int // of the named pairs, by their text

	finished   bool
	err        error // that ended its training
	workspaces sync.Pool
}

// New returns an untrained model.
func New(config Config) *Model {
	return &Model{state: state{Config: config}}
}

// Theory is what the user gives a guided model to start from.
type Theory struct {
	Given      *rules.Set // may be nil
	Closed     bool       // induce no more
	Background *ilp.Source
}

// NewGuided returns an untrained model with a theory. A fault in that is reported when the model is used.
func NewGuided(config Config, theory Theory) *Model {
	m := New(config)
	m.err = m.adopt(context.Background(), theory)
	return m
}

func (m *Model) adopt(ctx context.Context, theory Theory) error {
	m.stored.Closed = theory.Closed
	background, err := rules.FromBackground(theory.Background)
	if err != nil {
		return err
	}
	set := theory.Given.Beside(background)
	// Faults are looked for here, where they have the user's own files and lines.
	for _, part := range slices.Compact([]*rules.Set{nil, background, set})[1:] {
		if _, err := newTheory(ctx, part); err != nil {
			return err
		}
	}
	if set != nil {
		m.stored.hold(set)
		m.stored.Given = len(set.Rules)
	}
	if background != nil {
		m.stored.Background = filepath.Base(background.Name) + "\n" + backgroundText(theory.Background)
	}
	return m.compile(ctx)
}

// numberWords derives what follows from the vocabulary alone.
func (m *Model) numberWords() {
	inParallel(len(m.languages), func(side int) {
		saved := &m.state.Languages[side]
		m.languages[side] = language{
			vocabulary: newVocabulary(saved.Words),
			tags:       labelled(saved.Tags, mostTags), relations: labelled(saved.Relations, categories-1),
		}
	})
	m.dictionary = newDictionary(m.state.Config.Dictionary, &m.languages)
	m.known = map[uint32]*aligners.Known{}
	w := workspace{model: m}
	for k, known := range m.state.Config.Known {
		w.load(bitext.Pair{Source: bitext.Sentence{Words: known.Source}, Target: bitext.Sentence{Words: known.Target}})
		m.known[w.owner] = &m.state.Config.Known[k]
	}
}

// estimate derives the probabilities from the counts.
func (m *Model) estimate() {
	m.lexicon = newLexicon(m.state.Links, &m.languages)
	done, total := m.Rounds()
	m.finished = done >= total
	for trait, counts := range m.state.Affinities {
		m.affinities[trait] = newAffinities(trait, counts)
	}
	inParallel(len(m.languages), func(side int) {
		m.languages[side].classes = m.state.Languages[side].Classes
		m.languages[side].leans = m.state.Languages[side].Leans
		m.jumps[side] = newJumpModel(m.state.Jumps[side])
		m.nulls[side] = newNullModel(m.state.Nulls[side])
	})
}

// inParallel runs a few short jobs that cannot fail.
func inParallel(n int, do func(int)) {
	_ = work.Each(context.Background(), 0, n, func(_, k int) error {
		do(k)
		return nil
	})
}
