package aligners

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
)

// A pair's score starts to fall where its less linked side has this share of the other's linked
// letters, and where this share of its words are copies.
const (
	evenEnough  = 0.75
	usualCopies = 0.5
)

// Score says how well the two sides of pair translate each other, from 0 to 1: the mean, over all words,
// of the confidence of the word's best link. It is lowered if much more is linked of one side than of the
// other, as when that was cut short. It falls to 0 as the words that are linked to their own spelling go from
// half of all to all, since a copy is no translation; numbers and punctuation do not count for that.
func (a Alignment) Score(pair bitext.Pair) float64 {
	if len(a.Links) == 0 {
		return 0
	}
	var sum, lettered, copies float64
	var covered [2]float64
	for side, words := range a.byWord(pair) {
		letters := 0
		for _, word := range words {
			size := utf8.RuneCountInString(word.form)
			sum, covered[side], letters = sum+word.confidence, covered[side]+float64(word.confidence*float64(size)), letters+size
			if strings.ContainsFunc(word.form, unicode.IsLetter) {
				if lettered++; word.copied {
					copies++
				}
			}
		}
		covered[side] /= float64(max(letters, 1))
	}
	if max(covered[0], covered[1]) == 0 {
		return 0
	}
	evenness := min(min(covered[0], covered[1])/max(covered[0], covered[1])/evenEnough, 1)
	translated := min((1-copies/max(lettered, 1))/(1-usualCopies), 1)
	return sum / float64(pair.Source.Len()+pair.Target.Len()) * evenness * evenness * translated
}

// linkedWord is a word with the confidence of its best link.
type linkedWord struct {
	form       string
	confidence float64
	copied     bool // it is linked to the same word
}

func (a Alignment) byWord(pair bitext.Pair) (sides [2][]linkedWord) {
	for side, forms := range [...][]string{pair.Source.Words, pair.Target.Words} {
		sides[side] = make([]linkedWord, len(forms))
		for word, form := range forms {
			sides[side][word].form = form
		}
	}
	for k, link := range a.Links[:min(len(a.Links), len(a.Confidence))] {
		if !pair.Contains(link) {
			continue
		}
		same := strings.EqualFold(pair.Source.Words[link.Source], pair.Target.Words[link.Target])
		for _, word := range [...]*linkedWord{&sides[0][link.Source], &sides[1][link.Target]} {
			word.confidence, word.copied = max(word.confidence, float64(a.Confidence[k])), word.copied || same
		}
	}
	return sides
}
