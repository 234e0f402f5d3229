package joint

import (
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
)

// A pair does not see its own counts, but would see those of its copies, and so vouch for itself.
// The first round therefore counts the copies of each pair, and in later rounds they share one pair's counts.

// textKey stands for the words of a pair, as they are written.
func textKey(pair bitext.Pair) tally.Key {
	var hash uint64
	for _, words := range [...][]string{pair.Source.Words, pair.Target.Words} {
		for _, word := range words {
			for at := range len(word) {
				hash = hash*131 + uint64(word[at])
			}
			hash = tally.Key(hash ^ hash>>29).Hash()
		}
		hash++
	}
	return tally.Key(hash | 1)
}

// mostDistinct bounds the memory that this takes. Of a corpus with more distinct pairs, those
// with the least keys are counted, which are the same however the corpus is split.
const mostDistinct = 390_000

// trim forgets the keys that are sure not to be among the least.
func trim(pairs *tally.Table, most int) {
	if pairs.Len() < 2*most {
		return
	}
	kept := pairs.Sorted(0)[:most]
	*pairs = tally.Table{}
	for _, entry := range kept {
		pairs.Add(entry)
	}
}

func (c wordCounts) trim() {
	if len(c.Tables) > 0 {
		trim(&c.Tables[0], mostDistinct)
	}
}

func (c wordCounts) Merge(other aligners.Counts) {
	c.Counts.Merge(other)
	c.trim()
}

func (c wordCounts) Load(r io.Reader) error {
	defer c.trim()
	return c.Counts.Load(r)
}

// repeatsOf returns the pairs that the first round met more than once.
func repeatsOf(tallied *tally.Counts, most int) []tally.Entry {
	if len(tallied.Tables) == 0 {
		return nil
	}
	if pairs := &tallied.Tables[0]; pairs.Len() <= most {
		return pairs.Sorted(2)
	}
	return slices.Clone(slices.DeleteFunc(tallied.Tables[0].Sorted(0)[:most], func(pair tally.Entry) bool { return pair.Sum < 2 }))
}

// copiesOf returns how often a pair stands in the corpus.
func (m *Model) copiesOf(pair bitext.Pair) tally.Amount {
	if m.repeats.Len() == 0 {
		return 1
	}
	return max(m.repeats.Get(textKey(pair)), 1)
}
