package tally

import (
	"cmp"
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/hornalign/hornalign/internal/vocabulary"
)

// Name is something that is counted before it has a number: a word with its
// lemma, say.
type Name struct {
	List       uint8 // which of the model's lists it belongs to
	Text, Note string
}

// Named is a name and how often it was seen.
type Named struct {
	Name  Name
	Count int64
}

// Names counts names, of which it keeps copies. The zero value is empty.
type Names struct {
	lists   []nameList
	scratch []byte
}

// nameList has the names with no note as they are. In the others, the length of the text stands before the two.
type nameList struct{ plain, noted counted }

type counted struct {
	texts  vocabulary.Texts
	counts []int64
}

func (c *counted) add(text string, count int64) {
	if number := c.texts.Add(text); int(number) < len(c.counts) {
		c.counts[number] += count
	} else {
		c.counts = append(c.counts, count)
	}
}

// Add adds to the count of a name.
func (n *Names) Add(name Name, count int64) {
	for len(n.lists) <= int(name.List) {
		n.lists = append(n.lists, nameList{})
	}
	if name.Note == "" {
		n.lists[name.List].plain.add(name.Text, count)
		return
	}
	n.scratch = append(append(binary.AppendUvarint(n.scratch[:0], uint64(len(name.Text))), name.Text...), name.Note...)
	n.lists[name.List].noted.add(unsafe.String(&n.scratch[0], len(n.scratch)), count)
}

// unsorted returns the names of one list.
func (n *Names) unsorted(list uint8) (names []Named) {
	if int(list) >= len(n.lists) {
		return nil
	}
	plain, noted := &n.lists[list].plain, &n.lists[list].noted
	names = slices.Grow(names, len(plain.counts)+len(noted.counts))
	for number, count := range plain.counts {
		names = append(names, Named{Name{List: list, Text: plain.texts.At(number)}, count})
	}
	for number, count := range noted.counts {
		both := noted.texts.At(number)
		length, start := binary.Uvarint([]byte(both[:min(len(both), binary.MaxVarintLen64)]))
		names = append(names, Named{Name{list, both[start:][:length], both[start:][length:]}, count})
	}
	return names
}

// Listed returns the names of one list, the most frequent first.
func (n *Names) Listed(list uint8) []Named {
	names := n.unsorted(list)
	slices.SortFunc(names, func(a, b Named) int {
		if a.Count != b.Count {
			return cmp.Compare(b.Count, a.Count)
		}
		return cmp.Or(cmp.Compare(a.Name.Text, b.Name.Text), cmp.Compare(a.Name.Note, b.Name.Note))
	})
	return names
}
