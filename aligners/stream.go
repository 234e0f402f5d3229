package aligners

import (
	"context"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
)

// AlignBatches aligns a corpus in flat memory. It hands each part, in order, to
// visit with its alignments. Threads of 0 means all cores.
func AlignBatches(ctx context.Context, model Model, corpus Batches, threads int, visit func(bitext.Corpus, []Alignment) error) error {
	first := 0
	return corpus(func(batch bitext.Corpus) error {
		alignments := make([]Alignment, len(batch))
		err := work.Each(ctx, threads, len(batch), func(_, k int) (err error) {
			if alignments[k], err = model.Align(ctx, batch[k]); err != nil {
				return &bitext.PairError{Pair: first + k, Err: err}
			}
			return nil
		})
		if first += len(batch); err != nil {
			return err
		}
		return visit(batch, alignments)
	})
}

// AlignAll returns the links of every pair.
func AlignAll(ctx context.Context, model Model, corpus bitext.Corpus, threads int) ([]bitext.Links, error) {
	links := make([]bitext.Links, 0, len(corpus))
	err := AlignBatches(ctx, model, InMemory(corpus), threads, func(_ bitext.Corpus, alignments []Alignment) error {
		for _, alignment := range alignments {
			links = append(links, alignment.Links)
		}
		return nil
	})
	return links, err
}
