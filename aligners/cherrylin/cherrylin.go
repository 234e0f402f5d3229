// Package cherrylin is the aligner of Cherry and Lin (2003), "A Probability
// Model to Improve Word Alignment".
//
// It models the probability of a link given its two words, times a ratio for
// each feature of the links around it. Links are one to one, and keep the
// phrases of the source tree together. Without a source tree, it does without
// that constraint and the dependency features.
package cherrylin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/onetoone"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
)

const kind = "cherry-lin"

// LinkModel says what scores a link.
type LinkModel string

// The link models.
const (
	Link        LinkModel = "link"        // P(l|e,f) and the features
	Translation LinkModel = "translation" // P(f|e), as in IBM Model 1, with no features
	Phi2        LinkModel = "phi2"        // the initial alignment, not refined
)

// Options say how to train. Start from [DefaultOptions] or [PaperOptions].
type Options struct {
	LinkModel             LinkModel
	Iterations            int
	Adjacency, Dependency bool // the feature types
	Cohesion              bool

	Beam    int // transitions tried from each state of the search
	Agenda  int // states that wait to be expanded
	Samples int // alignments of each pair that are counted, at most 64

	MinPhi2        float64 // of a link in the initial alignment
	MinProbability float64 // of a link, before its features
	Threshold      float32 // least confidence of a link; the φ² start ignores it
	// Plain counts whole words, ignores spelling, takes each feature at full
	// weight for its own word pair alone, and never lets a link break cohesion.
	Plain bool

	Threads  int // 0 means all cores
	Progress aligners.Progress
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options {
	return Options{
		LinkModel: Link, Iterations: 3, Adjacency: true, Dependency: true, Cohesion: true,
		Beam: 4, Agenda: 4, Samples: 24, MinPhi2: 0.001, MinProbability: 0.03, Threshold: 0.5,
	}
}

// PaperOptions returns the method as its paper describes it.
func PaperOptions() Options {
	options := DefaultOptions()
	options.Plain, options.Threshold = true, 0
	options.MinPhi2, options.MinProbability = 0.003, 0.15 // which the paper leaves open
	return options
}

// Check reports an option that is out of range.
func (o Options) Check() error {
	switch {
	case o.LinkModel != Link && o.LinkModel != Translation && o.LinkModel != Phi2:
		return fmt.Errorf("no link model is called %q", o.LinkModel)
	case o.Iterations < 1:
		return errors.New("training needs at least one iteration")
	}
	return o.wordAligner().Check()
}

func (o Options) wordAligner() onetoone.Options {
	settings := onetoone.Refined()
	if o.Plain {
		settings = onetoone.Plain()
	}
	if o.LinkModel == Link {
		settings.Adjacency, settings.Dependency = o.Adjacency, o.Dependency
	}
	if settings.Threshold = 0; o.LinkModel != Phi2 {
		settings.Threshold, settings.Floors = o.Threshold, slices.Repeat([]float64{o.MinProbability}, o.Iterations)
	}
	settings.Translation = o.LinkModel == Translation
	settings.Beam, settings.Agenda, settings.Cohesion = o.Beam, o.Agenda, o.Cohesion
	settings.Samples, settings.MinPhi = o.Samples, o.MinPhi2
	settings.Threads, settings.Progress = o.Threads, o.Progress
	return settings
}

// Model is a trained aligner.
type Model struct {
	words    *onetoone.Model
	form     onetoone.Form
	settings onetoone.Settings
}

// Train fits a model to a corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	if err := cmp.Or(option.Invalid(options.Check()), corpus.Check()); err != nil {
		return nil, err
	}
	form, settings := onetoone.Stems, onetoone.DefaultSettings
	if options.Plain {
		form = onetoone.Words
	}
	words, err := onetoone.Train(ctx, len(corpus), func(k int) onetoone.Pair { return form.Pair(corpus[k], settings.StemLetters) }, options.wordAligner())
	if err != nil {
		return nil, err
	}
	return &Model{words, form, settings}, nil
}

// Align aligns any pair. A link's confidence is its probability against its best rivals,
// or its φ² in the initial alignment.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	if err := pair.Check(); err != nil {
		return aligners.Alignment{}, err
	}
	return m.words.Align(ctx, m.form.Pair(pair, m.settings.StemLetters))
}

// SetThreshold changes the least confidence of a link. It must not overlap a call of Align.
func (m *Model) SetThreshold(threshold float32) { m.words.SetThreshold(threshold) }

type stored struct {
	Settings onetoone.Settings
	Words    onetoone.Stored
	Form     onetoone.Form
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return modelfile.Save(w, kind, &stored{m.settings, m.words.Store(), m.form})
}

// Load reads what [Model.Save] wrote.
func Load(r io.Reader) (*Model, error) {
	saved := stored{Settings: onetoone.Version1Settings}
	if err := modelfile.Load(r, kind, &saved); err != nil {
		return nil, err
	}
	words, err := saved.Words.Restore(saved.Settings)
	if err != nil {
		return nil, err
	}
	return &Model{words, saved.Form, saved.Settings}, nil
}
