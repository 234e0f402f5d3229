package workbench

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func render(tb testing.TB, r *Report) []byte {
	tb.Helper()
	var page bytes.Buffer
	require.NoError(tb, r.Write(tb.Context(), &page))
	return page.Bytes()
}

func guidedReport(tb testing.TB, data testcorpus.Data) *Report {
	tb.Helper()
	model, err := guided.Train(tb.Context(), data.Corpus, guided.DefaultOptions())
	require.NoError(tb, err)
	inspector, err := (&inspect.Dataset{Corpus: data.Corpus, Reference: data.Reference}).Inspect(tb.Context(), model)
	require.NoError(tb, err)
	return &Report{Title: "en.conllu – fr.conllu", Inspector: inspector, Shown: Sample(inspector, 0)}
}

func projectedReport(tb testing.TB, dataset *inspect.Dataset, clauses string) *Report {
	tb.Helper()
	set, err := rules.Read(parsers.Input{Name: "rules.pl", Reader: strings.NewReader(clauses)}, parsers.Options{})
	require.NoError(tb, err)
	inspector, err := dataset.InspectProjection(tb.Context(), set, nil)
	require.NoError(tb, err)
	return &Report{Inspector: inspector, Shown: Sample(inspector, 0)}
}

// hansards has three more methods, as a report has by default. Their links are of the usual number.
func hansards(tb testing.TB) *Report {
	tb.Helper()
	r := guidedReport(tb, testcorpus.Load(tb, "hansards"))
	model, err := hmm.Train(tb.Context(), r.Inspector.Corpus, hmm.DefaultOptions())
	require.NoError(tb, err)
	links, err := aligners.AlignAll(tb.Context(), model, r.Inspector.Corpus, 0)
	require.NoError(tb, err)
	r.Others = slices.Repeat([]Method{{"other", links}}, 3)
	return r
}

func TestHansardsIsWholeAndUnderTenMegabytes(t *testing.T) {
	r := hansards(t)
	assert.Len(t, r.Shown, len(r.Inspector.Corpus))
	assert.Less(t, len(render(t, r)), 10_000_000)
}

// BenchmarkOpen is the time from the address of the Hansards report to its first picture.
func BenchmarkOpen(b *testing.B) {
	address, tab := save(b, hansards(b)), newBrowser(b)
	for b.Loop() {
		tab.open(address)
		require.Equal(b, "Pair 0", tab.text("#pair-title"))
	}
}

func TestALongCorpusIsSampled(t *testing.T) {
	dataset := &inspect.Dataset{
		Corpus: slices.Repeat(testcorpus.Text(t, "a b ||| x y"), 50_000), Anchors: make([]bitext.Links, 50_000),
		Reference: bitext.Reference{Gold: testcorpus.Gold(t, "0-0", "1-1", "0-1")},
	}
	r := projectedReport(t, dataset, "")
	require.Len(t, r.Shown, 3000)
	assert.Equal(t, []int{0, 1, 2, 3, 19}, r.Shown[:5], "the gold, then even steps")
	assert.Equal(t, 49_983, r.Shown[2999])
	assert.Contains(t, string(render(t, r)), "A sample: 3,000 of the 50,000 pairs are shown")

	r.Shown = Sample(r.Inspector, 1)
	data, err := r.payload(t.Context(), r.examined())
	require.NoError(t, err)
	assert.Len(t, data.Pairs, 1)
	assert.True(t, slices.ContainsFunc(data.Causes, func(c packedCause) bool { return c.Count == 3 }), "errors count all the gold")

	dataset.Corpus = slices.Repeat(testcorpus.Text(t, strings.Repeat("a ", 1000)+"||| "+strings.Repeat("x ", 1000)), 1000)
	assert.Less(t, len(Sample(r.Inspector, 0)), 100, "long pairs are fewer")
}

func TestThePageDoesNotDependOnThreads(t *testing.T) {
	r := guidedReport(t, testcorpus.Example(t))
	r.Inspector.Threads = 1
	first := render(t, r)
	r.Inspector.Threads = 5
	assert.True(t, bytes.Equal(first, render(t, r)))
}
