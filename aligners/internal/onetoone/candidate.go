package onetoone

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/internal/spelling"
)

// candidate is a link that the search may make.
type candidate struct {
	source, target int32
	entry          int32 // of the link table, or none
	score          float32
	gain           float32
	distance       float32 // from the diagonal, in target words
	known          uint32  // the slots whose ratios have been looked up
}

// window returns the target words, from first up to end, that a source word may
// link to, and where the diagonal crosses them (de Gispert et al., 2.2.3).
func (m *Model) window(p *problem, source int32) (first, end int32, diagonal float64) {
	width := float64(m.settings.WidestWindow)
	if m.search.Window > 0 {
		width = float64(m.search.Window)
	}
	diagonal = (float64(source)+0.5)*float64(len(p.target))/float64(len(p.source)) - 0.5
	return int32(max(math.Ceil(diagonal-width), 0)), int32(min(diagonal+width+1, float64(len(p.target)))), diagonal
}

// findCandidates lists the possible links in the order of their scores. Among
// equals, the one nearest the diagonal comes first.
func (s *searcher) findCandidates() {
	p := s.problem
	s.candidates = s.candidates[:0]
	s.spellings = s.spellings[:0]
	for source := range int32(len(p.source)) {
		if s.fixed[source] != (span{}) {
			continue
		}
		for target, end, diagonal := s.model.window(p, source); target < end; target++ {
			if s.fixedTarget[target] {
				continue
			}
			if entry, score := s.lookUp(source, target); score > 0 {
				s.candidates = append(s.candidates, candidate{
					source: source, target: target, entry: entry, score: score,
					distance: float32(math.Abs(float64(target) - diagonal)),
				})
			}
		}
	}
	slices.SortFunc(s.candidates, func(a, b candidate) int {
		if a.score != b.score {
			return cmp.Compare(b.score, a.score)
		}
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.source, b.source), cmp.Compare(a.target, b.target))
	})
	s.thinCandidates()
	for k := range s.candidates {
		c := &s.candidates[k]
		c.gain = s.model.gain(wordPair{p.source[c.source], p.target[c.target]}, c.score)
	}
}

// lookUp returns the entry and score of two words, or a score of 0. A word that
// training never met is scored by its spelling.
func (s *searcher) lookUp(source, target int32) (int32, float32) {
	p, m := s.problem, s.model
	words := wordPair{p.source[source], p.target[target]}
	if words.Source != none && words.Target != none {
		if at, ok := m.tables.index[words]; ok {
			return at, m.tables.Entries[at].Score
		}
		return none, 0
	}
	if len(s.spellings) == 0 {
		s.spellings = m.spell(slices.Concat(p.Source, p.Target))
	}
	return none, float32(m.search.Cognates * cognate(&s.spellings[source], &s.spellings[len(p.source)+int(target)]))
}

// spelled is a term that is ready for comparison.
type spelled struct {
	spelling.Word
	short bool
}

func (m *Model) spell(terms []string) []spelled {
	words := make([]spelled, len(terms))
	for k, term := range terms {
		words[k] = spelled{spelling.Prepare(term), len(term) < m.settings.ShortestCognate && strings.ContainsFunc(term, unicode.IsLetter)}
	}
	return words
}

// cognate scores two terms by their spelling, from 0 to 1.
func cognate(a, b *spelled) float64 {
	if a.short || b.short {
		return 0
	}
	return max(2*float64(spelling.Cognate(&a.Word, &b.Word))-1, 0)
}

// thinCandidates drops those that are among the best of neither of their words.
func (s *searcher) thinCandidates() {
	sources := int32(len(s.problem.source))
	s.seen = zeroed(s.seen, int(sources)+len(s.problem.target))
	s.candidates = slices.DeleteFunc(s.candidates, func(c candidate) bool {
		s.seen[c.source]++
		s.seen[sources+c.target]++
		return min(s.seen[c.source], s.seen[sources+c.target]) > s.model.settings.Candidates
	})
}
