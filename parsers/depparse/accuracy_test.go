package depparse_test

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers/depparse"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

var full = flag.Bool("full", false, "also run the tests that train with the defaults, for minutes")

const (
	english = "en_ewt"
	french  = "fr_sequoia"
)

func sharedTreebank(tb testing.TB, name string) []bitext.Sentence {
	return readTreebank(tb, testenv.Shared(tb, "data/treebanks/"+name+".conllu.gz"))
}

func train(tb testing.TB, treebank []bitext.Sentence, options depparse.Options) *depparse.Model {
	model, err := depparse.Train(tb.Context(), treebank, options)
	require.NoError(tb, err)
	return model
}

var models = map[string]*depparse.Model{}

// trained trains with the defaults, once for all tests.
func trained(t *testing.T, name string) *depparse.Model {
	if !*full {
		testenv.Optional(t, "it trains for minutes; give -full")
	}
	if models[name] == nil {
		models[name] = train(t, sharedTreebank(t, name+"-train"), depparse.Options{})
	}
	return models[name]
}

func requirePublished(t *testing.T, name, row string) {
	s, err := trained(t, name).Evaluate(t.Context(), sharedTreebank(t, name+"-test"), 0)
	require.NoError(t, err)
	for column, measured := range map[string]float64{
		"Segmentation": s.Segmentation, "UPOS": s.UPOS, "Features": s.Feats, "Lemma": s.Lemma, "UAS": s.UAS, "LAS": s.LAS, "Full LAS": s.FullLAS,
	} {
		testenv.Published(t, "docs/parsing.md").Cell(row, column, measured)
	}
}

func TestFrenchSequoia(t *testing.T) { requirePublished(t, french, "French Sequoia") }

func TestEnglishEWT(t *testing.T) { requirePublished(t, english, "English EWT") }

func TestASmallFrenchParser(t *testing.T) {
	model := train(t, sharedTreebank(t, french+"-train"), depparse.Options{Width: 32, Epochs: 4})
	scores, err := model.Evaluate(t.Context(), sharedTreebank(t, french+"-test"), 0)
	require.NoError(t, err)
	require.Greater(t, scores.LAS, 74.0)
}

func TestChineseIsSegmented(t *testing.T) {
	treebank := readTreebank(t, testenv.Shared(t, "data/pud-en-zh/zh.conllu"))
	model := train(t, treebank[:900], depparse.Options{Width: 16, Epochs: 20})
	scores, err := model.Evaluate(t.Context(), treebank[900:], 0)
	require.NoError(t, err)
	require.Greater(t, scores.Segmentation, 85.0)
}

func TestHansardsAlignsAsWellAsWithItsOwnTrees(t *testing.T) {
	source, target := trained(t, english), trained(t, french)
	errorRate := func(data testcorpus.Data) float64 {
		model, err := guided.Train(t.Context(), data.Corpus, guided.Options{})
		require.NoError(t, err)
		links, err := aligners.AlignAll(t.Context(), model, data.Corpus, 0)
		require.NoError(t, err)
		return data.Score(links).AER
	}
	given := testcorpus.Load(t, "hansards")
	parsed := given.TextOnly()
	for k, pair := range parsed.Corpus {
		sides := []bitext.Sentence{pair.Source, pair.Target}
		require.NoError(t, source.Parse(t.Context(), sides[:1], 1))
		require.NoError(t, target.Parse(t.Context(), sides[1:], 1))
		parsed.Corpus[k] = bitext.Pair{Source: sides[0], Target: sides[1]}
	}
	testenv.Published(t, "docs/parsing.md").Text("an AER of # with the trees of these two models, and #", errorRate(parsed), errorRate(given))
}

func BenchmarkTrainEWT(b *testing.B) {
	treebank := sharedTreebank(b, english+"-train")
	for b.Loop() {
		train(b, treebank, depparse.Options{})
	}
}

// BenchmarkParseEWT trains for one epoch, which gives a model of the full size and speed.
func BenchmarkParseEWT(b *testing.B) {
	model := train(b, sharedTreebank(b, english+"-train"), depparse.Options{Epochs: 1})
	sentences, words := sharedTreebank(b, english+"-test"), 0
	for b.Loop() {
		require.NoError(b, model.Parse(b.Context(), sentences, 0))
		for _, sentence := range sentences {
			words += sentence.Len()
		}
	}
	b.ReportMetric(float64(words)/b.Elapsed().Seconds(), "words/s")
}
