package joint

import (
	"math"
	"slices"
)

// What the cues of a link need to know of the rest of its pair.

// margin is the width of the empty border around the grid of confidences.
const margin = 4

// topTwo holds the two greatest values of a word's links.
type topTwo struct {
	first, second float32
	partner       int // of the first
}

// add takes a value that is not negative. Those are in the order of their bits, which are compared with no branch.
func (t *topTwo) add(value float32, partner int) {
	bits, first, leader := math.Float32bits(value), math.Float32bits(t.first), t.partner
	if bits > first {
		leader = partner
	}
	t.first, t.second, t.partner = math.Float32frombits(max(bits, first)), math.Float32frombits(max(min(bits, first), math.Float32bits(t.second))), leader
}

// rivalOf returns the greatest value with any other partner.
func (t *topTwo) rivalOf(partner int) float32 {
	rival, second := math.Float32bits(t.first), math.Float32bits(t.second)
	if partner == t.partner {
		rival = second
	}
	return math.Float32frombits(rival)
}

// wordState is one word of the pair.
type wordState struct {
	// These follow the confidences, and change with each pass.
	topTwo
	sum    float32
	linked [2]int // the nearest linked word before and after it, or the place beyond the sentence

	scores    topTwo      // lexical, as cues
	emitted   float32     // how much of it its own HMM linked, before the votes
	fertility float32     // how many words the other HMM gave it then, up to 3
	beside    [2]category // the endings of the word before it and the word after
	lean      float32
	cues      [ownCues]float32 // those that need no link
}

// describeWords finds what no pass changes.
func (d *decider) describeWords() {
	d.size = min(max(roughLog(d.model.state.size()), -2), 3)
	d.large = min(max((d.size-0.3)/0.7, 0), 1)
	for side, tokens := range d.tokens {
		l := &d.model.languages[side]
		d.words[side] = slices.Grow(d.words[side][:0], len(tokens))[:len(tokens)]
		d.free[side] = zeroed(d.free[side], len(tokens)+2*margin)
		d.longer[side] = roughLog(float32(len(tokens)) / float32(len(d.tokens[1-side])))
		var letters float32
		for word := range tokens {
			letters += tokens[word].letters
		}
		letters /= float32(len(tokens))
		for word := range tokens {
			t, state := &tokens[word], &d.words[side][word]
			state.beside[before], state.beside[after] = endingsBeside(tokens, word)
			state.lean = 0
			if t.signature != unknown {
				state.lean = l.leans[t.signature]
			}
			own := &state.cues
			own[0], own[frequencyCue-nullCue], own[commonCue-nullCue] = roughLog(d.hmm[side].Null[word]), t.frequency/3, t.common/2
			own[lettersCue-nullCue], own[hyphenCue-nullCue] = t.letters-letters, indicator(t.hyphen)
			own[numberCue-nullCue], own[firstWordCue-nullCue] = indicator(t.shape == numberShape), indicator(word == 0)
			own[punctuationCue-nullCue] = indicator(t.shape == punctuationShape)
		}
	}
	for side, words := range d.words {
		scores, turned := &d.given[source], &d.turned.support // which is free by now
		if side == source {
			turned.Transpose(&d.given[target])
			scores = turned
		}
		scores.Leaders(&d.leaders)
		for word := range words {
			words[word].scores = topTwo{min(roughLog(1+d.leaders.First[word]), 8) / 3, min(roughLog(1+d.leaders.Second[word]), 8) / 3, int(d.leaders.Row[word])}
		}
		turned.Transpose(&d.first[side])
		d.workspace.sums = turned.ColumnSums(d.workspace.sums, 1e-9)
		for word, sum := range d.workspace.sums {
			words[word].emitted = sum
		}
		d.workspace.sums = d.first[1-side].ColumnSums(d.workspace.sums, 0)
		for word, sum := range d.workspace.sums {
			words[word].fertility = min(sum, 3)
		}
	}
}

func (d *decider) place(i, j int) int { return (i+margin)*d.stride + j + margin }

// layOut puts the confidences of the choices in the grid, and sums them by word and by rectangle.
func (d *decider) layOut() {
	rows, columns := len(d.words[source]), len(d.words[target])
	for _, words := range d.words {
		for word := range words {
			words[word].topTwo, words[word].sum = topTwo{}, 0
		}
	}
	for k := range d.choices {
		c := &d.choices[k]
		d.grid[d.place(c.ends[source], c.ends[target])] = c.confidence
		for side, word := range c.ends {
			d.words[side][word].add(c.confidence, c.ends[1-side])
			d.words[side][word].sum += c.confidence
		}
	}
	d.grid[d.place(-1, -1)], d.grid[d.place(rows, columns)] = 1, 1 // the two starts are linked, and the two ends
	for side, words := range d.words {
		last, next, free := -1, len(words), d.free[side][margin:][:len(words)]
		for word := range words {
			state, mirrored := &words[word], &words[len(words)-1-word]
			free[word] = 0.9 * max(1-state.sum, 0)
			if state.linked[before] = last; state.sum > 0.5 {
				last = word
			}
			if mirrored.linked[after] = next; mirrored.sum > 0.5 {
				next = len(words) - 1 - word
			}
		}
	}
	for i := range rows {
		above, sums, inRow := d.sums[i*(columns+1)+1:][:columns], d.sums[(i+1)*(columns+1)+1:][:columns], float32(0)
		for j, confidence := range d.grid[d.place(i, 0):][:columns] {
			inRow += confidence
			sums[j] = above[j] + inRow
		}
	}
}

// within sums the confidences from one row and column up to others.
func (d *decider) within(top, bottom, left, right int) float32 {
	width := len(d.words[target]) + 1
	return (d.sums[bottom*width+right] - d.sums[top*width+right]) - (d.sums[bottom*width+left] - d.sums[top*width+left])
}

// around sums the links of other words that are within reach of both ends of a link.
func (d *decider) around(i, j, reach int, own float32) float32 {
	top, bottom, left, right := max(i-reach, 0), min(i+reach+1, len(d.words[source])), max(j-reach, 0), min(j+reach+1, len(d.words[target]))
	return max(d.within(top, bottom, left, right)-d.within(i, i+1, left, right)-d.within(top, bottom, j, j+1)+own, 0)
}

// crossing sums the links that cross one.
func (d *decider) crossing(i, j int) float32 {
	return max(d.within(0, i, j+1, len(d.words[target]))+d.within(i+1, len(d.words[source]), 0, j), 0)
}
