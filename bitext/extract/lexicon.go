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

// null is what an unlinked word is linked to. No word is empty.
const null = ""

// couple is a source word or phrase and a target one.
type couple struct{ source, target string }

// counts are the joint and marginal counts of couples.
type counts struct {
	joint          map[couple]int
	source, target map[string]int
}

func newCounts() counts { return counts{map[couple]int{}, map[string]int{}, map[string]int{}} }

func (c counts) add(source, target string) {
	c.joint[couple{source, target}]++
	c.source[source]++
	c.target[target]++
}

// forward returns p(target|source).
func (c counts) forward(source, target string) float64 {
	return float64(c.joint[couple{source, target}]) / float64(c.source[source])
}

// reverse returns p(source|target).
func (c counts) reverse(source, target string) float64 {
	return float64(c.joint[couple{source, target}]) / float64(c.target[target])
}

// addWords counts the links of a pair, and a null link for each word without one.
func (c counts) addWords(source, target []string, links bitext.Links) {
	sourceLinked, targetLinked := make([]bool, len(source)), make([]bool, len(target))
	for _, link := range links {
		c.add(source[link.Source], target[link.Target])
		sourceLinked[link.Source], targetLinked[link.Target] = true, true
	}
	for i, word := range source {
		if !sourceLinked[i] {
			c.add(word, null)
		}
	}
	for j, word := range target {
		if !targetLinked[j] {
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

// Lexicon returns the linked words, in lower case, the best attested first.
func Lexicon(corpus bitext.Corpus, links []bitext.Links, options LexiconOptions) ([]Entry, error) {
	if err := check(corpus, links); err != nil {
		return nil, err
	}
	words := func(sentence bitext.Sentence) []string {
		lower := make([]string, sentence.Len())
		for k, word := range sentence.Words {
			if options.Lemmas {
				word = sentence.Lemma(k)
			}
			lower[k] = strings.ToLower(word)
		}
		return lower
	}
	table := newCounts()
	for k, pair := range corpus {
		table.addWords(words(pair.Source), words(pair.Target), links[k])
	}
	entries := []Entry{}
	for c, count := range table.joint {
		if c.source != null && c.target != null && count >= options.MinCount {
			entries = append(entries, Entry{c.source, c.target, count, table.forward(c.source, c.target), table.reverse(c.source, c.target)})
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Or(cmp.Compare(b.rank(), a.rank()), cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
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
