package spans

import (
	"slices"
	"sort"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// pair is one unit as its marks are placed.
type pair struct {
	*corpus
	unit  int
	text  [2][]rune
	words [2][]word
	links []Link
	// spaced says that most words of the target have a space before them.
	spaced    bool
	spellings [2][]spelling.Word
}

func (c *corpus) newPair(unit int) *pair {
	p := &pair{corpus: c, unit: unit, links: c.links[unit]}
	for side, sentence := range [...]bitext.Sentence{c.units[unit].Source, c.units[unit].Target} {
		p.text[side], p.words[side] = []rune(sentence.Surface.Text), c.sides[side].describe(unit, sentence)
		for _, w := range p.words[side] {
			p.spellings[side] = append(p.spellings[side], spelling.Prepare(c.sides[side].words.Words()[w.number]))
		}
	}
	p.spaced = !slices.ContainsFunc(p.text[target], isUnspaced)
	return p
}

func isUnspaced(r rune) bool {
	return r >= 0xe00 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
}

// wordsOf returns those of the source that some characters touch. If there are none, it is empty at the gap where they lie.
func (p *pair) wordsOf(characters bitext.Span) bitext.Span {
	words := p.words[source]
	start := sort.Search(len(words), func(at int) bool { return words[at].End > characters.Start })
	if characters.End <= characters.Start {
		return bitext.Span{Start: start, End: start}
	}
	return bitext.Span{Start: start, End: max(start, sort.Search(len(words), func(at int) bool { return words[at].Start >= characters.End }))}
}

// linksOf returns those of a source word. They are in order.
func (p *pair) linksOf(i int) []Link {
	start := sort.Search(len(p.links), func(at int) bool { return p.links[at].Source >= i })
	return p.links[start:sort.Search(len(p.links), func(at int) bool { return p.links[at].Source > i })]
}

func (p *pair) characters(words bitext.Span) bitext.Span {
	return bitext.Span{Start: p.words[target][words.Start].Start, End: p.words[target][words.End-1].End}
}
