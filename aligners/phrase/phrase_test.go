package phrase_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/phrase"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/modeltest"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// The rows are those of the paper's tables 4 and 5.
func TestPublishedAccuracy(t *testing.T) {
	data, page := testcorpus.Load(t, "xlwa-en-es"), testenv.Published(t, "docs/papers.md")
	for column, options := range map[string]phrase.Options{"Default": phrase.DefaultOptions(), "`--preset paper`": phrase.PaperOptions()} {
		for stage, row := range map[phrase.Stage]string{phrase.Phrases: "`--stage phrases`", phrase.Words: "`--stage words`", phrase.Both: "Both stages"} {
			options.Stage = stage
			model, err := phrase.Train(t.Context(), data.Corpus, options)
			require.NoError(t, err)
			if s := modeltest.Score(t, row, model, data); stage == phrase.Phrases {
				page.Cell(row, column, s.Precision, s.Recall)
			} else {
				page.Cell(row, column, s.Precision, s.Recall, s.AER)
			}
		}
	}
}

// The paper links every word of a phrase to every word of its partner, and its gold did so too.
func TestThePapersPhrasesAreRightAsWholes(t *testing.T) {
	data, options := testcorpus.Load(t, "xlwa-en-es"), phrase.PaperOptions()
	options.Stage = phrase.Phrases
	model, err := phrase.Train(t.Context(), data.Corpus, options)
	require.NoError(t, err)
	var right, all float64
	for k, links := range modeltest.Links(t, model, data.Corpus[:len(data.Gold)]) {
		for _, link := range links {
			inPhrase := func(gold bitext.Link) bool {
				return links.Has(bitext.Link{Source: link.Source, Target: gold.Target}) && links.Has(bitext.Link{Source: gold.Source, Target: link.Target})
			}
			if all++; slices.ContainsFunc(data.Gold[k].Sure, inPhrase) {
				right++
			}
			assert.NotEqual(t, ".", data.Corpus[k].Target.Words[link.Target], "a verb group once took the full stop")
		}
	}
	testenv.Published(t, "docs/papers.md").Text("the precision is # in place of", 100*right/all)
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
