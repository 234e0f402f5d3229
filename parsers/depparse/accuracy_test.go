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

var full = flag.Bool("full", false, "also run the tests that train on English EWT, for minutes")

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
	if testing.Short() || name == english && !*full {
		t.Skip("trains for minutes: leave out -short, and for English give -full")
	}
	if models[name] == nil {
		models[name] = train(t, sharedTreebank(t, name+"-train"), depparse.Options{})
	}
	return models[name]
}

func requireScores(t *testing.T, model *depparse.Model, treebank []bitext.Sentence, least depparse.Scores) {
	scores, err := model.Evaluate(t.Context(), treebank, 0)
	require.NoError(t, err)
	t.Logf("%+.4v", scores)
	require.GreaterOrEqual(t, scores.Segmentation, least.Segmentation)
	require.GreaterOrEqual(t, scores.UPOS, least.UPOS)
	require.GreaterOrEqual(t, scores.Lemma, least.Lemma)
	require.GreaterOrEqual(t, scores.FullLAS, least.FullLAS)
}

func TestFrenchSequoia(t *testing.T) {
	requireScores(t, trained(t, french), sharedTreebank(t, french+"-test"), depparse.Scores{Segmentation: 98, UPOS: 96.5, Lemma: 96, FullLAS: 83})
}

func TestEnglishEWT(t *testing.T) {
	requireScores(t, trained(t, english), sharedTreebank(t, english+"-test"), depparse.Scores{Segmentation: 98, UPOS: 94, Lemma: 95, FullLAS: 80})
}

func TestChineseIsSegmented(t *testing.T) {
	treebank := readTreebank(t, testenv.Shared(t, "data/pud-en-zh/zh.conllu"))
	model := train(t, treebank[:900], depparse.Options{Width: 16, Epochs: 20})
	requireScores(t, model, treebank[900:], depparse.Scores{Segmentation: 85})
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
	want, got := errorRate(given), errorRate(parsed)
	t.Logf("AER %.2f with the given trees, %.2f with ours", want, got)
	require.Less(t, got, want+0.7)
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
