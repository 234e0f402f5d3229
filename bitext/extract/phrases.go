package extract

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
)

// PhraseOptions say which phrase pairs are extracted.
type PhraseOptions struct {
	MaxLength int // in words, of either side
	Gap       int // target words that may interrupt the translation of a single source word
	MinCount  int
}

// Phrase is a row of a phrase table (Koehn, Och and Marcu 2003).
type Phrase struct {
	Source, Target string
	// Forward is the probability of the target given the source, and Reverse the other way.
	Forward, Reverse               float64
	LexicalForward, LexicalReverse float64
	Links                          bitext.Links // the commonest within the pair
	Count                          int
	SourceCount, TargetCount       int
}

// String returns the row as Moses reads it.
func (p Phrase) String() string {
	return fmt.Sprintf("%s ||| %s ||| %.6g %.6g %.6g %.6g ||| %s ||| %d %d %d", p.Source, p.Target,
		p.Reverse, p.LexicalReverse, p.Forward, p.LexicalForward, p.Links, p.TargetCount, p.SourceCount, p.Count)
}

// variant is one way in which the words of a phrase pair were linked.
type variant struct {
	links bitext.Links
	count int
}

// phraseCounts are the phrase pairs of a corpus.
type phraseCounts struct {
	variants       map[couple][]variant
	source, target map[string]int
	words          counts
}

// Phrases returns the phrase table of a corpus, in the order in which `LC_ALL=C sort` would put its rows, which Moses needs.
func Phrases(ctx context.Context, corpus bitext.Corpus, links []bitext.Links, options PhraseOptions) ([]Phrase, error) {
	if options.MaxLength < 1 || options.Gap < 0 {
		return nil, errors.New("a phrase needs a greatest length from 1, and a gap from 0")
	}
	if err := check(corpus, links); err != nil {
		return nil, err
	}
	c := phraseCounts{map[couple][]variant{}, map[string]int{}, map[string]int{}, newCounts()}
	for k, pair := range corpus {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		source, target := escape(pair.Source.Words), escape(pair.Target.Words)
		c.words.addWords(source, target, links[k])
		project(pair, links[k]).phrasePairs(options, func(sources, targets []int) {
			c.add(couple{text(source, sources), text(target, targets)}, innerLinks(links[k], sources, targets))
		})
	}
	table := make([]Phrase, 0, len(c.variants))
	for phrases, variants := range c.variants {
		count := 0
		for _, v := range variants {
			count += v.count
		}
		if count >= options.MinCount {
			table = append(table, c.score(phrases, count, slices.MaxFunc(variants, func(a, b variant) int { return cmp.Compare(a.count, b.count) }).links))
		}
	}
	slices.SortFunc(table, func(a, b Phrase) int {
		return cmp.Or(compareFields(a.Source, b.Source), compareFields(a.Target, b.Target))
	})
	return table, nil
}

// compareFields orders two phrases as if the separator followed each, so "a b" comes before "a".
func compareFields(a, b string) int {
	const separator = " ||| "
	shared := min(len(a), len(b))
	if order := strings.Compare(a[:shared], b[:shared]); order != 0 {
		return order
	}
	return strings.Compare(a[shared:]+separator, b[shared:]+separator)
}

// Moses reads a bar as a separator, brackets as a nonterminal, and angles as markup. These are its tokeniser's escapes for them.
var reserved = strings.NewReplacer("|", "&#124;", "[", "&#91;", "]", "&#93;", "<", "&lt;", ">", "&gt;")

// escape keeps a word from reading as a separator of fields or of words.
func escape(words []string) []string {
	escaped := make([]string, len(words))
	for k, word := range words {
		escaped[k] = strings.Map(func(r rune) rune {
			if unicode.IsSpace(r) || unicode.IsControl(r) {
				return '_'
			}
			return r
		}, reserved.Replace(word))
	}
	return escaped
}

func text(words []string, positions []int) string {
	chosen := make([]string, len(positions))
	for k, at := range positions {
		chosen[k] = words[at]
	}
	return strings.Join(chosen, " ")
}

// innerLinks returns the links of a phrase pair, counted from its start.
func innerLinks(links bitext.Links, sources, targets []int) bitext.Links {
	var inner bitext.Links
	at, _ := slices.BinarySearchFunc(links, bitext.Link{Source: sources[0]}, bitext.Link.Compare)
	for ; at < len(links) && links[at].Source <= sources[len(sources)-1]; at++ {
		inner = append(inner, bitext.Link{Source: links[at].Source - sources[0], Target: slices.Index(targets, links[at].Target)})
	}
	return inner
}

func (c phraseCounts) add(phrases couple, links bitext.Links) {
	c.source[phrases.source]++
	c.target[phrases.target]++
	variants := c.variants[phrases]
	if at := slices.IndexFunc(variants, func(v variant) bool { return slices.Equal(v.links, links) }); at >= 0 {
		variants[at].count++
	} else {
		c.variants[phrases] = append(variants, variant{links, 1})
	}
}

func (c phraseCounts) score(phrases couple, count int, links bitext.Links) Phrase {
	p := Phrase{Source: phrases.source, Target: phrases.target, Links: links, Count: count, SourceCount: c.source[phrases.source], TargetCount: c.target[phrases.target]}
	p.Forward, p.Reverse = float64(count)/float64(p.SourceCount), float64(count)/float64(p.TargetCount)
	source, target := strings.Split(p.Source, " "), strings.Split(p.Target, " ")
	forward, reverse := make([]mean, len(target)), make([]mean, len(source))
	for _, link := range links {
		forward[link.Target].add(c.words.forward(source[link.Source], target[link.Target]))
		reverse[link.Source].add(c.words.reverse(source[link.Source], target[link.Target]))
	}
	p.LexicalForward = lexicalWeight(forward, func(j int) float64 { return c.words.forward(null, target[j]) })
	p.LexicalReverse = lexicalWeight(reverse, func(i int) float64 { return c.words.reverse(source[i], null) })
	return p
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

// lexicalWeight multiplies, over the words of one side, the mean probability of each word's links.
func lexicalWeight(words []mean, unlinked func(word int) float64) float64 {
	weight := 1.0
	for word, m := range words {
		if m.count == 0 {
			m.add(unlinked(word))
		}
		weight *= m.sum / m.count
	}
	return weight
}
