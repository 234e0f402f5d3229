// Package collect gathers a corpus of unknown size in little more memory than
// the corpus takes. A slice that grew by append would leave several copies of
// itself behind.
package collect

import "github.com/hornalign/hornalign/bitext"

const blockSize = 1024

// Pairs is a list of pairs. The zero value is empty.
type Pairs struct {
	blocks []block
	count  int
}

// block holds a run of pairs: whole, or by their words if they have nothing else.
type block struct {
	pairs []bitext.Pair
	words [][2][]string
}

func isPlain(sentence bitext.Sentence) bool { return sentence.Tree == nil && sentence.Surface == nil }

// Add adds a pair to the end.
func (p *Pairs) Add(pair bitext.Pair) {
	if p.count%blockSize == 0 {
		p.blocks = append(p.blocks, block{words: make([][2][]string, 0, blockSize)})
	}
	p.count++
	last := &p.blocks[len(p.blocks)-1]
	if last.pairs == nil && isPlain(pair.Source) && isPlain(pair.Target) && pair.Metadata == nil {
		last.words = append(last.words, [2][]string{pair.Source.Words, pair.Target.Words})
		return
	}
	if last.pairs == nil {
		*last = block{pairs: last.appendTo(make([]bitext.Pair, 0, blockSize))}
	}
	last.pairs = append(last.pairs, pair)
}

func (b block) appendTo(pairs []bitext.Pair) []bitext.Pair {
	for _, words := range b.words {
		pairs = append(pairs, bitext.Pair{Source: bitext.Sentence{Words: words[0]}, Target: bitext.Sentence{Words: words[1]}})
	}
	return append(pairs, b.pairs...)
}

// Corpus returns the pairs.
func (p *Pairs) Corpus() bitext.Corpus {
	corpus := make(bitext.Corpus, 0, p.count)
	for _, block := range p.blocks {
		corpus = block.appendTo(corpus)
	}
	return corpus
}
