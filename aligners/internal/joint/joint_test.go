package joint

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/internal/vocabulary"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func trained(t *testing.T, corpus bitext.Corpus, guided bool) *Model {
	t.Helper()
	m := NewGuided(Config{Guided: guided, Rules: guided, Direction: aligners.Both, Decoding: aligners.Posterior}, Theory{})
	require.NoError(t, aligners.Fit(t.Context(), m, aligners.InMemory(corpus), 0, nil))
	return m
}

func alignments(t *testing.T, m *Model, corpus bitext.Corpus) (all []aligners.Alignment) {
	t.Helper()
	for _, pair := range corpus {
		alignment, err := m.Align(t.Context(), pair)
		require.NoError(t, err)
		all = append(all, alignment)
	}
	return all
}

func reloaded(t *testing.T, save func(io.Writer) error) *Model {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, save(&file))
	m, err := Load(&file, true)
	require.NoError(t, err)
	return m
}

// eachNumber visits the numbers of some settings, by name.
func eachNumber(v reflect.Value, name string, visit func(string, reflect.Value)) {
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			eachNumber(value, name+"."+field.Name, visit)
		}
	case reflect.Array:
		for at := range v.Len() {
			eachNumber(v.Index(at), fmt.Sprint(name, ".", at), visit)
		}
	default:
		visit(name, v)
	}
}

func TestRetuningChangesNoStoredModel(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	version1 := func() *Model {
		m, err := Load(testcorpus.Open(t, "../../testdata/guided-1.model").Reader, true)
		require.NoError(t, err)
		return m
	}
	m := trained(t, corpus, true)
	want, wantOfVersion1 := alignments(t, m, corpus), alignments(t, version1(), corpus)

	defer func(usual settings) { defaultSettings = usual }(defaultSettings)
	eachNumber(reflect.ValueOf(&defaultSettings).Elem(), "", func(_ string, number reflect.Value) {
		switch {
		case number.CanInt():
			number.SetInt(number.Int() + 1)
		case number.CanFloat():
			number.SetFloat(number.Float() * 0.8)
		case number.Kind() == reflect.Bool:
			number.SetBool(!number.Bool())
		}
	})
	defer func(usual []byte) { weightsJSON = usual }(weightsJSON)
	weightsJSON = bytes.ReplaceAll(weightsJSON, []byte(`"Best":0.`), []byte(`"Best":1.`))
	assert.NotEqual(t, want, alignments(t, trained(t, corpus, true), corpus))
	assert.Equal(t, want, alignments(t, reloaded(t, m.Save), corpus))
	assert.Equal(t, wantOfVersion1, alignments(t, version1(), corpus))
}

// A setting that version1.json forgot would be 0 in every old model.
func TestVersion1HasAValueForEverySetting(t *testing.T) {
	var s settings
	eachNumber(reflect.ValueOf(&s).Elem(), "", func(_ string, number reflect.Value) {
		if number.Kind() == reflect.Bool {
			number.SetBool(true) // version 1 has none of what they switch on
		} else if number.Kind() != reflect.Slice {
			number.Set(reflect.ValueOf(-77).Convert(number.Type()))
		}
	})
	require.NoError(t, modelfile.FromJSON(version1JSON, &s))
	eachNumber(reflect.ValueOf(s), "", func(name string, number reflect.Value) {
		assert.NotContains(t, []string{"-77", "true"}, fmt.Sprint(number), name)
	})
	assert.True(t, s.usable())
}

func TestStemsBackOffByScript(t *testing.T) {
	s := version1Settings().Words
	for _, test := range []struct {
		folded, bare, lemma string
		want                [levels]string
	}{
		{"governments", "governments", "", [...]string{"governments", "governm", "gover", "gov"}},
		{"went", "went", "Go", [...]string{"went", "go", "go", "go"}},
		{"政府部门", "政府部门", "", [...]string{"政府部门", "政府", "门", "政"}},
		{"الكتاب", "كتاب", "", [...]string{"الكتاب", "كتاب", "كتاب", "كتب"}},
		{"19982", "19982", "", [...]string{"19982", "19982", "19982", "19982"}},
	} {
		assert.Equal(t, test.want, s.stemsOf(test.folded, test.bare, test.lemma))
	}
}

