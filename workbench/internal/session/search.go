package session

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hornalign/hornalign/bitext"
)

// Search keeps those of some pairs that have every term of a text, as the search of a report does. A term is the start
// of a word or a lemma, a tag, a relation, a word of a field, or the number of a pair after #. Case and accents make no difference.
func (s *Session) Search(numbers []int, text string) []int {
	for _, wanted := range strings.Fields(fold(text)) {
		if number, err := strconv.Atoi(strings.TrimPrefix(wanted, "#")); err == nil && wanted[0] == '#' {
			numbers = slices.DeleteFunc(numbers, func(other int) bool { return other != number })
			continue
		}
		has := sentenceTest(wanted)
		inField := func(field bitext.Field) bool { return slices.Contains(strings.Fields(fold(field.Value)), wanted) }
		numbers = slices.DeleteFunc(numbers, func(number int) bool {
			pair := s.Corpus[number]
			return !has(pair.Source) && !has(pair.Target) && !slices.ContainsFunc(pair.Fields(), inField)
		})
	}
	return numbers
}

func fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return strings.ToLower(text)
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
}

func sentenceTest(wanted string) func(bitext.Sentence) bool {
	if strings.ContainsFunc(wanted, func(r rune) bool { return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) }) { // it may span words
		return func(sentence bitext.Sentence) bool {
			return strings.Contains(fold(strings.Join(sentence.Words, "")), wanted)
		}
	}
	starts := func(text string) bool { return strings.HasPrefix(fold(text), wanted) }
	return func(sentence bitext.Sentence) bool {
		return slices.ContainsFunc(sentence.Words, starts) || slices.ContainsFunc(sentence.Tree, func(node bitext.Node) bool {
			return starts(node.Lemma) || strings.EqualFold(node.UPOS, wanted) || strings.EqualFold(node.Rel, wanted)
		})
	}
}
