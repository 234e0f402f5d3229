// Package wordclass groups words by their neighbours, to stand in for tags
// where a text has none. It is the exchange algorithm of Kneser and Ney (1993),
// which maximises the likelihood of a class bigram model.
package wordclass

import "math"

// Bigram says how often one item came right before another.
type Bigram struct {
	First, Second int32
	Count         int32
}

// Class is the number of a class.
type Class = uint8

type neighbour struct{ item, count int32 }

type exchange struct {
	classes       int
	class         []Class
	before, after [][]neighbour // by item; without the item itself
	repeats       []int32       // how often an item follows itself
	count         []int32       // by item: bigrams that it starts
	joint         []int32       // by first class, then second class
	size          []int32       // by class
	met           []int         // the classes beside the item at hand
	logs          []float64     // n log n for small n
}

// The search ends after so many sweeps, or after one in which only a small share of the items moved.
const (
	sweeps   = 8
	fewMoves = 0.05
)

// Cluster returns a class below classes for each of the items, which are
// numbered from the most frequent.
func Cluster(items, classes int, bigrams []Bigram) []Class {
	e := exchange{
		classes: classes, class: make([]Class, items),
		before: make([][]neighbour, items), after: make([][]neighbour, items),
		repeats: make([]int32, items), count: make([]int32, items),
		joint: make([]int32, classes*classes), size: make([]int32, classes),
		logs: make([]float64, 1<<14),
	}
	for n := 1; n < len(e.logs); n++ {
		e.logs[n] = float64(n) * math.Log(float64(n))
	}
	for item := range e.class {
		e.class[item] = Class(min(item, classes-1))
	}
	for _, b := range bigrams {
		if b.First == b.Second {
			e.repeats[b.First] += b.Count
		} else {
			e.after[b.First] = append(e.after[b.First], neighbour{b.Second, b.Count})
			e.before[b.Second] = append(e.before[b.Second], neighbour{b.First, b.Count})
		}
		e.count[b.First] += b.Count
		e.size[e.class[b.First]] += b.Count
		e.joint[int(e.class[b.First])*classes+int(e.class[b.Second])] += b.Count
	}
	before, after := make([]int32, classes), make([]int32, classes)
	for range sweeps {
		moves := 0
		for item := range items {
			e.byClass(before, e.before[item])
			e.byClass(after, e.after[item])
			e.shift(item, before, after, -1)
			if best := e.best(item, before, after); best != e.class[item] {
				e.class[item] = best
				moves++
			}
			e.shift(item, before, after, 1)
		}
		if float64(moves) < fewMoves*float64(items) {
			break
		}
	}
	return e.class
}

func (e *exchange) byClass(counts []int32, neighbours []neighbour) {
	clear(counts)
	for _, n := range neighbours {
		counts[e.class[n.item]] += n.count
	}
}

// shift adds an item's bigrams to its class, or with a sign of -1 takes them out.
func (e *exchange) shift(item int, before, after []int32, sign int32) {
	class := int(e.class[item])
	for other := range e.classes {
		e.joint[other*e.classes+class] += sign * before[other]
		e.joint[class*e.classes+other] += sign * after[other]
	}
	e.joint[class*e.classes+class] += sign * e.repeats[item]
	e.size[class] += sign * e.count[item]
}

// best returns the class in which an item, now in none, raises the likelihood most.
func (e *exchange) best(item int, before, after []int32) Class {
	best, bestGain := e.class[item], math.Inf(-1)
	e.met = e.met[:0]
	for other := range e.classes {
		if before[other] > 0 || after[other] > 0 {
			e.met = append(e.met, other)
		}
	}
	for class := range e.classes {
		gain := e.growth(e.joint[class*e.classes+class], before[class]+after[class]+e.repeats[item]) -
			2*e.growth(e.size[class], e.count[item])
		for _, other := range e.met {
			if before[other] > 0 && other != class {
				gain += e.growth(e.joint[other*e.classes+class], before[other])
			}
			if after[other] > 0 && other != class {
				gain += e.growth(e.joint[class*e.classes+other], after[other])
			}
		}
		if gain > bestGain {
			best, bestGain = Class(class), gain
		}
	}
	return best
}

func (e *exchange) growth(n, by int32) float64 { return e.nLogN(n+by) - e.nLogN(n) }

func (e *exchange) nLogN(n int32) float64 {
	if int(n) < len(e.logs) {
		return e.logs[n]
	}
	return largeNLogN(n)
}

func largeNLogN(n int32) float64 { return float64(float64(n) * math.Log(float64(n))) }