func TestACliticIsABeginningThatLeavesAWord(t *testing.T) {
	counts := map[string]int64{}
	for _, letter := range "bcdfghjklmnp" {
		word := string(letter) + "oom"
		counts[word], counts["al"+word], counts["st"+word+"x"] = 1, 1, 1
	}
	s := version1Settings().Words
	v := pieces{settings: &s, clitics: vocabulary.ListOf(s.findClitics(counts))}
	assert.Equal(t, []string{"al"}, s.findClitics(counts))
	assert.Equal(t, "zoom", v.strip("alzoom"))
	assert.Equal(t, "all", v.strip("all"), "too little would be left")
}

// The lexicon looks stems up through rows of bits. This is its definition, level by level.
func TestTheLexiconEqualsItsDefinition(t *testing.T) {
	corpus := testcorpus.Example(t).TextOnly().Corpus
	m := trained(t, corpus[:40], false)
	s, w, hits := m.state.Settings.Lexicon, m.newWorkspace(), 0
	for _, pair := range corpus[35:45] { // seen and unseen
		w.load(pair)
		w.score()
		w.given[source].Reset(pair.Source.Len(), pair.Target.Len())
		w.addCounts()
		for i, e := range w.tokens[source] {
			for j, f := range w.tokens[target] {
				want, rest, tailRest := float32(0), float32(1), float32(0)
				for level := 0; level < levels; level++ {
					if level == tailStems {
						tailRest = rest
					}
					count, ofSource, ofTarget := m.plainCount(level, e.stems[level], f.stems[level], w.owner)
					if e.stems[level] != unknown {
						weight := rest / (max(ofSource-s.OwnTotal, 0) + s.BackOff[level])
						want, rest = want+count*weight*m.lexicon.total/(ofTarget+1), weight*s.BackOff[level]
					}
				}
				if e.compound || f.compound {
					count, ofSource, ofTarget := m.plainCount(tailLevel, e.stems[tailLevel], f.stems[tailLevel], w.owner)
					want += count * tailRest / (max(ofSource-s.OwnTotal, 0) + s.TailBackOff) * m.lexicon.total / (ofTarget + 1)
				}
				require.InDelta(t, want, *w.given[source].At(i, j), float64(1e-3*(want+1)), "%s, %s", pair.Source.Words[i], pair.Target.Words[j])
				hits += int(min(want, 1))
			}
		}
	}
	assert.Greater(t, hits, 30)
}

// plainCount returns the links between two stems as one pair sees them, and all the links of each.
func (m *Model) plainCount(level int, sourceStem, targetStem int32, owner uint32) (count, ofSource, ofTarget float32) {
	var largest tally.Share
	for _, link := range m.state.Links {
		e, f := link.Key.Split()
		sameSource, sameTarget := m.languages[source].types[e].stems[level] == sourceStem, m.languages[target].types[f].stems[level] == targetStem
		if sameSource {
			ofSource += link.Sum.Float()
		}
		if sameTarget {
			ofTarget += link.Sum.Float()
		}
		if sameSource && sameTarget {
			count, largest = count+link.Sum.Float(), max(largest, link.Largest)
		}
	}
	s, most := m.state.Settings.Lexicon, largest.Amount().Float()
	if largest.Owner() == owner {
		return count - s.LeaveOut*most, ofSource, ofTarget
	}
	return count - s.LeaveOutGuess*min(most, count-most), ofSource, ofTarget
}

func TestAPairDoesNotVouchForItself(t *testing.T) {
	corpus := slices.Concat(testcorpus.Example(t).TextOnly().Corpus, testcorpus.Text(t, "the xylq ||| le bwomp"))
	m := trained(t, corpus, false)
	lexical := func(text string) float32 {
		evidence, err := m.Evidence(t.Context(), testcorpus.Text(t, text)[0])
		require.NoError(t, err)
		return evidence.Lexical.At(bitext.Link{Source: 1, Target: 1})
	}
	assert.Greater(t, lexical("a xylq ||| un bwomp"), 20*lexical("the xylq ||| le bwomp"))
}

