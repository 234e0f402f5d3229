// Package tally holds the expected counts of EM training. Counts are integers
// in fixed point, so that their sum does not depend on the order of addition.
package tally

import (
	"math/bits"
	"slices"

	"github.com/hornalign/hornalign/internal/cache"
)

// Amount is an expected count in units of 2^-24.
type Amount int64

// One is a count of 1.
const One Amount = 1 << 24

// Of rounds a count down to an Amount.
func Of(count float32) Amount { return Amount(count * float32(One)) }

// Float returns the count.
func (a Amount) Float() float32 { return float32(a) / float32(One) }

// Key is a pair of numbers that is counted together.
type Key uint64

// KeyOf packs two numbers, neither of them negative. No key is 0.
func KeyOf(first, second int32) Key { return Key(first+1)<<32 | Key(uint32(second)) }

// Split undoes [KeyOf].
func (k Key) Split() (first, second int32) { return int32(k>>32) - 1, int32(k) }

// Hash spreads a key over the high bits of a word.
func (k Key) Hash() uint64 { return uint64(k) * 0x9e3779b97f4a7c15 }

// Share is the part of a count that came from one sentence pair, with that
// pair's fingerprint. The greater amount is the greater Share.
type Share uint64

// ShareOf packs an amount, capped below 256, with its owner.
func ShareOf(amount Amount, owner uint32) Share {
	return Share(min(amount, 1<<32-1))<<32 | Share(owner)
}

// Amount returns the size of the share.
func (s Share) Amount() Amount { return Amount(s >> 32) }

// Owner returns the fingerprint of the pair that it came from.
func (s Share) Owner() uint32 { return uint32(s) }

// Entry is the count of one key.
type Entry struct {
	Key     Key
	Sum     Amount
	Largest Share // lets a pair take its own part out of the sum later
}

// Table is a sparse table of counts. The zero value is empty.
type Table struct {
	slots []Entry // open addressing, at most three quarters full
	size  int
}

// Add adds an entry to the one of the same key.
func (t *Table) Add(entry Entry) {
	if 4*t.size >= 3*len(t.slots) {
		t.resize(max(len(t.slots)+len(t.slots)/2, 64))
	}
	slot := t.find(entry.Key)
	if slot.Key == 0 {
		slot.Key = entry.Key
		t.size++
	}
	slot.Sum += entry.Sum
	slot.Largest = max(slot.Largest, entry.Largest)
}

// Get returns the sum of a key.
func (t *Table) Get(key Key) Amount {
	if t.size == 0 {
		return 0
	}
	return t.find(key).Sum
}

// Len returns the number of keys.
func (t *Table) Len() int { return t.size }

// All visits the entries in no fixed order.
func (t *Table) All(visit func(Entry) bool) {
	for _, entry := range t.slots {
		if entry.Key != 0 && !visit(entry) {
			return
		}
	}
}

// Sorted returns the entries whose sum is at least least, in the order of their keys.
func (t *Table) Sorted(least Amount) []Entry {
	entries := make([]Entry, 0, t.size)
	for entry := range t.All {
		if entry.Sum >= least {
			entries = append(entries, entry)
		}
	}
	return sortByKey(entries, make([]Entry, len(entries)))
}

// Drain is Sorted for all entries, and leaves the table empty. It needs less memory.
func (t *Table) Drain() []Entry {
	entries := slices.AppendSeq(make([]Entry, 0, t.size), t.All)
	copy(entries, sortByKey(entries, t.slots[:len(entries)]))
	*t = Table{}
	return entries
}

// sortByKey is a radix sort that skips the bytes in which all keys agree.
func sortByKey(entries, spare []Entry) []Entry {
	var differing Key
	for _, entry := range entries {
		differing |= entry.Key ^ entries[0].Key
	}
	for shift := 0; shift < 64; shift += 8 {
		if uint8(differing>>shift) == 0 {
			continue
		}
		var starts [256]int
		for _, entry := range entries {
			starts[uint8(entry.Key>>shift)]++
		}
		for digit, next := 0, 0; digit < len(starts); digit++ {
			starts[digit], next = next, next+starts[digit]
		}
		for _, entry := range entries {
			start := &starts[uint8(entry.Key>>shift)]
			spare[*start] = entry
			*start++
		}
		entries, spare = spare, entries
	}
	return entries
}

// Reserve makes room for n keys in all. Copying a table into a smaller one in
// slot order would pile the keys up at its start, so do this first.
func (t *Table) Reserve(n int) {
	if slots := 4*n/3 + 1; slots > len(t.slots) {
		t.resize(slots)
	}
}

func (t *Table) find(key Key) *Entry {
	for at := t.home(key); ; {
		if slot := &t.slots[at]; slot.Key == key || slot.Key == 0 {
			return slot
		}
		if at++; at == len(t.slots) {
			at = 0
		}
	}
}

func (t *Table) home(key Key) int {
	at, _ := bits.Mul64(key.Hash(), uint64(len(t.slots)))
	return int(at)
}

// Prefetch asks for the memory that Add will need.
func (t *Table) Prefetch(key Key) {
	if len(t.slots) > 0 {
		cache.Prefetch(&t.slots[t.home(key)])
	}
}

func (t *Table) resize(slots int) {
	old := t.slots
	t.slots = make([]Entry, slots)
	for _, entry := range old {
		if entry.Key != 0 {
			*t.find(entry.Key) = entry
		}
	}
}
