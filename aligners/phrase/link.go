package phrase

import (
	"cmp"
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
)

// leastCooccurrences is how often two units must meet to be linked (de Gispert et al., 4.1).
const leastCooccurrences = 2

// classPair is a source class and a target class.
type classPair struct{ Source, Target string }

// linker is the phrase alignment stage (de Gispert et al., 2.2.2).
type linker struct {
	source, target selector
	inner          InnerLinks
	// phi2 has the classes whose association passes the threshold.
	phi2 map[classPair]float32
}

// match is a source unit and a target unit that could be linked.
type match struct {
	source, target *unit
	phi2           float32
	ambiguous      bool    // one of the classes is in its sentence twice
	distance       float64 // from the diagonal, in target words
}

func (m match) size() int { return len(m.source.words) + len(m.target.words) }

// expressions returns how many of the two units are idioms or n-grams.
func (m match) expressions() int {
	count := 0
	for _, u := range [...]*unit{m.source, m.target} {
		if u.head == noHead {
			count++
		}
	}
	return count
}

// matches returns the possible phrase links of a pair, the best first.
func (l *linker) matches(pair bitext.Pair) []match {
	if len(l.phi2) == 0 {
		return nil
	}
	var matches []match
	sources, targets := l.source.units(pair.Source), l.target.units(pair.Target)
	sourceTimes, targetTimes := classCounts(sources), classCounts(targets)
	for i := range sources {
		for j := range targets {
			m := match{source: &sources[i], target: &targets[j]}
			m.distance = math.Abs(m.source.middle(pair.Source)-m.target.middle(pair.Target)) * float64(pair.Target.Len())
			if m.distance > float64(l.source.settings.WidestWindow) || !l.inner.considers(m) {
				continue
			}
			if m.phi2 = l.phi2[classPair{m.source.class, m.target.class}]; m.phi2 > 0 {
				m.ambiguous = sourceTimes[m.source.class]+targetTimes[m.target.class] > 2
				matches = append(matches, m)
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(b.phi2, a.phi2), cmp.Compare(a.expressions(), b.expressions()), cmp.Compare(a.distance, b.distance))
	})
	return matches
}

func classCounts(units []unit) map[string]int {
	counts := map[string]int{}
	for _, u := range units {
		counts[u.class]++
	}
	return counts
}

// middle returns a unit's place in its sentence, from 0 to 1.
func (u *unit) middle(sentence bitext.Sentence) float64 {
	return float64(u.words[0]+u.words[len(u.words)-1]+1) / float64(2*sentence.Len())
}

// claimed says which words of a sentence a match has taken.
type claimed []bool

func (c claimed) free(u *unit) bool {
	return !slices.ContainsFunc(u.words, func(word int) bool { return c[word] })
}

func (c claimed) claim(u *unit) {
	for _, word := range u.words {
		c[word] = true
	}
}

// link is competitive linking. It returns the φ² of the phrase link that made each word link.
func (l *linker) link(pair bitext.Pair) map[bitext.Link]float32 {
	links := map[bitext.Link]float32{}
	source, target := make(claimed, pair.Source.Len()), make(claimed, pair.Target.Len())
	for _, m := range l.matches(pair) {
		if !source.free(m.source) || !target.free(m.target) {
			continue
		}
		source.claim(m.source)
		target.claim(m.target)
		if m.size() > 2 {
			for _, link := range l.innerLinks(pair, m) {
				links[link] = m.phi2
			}
		}
	}
	return links
}

// considers reports whether a match takes part in the competition. By roles, two
// single words take part, only to keep worse matches from their words.
func (inner InnerLinks) considers(m match) bool {
	return inner == ByRole || m.size() > 2
}
