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
	var tally Tally
	if err := tally.Add(reference, links, options); err != nil {
		return Result{}, err
	}
	return tally.Result()
}

// Tally evaluates links a part at a time. Only a bootstrap keeps anything of each pair.
type Tally struct {
	options  Options
	pairs    int
	counts   bitext.Counts
	kinds    breakdown
	outcomes []outcome
}

// Add takes a part as [Links] takes the whole. Only Corpus and Against may differ from the last part's options.
func (t *Tally) Add(reference bitext.Reference, links []bitext.Links, options Options) error {
	pairs := len(reference.Gold)
	if t.options = options; len(links) < pairs || options.Against != nil && len(options.Against) < pairs {
		return fmt.Errorf("%w: the gold has %d pairs, and a system has links for fewer", bitext.ErrLink, pairs)
	}
	if options.Against != nil && (options.Samples < 1 || t.pairs+pairs == 0) {
		return errors.New("a bootstrap needs at least one sample and one pair")
	}
	if options.Corpus != nil {
		if err := cmp.Or(reference.Check(options.Corpus), options.Corpus.Check(links[:pairs]...)); err != nil {
			return err
		}
	}
	if options.SkipBlank {
		var numbers []int
		numbers, reference = reference.Annotated()
		pairs, links, options.Against, options.Corpus = len(numbers), picked(links, numbers), picked(options.Against, numbers), picked(options.Corpus, numbers)
	}
	t.pairs += pairs
	if t.counts.Add(reference.Count(links)); options.Breakdown {
		t.kinds.add(reference, links, options.Corpus)
	}
	for k := 0; k < pairs && options.Against != nil; k++ {
		t.outcomes = append(t.outcomes, outcome{reference.Compare(k, links[k]), reference.Compare(k, options.Against[k])})
	}
	return nil
}

// Result evaluates all the parts together.
func (t *Tally) Result() (Result, error) {
	if t.options.SkipBlank && t.pairs == 0 {
		return Result{}, errors.New("every line of the gold is blank, so there is nothing to score")
	}
	result := Result{Scores: t.counts.Scores(), Pairs: t.pairs, Found: t.counts.Found, Sure: t.counts.Sure, Possible: t.counts.Possible}
	if t.options.Breakdown {
		if result.SingleWord, result.MultiWord = new(newPart(t.kinds.single)), new(newPart(t.kinds.multi)); t.options.Corpus != nil {
			result.WithNulls, result.Tags = new(newPart(t.kinds.nulls)), t.kinds.tagParts()
		}
	}
	if t.outcomes != nil {
		result.Bootstrap = new(bootstrap(t.outcomes, t.options.Samples, t.options.Seed))
	}
	return result, nil
}

func picked[List ~[]Item, Item bitext.Links | bitext.Pair](all List, numbers []int) (some List) {
	for k := 0; k < len(numbers) && all != nil; k++ {
		some = append(some, all[numbers[k]])
	}
	return some
}
