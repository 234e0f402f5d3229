package dictionary

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// lexicon is a folded dictionary, indexed both ways.
type lexicon struct {
	tuning
	translations map[string][]string   // of a source word or phrase
	phrases      map[string][][]string // the words of the source phrases, by their first
	meanings     map[string][]string   // the source entries of a target word or phrase
}

func newLexicon(dictionary bitext.Dictionary, tuning tuning) lexicon {
	l := lexicon{tuning, map[string][]string{}, map[string][][]string{}, map[string][]string{}}
	for _, entry := range dictionary {
		source, target := spelling.Fold(entry.Source), spelling.Fold(entry.Target)
		if slices.Contains(l.translations[source], target) {
			continue
		}
		if words := strings.Fields(source); len(words) > 1 && l.translations[source] == nil {
			l.phrases[words[0]] = append(l.phrases[words[0]], words)
		}
		l.translations[source] = append(l.translations[source], target)
		l.meanings[target] = append(l.meanings[target], source)
	}
	return l
}

// text is a folded sentence.
type text struct {
	forms, lemmas []string
}

func newText(sentence bitext.Sentence) (t text) {
	for i, word := range sentence.Words {
		t.forms = append(t.forms, spelling.Fold(word))
		t.lemmas = append(t.lemmas, spelling.Fold(sentence.Lemma(i)))
	}
	return t
}

func (t text) has(i int, word string) bool {
	return i < len(t.forms) && (t.forms[i] == word || t.lemmas[i] == word)
}

// combine joins words into a phrase (Wu and Wang, footnote 4), as written and as lemmas.
func (t text) combine(positions []int) []string {
	var forms, lemmas []string
	for _, i := range positions {
		forms, lemmas = append(forms, t.forms[i]), append(lemmas, t.lemmas[i])
	}
	return slices.Compact([]string{strings.Join(forms, " "), strings.Join(lemmas, " ")})
}

// find returns the positions of a phrase that starts at word i, or nil.
func (t text) find(phrase []string, i, longestGap int) (positions []int) {
	slack := 0
	for _, word := range phrase {
		if word == bitext.Gap {
			slack = longestGap
			continue
		}
		for ; slack > 0 && !t.has(i, word); slack-- {
			i++
		}
		if !t.has(i, word) {
			return nil
		}
		positions, i, slack = append(positions, i), i+1, 0
	}
	return positions
}

// lookUp returns the translations of some words, by their forms and their lemmas.
func (l lexicon) lookUp(source text, positions []int) Unit {
	unit := Unit{Words: positions}
	for _, headword := range source.combine(positions) {
		unit.Candidates = append(unit.Candidates, l.translations[headword]...)
	}
	return unit
}

// units returns every word and phrase of a sentence that the dictionary lists.
func (l lexicon) units(source text) (units []Unit) {
	for i := range source.forms {
		units = append(units, l.lookUp(source, []int{i}))
		for _, first := range source.combine([]int{i}) {
			for _, phrase := range l.phrases[first] {
				if positions := source.find(phrase, i, l.LongestGap); positions != nil {
					units = append(units, Unit{positions, l.translations[strings.Join(phrase, " ")]})
				}
			}
		}
	}
	return units
}
