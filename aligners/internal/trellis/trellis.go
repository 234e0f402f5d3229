// Package trellis runs the alignment HMM of Vogel, Ney and Tillmann (1996) over
// one sentence pair. A state is a position in one sentence, and a step emits
// the next word of the other. As in Och and Ney (2003, section 2.2), a word may
// instead be emitted by null, which keeps the position.
package trellis

import "slices"

// Reach is the longest jump with a weight of its own. Longer ones share one,
// which makes a step linear in the length of the sentence.
const Reach = 15

// Widths is the number of jump widths that are told apart. Width d has the
// index d+Reach, and the last index stands for every longer jump.
const Widths = 2*Reach + 2

const far = Widths - 1

// Weights has one value for each jump width.
type Weights [Widths]float32

// taps are weights by width, with zeros around them for the vector loops.
type taps [2*tapCentre + 1]float32

const tapCentre = Reach + block

// Jumps is a distribution over jump widths: what each weighs beyond a far jump, and last the weight of that.
type Jumps Weights

// NewJumps returns jumps of the given weights, the last being that of each
// single far jump. No jump weighs less than a far one.
func NewJumps(weights *Weights) Jumps {
	jumps := Jumps(*weights)
	for width := range far {
		jumps[width] = max(weights[width]-weights[far], 0)
	}
	return jumps
}

// step has the jumps that lead to a word, laid out for the loops.
type step struct {
	ahead, behind taps    // the second is the first mirrored
	base          float32 // the weight of a far jump, which every jump has at least
}

// mostFar is the most positions whose far jumps have their full weight. In a
// longer sentence they share it, or together they would outweigh the near ones.
const mostFar = 100

// SetJumps gives those that lead to a word, or after the last word to the end.
// The chain starts before the first position and ends after the last.
func (t *Trellis) SetJumps(word int, jumps *Jumps) {
	s := &t.steps[word]
	layOut(s, jumps)
	s.base = jumps[far] * min(mostFar/float32(t.Emit.Columns), 1)
}

// weight returns the weight of a jump before a word.
func (t *Trellis) weight(word, width int) float32 {
	if width < -Reach || width > Reach {
		return t.steps[word].base
	}
	return t.steps[word].base + t.steps[word].ahead[tapCentre+width]
}

// Trellis is the HMM of one pair in one direction. It can be reused.
type Trellis struct {
	// Emit has a row for each emitted word and a column for each position. Null
	// is the word's score when null emits it, and must be above 0.
	Emit  Grid
	Null  []float32
	steps []step

	// Posterior is filled in by Infer, and has the shape of Emit.
	Posterior Grid

	// The states are the positions, and the start while null has emitted every word.
	reached    Grid // row j: the forward probability of each position before word j
	atStart    []float32
	scale      []float32
	beta, onto []float32
	arrivals   []float32 // onto with a margin of zeros
	onward     []float32
	counted    Weights
}

// Reset prepares for a pair of the given size. Neither number may be 0.
func (t *Trellis) Reset(words, positions int) {
	t.Emit.Reset(words, positions)
	t.Posterior.Reset(words, positions)
	t.reached.shape(words+1, positions)
	clear(t.reached.padded(0))
	t.Null, t.steps = zeros(t.Null, words), slices.Grow(t.steps[:0], words+1)[:words+1]
	t.atStart, t.scale = zeros(t.atStart, words+1), zeros(t.scale, words)
	t.atStart[0] = 1
	t.beta, t.onward = zeros(t.beta, t.Emit.stride), zeros(t.onward, t.Emit.stride)
	t.arrivals = zeros(t.arrivals, t.Emit.stride+2*Widths)
	t.onto = t.arrivals[Reach:][:t.Emit.stride]
}

// Counter receives the expected number of jumps of each width that lead to a
// word, or to the end.
type Counter func(word int, jumps *Weights)

// Infer fills in Posterior by the forward-backward algorithm. Count may be nil.
func (t *Trellis) Infer(count Counter) {
	for word := range t.Emit.Rows {
		t.advance(word)
	}
	t.finish(count)
	for word := t.Emit.Rows - 1; word >= 0; word-- {
		t.retreat(word, count)
	}
}

