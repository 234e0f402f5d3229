// Package joint is the model behind the hmm and guided aligners: two HMMs, one
// for each direction, that share their link counts and are trained by agreement
// (Liang, Taskar and Klein 2006).
//
// A pair passes through the files in this order: sentence.go numbers its words,
// score.go scores each candidate link by lexicon.go and priors.go, infer.go runs
// the HMMs twice, the second time with the votes of the theory (votes.go),
// attach.go finds the words that might share another's link, decide.go weighs each link
// among its neighbours, and decode.go picks the links.
// train.go counts the posteriors and refits everything. In one round observe.go
// keeps a sample of weighted examples, from which induce.go gets the theory. After the last,
// conventions.go learns from the user's gold. update.go runs the last rounds again on new pairs.
package joint

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/modelfile"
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

func (c *Config) check() error {
	for number, known := range c.Known {
		if err := wordsOf(known).Check(known.Links...); err != nil {
			return fmt.Errorf("the known links: %w", &bitext.PairError{Pair: number, Err: err})
		}
	}
	return cmp.Or(
		option.OneOf("direction", c.Direction, "", aligners.Both, aligners.Forward, aligners.Reverse),
		option.OneOf("decoding", c.Decoding, "", aligners.Posterior, aligners.MaxPosterior, aligners.Viterbi),
		option.Rounds(c.Iterations, c.Threshold),
	)
}

func wordsOf(known aligners.Known) bitext.Pair {
	return bitext.Pair{Source: bitext.Sentence{Words: known.Source}, Target: bitext.Sentence{Words: known.Target}}
}

func (c *Config) emits(side int) bool {
	return c.Direction == aligners.Both || (c.Direction == aligners.Forward) == (side == target)
}

// Model is the pair of HMMs, at any stage of training.
type Model struct {
	state      state
	languages  [2]language
	dictionary *dictionary
	known      map[uint32]*aligners.Known // by fingerprint

	lexicon    *lexicon
	affinities []affinities // by trait
	affixes    []float32
	weights    []passVectors // of the last stage, if the model has one
	jumps      [2]jumpModel
	nulls      [2]nullModel

	theory  *theory          // nil if the model has none
	numbers map[string][]int // of the named pairs, by their text

	repeats  tally.Table
	updating *update // nil but in an update

	finished   bool
	err        error // that ended its training
	workspaces sync.Pool
	repeated   atomic.Pointer[memo] // nil whenever the links of a pair may have changed
	// file is set if the counts have not been read from it, since it had the tables that they lead to.
	file *modelfile.File
}

// New returns an untrained model. A fault in the options is reported when it is used.
func New(config Config) *Model {
	m := &Model{state: state{Config: config, Settings: defaultSettings}, err: config.check()}
	if config.Guided {
		m.SetWeights(DefaultWeights())
	} else {
		m.state.Settings.Threshold = posteriorThreshold
	}
	if config.Direction != aligners.Both { // the HMM that knows how often a word is linked does not run
		m.state.Settings.Null.FertilityPower = 0
	}
	return m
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
	m.err = cmp.Or(m.err, m.adopt(context.Background(), theory))
	return m
}

func (m *Model) adopt(ctx context.Context, theory Theory) error {
	m.state.Theory.Closed = theory.Closed
	background, err := rules.FromBackground(theory.Background)
	if err != nil {
		return err
	}
	set := theory.Given.Beside(background)
	// Faults are looked for here, where they have the user's own files and lines.
	for _, part := range slices.Compact([]*rules.Set{nil, background, set})[1:] {
		if _, err := m.state.Settings.Votes.newTheory(ctx, part); err != nil {
			return err
		}
	}
	if set != nil {
		m.state.Theory.hold(set)
		m.state.Theory.Given = len(set.Rules)
	}
	if background != nil {
		m.state.Theory.Background = filepath.Base(background.Name) + "\n" + backgroundText(theory.Background)
	}
	if set != nil {
		m.state.Theory.Digest = fmt.Sprintf("%x", sha256.Sum256(slices.Concat(m.state.Theory.Text, []byte(m.state.Theory.Background))))
	}
	return m.compile(ctx)
}

// SameTraining reports whether another model, at whatever round, was started with the same options and clauses.
func (m *Model) SameTraining(other *Model) bool {
	var options [2][]byte
	for k, s := range [...]*state{&m.state, &other.state} {
		parts, err := modelfile.Marshal("options", &s.Config)
		if options[k] = slices.Concat(parts...); err != nil {
			return false
		}
	}
	own, others := &m.state.Theory, &other.state.Theory
	return bytes.Equal(options[0], options[1]) && own.Closed == others.Closed && own.Digest == others.Digest
}

// numberWords derives what follows from the vocabulary alone.
func (m *Model) numberWords() {
	inParallel(len(m.languages), func(side int) {
		saved, words := &m.state.Languages[side], &m.state.Settings.Words
		m.languages[side] = language{
			wordTypes: words.newWordTypes(saved.Words, saved.Added),
			tags:      labelled(saved.Tags, words.mostTags()), relations: labelled(saved.Relations, categories-1),
		}
	})
	m.indexKnowledge()
}

// indexKnowledge numbers what the user gave, and the repeats.
func (m *Model) indexKnowledge() {
	m.dictionary = m.state.Settings.Lexicon.newDictionary(m.state.Config.Dictionary, &m.languages)
	m.repeats = tally.Table{}
	for _, pair := range m.state.Repeats {
		m.repeats.Add(pair)
	}
	m.known = map[uint32]*aligners.Known{}
	w := m.newWorkspace()
	for k := range m.state.Config.Known {
		for _, known := range m.withWindows(&m.state.Config.Known[k]) {
			w.load(wordsOf(*known))
			m.known[w.owner] = known
		}
	}
}

// estimate derives the probabilities from the counts.
func (m *Model) estimate() {
	settings := &m.state.Settings
	m.lexicon = settings.Lexicon.newLexicon(m.state.Links, &m.languages)
	done, total := m.Rounds()
	m.finished = done >= total
	m.repeated.Store(nil)
	affinity := settings.Affinity
	if m.languages[source].tags.Len() > 0 && m.languages[target].tags.Len() > 0 {
		affinity.AlwaysPower[classTrait] = affinity.TaggedClassPower
	}
	m.affinities = make([]affinities, traits)
	for trait, counts := range m.state.Affinities {
		affinity.fit(&m.affinities[trait], trait, counts.Dense())
	}
	m.affixes = settings.Affinity.newAffixes(m.state.Affixes.Dense())
	inParallel(len(m.languages), func(side int) {
		m.languages[side].classes = m.state.Languages[side].Classes
		m.languages[side].leans = m.state.Languages[side].Leans
		m.jumps[side] = settings.Jumps.newJumpModel(m.state.Jumps[side].Dense())
		m.nulls[side] = settings.Null.newNullModel(m.state.Nulls[side].Dense())
	})
}

// inParallel runs a few short jobs that cannot fail.
func inParallel(n int, do func(int)) {
	_ = work.Each(context.Background(), 0, n, func(_, k int) error {
		do(k)
		return nil
	})
}
