package inspect

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// Bench is a corpus on which aligners and rules are tried.
type Bench struct {
	Corpus    bitext.Corpus
	Reference bitext.Reference // may be empty
	Anchors   []bitext.Links   // of each pair; needed only where rules are projected
	// Weighs says that a set of rules is tried as the theory of guided, and not projected.
	Weighs  bool
	Threads int
}

// Check refuses a pair that the corpus lacks, or a link outside it.
func (b *Bench) Check(number int, links []bitext.Link) error {
	if number >= len(b.Corpus) {
		return fmt.Errorf("there is no pair %d: the corpus has %d, counted from 0", number, len(b.Corpus))
	}
	source, target := b.Corpus[number].Source.Len(), b.Corpus[number].Target.Len()
	for _, link := range links {
		if link.Source >= source || link.Target >= target {
			return fmt.Errorf("pair %d cannot have the link %s: its sides have %d and %d words, counted from 0", number, link, source, target)
		}
	}
	return nil
}

// Study puts an aligner on the bench.
func (b *Bench) Study(aligner *Aligner) *Study { return &Study{b, aligner} }

// weigh trains guided with exactly these rules.
func (b *Bench) weigh(ctx context.Context, set *rules.Set) (*guided.Model, error) {
	return guided.Train(ctx, b.Corpus, guided.Options{Rules: set, OnlyRules: true, Threads: b.Threads})
}

// Links aligns the first pairs by a set of rules.
func (b *Bench) Links(ctx context.Context, set *rules.Set, pairs int) ([]bitext.Links, error) {
	if b.Weighs {
		model, err := b.weigh(ctx, set)
		if err != nil {
			return nil, err
		}
		return aligners.AlignAll(ctx, model, b.Corpus[:pairs], b.Threads)
	}
	compiled, err := projector.New(ctx, set, projector.Options{})
	if err != nil {
		return nil, err
	}
	links := make([]bitext.Links, pairs)
	return links, work.Each(ctx, b.Threads, pairs, func(_, number int) error {
		projection, err := compiled.Project(ctx, number, b.Corpus[number], b.Anchors[number])
		links[number] = projection.Links
		return err
	})
}

// Score scores a set of rules on the gold pairs.
func (b *Bench) Score(ctx context.Context, set *rules.Set) (bitext.Scores, error) {
	links, err := b.Links(ctx, set, len(b.Reference.Gold))
	if err != nil {
		return bitext.Scores{}, err
	}
	return b.Reference.Score(links), nil
}

// Change is a link that one alignment has and another lacks.
type Change struct {
	Number  int
	Link    bitext.Link
	Gained  bool
	Verdict Verdict
}

// Changes lists the links that are gained and lost from one alignment of the corpus to another.
func (b *Bench) Changes(before, after []bitext.Links) (changes []Change) {
	for number := range before {
		c := Case{Number: number, study: &Study{Bench: b}}
		for _, link := range bitext.NewLinks(slices.Concat(before[number], after[number])) {
			if gained := after[number].Has(link); gained != before[number].Has(link) {
				changes = append(changes, Change{number, link, gained, c.Verdict(link)})
			}
		}
	}
	return changes
}

func (b *Bench) aligner(ctx context.Context, set *rules.Set) (*Aligner, error) {
	if !b.Weighs {
		return Projected(ctx, set, b.Anchors, nil)
	}
	model, err := b.weigh(ctx, set)
	return Guided(model), err
}

// Survey adds every pair to the survey of a set of rules.
func (b *Bench) Survey(ctx context.Context, set *rules.Set, survey *Survey) error {
	aligner, err := b.aligner(ctx, set)
	if err != nil {
		return err
	}
	return b.Study(aligner).Each(ctx, First(len(b.Corpus)), func(c *Case) { survey.Add(c, true) })
}
