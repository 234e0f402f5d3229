package aligners_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"io"
	"os"
	"path/filepath"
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
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

var writeFixture = flag.String("write-fixture", "", "write a guided model under this `name`, as in guided-2; only for a new format version")

type learnerKind struct {
	name  string
	start func() aligners.Learner
	load  func(io.Reader) (aligners.Learner, error)
}

var learnerKinds = []learnerKind{
	{"guided", func() aligners.Learner { return guided.New(guided.DefaultOptions()) }, func(r io.Reader) (aligners.Learner, error) { return guided.Load(r) }},
	{"hmm", func() aligners.Learner { return hmm.New(hmm.DefaultOptions()) }, func(r io.Reader) (aligners.Learner, error) { return hmm.Load(r) }},
	{"ibm1", func() aligners.Learner { return ibm1.New(ibm1.DefaultOptions()) }, func(r io.Reader) (aligners.Learner, error) { return ibm1.Load(r) }},
	{"diagonal", func() aligners.Learner { return diagonal.New(diagonal.DefaultOptions()) }, func(r io.Reader) (aligners.Learner, error) { return diagonal.Load(r) }},
}

// withClauses is guided with all that a user can give it.
func withClauses(t *testing.T) learnerKind {
	const clauses = `
% weight 1.5 pinned
alignment(S, T) :- anchor(A, B), obl_agent(A, S), nsubj(B, T), \+ anchor(S, _).
never_align(S, T) :- lemma(S, the), lemma(T, de).
must_align(s1_2, t1_2).
`
	set, err := rules.Read(parsers.Input{Name: "own.pl", Reader: strings.NewReader(clauses)}, parsers.Options{})
	require.NoError(t, err)
	background, err := ilp.ReadSource(testcorpus.Open(t, testenv.Repo(t, "examples/en-fr/background.pl")).Reader, "background.pl")
	require.NoError(t, err)
	return learnerKind{"guided", func() aligners.Learner {
		model := guided.New(guided.Options{Rules: set, Background: background})
		model.Number(1, testcorpus.Example(t).Corpus[1])
		return model
	}, learnerKinds[0].load}
}

func saved(t *testing.T, save func(io.Writer) error) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, save(&file))
	return file.Bytes()
}

// Each round here starts from a checkpoint, and counts shards that come in
// reverse order, through files, on three threads.
func TestSplittingTheWorkChangesNoByte(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	shards := slices.Collect(slices.Chunk(corpus, 25))
	slices.Reverse(shards)
	for _, kind := range append(slices.Clone(learnerKinds), withClauses(t)) {
		whole, split := kind.start(), kind.start()
		require.NoError(t, aligners.Fit(t.Context(), whole, aligners.InMemory(corpus), 1, nil))
		for done, total := split.Rounds(); done < total; done, _ = split.Rounds() {
			_, err := split.Align(t.Context(), corpus[0])
			require.ErrorIs(t, err, aligners.ErrUnfinished)
			sum := split.NewCounts()
			for _, shard := range shards {
				counts, err := aligners.Count(t.Context(), split, aligners.InMemory(shard), 3)
				require.NoError(t, err)
				require.NoError(t, sum.Load(bytes.NewReader(saved(t, counts.Save))))
			}
			split.Update(sum)
			split, err = kind.load(bytes.NewReader(saved(t, split.Save)))
			require.NoError(t, err)
		}
		assert.True(t, bytes.Equal(saved(t, whole.Save), saved(t, split.Save)), "the %s models differ", kind.name)
		assert.Equal(t, alignAll(t, whole, corpus), alignAll(t, split, corpus), kind.name)
	}
}

func TestEmptyCorporaAndSidesGiveNoLinks(t *testing.T) {
	empty := testcorpus.Text(t, "a b |||", "||| c", "|||")
	for _, kind := range learnerKinds {
		for _, corpus := range []bitext.Corpus{nil, empty} {
			model := fit(t, kind.start(), corpus)
			assert.Equal(t, make([]bitext.Links, len(empty)), alignAll(t, model, empty), kind.name)
			assert.Len(t, alignAll(t, model, testcorpus.Text(t, "all new ||| tout neuf")), 1)
		}
	}
}

func TestModelsOfEachFormatVersionOpen(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus[:20]
	lines := func(model aligners.Model) string {
		var text strings.Builder
		for _, links := range alignAll(t, model, corpus) {
			text.WriteString(links.String() + "\n")
		}
		return text.String()
	}
	if *writeFixture != "" {
		model := fit(t, withClauses(t).start(), corpus)
		require.NoError(t, os.WriteFile("testdata/"+*writeFixture+".model", saved(t, model.Save), 0o666))
		require.NoError(t, os.WriteFile("testdata/"+*writeFixture+".links", []byte(lines(model)), 0o666))
	}
	for _, kind := range learnerKinds {
		fixtures, err := filepath.Glob("testdata/" + kind.name + "-*.model")
		require.NoError(t, err)
		require.NotEmpty(t, fixtures)
		for _, path := range fixtures {
			model, err := kind.load(testcorpus.Open(t, path).Reader)
			require.NoError(t, err)
			want, err := os.ReadFile(strings.TrimSuffix(path, "model") + "links")
			require.NoError(t, err)
			assert.Equal(t, string(want), lines(model), path)
			copied, err := kind.load(bytes.NewReader(saved(t, model.Save)))
			require.NoError(t, err)
			assert.Equal(t, string(want), lines(copied), path)
		}
	}
}

// The fixture's rule file and confidences were written by the release that wrote the model.
func TestThePathsOfFormatVersion1AreClauses(t *testing.T) {
	model, err := guided.Load(testcorpus.Open(t, "testdata/guided-1.model").Reader)
	require.NoError(t, err)
	want, err := os.ReadFile("testdata/guided-1.pl")
	require.NoError(t, err)
	assert.Equal(t, string(want), string(saved(t, model.Rules().Write)))

	decoder := json.NewDecoder(testcorpus.Open(t, "testdata/guided-1.jsonl").Reader)
	for _, pair := range testcorpus.Example(t).Corpus[20:40] {
		var line struct{ Confidence []float32 }
		require.NoError(t, decoder.Decode(&line))
		alignment, err := model.Align(t.Context(), pair)
		require.NoError(t, err)
		assert.InDeltaSlice(t, line.Confidence, alignment.Confidence, 1e-4)
	}
}

func TestModel1LinksWordsThatComeManyTimes(t *testing.T) {
	model := fit(t, ibm1.New(ibm1.DefaultOptions()), testcorpus.Example(t).Corpus)
	repeated := testcorpus.Text(t, strings.Repeat("report ", 6)+"|||"+strings.Repeat(" rapport", 6))
	assert.Equal(t, "0-0", alignAll(t, model, repeated)[0].String())
}
