package projector

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
)

// The rules that plain text gets only test the forms of words at fixed distances from the anchor.
// Those need no walk. Each word has, for each such place, a bit for every rule that it would suit there.
// The rules that an anchor proves are the product of the bits of the words around it.

// stencilReach is the furthest that such a rule may go from the anchor.
const (
	stencilReach = 2
	stencilWidth = 2*stencilReach + 1
)

// ruleBits has one for each rule of a stencil, in the order in which a walk would prove them.
type ruleBits [3]uint64

// spot is a word near the anchor.
type spot struct {
	side     facts.Side
	distance int
}

type stencilRule struct {
	rule           int
	source, target spot
	needs          []need
}

// need is a word that must be there, and have any property that is not 0.
type need struct {
	spot
	symbol
}

type stencil struct {
	rules []stencilRule
	// suits has the bits of each kind of word, by side and by distance.
	suits [][2][stencilWidth]ruleBits
	kinds []int32 // by 1 + the number of a form
}

// The first two kinds: the lack of a word, and a word that has no property.
const (
	absentKind = iota
	plainKind
)

// newStencil returns nil unless all the rules under a node are of that kind.
func (c *code) newStencil(root *node, predicates []string) *stencil {
	s := &stencil{}
	if len(predicates) > 1 || len(predicates) == 1 && predicates[0] != facts.Form ||
		!s.collect(root, []spot{{side: facts.Source}, {side: facts.Target}}, nil) || len(s.rules) == 0 || len(s.rules) > 64*len(ruleBits{}) {
		return nil
	}
	s.addKind(nil)
	s.addKind([]symbol{0})
	s.kinds = []int32{plainKind}
	known := map[string]int32{}
	for _, symbols := range slices.Concat(c.implied...) {
		key := fmt.Sprint(symbols)
		if known[key] == 0 {
			known[key] = int32(len(s.suits))
			s.addKind(append(slices.Clip(symbols), 0))
		}
		s.kinds = append(s.kinds, known[key])
	}
	return s
}

func (s *stencil) collect(n *node, spots []spot, needs []need) bool {
	for _, c := range n.proved {
		s.rules = append(s.rules, stencilRule{c.rule, spots[c.source], spots[c.target], slices.Clone(needs)})
	}
	for _, b := range n.branches {
		switch b.operation {
		case hasProperty:
			for property, next := range b.next {
				if next != nil && !s.collect(next, spots, append(needs, need{spots[b.word], symbol(property)})) {
					return false
				}
			}
		case toPrevious, toNext:
			at := spots[b.word]
			at.distance += 2*int(b.operation-toPrevious) - 1
			if max(at.distance, -at.distance) > stencilReach || !s.collect(b.always, append(spots, at), append(needs, need{spot: at})) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

func (s *stencil) addKind(has []symbol) {
	var suits [2][stencilWidth]ruleBits
	for number, rule := range s.rules {
		for place := range 2 * stencilWidth {
			suits[place/stencilWidth][place%stencilWidth][number/64] |= 1 << (number % 64)
		}
		for _, n := range rule.needs {
			if !slices.Contains(has, n.symbol) {
				suits[n.side][stencilReach+n.distance][number/64] &^= 1 << (number % 64)
			}
		}
	}
	s.suits = append(s.suits, suits)
}

// lay notes the kind of each word of the pair, with room for those that are absent.
func (w *walker) lay(s *stencil) {
	for side, words := range [...][]word{w.words[:w.offset], w.words[w.offset:]} {
		suits := slices.Grow(w.suits[side][:0], len(words)+2*stencilReach)[:len(words)+2*stencilReach]
		for at := range stencilReach {
			suits[at], suits[len(suits)-1-at] = &s.suits[absentKind][side], &s.suits[absentKind][side]
		}
		for at := range words {
			suits[stencilReach+at] = &s.suits[s.kinds[1+words[at].form]][side]
		}
		w.suits[side] = suits
	}
}

// apply visits what the rules prove from an anchor.
func (w *walker) apply(s *stencil, anchor bitext.Link) {
	a, b, c := ^uint64(0), ^uint64(0), ^uint64(0)
	sources, targets := w.suits[facts.Source][anchor.Source:][:stencilWidth], w.suits[facts.Target][anchor.Target:][:stencilWidth]
	for place := range stencilWidth {
		e, f := &sources[place][place], &targets[place][place]
		a, b, c = a&e[0]&f[0], b&e[1]&f[1], c&e[2]&f[2]
	}
	for part, proved := range (ruleBits{a, b, c}) {
		for ; proved != 0; proved &= proved - 1 {
			rule := &s.rules[64*part+bits.TrailingZeros64(proved)]
			w.found.Link, w.found.Rule = bitext.Link{Source: anchor.Source + rule.source.distance, Target: anchor.Target + rule.target.distance}, rule.rule
			w.visit(&w.found)
		}
	}
}
