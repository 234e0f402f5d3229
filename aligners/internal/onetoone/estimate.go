package onetoone

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/internal/assoc"
)

// termCounts are the occurrences of each term of one side, and how many of them are linked.
type termCounts struct{ seen, linked []float64 }

func newTermCounts(v *terms) termCounts {
	return termCounts{make([]float64, v.Len()), make([]float64, v.Len())}
}

// add counts a sentence, given the alignments that link each of its words.
func (c termCounts) add(terms []int32, linked []members, drawn *sample) {
	for word, term := range terms {
		c.seen[term]++
		c.linked[term] += drawn.weight(linked[word])
	}
}

// nulls returns P(l(e,f0)|e) for each term, times a weight. A rare term is
// drawn to even odds, or a wrong link would vouch for itself.
func (c termCounts) nulls(smoothing, weight float64) []float32 {
	nulls := make([]float32, len(c.seen))
	for term, seen := range c.seen {
		nulls[term] = float32((seen - c.linked[term] + smoothing/2) / (seen + smoothing) * weight)
	}
	return nulls
}

// generated returns P(f|e0) for each target term.
func (c termCounts) generated() []float32 {
	total := 1.0
	for term, seen := range c.seen {
		total += seen - c.linked[term]
	}
	nulls := make([]float32, len(c.seen))
	for term, seen := range c.seen {
		nulls[term] = float32((seen - c.linked[term]) / total)
	}
	return nulls
}

// estimate makes new tables from the samples. It counts on one thread, so that
// sums are the same in every run.
func (t *trainer) estimate(floor float64) {
	links := make([]float64, len(t.initial.Entries))
	source, target := newTermCounts(&t.source), newTermCounts(&t.target)
	var sourceLinked, targetLinked []members
	for k := range t.problems {
		p, drawn := &t.problems[k], &t.samples[k]
		sourceLinked, targetLinked = zeroed(sourceLinked, len(p.source)), zeroed(targetLinked, len(p.target))
		for _, link := range drawn.links {
			sourceLinked[link.source] |= link.in
			targetLinked[link.target] |= link.in
			if at, ok := t.initial.index[wordPair{p.source[link.source], p.target[link.target]}]; ok {
				links[at] += drawn.weight(link.in)
			}
		}
		source.add(p.source, sourceLinked, drawn)
		target.add(p.target, targetLinked, drawn)
	}
	t.tables = tables{SourceNull: source.nulls(t.NullSmoothing, t.NullWeight), TargetNull: target.nulls(t.NullSmoothing, t.NullWeight)}
	if t.Translation {
		t.tables.SourceNull, t.tables.TargetNull = slices.Repeat([]float32{1}, len(source.seen)), target.generated()
	}
	if t.together == nil {
		t.together = t.cooccurrences()
	}
	var rates []float64 // by new entry: the share of its co-occurrences that are linked
	for at, initial := range t.initial.Entries {
		trials := t.together[at].product
		if t.Counting == assoc.Minimum {
			trials = t.together[at].minimum
		}
		if t.Translation {
			trials = source.seen[initial.Words.Source] // Cherry and Lin, 5.3
		}
		probability := min((links[at]+float64(t.Smoothing*float64(initial.Score)))/(trials+t.Smoothing), 1)
		if probability > 0 && probability >= floor {
			t.tables.add(initial.Words, probability)
			rates = append(rates, probability*(trials+t.Smoothing)/(t.together[at].product+t.Smoothing))
		}
	}
	if t.Adjacency || t.Dependency {
		t.tables.Adjacency, t.tables.Dependency, t.tables.FeatureWeight = t.Adjacency, t.Dependency, t.FeatureWeight
		t.tables.ratios = t.ratiosOf(t.countFeatures(rates))
	}
}

// meetings are the co-occurrences of a word pair, counted in two ways.
type meetings struct{ product, minimum float64 }

