package session

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
)

// Translation is the words that a word is linked to, in lower case, or "" for none; and where it is.
type Translation struct {
	Text        string
	Occurrences []Occurrence
}

// Occurrence is a word of a pair, and the words of the other side that it is linked to.
type Occurrence struct {
	Number, Word int
	Partners     []int
}

// Concordance lists the translations of a word of one side, in any case, the commonest first.
// A pair that the user has annotated has the user's sure links, as far as those judge it.
func (s *Session) Concordance(state State, side facts.Side, word string) (translations []Translation) {
	places := map[string]int{}
	for number, pair := range s.Corpus {
		for position, form := range side.Of(pair).Words {
			if !strings.EqualFold(form, word) {
				continue
			}
			links, occurrence := state.linksOf(number), Occurrence{Number: number, Word: position}
			if side == facts.Target {
				links = links.Reversed()
			}
			var words []string
			for _, link := range links.Filter(func(link bitext.Link) bool { return link.Source == position }) {
				if last := len(occurrence.Partners) - 1; last >= 0 && occurrence.Partners[last]+1 < link.Target {
					words = append(words, "…")
				}
				occurrence.Partners, words = append(occurrence.Partners, link.Target), append(words, (1 - side).Of(pair).Words[link.Target])
			}
			text := strings.ToLower(strings.Join(words, " "))
			if _, known := places[text]; !known {
				places[text], translations = len(translations), append(translations, Translation{Text: text})
			}
			translations[places[text]].Occurrences = append(translations[places[text]].Occurrences, occurrence)
		}
	}
	slices.SortStableFunc(translations, func(a, b Translation) int { return cmp.Compare(len(b.Occurrences), len(a.Occurrences)) })
	return translations
}

// linksOf returns the best links that are known of a pair: the model's, where the gold does not overrule them.
func (s State) linksOf(number int) bitext.Links {
	gold := s.Gold.Of(number)
	kept := s.Fit.Links[number].Filter(func(link bitext.Link) bool { return gold.Possible.Has(link) || !s.Gold.Scored.Judges(number, link) })
	return bitext.NewLinks(slices.Concat(kept, gold.Sure))
}
