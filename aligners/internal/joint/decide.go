package joint

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/bitext"
)

// The last stage decides each link from its own evidence and its neighbours'. It is a logistic
// model: the link's log odds are the sum of its cues (cues.go), each times a weight (weights.go).
// A second pass does the same with the confidences of the first, and then the correcting clauses
// add their weights. Nothing limits a word to one link, so groups are linked to groups.

// choice is a link that the last stage weighs. Any other has no chance.
type choice struct {
	ends       [2]int
	confidence float32
	logOdds    float32 // by the cues
	byClauses  float32 // what is added to those
	// The cues that no pass changes.
	posteriorOdds, score, class float32
	sides                       [2]choiceEnd
	attachable                  bool    // a word with no link would share that of a word near it
	attaching                   float32 // what the attaching clauses then say
}

// choiceEnd has such cues of one of its words.
type choiceEnd struct {
	oneWay, firstShare float32
	// How well the partner's ending goes with the word, if that leads or follows a group, and with the word's neighbours.
	leading, following, context float32
}

func (c *choice) link() bitext.Link {
	return bitext.Link{Source: c.ends[source], Target: c.ends[target]}
}

// decider is the last stage's part of a workspace.
type decider struct {
	*workspace
	choices  []choice                // in the order of their links
	unlisted map[bitext.Link]*choice // the other links that a clause speaks of
	places   trellis.Grid            // has 1 + that of each choice
	weighed  []int32                 // the places of those that a pass weighs
	leaders  trellis.Leaders
	words    [2][]wordState
	cues     [8]cueVector
	free     [2][]float32 // by word, with a margin: how far a group could go on past it
	grid     []float32    // their confidences, with a margin
	stride   int
	sums     []float32 // of the confidences above and to the left of each cell
	size     float32   // the log of the corpus's
	large    float32   // from 0 to 1
	longer   [2]float32
}

// decides reports whether the model has a last stage.
func (m *Model) decides() bool { return len(m.weights) > 0 }

// startDeciding lists the choices, with the posteriors as their confidences.
func (w *workspace) startDeciding() *decider {
	d := &w.decider
	d.workspace = w
	rows, columns := w.links.Rows, w.links.Columns
	d.describeWords()
	d.stride = columns + 2*margin
	d.grid, d.sums = zeroed(d.grid, (rows+2*margin)*d.stride), zeroed(d.sums, (rows+1)*(columns+1))
	d.markChoices()
	w.cells = w.marks.Cells(w.cells)
	d.places.Reset(rows, columns)
	d.choices, d.unlisted = zeroed(d.choices, len(w.cells)), nil
	for at, c := range w.cells {
		d.describeChoice(&d.choices[at], int(c.Row), int(c.Column))
		*d.places.At(int(c.Row), int(c.Column)) = float32(1 + at)
	}
	d.addAttachments()
	return d
}

func (d *decider) markChoices() {
	s, marks := &d.settings.Decision, &d.marks
	markLikely := func(side int) {
		marks.Reset(&d.first[side])
		marks.SetAbove(&d.first[side], s.LeastOneWay)
		marks.SetAbove(&d.hmm[side].Posterior, s.LeastOneWay)
	}
	markLikely(target)
	d.cells = marks.Cells(d.cells)
	markLikely(source)
	for _, c := range d.cells {
		marks.Set(int(c.Column), int(c.Row))
	}
	marks.SetAbove(&d.links, s.LeastPosterior)
	mark := func(link bitext.Link) { marks.Set(link.Source, link.Target) }
	for _, o := range d.candidates {
		mark(d.attachedLink(o))
	}
	leastShare := s.LeastShare * indicator(d.model.state.size() >= s.ScreenedFrom)
	for side, words := range d.words {
		for word := range words {
			if d.taken[side][word] >= s.Settled {
				continue
			}
			first, least := d.first[side].Row(word), leastShare*words[word].emitted
			if partner := words[word].scores.partner; first[partner] >= least {
				mark(linkOf(side, word, partner))
			}
			for _, partner := range d.partners[side][max(word-2, 0):min(word+3, len(words))] {
				if partner >= 0 && first[partner] >= least {
					mark(linkOf(side, word, partner))
				}
			}
		}
	}
}

