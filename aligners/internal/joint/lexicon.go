package joint

import (
	"math"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/internal/cache"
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
	keptChains   = 4096
)

func (s *lexiconSettings) configure(l *lexicon) {
	l.settings = s
	for step := 1; step <= cognateSteps; step++ {
		l.cognates[step] = s.CognateWeight * float32(math.Exp(s.CognateSlope*(float64(step)/cognateSteps-1)))
	}
}

func (s *lexiconSettings) newLexicon(links []tally.Entry, languages *[2]language) *lexicon {
	l := &lexicon{}
	s.configure(l)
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
	inParallel(len(l.levels), func(level int) { l.levels[level].fill(newStemSums(level, linksOf, languages), s) })
	for side := range l.common {
		l.common[side] = make([]chain, min(len(languages[side].types), keptChains))
		for id := range l.common[side] {
			l.findChain(&l.common[side][id], side, &languages[side].types[id])
		}
	}
	return l
}

// backOff is one word's part in the estimate, at one level.
type backOff struct {
	weight float32 // of a count, when the word is the given one
	rarity float32 // 1/p(stem), when it is the predicted one
	// A source word has the first block of its row, and their number less one. A target word has the sources of its column.
	start, mask uint32
}

// chain is a word's part at each level, and the weight that is left for the prior.
type chain struct {
	levels [levels + 1]backOff
	rest   float32
}

// prefetch asks for the memory that chain will need.
func (l *lexicon) prefetch(side int, word *wordType) {
	if uint(word.id) < uint(len(l.common[side])) {
		cache.Prefetch(&l.common[side][word.id])
		cache.Prefetch(&l.common[side][word.id].rest)
		return
	}
	for level, stem := range word.stems {
		if stem != unknown && side == source {
			cache.Prefetch(&l.levels[level].rows[stem])
		} else if stem != unknown {
			cache.Prefetch(&l.levels[level].targets[stem])
		}
	}
}

func (l *lexicon) chain(c *chain, side int, word *wordType) {
	if uint(word.id) < uint(len(l.common[side])) {
		*c = l.common[side][word.id]
	} else {
		l.findChain(c, side, word)
	}
}

func (l *lexicon) findChain(c *chain, side int, word *wordType) {
	*c = chain{rest: 1}
	tailRest := float32(0)
	for level, stem := range word.stems {
		if level == tailStems {
			tailRest = c.rest
		}
		table, part := &l.levels[level], &c.levels[level]
		if stem == unknown {
			part.start = uint32(len(table.blocks) - 1) // the last has no bit
			continue
		}
		total := table.total(side, stem)
		if part.rarity = l.total / (total + 1); side == source {
			part.start, part.mask = table.rows[stem].start, table.rows[stem+1].start-table.rows[stem].start-1
		} else {
			part.mask = table.targets[stem].sources
		}
		if others := max(total-l.settings.OwnTotal, 0); level == tailLevel {
			// The tail stands beside the stem of its length, and takes nothing from the prior.
			part.weight = tailRest / (others + l.settings.TailBackOff)
		} else {
			part.weight = c.rest / (others + l.settings.BackOff[level])
			c.rest = float32(part.weight * l.settings.BackOff[level])
		}
	}
}
