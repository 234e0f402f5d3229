package projector

import (
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/vocabulary"
	"github.com/hornalign/hornalign/rules"
)

// The tree of nodes is laid out flat before it is walked: a whole theory then fits in the processor's first cache.

// code has the instructions of each node in a run, which opEnd closes. A node is the place of its first, and 0 is none.
type code struct {
	ops         []op
	next        []int32 // the nodes that follow a branch, by symbol
	conclusions []*conclusion
	registers   int
	roots       [rules.Correcting + 1]roots
	// values has those of each predicate that some rule asks for, and implied the properties of each.
	values  []vocabulary.Texts
	implied [][][]symbol
	// If the rules ask for forms alone, these are the properties of each by 1 + its number, as a stretch of formSymbols.
	forms       []stretch
	formSymbols []symbol
}

// roots are where the rules of a stage start.
type roots struct {
	anchored, free int32
	stencil        *stencil // may stand in for the first
}

// The operations that only code has.
const (
	opProve operation = isNotSame + 1 + iota
	opEnd
)

type op struct {
	operation
	word, other, into int32 // registers; into is the next
	always            int32 // a node, or for opProve a conclusion
	// A branch has next[table+s] for each symbol s from least to most. symbols has their bits.
	table, least, most int32
	symbols            symbolSet
}

// symbolSet has one bit for each symbol, which it shares with a few others.
type symbolSet uint64

func (s symbol) bit() symbolSet { return 1 << (s & 63) }

// stretch is a part of a list of symbols, and their bits.
type stretch struct {
	first, end int32
	properties symbolSet
}

func stretchFrom(symbols []symbol, first int) stretch {
	all := stretch{first: int32(first), end: int32(len(symbols))}
	for _, s := range symbols[first:] {
		all.properties |= s.bit()
	}
	return all
}

func (j *joins) layOut() *code {
	c := &code{ops: make([]op, 1), values: make([]vocabulary.Texts, len(j.predicates)), implied: make([][][]symbol, len(j.predicates))}
	for stage := range j.stages {
		c.roots[stage].anchored, c.roots[stage].free = c.add(&j.stages[stage].anchored, 2), c.add(&j.stages[stage].free, 0)
	}
	for p, symbols := range j.implied {
		at := slices.Index(j.predicates, p.predicate)
		c.values[at].Append(p.value)
		c.implied[at] = append(c.implied[at], symbols)
	}
	if slices.Equal(j.predicates, []string{facts.Form}) {
		c.forms = []stretch{{}}
		for _, symbols := range c.implied[0] {
			first := len(c.formSymbols)
			c.formSymbols = append(c.formSymbols, symbols...)
			c.forms = append(c.forms, stretchFrom(c.formSymbols, first))
		}
	}
	for stage := range j.stages {
		c.roots[stage].stencil = c.newStencil(&j.stages[stage].anchored, j.predicates)
	}
	return c
}

// add lays out a node that is reached with so many words in the registers.
func (c *code) add(n *node, words int32) int32 {
	if n == nil || len(n.proved)+len(n.branches) == 0 {
		return 0
	}
	start := len(c.ops)
	c.registers = max(c.registers, int(words)+1)
	for at := range n.proved {
		c.ops, c.conclusions = append(c.ops, op{operation: opProve, always: int32(len(c.conclusions))}), append(c.conclusions, &n.proved[at])
	}
	c.ops = append(append(c.ops, make([]op, len(n.branches))...), op{operation: opEnd})
	for at, b := range n.branches {
		o, after := op{operation: b.operation, word: int32(b.word), other: int32(b.other), into: words, most: int32(len(b.next) - 1)}, words
		if b.operation < hasProperty {
			after++
		}
		o.least = int32(max(slices.IndexFunc(b.next, func(next *node) bool { return next != nil }), 0))
		o.table = int32(len(c.next)) - o.least
		c.next = append(c.next, make([]int32, len(b.next)-int(o.least))...)
		for s, next := range b.next {
			if next != nil {
				target := c.add(next, after)
				c.next[int(o.table)+s], o.symbols = target, o.symbols|symbol(s).bit()
			}
		}
		o.always = c.add(b.always, after)
		c.ops[start+len(n.proved)+at] = o
	}
	return int32(start)
}

// after returns the node that follows a branch if it meets a symbol.
func (c *code) after(o *op, s symbol) int32 {
	if int32(s) < o.least || int32(s) > o.most {
		return 0
	}
	return c.next[o.table+int32(s)]
}
