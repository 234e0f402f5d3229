package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// ready returns why the model cannot align, if it cannot.
func (m *Model) ready() error {
	if m.err == nil && !m.finished {
		return aligners.ErrUnfinished
	}
	return m.err
}

// withWords lends use a workspace that has looked up the words of a pair, unless that is empty.
func (m *Model) withWords(ctx context.Context, pair bitext.Pair, use func(*workspace) error) error {
	if err := cmp.Or(m.ready(), ctx.Err(), pair.Check()); err != nil || pair.Empty() {
		return err
	}
	w, ok := m.workspaces.Get().(*workspace)
	if !ok {
		w = m.newWorkspace()
	}
	defer m.workspaces.Put(w)
	defer w.release()
	w.load(pair)
	return use(w)
}

// withFirstPass runs the first pass too.
func (m *Model) withFirstPass(ctx context.Context, pair bitext.Pair, use func(*workspace) error) error {
	return m.withWords(ctx, pair, func(w *workspace) error {
		w.score()
		w.firstPass([2]trellis.Counter{})
		return use(w)
	})
}

// with runs all the passes, and finds the attachments.
func (m *Model) with(ctx context.Context, pair bitext.Pair, use func(*workspace) error) error {
	return m.withFirstPass(ctx, pair, func(w *workspace) error {
		if err := w.finish(ctx); err != nil {
			return err
		}
		return use(w)
	})
}

// finish does what follows the first pass, up to the attachments.
func (w *workspace) finish(ctx context.Context) error {
	if !w.model.state.Config.Guided {
		return nil
	}
	// Leaving out a rule changes no solution, unless it is a constraint, which changes the anchors.
	if w.ablated == noRule || w.theory.speaksAt(rules.Constraining) {
		if err := w.consult(ctx); err != nil {
			return err
		}
	}
	w.secondPass([2]trellis.Counter{})
	return w.attach(ctx)
}

// Align aligns a pair.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	return window.Align(ctx, pair, m.state.Config.Direction, m.align)
}

func (m *Model) align(ctx context.Context, pair bitext.Pair) (alignment aligners.Alignment, err error) {
	err = m.withWords(ctx, pair, func(w *workspace) error {
		slot, found := w.slotInMemo(), false
		if slot != nil {
			if alignment, found = w.recall(slot.Load()); found {
				return nil
			}
		}
		w.score()
		w.firstPass([2]trellis.Counter{})
		if err := w.finish(ctx); err != nil {
			return err
		}
		err := w.conclude(ctx, nil)
		if alignment = w.decode(); slot != nil && err == nil {
			slot.Store(w.remember(alignment))
		}
		return err
	})
	return alignment, err
}

// conclude turns the posteriors into confidences: by the last stage, or else by adding
// the attachments. What the user has fixed comes last. Visit may be nil.
func (w *workspace) conclude(ctx context.Context, visit cueVisitor) (err error) {
	if w.model.decides() {
		err = w.decide(ctx, visit)
	} else {
		w.chooseHosts()
		for _, attached := range w.attached {
			link := cell(&w.links, attached.Link)
			*link = max(*link, attached.Confidence)
		}
		err = w.correct(ctx, w.shiftConfidence)
	}
	w.fix()
	return err
}

// fix puts the known links and the constraints in the place of the posteriors.
func (w *workspace) fix() {
	if known := w.knownAs(w.pair); known != nil {
		w.clamp(known)
	}
	w.obey()
}

func (w *workspace) decode() aligners.Alignment {
	config := &w.model.state.Config
	var chosen [2][]int // for each emitted word, its position on the other side
	for side := range chosen {
		if config.Decoding != aligners.Posterior && config.emits(side) {
			chosen[side] = w.choose(side, config.Decoding)
		}
	}
	var alignment aligners.Alignment
	cells := slices.DeleteFunc(w.linksFrom(max(w.model.Threshold(), math.SmallestNonzeroFloat32)), func(c trellis.Cell) bool {
		return chosen[source] != nil && chosen[source][c.Row] != int(c.Column) || chosen[target] != nil && chosen[target][c.Column] != int(c.Row)
	})
	if len(cells) > 0 {
		alignment = aligners.Alignment{Links: make(bitext.Links, len(cells)), Confidence: make([]float32, len(cells))}
	}
	for at, c := range cells {
		alignment.Links[at] = bitext.Link{Source: int(c.Row), Target: int(c.Column)}
		alignment.Confidence[at] = min(*cell(&w.links, alignment.Links[at]), 1)
	}
	return alignment
}

func (w *workspace) choose(side int, decoding aligners.Decoding) []int {
	hmm := &w.hmm[side]
	if decoding == aligners.Viterbi {
		return hmm.Viterbi()
	}
	chosen := make([]int, hmm.Posterior.Rows)
	for word := range chosen {
		row, null := hmm.Posterior.Row(word), float32(1)
		for _, posterior := range row {
			null -= posterior
		}
		if chosen[word] = slices.Index(row, slices.Max(row)); chosen[word] < 0 || row[chosen[word]] < null {
			chosen[word] = trellis.Unlinked
		}
	}
	return chosen
}

// SetThreshold sets the least confidence of a link.
func (m *Model) SetThreshold(threshold float32) {
	m.state.Config.Threshold = threshold
	m.repeated.Store(nil)
}

// Threshold returns the least confidence of a link.
func (m *Model) Threshold() float32 {
	if config := &m.state.Config; config.Threshold > 0 || config.Decoding != aligners.Posterior {
		return config.Threshold
	}
	return m.usualThreshold()
}

func (m *Model) usualThreshold() float32 {
	s := &m.state.Settings.Threshold
	return min(s.Usual+float32(s.Growth*max(logOf(m.state.size()/s.From), 0)), s.Most)
}
