package dictionary

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func entries(lines ...string) (dictionary bitext.Dictionary) {
	for _, line := range lines {
		source, target, _ := strings.Cut(line, "=")
		dictionary = append(dictionary, bitext.Translation{Source: source, Target: target})
	}
	return dictionary
}

func unit(candidates string, words ...int) Unit { return Unit{words, strings.Split(candidates, ",")} }

func TestPapersAlgorithms(t *testing.T) {
	for name, c := range map[string]struct {
		pair, s1, s2 string
		units        []Unit
		change       func(*Settings)
		want         string
	}{
		"figure 1: a phrase in the intersection": {
			pair: "He is used to pipe smoking ||| 他 习惯 吸 烟斗", s1: "0-0 2-1 4-3 5-2", s2: "0-0 2-1 4-3 5-2",
			units: []Unit{unit("他", 0), unit("习惯", 1, 2, 3), unit("烟斗,烟筒", 4), unit("吸,吸烟", 5)},
			want:  "0-0 1-1 2-1 3-1 4-3 5-2",
		},
		"a phrase that is not like its candidates stays apart": {
			pair: "is used to ||| 使用", s1: "1-0", s2: "1-0", units: []Unit{unit("习惯", 0, 1, 2)}, want: "1-0",
		},
		"without phrases": {
			pair: "is used to ||| 习惯", s1: "1-0", s2: "1-0", units: []Unit{unit("习惯", 0, 1, 2)},
			change: func(s *Settings) { s.NoPhrases = true }, want: "1-0",
		},
		"figure 4: many words to many": {
			pair: "whipped out ||| 突然 抽出", s1: "0-0 1-1", s2: "0-0 0-1", units: []Unit{unit("迅速 抽出", 0, 1)},
			want: "0-0 0-1 1-0 1-1",
		},
		"figure 4 below δ1": {
			pair: "whipped out ||| 突然 抽出", s1: "0-0 1-1", s2: "0-0 0-1", units: []Unit{unit("迅速 抽出", 0, 1)},
			change: func(s *Settings) { s.Delta1 = 0.5 }, want: "0-0",
		},
		"figure 6: a separated phrase": {
			pair: "turn the light on ||| 打开 灯", s1: "0-0 2-1 3-0", s2: "0-0 2-1", units: []Unit{unit("打开", 0, 3)},
			want: "0-0 2-1 3-0",
		},
		"case 1 takes s1, through a synonym": {
			pair: "pipe ||| 烟斗 吸", s1: "0-0", s2: "0-1", units: []Unit{unit("烟筒", 0)}, want: "0-0",
		},
		"case 1 takes the words of s2": {
			pair: "smoke ||| 他 吸 烟", s1: "0-0", s2: "0-1 0-2", units: []Unit{unit("吸 烟", 0)}, want: "0-1 0-2",
		},
		"case 2 keeps the link of s2 that a candidate speaks for": {
			pair: "a pipe ||| 一 烟斗 吸", s1: "0-1 1-1", s2: "0-2 1-1", units: []Unit{unit("一个", 0), unit("烟斗", 1)}, want: "1-1",
		},
		"left-over words above δ2": {pair: "pipe ||| 烟斗", units: []Unit{unit("烟筒", 0)}, want: "0-0"},
		"left-over words below δ2": {
			pair: "pipe ||| 烟斗", units: []Unit{unit("烟筒", 0)}, change: func(s *Settings) { s.Delta2 = 0.8 },
		},
	} {
		t.Run(name, func(t *testing.T) {
			settings := PaperOptions().Settings
			if c.change != nil {
				c.change(&settings)
			}
			links := testcorpus.Links(t, c.s2+" ", c.s1+" ")
			l := newLexicon(entries("pipe=烟斗", "pipe=烟筒", "chimney=烟筒"), defaultTuning)
			m := newImprover(settings, l, testcorpus.Text(t, c.pair)[0], links[0], links[1], c.units)
			m.improve()
			assert.Equal(t, c.want, m.links().String())
		})
	}
}

func TestSimilarity(t *testing.T) {
	l := newLexicon(entries("pipe=pipa", "pipe=tubo", "tube=tubo", "Tube=Tubo", "dog=perro"), defaultTuning)
	c := newComparer(l, text{[]string{"tubos", "nuevo"}, []string{"tubo", "nuevo"}}, false)
	assert.InDelta(t, 1/math.Sqrt2, c.similarity([]int{0}, []string{"perro", "pipa"}), 1e-9)
	assert.InDelta(t, 1/math.Sqrt(3), c.similarity([]int{0, 1}, []string{"pipa"}), 1e-9)
	assert.InDelta(t, 1, c.similarity([]int{1}, []string{"nuevo"}), 1e-9)
	assert.Zero(t, c.similarity([]int{1}, []string{"nuevos"}))
	c.cognates = true
	assert.Greater(t, c.similarity([]int{1}, []string{"nuevos"}), 0.8)
}

func TestPhrasesOfADictionary(t *testing.T) {
	m := &Model{lexicon: newLexicon(entries("neither ... nor=ni", "turn on=encender", "ice cream=helado"), defaultTuning)}
	phrases := func(sentence bitext.Sentence) (found []Unit) {
		units, err := m.units(t.Context(), sentence)
		assert.NoError(t, err)
		for _, u := range units {
			if len(u.Words) > 1 {
				found = append(found, u)
			}
		}
		return found
	}
	assert.Equal(t, []Unit{unit("ni", 0, 3), unit("helado", 1, 2)}, phrases(bitext.Sentence{Words: strings.Fields("Neither ice cream nor ice")}))
	assert.Empty(t, phrases(bitext.Sentence{Words: strings.Fields("neither a b c d e f nor")}))

	separated := bitext.Sentence{Words: strings.Fields("turned it on"), Tree: bitext.Tree{
		{Lemma: "turn", Head: bitext.NoHead}, {Rel: "obj"}, {Rel: "compound:prt"},
	}}
	assert.Equal(t, []Unit{unit("encender", 0, 2)}, phrases(separated))
	assert.Equal(t, []int{0, 2, 1}, joinParticles(separated))
}

func TestExtendTakesTheWordsOfACandidate(t *testing.T) {
	pair := testcorpus.Text(t, "members meet ||| hoy los miembros se reúnen")[0]
	m := newImprover(DefaultOptions().Settings, newLexicon(nil, defaultTuning), pair, nil, nil, []Unit{unit("los miembros", 0)})
	m.link(bitext.Link{Source: 0, Target: 2})
	m.extend(0)
	assert.Equal(t, "0-1 0-2", m.links().String())
}

func TestContractSharesAContraction(t *testing.T) {
	pair := testcorpus.Text(t, "of the a ||| del")[0]
	m := newImprover(DefaultOptions().Settings, newLexicon(nil, defaultTuning), pair, nil, nil, []Unit{unit("el", 1), unit("un", 2)})
	m.link(bitext.Link{})
	m.contract(1)
	m.contract(2)
	assert.Equal(t, "0-0 1-0", m.links().String())
}
