package joint

import (
	"math/bits"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/tally"
)

// stemPair is the count of the links between a row's source stem and a target stem.
type stemPair struct {
	target uint32  // the stem, and perhaps the flag shared
	owner  uint32  // the pair that gave most of it
	count  float32 // as any other pair sees it
	own    float32 // as the owner sees it
}

// shared marks a pair whose bit stands for others too. Those lie at the end of its block.
const shared = 1 << 31

// stemTable holds the link counts of one level of the back-off chain. Each source stem has a row of
// bits, a power of two long, in which a target stem has the bit of its number. Its pairs follow the order
// of the bits. The commonest stems have the lowest numbers, so what is needed most lies in a few cache lines.
type stemTable struct {
	rows    []stemRow // by source stem, and one more for the end
	blocks  []stemBlock
	pairs   []stemPair
	targets []stemColumn // by target stem
}

type stemRow struct {
	total float32 // of its links
	start uint32  // of its blocks
}

type stemColumn struct {
	total float32
	// sources has a bit for each source stem that it is linked to, by its lowest bits. A rare
	// stem has few, which spares most of its look-ups in the long rows of common words.
	sources uint32
}

// stemBlock has some bits of a row, and the place of their first pair.
type stemBlock struct{ bits, first uint32 }

const (
	blockBits   = 32
	bitsPerPair = 16 // at least, so that few stems share one
)

func (t *stemTable) total(side int, stem int32) float32 {
	if side == source {
		return t.rows[stem].total
	}
	return t.targets[stem].total
}

// place returns that of the pair which has a stem's bit, which must be set.
func (b stemBlock) place(stem int32) uint32 {
	return b.first + uint32(bits.OnesCount32(b.bits&(1<<(stem&(blockBits-1))-1)))
}

// other looks for a stem among the pairs of a block that share their bits. It may return nil.
func (t *stemTable) other(block uint32, stem int32) *stemPair {
	for at := t.blocks[block].first + uint32(bits.OnesCount32(t.blocks[block].bits)); at < t.blocks[block+1].first; at++ {
		if t.pairs[at].target == uint32(stem) {
			return &t.pairs[at]
		}
	}
	return nil
}

// stemSums adds up the links of the source words, a stem at a time.
type stemSums struct {
	linksOf func(word int32) []tally.Entry
	// The words of each stem are a list: first has 1 + its first word, and next likewise.
	first, next []int32
	stemOf      []int32       // each target word
	sums        []tally.Entry // by target stem
	met         []int32
}

func newStemSums(level int, linksOf func(word int32) []tally.Entry, languages *[2]language) *stemSums {
	sources, targets := &languages[source], &languages[target]
	s := &stemSums{
		linksOf: linksOf, first: make([]int32, sources.stems[level].Len()), next: make([]int32, len(sources.types)),
		stemOf: make([]int32, len(targets.types)), sums: make([]tally.Entry, targets.stems[level].Len()),
	}
	for word := range sources.types {
		stem := sources.types[word].stems[level]
		s.first[stem], s.next[word] = int32(word+1), s.first[stem]
	}
	for word := range s.stemOf {
		s.stemOf[word] = targets.types[word].stems[level]
	}
	return s
}

func (s *stemSums) gather(stem int) {
	for _, f := range s.met {
		s.sums[f] = tally.Entry{}
	}
	s.met = s.met[:0]
	for word := s.first[stem]; word > 0; word = s.next[word-1] {
		for _, link := range s.linksOf(word - 1) {
			_, f := link.Key.Split()
			sum := &s.sums[s.stemOf[f]]
			if sum.Key == 0 {
				s.met = append(s.met, s.stemOf[f])
			}
			*sum = tally.Entry{Key: link.Key, Sum: sum.Sum + link.Sum, Largest: max(sum.Largest, link.Largest)}
		}
	}
}

func (t *stemTable) fill(s *stemSums, settings *lexiconSettings) {
	pairs := 0
	t.rows = make([]stemRow, len(s.first)+1)
	for stem := range s.first {
		s.gather(stem)
		needed := (min(bitsPerPair*len(s.met), len(s.sums)) + blockBits - 1) / blockBits
		t.rows[stem+1].start, pairs = t.rows[stem].start+1<<bits.Len(uint(max(needed, 1)-1)), pairs+len(s.met)
	}
	t.blocks, t.pairs = make([]stemBlock, t.rows[len(s.first)].start+1), make([]stemPair, pairs)
	totals := make(tally.Vector, len(s.sums))
	t.targets = make([]stemColumn, len(totals))
	for stem := range s.first {
		s.gather(stem)
		var total tally.Amount
		for _, f := range s.met {
			total += s.sums[f].Sum
			totals[f] += s.sums[f].Sum
			t.targets[f].sources |= 1 << (stem % blockBits)
		}
		t.rows[stem].total = total.Float()
		t.fillRow(t.blocks[t.rows[stem].start:t.rows[stem+1].start+1], s, settings)
	}
	for stem, amount := range totals {
		t.targets[stem].total = amount.Float()
	}
}

// fillRow takes the row's blocks and the next row's first. The first of them knows where its pairs start.
func (t *stemTable) fillRow(blocks []stemBlock, s *stemSums, settings *lexiconSettings) {
	blockOf := func(stem int32) int { return int(stem/blockBits) & (len(blocks) - 2) }
	for _, f := range s.met {
		blocks[blockOf(f)].bits |= 1 << (f % blockBits)
		blocks[blockOf(f)+1].first++
	}
	for at := range blocks[1:] {
		blocks[at+1].first += blocks[at].first
	}
	const empty = shared - 1
	for at := blocks[0].first; at < blocks[len(blocks)-1].first; at++ {
		t.pairs[at].target = empty
	}
	for _, f := range s.met {
		sum, largest := s.sums[f].Sum.Float(), s.sums[f].Largest.Amount().Float()
		// Of the other pairs, none gave more than the owner, or than all the rest.
		pair := stemPair{uint32(f), s.sums[f].Largest.Owner(), sum - float32(settings.LeaveOutGuess*min(largest, sum-largest)), sum - float32(settings.LeaveOut*largest)}
		block := blocks[blockOf(f)]
		slot := &t.pairs[block.place(f)]
		if slot.target != empty {
			if slot.target &^= shared; pair.target < slot.target {
				pair, *slot = *slot, pair
			}
			slot.target |= shared
			rest := t.pairs[block.first+uint32(bits.OnesCount32(block.bits)):]
			slot = &rest[slices.IndexFunc(rest, func(other stemPair) bool { return other.target == empty })]
		}
		*slot = pair
	}
}
