package inspect

import (
	"cmp"
	"context"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// Aligner is an aligner that keeps its reasons.
type Aligner struct {
	Name  string
	Rules *rules.Set
	// Votes says that rules only vote for links. Otherwise one rule decides each.
	Votes bool
	// Probabilistic says that its findings have evidence.
	Probabilistic bool
	kinds         []rules.Kind // by rule
	trace         func(context.Context, *Case) error
}

// Reason is a rule that leads to a link.
type Reason struct {
	Link     bitext.Link
	Rule     int // its place in the set
	Anchor   bitext.Link
	Anchored bool // a rule written by hand may need no anchor
	// Round is that of a projection, from 1; a vote has 0.
	Round int
	// Weight is the precision of the rule, times the anchor's posterior in a vote.
	Weight float64
	// Against says that the rule speaks against the link.
	Against bool
	// Shift is the log of the factor by which a vote moves the link, and Without the
	// link's confidence without the rule, or below 0 if that is not known.
	Shift, Without float64
}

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

// Guided inspects the default aligner.
func Guided(model *guided.Model) *Aligner {
	set := model.Rules()
	kinds := kindsOf(set)
	return &Aligner{Name: "guided", Rules: set, Votes: true, Probabilistic: true, kinds: kinds, trace: func(ctx context.Context, c *Case) (err error) {
		if c.weighed, err = model.Explain(ctx, c.Pair); err != nil {
			return err
		}
		c.Links, c.Posteriors, c.decided = c.weighed.Links, &c.weighed.Posteriors, c.weighed.Decided
		c.reasons = make([]Reason, len(c.weighed.Votes))
		for at, vote := range c.weighed.Votes {
			c.reasons[at] = Reason{
				Link: vote.Link, Rule: vote.Rule, Anchor: vote.Anchor, Anchored: vote.Anchored, Weight: float64(vote.Degree) * set.Rules[vote.Rule].Precision(),
				Against: vote.Shift < 0 || vote.Shift == 0 && (kinds[vote.Rule] == rules.Never || kinds[vote.Rule] == rules.Against),
				Shift:   float64(vote.Shift), Without: float64(vote.Without),
			}
		}
		return nil
	}}
}

func kindsOf(set *rules.Set) (kinds []rules.Kind) {
	for _, rule := range set.Rules {
		kinds = append(kinds, rule.Kind())
	}
	return kinds
}

// Projected inspects the projection of a set of rules from the anchors of each
// pair. Witness, which may be nil, adds probabilities that play no part in it.
func Projected(ctx context.Context, set *rules.Set, anchors []bitext.Links, witness *hmm.Model) (*Aligner, error) {
	compiled, err := projector.New(ctx, set, projector.Options{Explain: true})
	if err != nil {
		return nil, err
	}
	return &Aligner{Name: "rules", Rules: set, Probabilistic: witness != nil, kinds: kindsOf(set), trace: func(ctx context.Context, c *Case) error {
		c.anchors = anchors[c.Number]
		if err := c.project(ctx, compiled, set); err != nil || witness == nil {
			return err
		}
		posteriors, err := witness.Posteriors(ctx, c.Pair)
		c.Posteriors = &posteriors
		return err
	}}, nil
}

// project keeps the decisive reason of each link, and after it the other solutions of the first round.
func (c *Case) project(ctx context.Context, compiled *projector.Projector, set *rules.Set) error {
	projection, err := compiled.Project(ctx, c.Number, c.Pair, c.anchors)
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
			c.reasons = append(c.reasons, Reason{
				Link: found.Link, Rule: found.Rule, Anchor: found.Anchor, Anchored: found.Anchored, Round: found.Round,
				Weight: set.Rules[found.Rule].Precision(), Against: c.study.Aligner.kinds[found.Rule] == rules.Never,
			})
		}
	}
	c.Links, c.rivals, c.decided = projection.Links, map[bitext.Link]bitext.Link{}, make([]int, len(set.Rules))
	if err := c.addBans(ctx, compiled, add); err != nil {
		return err
	}
	for _, winner := range projection.Reasons {
		if add(winner); winner.Rule != projector.NoRule {
			c.decided[winner.Rule]++
		}
		seen[solution{link: winner.Link, rule: winner.Rule}] = true // Solutions knows no anchor that a helper predicate hides
	}
	for _, loser := range projection.Lost {
		add(loser.Candidate)
		c.rivals[loser.Link] = loser.To
	}
	decisive := len(c.reasons)
	err = compiled.Solutions(ctx, c.Number, c.Pair, c.anchors, add)
	slices.SortFunc(c.reasons[decisive:], func(a, b Reason) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Rule, b.Rule), a.Anchor.Compare(b.Anchor))
	})
	slices.SortStableFunc(c.reasons, func(a, b Reason) int { return a.Link.Compare(b.Link) })
	return err
}

// addBans visits the solutions of never_align/2. One decides a link that is an anchor, or that a rule leads to from one.
func (c *Case) addBans(ctx context.Context, compiled *projector.Projector, add func(projector.Candidate)) error {
	prover, banned := compiled.Prover(c.Number, c.Pair), map[bitext.Link]int{}
	defer prover.Close()
	err := prover.Solve(ctx, rules.Constraining, c.anchors, func(found projector.Candidate) {
		if found.Round = 0; c.study.Aligner.kinds[found.Rule] == rules.Never {
			add(found)
			banned[found.Link] = found.Rule
		}
	})
	if err != nil || len(banned) == 0 {
		return err
	}
	proposed, err := compiled.Raw(ctx, c.Number, c.Pair, c.anchors)
	for link, rule := range banned {
		c.decided[rule] += count(c.anchors.Has(link) || proposed.Has(link))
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
