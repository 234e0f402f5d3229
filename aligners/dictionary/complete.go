package dictionary

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
)

// The paper's algorithms drop a disputed link that no candidate speaks for, keep
// an agreed one that the candidates speak against, and link left-over words
// wherever they stand. Completion chooses the links of single words again, from
// both kinds of evidence, and then builds the multi-word links around them.
func (m *improver) complete(evidence guided.Evidence) {
	revised := m.result
	m.result = newDirected(nil, len(revised.targets), len(revised.sources))
	m.compete(evidence.Joint)
	m.keepPhrases(revised)
	for i := range m.result.targets {
		m.extend(i)
		m.contract(i)
	}
	for _, a := range evidence.Attached {
		free := a.Link.Source != a.Host.Source && len(m.result.targets[a.Link.Source]) == 0 ||
			a.Link.Target != a.Host.Target && len(m.result.sources[a.Link.Target]) == 0
		if free && a.Confidence > m.lexicon.LeastAttachment && slices.Contains(m.result.targets[a.Host.Source], a.Host.Target) {
			m.link(a.Link)
		}
	}
}

func (m *improver) eachLink(visit func(bitext.Link)) {
	for i := range m.result.targets {
		for j := range m.result.sources {
			visit(bitext.Link{Source: i, Target: j})
		}
	}
}

// compete links words best first, by their posterior plus their similarity if that passes δ2.
func (m *improver) compete(posterior aligners.Matrix) {
	type scored struct {
		bitext.Link
		score float64
	}
	anchors := bitext.Links{{Source: -1, Target: -1}} // the two ends count too
	m.eachLink(func(link bitext.Link) {
		if posterior.At(link) > m.lexicon.Likely {
			anchors = append(anchors, link)
		}
	})
	anchors = append(anchors, bitext.Link{Source: len(m.result.targets), Target: len(m.result.sources)})
	var rivals []scored
	m.eachLink(func(link bitext.Link) {
		score := float64(posterior.At(link))
		if support := m.support(link); support > m.settings.Delta2 {
			weight := m.lexicon.LongWordWeight
			if letters(m.target.forms[link.Target]) <= m.lexicon.ShortWord {
				weight = m.lexicon.ShortWordWeight
			}
			score += weight * support / (1 + float64(distance(link, anchors, m.lexicon.Farthest))/m.lexicon.HalvingDistance)
		}
		if score > m.lexicon.LeastScore {
			rivals = append(rivals, scored{link, score})
		}
	})
	slices.SortStableFunc(rivals, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
	for _, rival := range rivals {
		source, target := len(m.result.targets[rival.Source]) == 0, len(m.result.sources[rival.Target]) == 0
		if source && target || (source || target) && posterior.At(rival.Link) > m.lexicon.Likely {
			m.link(rival.Link)
		}
	}
}

// letters counts a Chinese character, which is a syllable, as two letters.
func letters(word string) int {
	letters := utf8.RuneCountInString(word)
	if strings.ContainsFunc(word, func(r rune) bool { return unicode.Is(unicode.Han, r) }) {
		letters *= 2
	}
	return letters
}

// distance is how many words lie between a link and the nearest anchor, on both sides together.
func distance(link bitext.Link, anchors bitext.Links, farthest int) int {
	nearest := farthest
	first, _ := slices.BinarySearchFunc(anchors, bitext.Link{Source: link.Source - farthest}, bitext.Link.Compare)
	for _, anchor := range anchors[first:] {
		di, dj := anchor.Source-link.Source, anchor.Target-link.Target
		if di > nearest {
			break
		}
		if di != 0 && dj != 0 {
			nearest = min(nearest, max(di, -di)+max(dj, -dj)-2)
		}
	}
	return nearest
}

// keepPhrases gives a free word of a phrase the links that the paper's algorithms
// found for it, where the rest of the phrase still has them.
func (m *improver) keepPhrases(revised directed) {
	for i, phrase := range m.phrases {
		if phrase != nil && len(m.result.targets[i]) == 0 {
			kept := m.result.targetsOf(phrase.Words)
			m.add([]int{i}, slices.DeleteFunc(kept, func(j int) bool { return !slices.Contains(revised.targets[i], j) }))
		}
	}
}

// extend links word i to the free words around its links that a candidate of
// several words accounts for, as "los miembros" does for "members".
func (m *improver) extend(i int) {
	var parts []string
	for _, candidate := range m.allCandidates(i) {
		if words := strings.Fields(candidate); len(words) > 1 && !m.settings.NoPhrases {
			parts = append(parts, words...)
		}
	}
	for range m.lexicon.Reach {
		for _, j := range m.result.targets[i] {
			for _, next := range [...]int{j - 1, j + 1} {
				if next >= 0 && next < len(m.result.sources) && len(m.result.sources[next]) == 0 &&
					m.similarity([]int{next}, parts) > m.settings.Delta2 {
					m.add([]int{i}, []int{next})
				}
			}
		}
	}
}

// contract lets a free word share the link of the word before it, if the target
// word ends in one of its candidates: "of the" and "del", "tell me" and "dime".
func (m *improver) contract(i int) {
	if i == 0 || len(m.result.targets[i]) > 0 || m.settings.NoCognates {
		return
	}
	for _, j := range m.result.targets[i-1] {
		if slices.ContainsFunc(m.candidates[i], func(candidate string) bool {
			return len(candidate) > 1 && strings.HasSuffix(m.target.forms[j], candidate)
		}) {
			m.add([]int{i}, []int{j})
		}
	}
}
