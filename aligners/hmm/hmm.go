// Package hmm is the HMM aligner of Vogel, Ney and Tillmann (1996), in one
// direction or in both, trained by agreement. Its lexicon backs off to stems and
// cognates, so that it does well on small corpora. It reads only the words.
package hmm

import (
	"context"
	"io"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/joint"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
)

// Options say how to train. Start from [DefaultOptions].
type Options struct {
	Direction aligners.Direction
	Decoding  aligners.Decoding
	// Threshold is the least posterior of a link. At 0, it is the usual one for
	// posterior decoding, and none for the others.
	Threshold float32
	// Iterations is the number of rounds after those of Model 1; 0 is the usual number.
	Iterations int
	Dictionary bitext.Dictionary // a prior on translations
	Known      []aligners.Known
	Threads    int
	Progress   aligners.Progress
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options {
	return Options{Direction: aligners.Both, Decoding: aligners.Posterior}
}

// Model is an HMM aligner.
type Model struct {
	aligners.Learner
	model *joint.Model
}

// New returns an untrained model, for [aligners.Fit].
func New(options Options) *Model {
	model := joint.New(joint.Config{
		Direction: options.Direction, Decoding: options.Decoding, Threshold: options.Threshold,
		Iterations: options.Iterations, Dictionary: options.Dictionary, Known: options.Known,
	})
	return &Model{model, model}
}

// Train fits a model to a corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	model := New(options)
	return model, aligners.Fit(ctx, model, aligners.InMemory(corpus), options.Threads, options.Progress.Rounds())
}

// Load reads what Save wrote.
func Load(r io.Reader) (*Model, error) {
	model, err := joint.Load(r, false)
	if err != nil {
		return nil, err
	}
	return &Model{model, model}, nil
}

// Updated returns a model that has also learned from a corpus, and from the links that are known of
// some of its pairs. It does not need the corpus of this one, which stays as it is.
func (m *Model) Updated(ctx context.Context, corpus aligners.Batches, known []aligners.Known, threads int, progress aligners.Progress) (*Model, error) {
	model, err := m.model.Updated(ctx, corpus, known, threads, progress)
	if err != nil {
		return nil, err
	}
	return &Model{model, model}, nil
}

// Posteriors returns the probability of each candidate link of a pair.
func (m *Model) Posteriors(ctx context.Context, pair bitext.Pair) (aligners.Posteriors, error) {
	return m.model.Posteriors(ctx, pair)
}

// Threshold returns the least confidence of a link.
func (m *Model) Threshold() float32 { return m.model.Threshold() }

// SetThreshold sets the least confidence of a link. No other call may be under way.
func (m *Model) SetThreshold(threshold float32) { m.model.SetThreshold(threshold) }

// UpdateContext is what [aligners.Update] calls.
func (m *Model) UpdateContext(ctx context.Context, counts aligners.Counts, threads int) error {
	return m.model.UpdateContext(ctx, counts, threads)
}

// SameTraining reports whether another model, at whatever round, was started with the same options.
func (m *Model) SameTraining(other aligners.Learner) bool {
	same, ok := other.(*Model)
	return ok && m.model.SameTraining(same.model)
}

// Knows reports whether the model has met a word of one side, in any case.
func (m *Model) Knows(side facts.Side, word string) bool { return m.model.Knows(side, word) }
