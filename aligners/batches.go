package aligners

import (
	"context"
	"errors"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
)

// Batches reads a corpus from its start, and hands it to visit a part at a
// time. A part is good until visit returns.
type Batches func(visit func(bitext.Corpus) error) error

const batchPairs = 4096

// InMemory returns the batches of a corpus that is already read.
func InMemory(corpus bitext.Corpus) Batches {
	return func(visit func(bitext.Corpus) error) error {
		for batch := range slices.Chunk(corpus, batchPairs) {
			if err := visit(batch); err != nil {
				return err
			}
		}
		return nil
	}
}

// AsTheyCome runs read beside the visits. A part is whatever has arrived, so a
// pair never waits for a later one.
func AsTheyCome(ctx context.Context, read func(send func(bitext.Pair) error) error) Batches {
	return func(visit func(bitext.Corpus) error) error {
		return work.AsTheyCome(ctx, batchPairs, read, func(batch []bitext.Pair) error { return visit(batch) })
	}
}

// First returns copies of so many of the first pairs, or all if there are fewer, and reads no further.
func (b Batches) First(pairs int) (first bitext.Corpus, err error) {
	if pairs <= 0 {
		return nil, nil
	}
	enough := errors.New("enough pairs")
	err = b(func(batch bitext.Corpus) error {
		for _, pair := range batch[:min(len(batch), pairs-len(first))] {
			for _, sentence := range [...]*bitext.Sentence{&pair.Source, &pair.Target} {
				sentence.Words, sentence.Tree = slices.Clone(sentence.Words), slices.Clone(sentence.Tree)
			}
			first = append(first, pair)
		}
		if len(first) == pairs {
			return enough
		}
		return nil
	})
	if errors.Is(err, enough) {
		err = nil
	}
	return first, err
}
