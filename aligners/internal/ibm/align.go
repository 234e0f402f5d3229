package ibm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/model1"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
)

// scratch is room for the rows of one word.
type scratch struct{ posteriors, translations []float64 }

// posteriors returns the posterior of each position for word j of a side, and then that of null. They are good until the next call.
func (m *Model) posteriors(room *scratch, words [2][]int32, side, j int) []float64 {
	given, emitted := words[1-side], words[side][j]
	room.translations = room.translations[:0]
	for _, word := range given {
		room.translations = append(room.translations, m.probability(side, word, emitted))
	}
	room.posteriors = slices.Grow(room.posteriors[:0], len(given)+1)[:len(given)+1]
	row := room.posteriors[:len(given)]
	nullPrior := m.prior(row, side, j, len(words[side]))
	room.posteriors[len(given)] = model1.Posteriors(row, room.translations, float64(nullPrior*m.probability(side, null, emitted)))
	return room.posteriors
}

// Align aligns a pair.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	return window.Align(ctx, pair, m.state.Config.Direction, m.align)
}

func (m *Model) align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	if done, total := m.Rounds(); done < total {
		return aligners.Alignment{}, aligners.ErrUnfinished
	}
	if err := cmp.Or(m.state.Config.check(), pair.Check()); err != nil {
		return aligners.Alignment{}, err
	}
	config, words := &m.state.Config, m.encode(pair)
	var posteriors [2][]float64
	var best [2]bitext.Links
	for side := range best {
		if config.emits(side) && !pair.Empty() {
			posteriors[side], best[side] = m.infer(words, side)
		}
	}
	confidence := func(link bitext.Link) float64 {
		at := link.Source*pair.Target.Len() + link.Target
		switch {
		case posteriors[source] == nil:
			return posteriors[target][at]
		case posteriors[target] == nil:
			return posteriors[source][at]
		}
		return math.Sqrt(posteriors[source][at] * posteriors[target][at])
	}
	var alignment aligners.Alignment
	for _, link := range m.merge(best, confidence) {
		if confidence := float32(confidence(link)); confidence >= config.Threshold {
			alignment.Links, alignment.Confidence = append(alignment.Links, link), append(alignment.Confidence, confidence)
		}
	}
	return alignment, ctx.Err()
}

// merge makes one alignment of the likeliest links of each direction.
func (m *Model) merge(best [2]bitext.Links, confidence func(bitext.Link) float64) bitext.Links {
	c := &m.state.Config
	if c.Direction == aligners.Both && c.Heuristic != "" {
		return c.Heuristic.Merge(best[target], best[source])
	}
	union := bitext.NewLinks(slices.Concat(best[:]...))
	if c.Direction != aligners.Both || c.Threshold > 0 {
		return union
	}
	// A word that comes many times has no high posterior, but the directions may still agree.
	return union.Filter(func(link bitext.Link) bool {
		return confidence(link) >= m.state.Settings.Threshold || (best[source].Has(link) && best[target].Has(link))
	})
}

// infer returns the posteriors of one direction, by source and then target word, and its likeliest links.
func (m *Model) infer(words [2][]int32, side int) (posteriors []float64, best bitext.Links) {
	posteriors = make([]float64, len(words[source])*len(words[target]))
	var room scratch
	for j := range words[side] {
		row := m.posteriors(&room, words, side, j)
		for i, posterior := range row[:len(row)-1] {
			link := linkOf(side, j, i)
			posteriors[link.Source*len(words[target])+link.Target] = posterior
		}
		if i := slices.Index(row, slices.Max(row)); i >= 0 && row[i] > row[len(row)-1] {
			best = append(best, linkOf(side, j, i))
		}
	}
	return posteriors, bitext.NewLinks(best)
}

func linkOf(side, emitted, given int) bitext.Link {
	if side == source {
		return bitext.Link{Source: emitted, Target: given}
	}
	return bitext.Link{Source: given, Target: emitted}
}
