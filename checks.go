package hornalign

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
)

// Text can be well-formed, and still not be cut into the words that an aligner needs. These checks see the first pairs.
const pairsChecked = 100

var sideNames = [...]string{facts.Source: "source", facts.Target: "target"}

// ErrUnsegmented is the warning that a script which has no spaces was read as if it had.
var ErrUnsegmented = errors.New("whole clauses are taken for single words; segment the text")

// spacingCheck finds a side whose words are far longer than those of its script.
type spacingCheck struct {
	reader      Reader
	names       []string
	pairs       int
	words, long [2]int // of such scripts, by their letters: in all, and those in a word that is too long
}

func (c *spacingCheck) see(pair bitext.Pair) {
	if c.pairs++; c.pairs > pairsChecked {
		return
	}
	for side := range sideNames {
		sentence := facts.Side(side).Of(pair)
		for _, word := range sentence.Words {
			const longestHan, longestKana, longestThai = 4, 9, 16
			han, kana, thai := lettersOf(word, unicode.Han), lettersOf(word, unicode.Hiragana, unicode.Katakana), lettersOf(word, unicode.Thai, unicode.Khmer, unicode.Lao, unicode.Myanmar)
			clause := han > longestHan || han+kana > longestKana || thai > longestThai || han+kana > 1 && strings.ContainsAny(word, "。，、！？")
			if c.words[side] += han + kana + thai; clause && !sentence.Parsed() {
				c.long[side] += han + kana + thai
			}
		}
	}
	if c.pairs == pairsChecked {
		c.end()
	}
}

func lettersOf(word string, scripts ...*unicode.RangeTable) (letters int) {
	for _, r := range word {
		if r >= utf8.RuneSelf && unicode.In(r, scripts...) {
			letters++
		}
	}
	return letters
}

func (c *spacingCheck) end() {
	for side, name := range sideNames {
		if 2*c.long[side] > c.words[side] {
			c.reader.warn(fmt.Errorf("%s: the %s has no spaces between its words, so %w", c.names[min(side, len(c.names)-1)], name, ErrUnsegmented))
		}
	}
	c.long = [2]int{}
}

// vocabularyCheck finds text that is not tokenised as a model's was.
type vocabularyCheck struct {
	knows               func(side facts.Side, word string) bool
	pairs               int
	words, unknown, cut [2]int
	example             [2]string
}

// checkVocabulary returns a corpus that warns of that, if the model can say which words it knows.
func (m *Model) checkVocabulary(corpus aligners.Batches, warn func(error)) aligners.Batches {
	model, ok := m.Aligner.(interface {
		Knows(side facts.Side, word string) bool
	})
	if !ok || warn == nil {
		return corpus
	}
	return func(visit func(bitext.Corpus) error) error {
		c := vocabularyCheck{knows: model.Knows}
		err := corpus(func(batch bitext.Corpus) error {
			for _, pair := range batch[:min(len(batch), pairsChecked-c.pairs)] {
				if c.see(pair); c.pairs == pairsChecked {
					c.end(warn)
				}
			}
			return visit(batch)
		})
		if err == nil && c.pairs < pairsChecked {
			c.end(warn)
		}
		return err
	}
}

func (c *vocabularyCheck) see(pair bitext.Pair) {
	c.pairs++
	for side := range facts.Side(len(sideNames)) {
		words := side.Of(pair).Words
		for at, word := range words {
			if c.words[side]++; c.knows(side, word) {
				continue
			}
			c.unknown[side]++
			core := strings.TrimFunc(word, func(r rune) bool { return unicode.IsPunct(r) || r == '▁' })
			// Either a mark clings to a word that it knows, or it knows the word only with the mark.
			if core != word && core != "" && c.knows(side, core) || strings.HasSuffix(word, "@@") || core == "" && at > 0 && c.knows(side, words[at-1]+word) {
				c.cut[side], c.example[side] = c.cut[side]+1, word
			}
		}
	}
}

func (c *vocabularyCheck) end(warn func(error)) {
	const enoughWords = 200
	for side, name := range sideNames {
		switch {
		case 25*c.cut[side] > c.words[side]:
			warn(fmt.Errorf("the %s is not tokenised as the model's was, which has no word %q; tokenise both alike", name, c.example[side]))
		case c.words[side] >= enoughWords && 10*c.unknown[side] > 7*c.words[side]:
			warn(fmt.Errorf("the model knows only %d%% of the %s's words; is it of these languages, in this order, and tokenised alike?", 100-100*c.unknown[side]/c.words[side], name))
		}
	}
}
