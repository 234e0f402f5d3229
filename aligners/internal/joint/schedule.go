package joint

import (
	"cmp"
	"math"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
)

// Rounds returns how many rounds of training are done, and how many there are:
// one that reads the vocabulary, those of Model 1, and those of the HMM.
func (m *Model) Rounds() (done, total int) {
	return m.state.Round, 1 + m.state.Settings.Model1Rounds + cmp.Or(max(m.state.Config.Iterations, 0), m.state.Settings.Iterations)
}

// round is what a round after the first does.
type round struct {
	passes int     // of the HMMs over each pair; 0 for Model 1
	share  float64 // of the pairs that it counts
	read   float64 // and that in which the first counts neighbours, for the word classes
	// thorough is the share that gets every pass, and counts for the jumps and the affixes.
	// The rest only add to the counts of the words, by their first pass.
	thorough float64
	least    float32 // the least posterior that it counts
	task     task
	last     bool
	decides  bool // it counts the confidences of the last stage, not the posteriors
}

// task is what a round does for the theory, on a sample of the pairs.
type task int

const (
	idle      task = iota
	fitting        // it gathers the examples from which clauses are induced and weighed
	measuring      // it counts the coverage of each clause
)

func (m *Model) nextRound() round {
	done, total := m.Rounds()
	warmUpRounds, s := m.state.Settings.Model1Rounds, &m.state.Settings.Counting
	cells := float64(m.state.Cells + 1)
	if m.updating != nil {
		cells = float64(m.updating.cells + 1)
	}
	next := round{share: sampleCells / cells, thorough: thoroughCells / cells}
	if next.read = next.share; done <= warmUpRounds {
		next.share = warmUpCells / cells
	} else {
		// What has few parameters settles on a sample, so only the last round needs all of a large corpus.
		next.passes, next.share = 1, max(next.share, math.Pow(sampleGrowth, float64(done+1-total)))
	}
	next.last = done == total-1
	if m.theory != nil && done > warmUpRounds {
		next.passes = 2
		switch {
		case m.updating != nil:
		case !m.state.Theory.Fitted && (done == total-1 || done >= warmUpRounds+fittingRound && next.share >= fittingShare):
			next.task = fitting
		case m.state.Theory.Fitted && done == total-1:
			next.task = measuring
		}
	}
	if done > warmUpRounds+1 {
		next.passes = m.state.Config.passes()
		next.decides = m.decides() && done >= total-s.DecidedRounds && m.state.size() < s.DecidedBelow
	}
	// Faint hints help on little data; on much they only fill the tables.
	next.least = s.Least * min(max(m.state.size()*float32(min(next.share, 1))/s.PrunedFrom, 1), s.MostPruning)
	return next
}

func (c *Config) passes() int {
	if c.Guided {
		return 2
	}
	return 1
}

// size is the size of the corpus, in the unit of the settings.
func (s *state) size() float32 { return float32(s.Cells+1) / s.Settings.UnitCells }

// samples picks the round's share of the pairs by their text, so that the choice
// does not depend on their order. A larger share includes a smaller one.
func (r round) samples(pair bitext.Pair) bool { return inShare(pair, r.share) }

// longestObserved bounds the examples of one pair, which grow with the square of its length.
const longestObserved = 200

// inSample picks the pairs of the round's task.
func (c *counts) inSample(pair bitext.Pair) bool {
	return c.task != idle && max(pair.Source.Len(), pair.Target.Len()) <= longestObserved && inShare(pair, c.model.theoryShare())
}

// theoryShare is that of the pairs that the theory is fitted to. A large corpus can afford a larger sample.
func (m *Model) theoryShare() float64 {
	cells := float64(m.state.Cells + 1)
	return max(theoryCells, min(cells/10, mostTheoryCells)) / cells
}

func inShare(pair bitext.Pair, share float64) bool {
	if share >= 1 {
		return true
	}
	var hash uint64
	for _, word := range pair.Source.Words {
		for at := range len(word) {
			hash = hash*31 + uint64(word[at])
		}
	}
	return float64(tally.Key(hash^hash>>31).Hash()>>11)/(1<<53) < share
}
