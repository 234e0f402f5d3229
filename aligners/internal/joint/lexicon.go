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
	levels   [levels + 1]stemTable
	total    float32
	common   [2][]chain // of the commonest words
	settings *lexiconSettings
	// cognates is what each cognate score adds to the prior of a link, as a multiple of it.
	cognates [cognateSteps + 1]float32
}

const (
	cognateSteps = 32
	keptChains   = 2048
)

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
	inParallel(len(l.levels), func(level int) { l.levels[level].fill(level, linksOf, languages, s) })
	for side := range l.common {
		l.common[side] = make([]chain, min(len(languages[side].types), keptChains))
		for id := range l.common[side] {
			l.common[side][id] = l.newChain(side, &languages[side].types[id])
		}
	}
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
	levels   [levels + 1]backOff
	rest     float32
	compound bool
}

func (l *lexicon) chain(side int, word *wordType) chain {
	if uint(word.id) < uint(len(l.common[side])) {
		return l.common[side][word.id]
	}
	return l.newChain(side, word)
}

func (l *lexicon) newChain(side int, word *wordType) chain {
	c, tailRest := chain{rest: 1, compound: word.compound}, float32(0)
	for level, stem := range word.stems {
		if level == tailStems {
			tailRest = c.rest
		}
		if stem == unknown {
			c.levels[level].stem = unknown
			continue
		}
		total, part := l.levels[level].totals[side][stem], &c.levels[level]
		*part = backOff{stem: stem, hash: hashOfStem(stem), rarity: l.total / (total + 1)}
		if others := max(total-l.settings.OwnTotal, 0); level == tailLevel {
			// The tail stands beside the stem of its length, and takes nothing from the prior.
			part.weight = tailRest / (others + l.settings.TailBackOff)
		} else {
			part.weight = c.rest / (others + l.settings.BackOff[level])
			c.rest = float32(part.weight * l.settings.BackOff[level])
		}
	}
	return c
}

// column is the part of each word of a sentence at one level.
type column []backOff

// columns are the parts of the words of a target sentence.
type columns struct {
	levels    [levels + 1]column
	compounds []int32             // the words that are
	hits      [levels + 1][]int32 // room for one for each word
	touched   int32               // means nothing, but keeps the loads that lead to it
}

// addCounts adds to given[source] the evidence of the counts for each target
// word as the translation of source word e, and to given[target] that for e as
// the translation of each target word. Tails count where either word is a compound.
func (l *lexicon) addCounts(given [2][]float32, chain *chain, targets *columns, owner uint32) {
	// The slots are far apart in memory. Touching them all first lets the cache misses overlap.
	var rows [levels + 1]stemRow
	var hits [levels + 1][]int32
	for level := range l.levels {
		if stem := chain.levels[level].stem; stem != unknown {
			rows[level] = l.levels[level].row(stem)
			if level == tailLevel && !chain.compound && len(rows[level].slots) > 0 {
				hits[level] = targets.compounds
			} else {
				hits[level] = rows[level].sift(targets.levels[level], targets.hits[level])
			}
		}
	}
	for level := range hits {
		targets.touched += rows[level].touch(targets.levels[level], hits[level])
	}
	for level := range hits {
		e, row := &chain.levels[level], rows[level]
		for _, word := range hits[level] {
			f := &targets.levels[level][word]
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
