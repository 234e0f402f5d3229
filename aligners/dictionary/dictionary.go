// Package dictionary is the aligner of Wu and Wang (2004), which revises two
// statistical alignments of opposite directions with translation candidates.
//
// The candidates come from a bilingual dictionary (lexicon.go), from Apertium,
// or from a file that another translator wrote (candidates.go). improve.go has the
// paper's algorithms, and complete.go what is added to them by default.
package dictionary

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/apertium"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// Settings say how the two alignments are revised.
type Settings struct {
	// Delta1 is the similarity that a revised link must pass, and Delta2 that
	// which a link between two words that are left over must.
	Delta1, Delta2 float64
	// NoPhrases ignores the candidates of phrases.
	NoPhrases bool
	// NoCognates compares words through the dictionary alone, not also by their spelling.
	NoCognates bool
	// NoCompletion stops after the paper's algorithms, which drop every disputed
	// link that no candidate speaks for.
	NoCompletion bool
	// TranslatorOnly takes no candidates from the dictionary where a translator gives them.
	TranslatorOnly bool
}

// Options say how to train. Start from [DefaultOptions] or [PaperOptions], and
// give at least one of Dictionary, Apertium and Candidates.
type Options struct {
	Settings
	// Dictionary gives candidates, and the similarity of target words.
	Dictionary bitext.Dictionary
	// Apertium is an installed direction such as "eng-spa", or the path of a .mode file.
	Apertium string
	// Candidates has the units of each pair of the corpus, or of its first pairs.
	Candidates [][]Unit
	Base       Base
	// Iterations is the number of rounds of the base; 0 is the usual number.
	Iterations int
	Threads    int
	Progress   aligners.Progress
}

// DefaultOptions returns the best settings that we know.
func DefaultOptions() Options {
	return Options{Settings: Settings{Delta1: 0.1, Delta2: 0.5}, Base: Guided}
}

// PaperOptions returns the settings of the paper.
func PaperOptions() Options {
	return Options{Settings: Settings{Delta1: 0.1, Delta2: 0.5, NoCognates: true, NoCompletion: true, TranslatorOnly: true}, Base: HMM}
}

// Model is a trained aligner. One that runs Apertium must be closed.
type Model struct {
	state      state
	base       base
	lexicon    lexicon
	given      map[string][]Unit // by sentenceKey
	translator *apertium.Translator
}

// Train fits the statistical alignments to a corpus, and starts the translator.
func Train(ctx context.Context, corpus bitext.Corpus, options Options) (*Model, error) {
	if !(options.Delta1 >= 0 && options.Delta1 <= 1 && options.Delta2 >= 0 && options.Delta2 <= 1) {
		return nil, option.Invalid(errors.New("δ1 and δ2 must be from 0 to 1"))
	}
	if err := cmp.Or(option.OneOf("base", options.Base, Guided, HMM), corpus.Check()); err != nil {
		return nil, err
	}
	if len(options.Dictionary) == 0 && options.Apertium == "" && options.Candidates == nil {
		return nil, errors.New("there are no translation candidates; give a dictionary that has entries, or a translator")
	}
	given, err := bySentence(corpus, options.Candidates)
	if err != nil {
		return nil, err
	}
	m, err := open(state{options.Settings, defaultTuning, options.Dictionary, options.Apertium, given})
	if err != nil {
		return nil, err
	}
	if m.base, err = trainBase(ctx, corpus, options); err != nil {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
}

// Close ends the translator's programs.
func (m *Model) Close() error {
	if m.translator != nil {
		m.translator.Close()
	}
	return nil
}

// units returns S3, the candidates of the words and phrases of a source sentence.
func (m *Model) units(ctx context.Context, sentence bitext.Sentence) ([]Unit, error) {
	units := slices.Clone(m.given[sentenceKey(sentence)])
	if m.translator != nil {
		translated, err := m.translate(ctx, sentence)
		if err != nil {
			return nil, fmt.Errorf("translating with Apertium: %w", err)
		}
		units = append(units, translated...)
	}
	source := newText(sentence)
	if !m.state.Settings.TranslatorOnly || len(units) == 0 {
		units = append(units, m.lexicon.units(source)...)
	}
	if !m.state.Settings.TranslatorOnly {
		for i, node := range sentence.Tree {
			if isParticle(node, i) {
				units = append(units, m.lexicon.lookUp(source, []int{node.Head, i}))
			}
		}
	}
	if !m.state.Settings.NoCognates {
		for i, form := range source.forms {
			units = append(units, Unit{[]int{i}, []string{form}})
		}
	}
	return units, nil
}

func (m *Model) translate(ctx context.Context, sentence bitext.Sentence) (units []Unit, err error) {
	order := joinParticles(sentence)
	words := make([]string, len(order))
	for k, i := range order {
		words[k] = sentence.Words[i]
	}
	translated, err := m.translator.Translate(ctx, words)
	for _, unit := range translated {
		for k, position := range unit.Words {
			unit.Words[k] = order[position]
		}
		units = append(units, folded(Unit(unit)))
	}
	return units, err
}

func folded(unit Unit) Unit {
	result := Unit{Words: sortedSet(unit.Words)}
	for _, candidate := range unit.Candidates {
		result.Candidates = append(result.Candidates, spelling.Fold(candidate))
	}
	return result
}

// Align aligns a pair. The confidence of a link is the mean of its posterior and
// of the best similarity of its target word to a candidate of its source word.
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	if pair.Empty() {
		return aligners.Alignment{}, cmp.Or(ctx.Err(), pair.Check())
	}
	evidence, err := m.base.evidence(ctx, pair)
	if err != nil {
		return aligners.Alignment{}, err
	}
	units, err := m.units(ctx, pair.Source)
	if err != nil {
		return aligners.Alignment{}, err
	}
	forward, reverse := likeliest(pair, evidence.Posteriors)
	revision := newImprover(m.state.Settings, m.lexicon, pair, forward, reverse, units)
	revision.improve()
	if !m.state.Settings.NoCompletion {
		revision.complete(evidence)
	}
	alignment := aligners.Alignment{Links: revision.links()}
	for _, link := range alignment.Links {
		alignment.Confidence = append(alignment.Confidence, min((evidence.Joint.At(link)+float32(revision.support(link)))/2, 1))
	}
	return alignment, nil
}
