package session

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// doubt has for each word of a pair, the source first, the number of errors that the model expects among its links.
type doubt []float32

// leastDoubted is the confidence below which a link adds no doubt.
const leastDoubted = 0.02

func doubtOf(pair bitext.Pair, alignment aligners.Alignment) doubt {
	words := make(doubt, pair.Source.Len()+pair.Target.Len())
	for at, link := range alignment.Links {
		expected := min(alignment.Confidence[at], 1-alignment.Confidence[at])
		words[link.Source] += expected
		words[pair.Source.Len()+link.Target] += expected
	}
	return words
}

// wordType is what the queue knows of a word of one side, in any case.
type wordType struct {
	tokens, doubt float32
	covered       float32 // tokens in the pairs that are annotated, or earlier in the queue
}

// queued is a pair that might be offered.
type queued struct {
	number int
	types  []int32
	worth  float64
}

// Queue offers the pairs that are begun, and then so many untouched ones: first those that the model would learn most from.
//
// It samples by uncertainty (Lewis and Gale 1994), weighted by how doubtful the same words are in the rest of the corpus.
// A word counts less each time that the gold or the queue has had it.
func (s *Session) Queue(state State, most int) []int {
	types, candidates := s.wordTypes(state)
	worth := func(pair *queued) float64 {
		sum := 0.0
		for at, id := range pair.types {
			own, word := state.Fit.doubts[pair.number][at], types[id]
			sum += float64((own + (word.doubt-own)/word.tokens) / (1 + word.covered))
		}
		// A long pair teaches more but takes longer, and one of over 60 words a side is hard to see whole.
		const cost, comfortable = 0.3, 120
		words := float64(len(pair.types))
		return sum / math.Pow(words, cost) / max(words/comfortable, 1)
	}
	order := func(a, b queued) int { return cmp.Or(cmp.Compare(a.worth, b.worth), b.number-a.number) }
	for at := range candidates {
		candidates[at].worth = worth(&candidates[at])
	}
	slices.SortFunc(candidates, order)
	queue := state.Gold.At(Begun)
	// No pair's worth ever rises, so only the leader is scored again.
	for end := len(queue) + most; len(queue) < end && len(candidates) > 0; {
		leader := candidates[len(candidates)-1]
		candidates, leader.worth = candidates[:len(candidates)-1], worth(&leader)
		if at, _ := slices.BinarySearchFunc(candidates, leader, order); at < len(candidates) {
			candidates = slices.Insert(candidates, at, leader)
			continue
		}
		queue = append(queue, leader.number)
		for _, id := range leader.types {
			types[id].covered++
		}
	}
	return queue
}

// wordTypes sums the doubts by word, and lists the untouched pairs that have words on both sides.
func (s *Session) wordTypes(state State) (types []wordType, untouched []queued) {
	type sided struct {
		target bool
		word   string
	}
	var words vocabulary.Of[sided]
	for number, pair := range s.Corpus {
		ids, touched := make([]int32, 0, len(state.Fit.doubts[number])), state.Gold.Of(number).Stage != Untouched
		for at, word := range slices.Concat(pair.Source.Words, pair.Target.Words) {
			id := words.Add(sided{at >= pair.Source.Len(), strings.ToLower(word)})
			if ids = append(ids, id); int(id) == len(types) {
				types = append(types, wordType{})
			}
			types[id].tokens++
			if types[id].doubt += state.Fit.doubts[number][at]; touched {
				types[id].covered++
			}
		}
		if !touched && !pair.Empty() {
			untouched = append(untouched, queued{number: number, types: ids})
		}
	}
	return types, untouched
}