// cooccurrences returns |e,f| for each entry of the initial table.
func (t *trainer) cooccurrences() []meetings {
	together := make([]meetings, len(t.initial.Entries))
	sourceTimes, targetTimes := make([]int, t.source.Len()), make([]int, t.target.Len())
	count := func(times []int, terms []int32, step int) {
		for _, term := range terms {
			times[term] += step
		}
	}
	for _, p := range t.problems {
		count(sourceTimes, p.source, 1)
		count(targetTimes, p.target, 1)
		for _, e := range p.source {
			for _, f := range p.target {
				if at, ok := t.initial.index[wordPair{e, f}]; ok {
					together[at].product++
					together[at].minimum += 1 / float64(max(sourceTimes[e], targetTimes[f]))
				}
			}
		}
		count(sourceTimes, p.source, -1)
		count(targetTimes, p.target, -1)
	}
	return together
}

// featureCount is |ft,l|, and what it would be if the feature told nothing: |ft,e,f|·P(l|e,f).
type featureCount struct{ linked, expected float64 }

func (c featureCount) plus(other featureCount) featureCount {
	return featureCount{c.linked + other.linked, c.expected + other.expected}
}

// countFeatures counts each candidate's features. As in the search, its context
// is the fixed links and those of higher probability.
func (t *trainer) countFeatures(rates []float64) map[feature]featureCount {
	counts := map[feature]featureCount{}
	var earlier [][]sampledLink // by source word
	for k := range t.problems {
		p, drawn := &t.problems[k], &t.samples[k]
		earlier = slices.Grow(earlier[:0], len(p.source))[:len(p.source)]
		for word := range earlier {
			earlier[word] = earlier[word][:0]
		}
		for _, link := range p.Fixed {
			earlier[link.Source] = append(earlier[link.Source], sampledLink{int32(link.Source), int32(link.Target), drawn.all()})
		}
		s := t.searcher(p)
		for _, c := range s.candidates {
			in := drawn.having(c.source, c.target)
			t.tables.features(p, c, earlier, func(f feature, active members) {
				count := featureCount{drawn.weight(active & in), float64(drawn.weight(active) * rates[c.entry])}
				counts[f] = counts[f].plus(count)
				if t.Pooling {
					counts[f.pooled()] = counts[f.pooled()].plus(count)
				}
			})
			if in != 0 {
				earlier[c.source] = append(earlier[c.source], sampledLink{c.source, c.target, in})
			}
		}
		t.searchers.Put(s)
	}
	return counts
}

// features visits each feature of a candidate, with the alignments in which it is active.
func (t *tables) features(p *problem, c candidate, context [][]sampledLink, visit func(feature, members)) {
	for other, end := t.neighbourhood(p, c.source); other < end; other++ {
		for _, link := range context[other] {
			if other != c.source && near(c.target-link.target) {
				visit(feature{c.entry, adjacencySlot(c.source-other, c.target-link.target), p.source[other]}, link.in)
			}
		}
	}
	if head := t.governor(p, c.source); head != none {
		for _, link := range context[head] {
			if link.target != c.target {
				visit(feature{c.entry, dependencySlot(c.target - link.target), p.relations[c.source]}, link.in)
			}
		}
	}
}

// ratiosOf turns counts into P(ft|l)/P(ft|e,f), which by Bayes' rule is P(l|ft,e,f)/P(l|e,f).
func (t *trainer) ratiosOf(counts map[feature]featureCount) map[feature]float32 {
	const negligible = 0.02 // a ratio this close to its prior is not kept
	ratios := map[feature]float32{}
	smoothed := func(count featureCount, prior float64) float64 {
		const least = 1e-3
		return max((count.linked+float64(t.FeatureSmoothing*prior))/(count.expected+t.FeatureSmoothing), least)
	}
	for f, count := range counts {
		prior := 1.0
		if t.Pooling && f.Entry != none {
			prior = smoothed(counts[f.pooled()], 1)
		}
		if ratio := smoothed(count, prior); math.Abs(ratio/prior-1) > negligible {
			ratios[f] = float32(ratio)
		}
	}
	return ratios
}
