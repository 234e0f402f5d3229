package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
)

const (
	// The rules hardly change beyond a few hundred pairs (Ozdowska and Claveau, section 5.3).
	paperPairs, defaultPairs = 1000, 3000
	// longestSentence bounds the negatives of one pair, which grow with the square of its length.
	longestSentence = 200
)

// trainingPair is a pair to learn from.
type trainingPair struct {
	number    int
	pair      bitext.Pair
	anchors   bitext.Links
	positives bitext.Links
	wrong     func(bitext.Link) bool
}

func trainingPairs(corpus bitext.Corpus, anchors []bitext.Links, options Options) ([]trainingPair, error) {
	gold := options.Gold.Gold
	pairs, most := len(corpus), defaultPairs
	if options.Paper {
		most = paperPairs
	}
	if len(gold) > 0 {
		pairs = min(pairs, len(gold))
	}
	if options.First > 0 {
		pairs, most = min(pairs, options.First), options.First
	}
	if len(anchors) < pairs && (anchors != nil || len(gold) == 0) {
		return nil, fmt.Errorf("there are anchors for %d pairs, and %d pairs to learn from", len(anchors), pairs)
	}
	usable, numberOf := pairs, func(k int) int { return k }
	if len(gold) > 0 {
		annotated, _ := options.Gold.Slice(0, pairs).Annotated()
		usable, numberOf = len(annotated), func(k int) int { return annotated[k] }
	}
	var sample []trainingPair
	for k := range min(usable, most) {
		number := numberOf(k * usable / min(usable, most))
		l := trainingPair{number: number, pair: corpus[number]}
		if anchors != nil {
			l.anchors, l.positives = anchors[number], anchors[number]
		}
		if len(gold) > 0 {
			if l.positives = gold[number].Sure; anchors == nil {
				l.anchors = l.positives
			}
		}
		if err := cmp.Or(facts.Check(number, l.pair, l.anchors), facts.Check(number, l.pair, l.positives)); err != nil {
			return nil, err
		}
		if !l.pair.Source.Parsed() || !l.pair.Target.Parsed() || max(l.pair.Source.Len(), l.pair.Target.Len()) > longestSentence {
			continue
		}
		if l.wrong = contradicts(l.pair, l.anchors); len(gold) > 0 {
			l.wrong = func(link bitext.Link) bool {
				return options.Gold.Judges(number, link) && !gold[number].Possible.Has(link)
			}
		}
		sample = append(sample, l)
	}
	return sample, nil
}

// contradicts tells negatives with no supervision: a word that has an anchor is
// taken to have no other translation. Of two free words nothing is known.
func contradicts(pair bitext.Pair, anchors bitext.Links) func(bitext.Link) bool {
	sources, targets := make([]bool, pair.Source.Len()), make([]bool, pair.Target.Len())
	for _, anchor := range anchors {
		sources[anchor.Source], targets[anchor.Target] = true, true
	}
	return func(link bitext.Link) bool {
		return (sources[link.Source] || targets[link.Target]) && !anchors.Has(link)
	}
}

// negatives returns the wrong links that are near enough to an anchor for a rule to cover them.
func (l trainingPair) negatives(adjacent [2]graph) bitext.Links {
	sources, targets := neighbours(adjacent[facts.Source]), neighbours(adjacent[facts.Target])
	var found []bitext.Link
	for _, anchor := range l.anchors {
		for _, source := range sources[anchor.Source] {
			for _, target := range targets[anchor.Target] {
				if link := (bitext.Link{Source: source.word, Target: target.word}); source.steps+target.steps <= mostSteps && l.wrong(link) {
					found = append(found, link)
				}
			}
		}
	}
	return bitext.NewLinks(found)
}

type neighbour struct{ word, steps int }

// graph lists, for each word of a sentence, those that are one step from it.
type graph [][]int

func (g graph) join(a, b int) {
	if a != b && !slices.Contains(g[a], b) {
		g[a], g[b] = append(g[a], b), append(g[b], a)
	}
}

func graphOf(tree bitext.Tree) graph {
	g := make(graph, len(tree))
	for word, node := range tree {
		if node.Head != bitext.NoHead {
			g.join(word, node.Head)
		}
	}
	return g
}

// neighbours lists, for each word, the others that a path may reach.
func neighbours(adjacent graph) [][]neighbour {
	near := make([][]neighbour, len(adjacent))
	var walk func(start, from, word, steps int)
	walk = func(start, from, word, steps int) {
		for _, next := range adjacent[word] {
			if next != from && steps < mostStepsOnASide {
				near[start] = append(near[start], neighbour{next, steps + 1})
				walk(start, word, next, steps+1)
			}
		}
	}
	for word := range adjacent {
		walk(word, word, word, 0)
	}
	return near
}
