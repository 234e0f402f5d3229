package joint

import (
	"cmp"
	"context"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Posteriors returns the probability of each candidate link of a pair.
func (m *Model) Posteriors(ctx context.Context, pair bitext.Pair) (posteriors aligners.Posteriors, err error) {
	if window.IsLong(pair) {
		return m.longPosteriors(ctx, pair)
	}
	err = m.with(ctx, pair, func(w *workspace) error {
		posteriors = w.posteriors(pair)
		return nil
	})
	return posteriors, err
}

func matrixOf(pair bitext.Pair, grid *trellis.Grid) aligners.Matrix {
	return aligners.NewMatrix(pair, func(link bitext.Link) float32 { return *grid.At(link.Source, link.Target) })
}

func (w *workspace) posteriors(pair bitext.Pair) aligners.Posteriors {
	return aligners.Posteriors{
		Forward: aligners.NewMatrix(pair, func(link bitext.Link) float32 { return *w.hmm[target].Posterior.At(link.Target, link.Source) }),
		Reverse: matrixOf(pair, &w.hmm[source].Posterior),
		Joint:   matrixOf(pair, &w.links),
	}
}

// Evidence is what a model weighed in one pair.
type Evidence struct {
	aligners.Posteriors
	// Lexical is how many times likelier than chance the two words translate
	// each other, by their counts, spelling and tags alone.
	Lexical aligners.Matrix
	// Votes sums the weights of the reasons of each link.
	Votes aligners.Matrix
	// Reasons lists the votes for links made or not: by link, the heaviest first.
	Reasons []Reason
	// Attached lists the links of function words that follow another word's link.
	Attached []Attachment
}

// Evidence returns what the model weighs in a pair.
func (m *Model) Evidence(ctx context.Context, pair bitext.Pair) (evidence Evidence, err error) {
	if window.IsLong(pair) {
		return m.longEvidence(ctx, pair)
	}
	err = m.with(ctx, pair, func(w *workspace) error {
		w.chooseHosts()
		evidence = Evidence{Posteriors: w.posteriors(pair), Reasons: w.reasons(), Attached: slices.Clone(w.attached)}
		var votes trellis.Grid
		votes.Reset(w.links.Rows, w.links.Columns)
		for k := range w.voting.votes {
			*cell(&votes, w.voting.votes[k].link()) += w.expectedPrecision(&w.voting.votes[k])
		}
		evidence.Votes = matrixOf(pair, &votes)
		evidence.Lexical = w.lexical()
		return nil
	})
	return evidence, err
}

func (w *workspace) lexical() aligners.Matrix {
	return aligners.NewMatrix(w.pair, func(link bitext.Link) float32 {
		return geometricMean(*cell(&w.given[source], link), *cell(&w.given[target], link))
	})
}

// expectedPrecision is the anchor's posterior times the precision of a rule that speaks for a link, and otherwise 0.
func (w *workspace) expectedPrecision(v *vote) float32 {
	switch t := w.theory; {
	case t.summed:
		return v.degree * t.weights[v.rule]
	case t.weights[v.rule] > 0:
		return v.degree * float32(t.set.Rules[v.rule].Precision())
	}
	return 0
}

// reasonOf leaves out what takes more work: the shift, and the confidence without the rule.
func (w *workspace) reasonOf(v *vote) Reason {
	rule, kind := &w.theory.set.Rules[v.rule], w.theory.kinds[v.rule]
	return Reason{
		Link: v.link(), Anchor: v.anchor(), Anchored: v.anchored, Rule: int(v.rule), Clause: rule, Without: -1,
		Weight: float32(float64(v.degree) * rule.Precision()), Against: kind == rules.Never || kind == rules.Against,
	}
}

func (w *workspace) reasons() (reasons []Reason) {
	for k := range w.voting.votes {
		if v := &w.voting.votes[k]; w.theory.weights[v.rule] > 0 {
			reason := w.reasonOf(v)
			reason.Weight = w.expectedPrecision(v)
			reasons = append(reasons, reason)
		}
	}
	slices.SortStableFunc(reasons, func(a, b Reason) int { return cmp.Or(a.Link.Compare(b.Link), cmp.Compare(b.Weight, a.Weight)) })
	return reasons
}
