// Package extract draws translation tables from an aligned corpus: a [Lexicon]
// of words, and [Phrases] for a phrase-based translator.
package extract

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
)

// null is the number of what an unlinked word is linked to.
const null = 0

// words numbers those of one side as they are listed, and counts their links.
type words struct {
	spell     func(string) string // gives the form in which a word is listed
	numbers   map[string]int32    // by that form
	asWritten map[string]int32
	listed    []string
	links     []int
	// The words of the sentence at hand.
	sentence []int32
	linked   []bool
}

func newWords(spell func(string) string) words {
	return words{spell: spell, numbers: map[string]int32{"": null}, asWritten: map[string]int32{}, listed: []string{""}, links: []int{0}}
}

func (w *words) take(sentence bitext.Sentence, lemmas bool) {
	w.sentence, w.linked = w.sentence[:0], append(w.linked[:0], make([]bool, sentence.Len())...)
	for at, word := range sentence.Words {
		if lemmas {
			word = sentence.Lemma(at)
		}
		number, known := w.asWritten[word]
		if !known {
			word = strings.Clone(word)
			form := w.spell(word)
			if number, known = w.numbers[form]; !known {
				number = int32(len(w.listed))
				w.numbers[form], w.listed, w.links = number, append(w.listed, form), append(w.links, 0)
			}
			w.asWritten[word] = number
		}
		w.sentence = append(w.sentence, number)
	}
}

// couple is a source word and a target word.
type couple struct{ source, target int32 }

// counts are the joint and marginal counts of couples.
type counts struct {
	joint          map[couple]int
	source, target words
}

func newCounts(spell func(string) string) counts {
	return counts{map[couple]int{}, newWords(spell), newWords(spell)}
}

func (c *counts) add(source, target int32) {
	c.joint[couple{source, target}]++
	c.source.links[source]++
	c.target.links[target]++
}

// forward returns p(target|source).
func (c *counts) forward(source, target int32) float64 {
	return float64(c.joint[couple{source, target}]) / float64(c.source.links[source])
}

// reverse returns p(source|target).
func (c *counts) reverse(source, target int32) float64 {
	return float64(c.joint[couple{source, target}]) / float64(c.target.links[target])
}

// addPair counts its links, and a null link for each word without one.
func (c *counts) addPair(pair bitext.Pair, links bitext.Links, lemmas bool) {
	c.source.take(pair.Source, lemmas)
	c.target.take(pair.Target, lemmas)
	for _, link := range links {
		c.add(c.source.sentence[link.Source], c.target.sentence[link.Target])
		c.source.linked[link.Source], c.target.linked[link.Target] = true, true
	}
	for i, word := range c.source.sentence {
		if !c.source.linked[i] {
			c.add(word, null)
		}
	}
	for j, word := range c.target.sentence {
		if !c.target.linked[j] {
			c.add(null, word)
		}
	}
}

// Entry is a word and one of its translations.
type Entry struct {
	Source  string  `json:"source"`
	Target  string  `json:"target"`
	Count   int     `json:"count"`
	Forward float64 `json:"p_target_given_source"`
	Reverse float64 `json:"p_source_given_target"`
}

// Cells returns the entry as a row of a table.
func (e Entry) Cells() []string {
	return []string{e.Source, e.Target, strconv.Itoa(e.Count), fmt.Sprintf("%.4g", e.Forward), fmt.Sprintf("%.4g", e.Reverse)}
}

// String returns the cells with tabs between them. A control character within one is written as a space.
func (e Entry) String() string {
	cells := e.Cells()
	for at, cell := range cells {
		cells[at] = strings.Map(func(r rune) rune {
			if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) {
				return ' '
			}
			return r
		}, cell)
	}
	return strings.Join(cells, "\t")
}

// rank is the count times the Dice coefficient, so that a pair must be both frequent and faithful.
func (e Entry) rank() float64 {
	return float64(e.Count) * 2 * e.Forward * e.Reverse / (e.Forward + e.Reverse)
}

// LexiconOptions say what a lexicon lists.
type LexiconOptions struct {
	Lemmas   bool
	MinCount int
	Top      int // translations of each source word; 0 for all
}

// Parts hands visit an aligned corpus, a part at a time.
type Parts func(visit func(bitext.Corpus, []bitext.Links) error) error

func whole(corpus bitext.Corpus, links []bitext.Links) Parts {
	return func(visit func(bitext.Corpus, []bitext.Links) error) error { return visit(corpus, links) }
}

// each checks the pairs, and visits them.
func (p Parts) each(visit func(bitext.Pair, bitext.Links) error) error {
	return p(func(corpus bitext.Corpus, links []bitext.Links) error {
		err := check(corpus, links)
		for k := 0; k < len(corpus) && err == nil; k++ {
			err = visit(corpus[k], links[k])
		}
		return err
	})
}

// Lexicon returns the linked words, in lower case, the best attested first.
func Lexicon(corpus bitext.Corpus, links []bitext.Links, options LexiconOptions) ([]Entry, error) {
	return whole(corpus, links).Lexicon(options)
}

// Lexicon is that function for a corpus of any size.
func (p Parts) Lexicon(options LexiconOptions) ([]Entry, error) {
	table := newCounts(strings.ToLower)
	err := p.each(func(pair bitext.Pair, links bitext.Links) error {
		table.addPair(pair, links, options.Lemmas)
		return nil
	})
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, 0, len(table.joint))
	for c, count := range table.joint {
		if c.source != null && c.target != null && count >= options.MinCount {
			entries = append(entries, Entry{table.source.listed[c.source], table.target.listed[c.target], count, table.forward(c.source, c.target), table.reverse(c.source, c.target)})
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		if order := cmp.Compare(b.rank(), a.rank()); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	listed := map[string]int{}
	return slices.DeleteFunc(entries, func(e Entry) bool {
		listed[e.Source]++
		return options.Top > 0 && listed[e.Source] > options.Top
	}), nil
}

func check(corpus bitext.Corpus, links []bitext.Links) error {
	if len(links) != len(corpus) {
		return fmt.Errorf("%w: there are links for %d pairs, and the corpus has %d", bitext.ErrLink, len(links), len(corpus))
	}
	return corpus.Check(links...)
}
