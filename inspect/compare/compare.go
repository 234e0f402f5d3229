// Package compare scores several aligners on the same gold pairs. One that
// learns from gold is never scored on a pair that it learned from.
package compare

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
)

// Trainer trains an aligner on a corpus, given the gold of its first pairs.
type Trainer func(context.Context, bitext.Corpus, bitext.Reference) (aligners.Model, error)

// ErrTooLittleGold says that the gold cannot be split into a part to learn from and a part to score.
var ErrTooLittleGold = errors.New("it learns from gold, and is scored on other pairs; give gold for more pairs")

// Bench is a corpus, and the gold of its first pairs.
type Bench struct {
	Corpus    bitext.Corpus
	Reference bitext.Reference
	// Train is how many gold pairs are set aside for supervised methods, and
	// scored for none. With 0 all are scored, each half by a model of the other.
	Train   int
	Threads int
}

// Pairs returns the number of pairs that every row is scored on.
func (b Bench) Pairs() int { return len(b.Reference.Gold) - b.Train }

// Score returns the row of links that cover at least the gold pairs.
func (b Bench) Score(name string, links []bitext.Links) Row {
	return Row{Method: name, Scores: b.Reference.Slice(b.Train, len(b.Reference.Gold)).Score(links[b.Train:])}
}

// Unsupervised trains a method without gold, and scores it.
func (b Bench) Unsupervised(ctx context.Context, name string, train Trainer) (Row, error) {
	start := time.Now()
	links, err := b.align(ctx, train, nil)
	if err != nil {
		return Row{}, err
	}
	row := b.Score(name, links)
	row.Seconds = new(time.Since(start).Seconds())
	return row, nil
}

// fold is the gold pairs from first up to end, which one model is scored on.
type fold struct{ first, end int }

// Supervised trains a method on part of the gold, and scores it on the rest.
// The time is that of one model.
func (b Bench) Supervised(ctx context.Context, name string, train Trainer) (Row, error) {
	gold := len(b.Reference.Gold)
	folds, note := []fold{{0, gold / 2}, {gold / 2, gold}}, "each half of the gold is scored by a model trained on the other"
	if b.Train > 0 {
		folds, note = []fold{{b.Train, gold}}, fmt.Sprintf("trained on the first %d gold pairs", b.Train)
	}
	start, links := time.Now(), make([]bitext.Links, gold)
	for _, f := range folds {
		known := b.outside(f)
		if len(known) == 0 || f.first == f.end {
			return Row{}, ErrTooLittleGold
		}
		all, err := b.align(ctx, train, known)
		if err != nil {
			return Row{}, err
		}
		copy(links[f.first:f.end], all[f.first:])
	}
	row := b.Score(name, links)
	row.Seconds, row.Note = new(time.Since(start).Seconds()/float64(len(folds))), note
	return row, nil
}

// outside returns the gold pairs that are not in a fold, nor repeat the words of one that is.
func (b Bench) outside(f fold) []int {
	text := func(k int) string { return fmt.Sprintf("%q%q", b.Corpus[k].Source.Words, b.Corpus[k].Target.Words) }
	scored := map[string]bool{}
	for k := f.first; k < f.end; k++ {
		scored[text(k)] = true
	}
	var known []int
	for k := range b.Reference.Gold {
		if !scored[text(k)] {
			known = append(known, k)
		}
	}
	return known
}

// align trains with the gold of some pairs, in rising order, and returns the links of the whole corpus.
func (b Bench) align(ctx context.Context, train Trainer, known []int) ([]bitext.Links, error) {
	corpus, reference := slices.Clone(b.Corpus), bitext.Reference{}
	for at, k := range known {
		corpus[at], corpus[k] = corpus[k], corpus[at]
		one := b.Reference.Slice(k, k+1)
		reference.Gold, reference.Judged = append(reference.Gold, one.Gold...), append(reference.Judged, one.Judged...)
	}
	model, err := train(ctx, corpus, reference)
	if err != nil {
		return nil, err
	}
	if closer, ok := model.(io.Closer); ok {
		defer closer.Close()
	}
	return aligners.AlignAll(ctx, model, b.Corpus, b.Threads)
}
