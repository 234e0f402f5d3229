package anchors

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/assoc"
	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// leastTogether is the fewest pairs that φ² can be trusted on.
const leastTogether = 2

// settings say how candidates are scored. A model holds its own.
type settings struct {
	// CognateWeight keeps a cognate below a perfect φ², which then breaks ties between cognates.
	CognateWeight float32
	// Furthest is how far from the diagonal a candidate may be, as a share of the sentences' lengths.
	Furthest float64
	// Slack is the distance in words that is allowed even in a short pair.
	Slack float64
}

var defaultSettings = settings{CognateWeight: 0.9, Furthest: 0.35, Slack: 2}

// bounds are the least scores that count.
type bounds struct{ Phi2, Cognate float32 }

// association scores two words by the φ² of their lemmas and by their spelling
// (Ozdowska and Claveau, section 4).
type association struct {
	least    bounds
	settings settings
	phi2     map[string]map[string]float32 // by source lemma, then by target lemma
}

func newAssociation(least bounds, settings settings) *association {
	return &association{least, settings, map[string]map[string]float32{}}
}

func (a *association) add(source, target string, phi2 float32) {
	if a.phi2[source] == nil {
		a.phi2[source] = map[string]float32{}
	}
	a.phi2[source][target] = phi2
}

func lemma(sentence bitext.Sentence, position int) string {
	return spelling.Fold(sentence.Lemma(position))
}

func spelled(sentence bitext.Sentence, position int) spelling.Word {
	return spelling.Prepare(spelling.Fold(sentence.Words[position]))
}

// supports reports whether the words of a link are associated or spelled alike.
func (a *association) supports(pair bitext.Pair, link bitext.Link) bool {
	if a.phi2[lemma(pair.Source, link.Source)][lemma(pair.Target, link.Target)] > 0 {
		return true
	}
	source, target := spelled(pair.Source, link.Source), spelled(pair.Target, link.Target)
	return spelling.Cognate(&source, &target) >= a.least.Cognate
}

func lemmaNumbers(lemmas *vocabulary.Of[string], sentence bitext.Sentence) []assoc.Term {
	terms := make([]assoc.Term, sentence.Len())
	for position := range terms {
		terms[position] = lemmas.Add(lemma(sentence, position))
	}
	return terms
}

func trainAssociation(ctx context.Context, corpus bitext.Corpus, least bounds, threads int) (*association, error) {
	var source, target vocabulary.Of[string]
	table, err := assoc.Count(ctx, len(corpus), func(k int) (_, _ []assoc.Term) {
		return lemmaNumbers(&source, corpus[k].Source), lemmaNumbers(&target, corpus[k].Target)
	}, assoc.Options{MinTogether: leastTogether, MinPhi2: float64(least.Phi2), Threads: threads})
	if err != nil {
		return nil, err
	}
	model := newAssociation(least, defaultSettings)
	for entry := range table.All {
		model.add(source.Words()[entry.Source], target.Words()[entry.Target], float32(entry.Phi2))
	}
	return model, nil
}

type candidate struct {
	link     bitext.Link
	score    float32
	distance float64 // from the diagonal
}

func (a *association) candidates(pair bitext.Pair) []candidate {
	lemmas, spellings := make([]string, pair.Target.Len()), make([]spelling.Word, pair.Target.Len())
	for j := range lemmas {
		lemmas[j], spellings[j] = lemma(pair.Target, j), spelled(pair.Target, j)
	}
	var found []candidate
	reach := max(a.settings.Furthest, a.settings.Slack/float64(max(pair.Source.Len(), len(lemmas))))
	for i := range pair.Source.Words {
		row, word := a.phi2[lemma(pair.Source, i)], spelled(pair.Source, i)
		for j := range lemmas {
			distance := math.Abs((float64(i)+0.5)/float64(pair.Source.Len()) - (float64(j)+0.5)/float64(len(lemmas)))
			if distance > reach {
				continue
			}
			score := row[lemmas[j]]
			if cognate := spelling.Cognate(&word, &spellings[j]); cognate >= a.least.Cognate {
				score += float32((1 - score) * cognate * a.settings.CognateWeight)
			}
			if score > 0 {
				found = append(found, candidate{bitext.Link{Source: i, Target: j}, score, distance})
			}
		}
	}
	return found
}

// align links the best candidates first, each word once (competitive linking).
func (a *association) align(pair bitext.Pair) aligners.Alignment {
	found := a.candidates(pair)
	slices.SortFunc(found, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.distance, b.distance), a.link.Compare(b.link))
	})
	sources, targets := make([]bool, pair.Source.Len()), make([]bool, pair.Target.Len())
	var kept []candidate
	for _, c := range found {
		if !sources[c.link.Source] && !targets[c.link.Target] {
			sources[c.link.Source], targets[c.link.Target] = true, true
			kept = append(kept, c)
		}
	}
	slices.SortFunc(kept, func(a, b candidate) int { return a.link.Compare(b.link) })
	var alignment aligners.Alignment
	for _, c := range kept {
		alignment.Links, alignment.Confidence = append(alignment.Links, c.link), append(alignment.Confidence, c.score)
	}
	return alignment
}
