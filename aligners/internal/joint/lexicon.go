package joint

import (
	"math"
	"slices"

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
	// A source word has the first block of its stem's row, and their number.
	start, blocks uint32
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
		if stem == unknown {
			continue
		}
		table, part := &l.levels[level], &c.levels[level]
		total := table.total(side, stem)
		if part.rarity = l.total / (total + 1); side == source {
			part.start, part.blocks = table.rows[stem].start, table.rows[stem+1].start-table.rows[stem].start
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

// lexiconSearch is the room for looking up the links of a pair.
type lexiconSearch struct {
	// The target words that a level is asked about. The last has the tails of compounds.
	columns [levels + 2][]column
	hits    []hit
}

// column is a target word with its stem at one level.
type column struct{ stem, word int32 }

// hit is a link whose bit is set in a row.
type hit struct {
	column
	source       int32
	block, place uint32
}

// addCounts adds to given[source] the evidence of the counts for each target word as the translation of each
// source word, and to given[target] that for the other way. Tails count where either word is a compound.
func (w *workspace) addCounts() {
	s, sources, targets := &w.search, w.tokens[source], w.tokens[target]
	for level := range s.columns {
		s.columns[level] = s.columns[level][:0]
		for word := range targets {
			if stem := targets[word].stems[min(level, tailLevel)]; stem != unknown && (level <= tailLevel || targets[word].compound) {
				s.columns[level] = append(s.columns[level], column{stem, int32(word)})
			}
		}
	}
	// The tables are far larger than the cache. So the links of some rows pass each step together, and their misses overlap.
	const rowsAtOnce = 32
	s.hits = slices.Grow(s.hits[:0], (levels+1)*(min(len(sources), rowsAtOnce)*len(targets)+1))
	for first := 0; first < len(sources); first += rowsAtOnce {
		var hits [levels + 1][]hit
		room := s.hits[:cap(s.hits)]
		for level := range hits {
			table, found := &w.model.lexicon.levels[level], 0
			for i := first; i < min(first+rowsAtOnce, len(sources)); i++ {
				row, columns := &w.chains[source][i].levels[level], s.columns[level]
				if level == tailLevel && !sources[i].compound {
					columns = s.columns[level+1]
				}
				found += table.sift(row, int32(i), columns, room[found:])
			}
			hits[level], room = room[:found], room[found:]
			table.locate(hits[level])
		}
		for level, found := range hits {
			w.addHits(level, found)
		}
	}
}

// sift fills in the links that a row may have, and returns their number. No branch of its loop depends on the table.
func (t *stemTable) sift(row *backOff, source int32, columns []column, hits []hit) (found int) {
	if row.blocks == 0 {
		return 0
	}
	blocks, start, mask := t.blocks, row.start, row.blocks-1
	for _, c := range columns {
		block := start + uint32(c.stem)/blockBits&mask
		h := &hits[found]
		h.column, h.source, h.block = c, source, block
		found += int(blocks[block].bits >> (c.stem & (blockBits - 1)) & 1)
	}
	return found
}

func (t *stemTable) locate(hits []hit) {
	for at := range hits {
		h := &hits[at]
		h.place = t.blocks[h.block].place(h.stem)
		cache.Prefetch(&t.pairs[h.place])
	}
}

func (w *workspace) addHits(level int, hits []hit) {
	table, sources, targets := &w.model.lexicon.levels[level], w.chains[source], w.chains[target]
	for at := range hits {
		h := &hits[at]
		pair := &table.pairs[h.place]
		if pair.target&^shared != uint32(h.stem) {
			if pair.target&shared == 0 {
				continue
			}
			if pair = table.other(h.block, h.stem); pair == nil {
				continue
			}
		}
		count := pair.count
		if pair.owner == w.owner {
			count = pair.own
		}
		e, f := &sources[h.source].levels[level], &targets[h.word].levels[level]
		*w.given[source].At(int(h.source), int(h.word)) += float32(count * e.weight * f.rarity)
		*w.given[target].At(int(h.source), int(h.word)) += float32(count * f.weight * e.rarity)
	}
}
