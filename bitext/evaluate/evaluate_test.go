package evaluate

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func assertPart(t *testing.T, part Part, found, sure int, precision, recall float64) {
	t.Helper()
	assert.InDeltaSlice(t, []float64{float64(found), float64(sure), precision, recall},
		[]float64{float64(part.Found), float64(part.Sure), part.Precision, part.Recall}, 0.05)
}

func evaluated(t *testing.T, reference bitext.Reference, links []bitext.Links, options Options) Result {
	t.Helper()
	options.Breakdown = true
	result, err := Links(reference, links, options)
	require.NoError(t, err)
	return result
}

func TestBySize(t *testing.T) {
	reference := bitext.Reference{Gold: testcorpus.Gold(t, "0-0 1-1 1-2 1-3 2-4 3?4")}
	result := evaluated(t, reference, testcorpus.Links(t, "0-5 1-1 2-4 3-4"), Options{})
	assertPart(t, *result.SingleWord, 2, 2, 50, 50)
	assertPart(t, *result.MultiWord, 2, 3, 100, 33.3)
}

func TestWithNulls(t *testing.T) {
	corpus := testcorpus.Text(t, "a b c ||| x y z")
	// The gold's null links: c and z are sure, b and y possible. Found: b, y and z.
	reference, links := bitext.Reference{Gold: testcorpus.Gold(t, "0-0 1?1")}, testcorpus.Links(t, "0-0 2-0")
	assertPart(t, *evaluated(t, reference, links, Options{Corpus: corpus}).WithNulls, 5, 3, 80, 66.7)
	reference.Judged = []bitext.Judged{{Source: []int{0, 1}, Target: []int{0, 1}}}
	assertPart(t, *evaluated(t, reference, links, Options{Corpus: corpus}).WithNulls, 3, 1, 100, 100)
}

func TestByTag(t *testing.T) {
	corpus := testcorpus.Text(t, "the cat food ||| x y z")
	reference, links := bitext.Reference{Gold: testcorpus.Gold(t, "0-0 1-2 2-1")}, testcorpus.Links(t, "0-1 1-2")
	assert.Empty(t, evaluated(t, reference, links, Options{Corpus: corpus}).Tags)

	corpus[0].Target.Tree = bitext.Tree{{UPOS: "X", Head: bitext.NoHead}, {UPOS: "X", Head: bitext.NoHead}, {UPOS: "X", Head: bitext.NoHead}}
	require.Len(t, evaluated(t, reference, links, Options{Corpus: corpus}).Tags, 1)

	corpus[0].Source.Tree = bitext.Tree{{UPOS: "DET", Head: bitext.NoHead}, {UPOS: "NOUN", Head: bitext.NoHead}, {UPOS: "NOUN", Head: bitext.NoHead}}
	tags := evaluated(t, reference, links, Options{Corpus: corpus}).Tags
	require.Len(t, tags, 2)
	assert.Equal(t, "NOUN", tags[0].Tag)
	assertPart(t, tags[0].Part, 1, 2, 100, 50)
	assertPart(t, tags[1].Part, 1, 1, 0, 0)
}

func TestBootstrapFollowsTheBinomialLaw(t *testing.T) {
	repeat := func(line string, n int) []string { return slices.Repeat([]string{line}, n) }
	reference := bitext.Reference{Gold: testcorpus.Gold(t, repeat("0-0", 100)...)}
	right := testcorpus.Links(t, repeat("0-0", 100)...)
	twoWrong := testcorpus.Links(t, append(repeat("0-0", 98), "0-1", "0-1")...)

	// A sample misses both wrong pairs with probability 0.98^100 = 0.133, and
	// holds more than four with probability 0.051, more than five with 0.015.
	result := evaluated(t, reference, right, Options{Against: twoWrong, Samples: 10000, Seed: 1}).Bootstrap
	assert.InDeltaSlice(t, []float64{2, -2, -5, 0, 0.265}, []float64{result.OtherAER, result.Difference, result.Low, result.High, result.P}, 0.02)
	assert.Equal(t, result, evaluated(t, reference, right, Options{Against: twoWrong, Samples: 10000, Seed: 1}).Bootstrap)
	assert.InDelta(t, 1, evaluated(t, reference, twoWrong, Options{Against: twoWrong, Samples: 100, Seed: 1}).Bootstrap.P, 0)
}

func TestPartsAddUpToTheWhole(t *testing.T) {
	corpus := testcorpus.Text(t, "a b ||| x y", "a b ||| x y", "a b c ||| x y", "a ||| x y")
	for k := range corpus {
		corpus[k].Source.Tree = bitext.Tree{{UPOS: "DET", Head: bitext.NoHead}, {UPOS: "NOUN", Head: bitext.NoHead}, {UPOS: "ADJ", Head: bitext.NoHead}}[:corpus[k].Source.Len()]
	}
	reference := bitext.Reference{Gold: testcorpus.Gold(t, "", "0-0 1?1", "0-0 1-1 2-1", "0-0 0-1")}
	links, other := testcorpus.Links(t, "0-0", "0-0 1-0", "2-1", "0-1"), testcorpus.Links(t, "", "1-1", "0-0 1-1", "0-0")
	for _, skipBlank := range []bool{false, true} {
		options := Options{Breakdown: true, Corpus: corpus, Against: other, Samples: 50, SkipBlank: skipBlank}
		want := evaluated(t, reference, links, options)
		var tally Tally
		for k := range corpus {
			options.Corpus, options.Against = corpus[k:k+1], other[k:k+1]
			require.NoError(t, tally.Add(reference.Slice(k, k+1), links[k:k+1], options))
		}
		got, err := tally.Result()
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestFindMisreading(t *testing.T) {
	const (
		plain    = "0-1 1-2 2-0 3-3 4-6 5-4 6-5 7-9 8-7 9-8"
		oneBased = "1-2 2-3 3-1 4-4 5-7 6-5 7-6 8-10 9-8 10-9"
	)
	reversed := testcorpus.Links(t, plain)[0].Reversed().String()
	for files, want := range map[[2]string]Misreading{
		{plain, plain}:             {},
		{oneBased, oneBased}:       {},
		{"0-0 " + oneBased, plain}: {},
		{"1-1", "0-0"}:             {},
		{oneBased, plain}:          {GoldOneBased: true},
		{plain, oneBased}:          {LinksOneBased: true},
		{reversed, plain}:          {Reversed: true},
		{oneBased, reversed}:       {GoldOneBased: true, Reversed: true},
	} {
		assert.Equal(t, want, FindMisreading(testcorpus.Gold(t, files[0]), testcorpus.Links(t, files[1])), files)
	}
}
