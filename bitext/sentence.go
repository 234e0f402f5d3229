// Package bitext holds the types that every other package shares: a [Corpus]
// is a list of [Pair]s, a pair is two [Sentence]s, a parsed sentence has a
// [Tree], and an alignment is a list of [Link]s. It also scores links against
// [Gold].
//
// Positions count syntactic words from 0. A value that was not read from a file
// may break the rules of its type, which [Corpus.Check] and its like report.
package bitext

// NoHead is the head of a root, and of a word whose head is not known.
const NoHead = -1

// Node is the analysis of one word. A column that the parser left out is "".
type Node struct {
	Lemma string
	UPOS  string // universal tag, as in "NOUN"
	XPOS  string
	Feats string // as in "Number=Sing|Voice=Pass"
	Rel   string // relation to the head, as in "nsubj:pass"
	Misc  string
	Head  int // position of the head, or NoHead
}

// Tree is a dependency analysis with one node for each word. It has no cycle.
type Tree []Node

// Sentence is one side of a pair. It may be empty.
type Sentence struct {
	Words   []string
	Tree    Tree     // nil for plain text
	Surface *Surface // nil unless the raw text is known
}

// Len returns the number of words.
func (s Sentence) Len() int { return len(s.Words) }

// Parsed reports whether the sentence has a tree.
func (s Sentence) Parsed() bool { return s.Tree != nil }

// Lemma returns the lemma of word i, or the word itself where none is known.
func (s Sentence) Lemma(i int) string {
	if i < len(s.Tree) && s.Tree[i].Lemma != "" {
		return s.Tree[i].Lemma
	}
	return s.Words[i]
}

// Pair is a sentence and its translation.
type Pair struct {
	Source, Target Sentence
	// Metadata is nil unless the pair's file says more of it. No aligner reads it.
	Metadata *Metadata `model:"-"`
}

// Metadata is what a file holds beside a pair's text.
type Metadata struct {
	Fields []Field // in the file's order; no two have one name
}

// IDField is the name of the field that identifies a pair.
const IDField = "id"

// Field is a named value, such as a cell of a table.
type Field struct {
	Name, Value string
	// JSON says that the value is JSON, and no string: a number, say.
	JSON bool
}

// Fields returns those of the pair's metadata, if it has any.
func (p Pair) Fields() []Field {
	if p.Metadata == nil {
		return nil
	}
	return p.Metadata.Fields
}

// Corpus is a sentence-aligned bitext.
type Corpus []Pair

// Empty reports whether a side has no words, so that the pair can have no link.
func (p Pair) Empty() bool { return p.Source.Len() == 0 || p.Target.Len() == 0 }

// Parsed reports whether some sentence of the source has a tree, and likewise of the target.
func (c Corpus) Parsed() (source, target bool) {
	for _, pair := range c {
		source, target = source || pair.Source.Parsed(), target || pair.Target.Parsed()
	}
	return source, target
}