// addAttachments notes what the clauses say of each link that could be one. Their silence speaks against it.
func (d *decider) addAttachments() {
	d.eachHost(func(o candidate, _ bool) {
		if c := d.choiceOf(d.attachedLink(o)); c != nil {
			c.attachable, c.attaching = true, d.settings.Decision.Unproposed
		}
	})
	var last *choice
	for _, o := range d.candidates {
		c, weight := d.choiceOf(d.attachedLink(o)), d.structureOf(o)
		if c == last { // a word may have two hosts with one partner
			weight = max(weight, c.attaching)
		}
		c.attachable, c.attaching, last = true, weight, c
	}
}

func (d *decider) describeChoice(c *choice, i, j int) {
	c.ends, c.confidence = [2]int{i, j}, min(*d.links.At(i, j), 1)
	c.posteriorOdds = logOddsOf(c.confidence)
	c.score = min(roughLog(0.01+geometricMean(*d.given[source].At(i, j), *d.given[target].At(i, j))), 8) / 3
	e, f := &d.tokens[source][i], &d.tokens[target][j]
	c.class = roughLog(d.model.affinities[classTrait][e.traits[classTrait]][f.traits[classTrait]].prior)
	d.describeEnd(&c.sides[source], source, i, j, e.ending, f.ending)
	d.describeEnd(&c.sides[target], target, j, i, f.ending, e.ending)
}

func (d *decider) describeEnd(end *choiceEnd, side, word, partner int, own, ending category) {
	state, affixes := &d.words[side][word], d.model.affixes
	end.oneWay, end.firstShare = squareRoot(*d.hmm[side].Posterior.At(word, partner)), squareRoot(*d.first[side].At(word, partner)/state.emitted)
	end.leading, end.following = affixes[affixCell(side, before, own, ending)], affixes[affixCell(side, after, own, ending)]
	end.context = affixes[affixCell(side, before, state.beside[before], ending)] + affixes[affixCell(side, after, state.beside[after], ending)]
}

// zeroed reuses the memory of a slice, if that is enough.
func zeroed[T any](old []T, size int) []T {
	if cap(old) < size {
		return make([]T, size)
	}
	clear(old[:size])
	return old[:size]
}

// weighs reports whether a pass weighs a choice again. One that the first has made sure of keeps its odds.
func (d *decider) weighs(pass int, c *choice) bool {
	return pass == 0 || c.logOdds > d.settings.Decision.LeastOdds && c.logOdds < d.settings.Decision.MostOdds
}

// cueVisitor sees the cues of each choice that a pass weighs.
type cueVisitor func(pass int, c *choice, s situation, cues *cueVector)

// pass weighs the choices once. Visit may be nil.
func (d *decider) pass(pass int, visit cueVisitor) {
	d.weighed = d.weighed[:0]
	for k := range d.choices {
		if d.weighs(pass, &d.choices[k]) {
			d.weighed = append(d.weighed, int32(k))
		}
	}
	if len(d.weighed) == 0 && pass > 0 {
		return
	}
	d.layOut()
	// A few go through each step together, so that none waits for its own.
	for some := range slices.Chunk(d.weighed, len(d.cues)) {
		var found [len(d.cues)]situation
		for at, k := range some {
			found[at] = d.cuesOf(&d.choices[k], &d.cues[at])
		}
		for at, k := range some {
			d.choices[k].logOdds = d.cues[at].weigh(&d.model.weights[pass][found[at]], found[at])
		}
		for at, k := range some {
			c := &d.choices[k]
			if visit != nil {
				visit(pass, c, found[at], &d.cues[at])
			}
			c.confidence = sigmoid(c.logOdds) // its neighbours still see the old one, in the grid
		}
	}
}

func (v *cueVector) weigh(weights *cueVector, s situation) float32 {
	return trellis.Dot(v[:(s.cues()+3)&^3], weights[:])
}

func sigmoid(logOdds float32) float32 { return 1 / (1 + exponential(-logOdds, tabulatedShift)) }

// decide puts the confidences of the last stage in the place of the posteriors.
func (w *workspace) decide(ctx context.Context, visit cueVisitor) error {
	d := w.startDeciding()
	for pass := range w.model.weights {
		d.pass(pass, visit)
	}
	d.publish()
	d.overrule()
	return w.correct(ctx, d.shift)
}

func (d *decider) publish() {
	d.links.Reset(d.links.Rows, d.links.Columns)
	for k := range d.choices {
		*cell(&d.links, d.choices[k].link()) = d.choices[k].confidence
	}
}
