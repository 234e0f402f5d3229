package hornalign

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/annotation"
	"github.com/hornalign/hornalign/projector/spans"
)

// Where the links of a transfer come from.

// faintest is the least confidence of a link that still says something of a span.
const faintest = 0.03

// ownAlignments trains on some units, and makes the corpus theirs.
func (r Reader) ownAlignments(ctx context.Context, corpus bitext.Corpus, units []annotation.Unit, how Transfer) ([]aligners.Alignment, error) {
	for at, unit := range units {
		corpus[at] = unit.Pair
	}
	model, err := Train(ctx, "", corpus, Options{Dictionary: how.Dictionary, Threads: r.Threads, Progress: r.Progress, Warn: r.Warn})
	if err != nil {
		return nil, err
	}
	return model.faintAlignments(ctx, corpus, r.Threads)
}

// givenAlignments cuts the raw sides of a corpus into the words that the model or the links have.
func (r Reader) givenAlignments(ctx context.Context, corpus bitext.Corpus, how Transfer) (alignments []aligners.Alignment, _ error) {
	records := make([]parsers.Record, len(corpus))
	for at, pair := range corpus {
		if records[at].Pair = pair; how.Model == nil && !how.Raw {
			records[at].Pair.Source, records[at].Pair.Target = betweenSpaces(pair.Source), betweenSpaces(pair.Target)
		}
	}
	p := r.newPreparer()
	defer p.end()
	if err := p.prepare(ctx, records); err != nil {
		return nil, err
	}
	for at, record := range records {
		corpus[at] = record.Pair
	}
	if how.Model != nil {
		if err := how.Model.Watch(aligners.InMemory(corpus), r.Warn, nil)(func(bitext.Corpus) error { return nil }); err != nil {
			return nil, err
		}
		return how.Model.faintAlignments(ctx, corpus, r.Threads)
	}
	links, err := r.Links(how.Links, corpus)
	for _, own := range links {
		const given = 0.9 // about the confidence of a link that a model makes
		alignments = append(alignments, aligners.Alignment{Links: own, Confidence: slices.Repeat([]float32{given}, len(own))})
	}
	return alignments, err
}

func betweenSpaces(sentence bitext.Sentence) bitext.Sentence {
	if !sentence.Raw() {
		return sentence
	}
	var tokens []bitext.Token
	for _, word := range sentence.Words {
		tokens = append(tokens, bitext.Token{Form: word, Words: []string{word}})
	}
	sentence, _ = bitext.Locate(sentence.Surface.Text, tokens) // the words of raw text are what lies between its spaces
	return sentence
}

// faintAlignments has the faint links too, if the model picks its links by a threshold that it can name.
func (m *Model) faintAlignments(ctx context.Context, corpus bitext.Corpus, threads int) (all []aligners.Alignment, err error) {
	if model, ok := m.Aligner.(interface{ Threshold() float32 }); ok && m.threshold == 0 {
		defer m.SetThreshold(model.Threshold())
		m.SetThreshold(faintest)
	}
	err = aligners.AlignBatches(ctx, m, aligners.InMemory(corpus), threads, func(_ bitext.Corpus, alignments []aligners.Alignment) error {
		all = append(all, alignments...)
		return nil
	})
	return all, err
}

// linksBetween returns an alignment of the same text in other words, as links between those of a pair.
func linksBetween(pair, aligned bitext.Pair, alignment aligners.Alignment) (links []spans.Link) {
	touched := func(sentence, other bitext.Sentence, word int) (words bitext.Span) {
		own, span := sentence.Surface.Spans, located(other).Surface.Spans[word]
		words.Start = sort.Search(len(own), func(at int) bool { return own[at].End > span.Start })
		words.End = sort.Search(len(own), func(at int) bool { return own[at].Start >= span.End })
		return words
	}
	for at, link := range alignment.Links {
		sources, targets := touched(pair.Source, aligned.Source, link.Source), touched(pair.Target, aligned.Target, link.Target)
		for i := sources.Start; i < sources.End; i++ {
			for j := targets.Start; j < targets.End; j++ {
				links = append(links, spans.Link{Link: bitext.Link{Source: i, Target: j}, Confidence: alignment.Confidence[at]})
			}
		}
	}
	slices.SortFunc(links, func(a, b spans.Link) int { return cmp.Or(a.Compare(b.Link), cmp.Compare(b.Confidence, a.Confidence)) })
	return slices.CompactFunc(links, func(a, b spans.Link) bool { return a.Link == b.Link })
}
