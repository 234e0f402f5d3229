package vocabulary

import (
	"math/bits"
	"sort"
	"strings"
	"unsafe"

	"github.com/hornalign/hornalign/internal/cache"
)

// List holds strings end to end, with no pointer for each. So the collector passes over it, and a file can hold it as it is.
type List struct {
	Text []byte
	Ends []uint32
}

// ListOf copies some strings.
func ListOf(texts []string) (l List) {
	for _, text := range texts {
		l.Append(text)
	}
	return l
}

// Append adds a string at the end.
func (l *List) Append(text string) {
	l.Text = append(l.Text, text...)
	l.Ends = append(l.Ends, uint32(len(l.Text)))
}

// Len returns the number of strings.
func (l *List) Len() int { return len(l.Ends) }

// At returns a string, which shares the list's memory.
func (l *List) At(number int) string {
	start := uint32(0)
	if number > 0 {
		start = l.Ends[number-1]
	}
	text := l.Text[start:l.Ends[number]]
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// Search finds a string in a sorted list, or else the place where it would go.
func (l *List) Search(text string) (place int, found bool) {
	return sort.Find(l.Len(), func(at int) int { return strings.Compare(text, l.At(at)) })
}

// Texts numbers strings from 0, as [Of] does, and has no pointers but those of three arrays. The zero value is empty.
type Texts struct {
	List
	Slots []Slot // open addressing, at most two thirds full
}

// Slot has the key of a string, and 1 plus its number.
type Slot struct {
	Key    [2]uint32
	Number int32
}

// Key is a short string itself, with its length. For any other it is a hash, which the top byte tells apart.
type Key uint64

const longestInKey = 7

// KeyOf is the same on every machine.
func KeyOf(text string) Key {
	n := len(text)
	switch {
	case n > longestInKey:
		hash := uint64(n)
		for at := 0; at < n; at += 8 {
			from := min(at, n-8)
			high, low := bits.Mul64(hash^fourBytes(text[from:])^fourBytes(text[from+4:])<<32, golden)
			hash = high ^ low
		}
		return Key(hash | 0xFF<<56)
	case n >= 4:
		return Key(fourBytes(text) | fourBytes(text[n-4:])<<(8*(n-4)) | uint64(n)<<56)
	case n > 0:
		return Key(uint64(text[0]) | uint64(text[n/2])<<8 | uint64(text[n-1])<<16 | uint64(n)<<56)
	}
	return 0
}

const golden = 0x9E3779B97F4A7C15

func fourBytes(text string) uint64 {
	_ = text[3]
	return uint64(uint32(text[0]) | uint32(text[1])<<8 | uint32(text[2])<<16 | uint32(text[3])<<24)
}

func (k Key) halves() [2]uint32 { return [2]uint32{uint32(k), uint32(k >> 32)} }

func (t *Texts) home(key Key) int {
	return int((uint64(key^key>>29) * golden >> 32) * uint64(len(t.Slots)) >> 32)
}

// Find returns the number of a string, or [Unknown].
func (t *Texts) Find(text string) int32 { return t.FindKey(KeyOf(text), text) }

// Prefetch starts to load what FindKey will need.
func (t *Texts) Prefetch(key Key) {
	if len(t.Slots) > 0 {
		cache.Prefetch(&t.Slots[t.home(key)])
	}
}

// FindKey is Find for a caller that has the string's key.
func (t *Texts) FindKey(key Key, text string) int32 {
	at, halves := t.home(key), key.halves()
	for range t.Slots {
		slot := &t.Slots[at]
		if slot.Number == 0 || slot.Key == halves && (len(text) <= longestInKey || t.At(int(slot.Number-1)) == text) {
			return slot.Number - 1
		}
		if at++; at == len(t.Slots) {
			at = 0
		}
	}
	return Unknown
}

// Add returns the number of a string, which is new if the string is.
func (t *Texts) Add(text string) int32 {
	if number := t.Find(text); number != Unknown {
		return number
	}
	t.Append(text)
	return int32(t.Len() - 1)
}

// Append gives a string the next number, even if it has one.
func (t *Texts) Append(text string) {
	if 3*(t.Len()+1) > 2*len(t.Slots) {
		t.Reserve(2*t.Len() + 16)
	}
	t.List.Append(text)
	t.place(t.Len() - 1)
}

// Reserve leaves room for just so many strings in all, which must not be fewer than there are.
func (t *Texts) Reserve(count int) {
	t.Slots = make([]Slot, 3*count/2+2)
	for number := range t.Len() { // so the first, which are the commonest as a rule, lie in their home slots
		t.place(number)
	}
}

func (t *Texts) place(number int) {
	key := KeyOf(t.At(number))
	at := t.home(key)
	for t.Slots[at].Number != 0 {
		if at++; at == len(t.Slots) {
			at = 0
		}
	}
	t.Slots[at] = Slot{key.halves(), int32(number + 1)}
}
