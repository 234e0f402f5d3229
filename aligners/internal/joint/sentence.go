package joint

import (
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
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
	traits [traits]category
	kind   category // the tag, or with no tag the class
	head   int32
}

// language is what the model knows of one side, whatever the other says.
type language struct {
	*wordTypes
	tags, relations map[string]category
	classes         []category // by signature
	leans           []float32  // by signature
}

// labelled numbers the most frequent labels from 1.
func labelled(labels []tally.Named, most int) map[string]category {
	numbers := map[string]category{}
	for k, label := range labels[:min(len(labels), most)] {
		numbers[label.Name.Text] = category(k + 1)
	}
	return numbers
}

// mostTags is the number of kinds that are tags. The classes follow them.
func (s *wordSettings) mostTags() int { return edge - 1 - s.Classes }

// encode appends the tokens of a sentence.
func (l *language) encode(tokens []token, sentence bitext.Sentence, useTree bool) []token {
	for i, form := range sentence.Words {
		t := token{head: bitext.NoHead}
		word := spelled{form: form}
		if useTree && sentence.Parsed() {
			node := &sentence.Tree[i]
			word.lemma, t.head = node.Lemma, int32(node.Head)
			t.traits[tagTrait], t.traits[relationTrait] = l.tags[node.UPOS], l.relations[node.Rel]
		}
		t.wordType = l.lookUp(word)
		t.traits[shapeTrait] = t.band
		if l.classes != nil && t.signature != unknown {
			t.traits[classTrait] = l.classes[t.signature] + category(l.settings.mostTags()) + 1
		}
		if t.kind = t.traits[tagTrait]; t.kind == 0 {
			t.kind = t.traits[classTrait]
		}
		tokens = append(tokens, t)
	}
	return tokens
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
