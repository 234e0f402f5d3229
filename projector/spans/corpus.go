package spans

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/vocabulary"
	"github.com/hornalign/hornalign/parsers/annotation"
)

const (
	source = 0
	target = 1
)

// corpus is what all the pairs say of the words.
type corpus struct {
	units []annotation.Unit
	links [][]Link
	sides [2]language
	// linked sums the confidence of the links between two words.
	linked map[[2]int32]float32
	// ratio is that of the letters of the target to those of the source.
	ratio float32
	// chosen counts, by the words of a span, the texts that it has gone to. The text "" has the sum.
	chosen map[[2]string]float32
	first  [][]Result
}

// language has the words of one side, in lower case.
type language struct {
	words     vocabulary.Of[string]
	sentences [][]int32
	counts    []float32
	bigrams   map[[2]int32]float32
	total     float32
}

func (l *language) add(sentence bitext.Sentence) (letters int) {
	numbers := make([]int32, sentence.Len())
	for at, word := range sentence.Words {
		if numbers[at] = l.words.Add(spelling.Fold(word)); int(numbers[at]) == len(l.counts) {
			l.counts = append(l.counts, 0)
		}
		l.counts[numbers[at]]++
		if letters += utf8.RuneCountInString(word); at > 0 {
			l.bigrams[[2]int32(numbers[at-1:])]++
		}
	}
	l.sentences, l.total = append(l.sentences, numbers), l.total+float32(len(numbers))
	return letters
}

func newCorpus(units []annotation.Unit, links [][]Link) *corpus {
	c := &corpus{units: units, links: links, linked: map[[2]int32]float32{}}
	c.sides[source].bigrams, c.sides[target].bigrams = map[[2]int32]float32{}, map[[2]int32]float32{}
	letters := [2]int{1, 1}
	for at, unit := range units {
		if own := [...]int{c.sides[source].add(unit.Source), c.sides[target].add(unit.Target)}; !unit.Empty() {
			letters[source], letters[target] = letters[source]+own[source], letters[target]+own[target]
		}
		for _, link := range links[at] {
			c.linked[[2]int32{c.sides[source].sentences[at][link.Source], c.sides[target].sentences[at][link.Target]}] += link.Confidence
		}
	}
	c.ratio = float32(letters[target]) / float32(letters[source])
	return c
}

func textOf(text []rune, span bitext.Span) string {
	return strings.ToLower(string(text[min(max(span.Start, 0), len(text)):min(max(span.End, span.Start, 0), len(text))]))
}

func (c *corpus) remember(results [][]Result) {
	c.chosen, c.first = map[[2]string]float32{}, append([][]Result(nil), results...)
	for at, unit := range c.units {
		if len(unit.Marks) == 0 {
			continue
		}
		from, into := []rune(unit.Source.Surface.Text), []rune(unit.Target.Surface.Text)
		for number, mark := range unit.Marks {
			if result := results[at][number]; result.Found && !result.Guessed && result.End > result.Start {
				c.chosen[[2]string{textOf(from, mark.Span), textOf(into, result.Span)}]++
				c.chosen[[2]string{textOf(from, mark.Span)}]++
			}
		}
	}
}

// word is one of a pair.
type word struct {
	bitext.Span // its characters
	form        string
	number      int32
	// common is near 1 for an article or a preposition, and mark is 1 for punctuation. Content is what is left.
	common, mark, content float32
	capital               float32 // that does not start a sentence
	// bound is how much it belongs with the word before it, by how often the two stand together.
	bound float32
}

func indicator(holds bool) float32 {
	if holds {
		return 1
	}
	return 0
}

func logOf(x float32) float32 { return float32(math.Log(float64(x))) }

func (l *language) describe(unit int, sentence bitext.Sentence) []word {
	const commonShare, leastCommon, longestCommon = 0.003, 4, 4
	words, numbers := make([]word, sentence.Len()), l.sentences[unit]
	for at, form := range sentence.Words {
		w := word{Span: sentence.Surface.Spans[at], form: form, number: numbers[at]}
		first, _ := utf8.DecodeRuneInString(form)
		w.mark = indicator(!strings.ContainsFunc(form, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }))
		w.capital = indicator(isUpper(form) && at > 0 && !isStop(sentence.Words[at-1]))
		if unicode.IsLetter(first) && w.capital == 0 && utf8.RuneCountInString(form) <= longestCommon && !unicode.In(first, unicode.Han, unicode.Katakana) {
			w.common = min((l.counts[w.number]-1)/(leastCommon+float32(commonShare*l.total)), 1)
		}
		if w.content = 1 - w.common - w.mark; at > 0 {
			w.bound = max(l.bigrams[[2]int32(numbers[at-1:])]-1, 0) / (squareRoot(l.counts[w.number]*l.counts[numbers[at-1]]) + 1)
		}
		words[at] = w
	}
	return words
}

func squareRoot(x float32) float32 { return float32(math.Sqrt(float64(x))) }
