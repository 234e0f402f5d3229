package hornalign

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
)

// Model is a trained aligner of any method, with the way in which its text was prepared.
// It is an [aligners.Model]. Only the methods that change it may not overlap with others.
type Model struct {
	Method string
	// Aligner is the model of the method's own package, such as a [*guided.Model].
	Aligner aligners.Model
	// Preparation is saved with the model, so that raw text can be given to it.
	// After training, set it to that of the [Reader] which read the corpus.
	Preparation Preparation

	// threshold is one that the aligner cannot hold itself.
	threshold float32
}

// ErrNoTheory is the error of a model that is given clauses, and has no place for them.
var ErrNoTheory = errors.New("not a model of guided, so it takes no clauses")

// Prepare makes a pair of two sentences, as the model's own text was prepared. If that was
// not tokenised here, spaces separate the words. It parses with no program that a model file names.
func (m *Model) Prepare(ctx context.Context, source, target string) (bitext.Pair, error) {
	var record parsers.Record
	for side, sentence := range [...]*bitext.Sentence{&record.Pair.Source, &record.Pair.Target} {
		text := norm.NFC.String([...]string{source, target}[side])
		if sentence.Words = strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t\r\n", r) }); m.Preparation.Tokenize {
			*sentence = bitext.Sentence{Words: strings.Fields(text), Surface: &bitext.Surface{Text: text}}
		}
	}
	records := []parsers.Record{record}
	err := Reader{Preparation: m.Preparation}.newPreparer().prepare(ctx, records)
	return records[0].Pair, err
}

// Align aligns any pair, seen in training or not. For a whole corpus, see [aligners.AlignAll].
func (m *Model) Align(ctx context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	if m.threshold > 0 {
		return aligners.WithThreshold(m.Aligner, m.threshold).Align(ctx, pair)
	}
	return m.Aligner.Align(ctx, pair)
}

// Explain aligns a pair, and keeps all that led to its links. A model that has no rules gives
// [inspect.ErrNoReasons]. To explain errors against gold, put the Aligner on an [inspect.Dataset].
func (m *Model) Explain(ctx context.Context, pair bitext.Pair) (*inspect.Explanation, error) {
	inspector, err := (&inspect.Dataset{Corpus: bitext.Corpus{pair}, Threads: 1}).Inspect(ctx, m.Aligner)
	if err != nil {
		return nil, err
	}
	return inspector.Explain(ctx, 0)
}

// Rules returns the model's theory, or nil if its method has none.
func (m *Model) Rules() *rules.Set {
	if ruled, ok := m.Aligner.(interface{ Rules() *rules.Set }); ok {
		return ruled.Rules()
	}
	return nil
}

// SetRules replaces the theory of a model of guided, and trains nothing.
func (m *Model) SetRules(ctx context.Context, set *rules.Set) error {
	if ruled, ok := m.Aligner.(*guided.Model); ok {
		return ruled.SetRules(ctx, cmp.Or(set, &rules.Set{}))
	}
	return ErrNoTheory
}

// ErrNoUpdate is the error of a model whose method cannot go on training.
var ErrNoUpdate = errors.New("not a model of guided or hmm, so it cannot be updated")

// Update goes on training on a corpus, without the one that the model was trained on. Of the
// options it reads Gold, Threads and Progress. After an error the model is as it was.
func (m *Model) Update(ctx context.Context, corpus bitext.Corpus, options Options) (err error) {
	if err := options.Gold.Check(corpus); err != nil {
		return err
	}
	var updated aligners.Model
	switch known := aligners.KnownPairs(corpus, options.Gold); old := m.Aligner.(type) {
	case *guided.Model:
		updated, err = old.Updated(ctx, aligners.InMemory(corpus), known, options.Threads, options.Progress)
	case *hmm.Model:
		updated, err = old.Updated(ctx, aligners.InMemory(corpus), known, options.Threads, options.Progress)
	default:
		return ErrNoUpdate
	}
	if err == nil {
		m.Aligner = updated
	}
	return err
}

// Watch returns a corpus that the model sees as it is read, for the sake of clauses that
// it was given after training: see [guided.Model.Watch]. It also warns of text that is not tokenised as the model's was.
func (m *Model) Watch(corpus aligners.Batches, warn func(error), clauses *rules.Set) aligners.Batches {
	corpus = m.checkVocabulary(corpus, warn)
	if ruled, ok := m.Aligner.(*guided.Model); ok && clauses != nil {
		return ruled.Watch(corpus, warn, clauses)
	}
	return corpus
}

// SetThreshold sets the least confidence of a link. A method that picks its links by a
// threshold has it replaced, and so may gain links.
func (m *Model) SetThreshold(threshold float32) {
	if settable, ok := m.Aligner.(interface{ SetThreshold(float32) }); ok {
		settable.SetThreshold(threshold)
	} else {
		m.threshold = threshold
	}
}

// Close ends any program that the model runs, as one that was trained with Apertium does.
func (m *Model) Close() error {
	if closer, ok := m.Aligner.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
