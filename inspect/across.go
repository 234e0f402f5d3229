package inspect

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// A theory is short, so it leaves out many a rule that is true of its language
// pair: a more general one may do the work. To see which rules hold where, each is
// measured on the links of every pair (left as future work by Ozdowska and Claveau, section 6).

// Measure counts how often each rule of some sets, in the order of [rules.Diff], is right
// about the links that a theory gives the corpus, with those links as its anchors.
func (d *Dataset) Measure(ctx context.Context, theory *rules.Set, sets []*rules.Set) ([]rules.Statistics, error) {
	occurrences := rules.Diff(sets...)
	links, err := d.Links(ctx, theory, len(d.Corpus))
	if err != nil {
		return nil, err
	}
	measured := make([]rules.Statistics, len(occurrences))
	for which, set := range sets {
		counts, err := d.count(ctx, set, links)
		if err != nil {
			return nil, err
		}
		for at, o := range occurrences {
			if place := o.Places[which]; place >= 0 {
				measured[at] = counts[place]
			}
		}
	}
	return measured, nil
}

func (d *Dataset) count(ctx context.Context, set *rules.Set, links []bitext.Links) ([]rules.Statistics, error) {
	compiled, err := projector.New(ctx, set, projector.Options{})
	if err != nil {
		return nil, err
	}
	kinds, counts := kindsOf(set), make([][]rules.Statistics, work.Workers(d.Threads))
	for worker := range counts {
		counts[worker] = make([]rules.Statistics, len(set.Rules))
	}
	err = work.Each(ctx, d.Threads, len(links), func(worker, number int) error {
		covers, err := coversOf(ctx, compiled.Prover(number, d.Corpus[number]), links[number], len(set.Rules))
		for rule, cover := range covers {
			for _, link := range bitext.NewLinks(cover) {
				counts[worker][rule].Covered++
				counts[worker][rule].Correct += count(links[number].Has(link) == (kinds[rule] == rules.For || kinds[rule] == rules.Must))
			}
		}
		return err
	})
	for _, other := range counts[1:] {
		for rule, s := range other {
			counts[0][rule].Correct += s.Correct
			counts[0][rule].Covered += s.Covered
		}
	}
	return counts[0], err
}

// coversOf lists the links that each rule speaks of. An attaching rule speaks only of a word that has no other link.
func coversOf(ctx context.Context, prover projector.Prover, links bitext.Links, ruleCount int) ([]bitext.Links, error) {
	defer prover.Close()
	covers := make([]bitext.Links, ruleCount)
	for stage := range rules.Correcting + 1 {
		err := prover.Solve(ctx, stage, links, func(c *projector.Candidate) {
			taken := func(other bitext.Link) bool {
				return other != c.Link && sharesWord(other, c.Link) && !sharesWord(other, c.Anchor)
			}
			if stage != rules.Attaching || !slices.ContainsFunc(links, taken) {
				covers[c.Rule] = append(covers[c.Rule], c.Link)
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return covers, nil
}

// A rule holds on a corpus if it is right so many times, and has this part of the best precision that it has on any.
const (
	leastRight  = 10
	leastOfBest = 2. / 3
)

// Holds says on which of some corpora a rule holds, by its statistics on each.
func Holds(measured []rules.Statistics) (holds []bool) {
	best := 0.0
	for _, s := range measured {
		if s.Correct >= leastRight {
			best = max(best, s.Precision())
		}
	}
	for _, s := range measured {
		holds = append(holds, s.Correct >= leastRight && s.Precision() >= leastOfBest*best)
	}
	return holds
}
