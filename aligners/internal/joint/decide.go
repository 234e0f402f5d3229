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
	posteriorOdds, score float32
	attachable           bool    // a word with no link would share that of a word near it
	attaching            float32 // what the attaching clauses then say
}

func (c *choice) link() bitext.Link {
	return bitext.Link{Source: c.ends[source], Target: c.ends[target]}
}

// decider is the last stage's part of a workspace.
type decider struct {
	*workspace
	choices  []choice                // in the order of their links
	unlisted map[bitext.Link]*choice // the other links that a clause speaks of
	marks    trellis.Grid            // has 1 + the place of each choice
	leaders  trellis.Leaders
	words    [2][]wordState
	cues     cueVector
	grid     []float32 // their confidences, with a margin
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
	rows, columns, s := w.links.Rows, w.links.Columns, &w.settings.Decision
	d.describeWords()
	d.stride = columns + 2*margin
	d.grid, d.sums = zeroed(d.grid, (rows+2*margin)*d.stride), zeroed(d.sums, (rows+1)*(columns+1))
	d.marks.Reset(rows, columns)
	mark := func(link bitext.Link) { *cell(&d.marks, link) = 1 }
	for side, words := range d.words {
		for _, posteriors := range [...]*trellis.Grid{&w.hmm[side].Posterior, &w.first[side]} {
			w.cells = posteriors.Above(s.LeastOneWay, w.cells)
			for _, c := range w.cells {
				mark(linkOf(side, int(c.Row), int(c.Column)))
			}
		}
		for word := range words {
			if w.taken[side][word] >= s.Settled {
				continue
			}
			mark(linkOf(side, word, words[word].scores.partner))
			for _, partner := range w.partners[side][max(word-2, 0):min(word+3, len(words))] {
				if partner >= 0 {
					mark(linkOf(side, word, partner))
				}
			}
		}
	}
	for _, o := range w.candidates {
		mark(w.attachedLink(o))
	}
	w.cells = w.links.Above(s.LeastPosterior, w.cells)
	for _, c := range w.cells {
		mark(bitext.Link{Source: int(c.Row), Target: int(c.Column)})
	}
	w.cells = d.marks.AtLeast(1, w.cells)
	d.choices, d.unlisted = zeroed(d.choices, len(w.cells)), nil
	for at, c := range w.cells {
		d.describeChoice(&d.choices[at], int(c.Row), int(c.Column))
		*d.marks.At(int(c.Row), int(c.Column)) = float32(1 + at)
	}
	d.addAttachments()
	return d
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
	if visit == nil && !slices.ContainsFunc(d.choices, func(c choice) bool { return d.weighs(pass, &c) }) {
		return
	}
	d.layOut()
	cues := &d.cues
	for k := range d.choices {
		if c := &d.choices[k]; d.weighs(pass, c) {
			found := d.cuesOf(c, cues)
			if c.logOdds = cues.weigh(&d.model.weights[pass][found], found); visit != nil {
				visit(pass, c, found, cues)
			}
			c.confidence = sigmoid(c.logOdds) // its neighbours still see the old one, in the grid
		}
	}
}

func (v *cueVector) weigh(weights *cueVector, s situation) float32 {
	return trellis.Dot(v[:s.cues()], weights[:])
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
