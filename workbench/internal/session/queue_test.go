package session

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// annotator is simulated from the gold of a corpus.
type annotator struct {
	*Session
	data  testcorpus.Data
	first State
	done  []int
}

// annotate copies the gold of some more pairs, with their judged words, and learns from all so far.
func (a *annotator) annotate(tb testing.TB, numbers []int) {
	tb.Helper()
	a.done = append(a.done, numbers...)
	gold := bitext.Reference{Gold: make([]bitext.Gold, len(a.Corpus)), Judged: make([]bitext.Judged, len(a.Corpus))}
	for _, number := range a.done {
		gold.Gold[number], gold.Judged[number] = a.data.Gold[number], a.data.Judged[number]
	}
	a.state.Gold = newGold(a.Corpus, gold, nil)
	fit, err := a.learn(tb.Context(), a.state.Theory, a.state.Gold, nil)
	require.NoError(tb, err)
	a.state.Fit, a.state.Theory = fit, fit.Theory
}

// point is the AER on the pairs that are not annotated, before any learning and now.
type point struct{ before, now float64 }

func (a *annotator) addPoint(to *point, share float64) {
	rest := slices.DeleteFunc(spread(nil, len(a.Corpus), len(a.Corpus)), func(number int) bool { return slices.Contains(a.done, number) })
	all := newGold(a.Corpus, a.data.Reference, nil)
	to.before += share * all.Score(a.first.Fit.Links, rest).AER
	to.now += share * all.Score(a.state.Fit.Links, rest).AER
}

const batch = 10

// curve returns the means over some corpora, at some sizes. The annotator who follows the queue learns after
// each batch. One who picks at random gains nothing by that, and learns once.
func curve(tb testing.TB, corpora []string, randomOrders int, sizes ...int) (queue, random map[int]*point) {
	queue, random = map[int]*point{}, map[int]*point{}
	for size := batch; size <= slices.Max(sizes); size += batch {
		queue[size], random[size] = &point{}, &point{}
	}
	for _, name := range corpora {
		data := testcorpus.Load(tb, name)
		s := open(tb, data.Corpus, files(tb, nil))
		a := &annotator{Session: s, data: data, first: s.State()}
		for size := batch; size <= slices.Max(sizes); size += batch {
			a.annotate(tb, a.Queue(a.state, batch))
			a.addPoint(queue[size], 1/float64(len(corpora)))
		}
		for seed := range uint64(randomOrders) {
			for _, size := range sizes {
				a.state, a.done = a.first, nil
				a.annotate(tb, rand.New(rand.NewPCG(seed, 0)).Perm(len(data.Corpus))[:size])
				a.addPoint(random[size], 1/float64(len(corpora)*randomOrders))
			}
		}
	}
	return queue, random
}

func TestTheQueueTeachesMoreThanRandomPairs(t *testing.T) {
	queue, random := curve(t, []string{"pud-en-zh"}, 1, 30)
	assert.Less(t, queue[30].now, random[30].now)
}

// BenchmarkQueueCurve holds the manual's curve.
func BenchmarkQueueCurve(b *testing.B) {
	page := testenv.Published(b, "docs/workbench.md")
	for b.Loop() {
		queue, random := curve(b, []string{"pud-en-fr", "pud-en-zh", "pud-en-ar"}, 3, 10, 20, 30, 40, 50)
		for size := range queue {
			page.Cell("From the queue", fmt.Sprint(size), queue[size].now, queue[size].before)
			page.Cell("At random", fmt.Sprint(size), random[size].now, random[size].before)
		}
	}
}
