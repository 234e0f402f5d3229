package joint

import (
	"math"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/aligners/internal/wordclass"
)

// addBigrams counts neighbours within each side, from which classes and leans are found.
func (c *counts) addBigrams() {
	for side, tokens := range c.tokens {
		boundary := int32(c.model.languages[side].signatures.Len())
		before := boundary
		for i := range tokens {
			if signature := tokens[i].signature; signature != unknown {
				c.Tables[bigramTable+side].Add(tally.Entry{Key: tally.KeyOf(before, signature), Sum: 1})
				before = signature
			}
		}
		c.Tables[bigramTable+side].Add(tally.Entry{Key: tally.KeyOf(before, boundary), Sum: 1})
	}
}

// cluster groups the signatures of a side, and the sentence boundary that follows them.
func cluster(signatures, classes int, counts *tally.Table) []wordclass.Class {
	var bigrams []wordclass.Bigram
	for _, entry := range counts.Sorted(0) {
		first, second := entry.Key.Split()
		bigrams = append(bigrams, wordclass.Bigram{First: first, Second: second, Count: int32(entry.Sum)})
	}
	return wordclass.Cluster(signatures+1, classes, bigrams)
}

// leans says of each signature how much rather it follows a break than comes
// before one, as a log ratio. A word that never ends a phrase, such as an
// English article, leans on the next; one that never starts one, on the last.
func leans(v *wordTypes, bigrams *tally.Table) []float32 {
	breaks := make([]bool, v.signatures.Len()+1)
	breaks[v.signatures.Len()] = true
	for k := range v.types {
		breaks[v.types[k].signature] = v.types[k].shape == punctuationShape
	}
	after, before := make([]tally.Amount, len(breaks)), make([]tally.Amount, len(breaks))
	for entry := range bigrams.All {
		first, second := entry.Key.Split()
		if breaks[first] {
			after[second] += entry.Sum
		}
		if breaks[second] {
			before[first] += entry.Sum
		}
	}
	const smoothing, most = 2, 3
	leans := make([]float32, len(breaks))
	for k := range leans {
		leans[k] = float32(min(max(math.Log(float64(after[k]+smoothing)/float64(before[k]+smoothing)), -most), most))
	}
	return leans
}
