package collect

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// Compact is a list of pairs that holds each word once, and the text as their numbers: about two bytes a word.
// The zero value is empty.
type Compact struct {
	texts  vocabulary.Texts
	labels []labels
	known  map[labels]uint32
	parts  []part
	count  int
}

// labels are the columns of a node that have few values.
type labels struct{ upos, xpos, feats, rel string }

// part is a run of pairs. A sentence is its length and whether it has a tree, and then each word, with its node.
type part struct {
	numbers             []uint16 // one below long is itself, and any other takes three
	pairs, words, nodes int
	others              []other // by pair, up to the last that has any
}

const long = math.MaxUint16

type other struct {
	surfaces [2]*bitext.Surface
	metadata *bitext.Metadata
}

// partBytes bounds the memory that the pairs of one part take once they are unpacked.
const partBytes = 1 << 19

// Len returns the number of pairs.
func (c *Compact) Len() int { return c.count }

// Add adds a pair to the end. Any tree must have a node for each word.
func (c *Compact) Add(pair bitext.Pair) {
	const pairSize, wordSize, nodeSize = 120, 16, 104
	if last := len(c.parts) - 1; last < 0 || pairSize*c.parts[last].pairs+wordSize*c.parts[last].words+nodeSize*c.parts[last].nodes > partBytes {
		if last >= 0 {
			c.parts[last].numbers = slices.Clone(c.parts[last].numbers)
		}
		c.parts = append(c.parts, part{})
	}
	p := &c.parts[len(c.parts)-1]
	c.addSentence(p, pair.Source)
	c.addSentence(p, pair.Target)
	if own := (other{[2]*bitext.Surface{pair.Source.Surface, pair.Target.Surface}, pair.Metadata}); own != (other{}) {
		p.others = append(append(p.others, make([]other, p.pairs-len(p.others))...), own)
	}
	p.pairs++
	c.count++
}

func (c *Compact) addSentence(p *part, sentence bitext.Sentence) {
	put := func(number int) {
		if number < long {
			p.numbers = append(p.numbers, uint16(number))
		} else {
			p.numbers = append(p.numbers, long, uint16(number), uint16(number>>16))
		}
	}
	if p.words, p.nodes = p.words+sentence.Len(), p.nodes+len(sentence.Tree); sentence.Parsed() {
		put(2*sentence.Len() + 1)
	} else {
		put(2 * sentence.Len())
	}
	for _, word := range sentence.Words {
		put(int(c.texts.Add(word)))
	}
	for _, node := range sentence.Tree {
		own := labels{node.UPOS, node.XPOS, node.Feats, node.Rel}
		number, known := c.known[own]
		if !known {
			if c.known == nil {
				c.known = map[labels]uint32{}
			}
			number, c.known[own], c.labels = uint32(len(c.labels)), uint32(len(c.labels)), append(c.labels, own)
		}
		put(int(number))
		put(int(c.texts.Add(node.Lemma)))
		put(int(c.texts.Add(node.Misc)))
		put(node.Head - bitext.NoHead)
	}
}

// Each visits the pairs, a part at a time. A part is good until visit returns; the next is unpacked meanwhile.
func (c *Compact) Each(visit func(bitext.Corpus) error) error {
	var rooms [2]room
	next := make(chan bitext.Corpus, 1)
	for at := range c.parts {
		if at == 0 {
			next <- c.unpack(&c.parts[0], &rooms[0])
		}
		pairs := <-next
		if at+1 < len(c.parts) {
			go func() { next <- c.unpack(&c.parts[at+1], &rooms[(at+1)%2]) }()
		}
		if err := visit(pairs); err != nil {
			return err
		}
	}
	return nil
}

// room is the memory of an unpacked part.
type room struct {
	pairs bitext.Corpus
	words []string
	nodes bitext.Tree
}

func (c *Compact) unpack(p *part, r *room) bitext.Corpus {
	r.pairs, r.words, r.nodes = slices.Grow(r.pairs[:0], p.pairs), slices.Grow(r.words[:0], p.words), slices.Grow(r.nodes[:0], max(p.nodes, 1))
	pairs, words, nodes, numbers := r.pairs[:p.pairs], r.words[:p.words], r.nodes[:p.nodes], p.numbers
	clear(pairs)
	take := func() int {
		number := int(numbers[0])
		if numbers = numbers[1:]; number == long {
			number, numbers = int(numbers[0])|int(numbers[1])<<16, numbers[2:]
		}
		return number
	}
	for at := range pairs {
		for _, sentence := range [...]*bitext.Sentence{&pairs[at].Source, &pairs[at].Target} {
			head := take()
			length := head / 2
			if length > 0 {
				sentence.Words, words = words[:length:length], words[length:]
			}
			for word := range sentence.Words {
				sentence.Words[word] = c.texts.At(take())
			}
			if head%2 == 1 {
				sentence.Tree, nodes = nodes[:length:length], nodes[length:]
			}
			for word := range sentence.Tree {
				own := c.labels[take()]
				sentence.Tree[word] = bitext.Node{UPOS: own.upos, XPOS: own.xpos, Feats: own.feats, Rel: own.rel, Lemma: c.texts.At(take()), Misc: c.texts.At(take()), Head: take() + bitext.NoHead}
			}
		}
	}
	for at, own := range p.others {
		pairs[at].Source.Surface, pairs[at].Target.Surface, pairs[at].Metadata = own.surfaces[0], own.surfaces[1], own.metadata
	}
	return pairs
}
