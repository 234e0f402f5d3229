package sentences

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/bitext"
)

const (
	fewestLearned, mostLearned = 5, 12_000 // beads
	// A bead with more words than these costs the aligner much, and tells it little.
	longestLearned = 120
	leastLearned   = 0.5 // score
	leastTrusted   = 0.7 // confidence of a link of the user's model
)

// learn finds the lexicon and the lengths from the beads of a pass.
func (c *collection) learn(ctx context.Context, beads [][]Bead, options Options) (err error) {
	var sure, nearby []placedBead
	for at, own := range beads {
		for _, bead := range own {
			if bead.Score >= leastLearned {
				sure = append(sure, placedBead{bead, at})
			} else if bead.Source.End > bead.Source.Start {
				bead.Target = bitext.Span{Start: max(bead.Target.Start-1, 0), End: min(bead.Target.End+1, len(c.documents[at][target]))}
				nearby = append(nearby, placedBead{bead, at})
			}
		}
	}
	model, trusted := options.Model, options.Model != nil
	// A model that knows the languages can find a translation among the neighbours of a doubtful bead too.
	if !trusted {
		nearby = nil
	}
	corpus, terms := c.sample(slices.Concat(sure, nearby))
	if !trusted {
		if len(corpus) < fewestLearned {
			return nil
		}
		quick := hmm.DefaultOptions()
		quick.Iterations, quick.Dictionary, quick.Threads = 2, options.Dictionary, options.Threads
		if model, err = hmm.Train(ctx, corpus, quick); err != nil {
			return err
		}
	}
	var links []bitext.Links
	err = aligners.AlignBatches(ctx, model, aligners.InMemory(corpus), options.Threads, func(_ bitext.Corpus, alignments []aligners.Alignment) error {
		for _, alignment := range alignments {
			var own bitext.Links
			for at, link := range alignment.Links {
				if !trusted || alignment.Confidence[at] >= leastTrusted {
					own = append(own, link)
				}
			}
			links = append(links, own)
		}
		return nil
	})
	if err == nil {
		c.learnLexicon(terms, links, trusted)
		c.estimate(sure)
	}
	return err
}

// sample returns some beads, evenly spread, as pairs, and the term of each of their words.
func (c *collection) sample(beads []placedBead) (corpus bitext.Corpus, terms [][2][]term) {
	for k := range min(len(beads), mostLearned) {
		bead := beads[k*len(beads)/min(len(beads), mostLearned)]
		d := &c.documents[bead.document]
		from, fromTerms := joined(d[source][bead.Source.Start:bead.Source.End])
		into, intoTerms := joined(d[target][bead.Target.Start:bead.Target.End])
		if max(from.Len(), into.Len()) <= longestLearned {
			corpus, terms = append(corpus, bitext.Pair{Source: from, Target: into}), append(terms, [2][]term{fromTerms, intoTerms})
		}
	}
	return corpus, terms
}

// placedBead is one of some document.
type placedBead struct {
	Bead
	document int
}

func joined(sentences []sentence) (whole bitext.Sentence, terms []term) {
	for _, s := range sentences {
		whole.Words, terms = append(whole.Words, s.Words...), append(terms, s.terms...)
	}
	return whole, terms
}

// learnLexicon replaces the learned partners by the terms that are often linked. One link will do if the model did not learn it from these beads.
func (c *collection) learnLexicon(terms [][2][]term, links []bitext.Links, trusted bool) {
	linked, times := map[[2]term]float64{}, [2]map[term]float64{{}, {}}
	for at, pair := range terms {
		seen := map[[2]term]bool{}
		for _, link := range links[at] {
			if both := [2]term{pair[source][link.Source], pair[target][link.Target]}; !seen[both] {
				linked[both], seen[both] = linked[both]+1, true
			}
		}
		for side, own := range pair {
			for _, t := range own {
				times[side][t]++
			}
		}
	}
	for side := range c.languages {
		for at := range c.languages[side].terms {
			t := &c.languages[side].terms[at]
			t.partners = t.partners[:t.given]
		}
	}
	for _, both := range slices.SortedFunc(maps.Keys(linked), func(a, b [2]term) int { return slices.Compare(a[:], b[:]) }) {
		count := linked[both]
		if !trusted {
			count--
		}
		if count <= 0 || count*count < leastShare*leastShare*times[source][both[source]]*times[target][both[target]] {
			continue
		}
		for side, own := range both {
			if t := &c.languages[side].terms[own]; !slices.Contains(t.partners, both[1-side]) {
				t.partners = append(t.partners, both[1-side])
			}
		}
	}
}

// estimate counts how often each term has a partner in its bead, and how long translations are.
func (c *collection) estimate(beads []placedBead) {
	var met, found [2][]float64
	var present [2][]int32
	for side, l := range c.languages {
		met[side], found[side], present[side] = make([]float64, len(l.terms)), make([]float64, len(l.terms)), make([]int32, len(l.terms))
	}
	var lengths [][2]float64
	for number, bead := range beads {
		var terms [2][]term
		var letters [2]float64
		for side, span := range [...]bitext.Span{bead.Source, bead.Target} {
			for _, s := range c.documents[bead.document][side][span.Start:span.End] {
				letters[side] += float64(s.letters)
				for _, t := range s.terms {
					if present[side][t] != int32(number+1) {
						terms[side], present[side][t] = append(terms[side], t), int32(number+1)
					}
				}
			}
		}
		lengths = append(lengths, letters)
		for side := range terms {
			for _, t := range terms[side] {
				if met[side][t]++; slices.ContainsFunc(c.languages[side].terms[t].partners, func(other term) bool { return present[1-side][other] == int32(number+1) }) {
					found[side][t]++
				}
			}
		}
	}
	for side := range c.languages {
		for at := range c.languages[side].terms {
			t := &c.languages[side].terms[at]
			prior := cmp.Or(t.expected, lexiconChance)
			// A bead must not vouch for itself, so one finding does not count.
			own := min(found[side][at], 1)
			t.translated = (found[side][at] - own + float64(priorBeads*prior)) / (met[side][at] - own + priorBeads)
		}
	}
	c.estimateLengths(lengths)
	c.tabulate()
}
