// Package inspect works out why an aligner did what it did, and how well.
//
// A [Dataset] is a corpus, perhaps with gold. An [Inspector] puts a model to work on
// it, and its [Explanation] of a pair has a [Finding] for any link, made or not: the
// reasons, what decides it, and the [Cause] of an error. A [Survey] adds those up by
// rule. A dataset also gives learning curves, and compares methods.
package inspect

import (
	"context"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/rules"
)

// Inspector is an aligner that keeps its reasons, on a dataset.
type Inspector struct {
	*Dataset
	Method string
	Rules  *rules.Set
	// Votes says that rules only vote for links. Otherwise one rule decides each.
	Votes bool
	// Probabilistic says that its findings have evidence.
	Probabilistic bool

	kinds []rules.Kind // by rule
	trace func(context.Context, *Explanation) error
}

// Explanation is the alignment of one pair, with all that led to it.
type Explanation struct {
	Number int
	Pair   bitext.Pair
	Links  bitext.Links
	trace
	inspector *Inspector
}

// Explain aligns the pair of this number.
func (in *Inspector) Explain(ctx context.Context, number int) (*Explanation, error) {
	if err := in.CheckPair(number, nil); err != nil {
		return nil, err
	}
	e := &Explanation{Number: number, Pair: in.Corpus[number], inspector: in}
	if e.Pair.Empty() {
		return e, nil
	}
	return e, in.trace(ctx, e)
}

// Each visits the explanations of some pairs, in their order.
func (in *Inspector) Each(ctx context.Context, numbers []int, visit func(*Explanation)) error {
	for len(numbers) > 0 {
		batch := in.batch(numbers)
		numbers = numbers[len(batch):]
		explanations := make([]*Explanation, len(batch))
		err := work.Each(ctx, in.Threads, len(batch), func(_, at int) (err error) {
			explanations[at], err = in.Explain(ctx, batch[at])
			return err
		})
		if err != nil {
			return err
		}
		for _, e := range explanations {
			visit(e)
		}
	}
	return nil
}

// batch returns the first of some pairs. They are few, since an explanation holds several matrices.
func (in *Inspector) batch(numbers []int) []int {
	const perWorker, mostCells = 16, 1 << 20
	numbers, cells := numbers[:min(len(numbers), perWorker*work.Workers(in.Threads))], 0
	for at, number := range numbers {
		if number < 0 || number >= len(in.Corpus) {
			continue
		}
		if cells += in.Corpus[number].Source.Len() * in.Corpus[number].Target.Len(); cells > mostCells && at > 0 {
			return numbers[:at]
		}
	}
	return numbers
}

// First returns the numbers of the first pairs.
func First(pairs int) (numbers []int) {
	for number := range pairs {
		numbers = append(numbers, number)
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
func (e *Explanation) Gold() bitext.Gold {
	if gold := e.inspector.Reference.Gold; e.Number < len(gold) {
		return gold[e.Number]
	}
	return bitext.Gold{}
}

// Verdict judges any link of the pair.
func (e *Explanation) Verdict(link bitext.Link) Verdict { return e.inspector.verdict(e.Number, link) }

func (d *Dataset) verdict(number int, link bitext.Link) Verdict {
	switch gold := d.Reference.Gold; {
	case number < len(gold) && gold[number].Sure.Has(link):
		return Sure
	case !d.Reference.Judges(number, link):
		return Unjudged
	case gold[number].Possible.Has(link):
		return Possible
	}
	return Wrong
}
