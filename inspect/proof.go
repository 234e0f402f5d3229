package inspect

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// Prover has the Prolog engine prove the reasons of an explanation.
type Prover struct {
	engine *prolog.Engine
	of     *Explanation
}

// Prover loads the rules and the facts of the pair.
func (e *Explanation) Prover(ctx context.Context) (*Prover, error) {
	loaded, err := e.inspector.Rules.Sandbox(ctx, projector.DefaultInferenceLimit)
	if err != nil {
		return nil, err
	}
	engine, err := loaded.WithPair(e.Number, e.Pair, nil)
	return &Prover{engine, e}, err
}

// Prove returns the proof of a link by one rule, from its anchor.
func (p *Prover) Prove(ctx context.Context, reason Reason) (*prolog.Proof, error) {
	if reason.Rule < 0 || reason.Rule >= len(p.of.inspector.kinds) {
		return nil, fmt.Errorf("there is no rule %d; give a reason of this explanation", reason.Rule+1)
	}
	// The rule goes under a name of its own, so that no other clause answers for it.
	const alone = "$rule"
	head, body := term.Split(p.of.inspector.Rules.Rules[reason.Rule].Clause)
	engine, clauses := p.engine.Fork(), []term.Term{term.New(":-", term.New(alone, term.Args(head)...), body)}
	for _, anchor := range p.of.anchorsFor(reason) {
		clauses = append(clauses, facts.OfLink(facts.Anchor, p.of.Number, anchor).Term())
	}
	if err := engine.Assert(clauses...); err != nil {
		return nil, err
	}
	goal := facts.OfLink(string(p.of.inspector.kinds[reason.Rule]), p.of.Number, reason.Link).Term()
	proof, err := engine.Explain(ctx, term.New(alone, term.Args(goal)...))
	if err != nil {
		return nil, fmt.Errorf("proving %s by rule %d: %w", goal, reason.Rule+1, err)
	}
	if proof != nil {
		proof.Goal = goal
	}
	return proof, nil
}

// anchorsFor lists the anchors that a rule saw, its own first. Most rules need no other.
func (e *Explanation) anchorsFor(reason Reason) (anchors []bitext.Link) {
	set := e.inspector.Rules
	rule := set.Rules[reason.Rule]
	if reason.Anchored {
		anchors = append(anchors, reason.Anchor)
	}
	if _, isPath := rule.Path(); isPath || reason.Anchored && namesOneAnchor(rule, set) {
		return anchors
	}
	if e.weighed != nil {
		return append(anchors, e.weighed.Anchors[rule.Stage()].Filter(func(link bitext.Link) bool { return !reason.Anchored || link != reason.Anchor })...)
	}
	for _, link := range e.Links {
		if known := e.anchors.Has(link) || e.reasonsOf(link)[0].Round < reason.Round; known && (!reason.Anchored || link != reason.Anchor) {
			anchors = append(anchors, link)
		}
	}
	return anchors
}

// namesOneAnchor reports whether a rule calls anchor/2 once, and no helper does.
func namesOneAnchor(rule rules.Rule, set *rules.Set) bool {
	_, body := term.Split(rule.Clause)
	calls := 0
	for predicate := range source.Goals(body) {
		calls += count(predicate.Name == facts.Anchor)
	}
	return calls == 1 && !slices.ContainsFunc(set.Background, func(clause term.Clause) bool { return derived.Mentions(clause.Term, facts.Anchor) })
}
