package joint

import (
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
)

// vote is what one clause says of one link, by its surest anchor.
type vote struct {
	at, from place
	rule     int32
	earlier  int32   // 1 + the place of the link's vote before this one, or 0
	degree   float32 // the anchor's posterior
	anchored bool
}

// place is a link, in half the room.
type place struct{ source, target int32 }

func placeOf(link bitext.Link) place { return place{int32(link.Source), int32(link.Target)} }

func (v *vote) link() bitext.Link {
	return bitext.Link{Source: int(v.at.source), Target: int(v.at.target)}
}
func (v *vote) anchor() bitext.Link {
	return bitext.Link{Source: int(v.from.source), Target: int(v.from.target)}
}

// voteTable is the votes of one stage on one pair.
type voteTable struct {
	anchors bitext.Links
	votes   []vote
	latest  []int32 // for each candidate link, 1 + the place of its last vote, or 0
	columns int
}

func (b *voteTable) reset(rows, columns int) {
	b.anchors, b.votes, b.columns = b.anchors[:0], b.votes[:0], columns
	b.latest = append(b.latest[:0], make([]int32, rows*columns)...)
}

// of visits the votes on a link.
func (b *voteTable) of(link bitext.Link, visit func(*vote)) {
	for at := b.latest[link.Source*b.columns+link.Target]; at > 0; at = b.votes[at-1].earlier {
		visit(&b.votes[at-1])
	}
}

// add keeps a vote. A clause's surest vote on a link stands for all of them, or with perAnchor for those from the same anchor.
func (b *voteTable) add(c *projector.Candidate, degree float32, perAnchor bool) {
	latest, rule, from := &b.latest[c.Link.Source*b.columns+c.Link.Target], int32(c.Rule), placeOf(c.Anchor)
	for at := *latest; at > 0; at = b.votes[at-1].earlier {
		if old := &b.votes[at-1]; old.rule == rule && (!perAnchor || old.from == from) {
			if degree > old.degree {
				old.from, old.anchored, old.degree = from, c.Anchored, degree
			}
			return
		}
	}
	b.votes = slices.Grow(b.votes, 1)[:len(b.votes)+1]
	v := &b.votes[len(b.votes)-1] // filled in place, as a copy would wait for its parts
	v.at, v.from, v.rule, v.earlier, v.degree, v.anchored = placeOf(c.Link), from, rule, *latest, degree, c.Anchored
	*latest = int32(len(b.votes))
}

// likely is the confidence of a link that is likelier than not.
const likely = 0.5

// collectVotes has the projector solve the clauses of a stage, from the likely links.
func (w *workspace) collectVotes(ctx context.Context, stage rules.Stage, b *voteTable) error {
	b.reset(w.links.Rows, w.links.Columns)
	least := w.settings.Votes.LeastAnchor
	if stage == rules.Correcting {
		least = likely
	} else if !w.theory.weighted() {
		least = w.settings.Votes.LeastSummedAnchor
	}
	for _, c := range w.linksFrom(least) {
		if i, j := int(c.Row), int(c.Column); stage != rules.Attaching || w.partners[source][i] == j || w.partners[target][j] == i {
			b.anchors = append(b.anchors, bitext.Link{Source: i, Target: j})
		}
	}
	if !w.theory.speaksAt(stage) || w.theory.summed && !w.parsed {
		return nil
	}
	perAnchor := stage == rules.Attaching || w.theory.summed
	return w.prover(stage).Solve(ctx, stage, b.anchors, func(c *projector.Candidate) {
		degree := float32(1)
		if c.Anchored && stage == rules.Voting {
			degree = min(*cell(&w.links, c.Anchor), 1)
		}
		b.add(c, degree, perAnchor)
	})
}

// prover returns the prover of the pair. Votes and attachments share one.
func (w *workspace) prover(stage rules.Stage) *projector.Prover {
	pair, which, mostArcs := w.pair, 0, w.settings.Votes.MostArcs
	if source, target := thinned(pair.Source, mostArcs), thinned(pair.Target, mostArcs); stage != rules.Constraining && (source != nil || target != nil) {
		if which = 1; source != nil {
			pair.Source.Tree = source
		}
		if target != nil {
			pair.Target.Tree = target
		}
	}
	if !w.proving[which] {
		w.provers[which], w.proving[which] = w.theory.projector.Prover(w.model.numberOf(w.pair), pair), true
	}
	return &w.provers[which]
}

// release ends the work on a pair.
func (w *workspace) release() {
	for which, proving := range w.proving {
		if proving {
			w.provers[which].Close()
			w.proving[which] = false
		}
	}
}

