package maxent

import (
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/internal/spelling"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func paperLattice(words, states int, without ...Part) *lattice {
	return &lattice{
		words: words, states: states, settings: PaperOptions().Search, without: without,
		visits: make([]int, states+1), lastVisitor: make([]int, states+1),
	}
}

func (l *lattice) path(states ...int) *hypothesis {
	h := l.empty()
	for _, state := range states {
		h = new(l.extend(h, state))
	}
	return h
}

// Section 3.1: after "the second ... pointed" goes back to the verb, "to" is three
// states on, but only one beyond the frontier.
func TestFrontier(t *testing.T) {
	l := paperLattice(5, 5)
	h := l.path(1, 2, 1, 0)
	assert.InDelta(t, 1+1, l.distance(h, 3), 0)
	assert.InDelta(t, 3+1, paperLattice(5, 5, Frontier).distance(h, 3), 0)
}

func TestStateVisitPenalty(t *testing.T) {
	l, weights := paperLattice(4, 3), make([]float64, 4)
	total := l.transitions(weights, l.path(0, 1, 1), 3)
	assert.InDeltaSlice(t, []float64{1./2 + 1./(3*2), 1./1 + 1./(1*3), 1./2 + 1, 1./2 + 1}, weights, 1e-12)
	assert.InDelta(t, 5, total, 1e-12)
	paperLattice(4, 3, StateVisits).transitions(weights, l.path(0, 1, 1), 3)
	assert.InDeltaSlice(t, []float64{0.5, 1, 0.5, 0.5}, weights, 1e-12)
}

func TestSearchFindsTheBestOfAllPaths(t *testing.T) {
	const words, states = 4, 3
	property.Check(t, func(t *rapid.T) {
		l, observed := paperLattice(words, states), newGrid(words, states+1)
		for k := range observed.cells {
			observed.cells[k] = rapid.Float64Range(-3, 3).Draw(t, "score")
		}
		l.observe = observed.row
		l.boosts = func(_, previous int) []boost { return []boost{{previous, 0.7}} }
		var all []float64
		var walk func(h *hypothesis, word int, score float64)
		walk = func(h *hypothesis, word int, score float64) {
			if word == words {
				all = append(all, score)
				return
			}
			weights, p := make([]float64, states+1), slices.Clone(observed.row(word))
			total := l.transitions(weights, h, word)
			p[h.state] += 0.7
			softmax(p)
			for state := range p {
				walk(new(l.extend(h, state)), word+1, score+math.Log(weights[state]/total*p[state])/2)
			}
		}
		walk(l.empty(), 0, 0)
		complete, err := l.search(t.Context())
		require.NoError(t, err)
		assert.InDelta(t, slices.Max(all), complete[0].Score, 1e-9)

		l.settings.MergeHistory = 1
		complete, err = l.search(t.Context())
		require.NoError(t, err)
		assert.Len(t, complete, states+1)
	})
}

func TestBothSolversMatchTheGoldsExpectations(t *testing.T) {
	first, both := []active{{0, 1}}, []active{{0, 1}, {1, 1}}
	p := problem{features: 2, variance: math.Inf(1), iterations: 500, events: []event{
		{{features: first, share: 0.75}, {share: 0.25}},
		{{features: both, share: 0.5}, {share: 0.5}},
	}}
	for _, variance := range []float64{math.Inf(1), 2} {
		p.variance = variance
		scaled, err := p.scale(t.Context())
		require.NoError(t, err)
		descended, err := p.descend(t.Context())
		require.NoError(t, err)
		assert.InDeltaSlice(t, scaled, descended, 1e-3)
		if variance > 2 {
			assert.InDeltaSlice(t, []float64{math.Log(3), -math.Log(3)}, scaled, 1e-3)
		}
	}
}

func TestKernel(t *testing.T) {
	const decay = 0.5
	two := func(s, t string) float64 {
		_, k := subsequenceKernel([]rune(s), []rune(t), decay)
		return k
	}
	assert.InDelta(t, math.Pow(decay, 4), two("car", "cat"), 1e-12)
	assert.InDelta(t, 2*math.Pow(decay, 4)+math.Pow(decay, 6), two("cat", "cat"), 1e-12)
	assert.InDelta(t, math.Pow(decay, 4+3), two("axxb", "ayb"), 1e-12)

	roman := func(word string) romanised { return defaultSettings.romanise(spelling.Romanise(spelling.Fold(word))) }
	assert.Equal(t, goodMatch, defaultSettings.match(roman("Clinton"), roman("klyntwn2")))
	assert.Equal(t, exactMatch, defaultSettings.match(roman("Clinton"), roman("كلينتون")))
	assert.Equal(t, noMatch, defaultSettings.match(roman("Clinton"), roman("الحكومة")))
}

