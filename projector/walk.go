package projector

import (
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

const noWord = -1

// word is a word of the pair at hand. The target's words follow the source's in one array.
type word struct {
	head, firstDependent, nextSibling int32
	previous, next                    int32
	relation                          symbol
	form                              int32 // its number among those that rules ask for, if they ask for forms alone
	stretch                                 // its properties, among the walker's symbols
}

// walker runs the compiled rules on one pair after another.
type walker struct {
	*code
	joins  *joins
	labels map[string]symbol // caches the symbols of dependency labels
	// columns caches, for each predicate that rules ask for, the symbols of the text that gives its values.
	columns []map[string][]symbol
	words   []word
	offset  int32 // of the target's words
	symbols []symbol
	suits   [2][]*[stencilWidth]ruleBits // by side and word

	held  []int32 // by register
	steps int64   // taken from this anchor
	limit int64
	found Candidate
	visit func(*Candidate)
	// explaining is set if each candidate is to have its bindings.
	explaining *Prover
}

func newWalker(joins *joins, code *code, limit int64) *walker {
	w := &walker{code: code, held: make([]int32, code.registers+2), joins: joins, limit: limit, labels: map[string]symbol{}}
	for range joins.predicates {
		w.columns = append(w.columns, map[string][]symbol{})
	}
	return w
}

func (w *walker) load(pair bitext.Pair) {
	w.offset, w.words, w.symbols = int32(pair.Source.Len()), w.words[:0], w.symbols[:0]
	if w.forms != nil {
		w.symbols = w.formSymbols
	}
	w.loadSide(pair.Source)
	w.loadSide(pair.Target)
}

func (w *walker) loadSide(sentence bitext.Sentence) {
	offset := int32(len(w.words))
	w.words = slices.Grow(w.words, sentence.Len())[:int(offset)+sentence.Len()]
	for position := range sentence.Words {
		at := offset + int32(position)
		own := &w.words[at]
		own.head, own.firstDependent, own.previous, own.next = noWord, noWord, at-1, at+1
		if own.relation = 0; w.forms != nil {
			own.form = w.values[0].Find(sentence.Words[position])
			own.stretch = w.forms[1+own.form]
			continue
		}
		first := len(w.symbols)
		own.form = vocabulary.Unknown
		w.addProperties(&sentence, position)
		own.stretch = stretchFrom(w.symbols, first)
	}
	if sentence.Len() > 0 {
		w.words[offset].previous, w.words[len(w.words)-1].next = noWord, noWord
	}
	for position := int32(len(sentence.Tree)) - 1; position >= 0; position-- {
		node := &sentence.Tree[position]
		if node.Head == bitext.NoHead {
			continue
		}
		relation, known := w.labels[node.Rel]
		if !known {
			relation = w.joins.relations[facts.Relation(node.Rel)]
			w.labels[node.Rel] = relation
		}
		dependent, head := &w.words[offset+position], &w.words[offset+int32(node.Head)]
		dependent.head, dependent.relation = offset+int32(node.Head), relation
		dependent.nextSibling, head.firstDependent = head.firstDependent, offset+position
	}
}

func (c *code) impliedBy(predicate int, value string) []symbol {
	if number := c.values[predicate].Find(value); number != vocabulary.Unknown {
		return c.implied[predicate][number]
	}
	return nil
}

// addProperties appends those of a word that some rule asks for.
func (w *walker) addProperties(sentence *bitext.Sentence, position int) {
	for at, predicate := range w.joins.predicates {
		switch {
		case predicate == facts.Form:
			w.symbols = append(w.symbols, w.impliedBy(at, sentence.Words[position])...)
		case predicate == facts.Lemma:
			w.symbols = append(w.symbols, w.impliedBy(at, sentence.Lemma(position))...)
		case sentence.Parsed():
			text := sentence.Tree[position].UPOS
			if predicate == facts.Feat {
				text = sentence.Tree[position].Feats
			}
			symbols, known := w.columns[at][text]
			if !known {
				for value := range facts.Values(predicate, *sentence, position) {
					symbols = append(symbols, w.impliedBy(at, value)...)
				}
				w.columns[at][text] = symbols
			}
			w.symbols = append(w.symbols, symbols...)
		}
	}
}

// from visits every conclusion that follows from a node, and reports whether it kept within the limit.
func (w *walker) from(root int32) bool {
	if w.steps = 0; root != 0 {
		w.walk(root)
	}
	return w.steps <= w.limit
}

// wordIn returns the word in a register.
func (w *walker) wordIn(r register, pair int) facts.Word {
	if at := w.held[r]; at >= w.offset {
		return facts.Word{Side: facts.Target, Pair: pair, Position: int(at - w.offset)}
	}
	return facts.Word{Side: facts.Source, Pair: pair, Position: int(w.held[r])}
}

func (w *walker) walk(node int32) {
	if w.steps++; w.steps > w.limit {
		return
	}
	for o := &w.ops[node]; o.operation != opEnd; o = &w.ops[node] {
		node++
		if o.operation == hasProperty { // most are, and most of those fail
			if word := &w.words[w.held[o.word]]; word.properties&o.symbols != 0 {
				w.followProperties(o, word)
			}
		} else {
			w.run(o)
		}
	}
}

func (w *walker) followProperties(o *op, word *word) {
	for _, property := range w.symbols[word.first:word.end] {
		if next := w.after(o, property); next != 0 {
			w.walk(next)
		}
	}
}

func (w *walker) run(o *op) {
	switch at := w.held[o.word]; o.operation {
	case opProve:
		c := w.conclusions[o.always]
		w.found.Link, w.found.Rule = bitext.Link{Source: int(w.held[c.source]), Target: int(w.held[c.target] - w.offset)}, c.rule
		if w.explaining != nil {
			w.found.Bindings = w.explaining.bindings(c)
		}
		w.visit(&w.found)
	case toPrevious:
		w.enter(o, o.always, w.words[at].previous)
	case toNext:
		w.enter(o, o.always, w.words[at].next)
	case toHead:
		w.enter(o, w.after(o, w.words[at].relation), w.words[at].head)
		w.enter(o, o.always, w.words[at].head)
	case toDependent:
		for dependent := w.words[at].firstDependent; dependent != noWord; dependent = w.words[dependent].nextSibling {
			w.enter(o, w.after(o, w.words[dependent].relation), dependent)
			w.enter(o, o.always, dependent)
		}
	case toAnySource:
		for word := range w.offset {
			w.enter(o, o.always, word)
		}
	case toAnyTarget:
		for word := w.offset; word < int32(len(w.words)); word++ {
			w.enter(o, o.always, word)
		}
	case isSame:
		if at == w.held[o.into-1] {
			w.walk(o.always)
		}
	case isNotSame:
		if at != w.held[o.other] {
			w.walk(o.always)
		}
	}
}

// enter walks on with one more word in the registers.
func (w *walker) enter(o *op, next, word int32) {
	if next != 0 && word != noWord {
		w.held[o.into] = word
		w.walk(next)
	}
}
