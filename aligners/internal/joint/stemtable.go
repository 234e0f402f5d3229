package joint

import "github.com/hornalign/hornalign/aligners/internal/tally"

// stemPair is the count of the links between a row's source stem and a target stem.
type stemPair struct {
	target int32   // 1 + the stem, or 0 in an empty slot
	owner  uint32  // the pair that gave most of it
	count  float32 // as any other pair sees it
	own    float32 // as the owner sees it
}

// stemTable holds the link counts of one level of the back-off chain. Each source
// stem has a hash table of its own, so that a word's look-ups stay in a few cache lines.
type stemTable struct {
	starts []int // of each source stem's slots
	slots  []stemPair
	filter []uint8      // eight bits for each slot, which settle most misses
	totals [2][]float32 // links by stem
}

// stemRow is the part of a table for one source stem.
type stemRow struct {
	slots  []stemPair
	filter []uint8
}

func (t *stemTable) row(stem int32) stemRow {
	start, end := t.starts[stem], t.starts[stem+1]
	return stemRow{t.slots[start:end], t.filter[start:end]}
}

func hashOfStem(stem int32) uint32 { return uint32(stem+1) * 0x9e3779b1 }

// bit returns a hash's place in the filter. Its slot is that of the byte.
func (r stemRow) bit(hash uint32) int  { return int(uint64(hash) * uint64(8*len(r.filter)) >> 32) }
func (r stemRow) home(hash uint32) int { return r.bit(hash) >> 3 }

// sift returns, in the room of hits, the words whose stems the row may have. Its
// loop has no branch that depends on memory, so the cache misses overlap.
//
//go:noinline
func (r stemRow) sift(words column, hits []int32) []int32 {
	filter, found := r.filter, 0
	if len(filter) == 0 {
		return nil
	}
	bits := uint64(8 * len(filter))
	for word := range words {
		bit := uint64(words[word].hash) * bits >> 32
		hits[found] = int32(word)
		found += int(uint32(filter[bit>>3]) >> (bit & 7) & 1)
	}
	return hits[:found]
}

// touch reads the first slot of each of some words.
func (r stemRow) touch(words column, hits []int32) (sum int32) {
	for _, word := range hits {
		sum += r.slots[r.home(words[word].hash)].target
	}
	return sum
}

// slot returns the slot of a stem, or else the empty one where it would go.
func (r stemRow) slot(stem int32, hash uint32) *stemPair {
	for at := r.home(hash); ; {
		if slot := &r.slots[at]; slot.target == stem+1 || slot.target == 0 {
			return slot
		}
		if at++; at == len(r.slots) {
			at = 0
		}
	}
}

// fill adds up the links of the source words, a stem at a time.
func (t *stemTable) fill(level int, linksOf func(word int32) []tally.Entry, languages *[2]language, s *lexiconSettings) {
	sources, targets := languages[source].stems[level].Len(), languages[target].stems[level].Len()
	// The words of each stem are a list: first has 1 + its first word, and next likewise.
	first, next := make([]int32, sources), make([]int32, len(languages[source].types))
	for word := range languages[source].types {
		stem := languages[source].types[word].stems[level]
		first[stem], next[word] = int32(word+1), first[stem]
	}
	stemOf := make([]int32, len(languages[target].types))
	for word := range stemOf {
		stemOf[word] = languages[target].types[word].stems[level]
	}
	sums, met := make([]tally.Entry, targets), []int32(nil)
	gather := func(stem int) {
		for _, f := range met {
			sums[f] = tally.Entry{}
		}
		met = met[:0]
		for word := first[stem]; word > 0; word = next[word-1] {
			for _, link := range linksOf(word - 1) {
				_, f := link.Key.Split()
				sum := &sums[stemOf[f]]
				if sum.Key == 0 {
					met = append(met, stemOf[f])
				}
				*sum = tally.Entry{Key: link.Key, Sum: sum.Sum + link.Sum, Largest: max(sum.Largest, link.Largest)}
			}
		}
	}
	t.starts = make([]int, sources+1)
	for stem := range sources {
		gather(stem)
		t.starts[stem+1] = t.starts[stem] + 2*len(met)
	}
	t.slots, t.filter = make([]stemPair, t.starts[sources]), make([]uint8, t.starts[sources])
	totals := [2]tally.Vector{make(tally.Vector, sources), make(tally.Vector, targets)}
	for stem := range sources {
		gather(stem)
		row := t.row(int32(stem))
		for _, f := range met {
			row.put(f, sums[f], s)
			totals[source][stem] += sums[f].Sum
			totals[target][f] += sums[f].Sum
		}
	}
	for side, amounts := range totals {
		t.totals[side] = make([]float32, len(amounts))
		for stem, amount := range amounts {
			t.totals[side][stem] = amount.Float()
		}
	}
}

func (r stemRow) put(stem int32, entry tally.Entry, s *lexiconSettings) {
	hash, sum, largest := hashOfStem(stem), entry.Sum.Float(), entry.Largest.Amount().Float()
	bit := r.bit(hash)
	r.filter[bit>>3] |= 1 << (bit & 7)
	// Of the other pairs, none gave more than the owner, or than all the rest.
	*r.slot(stem, hash) = stemPair{target: stem + 1, owner: entry.Largest.Owner(),
		own: sum - float32(s.LeaveOut*largest), count: sum - float32(s.LeaveOutGuess*min(largest, sum-largest))}
}
