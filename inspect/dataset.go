package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// Dataset is a corpus on which aligners and rules are tried.
type Dataset struct {
	Corpus    bitext.Corpus
	Reference bitext.Reference // may be empty
	Anchors   []bitext.Links   // of each pair; needed only where rules are projected
	// Weighs says that a set of rules is tried as the theory of guided, and not projected.
	Weighs  bool
	Threads int
}

// CheckPair refuses a pair that the corpus lacks or that is malformed, and a link outside it.
func (d *Dataset) CheckPair(number int, links []bitext.Link) error {
	if number < 0 || number >= len(d.Corpus) {
		return fmt.Errorf("%w %d: the corpus has %d, counted from 0", ErrNoPair, number, len(d.Corpus))
	}
	return facts.Check(number, d.Corpus[number], links)
}

// ErrNoPair is the error of a number that no pair has.
var ErrNoPair = errors.New("there is no pair")

func (d *Dataset) checkAnchors() error {
	if len(d.Anchors) != len(d.Corpus) {
		return fmt.Errorf("%w: a projection needs the anchors of all %d pairs, and has %d", bitext.ErrLink, len(d.Corpus), len(d.Anchors))
	}
	return cmp.Or(d.Reference.Check(d.Corpus), d.Corpus.Check(d.Anchors...))
}

// weigh trains guided with exactly these rules.
func (d *Dataset) weigh(ctx context.Context, set *rules.Set) (*guided.Model, error) {
	return guided.Train(ctx, d.Corpus, guided.Options{Rules: set, OnlyRules: true, Threads: d.Threads})
}

// Links aligns the first pairs by a set of rules.
func (d *Dataset) Links(ctx context.Context, set *rules.Set, pairs int) ([]bitext.Links, error) {
	if pairs < 0 || pairs > len(d.Corpus) {
		return nil, d.CheckPair(pairs-1, nil)
	}
	if d.Weighs {
		model, err := d.weigh(ctx, set)
		if err != nil {
			return nil, err
		}
		return aligners.AlignAll(ctx, model, d.Corpus[:pairs], d.Threads)
	}
	compiled, err := projector.New(ctx, set, projector.Options{})
	if err != nil {
		return nil, err
	}
	return compiled.Links(ctx, 0, d.Corpus[:pairs], d.Anchors, false, d.Threads)
}

// Score scores a set of rules on the gold pairs.
func (d *Dataset) Score(ctx context.Context, set *rules.Set) (bitext.Scores, error) {
	links, err := d.Links(ctx, set, len(d.Reference.Gold))
	if err != nil {
		return bitext.Scores{}, err
	}
	return d.Reference.Score(links), nil
}

// Change is a link that one alignment has and another lacks.
type Change struct {
	Number  int
	Link    bitext.Link
	Gained  bool
	Verdict Verdict
}

// Changes lists the links that are gained and lost from one alignment of the corpus to another.
func (d *Dataset) Changes(before, after []bitext.Links) (changes []Change) {
	for number := range min(len(before), len(after)) {
		if slices.Equal(before[number], after[number]) {
			continue
		}
		for _, link := range bitext.NewLinks(slices.Concat(before[number], after[number])) {
			if gained := after[number].Has(link); gained != before[number].Has(link) {
				changes = append(changes, Change{number, link, gained, d.verdict(number, link)})
			}
		}
	}
	return changes
}

func (d *Dataset) inspectRules(ctx context.Context, set *rules.Set) (*Inspector, error) {
	if !d.Weighs {
		return d.InspectProjection(ctx, set, nil)
	}
	model, err := d.weigh(ctx, set)
	if err != nil {
		return nil, err
	}
	return d.Inspect(ctx, model)
}

// Survey tries a set of rules on every pair, and keeps so many examples of each rule.
func (d *Dataset) Survey(ctx context.Context, set *rules.Set, examples int) (*Survey, error) {
	inspector, err := d.inspectRules(ctx, set)
	if err != nil {
		return nil, err
	}
	survey := NewSurvey(set, examples)
	return survey, inspector.Each(ctx, First(len(d.Corpus)), func(e *Explanation) { survey.Add(e, true) })
}
