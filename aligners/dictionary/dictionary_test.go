package dictionary_test

import (
	"bytes"
	"compress/gzip"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/dictionary"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/bitext/symmetrize"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func train(tb testing.TB, corpus bitext.Corpus, options dictionary.Options) *dictionary.Model {
	model, err := dictionary.Train(tb.Context(), corpus, options)
	require.NoError(tb, err)
	tb.Cleanup(func() { assert.NoError(tb, model.Close()) })
	return model
}

func alignAll(tb testing.TB, model aligners.Model, corpus bitext.Corpus) []bitext.Links {
	links, err := aligners.AlignAll(tb.Context(), model, corpus, 0)
	require.NoError(tb, err)
	return links
}

func spanishOptions(tb testing.TB, apertium string) dictionary.Options {
	freeDict := testenv.File(tb, "/usr/share/dictd/freedict-eng-spa.dict.dz")
	testenv.File(tb, "/usr/share/apertium/modes/eng-spa.mode")
	options := dictionary.DefaultOptions()
	entries, err := parsers.ReadDictionary(testcorpus.Open(tb, freeDict), parsers.Options{})
	require.NoError(tb, err)
	options.Dictionary, options.Apertium = entries, apertium
	return options
}

// score returns the AER of the refined symmetrisation of a model's two alignments, and that of the model.
func score(tb testing.TB, data testcorpus.Data, options dictionary.Options) (refined, revised float64) {
	merged, own := bothLinks(tb, data, options)
	return data.Score(merged).AER, data.Score(own).AER
}

func bothLinks(tb testing.TB, data testcorpus.Data, options dictionary.Options) (merged, revised []bitext.Links) {
	model, tested := train(tb, data.Corpus, options), data.Corpus[:len(data.Gold)]
	for _, pair := range tested {
		forward, reverse, err := model.Alignments(tb.Context(), pair)
		require.NoError(tb, err)
		merged = append(merged, symmetrize.Refined.Merge(forward, reverse))
	}
	return merged, alignAll(tb, model, tested)
}

func TestPublishedAccuracy(t *testing.T) {
	data := testcorpus.Load(t, "xlwa-en-es")
	for column, apertium := range map[string]string{"Candidates from the dictionary": "", "From the translator": "eng-spa"} {
		refined, revised := score(t, data, spanishOptions(t, apertium))
		testenv.Published(t, "docs/papers.md").Cell("Default", "Refined", refined)
		testenv.Published(t, "docs/papers.md").Cell("Default", column, revised)
	}
}

func BenchmarkApertium(b *testing.B) {
	corpus, options := testcorpus.Load(b, "xlwa-en-es").Corpus, spanishOptions(b, "eng-spa")
	for b.Loop() {
		alignAll(b, train(b, corpus, options), corpus)
	}
}

func TestSaveAndLoad(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	for _, options := range []dictionary.Options{dictionary.DefaultOptions(), dictionary.PaperOptions()} {
		options.Dictionary = bitext.Dictionary{{Source: "the", Target: "le"}}
		options.Candidates = [][]dictionary.Unit{{{Words: []int{0, 1}, Candidates: []string{corpus[0].Target.Words[1]}}}}
		var files [2]bytes.Buffer
		var model *dictionary.Model
		for k := range files {
			options.Threads = 1 + 2*k
			model = train(t, corpus, options)
			require.NoError(t, model.Save(&files[k]))
		}
		assert.Equal(t, files[0].Bytes(), files[1].Bytes())
		loaded, err := dictionary.Load(&files[0])
		require.NoError(t, err)
		assert.Equal(t, alignAll(t, model, corpus), alignAll(t, loaded, corpus))
	}
}

// The model was trained on the first pairs of the example, and has never seen "owl".
func TestVersion1Loads(t *testing.T) {
	archive, err := gzip.NewReader(testcorpus.Open(t, "testdata/v1.model.gz").Reader)
	require.NoError(t, err)
	model, err := dictionary.Load(archive)
	require.NoError(t, err)
	links := alignAll(t, model, testcorpus.Text(t, "the grey owl . ||| le hibou gris ."))
	assert.Equal(t, "0-0 1-2 2-1 3-3", links[0].String())
}

func TestEmptyAndLongPairs(t *testing.T) {
	options := dictionary.DefaultOptions()
	options.Dictionary = bitext.Dictionary{{Source: "cat", Target: "chat"}}
	assert.Empty(t, alignAll(t, train(t, nil, options), nil))
	corpus := testcorpus.Text(t, "a cat ||| un chat", " ||| un", "a ||| ")
	long := bitext.Pair{
		Source: bitext.Sentence{Words: slices.Repeat([]string{"a", "cat"}, 1000)},
		Target: bitext.Sentence{Words: slices.Repeat([]string{"un", "chat"}, 1000)},
	}
	links := alignAll(t, train(t, corpus, options), append(corpus, long))
	assert.Contains(t, links[0], bitext.Link{Source: 1, Target: 1})
	assert.Empty(t, slices.Concat(links[1], links[2]))
	assert.NotEmpty(t, links[3])
}

func TestReadCandidates(t *testing.T) {
	corpus := testcorpus.Text(t, "a ||| b", "turn it on ||| allume le")
	read := func(text string) ([][]dictionary.Unit, error) {
		return dictionary.ReadCandidates(parsers.Input{Name: "file", Reader: strings.NewReader(text)}, parsers.Options{}, corpus)
	}
	units, err := read("# pair, words, candidates\n1\t2,0\tallumer\tmettre  en marche\n")
	require.NoError(t, err)
	assert.Equal(t, [][]dictionary.Unit{nil, {{Words: []int{0, 2}, Candidates: []string{"allumer", "mettre en marche"}}}}, units)
	for text, message := range map[string]string{
		"1 0 le":     "file:1: a line needs",
		"\n2\t0\tle": `file:2: there is no pair "2"`,
		"1\t0,3\tle": `file:1: there is no word "3"`,
	} {
		_, err := read(text)
		assert.ErrorContains(t, err, message)
	}
}

func FuzzReadCandidates(f *testing.F) {
	f.Add("# pair, words, candidates\n0\t2, 0\tla maison\tchez\n\n1\t0\tun\n")
	corpus := testcorpus.Text(f, "the red house ||| la maison", "a ||| un")
	f.Fuzz(func(t *testing.T, text string) {
		units, err := dictionary.ReadCandidates(parsers.Input{Name: "file", Reader: strings.NewReader(text)}, parsers.Options{}, corpus)
		if err != nil {
			require.Regexp(t, `^file:\d+: `, err.Error())
		}
		for pair := range units {
			for _, unit := range units[pair] {
				require.NotEmpty(t, unit.Candidates)
				require.Less(t, uint(slices.Max(unit.Words)), uint(corpus[pair].Source.Len()))
			}
		}
	})
}
