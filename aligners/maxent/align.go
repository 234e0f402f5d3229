package maxent

import (
	"cmp"
	"context"
	"math"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
)

// SetThreshold sets the least confidence of a link. No other call may be under way.
func (m *Model) SetThreshold(threshold float32) { m.state.Search.Threshold = threshold }

// score returns Σ λφ for each head.
func (m *Model) score(fs features) (scores [heads]float64) {
	for _, f := range fs {
		for head, weight := range m.weights[f.key] {
			scores[head] += float64(weight) * float64(f.value)
		}
	}
	return scores
}

// scores has, for each head, the score of each link, by source and target.
type scores struct {
	heads [heads]grid
	// supported is 1 where a feature that the model knows fires.
	supported grid
}

func (v *view) scoreLinks(ctx context.Context) (s scores, err error) {
	rows, columns := len(v.words[source]), len(v.words[target])
	for head := range s.heads {
		s.heads[head] = newGrid(rows, columns)
	}
	s.supported = newGrid(rows, columns)
	var fs features
	for i := 0; i < rows && ctx.Err() == nil; i++ {
		for j := range columns {
			sums, offset := [heads]float64{}, math.Inf(-1)
			if fs = fs[:0]; v.considers(i, j) {
				v.linkFeatures(&fs, i, j)
				sums, offset = v.model.score(fs), v.offset(i, j)
			}
			if v.model.supports(fs) {
				s.supported.row(i)[j] = 1
			}
			for head, sum := range sums {
				s.heads[head].row(i)[j] = sum + offset
			}
		}
	}
	return s, ctx.Err()
}

// supports reports whether a link has a feature that speaks for it, without
// which no dynamic feature may fire (3.2.5).
func (m *Model) supports(fs features) bool {
	for _, f := range fs {
		if _, known := m.weights[f.key]; known && f.key != spellingFeature.with(key(noMatch)) {
			return true
		}
	}
	return false
}

// lattice returns the search in which the words of a side choose their states.
func (v *view) lattice(side int, s scores) *lattice {
	m, states := v.model, len(v.words[1-side])
	beta, observed := m.state.Search.Beta, newGrid(len(v.words[side]), states+1)
	var fs features
	for word := range observed.rows {
		row := observed.row(word)
		for state := range states {
			row[state] = s.heads[side].at(cell(side, word, state))
		}
		fs = fs[:0]
		v.nullFeatures(&fs, side, word)
		row[states] = m.score(fs)[side]
		for state, score := range row {
			if m.model1 != nil && !math.IsInf(score, -1) {
				row[state] = beta*score + (1-beta)*v.smoothing(side, word, state)
			}
		}
	}
	boosts := func(word, previous int) (found []boost) {
		for state := previous; state < min(previous+dynamicReach, states); state++ {
			fs = fs[:0]
			v.dynamicFeatures(&fs, side, word, previous, state)
			if weight := m.score(fs)[side]; weight != 0 && s.supported.at(cell(side, word, state)) > 0 {
				found = append(found, boost{state, beta * weight})
			}
		}
		return found
	}
	return &lattice{words: observed.rows, states: states, settings: m.state.Search, without: m.state.Without, observe: observed.row, boosts: boosts}
}

// confidences returns the confidence of each link. With one direction, that of
// a link off the best path is 0.
func (v *view) confidences(ctx context.Context) (grid, error) {
	s, err := v.scoreLinks(ctx)
	if err != nil {
		return grid{}, err
	}
	confidence, both := newGrid(len(v.words[source]), len(v.words[target])), v.model.uses(linkHead)
	linkShare := v.model.state.Settings.LinkShare
	for side := range v.words {
		if !v.model.uses(side) {
			continue
		}
		best, posterior, err := v.lattice(side, s).decode(ctx)
		if err != nil {
			return grid{}, err
		}
		for word := range v.words[side] {
			for state := range v.words[1-side] {
				if i, j := cell(side, word, state); both {
					confidence.row(i)[j] += (1 - linkShare) / 2 * posterior.at(word, state)
				} else if state == best[word] {
					confidence.row(i)[j] = posterior.at(word, state)
				}
			}
		}
	}
	if both {
		for k, score := range s.heads[linkHead].cells {
			confidence.cells[k] += linkShare / (1 + math.Exp(-score))
		}
	}
	if both && v.guide != nil {
		v.leaveUnjudged(confidence)
	}
	return confidence, nil
}

// leaveUnjudged lets the guide decide on the words of which the gold has taught nothing.
func (v *view) leaveUnjudged(confidence grid) {
	for side, words := range v.words {
		for word := range words {
			if !has(v.model.state.Unjudged[side], words[word].class) {
				continue
			}
			for state := range v.words[1-side] {
				i, j := cell(side, word, state)
				confidence.row(i)[j] = v.guide.posterior.at(i, j)
			}
		}
	}
}

// Align aligns a pair.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	return window.Align(ctx, pair, m.state.Search.Direction, m.align)
}

func (m *Model) align(ctx context.Context, pair bitext.Pair) (alignment aligners.Alignment, err error) {
	if err := pair.Check(); err != nil || pair.Empty() {
		return alignment, cmp.Or(err, ctx.Err())
	}
	v, err := m.view(ctx, pair)
	if err != nil {
		return alignment, err
	}
	confidences, err := v.confidences(ctx)
	threshold := m.state.Search.Threshold
	if m.uses(linkHead) {
		threshold = cmp.Or(threshold, m.state.Settings.Threshold)
	}
	for i := range confidences.rows {
		for j, confidence := range confidences.row(i) {
			if confidence > 0 && float32(confidence) >= threshold {
				alignment.Links = append(alignment.Links, bitext.Link{Source: i, Target: j})
				alignment.Confidence = append(alignment.Confidence, min(float32(confidence), 1))
			}
		}
	}
	return alignment, err
}
