// Package diagonal is the model of fast_align (Dyer, Chahuneau and Smith 2013):
// IBM Model 2 with a fitted prior for the diagonal, trained by variational Bayes.
package diagonal

import (
	"context"
	"io"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/ibm"
	"github.com/hornalign/hornalign/bitext"
)

// Options say how to train. Start from [DefaultOptions].
type Options = ibm.Options

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options { return ibm.DefaultOptions() }

// Model is the diagonal model in one direction or both.
type Model = ibm.Model

// New returns an untrained model, for [aligners.Fit].
func New(options Options) *Model { return ibm.New(options, true) }

// Train fits a model to a corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	model := New(options)
	return model, aligners.Fit(ctx, model, aligners.InMemory(corpus), options.Threads, options.Progress.Rounds())
}

// Load reads what Save wrote.
func Load(r io.Reader) (*Model, error) { return ibm.Load(r, true) }

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method { return ibm.Method(true, "the model of fast_align") }
