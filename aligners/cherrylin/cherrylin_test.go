package cherrylin_test

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/cherrylin"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/modeltest"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

var presets = map[string]cherrylin.Options{"default": cherrylin.DefaultOptions(), "paper": cherrylin.PaperOptions()}

// variants are the rows of the paper's tables 3 and 4.
var variants = map[string]func(*cherrylin.Options){
	"both":        func(*cherrylin.Options) {},
	"adjacency":   func(o *cherrylin.Options) { o.Dependency = false },
	"dependency":  func(o *cherrylin.Options) { o.Adjacency = false },
	"none":        func(o *cherrylin.Options) { o.Adjacency, o.Dependency = false, false },
	"phi2":        func(o *cherrylin.Options) { o.LinkModel = cherrylin.Phi2 },
	"translation": func(o *cherrylin.Options) { o.LinkModel = cherrylin.Translation },
}

func score(tb testing.TB, data testcorpus.Data, preset, variant string) bitext.Scores {
	tb.Helper()
	options := presets[preset]
	variants[variant](&options)
	model, err := cherrylin.Train(tb.Context(), data.Corpus, options)
	require.NoError(tb, err)
	return modeltest.Score(tb, preset+", "+variant, model, data)
}

func TestAccuracyOn50k(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on 50,000 pairs")
	}
	data := testcorpus.Load(t, "hansards-50k")
	s := score(t, data, "default", "both")
	testenv.Published(t, "docs/papers.md").Cell("Both feature types", "Default", s.Precision, s.Recall, s.AER)
	s = score(t, data, "paper", "phi2") // whose φ² once counted words, not pairs
	testenv.Published(t, "docs/papers.md").Cell("`--link-model phi2`", "`--preset paper`", s.Precision, s.Recall, s.AER)
}

func TestEachFeatureTypeHelps(t *testing.T) {
	data := testcorpus.Load(t, "hansards")
	both, none := score(t, data, "default", "both").AER, score(t, data, "default", "none").AER
	for _, variant := range []string{"adjacency", "dependency"} {
		single := score(t, data, "default", variant).AER
		assert.Less(t, both, single, variant)
		assert.Less(t, single, none, variant)
	}
}

func TestThePapersModelBeatsItsStartAndModel1(t *testing.T) {
	data := testcorpus.Load(t, "hansards")
	start, link := score(t, data, "paper", "phi2").AER, score(t, data, "paper", "none").AER
	assert.LessOrEqual(t, score(t, data, "paper", "both").AER, start-3)
	assert.Less(t, link, start)
	assert.Less(t, link, score(t, data, "paper", "translation").AER)
}

func TestContract(t *testing.T) {
	modeltest.Contract(t, func(ctx context.Context, corpus bitext.Corpus, threads int) (*cherrylin.Model, error) {
		options := cherrylin.DefaultOptions()
		options.Threads = threads
		return cherrylin.Train(ctx, corpus, options)
	}, cherrylin.Load)
}

// The model was trained on the first 12 pairs of the example, which lack "Toronto".
func TestVersion1Loads(t *testing.T) {
	model, err := cherrylin.Load(testcorpus.Open(t, "testdata/v1.model").Reader)
	require.NoError(t, err)
	links := modeltest.Links(t, model, testcorpus.Text(t, "the Toronto report . ||| le rapport de Toronto ."))
	assert.Equal(t, "0-0 1-3 2-1 3-4", links[0].String())
}

func TestBadOptionsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*cherrylin.Options){
		"link model": func(o *cherrylin.Options) { o.LinkModel = "" },
		"iteration":  func(o *cherrylin.Options) { o.Iterations = -1 },
		"beam":       func(o *cherrylin.Options) { o.Beam = 0 },
		"samples":    func(o *cherrylin.Options) { o.Samples = 65 },
		"0 to 1":     func(o *cherrylin.Options) { o.MinProbability = 2 },
	} {
		options := cherrylin.DefaultOptions()
		spoil(&options)
		_, err := cherrylin.Train(t.Context(), nil, options)
		assert.ErrorContains(t, err, want)
	}
}

func BenchmarkHansards50k(b *testing.B) {
	data := testcorpus.Load(b, "hansards-50k")
	for _, preset := range slices.Sorted(maps.Keys(presets)) {
		for _, variant := range slices.Sorted(maps.Keys(variants)) {
			b.Run(preset+"/"+variant, func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(score(b, data, preset, variant).AER, "AER")
				}
			})
		}
	}
}

// BenchmarkMoreText trains the preset on ever more pairs. Beyond the first 50,000 they have no trees.
func BenchmarkMoreText(b *testing.B) {
	data := testcorpus.Load(b, "hansards-50k")
	text, err := parsers.ReadCorpus([]parsers.Input{testcorpus.Open(b, testenv.Shared(b, "data/hansards-large/all.en-fr.gz"))}, parsers.Options{})
	require.NoError(b, err)
	all := slices.Concat(data.Corpus, text[len(data.Corpus):])
	for _, pairs := range []int{3000, 12500, 50000, 200000} {
		b.Run(fmt.Sprint(pairs), func(b *testing.B) {
			data.Corpus = all[:pairs]
			for b.Loop() {
				b.ReportMetric(score(b, data, "paper", "both").AER, "AER")
			}
		})
	}
}

func Example() {
	pair := func(source, target string) bitext.Pair {
		return bitext.Pair{Source: bitext.Sentence{Words: strings.Fields(source)}, Target: bitext.Sentence{Words: strings.Fields(target)}}
	}
	corpus := bitext.Corpus{pair("black cat", "chat noir"), pair("black dog", "chien noir"), pair("white cat", "chat blanc")}
	model, err := cherrylin.Train(context.Background(), corpus, cherrylin.DefaultOptions())
	if err != nil {
		panic(err)
	}
	alignment, err := model.Align(context.Background(), pair("white dog", "chien blanc"))
	fmt.Println(alignment.Links, err)
	// Output: 0-1 1-0 <nil>
}
