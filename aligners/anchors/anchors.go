// Package anchors finds, with no gold, the sure links that rules start from.
//
// By default they are the surest links of an HMM: those that the words
// themselves vouch for, and not their positions alone. With [Options.Paper]
// they are those of Ozdowska and Claveau (2010): lemmas that φ² associates
// strongly, and cognates.
package anchors

import (
	"cmp"
	"context"
	"errors"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
)

// Options say how to find anchors.
type Options struct {
	Paper    bool // φ² and cognates alone
	First    int  // train on so many pairs at most; 0 means DefaultFirst
	Threads  int  // 0 means all cores
	Progress aligners.Progress
}

// DefaultFirst bounds the memory that training takes.
const DefaultFirst = 100_000

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options { return Options{} }

// An anchor of the paper rests on one score, which must be high. A link of the
// HMM needs only a little support.
var (
	alone      = bounds{Phi2: 0.17, Cognate: 0.7}
	supporting = bounds{Phi2: 0.02, Cognate: 0.6}
)

const leastPosterior = 0.5

// Model finds the anchors of any pair. It is an [aligners.Model].
type Model struct {
	association *association
	hmm         *hmm.Model // nil for the paper's anchors
}

// Train fits a model to the first pairs of a corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (model *Model, err error) {
	if options.First < 0 {
		return nil, option.Invalid(errors.New("the number of pairs to train on cannot be negative; give 0 for the usual one"))
	}
	corpus = corpus[:min(len(corpus), cmp.Or(options.First, DefaultFirst))]
	if err := corpus.Check(); err != nil {
		return nil, err
	}
	model, least := &Model{}, alone
	if !options.Paper {
		hmmOptions := hmm.DefaultOptions()
		hmmOptions.Threshold, hmmOptions.Threads, hmmOptions.Progress = leastPosterior, options.Threads, options.Progress
		if model.hmm, err = hmm.Train(ctx, corpus, hmmOptions); err != nil {
			return nil, err
		}
		least = supporting
	}
	if model.association, err = trainAssociation(ctx, corpus, least, options.Threads); err != nil {
		return nil, err
	}
	return model, nil
}

// Find returns the anchors of every pair of a corpus.
func Find(ctx context.Context, corpus bitext.Corpus, options Options) ([]bitext.Links, error) {
	model, err := Train(ctx, corpus, options)
	if err != nil {
		return nil, err
	}
	return aligners.AlignAll(ctx, model, corpus, options.Threads)
}

// Align returns the anchors of a pair.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	if err := pair.Check(); err != nil {
		return aligners.Alignment{}, err
	}
	if m.hmm == nil {
		return m.association.align(pair), nil
	}
	proposed, err := m.hmm.Align(ctx, pair)
	var kept aligners.Alignment
	for k, link := range proposed.Links {
		if m.association.supports(pair, link) {
			kept.Links, kept.Confidence = append(kept.Links, link), append(kept.Confidence, proposed.Confidence[k])
		}
	}
	return kept, err
}