// thinned returns a tree without the arcs that come after a head has mostArcs, or nil if it has
// none such. In a flat tree every word is near every other.
func thinned(sentence bitext.Sentence, mostArcs int) (tree bitext.Tree) {
	if len(sentence.Tree) <= mostArcs {
		return nil
	}
	arcs := make([]int, len(sentence.Tree))
	for word, node := range sentence.Tree {
		switch {
		case node.Head == bitext.NoHead:
		case arcs[node.Head] < mostArcs:
			arcs[word]++
			arcs[node.Head]++
		default:
			if tree == nil {
				tree = slices.Clone(sentence.Tree)
			}
			tree[word].Head = bitext.NoHead
		}
	}
	return tree
}

// active reports whether a vote counts.
func (w *workspace) active(v *vote) bool {
	return w.ablated == noRule || w.ablated != allRules && w.ablated != int(v.rule)
}

// weigh turns the votes into a factor on the score of each link.
func (w *workspace) weigh() {
	w.support.Reset(w.links.Rows, w.links.Columns)
	for k := range w.voting.votes {
		if v := &w.voting.votes[k]; w.active(v) {
			*cell(&w.support, v.link()) += float32(v.degree * w.theory.weights[v.rule])
		}
	}
	s, factor := &w.settings.Votes, func(float32) float32 { return 1 }
	if w.theory.weighted() {
		baseline := w.baseline()
		factor = func(logOdds float32) float32 { return exponential(logOdds-baseline, s.WidestShift) }
	} else if w.parsed && w.ablated != allRules {
		unvoted := max(s.Unvoted/squareRoot(squareRoot(max(w.model.state.size(), 1))), s.LeastUnvoted)
		factor = func(votes float32) float32 { return (1 + float32(s.Precision*votes)) * unvoted }
	}
	w.unvoted = factor(0)
	w.cells, w.sums = w.cells[:0], w.sums[:0]
	for k := range w.voting.votes {
		if v := &w.voting.votes[k]; v.earlier == 0 && *cell(&w.support, v.link()) != 0 {
			w.cells, w.sums = append(w.cells, trellis.Cell{Row: v.at.source, Column: v.at.target}), append(w.sums, *cell(&w.support, v.link()))
		}
	}
	w.support.Fill(w.links.Rows, w.links.Columns, w.unvoted)
	for at, c := range w.cells {
		*w.support.At(int(c.Row), int(c.Column)) = factor(w.sums[at])
	}
	w.constrain(func(link bitext.Link, required bool) {
		if *cell(&w.support, link) = 0; required {
			*cell(&w.support, link) = exponential(s.WidestShift, s.WidestShift)
		}
	})
}

// exponentials has e to the power of each step from -tabulatedShift to tabulatedShift.
var exponentials = func() (table [2*tabulatedShift*stepsPerUnit + 2]float32) {
	for step := range table {
		table[step] = float32(math.Exp(float64(step)/stepsPerUnit - tabulatedShift))
	}
	return table
}()

const tabulatedShift, stepsPerUnit = 16, 16

// exponential interpolates in that table, and takes x as no further from 0 than widest.
func exponential(x, widest float32) float32 {
	if !(x <= widest) {
		x = widest
	} else if x < -widest {
		x = -widest
	}
	place := float32((x + tabulatedShift) * stepsPerUnit)
	step := int(place)
	return exponentials[step] + float32((exponentials[step+1]-exponentials[step])*(place-float32(step)))
}

// baseline is what every link of the pair loses, in log odds: a part of what its
// anchors gain. So where the clauses speak for most links, their silence counts against one.
func (w *workspace) baseline() float32 {
	s, sum, total := &w.settings.Votes, float32(0), float32(1)
	for _, anchor := range w.voting.anchors {
		posterior := *cell(&w.links, anchor)
		sum, total = sum+float32(posterior*max(min(*cell(&w.support, anchor), s.MostGain), 0)), total+posterior
	}
	return sum / total * max(min(s.UsualBaseline+float32(s.BaselineGrowth*logOf(w.model.state.size())), s.MostBaseline), 0)
}

// constrain visits the links of must_align/2, and then those of never_align/2.
func (w *workspace) constrain(visit func(link bitext.Link, required bool)) {
	for _, kind := range [...]rules.Kind{rules.Must, rules.Never} {
		for k := range w.constraining.votes {
			if v := &w.constraining.votes[k]; w.theory.kinds[v.rule] == kind && w.active(v) {
				visit(v.link(), kind == rules.Must)
			}
		}
	}
}

// obey puts the constraints in the place of the posteriors.
func (w *workspace) obey() {
	w.constrain(func(link bitext.Link, required bool) {
		if *cell(&w.links, link) = 0; required {
			*cell(&w.links, link) = 1
		}
	})
}
