// Package inspect works out why an aligner did what it did.
//
// A [Bench] is a corpus, perhaps with gold. A [Study] puts an aligner on it, and
// its [Case] for a pair has a [Finding] for any link, made or not, with the
// [Cause] of an error. A [Survey] adds the cases up by rule, and a [Trial] scores
// what is learned from more and more pairs. Packages listing and report show
// the results.
package inspect

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
)

// Study is an aligner on a bench.
type Study struct {
	*Bench
	Aligner *Aligner
}

// Case is the alignment of one pair, with all that led to it.
type Case struct {
	Number int
	Pair   bitext.Pair
	Links  bitext.Links
	trace
	study *Study
}

// Case aligns the pair of this number.
func (s *Study) Case(ctx context.Context, number int) (*Case, error) {
	c := &Case{Number: number, Pair: s.Corpus[number], study: s}
	if c.Pair.Empty() {
		return c, nil
	}
	return c, s.Aligner.trace(ctx, c)
}

// Each visits the cases of some pairs, in their order.
func (s *Study) Each(ctx context.Context, numbers []int, visit func(*Case)) error {
	const casesPerWorker = 16 // few, since a case holds several matrices
	for batch := range slices.Chunk(numbers, casesPerWorker*work.Workers(s.Threads)) {
		cases := make([]*Case, len(batch))
		err := work.Each(ctx, s.Threads, len(batch), func(_, at int) (err error) {
			cases[at], err = s.Case(ctx, batch[at])
			return err
		})
		if err != nil {
			return err
		}
		for _, c := range cases {
			visit(c)
		}
	}
	return nil
}

// First returns the numbers of the first pairs.
func First(pairs int) []int {
	numbers := make([]int, pairs)
	for number := range numbers {
		numbers[number] = number
	}
	return numbers
}

// Verdict is what the gold says of a link.
type Verdict string

// The verdicts.
const (
	Unjudged Verdict = ""
	Sure     Verdict = "sure"
	Possible Verdict = "possible"
	Wrong    Verdict = "wrong"
)

// Right reports whether the gold has the link.
func (v Verdict) Right() bool { return v == Sure || v == Possible }

// Gold returns the gold of the pair, which is empty if it has none.
func (c *Case) Gold() bitext.Gold {
	if gold := c.study.Reference.Gold; c.Number < len(gold) {
		return gold[c.Number]
	}
	return bitext.Gold{}
}

// Verdict judges any link of the pair.
func (c *Case) Verdict(link bitext.Link) Verdict {
	switch gold := c.Gold(); {
	case gold.Sure.Has(link):
		return Sure
	case !c.study.Reference.Judges(c.Number, link):
		return Unjudged
	case gold.Possible.Has(link):
		return Possible
	}
	return Wrong
}
