package joint

import (
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/cache"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// The two sides index every array of two.
const (
	source = 0
	target = 1
)

// category is a word's tag, relation, class or shape, as a number. 0 is none.
type category = uint8

const (
	categories = 64
	edge       = categories - 1 // stands before the first word and after the last
)

// The traits: the ways in which a word has a category.
const (
	tagTrait = iota
	relationTrait
	classTrait
	shapeTrait
	traits
)

// token is a word in its sentence.
type token struct {
	*wordType
	key    vocabulary.Key
	traits [traits]category
	kind   category // the tag, or with no tag the class
	head   int32
}

// language is what the model knows of one side, whatever the other says.
type language struct {
	*wordTypes
	tags, relations vocabulary.Texts
	classes         []category // by signature
	leans           []float32  // by signature
}

// labelled numbers the most frequent labels. A category is 1 more.
func labelled(labels []tally.Named, most int) (numbers vocabulary.Texts) {
	for _, label := range labels[:min(len(labels), most)] {
		numbers.Append(label.Name.Text)
	}
	return numbers
}

// mostTags is the number of kinds that are tags. The classes follow them.
func (s *wordSettings) mostTags() int { return edge - 1 - s.Classes }

// spelledAt returns a word, with its lemma if the trees are used.
func spelledAt(sentence bitext.Sentence, word int, useTree bool) spelled {
	if useTree && sentence.Parsed() {
		return spelled{sentence.Words[word], sentence.Tree[word].Lemma}
	}
	return spelled{form: sentence.Words[word]}
}

// lookUpWords gives the tokens of a pair their types. It goes by steps, each of which has asked for the memory of the next.
func (w *workspace) lookUpWords(sentences [2]bitext.Sentence) {
	m, guided := w.model, w.model.state.Config.Guided
	var scratch [64]byte
	for side, sentence := range sentences {
		w.tokens[side] = slices.Grow(w.tokens[side][:0], sentence.Len())[:sentence.Len()]
		for word := range sentence.Words {
			key := vocabulary.KeyOf(spelledAt(sentence, word, guided).text(scratch[:0]))
			w.tokens[side][word].key = key
			m.languages[side].words.Prefetch(key)
		}
	}
	for side, sentence := range sentences {
		l := &m.languages[side]
		for word := range sentence.Words {
			t, text := &w.tokens[side][word], spelledAt(sentence, word, guided)
			if id := l.words.FindKey(t.key, text.text(scratch[:0])); id != unknown {
				t.wordType = &l.types[id]
				cache.Prefetch(t.wordType)
				cache.Prefetch(&t.spelling)
			} else {
				t.wordType = l.describeUnknown(text)
			}
		}
	}
	for side, sentence := range sentences {
		m.languages[side].classify(w.tokens[side], sentence, guided)
	}
}

// classify gives tokens their traits.
func (l *language) classify(tokens []token, sentence bitext.Sentence, useTree bool) {
	for i := range tokens {
		t := &tokens[i]
		t.head, t.traits = bitext.NoHead, [traits]category{shapeTrait: t.band}
		if useTree && sentence.Parsed() {
			node := &sentence.Tree[i]
			t.head, t.traits[tagTrait], t.traits[relationTrait] = int32(node.Head), category(l.tags.Find(node.UPOS)+1), category(l.relations.Find(node.Rel)+1)
		}
		if l.classes != nil && t.signature != unknown {
			t.traits[classTrait] = l.classes[t.signature] + category(l.settings.mostTags()) + 1
		}
		if t.kind = t.traits[tagTrait]; t.kind == 0 {
			t.kind = t.traits[classTrait]
		}
	}
}

// fingerprint tells pairs apart by their words.
func fingerprint(sides [2][]token) uint32 {
	var hash uint64
	for _, tokens := range sides {
		for i := range tokens {
			hash = tally.Key(hash>>29 ^ hash + uint64(tokens[i].hash)).Hash()
		}
		hash++
	}
	return uint32(hash >> 32)
}
