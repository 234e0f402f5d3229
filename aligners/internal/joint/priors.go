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

// newAffinities fits one trait to the counts of links by source and target category.
func (s *affinitySettings) newAffinities(trait int, links tally.Vector) *affinities {
	var totals [2][categories]float64
	total := 1.0
	for at, amount := range links {
		totals[source][at/categories] += float64(amount.Float())
		totals[target][at%categories] += float64(amount.Float())
		total += float64(amount.Float())
	}
	table := &affinities{}
	for at, amount := range links {
		a, b := at/categories, at%categories
		expected := totals[source][a] * totals[target][b] / total
		ratio := (float64(amount.Float()) + s.Strength) / (expected + s.Strength)
		table[a][b] = affinity{float32(math.Pow(ratio, s.PriorPower[trait])), float32(math.Pow(ratio, s.AlwaysPower[trait]))}
	}
	return table
}

// jumpModel has the jumps that lead to a word, by the kinds of the word before it and of itself.
type jumpModel [categories][categories]*trellis.Jumps

const jumpCells = categories * categories * trellis.Widths

func jumpCell(before, kind category) int {
	return (int(before)*categories + int(kind)) * trellis.Widths
}

// newJumpModel smooths the counts of each context towards those of its two kinds alone.
func (s *jumpSettings) newJumpModel(counts tally.Vector) *jumpModel {
	var all, start trellis.Weights
	var byBefore, byKind [categories]trellis.Weights
	context := func(before, kind int) (weights trellis.Weights) {
		for width, amount := range counts[jumpCell(category(before), category(kind)):][:trellis.Widths] {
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
	model := &jumpModel{}
	for before := range categories {
		for kind := range categories {
			if model[before][kind] = model[befores[before]][kinds[kind]]; model[before][kind] != nil {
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
			model[before][kind] = trellis.NewJumps(&weights)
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
	byKind         [categories]float32
	unlinked, seen []float32 // by the first stem
	// The settings: see odds.
	strength, trust, base, most float32
	usual                       float32
	power                       int
}

// The null counts are pairs of cells, unlinked and seen: first by kind, then by stem.
func nullCells(l *language) int { return 2 * (categories + l.stems[0].Len()) }

func (s *nullSettings) newNullModel(counts tally.Vector) *nullModel {
	n := &nullModel{strength: float32(s.Strength), trust: float32(s.Trust), base: float32((1 - s.Trust) * s.Usual), most: s.Most, usual: float32(s.Usual), power: s.FertilityPower}
	for at := 0; at < len(counts); at += 2 {
		unlinked, seen := counts[at].Float(), counts[at+1].Float()
		if kind := at / 2; kind < categories {
			n.byKind[kind] = (unlinked + float32(s.Usual*s.Strength)) / (seen + n.strength)
		} else {
			n.unlinked, n.seen = append(n.unlinked, unlinked), append(n.seen, seen)
		}
	}
	return n
}

// odds returns the odds of null against a link for a word.
func (n *nullModel) odds(word *token) float32 {
	chance := n.byKind[word.kind]
	if stem := word.stems[0]; stem != unknown {
		chance = (n.unlinked[stem] + float32(n.strength*chance)) / (n.seen[stem] + n.strength)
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
