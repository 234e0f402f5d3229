package segment

import (
	"math"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

const (
	leastDice    = 0.1
	meetDiscount = 1.4 // two words that meet once show nothing
	translated   = 1.5 // is what the log of a word's probability gains at most
)

// weighTranslations favours, for each word of the translations, the candidate that best keeps it company, by Dice's coefficient.
func (l *learner) weighTranslations(translations []string) {
	sentences := int(l.runs[len(l.runs)-1].sentence) + 1
	// The candidates of each sentence that come more than once, and in how many sentences each does.
	within, spread, last := make([][]int32, sentences), make([]float64, len(l.candidates)), make([]int32, len(l.candidates))
	for _, r := range l.runs {
		for _, a := range r.arcs {
			if l.candidates[a.word].times > 1 && last[a.word] != r.sentence+1 {
				within[r.sentence], last[a.word] = append(within[r.sentence], a.word), r.sentence+1
				spread[a.word]++
			}
		}
	}
	together := make([]float64, len(l.candidates))
	var met []int32
	for _, places := range placesOfStems(translations[:sentences]) {
		for _, sentence := range places {
			for _, word := range within[sentence] {
				if together[word]++; together[word] == 1 {
					met = append(met, word)
				}
			}
		}
		best, bestDice := int32(-1), leastDice
		for _, word := range met {
			dice := 2 * (together[word] - meetDiscount) / (spread[word] + float64(len(places)))
			if dice > bestDice || best >= 0 && dice == bestDice && len(l.words.Words()[word]) > len(l.words.Words()[best]) {
				best, bestDice = word, dice
			}
			together[word] = 0
		}
		if met = met[:0]; best >= 0 {
			l.candidates[best].bonus = max(l.candidates[best].bonus, math.Exp(translated*bestDice))
		}
	}
}

// placesOfStems lists, for the start of each word, the texts that have it.
func placesOfStems(texts []string) (places [][]int32) {
	const stemLetters = 6
	var stems vocabulary.Of[string]
	for number, text := range texts {
		for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) }) {
			stem := stems.Add(spelling.Prefix(strings.ToLower(word), stemLetters))
			if int(stem) == len(places) {
				places = append(places, nil)
			}
			if n := len(places[stem]); n == 0 || places[stem][n-1] != int32(number) {
				places[stem] = append(places[stem], int32(number))
			}
		}
	}
	return places
}
