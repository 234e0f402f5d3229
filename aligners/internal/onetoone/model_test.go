package onetoone

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/assoc"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/property"
)

func pairOf(source, target string) Pair {
	return Pair{Source: strings.Fields(source), Target: strings.Fields(target)}
}

// given returns a trainer on one pair, whose link table has these scores.
func given(pair Pair, options Options, scores map[string]float64) *trainer {
	t := newTrainer(1, func(int) Pair { return pair }, options)
	for e, source := range t.source.Words() {
		for f, target := range t.target.Words() {
			if score, ok := scores[source+" "+target]; ok {
				t.initial.add(wordPair{int32(e), int32(f)}, score)
			}
		}
	}
	t.initial.Summed = true
	t.tables = t.initial
	return t
}

func (t *trainer) probability(source, target string) float32 {
	return t.tables.Entries[t.tables.index[wordPair{t.source.Find(source), t.target.Find(target)}]].Score
}

func (t *trainer) links(tb testing.TB, pair Pair) string {
	tb.Helper()
	alignment, err := t.Align(tb.Context(), pair)
	require.NoError(tb, err)
	return alignment.Links.String()
}

// figure1 is the aligned corpus of section 2.1, counted without smoothing.
func figure1(options Options) *trainer {
	options.Search, options.NullWeight, options.FeatureWeight = Plain().Search, 1, 1
	t := given(pairOf("a b a", "u v v"), options, map[string]float64{"a u": 1, "a v": 1, "b u": 1, "b v": 1})
	t.samples[0] = sample{links: []sampledLink{{1, 0, 1}, {2, 1, 1}}, weights: []float32{1}}
	t.estimate(0)
	return t
}

func TestTable1(t *testing.T) {
	m := figure1(Options{Counting: assoc.Product, Adjacency: true})
	assert.Equal(t, []entry{{wordPair{0, 1}, 0.25}, {wordPair{1, 0}, 1}}, m.tables.Entries)
	assert.Equal(t, []float32{0.5, 0}, m.tables.SourceNull)
	assert.Equal(t, []float32{0, 0.5}, m.tables.TargetNull)
	// P(ft|l) / P(ft|a,v) = 1 / (1/4)
	assert.InDelta(t, 4, m.tables.ratios[feature{0, adjacencySlot(1, 1), m.source.Find("b")}], 1e-6)

	s := m.searcher(&m.problems[0])
	best := s.run()
	assert.Equal(t, "1-0 2-1", s.alignment(best).Links.String())
	empty := 1.0 // the probability of the alignment in which every link is null
	for word := range 3 {
		empty *= float64((&Model{settings: DefaultSettings}).nullOf(m.tables.SourceNull, m.problems[0].source[word]) * (&Model{settings: DefaultSettings}).nullOf(m.tables.TargetNull, m.problems[0].target[word]))
	}
	assert.InDelta(t, 0.25, empty*math.Exp(s.complete(best.last)), 1e-5)
}

func TestOtherEstimatesOfFigure1(t *testing.T) {
	assert.InDelta(t, 0.5, figure1(Options{Counting: assoc.Minimum}).probability("a", "v"), 1e-6, "1 link in min(2, 2)")
	translation := figure1(Options{Translation: true})
	assert.InDelta(t, 0.5, translation.probability("a", "v"), 1e-6, "1 link from 2 of a")
	assert.Equal(t, []float32{1, 1}, translation.tables.SourceNull)
}

// Figure 3. The paper's text gives the adjacency offsets from the other link's
// side, against its own definition, which is what is followed here.
func TestFigure3(t *testing.T) {
	pair := pairOf("the host discovers all the devices", "l' hôte repère tous les périphériques")
	pair.Tree = treeOf(1, 2, bitext.NoHead, 5, 5, 2)
	pair.Tree[0].Rel = "det"
	m := given(pair, Plain(), nil)
	m.tables.Adjacency, m.tables.Dependency = true, true
	context := [][]sampledLink{1: {{1, 1, 1}}, 2: {{2, 2, 1}}, 3: {{3, 3, 1}}, 5: {{5, 5, 1}}}
	active := func(target int32) (features []feature) {
		m.tables.features(&m.problems[0], candidate{source: 0, target: target}, context, func(f feature, _ members) { features = append(features, f) })
		return features
	}
	det := m.relations.Find("det")
	assert.Subset(t, active(0), []feature{{0, adjacencySlot(-1, -1), m.source.Find("host")}, {0, dependencySlot(-1), det}})
	assert.Contains(t, active(4), feature{0, dependencySlot(+3), det})
	assert.NotContains(t, active(4), feature{0, adjacencySlot(-1, -1), m.source.Find("host")})
}

