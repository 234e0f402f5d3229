package inspect

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Point is the score of what was learned from the first pairs of a corpus.
type Point struct {
	Pairs int `json:"pairs"`
	Rules int `json:"rules"`
	bitext.Scores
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

// curve scores what is learned at some sizes (Ozdowska and Claveau, figure 3).
func (d *Dataset) curve(sizes []int, progress aligners.Progress, score func(pairs int) (Point, error)) ([]Point, error) {
	sizes = slices.Compact(slices.Sorted(slices.Values(sizes)))
	if last := slices.Max(sizes); last > len(d.Corpus) || sizes[0] < 0 {
		return nil, fmt.Errorf("cannot learn from %d pairs: the corpus has %d; give smaller sizes, from 0", last, len(d.Corpus))
	}
	if err := d.Reference.Check(d.Corpus); err != nil {
		return nil, err
	}
	var points []Point
	for at, size := range sizes {
		point, err := score(size)
		if err != nil {
			return nil, fmt.Errorf("learning from %d pairs: %w", size, err)
		}
		points = append(points, point)
		progress.Report("curve", at+1, len(sizes))
	}
	return points, nil
}

// RuleCurve is the learning curve of the paper: rules are induced from the first pairs, and projected
// from the dataset's anchors, which at 0 stand alone. With no sizes it takes the usual ones, up to 1,000.
func (d *Dataset) RuleCurve(ctx context.Context, options rules.Options, sizes []int, progress aligners.Progress) ([]Point, error) {
	const usualMost = 1000
	if len(sizes) == 0 {
		sizes = append(sizesUpTo(min(len(d.Corpus), usualMost)), 0)
	}
	options.Warn = nil // that a few pairs give no rule is a point of the curve
	return d.curve(sizes, progress, func(pairs int) (point Point, err error) {
		set := &rules.Set{}
		if options.First = pairs; pairs > 0 {
			if set, err = rules.Learn(ctx, d.Corpus, d.Anchors, options); err != nil {
				return point, err
			}
		}
		scores, err := d.Score(ctx, set)
		return Point{pairs, len(set.Rules), scores}, err
	})
}

// Curve is the learning curve of any method: a model is trained on the first pairs alone.
// With no sizes it takes 1, 3, 10, 30 and so on.
func (d *Dataset) Curve(ctx context.Context, method aligners.Method, options aligners.Options, sizes []int) ([]Point, error) {
	if len(sizes) == 0 {
		sizes = sizesUpTo(len(d.Corpus))
	}
	progress := options.Progress
	options.Progress = nil
	return d.curve(sizes, progress, func(pairs int) (Point, error) {
		model, err := method.Train(ctx, d.Corpus[:pairs], options)
		if err != nil {
			return Point{}, err
		}
		links, err := d.alignAndClose(ctx, model, len(d.Reference.Gold))
		point := Point{Pairs: pairs, Scores: d.Reference.Score(links)}
		if ruled, ok := model.(interface{ Rules() *rules.Set }); ok {
			point.Rules = len(ruled.Rules().Rules)
		}
		return point, err
	})
}

// alignAndClose aligns the first pairs with a model that is not needed after that.
func (d *Dataset) alignAndClose(ctx context.Context, model aligners.Model, pairs int) ([]bitext.Links, error) {
	if closer, ok := model.(io.Closer); ok {
		defer closer.Close()
	}
	return aligners.AlignAll(ctx, model, d.Corpus[:pairs], d.Threads)
}
