package joint

import (
	"cmp"
	"context"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
)

// An update runs the last rounds of training again, on the new pairs alone, and adds the model's
// counts to those of each round. The word classes, the pieces and the theory stay as they are.

const updateRounds = 3

// Updated returns a model that has also learned from a corpus and from the known pairs among it.
// A pair that the model has counted before is passed over, unless it is one of those.
func (m *Model) Updated(ctx context.Context, corpus aligners.Batches, known []aligners.Known, threads int, progress aligners.Progress) (*Model, error) {
	if err := cmp.Or(m.ready(), (&Config{Known: known}).check()); err != nil {
		return nil, err
	}
	whole, err := m.wholeState()
	if err != nil {
		return nil, err
	}
	counted := map[uint32]bool{} // a pair that owns no count has only common links, which it can hardly move
	for _, link := range whole.Links {
		counted[link.Largest.Owner()] = true
	}
	corrected, w := map[uint32]bool{}, m.newWorkspace()
	fingerprintOf := func(pair bitext.Pair) uint32 {
		pair.Source.Tree, pair.Target.Tree = nil, nil
		w.load(pair)
		return w.owner
	}
	for at := range known {
		for _, pair := range m.withWindows(&known[at]) {
			corrected[fingerprintOf(wordsOf(*pair))] = true
		}
	}
	next := &Model{state: whole, theory: m.theory, numbers: m.numbers, weights: m.weights}
	next.state.Config.Known = append(slices.DeleteFunc(slices.Clone(m.state.Config.Known), func(pair aligners.Known) bool { return corrected[fingerprintOf(wordsOf(pair))] }), known...)
	next.updating = &update{counted: counted, corrected: corrected}
	if err := next.addWords(ctx, corpus, m, threads); err != nil {
		return nil, err
	}
	err = aligners.Fit(ctx, next, corpus, threads, func(done, total int) error {
		progress.Report("updating", done-total+updateRounds, updateRounds)
		return nil
	})
	next.updating = nil
	return next, err
}

// update is what a model needs while it is being updated.
type update struct {
	counted, corrected map[uint32]bool // by fingerprint
	earlier            state
	cells              int64 // of the new pairs
}

// skips reports whether a pair has nothing new to say. The update may be nil.
func (u *update) skips(fingerprint uint32) bool {
	return u != nil && u.counted[fingerprint] && !u.corrected[fingerprint]
}

// newWordCounts are those of the first round, on the pairs that an old model has not counted.
type newWordCounts struct {
	wordCounts
	old     *workspace
	counted map[uint32]bool
}

func (c newWordCounts) Add(pair bitext.Pair) {
	for _, piece := range window.Pieces(pair) {
		if c.old.load(piece.Pair); !c.counted[c.old.owner] {
			c.wordCounts.Add(piece.Pair)
		}
	}
}

// wordCounter stands for a model whose next round is that one.
type wordCounter struct {
	*Model
	old *Model
}

func (m wordCounter) NewCounts() aligners.Counts {
	return newWordCounts{m.newWordCounts(), m.old.newWorkspace(), m.updating.counted}
}

// addWords extends the vocabulary, and puts the model back by some rounds.
func (m *Model) addWords(ctx context.Context, corpus aligners.Batches, old *Model, threads int) error {
	counts, err := aligners.Count(ctx, wordCounter{m, old}, corpus, threads)
	if err != nil {
		return err
	}
	s, tallied := &m.state, tally.CountsOf(counts)
	for side := range s.Languages {
		s.Languages[side].Added = withWords(s.Languages[side].Added, tallied.Names.Listed(wordList+uint8(side)))
	}
	m.updating.cells = int64(tallied.Vectors[0][0])
	s.Cells, s.Repeats = s.Cells+m.updating.cells, repeatsOf(tallied, mostDistinct)
	m.numberWords()
	for side := range s.Nulls {
		s.Nulls[side].Length = nullCells(&m.languages[side])
	}
	// A corrected pair is counted again, so what it gave before is taken out, as far as that is known.
	s.Links = slices.Clone(s.Links)
	for at, link := range s.Links {
		if m.updating.corrected[link.Largest.Owner()] {
			s.Links[at].Sum, s.Links[at].Largest = max(link.Sum-link.Largest.Amount(), 0), 0
		}
	}
	_, total := m.Rounds()
	s.Round = total - updateRounds
	m.updating.earlier = *s
	m.estimate()
	return nil
}

// withWords adds counts to a list of words, each of which keeps its place.
func withWords(list, more []tally.Named) []tally.Named {
	list = slices.Clone(list)
	places := make(map[tally.Name]int, len(list))
	for at, word := range list {
		places[word.Name] = at
	}
	for _, word := range more {
		if at, listed := places[word.Name]; listed {
			list[at].Count += word.Count
		} else {
			list = append(list, word)
		}
	}
	return list
}

// addEarlier adds the counts of the model that is being updated to those of a round.
func (u *update) addEarlier(tallied *tally.Counts) {
	s := &u.earlier
	tallied.Tables[linkTable].Reserve(tallied.Tables[linkTable].Len() + len(s.Links))
	for _, link := range s.Links {
		if link.Sum > 0 {
			tallied.Tables[linkTable].Add(link)
		}
	}
	for at, vector := range slices.Concat(s.Jumps[:], s.Nulls[:], s.Affinities[:], []tally.Sparse{s.Affixes})[:len(tallied.Vectors)] {
		vector.AddTo(tallied.Vectors[at])
	}
}
