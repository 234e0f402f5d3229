package inspect

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/plot"
	"github.com/hornalign/hornalign/rules"
)

// Point is the score of what was learned from the first pairs of a corpus.
type Point struct {
	Pairs int `json:"pairs"`
	Rules int `json:"rules"`
	bitext.Scores
}

// Trial learns from so many of the first pairs, and scores the result.
type Trial struct {
	run   func(ctx context.Context, pairs int) (Point, error)
	sizes []int // the usual ones
	most  int
}

// sizesUpTo returns 1, 3, 10, 30 and so on, and then the last size.
func sizesUpTo(last int) []int {
	var sizes []int
	for power := 1; power < last; power *= 10 {
		if sizes = append(sizes, power); 3*power < last {
			sizes = append(sizes, 3*power)
		}
	}
	return append(sizes, last)
}

// Curve runs the trial at some sizes, or else at the usual ones (Ozdowska and Claveau, figure 3).
func (t Trial) Curve(ctx context.Context, sizes []int, progress aligners.Progress) ([]Point, error) {
	if len(sizes) == 0 {
		sizes = t.sizes
	}
	sizes = slices.Compact(slices.Sorted(slices.Values(sizes)))
	if last := slices.Max(sizes); last > t.most {
		return nil, fmt.Errorf("cannot learn from %d pairs: the corpus has %d; give smaller sizes", last, t.most)
	}
	var points []Point
	for at, size := range sizes {
		point, err := t.run(ctx, size)
		if err != nil {
			return nil, fmt.Errorf("learning from %d pairs: %w", size, err)
		}
		points = append(points, point)
		progress.Report("curve", at+1, len(sizes))
	}
	return points, nil
}

// Induction is the trial of the paper: rules are induced from the first pairs,
// usually up to 1,000. From 0 pairs come no rules, and the anchors stand alone.
func (b *Bench) Induction(options rules.Options) Trial {
	const usualMost = 1000
	options.Warn = nil // that a few pairs give no rule is a point of the curve
	run := func(ctx context.Context, pairs int) (point Point, err error) {
		set := &rules.Set{}
		if options.First = pairs; pairs > 0 {
			if set, err = rules.Learn(ctx, b.Corpus, b.Anchors, options); err != nil {
				return point, err
			}
		}
		scores, err := b.Score(ctx, set)
		return Point{pairs, len(set.Rules), scores}, err
	}
	return Trial{run, append(sizesUpTo(min(len(b.Corpus), usualMost)), 0), len(b.Corpus)}
}

// Training is the trial of any method: a model is trained on the first pairs alone.
func (b *Bench) Training(train func(context.Context, bitext.Corpus) (aligners.Model, error)) Trial {
	run := func(ctx context.Context, pairs int) (Point, error) {
		model, err := train(ctx, b.Corpus[:pairs])
		if err != nil {
			return Point{}, err
		}
		links, err := aligners.AlignAll(ctx, model, b.Corpus[:len(b.Reference.Gold)], b.Threads)
		if err != nil {
			return Point{}, err
		}
		point := Point{Pairs: pairs, Scores: b.Reference.Score(links)}
		if ruled, ok := model.(interface{ Rules() *rules.Set }); ok {
			point.Rules = len(ruled.Rules().Rules)
		}
		return point, nil
	}
	return Trial{run, sizesUpTo(len(b.Corpus)), len(b.Corpus)}
}

// Chart plots precision, recall and F.
func Chart(points []Point) plot.Chart {
	chart := plot.Chart{XLabel: "Training pairs", YLabel: "%", Series: []plot.Series{{Name: "Precision"}, {Name: "Recall"}, {Name: "F"}}}
	for _, point := range points {
		chart.Counts = append(chart.Counts, point.Pairs)
		for at, value := range [...]float64{point.Precision, point.Recall, point.F} {
			chart.Series[at].Values = append(chart.Series[at].Values, value)
		}
	}
	return chart
}
