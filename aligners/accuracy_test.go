package aligners_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/diagonal"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/ibm1"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func fit(t *testing.T, learner aligners.Learner, corpus bitext.Corpus) aligners.Learner {
	t.Helper()
	require.NoError(t, aligners.Fit(t.Context(), learner, aligners.InMemory(corpus), 0, nil))
	return learner
}

func alignAll(t *testing.T, model aligners.Model, corpus bitext.Corpus) []bitext.Links {
	t.Helper()
	links, err := aligners.AlignAll(t.Context(), model, corpus, 0)
	require.NoError(t, err)
	return links
}

// aer trains on a corpus and scores its pairs that have gold, from the given one on.
func aer(t *testing.T, learner aligners.Learner, data testcorpus.Data, from int) float64 {
	t.Helper()
	links := alignAll(t, fit(t, learner, data.Corpus), data.Corpus[from:len(data.Gold)])
	return data.Slice(from, len(data.Gold)).Score(links).AER
}

// rows has the name of each corpus in docs/aligning.md.
var rows = map[string]string{
	"hansards": "Hansards, 2,867 pairs", "hansards-447": "Hansards, the 447 test pairs alone", "hansards-50k": "Hansards, 50,000 pairs",
	"pud-en-fr": "PUD English–French", "pud-en-zh": "PUD English–Chinese", "pud-en-ar": "PUD English–Arabic", "xlwa-en-es": "XL-WA English–Spanish",
}

func TestPublishedAccuracy(t *testing.T) {
	for corpus, row := range rows {
		t.Run(corpus, func(t *testing.T) {
			data, page := testcorpus.Load(t, corpus), testenv.Published(t, "docs/aligning.md")
			trees, text := aer(t, guided.New(guided.Options{}), data, 0), aer(t, guided.New(guided.Options{}), data.TextOnly(), 0)
			page.Cell(row, "`guided`, trees", trees)
			page.Cell(row, "`guided`, text", text)
			page.Cell(row, "`--no-rules`", aer(t, guided.New(guided.Options{NoRules: true}), data, 0))
			if corpus != "hansards-50k" {
				page.Cell(row, "`diagonal`", aer(t, diagonal.New(diagonal.DefaultOptions()), data, 0))
			}
			if headline, ok := headlines[corpus]; ok {
				testenv.Published(t, "README.md").Cell(headline, "hornalign, trees", trees)
				testenv.Published(t, "README.md").Cell(headline, "hornalign, text", text)
			}
		})
	}
}

func TestPublishedAccuracyOnText(t *testing.T) {
	page := testenv.Published(t, "docs/aligning.md")
	for name, row := range map[string]string{
		"xlwa-en-pt": "XL-WA English–Portuguese", "xlwa-en-bg": "XL-WA English–Bulgarian", "xlwa-en-et": "XL-WA English–Estonian",
		"wpt-ro-en": "Romanian–English, 248 pairs", "kftt-ja-en": "Japanese–English, 582 pairs", "ugarit-grc-lat": "Ancient Greek–Latin, 100 pairs",
	} {
		text := aer(t, guided.New(guided.Options{}), testcorpus.Load(t, name), 0)
		if page.Cell(row, "`guided`, text", text); name == "xlwa-en-et" {
			testenv.Published(t, "README.md").Cell("English–Estonian, 1,352 pairs", "hornalign, text", text)
		}
	}
}

// The development pairs follow the test pairs, whose lines of gold are left blank.
func TestPublishedAccuracyWithGold(t *testing.T) {
	for language, column := range map[string]string{"es": "Spanish", "pt": "Portuguese", "bg": "Bulgarian", "et": "Estonian"} {
		data := testcorpus.Load(t, "xlwa-en-"+language).TextOnly()
		given, err := parsers.ReadLinks(testcorpus.Open(t, testenv.Shared(t, "data/xlwa-en-"+language+"/dev.gold")), parsers.Options{})
		require.NoError(t, err)
		known := aligners.KnownPairs(data.Corpus, bitext.Reference{Gold: slices.Concat(make([]bitext.Gold, len(data.Gold)), given.Pairs)})
		testenv.Published(t, "docs/decision.md").Cell("with 105 pairs as `--gold`", column, aer(t, guided.New(guided.Options{Known: known}), data, 0))
	}
}

