package joint

import (
	"math"

	"github.com/hornalign/hornalign/aligners/internal/tally"
)

// lexicon estimates how much likelier a word is as the translation of another
// than by itself: t(f|e)/p(f). Each level of stems is a Dirichlet prior for the
// level above it. A pair's own links are left out of the counts that it sees,
// which stops rare words from collecting links.
type lexicon struct {
	levels   [levels]stemTable
	total    float32
	settings *lexiconSettings
	// cognates is what each cognate score adds to the prior of a link, as a multiple of it.
	cognates [cognateSteps + 1]float32
}

const cognateSteps = 32

func (s *lexiconSettings) newLexicon(links []tally.Entry, languages *[2]language) *lexicon {
	l := &lexicon{settings: s}
	for step := 1; step <= cognateSteps; step++ {
		l.cognates[step] = s.CognateWeight * float32(math.Exp(s.CognateSlope*(float64(step)/cognateSteps-1)))
	}
	var total tally.Amount
	for _, link := range links {
		total += link.Sum
	}
	l.total = total.Float() + 1
	// The links are in the order of their source words.
	starts := make([]int, len(languages[source].types)+1)
	for _, link := range links {
		word, _ := link.Key.Split()
		starts[word+1]++
	}
	for word := range languages[source].types {
		starts[word+1] += starts[word]
	}
	linksOf := func(word int32) []tally.Entry { return links[starts[word]:starts[word+1]] }
	inParallel(levels, func(level int) { l.levels[level].fill(level, linksOf, languages, s) })
	return l
}

// backOff is one word's part in the estimate, at one level.
type backOff struct {
	stem   int32
	hash   uint32  // of the stem
	weight float32 // of a count, when the word is the given one
	rarity float32 // 1/p(stem), when it is the predicted one
}

// chain is a word's part at each level, and the weight that is left for the prior.
type chain struct {
	levels [levels]backOff
	rest   float32
}

func (l *lexicon) chain(side int, word *wordType) chain {
	c := chain{rest: 1}
	for level, stem := range word.stems {
		if stem == unknown {
			c.levels[level].stem = unknown
			continue
		}
		total, strength := l.levels[level].totals[side][stem], l.settings.BackOff[level]
		weight := c.rest / (max(total-l.settings.OwnTotal, 0) + strength)
		c.levels[level] = backOff{stem: stem, hash: hashOfStem(stem), weight: weight, rarity: l.total / (total + 1)}
		c.rest = float32(weight * strength)
	}
	return c
}

// column is the part of each word of a sentence at one level.
type column []backOff

// addCounts adds to given[source] the evidence of the counts for each target
// word as the translation of source word e, and to given[target] that for e as
// the translation of each target word. Hits is room for one for each target word.
func (l *lexicon) addCounts(given [2][]float32, e *chain, targets *[levels]column, owner uint32, hits []int32) {
	for level := range l.levels {
		e := &e.levels[level]
		if e.stem == unknown {
			continue
		}
		row := l.levels[level].row(e.stem)
		for _, word := range row.sift(targets[level], hits) {
			f := &targets[level][word]
			if f.stem == unknown {
				continue
			}
			pair := row.slot(f.stem, f.hash)
			count := pair.count
			if pair.owner == owner {
				count = pair.own
			}
			given[source][word] += float32(count * e.weight * f.rarity)
			given[target][word] += float32(count * f.weight * e.rarity)
		}
	}
}
