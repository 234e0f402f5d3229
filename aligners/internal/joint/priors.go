package joint

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/aligners/internal/trellis"
)

// affinity says how much likelier than chance two categories are to be linked.
// It counts as the prior of the lexicon, where it matters to rare words, and
// once more, weakly, for all words.
type affinity struct{ prior, always float32 }

type affinities [categories][categories]affinity

// fit fits one trait to the counts of links by source and target category.
func (s *affinitySettings) fit(table *affinities, trait int, links tally.Vector) {
	var totals [2][categories]float64
	total := 1.0
	for at, amount := range links {
		totals[source][at/categories] += float64(amount.Float())
		totals[target][at%categories] += float64(amount.Float())
		total += float64(amount.Float())
	}
	for at, amount := range links {
		a, b := at/categories, at%categories
		expected := totals[source][a] * totals[target][b] / total
		ratio := (float64(amount.Float()) + s.Strength) / (expected + s.Strength)
		table[a][b] = affinity{float32(math.Pow(ratio, s.PriorPower[trait])), float32(math.Pow(ratio, s.AlwaysPower[trait]))}
	}
}

// jumpModel has the jumps that lead to a word, by the kinds of the word before it and of itself.
type jumpModel struct {
	places   []uint16 // in distinct, for each two kinds
	distinct []trellis.Jumps
}

// before returns the jumps that lead to a word, or to the end.
func (j *jumpModel) before(tokens []token, word int) *trellis.Jumps {
	return &j.distinct[j.places[jumpContext(kindsAround(tokens, word))]]
}

func kindsAround(tokens []token, word int) (last, kind category) {
	last, kind = edge, edge
	if word > 0 {
		last = tokens[word-1].kind
	}
	if word < len(tokens) {
		kind = tokens[word].kind
	}
	return last, kind
}

const jumpCells = categories * categories * trellis.Widths

func jumpContext(before, kind category) int { return int(before)*categories + int(kind) }

// newJumpModel smooths the counts of each context towards those of its two kinds alone.
func (s *jumpSettings) newJumpModel(counts tally.Vector) jumpModel {
	var all, start trellis.Weights
	var byBefore, byKind [categories]trellis.Weights
	context := func(before, kind int) (weights trellis.Weights) {
		for width, amount := range counts[jumpContext(category(before), category(kind))*trellis.Widths:][:trellis.Widths] {
			weights[width] = amount.Float()
		}
		return weights
	}
	for at, amount := range counts {
		if amount == 0 {
			continue
		}
		width, count := at%trellis.Widths, amount.Float()
		all[width] += count
		byBefore[at/trellis.Widths/categories][width] += count
		byKind[at/trellis.Widths%categories][width] += count
	}
	for width := range start {
		start[width] = float32(math.Pow(1+math.Abs(float64(width-trellis.Reach-1)), -s.FirstDecay))
	}
	start[trellis.Widths-1] *= s.FarPositions
	// Most kinds never occur, and the first such stands for the others.
	standIn := func(counted *[categories]trellis.Weights) (kinds [categories]int) {
		for kind := range kinds {
			if kinds[kind] = kind; counted[kind] == (trellis.Weights{}) {
				kinds[kind] = slices.Index(counted[:], trellis.Weights{})
			}
		}
		return kinds
	}
	befores, kinds := standIn(&byBefore), standIn(&byKind)
	all = smooth(all, smooth(start, start, 0), s.AllStrength)
	for kind := range categories {
		byBefore[kind], byKind[kind] = smooth(byBefore[kind], all, s.KindStrength), smooth(byKind[kind], all, s.KindStrength)
	}
	model := jumpModel{places: make([]uint16, categories*categories)}
	for before := range categories {
		for kind := range categories {
			if befores[before] != before || kinds[kind] != kind {
				model.places[before*categories+kind] = model.places[befores[before]*categories+kinds[kind]]
				continue
			}
			var prior trellis.Weights
			for width := range prior {
				prior[width] = byBefore[before][width] * byKind[kind][width] / all[width]
			}
			weights := smooth(context(before, kind), smooth(prior, prior, 0), s.PairStrength)
			for width := range weights {
				weights[width] += s.Floor
			}
			weights[trellis.Widths-1] = (weights[trellis.Widths-1]-s.Floor)/s.FarPositions + s.Floor
			model.places[before*categories+kind], model.distinct = uint16(len(model.distinct)), append(model.distinct, trellis.NewJumps(&weights))
		}
	}
	return model
}

// smooth returns the mean of a Dirichlet posterior.
func smooth(counts, prior trellis.Weights, strength float32) trellis.Weights {
	total := strength
	for _, count := range counts {
		total += count
	}
	for width := range counts {
		counts[width] = (counts[width] + float32(strength*prior[width])) / total
	}
	return counts
}

// nullModel has the chance that a word translates nothing.
type nullModel struct {
	byKind []float32
	byStem []nullCount // the first
	// The settings: see odds.
	strength, trust, base, most float32
	usual                       float32
	power                       int
}

type nullCount struct{ unlinked, seen float32 }

// The null counts are pairs of cells, unlinked and seen: first by kind, then by stem.
func nullCells(l *language) int { return 2 * (categories + l.stems[0].Len()) }

func (s *nullSettings) configure(n *nullModel) {
	n.strength, n.trust, n.base, n.most, n.usual, n.power = float32(s.Strength), float32(s.Trust), float32((1-s.Trust)*s.Usual), s.Most, float32(s.Usual), s.FertilityPower
}

func (s *nullSettings) newNullModel(counts tally.Vector) (n nullModel) {
	s.configure(&n)
	n.byKind, n.byStem = make([]float32, categories), make([]nullCount, 0, len(counts)/2)
	for at := 0; at < len(counts); at += 2 {
		unlinked, seen := counts[at].Float(), counts[at+1].Float()
		if kind := at / 2; kind < categories {
			n.byKind[kind] = (unlinked + float32(s.Usual*s.Strength)) / (seen + n.strength)
		} else {
			n.byStem = append(n.byStem, nullCount{unlinked, seen})
		}
	}
	return n
}

// odds returns the odds of null against a link for a word.
func (n *nullModel) odds(word *token) float32 {
	chance := n.byKind[word.kind]
	if stem := word.stems[0]; stem != unknown {
		chance = (n.byStem[stem].unlinked + float32(n.strength*chance)) / (n.byStem[stem].seen + n.strength)
	}
	chance = min(float32(n.trust*chance)+n.base, n.most)
	return chance / (1 - chance)
}

// fertile returns the factor on the links that the other side's words have to a word. Their HMM knows
// no fertility, and by itself would give them as readily to a word that seldom has a translation.
func (n *nullModel) fertile(nullOdds float32) float32 {
	factor, ratio := float32(1), 1/float32((1+nullOdds)*(1-n.usual))
	for range n.power {
		factor *= ratio
	}
	return factor
}
