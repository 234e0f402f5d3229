package joint

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/hornalign/hornalign/internal/cache"
)

// lexiconSearch is the room for looking up the links of a pair.
type lexiconSearch struct {
	groups [levels + 1][]stemGroup
	// These have a bit for each target word.
	compounds, stemmed []uint8
	rows               []rowPlace
	marks              []uint8
	hits               []hit
}

// group is the number of target words that one byte of marks stands for.
const group = 8

// stemGroup has the stems of some target words at one level, and the sources of their columns.
type stemGroup struct {
	stems   [group]int32
	sources [group]uint32
}

// rowPlace has the first block of a row, their number less one, and the row's bit among the sources of a column.
type rowPlace struct{ start, mask, bit uint32 }

// hit is a link whose bit is set in a row.
type hit struct {
	pair                 *stemPair
	source, target, stem int32
	block                uint32
}

// addCounts adds to given[source] the evidence of the counts for each target word as the translation of each
// source word, and to given[target] that for the other way. Tails count where either word is a compound.
func (w *workspace) addCounts() {
	s, targets := &w.search, w.tokens[target]
	s.compounds = zeroed(s.compounds, (len(targets)+group-1)/group)
	s.stemmed = zeroed(s.stemmed, len(s.compounds))
	for level := range s.groups {
		s.groups[level] = zeroed(s.groups[level], len(s.compounds))
	}
	for word := range targets {
		for level, stem := range &targets[word].stems {
			g := &s.groups[level][word/group]
			g.stems[word%group], g.sources[word%group] = stem, w.chains[target][word].levels[level].mask
		}
		if targets[word].compound {
			s.compounds[word/group] |= 1 << (word % group)
		}
		s.stemmed[word/group] |= w.needsStems(target, word) & (1 << (word % group))
	}
	isCompound := func(t token) bool { return t.compound }
	compounds := slices.ContainsFunc(w.tokens[source], isCompound) || slices.ContainsFunc(targets, isCompound)
	// The tables are far larger than the cache. So the links of some rows pass each step together, and their misses overlap.
	const rowsAtOnce = 16
	for first := 0; first < len(w.tokens[source]); first += rowsAtOnce {
		var ends [levels + 2]int
		s.hits = s.hits[:0]
		for level := range s.groups {
			if level != tailLevel || compounds {
				w.findHits(level, first, min(first+rowsAtOnce, len(w.tokens[source])))
			}
			ends[level+1] = len(s.hits)
		}
		for level := range s.groups {
			w.addHits(level, s.hits[ends[level]:ends[level+1]])
		}
	}
}

// needsStems is 0 for a word that is so common that they add next to nothing, and otherwise all ones.
func (w *workspace) needsStems(side, word int) uint8 {
	s, own := &w.settings.Lexicon, &w.chains[side][word].levels[0]
	return ones(own.weight == 0) | ones(own.weight*s.BackOff[0] >= s.StemsFrom)
}

func ones(holds bool) (mask uint8) {
	if holds {
		mask = 0xFF
	}
	return mask
}

// findHits appends those of some source words at one level, and asks for their counts.
func (w *workspace) findHits(level, first, end int) {
	s, table := &w.search, &w.model.lexicon.levels[level]
	groups, words, blocks := len(s.compounds), s.groups[level], table.blocks
	s.rows = s.rows[:0]
	for i := first; i < end; i++ {
		part := &w.chains[source][i].levels[level]
		row := rowPlace{part.start, part.mask, uint32(w.tokens[source][i].stems[level]) % blockBits}
		_ = blocks[int(row.start)+int(row.mask)] // the vector loop checks nothing
		s.rows = append(s.rows, row)
	}
	s.marks = zeroed(s.marks, (len(s.rows)*groups+7)&^7)
	sift(s.marks, blocks, s.rows, words)
	for i := first; level > 0 && i < end; i++ {
		stemmed, whole := w.needsStems(source, i), ones(level != tailLevel || w.tokens[source][i].compound)
		marks := s.marks[(i-first)*groups:][:groups]
		for at := range marks {
			marks[at] &= (stemmed | s.stemmed[at]) & (whole | s.compounds[at])
		}
	}
	hits, perRow := s.hits, 1<<40/uint64(group*groups)+1 // a product is quicker than a quotient
	for at := 0; at < len(s.marks); at += 8 {
		for marks := binary.LittleEndian.Uint64(s.marks[at:]); marks != 0; marks &= marks - 1 {
			bit := group*at + bits.TrailingZeros64(marks)
			row := int(uint64(bit) * perRow >> 40)
			word := uint(bit - row*group*groups)
			stem := words[word/group].stems[word%group]
			block := s.rows[row].blockOf(stem)
			hits = slices.Grow(hits, 1)[:len(hits)+1]
			h := &hits[len(hits)-1] // filled in place, as a copy would wait for its parts
			h.source, h.target, h.stem, h.block = int32(first+row), int32(word), stem, block
			h.pair = &table.pairs[blocks[block].place(stem)]
		}
	}
	cache.PrefetchEach(hits[len(s.hits):])
	s.hits = hits
}

func (r rowPlace) blockOf(stem int32) uint32 { return r.start + uint32(stem)/blockBits&r.mask }

// plainSift has a bit in marks for each row and each stem, which it sets if the row may have that stem.
func plainSift(marks []uint8, blocks []stemBlock, rows []rowPlace, words []stemGroup) {
	at := 0
	for _, row := range rows {
		for g := range words {
			var found uint32
			for word, stem := range &words[g].stems {
				if words[g].sources[word]>>row.bit&1 != 0 {
					found |= blocks[row.blockOf(stem)].bits >> (stem & (blockBits - 1)) & 1 << word
				}
			}
			marks[at] = uint8(found)
			at++
		}
	}
}

func (w *workspace) addHits(level int, hits []hit) {
	table, sources, targets := &w.model.lexicon.levels[level], w.chains[source], w.chains[target]
	forSource, forTarget, stride := w.given[source].Cells(), w.given[target].Cells(), w.given[source].Stride()
	for at := range hits {
		h := &hits[at]
		pair, stem := h.pair, h.stem
		if pair.target&^shared != uint32(stem) {
			if pair.target&shared == 0 {
				continue
			}
			if pair = table.other(h.block, stem); pair == nil {
				continue
			}
		}
		count := pair.count
		if pair.owner == w.owner {
			count = pair.own
		}
		e, f, cell := &sources[h.source].levels[level], &targets[h.target].levels[level], int(h.source)*stride+int(h.target)
		forSource[cell] += float32(count * e.weight * f.rarity)
		forTarget[cell] += float32(count * f.weight * e.rarity)
	}
}