func TestAnUpdateIsAsGoodAsTrainingOnBoth(t *testing.T) {
	data := testcorpus.Load(t, "hansards-50k").TextOnly()
	half := len(data.Corpus) / 2
	score := func(model *guided.Model) float64 {
		return data.Score(alignAll(t, model, data.Corpus[:len(data.Gold)])).AER
	}
	both := func(old, added bitext.Corpus) (before, after float64) {
		model, err := guided.Train(t.Context(), old, guided.Options{})
		require.NoError(t, err)
		updated, err := model.Updated(t.Context(), aligners.InMemory(added), nil, 0, nil)
		require.NoError(t, err)
		return score(model), score(updated)
	}
	page := testenv.Published(t, "docs/aligning.md")
	_, after := both(data.Corpus[:half], data.Corpus[half:])
	page.Text("updated with the second, scores #", after)
	before, after := both(data.Corpus[half:], data.Corpus[:half])
	page.Text("the update takes it from # to #", before, after)
}

var headlines = map[string]string{
	"hansards": rows["hansards"], "hansards-50k": rows["hansards-50k"], "pud-en-zh": "English–Chinese, 1,000 pairs", "pud-en-ar": "English–Arabic, 1,000 pairs",
}

func TestTreesOnOneSideHelp(t *testing.T) {
	data := testcorpus.Load(t, "pud-en-ar")
	text := aer(t, guided.New(guided.Options{}), data.TextOnly(), 0)
	for k := range data.Corpus {
		data.Corpus[k].Source.Tree = nil
	}
	assert.Less(t, aer(t, guided.New(guided.Options{}), data, 0), text-1)
}

func TestClassicModelsRankAsExpected(t *testing.T) {
	data := testcorpus.Load(t, "hansards")
	score := func(direction aligners.Direction, decoding aligners.Decoding) float64 {
		return aer(t, hmm.New(hmm.Options{Direction: direction, Decoding: decoding}), data, 0)
	}
	both := score(aligners.Both, aligners.Posterior)
	testenv.Published(t, "docs/aligning.md").Text("`hmm` scores # and `ibm1` #", both, aer(t, ibm1.New(ibm1.DefaultOptions()), data, 0))
	assert.Less(t, score(aligners.Both, aligners.MaxPosterior), 9.0)
	oneWay := score(aligners.Forward, aligners.Viterbi)
	assert.Less(t, both, oneWay)
	assert.Less(t, oneWay, 16.0)
}

func TestASavedModelAlignsNewText(t *testing.T) {
	data := testcorpus.Load(t, "hansards")
	var file bytes.Buffer
	require.NoError(t, fit(t, guided.New(guided.Options{}), data.Corpus[len(data.Gold):]).Save(&file))
	model, err := guided.Load(&file)
	require.NoError(t, err)
	score := func(data testcorpus.Data) float64 {
		scores := data.Score(alignAll(t, model, data.Corpus[:len(data.Gold)]))
		t.Logf("AER %.2f", scores.AER)
		return scores.AER
	}
	testenv.Published(t, "docs/aligning.md").Text("without the test pairs scores #", score(data))
	assert.Less(t, score(data.TextOnly()), 10.0, "the same pairs without their trees")
	assert.Less(t, score(testcorpus.Load(t, "pud-en-fr")), 13.0, "another domain, with many unseen words")
}

