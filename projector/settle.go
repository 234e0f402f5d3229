package projector

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/rules"
)

// Project returns the anchors of a pair, and the links that follow from them.
// Number is the place of the pair in its corpus, which names its words.
//
// A candidate is refused if one of its words has a link already. The exception
// is a word of its own anchor, to which the rule plainly means to add a link.
//
// Must_align/2 and never_align/2 are asked once, with the given anchors. A link
// of the first joins the anchors. One of the second is neither kept nor made.
// A rule that has a weight, and is wrong more often than right, is only a vote: it is not projected.
func (p *Projector) Project(ctx context.Context, number int, pair bitext.Pair, anchors bitext.Links) (Projection, error) {
	if err := facts.Check(number, pair, anchors); err != nil {
		return Projection{}, err
	}
	s := p.Prover(number, pair)
	defer s.Close()
	b := newBoard(p, pair)
	if err := s.constrain(ctx, b, anchors); err != nil {
		return Projection{}, err
	}
	anchors = linksOf(b.reasons)
	links := slices.Clone(anchors)
	for round, fresh := 1, anchors; round == 1 || len(fresh) > 0; round++ {
		settled := len(b.reasons)
		for done := false; !done; done = b.settle() {
			if err := s.propose(ctx, round, links, fresh, b.propose); err != nil {
				return Projection{}, err
			}
		}
		fresh = linksOf(b.reasons[settled:])
		if err := s.findAnchors(ctx, links, b.reasons[settled:]); err != nil {
			return Projection{}, err
		}
		links = bitext.NewLinks(append(links, fresh...))
	}
	slices.SortFunc(b.reasons, func(x, y Candidate) int { return x.Link.Compare(y.Link) })
	return Projection{Links: links, Reasons: b.reasons, Lost: b.losses(links)}, nil
}

// constrain puts the anchors on the board, as must_align/2 and never_align/2 change them.
func (s Prover) constrain(ctx context.Context, b *board, anchors bitext.Links) error {
	var required []Candidate
	err := s.Solve(ctx, rules.Constraining, anchors, func(found *Candidate) {
		c := *found
		if c.Round = 0; s.projector.kinds[c.Rule] == rules.Must {
			required = append(required, c)
			return
		}
		if b.forbidden == nil {
			b.forbidden = map[bitext.Link]bool{}
		}
		b.forbidden[c.Link] = true
	})
	slices.SortFunc(required, func(x, y Candidate) int {
		return cmp.Or(x.Link.Compare(y.Link), x.Rule-y.Rule, x.Anchor.Compare(y.Anchor))
	})
	required = slices.CompactFunc(required, func(x, y Candidate) bool { return x.Link == y.Link })
	for _, anchor := range anchors {
		if !b.forbidden[anchor] {
			b.accept(Candidate{Link: anchor, Rule: NoRule})
		}
	}
	for _, c := range required {
		if !b.forbidden[c.Link] && !anchors.Has(c.Link) {
			b.accept(c)
		}
	}
	return err
}

func linksOf(candidates []Candidate) bitext.Links {
	links := make([]bitext.Link, len(candidates))
	for k, c := range candidates {
		links[k] = c.Link
	}
	return bitext.NewLinks(links)
}

func (s Prover) findAnchors(ctx context.Context, links bitext.Links, reasons []Candidate) error {
	for k := range reasons {
		if s.projector.options.Explain && !reasons[k].Anchored {
			if err := s.query(rules.For, links).findAnchor(ctx, &reasons[k]); err != nil {
				return err
			}
		}
	}
	return nil
}

// board holds the links of one pair while they are settled.
type board struct {
	ranks    []int
	voteOnly []bool
	reasons  []Candidate
	// sources and targets give, for each word, the place of its first link among the reasons, from 1.
	sources, targets []int
	proposed         []Candidate
	// cutoff is the worst candidate that is kept, once there have been too many.
	cutoff    *Candidate
	lost      map[bitext.Link]Loss // nil unless they are asked for
	forbidden map[bitext.Link]bool
}

func newBoard(p *Projector, pair bitext.Pair) *board {
	words := make([]int, pair.Source.Len()+pair.Target.Len())
	b := &board{
		ranks: p.ranks, voteOnly: p.voteOnly, sources: words[:pair.Source.Len()], targets: words[pair.Source.Len():],
		reasons: make([]Candidate, 0, min(pair.Source.Len(), pair.Target.Len())),
	}
	if p.options.Explain {
		b.lost = map[bitext.Link]Loss{}
	}
	return b
}

func (b *board) accept(c Candidate) {
	b.reasons = append(b.reasons, c)
	b.sources[c.Link.Source] = cmp.Or(b.sources[c.Link.Source], len(b.reasons))
	b.targets[c.Link.Target] = cmp.Or(b.targets[c.Link.Target], len(b.reasons))
}

// admits reports whether nothing stands in a candidate's way, and notes its loss if something does.
func (b *board) admits(c Candidate) bool {
	source, target := b.sources[c.Link.Source], b.targets[c.Link.Target]
	rival := cmp.Or(source, target)
	if c.Anchored && c.Anchor != c.Link {
		if c.Anchor.Source == c.Link.Source {
			rival = target
		} else if c.Anchor.Target == c.Link.Target {
			rival = source
		}
	}
	if rival != 0 && b.lost != nil {
		if earlier, known := b.lost[c.Link]; !known || b.compare(c, earlier.Candidate) < 0 {
			b.lost[c.Link] = Loss{c, b.reasons[rival-1].Link}
		}
	}
	return rival == 0
}

// mostProposed bounds the memory of a round. Two words with a thousand
// dependents each have a million candidates, which are settled a part at a time.
const mostProposed = 1 << 15

func (b *board) propose(c Candidate) {
	if b.voteOnly[c.Rule] || b.forbidden[c.Link] || !b.admits(c) || b.cutoff != nil && b.compare(c, *b.cutoff) > 0 {
		return
	}
	if b.proposed = append(b.proposed, c); len(b.proposed) == 2*mostProposed {
		slices.SortFunc(b.proposed, b.compare)
		b.proposed, b.cutoff = b.proposed[:mostProposed], new(b.proposed[mostProposed-1])
	}
}

// settle accepts the best of the proposed candidates. It reports whether they
// were all that the round has; if not, the round must be proposed again.
func (b *board) settle() (done bool) {
	slices.SortFunc(b.proposed, b.compare)
	for _, c := range b.proposed {
		if b.admits(c) {
			b.accept(c)
		}
	}
	done, b.proposed, b.cutoff = b.cutoff == nil, b.proposed[:0], nil
	return done
}

// compare puts the more precise rule first. Of the candidates of one rule, it
// prefers the words that are nearest to their anchor.
func (b *board) compare(x, y Candidate) int {
	if order := cmp.Or(x.Round-y.Round, b.ranks[x.Rule]-b.ranks[y.Rule], x.distance()-y.distance()); order != 0 {
		return order
	}
	return cmp.Or(x.Link.Compare(y.Link), x.Anchor.Compare(y.Anchor))
}

func (c Candidate) distance() int {
	if !c.Anchored {
		return 0
	}
	source, target := c.Link.Source-c.Anchor.Source, c.Link.Target-c.Anchor.Target
	return max(source, -source) + max(target, -target)
}

func (b *board) losses(links bitext.Links) (lost []Loss) {
	if len(b.lost) == 0 {
		return nil
	}
	for _, link := range slices.SortedFunc(maps.Keys(b.lost), bitext.Link.Compare) {
		if !links.Has(link) {
			lost = append(lost, b.lost[link])
		}
	}
	return lost
}