// Whatever the words and the trees, each direction is a distribution, and the links are those that pass the threshold.
func TestPosteriorsAreProbabilities(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	m := trained(t, corpus, true)
	sentence := func(t *rapid.T, like bitext.Sentence) (s bitext.Sentence) {
		places := rapid.SliceOfN(rapid.IntRange(0, like.Len()-1), 1, 20).Draw(t, "words")
		for at, drawn := range property.Tree(t, len(places)) {
			node := like.Tree[places[at]]
			node.Head = drawn.Head
			s.Words, s.Tree = append(s.Words, like.Words[places[at]]), append(s.Tree, node)
		}
		return s
	}
	property.Check(t, func(t *rapid.T) {
		like := corpus[property.Below(t, len(corpus), "pair")]
		pair := bitext.Pair{Source: sentence(t, like.Source), Target: sentence(t, like.Target)}
		e, err := m.Explain(t.Context(), pair)
		require.NoError(t, err)
		forward, reverse := make([]float32, pair.Target.Len()), make([]float32, pair.Source.Len())
		for i := range reverse {
			for j := range forward {
				link := bitext.Link{Source: i, Target: j}
				forward[j], reverse[i] = forward[j]+e.Forward.At(link), reverse[i]+e.Reverse.At(link)
				require.InDelta(t, geometricMean(e.Forward.At(link), e.Reverse.At(link)), e.Joint.At(link), 1e-6)
				require.Equal(t, e.Account(link).Confidence >= m.Threshold(), e.Links.Has(link))
			}
		}
		require.LessOrEqual(t, slices.Max(slices.Concat(forward, reverse)), float32(1.001))
		require.GreaterOrEqual(t, slices.Min(slices.Concat(forward, reverse)), float32(0))
	})
}

func TestJumpsAreLearned(t *testing.T) {
	var lines []string
	for k := range 60 { // each target is its source backwards
		lines = append(lines, fmt.Sprintf("%[1]d %[2]d %[3]d %[4]d ||| %[4]d %[3]d %[2]d %[1]d", k%7, 10+k%5, 20+k%11, 40+k%3))
	}
	m := trained(t, testcorpus.Text(t, lines...), false)
	assert.Equal(t, "0-3 1-2 2-1 3-0", alignments(t, m, testcorpus.Text(t, "1 ! ! 41 ||| 41 ! ! 1"))[0].Links.String(), "only the order tells the two marks apart")
}

func TestAnArticleAttachesToItsNoun(t *testing.T) {
	pair := testcorpus.Example(t).Corpus[1]
	require.Equal(t, []string{"l'", "eau"}, pair.Target.Words[7:9])
	m := trained(t, testcorpus.Example(t).Corpus, true)
	attached := func(clauses string) map[bitext.Link]bitext.Link {
		set, err := readTheory("own", clauses)
		require.NoError(t, errors.Join(err, m.SetRules(t.Context(), set)))
		evidence, err := m.Evidence(t.Context(), pair)
		require.NoError(t, err)
		hosts := map[bitext.Link]bitext.Link{}
		for _, a := range evidence.Attached {
			assert.LessOrEqual(t, a.Confidence, evidence.Joint.At(a.Host))
			hosts[a.Link] = a.Host
		}
		return hosts
	}
	assert.Empty(t, attached(""))
	assert.Equal(t, map[bitext.Link]bitext.Link{{Source: 4, Target: 7}: {Source: 4, Target: 8}}, attached("% weight 9\nalignment(S, T) :- anchor(S, B), det(B, T)."))
}

func TestTheTabulatedExponentialIsClose(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		x := rapid.Float32Range(-40, 40).Draw(t, "x")
		require.InEpsilon(t, math.Exp(float64(min(max(x, -12), 12))), exponential(x, 12), 1e-3)
	})
}

func TestALargerSampleIncludesASmallerOne(t *testing.T) {
	sizes := map[float64]int{}
	for k := range 4000 {
		pair := bitext.Pair{Source: bitext.Sentence{Words: []string{"pair", strconv.Itoa(k)}}}
		require.True(t, !inShare(pair, 0.1) || inShare(pair, 0.3))
		for _, share := range []float64{0.1, 0.3} {
			if inShare(pair, share) {
				sizes[share]++
			}
		}
	}
	assert.InEpsilon(t, 400, sizes[0.1], 0.15)
	assert.InEpsilon(t, 1200, sizes[0.3], 0.15)
}

func TestTheTheoryIsFittedOnceAndThenMeasured(t *testing.T) {
	corpus := aligners.InMemory(testcorpus.Example(t).Corpus)
	for iterations := 1; iterations < 6; iterations++ {
		m := NewGuided(Config{Guided: true, Rules: true, Direction: aligners.Both, Decoding: aligners.Posterior, Iterations: iterations}, Theory{})
		var tasks []task
		require.NoError(t, aligners.Fit(t.Context(), m, corpus, 0, func(done, total int) error {
			if next := m.nextRound(); done < total && next.task != idle {
				tasks = append(tasks, next.task)
			}
			return nil
		}))
		assert.Equal(t, []task{fitting, measuring}[:min(max(iterations-1, 1), 2)], tasks, "%d iterations", iterations)
	}
}
