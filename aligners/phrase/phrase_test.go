package phrase_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/internal/modeltest"
	"github.com/hornalign/hornalign/aligners/phrase"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// stages scores the rows of the paper's tables 4 and 5.
func stages(t *testing.T, options phrase.Options) (phrases, words, both bitext.Scores) {
	t.Helper()
	data := testcorpus.Load(t, "xlwa-en-es")
	score := func(stage phrase.Stage) bitext.Scores {
		options.Stage = stage
		model, err := phrase.Train(t.Context(), data.Corpus, options)
		require.NoError(t, err)
		return modeltest.Score(t, string(stage), model, data)
	}
	return score(phrase.Phrases), score(phrase.Words), score(phrase.Both)
}

func TestAccuracy(t *testing.T) {
	phrases, words, both := stages(t, phrase.DefaultOptions())
	assert.GreaterOrEqual(t, phrases.Precision, 90.0)
	assert.GreaterOrEqual(t, both.Recall, words.Recall+3)
	assert.Less(t, both.AER, words.AER)
}

// The gold links a phrase word by word, so only half of the paper's inner links are in it.
func TestPaperPreset(t *testing.T) {
	phrases, words, both := stages(t, phrase.PaperOptions())
	assert.Greater(t, phrases.Precision, 50.0)
	assert.Less(t, words.AER, 28.0)
	assert.Less(t, both.AER, 29.0)
}

func TestContract(t *testing.T) {
	for name, options := range map[string]phrase.Options{"default": phrase.DefaultOptions(), "paper": phrase.PaperOptions()} {
		t.Run(name, func(t *testing.T) {
			modeltest.Contract(t, func(ctx context.Context, corpus bitext.Corpus, threads int) (*phrase.Model, error) {
				options.Threads = threads
				return phrase.Train(ctx, corpus, options)
			}, phrase.Load)
		})
	}
}

// The model was trained on the first 12 pairs of the example.
func TestVersion1Loads(t *testing.T) {
	model, err := phrase.Load(testcorpus.Open(t, "testdata/v1.model").Reader)
	require.NoError(t, err)
	assert.Equal(t, "0-0 2-2 3-5 5-4 5-6 6-7", modeltest.Links(t, model, testcorpus.Example(t).Corpus[:1])[0].String())
}

func TestBadOptionsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*phrase.Options){
		"stage":       func(o *phrase.Options) { o.Stage = "" },
		"inner links": func(o *phrase.Options) { o.InnerLinks = "" },
		"mscore":      func(o *phrase.Options) { o.MScores = nil },
		"cost":        func(o *phrase.Options) { o.NullCost = -1 },
		"n-grams":     func(o *phrase.Options) { o.Ngrams = -1 },
		"window":      func(o *phrase.Options) { o.Window = -1 },
	} {
		options := phrase.DefaultOptions()
		spoil(&options)
		_, err := phrase.Train(t.Context(), nil, options)
		assert.ErrorContains(t, err, want)
	}
}
