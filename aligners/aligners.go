// Package aligners is the interface that every alignment method meets.
//
// Each method is a sub-package with the same shape: DefaultOptions, Train,
// which fits a [Model] to a corpus, and Load, which reads back what
// [Model.Save] wrote. Its [Method] offers those under a name, with [Options] that
// are the same for all. The links of a corpus are always those that the model
// gives pair by pair, so a reloaded model repeats them exactly.
package aligners

import (
	"context"
	"io"

	"github.com/hornalign/hornalign/bitext"
)

// Alignment is what a model says of one pair.
type Alignment struct {
	Links bitext.Links
	// Confidence has one value from 0 to 1 for each link.
	Confidence []float32
}

// Model is a trained aligner. It is safe for concurrent use.
type Model interface {
	// Align aligns any pair, seen in training or not.
	Align(ctx context.Context, pair bitext.Pair) (Alignment, error)
	// Save writes the model as one versioned, checksummed file.
	Save(w io.Writer) error
}

// Progress is told that done of total units of a named stage are finished.
// Calls never overlap.
type Progress func(stage string, done, total int)

// Report calls p, unless it is nil.
func (p Progress) Report(stage string, done, total int) {
	if p != nil {
		p(stage, done, total)
	}
}

// WithThreshold returns a model whose links have at least the given confidence.
// A model that picks its links by a threshold has it replaced, and so may gain links.
func WithThreshold(model Model, threshold float32) Model {
	if settable, ok := model.(interface{ SetThreshold(float32) }); ok {
		settable.SetThreshold(threshold)
		return model
	}
	return filtered{model, threshold}
}

type filtered struct {
	Model
	threshold float32
}

func (f filtered) Align(ctx context.Context, pair bitext.Pair) (Alignment, error) {
	alignment, err := f.Model.Align(ctx, pair)
	var kept Alignment
	for k, confidence := range alignment.Confidence {
		if confidence >= f.threshold {
			kept.Links, kept.Confidence = append(kept.Links, alignment.Links[k]), append(kept.Confidence, confidence)
		}
	}
	return kept, err
}