func TestKnownPairsHelp(t *testing.T) {
	const known = 100
	data := testcorpus.Load(t, "kftt-ja-en")
	withGold := guided.New(guided.Options{Known: aligners.KnownPairs(data.Corpus, data.Slice(0, known))})
	testenv.Published(t, "docs/decision.md").Text("the other 482 from # to #", aer(t, guided.New(guided.Options{}), data, known), aer(t, withGold, data, known))
	assert.Zero(t, data.Slice(0, known).Score(alignAll(t, withGold, data.Corpus[:known])).AER, "known pairs keep their links")
}

func TestADictionaryHelps(t *testing.T) {
	data := testcorpus.Load(t, "pud-en-fr").TextOnly()
	dictionary, err := parsers.ReadDictionary(testcorpus.Open(t, testenv.File(t, "/usr/share/dictd/freedict-eng-fra.dict.dz")), parsers.Options{})
	require.NoError(t, err)
	assert.Less(t, aer(t, guided.New(guided.Options{Dictionary: dictionary}), data, 0), aer(t, guided.New(guided.Options{}), data, 0)-0.3)
}

// Far jumps once outweighed near ones in a long sentence, and most links were lost.
func TestALongPairIsAligned(t *testing.T) {
	data := testcorpus.Load(t, "xlwa-en-es").TextOnly()
	var long bitext.Pair
	var gold []bitext.Link
	for k := 0; long.Source.Len() < 2000; k++ {
		for _, link := range data.Gold[k].Sure {
			gold = append(gold, bitext.Link{Source: long.Source.Len() + link.Source, Target: long.Target.Len() + link.Target})
		}
		long.Source.Words = append(long.Source.Words, data.Corpus[k].Source.Words...)
		long.Target.Words = append(long.Target.Words, data.Corpus[k].Target.Words...)
	}
	data.Corpus, data.Gold = append(bitext.Corpus{long}, data.Corpus[len(data.Gold):]...), []bitext.Gold{{Sure: gold, Possible: gold}}
	model := guided.New(guided.Options{})
	assert.Less(t, aer(t, model, data, 0), 20.0)

	// It is worked on in windows, whose accounts must fit together.
	alignment, err := model.Align(t.Context(), long)
	require.NoError(t, err)
	explanation, err := model.Explain(t.Context(), long)
	require.NoError(t, err)
	evidence, err := model.Evidence(t.Context(), long)
	require.NoError(t, err)
	require.Equal(t, alignment, explanation.Alignment)
	require.Equal(t, evidence.Posteriors, explanation.Posteriors)
	for at, link := range alignment.Links {
		account := explanation.Account(link)
		require.InDelta(t, alignment.Confidence[at], account.Confidence, 1e-6)
		require.True(t, account.Decision.Weighed, link)
	}
	require.NotEmpty(t, explanation.Reasons)
	assert.True(t, slices.IsSortedFunc(explanation.Reasons, func(a, b guided.Reason) int { return a.Link.Compare(b.Link) }))
	assert.Greater(t, explanation.Reasons[len(explanation.Reasons)-1].Link.Source, 1900)

	// Given its links, the model repeats them.
	taught := guided.New(guided.Options{Iterations: 1, Known: aligners.KnownPairs(data.Corpus, bitext.Reference{Gold: data.Gold})})
	data.Corpus = data.Corpus[:1]
	assert.Zero(t, aer(t, taught, data, 0))
}

// The search for the parts of a compound took the square of its length.
func TestAnEndlessWordIsAligned(t *testing.T) {
	word := strings.Repeat("a", 1<<20)
	corpus := bitext.Corpus{{Source: bitext.Sentence{Words: []string{word, "."}}, Target: bitext.Sentence{Words: []string{word, "."}}}}
	model, err := guided.Train(t.Context(), corpus, guided.Options{})
	require.NoError(t, err)
	alignment, err := model.Align(t.Context(), corpus[0])
	require.NoError(t, err)
	assert.Contains(t, alignment.Links, bitext.Link{})
}
