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
