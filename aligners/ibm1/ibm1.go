// Package ibm1 is IBM Model 1 (Brown et al. 1993), which knows nothing of word order.
package ibm1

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

// Model is Model 1 in one direction or both.
type Model = ibm.Model

// New returns an untrained model, for [aligners.Fit].
func New(options Options) *Model { return ibm.New(options, false) }

// Train fits a model to a corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	model := New(options)
	return model, aligners.Fit(ctx, model, aligners.InMemory(corpus), options.Threads, options.Progress.Rounds())
}

// Load reads what Save wrote.
func Load(r io.Reader) (*Model, error) { return ibm.Load(r, false) }

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method { return ibm.Method(false, "IBM Model 1") }