func TestSegmenterAndUnknownClass(t *testing.T) {
	sentences := []bitext.Sentence{
		{Words: strings.Fields("alktab ktab ktab qlm")},
		{Words: strings.Fields("alqlm byt albyt ktabha qlmha bytha")},
	}
	l := newLanguage(sentences, 1, &defaultSettings)
	prefix, stem, suffix := l.segment(bitext.Sentence{Words: []string{"aldarha"}}, 0)
	assert.Equal(t, []string{"al", "dar", "ha"}, []string{prefix, stem, suffix})
	words := l.prepare(sentences[0], nil)
	assert.Equal(t, []key{unknown, textKey("ktab"), unknown}, []key{words[0].form, words[1].form, words[3].form})
	assert.Equal(t, words[1].stem, words[0].stem)
}

func TestWordNet(t *testing.T) {
	folder := fstest.MapFS{}
	for _, class := range wordClasses {
		folder["index."+class.name], folder[class.name+".exc"] = &fstest.MapFile{}, &fstest.MapFile{}
	}
	folder["index.noun"].Data = []byte("  1 licence\nauto n 1 1 @ 1 0 7\ncar n 1 0 1 0 7\ngoose n 1 0 1 0 9\n")
	folder["noun.exc"].Data = []byte("geese goose\n")
	net, err := ReadWordNet(folder)
	require.NoError(t, err)
	assert.Equal(t, []key{synsetKey(0, 7)}, net.lookUp("autos"))
	assert.Equal(t, []key{synsetKey(0, 9)}, net.lookUp("geese"))
	part := net.restrict(setOf(net.lookUp("car")))
	assert.NotEmpty(t, part.lookUp("auto"))
	assert.Empty(t, part.lookUp("goose"))

	folder["index.verb"].Data = []byte("go v 9 0 1 0 7\n")
	_, err = ReadWordNet(folder)
	assert.ErrorContains(t, err, "index.verb:1:")
}

func TestUnjudgedWordsTeachNothing(t *testing.T) {
	pair := testcorpus.Text(t, "a b c ||| x y z")[0]
	m := &Model{state: state{Search: DefaultOptions().Search, Languages: [2]language{{settings: &defaultSettings}, {settings: &defaultSettings}}}}
	v, err := m.view(t.Context(), pair)
	require.NoError(t, err)
	tr := trainer{model: m, reference: bitext.Reference{
		Gold: testcorpus.Gold(t, "0-0"), Judged: []bitext.Judged{{Source: []int{0, 2}, Target: []int{0}}},
	}}
	tr.addPair(0, v)
	var shares [][]float64
	for _, e := range tr.events[source] {
		require.Len(t, e, 2, "x and NULL")
		shares = append(shares, []float64{e[0].share, e[1].share})
	}
	assert.Equal(t, [][]float64{{1, 0}, {0, 1}}, shares)
	assert.Len(t, tr.events[linkHead], 2)
}

func TestUnjudgedClassesAreLeftToTheGuide(t *testing.T) {
	const article, noun key = 1, 2
	v := &view{model: new(Model), words: [2][]word{{{class: article}, {class: noun}}, {{class: noun}}}}
	v.model.state.Unjudged = unjudgedClasses([]*view{v}, []bitext.Judged{{Source: []int{1}, Target: []int{0}}})
	v.guide = &guide{posterior: grid{2, 1, []float64{0.1, 0.2}}}
	confidence := grid{2, 1, []float64{0.8, 0.9}}
	v.leaveUnjudged(confidence)
	assert.Equal(t, []float64{0.1, 0.9}, confidence.cells)
}

// Section 3.2.5: once "in" is linked to a word with the prefix b#, the next word is drawn to that word.
func TestDynamicFeatures(t *testing.T) {
	in, prefix := word{form: textKey("in"), stop: true}, textKey("b#")
	m := &Model{affixRules: setOf([]key{affixRule(source, &in, prefix)})}
	v := view{model: m, words: [2][]word{{in, {}}, {{stem: unknown, affixes: []key{prefix}}, {}}}}
	var same, next features
	v.dynamicFeatures(&same, source, 1, 0, 0)
	v.dynamicFeatures(&next, source, 1, 0, 1)
	assert.Len(t, same, 1)
	assert.Empty(t, next)
}

func FuzzReadWordNet(f *testing.F) {
	f.Add("  licence\ngoose n 2 1 @ 2 0 01855672 10157744\n", "geese goose\n", "geese")
	f.Fuzz(func(t *testing.T, index, exceptions, word string) {
		folder := fstest.MapFS{}
		for _, class := range wordClasses {
			folder["index."+class.name], folder[class.name+".exc"] = &fstest.MapFile{Data: []byte(index)}, &fstest.MapFile{Data: []byte(exceptions)}
		}
		net, err := ReadWordNet(folder)
		if err != nil {
			require.Regexp(t, `^[a-z.]+:\d+: `, err.Error())
			return
		}
		require.NotContains(t, net.lookUp(word), key(0))
	})
}
