// Package facts states a parsed bitext and its anchors in Prolog.
//
// A word is an atom that gives its side, pair and position, all from 0:
//
//	form(s12_3, 'Bans').
//	lemma(s12_3, ban).
//	upos(s12_3, verb).
//	feat(s12_3, 'Tense=Pres').
//	nsubj(s12_3, s12_1).   % relation(Head, Dependent)
//	anchor(s12_1, t12_1).
//
// [Of] lists the facts of a pair, and a [Writer] prints them.
package facts

import (
	"iter"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// Fact is a predicate with its two arguments, which are atoms.
type Fact struct {
	Predicate, First, Second string
}

// Of lists the facts of the pair of this number, word by word, and then its anchors.
func Of(number int, pair bitext.Pair, anchors bitext.Links) iter.Seq[Fact] {
	return func(yield func(Fact) bool) {
		if !ofSide(Source, number, pair.Source, yield) || !ofSide(Target, number, pair.Target, yield) {
			return
		}
		for _, link := range anchors {
			if !yield(OfLink(Anchor, number, link)) {
				return
			}
		}
	}
}

// OfLink states a link of the pair of this number, as an [Anchor] or an [Alignment].
func OfLink(predicate string, number int, link bitext.Link) Fact {
	return Fact{predicate, Word{Source, number, link.Source}.String(), Word{Target, number, link.Target}.String()}
}

// Check reports a malformed pair, or a link that leaves it, as a [*bitext.PairError].
func Check(number int, pair bitext.Pair, links bitext.Links) error {
	if err := pair.Check(links...); err != nil {
		return &bitext.PairError{Pair: number, Err: err}
	}
	return nil
}

func ofSide(side Side, number int, sentence bitext.Sentence, yield func(Fact) bool) bool {
	if sentence.Check() != nil {
		sentence.Tree = nil
	}
	atoms := make([]string, sentence.Len())
	for position := range atoms {
		atoms[position] = Word{side, number, position}.String()
	}
	for position, atom := range atoms {
		for _, property := range [...]string{Form, Lemma, UPOS, Feat} {
			for value := range Values(property, sentence, position) {
				if !yield(Fact{property, atom, value}) {
					return false
				}
			}
		}
		if !sentence.Parsed() {
			continue
		}
		if node := sentence.Tree[position]; node.Head != bitext.NoHead && !yield(Fact{Relation(node.Rel), atoms[node.Head], atom}) {
			return false
		}
	}
	return true
}

// Values lists what a property, such as [UPOS], says of one word. A word with
// no lemma is its own lemma.
func Values(property string, sentence bitext.Sentence, position int) iter.Seq[string] {
	return func(yield func(string) bool) {
		switch {
		case property == Form:
			yield(sentence.Words[position])
		case property == Lemma:
			yield(sentence.Lemma(position))
		case !sentence.Parsed():
		case property == UPOS && sentence.Tree[position].UPOS != "":
			yield(Tag(sentence.Tree[position].UPOS))
		case property == Feat:
			for feature := range strings.SplitSeq(sentence.Tree[position].Feats, "|") {
				if feature != "" && !yield(feature) {
					return
				}
			}
		}
	}
}