func TestSearchImprovesOnTheGreedyCompletionAndSamplesBoth(t *testing.T) {
	pair := pairOf("a b", "x y")
	m := given(pair, Plain(), map[string]float64{"a x": 0.9, "a y": 0.8, "b x": 0.7})
	assert.Equal(t, "0-1 1-0", m.links(t, pair))

	s := m.searcher(&m.problems[0])
	s.run()
	assert.Equal(t, sample{[]sampledLink{{0, 0, 2}, {0, 1, 1}, {1, 0, 1}}, []float32{0.5, 0.5}}, s.draw(MostSamples, true))
	assert.InDelta(t, 1/(1+math.Exp(0.9-1.5)), s.draw(MostSamples, false).weights[0], 1e-6)
	assert.Equal(t, []float32{1}, s.draw(1, false).weights)
}

func TestWindowAndFixedLinks(t *testing.T) {
	pair, options := pairOf("a b c d", "w x y z"), Plain()
	scores := map[string]float64{"a z": 0.9, "a x": 0.5, "b w": 0.4}
	assert.Equal(t, "0-3 1-0", given(pair, options, scores).links(t, pair))
	options.Window = 2
	assert.Equal(t, "0-1 1-0", given(pair, options, scores).links(t, pair))
	pair.Fixed = bitext.Links{{Source: 2, Target: 1}, {Source: 3, Target: 1}}
	assert.Equal(t, "1-0", given(pair, options, scores).links(t, pair))
}

// trainers draws a model of one pair of so many words a side.
func trainers(words int) *rapid.Generator[drawnTrainer] {
	return rapid.Custom(func(t *rapid.T) drawnTrainer {
		word := rapid.Map(rapid.IntRange(0, words-1), strconv.Itoa)
		sentence, scores := rapid.SliceOfN(word, words, words), map[string]float64{}
		pair := Pair{Tree: drawForest(t, words), Source: sentence.Draw(t, "source"), Target: sentence.Draw(t, "target")}
		for range 3 * words {
			scores[word.Draw(t, "e")+" "+word.Draw(t, "f")] = float64(rapid.IntRange(1, 100).Draw(t, "score")) / 100
		}
		return drawnTrainer{pair, given(pair, Plain(), scores)}
	})
}

type drawnTrainer struct {
	pair Pair
	*trainer
}

func TestLinksKeepBothConstraints(t *testing.T) {
	links := 0
	property.Check(t, func(t *rapid.T) {
		m := trainers(10).Draw(t, "model")
		alignment, err := m.Align(t.Context(), m.pair)
		require.NoError(t, err)
		sources, targets := map[int]bool{}, map[int]bool{}
		for _, link := range alignment.Links {
			sources[link.Source], targets[link.Target] = true, true
		}
		links += len(alignment.Links)
		require.Len(t, sources, len(alignment.Links))
		require.Len(t, targets, len(alignment.Links))
		require.True(t, cohesive(m.pair.Tree, alignment.Links))
	})
	assert.Greater(t, links, 300)
}

func TestSearchAllocatesNothing(t *testing.T) {
	m := trainers(30).Example(1)
	s := m.searcher(&m.problems[0])
	s.run()
	assert.Zero(t, testing.AllocsPerRun(5, func() { s.run() }))
}

func TestRestoreRefusesTablesThatDoNotFit(t *testing.T) {
	stored := figure1(Options{}).Store()
	stored.Tables.SourceNull = nil
	_, err := stored.Restore(DefaultSettings)
	require.ErrorIs(t, err, modelfile.ErrDamaged)
}
