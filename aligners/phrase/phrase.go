// Package phrase is the aligner of de Gispert, Mariño and Crego (2004),
// "Phrase-based alignment combining corpus cooccurrences and linguistic knowledge".
//
// It selects verb groups, idioms and frequent n-grams, links those whose φ² is
// high, and then aligns the remaining words one to one around those links.
package phrase

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/onetoone"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/assoc"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// Model is a trained aligner.
type Model struct {
	phrases linker
	words   *onetoone.Model // nil for the phrase links alone
}

// Train fits a model to a corpus.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	if err := cmp.Or(option.Invalid(options.Check()), corpus.Check()); err != nil {
		return nil, err
	}
	rules := selector{VerbGroups: options.VerbGroups, NounGroups: options.NounGroups, Gaps: !options.Plain, Form: onetoone.Stems, settings: onetoone.DefaultSettings}
	if options.Plain {
		rules.Form = onetoone.VerbLemmas
	}
	m := &Model{phrases: linker{source: rules, target: rules, inner: options.InnerLinks}}
	if options.Stage != Words {
		if err := m.phrases.train(ctx, corpus, options); err != nil {
			return nil, err
		}
	}
	if options.Stage == Phrases {
		return m, nil
	}
	var err error
	m.words, err = onetoone.Train(ctx, len(corpus), func(k int) onetoone.Pair {
		return m.around(corpus[k], m.phrases.link(corpus[k]))
	}, options.wordAligner())
	if err != nil {
		return nil, err
	}
	return m, nil
}

func sourceOf(pair bitext.Pair) bitext.Sentence { return pair.Source }
func targetOf(pair bitext.Pair) bitext.Sentence { return pair.Target }

// train selects the expressions, and keeps the pairs of classes that may be linked.
func (l *linker) train(ctx context.Context, corpus bitext.Corpus, options Options) error {
	l.source.Expressions = expressionList(options.SourceIdioms, options.Ngrams, corpus, sourceOf)
	l.target.Expressions = expressionList(options.TargetIdioms, options.Ngrams, corpus, targetOf)
	sourceUsage, targetUsage := l.source.usage(corpus, sourceOf), l.target.usage(corpus, targetOf)
	l.source.Common, l.source.Surplus = sourceUsage.common(), sourceUsage.surplus(targetUsage)
	l.target.Common, l.target.Surplus = targetUsage.common(), targetUsage.surplus(sourceUsage)
	var source, target vocabulary.Of[string]
	number := func(v *vocabulary.Of[string], units []unit) (terms []assoc.Term) {
		for _, u := range units {
			terms = append(terms, v.Add(u.class))
		}
		return terms
	}
	sources, targets := make([][]assoc.Term, len(corpus)), make([][]assoc.Term, len(corpus))
	for k, pair := range corpus {
		sources[k], targets[k] = number(&source, l.source.units(pair.Source)), number(&target, l.target.units(pair.Target))
	}
	table, err := window.Associate(ctx, len(corpus), func(k int) (source, target []assoc.Term) { return sources[k], targets[k] },
		assoc.Options{Counting: assoc.Minimum, Threads: options.Threads})
	if err != nil {
		return err
	}
	l.phi2 = map[classPair]float32{}
	least := scoreOf(options.PhraseCost)
	for met := range table.All {
		classes := classPair{source.Words()[met.Source], target.Words()[met.Target]}
		// The paper's corpus has no punctuation (3.2). By roles a mark keeps to its own counterpart, but here it would take a verb group.
		if met.Together >= leastCooccurrences && met.Phi2 >= least && (l.inner == ByRole || !isMark(classes.Source) && !isMark(classes.Target)) {
			l.phi2[classes] = float32(met.Phi2)
		}
	}
	return nil
}

func isMark(class string) bool { return strings.TrimFunc(class, unicode.IsPunct) == "" }

// around returns the word aligner's task, in which the phrase links are fixed.
func (m *Model) around(pair bitext.Pair, phraseLinks map[bitext.Link]float32) onetoone.Pair {
	task := m.phrases.source.Form.Pair(pair, m.phrases.source.settings.StemLetters)
	task.Fixed = slices.SortedFunc(maps.Keys(phraseLinks), bitext.Link.Compare)
	return task
}

// Align aligns any pair. The confidence of a phrase link is its φ², and that of
// a word link its probability against its best rivals.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	if err := pair.Check(); err != nil {
		return aligners.Alignment{}, err
	}
	confidence := m.phrases.link(pair)
	if m.words != nil {
		words, err := m.words.Align(ctx, m.around(pair, confidence))
		if err != nil {
			return aligners.Alignment{}, err
		}
		for k, link := range words.Links {
			confidence[link] = words.Confidence[k]
		}
	}
	alignment := aligners.Alignment{Links: slices.SortedFunc(maps.Keys(confidence), bitext.Link.Compare)}
	for _, link := range alignment.Links {
		alignment.Confidence = append(alignment.Confidence, confidence[link])
	}
	return alignment, nil
}
