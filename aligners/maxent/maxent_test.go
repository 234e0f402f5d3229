package maxent_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/maxent"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func train(tb testing.TB, corpus bitext.Corpus, reference bitext.Reference, options maxent.Options) *maxent.Model {
	model, err := maxent.Train(tb.Context(), corpus, reference, options)
	require.NoError(tb, err)
	return model
}

func alignAll(tb testing.TB, model aligners.Model, corpus bitext.Corpus) []bitext.Links {
	links, err := aligners.AlignAll(tb.Context(), model, corpus, 0)
	require.NoError(tb, err)
	return links
}

func without(options maxent.Options, parts ...maxent.Part) maxent.Options {
	options.Without = slices.Concat(options.Without, parts)
	return options
}

const trainingPairs = 500

func TestPublishedAccuracy(t *testing.T) {
	data, page := testcorpus.Load(t, "pud-en-ar"), testenv.Published(t, "docs/papers.md")
	aer := func(model aligners.Model) float64 {
		return data.Slice(trainingPairs, len(data.Gold)).Score(alignAll(t, model, data.Corpus[trainingPairs:])).AER
	}
	supervised := func(options maxent.Options) float64 {
		return aer(train(t, data.Corpus, data.Slice(0, trainingPairs), options))
	}
	plain, err := hmm.Train(t.Context(), data.Corpus, hmm.DefaultOptions())
	require.NoError(t, err)
	page.Cell("HMM", "Ours", aer(plain))
	page.Cell("`maxent`", "`pud-en-ar`", supervised(maxent.DefaultOptions()))
	page.Cell("Default, `--without guided`", "Ours", supervised(without(maxent.DefaultOptions(), maxent.Guided)))

	paper := maxent.PaperOptions()
	page.Cell("… `--without wordnet`", "Ours", supervised(paper))
	paper.WordNet = systemWordNet(t)
	page.Cell("`--preset paper`", "Ours", supervised(paper))
}

func BenchmarkArabic(b *testing.B) {
	data := testcorpus.Load(b, "pud-en-ar")
	for b.Loop() {
		alignAll(b, train(b, data.Corpus, data.Slice(0, trainingPairs), maxent.DefaultOptions()), data.Corpus)
	}
}

func TestSaveAndLoad(t *testing.T) {
	data := testcorpus.Example(t)
	for _, options := range []maxent.Options{maxent.DefaultOptions(), maxent.PaperOptions(), without(maxent.DefaultOptions(), maxent.Guided)} {
		var files [2]bytes.Buffer
		var model *maxent.Model
		for k := range files {
			options.Threads = 1 + 2*k
			model = train(t, data.Corpus, data.Slice(0, 30), options)
			require.NoError(t, model.Save(&files[k]))
		}
		assert.Equal(t, files[0].Bytes(), files[1].Bytes())
		loaded, err := maxent.Load(&files[0])
		require.NoError(t, err)
		assert.Equal(t, alignAll(t, model, data.Corpus), alignAll(t, loaded, data.Corpus))
	}
}

func systemWordNet(tb testing.TB) *maxent.WordNet {
	folder := testenv.File(tb, "/usr/share/wordnet")
	net, err := maxent.ReadWordNet(os.DirFS(folder))
	require.NoError(tb, err)
	return net
}

func TestWordNetLinksASynonymAfterLoading(t *testing.T) {
	corpus := testcorpus.Text(t, slices.Repeat([]string{"car doctor ||| voiture médecin"}, 3)...)
	options := maxent.PaperOptions()
	options.WordNet, options.Beta, options.Alpha = systemWordNet(t), 1, 0
	var file bytes.Buffer
	require.NoError(t, train(t, corpus, bitext.Reference{Gold: testcorpus.Gold(t, "0-0 1-1", "0-0 1-1")}, options).Save(&file))
	loaded, err := maxent.Load(&file)
	require.NoError(t, err)
	assert.Equal(t, "0-1 1-0", alignAll(t, loaded, testcorpus.Text(t, "physicians automobile ||| voiture médecin"))[0].String())
}

// The model was trained on the first eight pairs of the example, as text.
func TestVersion1Loads(t *testing.T) {
	archive, err := gzip.NewReader(testcorpus.Open(t, "testdata/v1.model.gz").Reader)
	require.NoError(t, err)
	model, err := maxent.Load(archive)
	require.NoError(t, err)
	data := testcorpus.Example(t).TextOnly()
	assert.Less(t, data.Slice(0, 8).Score(alignAll(t, model, data.Corpus[:8])).AER, 5.0)
}

func TestEmptyAndLongPairs(t *testing.T) {
	assert.Empty(t, alignAll(t, train(t, nil, bitext.Reference{}, maxent.DefaultOptions()), nil))
	corpus := testcorpus.Text(t, " ||| un", "a ||| ", "a cat ||| un chat", "a cat ||| un chat")
	reference := bitext.Reference{Gold: append(make([]bitext.Gold, 2), testcorpus.Gold(t, "0-0 1-1", "0-0 1-1")...)}
	long := bitext.Pair{Source: bitext.Sentence{Words: slices.Repeat([]string{"a", "cat"}, 1000)}, Target: corpus[2].Target}
	for _, options := range []maxent.Options{maxent.DefaultOptions(), maxent.PaperOptions()} {
		links := alignAll(t, train(t, corpus, reference, options), append(corpus, long))
		assert.Empty(t, slices.Concat(links[0], links[1]))
		assert.Equal(t, "0-0 1-1", links[2].String())
		assert.True(t, options.Direction == aligners.Both || len(links[4]) > 0, "the paper's search links the long pair")
	}
}

func TestRefusesGoldThatDoesNotFit(t *testing.T) {
	corpus := testcorpus.Text(t, "a ||| b")
	for message, lines := range map[string][]string{
		"the link 0-1 is outside the pair": {"0-1"},
		"there are links for 2 pairs":      {"0-0", "0-0"},
		"no sure link":                     {"0?0"},
	} {
		_, err := maxent.Train(t.Context(), corpus, bitext.Reference{Gold: testcorpus.Gold(t, lines...)}, maxent.DefaultOptions())
		assert.ErrorContains(t, err, message)
	}
}