// InferBoth is Infer for two at once. Each step waits for the last of its own chain, so the two take turns.
func InferBoth(both *[2]Trellis, counts [2]Counter) {
	a, b := &both[0], &both[1]
	words := max(a.Emit.Rows, b.Emit.Rows)
	for word := range words {
		if word < a.Emit.Rows {
			a.advance(word)
		}
		if word < b.Emit.Rows {
			b.advance(word)
		}
	}
	a.finish(counts[0])
	b.finish(counts[1])
	for word := words - 1; word >= 0; word-- {
		if word < a.Emit.Rows {
			a.retreat(word, counts[0])
		}
		if word < b.Emit.Rows {
			b.retreat(word, counts[1])
		}
	}
}

// plainAdvance leaves in Posterior the forward probability of each link of a word.
func (t *Trellis) plainAdvance(j int) {
	positions, jumps, linked, before := t.Emit.Columns, &t.steps[j], t.Posterior.padded(j), t.reached.padded(j)
	spread(linked, before[:positions], &jumps.ahead, jumps.base) // each row sums to 1
	if start := t.atStart[j]; start > 0 {
		for i := range min(positions, Reach) {
			linked[i] += float32(start * jumps.ahead[tapCentre+i+1])
		}
	}
	t.scale[j] = 1 / (multiply(linked, linked, t.Emit.padded(j)) + t.Null[j])
	stay := t.Null[j] * t.scale[j]
	blend(t.reached.padded(j+1), linked, t.scale[j], before, stay)
	if t.atStart[j+1] = t.atStart[j] * stay; t.atStart[j+1] < negligible {
		t.atStart[j+1] = 0
	}
}

// negligible is a probability that is rounded to 0 before it becomes subnormal and slow.
const negligible = 1e-12

// plainRetreat finds the posteriors of a word, and takes beta back to the word before.
func (t *Trellis) plainRetreat(j int, count Counter) {
	jumps, posterior := &t.steps[j], t.Posterior.padded(j)
	blend(t.beta, t.beta, t.scale[j], t.beta, 0)
	linked := multiply(posterior, posterior, t.beta)
	arriving := multiply(t.onto, t.Emit.padded(j), t.beta)
	if count != nil {
		t.countJumps(j, linked, count)
	}
	spread(t.onward, t.onto[:t.Emit.Columns], &jumps.behind, jumps.base*arriving)
	blend(t.beta, t.onward, 1, t.beta, t.Null[j])
}

// finish sets beta from the jump to the end, scaled so that posteriors sum to 1.
func (t *Trellis) finish(count Counter) {
	words, positions := t.Emit.Rows, t.Emit.Columns
	last := t.reached.Row(words)
	total := float32(t.atStart[words] * t.weight(words, positions+1))
	clear(t.beta)
	for i, reached := range last {
		t.beta[i] = t.weight(words, positions-i)
		total += float32(reached * t.beta[i])
	}
	blend(t.beta, t.beta, 1/total, t.beta, 0)
	if count != nil {
		t.counted = Weights{}
		for i, reached := range last {
			t.counted[min(positions-i+Reach, far)] += float32(reached * t.beta[i])
		}
		t.counted[min(positions+1+Reach, far)] += float32(t.atStart[words] * t.weight(words, positions+1) / total)
		count(words, &t.counted)
	}
}

func (t *Trellis) countJumps(j int, linked float32, count Counter) {
	jumps, base, near := &t.steps[j], t.steps[j].base, float32(0)
	correlate(&t.counted, t.reached.Row(j), t.arrivals)
	if start := t.atStart[j]; start > 0 {
		for i := range min(t.Emit.Columns, Reach) {
			t.counted[i+1+Reach] += float32(start * t.onto[i])
		}
	}
	for width, extra := range jumps.ahead[tapCentre-Reach:][:far] {
		t.counted[width] = float32(t.counted[width] * (extra + base))
		near += t.counted[width]
	}
	t.counted[far] = max(linked-near, 0)
	count(j, &t.counted)
}
