package inspect

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// Reason is what one rule says of one link, whether it votes or decides.
type Reason = guided.Reason

// trace is what an aligner tells of one pair, besides its links.
type trace struct {
	anchors bitext.Links // of a projection
	// reasons are sorted by link. The first of a link is the decisive or the heaviest one.
	reasons []Reason
	rivals  map[bitext.Link]bitext.Link // to which a link lost
	// Posteriors is nil if no probabilistic model saw the pair.
	Posteriors *aligners.Posteriors
	weighed    *guided.Explanation // nil for a projection
	decided    []int               // by rule, how many links it decides
}

// ErrNoReasons is the error of a model that has no rules.
var ErrNoReasons = errors.New("no rules to explain its links; give a model of the method guided or rules")

// Inspect looks into a model of guided, or of the method rules, whose anchors become the dataset's.
func (d *Dataset) Inspect(ctx context.Context, model aligners.Model) (_ *Inspector, err error) {
	if err := d.Reference.Check(d.Corpus); err != nil {
		return nil, err
	}
	switch model := model.(type) {
	case *guided.Model:
		set := model.Rules()
		return &Inspector{d, "guided", set, true, true, kindsOf(set), func(ctx context.Context, e *Explanation) (err error) {
			if e.weighed, err = model.Explain(ctx, e.Pair); err == nil {
				e.Links, e.Posteriors, e.decided, e.reasons = e.weighed.Links, &e.weighed.Posteriors, e.weighed.Decided, e.weighed.Reasons
			}
			return err
		}}, nil
	case *rulebased.Model:
		if d.Anchors, err = aligners.AlignAll(ctx, model.Anchors(), d.Corpus, d.Threads); err != nil {
			return nil, err
		}
		return d.InspectProjection(ctx, model.Rules(), nil)
	}
	return nil, ErrNoReasons
}

func kindsOf(set *rules.Set) (kinds []rules.Kind) {
	for _, rule := range set.Rules {
		kinds = append(kinds, rule.Kind())
	}
	return kinds
}

// InspectProjection looks into the projection of a set of rules from the dataset's anchors.
// The HMM, which may be nil, adds probabilities that play no part in it.
func (d *Dataset) InspectProjection(ctx context.Context, set *rules.Set, secondOpinion *hmm.Model) (*Inspector, error) {
	compiled, err := projector.New(ctx, set, projector.Options{Explain: true})
	if err := cmp.Or(err, d.checkAnchors()); err != nil {
		return nil, err
	}
	return &Inspector{d, "rules", set, false, secondOpinion != nil, kindsOf(set), func(ctx context.Context, e *Explanation) error {
		e.anchors = d.Anchors[e.Number]
		if err := e.project(ctx, compiled, set); err != nil || secondOpinion == nil {
			return err
		}
		posteriors, err := secondOpinion.Posteriors(ctx, e.Pair)
		e.Posteriors = &posteriors
		return err
	}}, nil
}

// project keeps the decisive reason of each link, and after it the other solutions of the first round.
func (e *Explanation) project(ctx context.Context, compiled *projector.Projector, set *rules.Set) error {
	projection, err := compiled.Project(ctx, e.Number, e.Pair, e.anchors)
	if err != nil {
		return err
	}
	type solution struct {
		link, anchor bitext.Link
		rule         int
	}
	seen := map[solution]bool{}
	add := func(found projector.Candidate) {
		if key := (solution{found.Link, found.Anchor, found.Rule}); found.Rule != projector.NoRule && !seen[key] {
			seen[key] = true
			e.reasons = append(e.reasons, Reason{
				Link: found.Link, Rule: found.Rule, Anchor: found.Anchor, Anchored: found.Anchored, Round: found.Round,
				Clause: &set.Rules[found.Rule], Weight: float32(set.Rules[found.Rule].Precision()), Without: -1,
				Against: e.inspector.kinds[found.Rule] == rules.Never,
			})
		}
	}
	e.Links, e.rivals, e.decided = projection.Links, map[bitext.Link]bitext.Link{}, make([]int, len(set.Rules))
	if err := e.addBans(ctx, compiled, add); err != nil {
		return err
	}
	for _, winner := range projection.Reasons {
		if add(winner); winner.Rule != projector.NoRule {
			e.decided[winner.Rule]++
		}
		seen[solution{link: winner.Link, rule: winner.Rule}] = true // Solutions knows no anchor that a helper predicate hides
	}
	for _, loser := range projection.Lost {
		add(loser.Candidate)
		e.rivals[loser.Link] = loser.To
	}
	decisive := len(e.reasons)
	err = compiled.Solutions(ctx, e.Number, e.Pair, e.anchors, add)
	slices.SortFunc(e.reasons[decisive:], func(a, b Reason) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Rule, b.Rule), a.Anchor.Compare(b.Anchor))
	})
	slices.SortStableFunc(e.reasons, func(a, b Reason) int { return a.Link.Compare(b.Link) })
	return err
}

// addBans visits the solutions of never_align/2. One decides a link that is an anchor, or that a rule leads to from one.
func (e *Explanation) addBans(ctx context.Context, compiled *projector.Projector, add func(projector.Candidate)) error {
	prover, banned := compiled.Prover(e.Number, e.Pair), map[bitext.Link]int{}
	defer prover.Close()
	err := prover.Solve(ctx, rules.Constraining, e.anchors, func(c *projector.Candidate) {
		found := *c
		if found.Round = 0; e.inspector.kinds[found.Rule] == rules.Never {
			add(found)
			banned[found.Link] = found.Rule
		}
	})
	if err != nil || len(banned) == 0 {
		return err
	}
	proposed, err := compiled.Raw(ctx, e.Number, e.Pair, e.anchors)
	for link, rule := range banned {
		e.decided[rule] += count(e.anchors.Has(link) || proposed.Has(link))
	}
	return err
}

// reasonsOf returns the reasons of one link.
func (t *trace) reasonsOf(link bitext.Link) []Reason {
	start, _ := slices.BinarySearchFunc(t.reasons, link, func(r Reason, link bitext.Link) int { return r.Link.Compare(link) })
	end := start
	for end < len(t.reasons) && t.reasons[end].Link == link {
		end++
	}
	return t.reasons[start:end:end]
}
