package projector

import (
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
)

const noWord = -1

// word is a word of the pair at hand. The target's words follow the source's in one array.
type word struct {
	head, firstDependent, nextSibling int
	previous, next                    int
	relation                          symbol
	properties                        []symbol
}

// walker runs the compiled rules on one pair after another.
type walker struct {
	joins  *joins
	labels map[string]symbol // caches the symbols of dependency labels
	// columns caches, for each predicate that rules ask for, the symbols of the text that gives its values.
	columns []map[string][]symbol
	words   []word
	offset  int // of the target's words
	symbols []symbol

	registers []int
	steps     int64 // taken from this anchor
	limit     int64
	visit     func(*conclusion)
}

func newWalker(joins *joins, limit int64) *walker {
	w := &walker{joins: joins, limit: limit, labels: map[string]symbol{}}
	for range joins.predicates {
		w.columns = append(w.columns, map[string][]symbol{})
	}
	return w
}

func (w *walker) load(pair bitext.Pair) {
	w.offset, w.words, w.symbols = pair.Source.Len(), w.words[:0], w.symbols[:0]
	w.loadSide(pair.Source)
	w.loadSide(pair.Target)
}

func (w *walker) loadSide(sentence bitext.Sentence) {
	offset := len(w.words)
	for position := range sentence.Words {
		w.words = append(w.words, word{
			head: noWord, firstDependent: noWord, previous: offset + position - 1, next: offset + position + 1,
			properties: w.properties(sentence, position),
		})
	}
	if len(w.words) > offset {
		w.words[offset].previous, w.words[len(w.words)-1].next = noWord, noWord
	}
	for position, node := range slices.Backward(sentence.Tree) {
		if node.Head == bitext.NoHead {
			continue
		}
		relation, known := w.labels[node.Rel]
		if !known {
			relation = w.joins.relations[facts.Relation(node.Rel)]
			w.labels[node.Rel] = relation
		}
		dependent, head := &w.words[offset+position], &w.words[offset+node.Head]
		dependent.head, dependent.relation = offset+node.Head, relation
		dependent.nextSibling, head.firstDependent = head.firstDependent, offset+position
	}
}

// properties returns those of a word that some rule asks for.
func (w *walker) properties(sentence bitext.Sentence, position int) []symbol {
	start := len(w.symbols)
	for at, predicate := range w.joins.predicates {
		switch {
		case predicate == facts.Form:
			w.symbols = append(w.symbols, w.joins.implied[property{predicate, sentence.Words[position]}]...)
		case predicate == facts.Lemma:
			w.symbols = append(w.symbols, w.joins.implied[property{predicate, sentence.Lemma(position)}]...)
		case sentence.Parsed():
			text := sentence.Tree[position].UPOS
			if predicate == facts.Feat {
				text = sentence.Tree[position].Feats
			}
			symbols, known := w.columns[at][text]
			if !known {
				for value := range facts.Values(predicate, sentence, position) {
					symbols = append(symbols, w.joins.implied[property{predicate, value}]...)
				}
				w.columns[at][text] = symbols
			}
			w.symbols = append(w.symbols, symbols...)
		}
	}
	return w.symbols[start:]
}

// from visits every conclusion that follows from some words, and reports whether it kept within the limit.
func (w *walker) from(root *node, visit func(*conclusion), words ...int) bool {
	w.registers, w.visit, w.steps = append(w.registers[:0], words...), visit, 0
	w.walk(root)
	return w.steps <= w.limit
}

// link returns the words that the conclusion at hand aligns.
func (w *walker) link(c *conclusion) bitext.Link {
	return bitext.Link{Source: w.registers[c.source], Target: w.registers[c.target] - w.offset}
}

// wordIn returns the word in a register.
func (w *walker) wordIn(r register, pair int) facts.Word {
	if at := w.registers[r]; at >= w.offset {
		return facts.Word{Side: facts.Target, Pair: pair, Position: at - w.offset}
	}
	return facts.Word{Side: facts.Source, Pair: pair, Position: w.registers[r]}
}

func (w *walker) walk(n *node) {
	if w.steps++; w.steps > w.limit {
		return
	}
	for k := range n.proved {
		w.visit(&n.proved[k])
	}
	for _, b := range n.branches {
		if b.operation == toAnySource || b.operation == toAnyTarget {
			w.enterSide(b)
			continue
		}
		at := w.registers[b.word]
		switch word := &w.words[at]; b.operation {
		case toHead:
			w.enter(b.after(word.relation), word.head)
			w.enter(b.always, word.head)
		case toDependent:
			for dependent := word.firstDependent; dependent != noWord; dependent = w.words[dependent].nextSibling {
				w.enter(b.after(w.words[dependent].relation), dependent)
				w.enter(b.always, dependent)
			}
		case toPrevious:
			w.enter(b.always, word.previous)
		case toNext:
			w.enter(b.always, word.next)
		case hasProperty:
			for _, property := range word.properties {
				if next := b.after(property); next != nil {
					w.walk(next)
				}
			}
		case isSame:
			if at == w.registers[len(w.registers)-1] {
				w.walk(b.always)
			}
		case isNotSame:
			if at != w.registers[b.other] {
				w.walk(b.always)
			}
		}
	}
}

func (w *walker) enterSide(b *branch) {
	first, end := 0, w.offset
	if b.operation == toAnyTarget {
		first, end = w.offset, len(w.words)
	}
	for word := first; word < end; word++ {
		w.enter(b.always, word)
	}
}

func (b *branch) after(s symbol) *node {
	if int(s) >= len(b.next) {
		return nil
	}
	return b.next[s]
}

// enter walks on with one more word in the registers.
func (w *walker) enter(next *node, word int) {
	if next != nil && word != noWord {
		w.push(next, word)
	}
}

func (w *walker) push(next *node, word int) {
	w.registers = append(w.registers, word)
	w.walk(next)
	w.registers = w.registers[:len(w.registers)-1]
}
