package onetoone

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/internal/assoc"
	"github.com/hornalign/hornalign/internal/work"
)

// Options say how to train.
type Options struct {
	Search
	// Counting says how often two terms co-occur in a pair.
	Counting assoc.Counting
	// PhiCounting does so for φ². That of Gale and Church counts sentence pairs.
	PhiCounting assoc.Counting
	// MinPhi is the least φ² of a link in the initial alignment.
	MinPhi float64
	// InitialNull is the score of a null link in the initial alignment, which then
	// maximises the product of φ². With 0 it maximises the sum.
	InitialNull float64
	// NullWeight multiplies the probability of each null link. Above 1, fewer links are made.
	NullWeight float64
	// NullSmoothing is the weight, in occurrences, that draws that probability to a half.
	NullSmoothing float64
	// Floors has the least link probability of each iteration.
	Floors []float64
	// Samples is how many alignments of each pair are counted, up to [MostSamples].
	Samples int
	// Translation scores links by P(f|e), in place of P(l|e,f).
	Translation           bool
	Adjacency, Dependency bool
	// FeatureWeight is the power of each ratio. Below 1, it allows for features that tell the same thing.
	FeatureWeight float32
	// Smoothing is the weight, in co-occurrences, of a word pair's initial score in its link probability.
	Smoothing float64
	// FeatureSmoothing is the weight, in links, that draws a feature's ratio to 1
	// or, with Pooling, to its ratio over all word pairs.
	FeatureSmoothing float64
	Pooling          bool

	Threads  int
	Progress aligners.Progress
}

// Plain returns the model as published, without features or iterations. What the
// paper leaves open is set to what works best.
func Plain() Options {
	return Options{
		Search:   Search{Beam: 4, Agenda: 4, Cohesion: true},
		Counting: assoc.Product, PhiCounting: assoc.Once, MinPhi: 0.001, Samples: 24, NullWeight: 1, NullSmoothing: 10, FeatureWeight: 1, FeatureSmoothing: 6,
	}
}

// Refined returns [Plain] with our refinements.
func Refined() Options {
	o := Plain()
	o.Crossing, o.Cognates, o.PhiCounting = 1.5, 0.5, assoc.Minimum
	o.Smoothing, o.NullSmoothing, o.NullWeight, o.Threshold = 2, 3, 1.4, 0.5
	o.Pooling, o.FeatureWeight = true, 0.6
	return o
}

func (s Search) check() error {
	const widestSearch = 1 << 24
	switch {
	case s.Beam < 1 || s.Agenda < 1:
		return errors.New("the beam and the agenda must hold at least 1")
	case max(s.Beam, s.Agenda) > widestSearch:
		return fmt.Errorf("the beam and the agenda can hold %d at most", widestSearch)
	case s.Window < 0:
		return errors.New("the window cannot be negative; give 0 for none")
	}
	return nil
}

// Check reports an option that is out of range.
func (o Options) Check() error {
	outside := func(x float64) bool { return !(x >= 0 && x <= 1) }
	switch {
	case o.Samples < 1 || o.Samples > MostSamples:
		return fmt.Errorf("the number of samples must be from 1 to %d", MostSamples)
	case slices.ContainsFunc(o.Floors, outside) || outside(o.MinPhi):
		return errors.New("the least φ² and the least probability must be from 0 to 1")
	}
	return o.check()
}

// trainer is a model and what it is trained on.
type trainer struct {
	Options
	*Model
	problems []problem
	samples  []sample // by pair
	initial  tables
	together []meetings // |e,f|, by entry of initial
}

// Train fits a model to the n pairs that pair returns.
func Train(ctx context.Context, n int, pair func(k int) Pair, options Options) (*Model, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	t := newTrainer(n, pair, options)
	if err := t.start(ctx); err != nil {
		return nil, err
	}
	for iteration, floor := range options.Floors {
		options.Progress.Report("training", iteration, len(options.Floors))
		if err := t.sampleAll(ctx, iteration == 0); err != nil {
			return nil, err
		}
		t.estimate(floor)
		options.Progress.Report("training", iteration+1, len(options.Floors))
	}
	return &Model{search: t.search, settings: t.settings, source: t.source, target: t.target, relations: t.relations, tables: t.tables}, ctx.Err()
}

func newTrainer(n int, pair func(k int) Pair, options Options) *trainer {
	t := &trainer{Options: options, Model: &Model{search: options.Search, settings: DefaultSettings}, problems: make([]problem, n), samples: make([]sample, n)}
	for k := range n {
		t.problems[k] = t.pose(pair(k), (*terms).Add)
		t.problems[k].Source, t.problems[k].Target = nil, nil // every term is known by its number
	}
	return t
}

// start fills the link table with φ² (Cherry and Lin, 4.1).
func (t *trainer) start(ctx context.Context) error {
	table, err := window.Associate(ctx, len(t.problems), func(k int) (source, target []assoc.Term) {
		return t.problems[k].source, t.problems[k].target
	}, assoc.Options{Counting: t.PhiCounting, Threads: t.Threads})
	if err != nil {
		return err
	}
	sources, targets := t.spell(t.source.Words()), t.spell(t.target.Words())
	for met := range table.All {
		score := met.Phi2
		if t.Cognates > 0 {
			score += float64((1 - score) * t.Cognates * cognate(&sources[met.Source], &targets[met.Target]))
		}
		if score > 0 && score >= t.MinPhi {
			t.initial.add(wordPair{met.Source, met.Target}, score)
		}
	}
	t.initial.Summed = t.InitialNull == 0
	t.initial.SourceNull = slices.Repeat([]float32{float32(t.InitialNull)}, len(sources))
	t.initial.TargetNull = slices.Repeat([]float32{float32(t.InitialNull)}, len(targets))
	t.tables = t.initial
	return nil
}

// sampleAll searches every pair with the current tables.
func (t *trainer) sampleAll(ctx context.Context, uniform bool) error {
	return work.Each(ctx, t.Threads, len(t.problems), func(_, k int) error {
		s := t.searcher(&t.problems[k])
		defer t.searchers.Put(s)
		s.run()
		t.samples[k] = s.draw(t.Samples, uniform)
		return nil
	})
}
