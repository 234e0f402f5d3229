// Package evaluate looks behind a score: which kinds of link are right, whether
// a difference between two systems is chance, and whether the gold was misread.
package evaluate

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/hornalign/hornalign/bitext"
)

// Options say what to work out, besides the scores.
type Options struct {
	// Breakdown scores single-word and multi-word links apart, and with a Corpus null links and each tag.
	Breakdown bool
	Corpus    bitext.Corpus
	// Against has another system's links, to test the difference from by a paired bootstrap of so many Samples.
	Against []bitext.Links
	Samples int
	Seed    uint64
	// SkipBlank leaves out the pairs that are not [bitext.Reference.Annotated]. Otherwise each of their links is wrong.
	SkipBlank bool
}

// Result is the evaluation of some links.
type Result struct {
	bitext.Scores
	Pairs      int         `json:"pairs"`
	Found      int         `json:"found"`
	Sure       int         `json:"sure"`
	Possible   int         `json:"possible"`
	SingleWord *Part       `json:"single_word,omitempty"`
	MultiWord  *Part       `json:"multi_word,omitempty"`
	WithNulls  *Part       `json:"with_nulls,omitempty"`
	Tags       []TagPart   `json:"tags,omitempty"`
	Bootstrap  *Comparison `json:"bootstrap,omitempty"`
}

// Links evaluates the links of the pairs that have gold.
func Links(reference bitext.Reference, links []bitext.Links, options Options) (Result, error) {
	pairs := len(reference.Gold)
	if len(links) < pairs || options.Against != nil && len(options.Against) < pairs {
		return Result{}, fmt.Errorf("%w: the gold has %d pairs, and a system has links for fewer", bitext.ErrLink, pairs)
	}
	if options.Against != nil && (options.Samples < 1 || pairs == 0) {
		return Result{}, errors.New("a bootstrap needs at least one sample and one pair")
	}
	if options.Corpus != nil {
		if err := cmp.Or(reference.Check(options.Corpus), options.Corpus.Check(links[:pairs]...)); err != nil {
			return Result{}, err
		}
	}
	if options.SkipBlank {
		var numbers []int
		if numbers, reference = reference.Annotated(); len(numbers) == 0 {
			return Result{}, errors.New("every line of the gold is blank, so there is nothing to score")
		}
		pairs, links, options.Against, options.Corpus = len(numbers), picked(links, numbers), picked(options.Against, numbers), picked(options.Corpus, numbers)
	}
	counts := reference.Count(links)
	result := Result{Scores: counts.Scores(), Pairs: pairs, Found: counts.Found, Sure: counts.Sure, Possible: counts.Possible}
	if options.Breakdown {
		single, multi := bySize(reference, links)
		if result.SingleWord, result.MultiWord = &single, &multi; options.Corpus != nil {
			result.WithNulls, result.Tags = new(withNulls(reference, links, options.Corpus)), byTag(reference, links, options.Corpus)
		}
	}
	if options.Against != nil {
		result.Bootstrap = new(bootstrap(reference, links, options.Against, options.Samples, options.Seed))
	}
	return result, nil
}

func picked[List ~[]Item, Item bitext.Links | bitext.Pair](all List, numbers []int) (some List) {
	for k := 0; k < len(numbers) && all != nil; k++ {
		some = append(some, all[numbers[k]])
	}
	return some
}
