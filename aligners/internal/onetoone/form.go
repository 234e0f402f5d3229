package onetoone

import (
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// Form says what a word is counted as. Case and accents never matter.
type Form uint8

// The forms.
const (
	Words      Form = iota
	VerbLemmas      // a verb is its lemma, and any other word itself
	Stems           // the first letters of the lemma
)

// Terms returns the words of a sentence in this form.
func (f Form) Terms(sentence bitext.Sentence, stemLetters int) []string {
	terms := make([]string, sentence.Len())
	for k, word := range sentence.Words {
		if f == Stems || f == VerbLemmas && sentence.Parsed() && (sentence.Tree[k].UPOS == "VERB" || sentence.Tree[k].UPOS == "AUX") {
			word = sentence.Lemma(k)
		}
		if terms[k] = spelling.Fold(word); f == Stems {
			terms[k] = spelling.Prefix(terms[k], stemLetters)
		}
	}
	return terms
}

// Pair returns a pair with its words in this form.
func (f Form) Pair(pair bitext.Pair, stemLetters int) Pair {
	return Pair{Source: f.Terms(pair.Source, stemLetters), Target: f.Terms(pair.Target, stemLetters), Tree: pair.Source.Tree}
}
