package joint

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
)

// What the model says of a very long pair is joined from what it says in each window.

func (m *Model) longPosteriors(ctx context.Context, pair bitext.Pair) (aligners.Posteriors, error) {
	answers, err := window.Ask(pair, m.state.Config.Direction, func(w *window.Window) (aligners.Posteriors, error) { return m.Posteriors(ctx, w.Pair) })
	return answers.Posteriors(func(p aligners.Posteriors) aligners.Posteriors { return p }), err
}

func (m *Model) longEvidence(ctx context.Context, pair bitext.Pair) (Evidence, error) {
	answers, err := window.Ask(pair, m.state.Config.Direction, func(w *window.Window) (Evidence, error) { return m.Evidence(ctx, w.Pair) })
	whole := Evidence{
		Posteriors: answers.Posteriors(func(e Evidence) aligners.Posteriors { return e.Posteriors }),
		Lexical:    answers.Matrix(func(e Evidence) aligners.Matrix { return e.Lexical }),
		Votes:      answers.Matrix(func(e Evidence) aligners.Matrix { return e.Votes }),
	}
	answers.Each(func(w *window.Window, e Evidence) {
		whole.Reasons = appendReasons(whole.Reasons, w, e.Reasons)
		for _, a := range e.Attached {
			if w.Decides(a.Link) {
				whole.Attached = append(whole.Attached, Attachment{w.Outer(a.Link), w.Outer(a.Host), a.Confidence})
			}
		}
	})
	sortByLink(whole.Reasons)
	return whole, err
}

func appendReasons(reasons []Reason, w *window.Window, inner []Reason) []Reason {
	for _, r := range inner {
		if !w.Decides(r.Link) {
			continue
		}
		if r.Link = w.Outer(r.Link); r.Anchored {
			r.Anchor = w.Outer(r.Anchor)
		}
		reasons = append(reasons, r)
	}
	return reasons
}

func sortByLink(reasons []Reason) {
	slices.SortStableFunc(reasons, func(a, b Reason) int { return a.Link.Compare(b.Link) })
}

func (m *Model) explainLong(ctx context.Context, pair bitext.Pair) (*Explanation, error) {
	whole := m.newExplanation()
	answers, err := window.Ask(pair, m.state.Config.Direction, func(w *window.Window) (*Explanation, error) {
		e, err := m.explain(ctx, w.Pair, w.Decides)
		whole.take(w, e)
		return e, err
	})
	if err != nil {
		return whole, err
	}
	whole.Alignment = answers.Alignment(func(e *Explanation) aligners.Alignment { return e.Alignment })
	for at, matrix := range whole.matrices() {
		*matrix = answers.Matrix(func(e *Explanation) aligners.Matrix { return *e.matrices()[at] })
		answers.Each(func(_ *window.Window, e *Explanation) { *e.matrices()[at] = aligners.Matrix{} })
	}
	for stage, anchors := range whole.Anchors {
		whole.Anchors[stage] = bitext.NewLinks(anchors)
	}
	sortByLink(whole.Reasons)
	w := m.newWorkspace()
	w.load(pair)
	whole.known = w.knownAs(pair)
	return whole, nil
}

func (e *Explanation) matrices() []*aligners.Matrix {
	return []*aligners.Matrix{&e.Forward, &e.Reverse, &e.Joint, &e.confidence, &e.words, &e.position, &e.support, &e.unaided, &e.alone}
}

// take moves over what a window says of the links that it decides, other than its matrices and its alignment.
func (e *Explanation) take(w *window.Window, part *Explanation) {
	if e.attached == nil {
		e.attached, e.decided, e.chance, e.baseline = map[bitext.Link]attachedAccount{}, map[bitext.Link]*decided{}, part.chance, part.baseline
	}
	for stage, anchors := range part.Anchors {
		for _, anchor := range anchors {
			e.Anchors[stage] = append(e.Anchors[stage], w.Outer(anchor))
		}
	}
	for rule, links := range part.Decided {
		e.Decided[rule] += links
	}
	for link, account := range part.attached {
		if w.Decides(link) {
			e.attached[w.Outer(link)] = attachedAccount{w.Outer(account.host), account.cues}
		}
	}
	for link, account := range part.decided {
		if !w.Decides(link) {
			continue
		}
		if e.decided[w.Outer(link)] = account; account.host != nil {
			account.host = new(w.Outer(*account.host))
		}
	}
	e.Reasons = appendReasons(e.Reasons, w, part.Reasons)
	part.Reasons, part.decided = nil, nil
}

// withWindows returns a known pair and, if it is long, what is known in each of its pieces and windows.
func (m *Model) withWindows(known *aligners.Known) []*aligners.Known {
	all, pair := []*aligners.Known{known}, wordsOf(*known)
	if !window.IsLong(pair) {
		return all
	}
	for _, w := range slices.Concat(window.Pieces(pair), window.Over(pair, m.state.Config.Direction)) {
		part := &aligners.Known{Source: w.Source.Words, Target: w.Target.Words, Links: w.Links(known.Links), Doubtful: w.Links(known.Doubtful)}
		if known.Judged != nil {
			part.Judged = new(w.Judged(*known.Judged))
		}
		all = append(all, part)
	}
	return all
}
