package joint

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestPiecesComeFromTheVocabulary(t *testing.T) {
	words := map[string]int64{"ja": 90}
	for word := range strings.FieldsSeq("raamat raamatus raamatukogu rahvus rahvusraamatukogu määr intress intressimäär majas linnas koolis") {
		words[word] = 1
	}
	s := defaultSettings.Words
	s.WholeEndings = 1
	p := s.newPieces(words)
	for word, tail := range map[string]string{
		"rahvusraamatukogu": "raamatukogu", "rahvusraamatukogus": "raamatukogus", "intressimäär": "määr", "cloud-based": "based",
		"raamat": "", "koolis": "", "intressimäg": "", "t-rx": "",
	} {
		assert.Equal(t, tail, p.tailOf(word), word)
	}
	assert.Equal(t, p.endingOf("kanas"), p.endingOf("linnas"), "an unseen word has its longest known ending")
	assert.NotEqual(t, p.endingOf("koolis"), p.endingOf("linnas"))
	assert.Equal(t, category(1), p.endingOf("ja"))
	assert.Zero(t, p.endingOf("xyzzy"))
}

func TestACompoundIsLinkedByItsLastPart(t *testing.T) {
	corpus := testcorpus.Example(t).TextOnly().Corpus
	evidence, err := trained(t, corpus, true).Evidence(t.Context(), testcorpus.Text(t, "report ||| zwunkrapport zwunkblomert")[0])
	require.NoError(t, err)
	assert.Greater(t, evidence.Lexical.At(bitext.Link{}), 10*evidence.Lexical.At(bitext.Link{Target: 1}))
}

func TestCopiesOfAPairDoNotVouchForIt(t *testing.T) {
	corpus, wrong := testcorpus.Example(t).TextOnly().Corpus, testcorpus.Text(t, "the xylq ||| le bwomp")
	lexical := func(copies int) float32 {
		evidence, err := trained(t, slices.Concat(corpus, slices.Repeat(wrong, copies)), true).Evidence(t.Context(), wrong[0])
		require.NoError(t, err)
		return evidence.Lexical.At(bitext.Link{Source: 1, Target: 1})
	}
	assert.Less(t, lexical(20), 3*lexical(1))
}

func TestRepeatsAreCountedInBoundedMemory(t *testing.T) {
	const most = 5
	property.Check(t, func(t *rapid.T) {
		whole, trimmed := tally.NewCounts(0, 1), tally.NewCounts(0, 1)
		for _, key := range rapid.SliceOfN(rapid.IntRange(1, 30), 0, 200).Draw(t, "keys") {
			whole.Tables[0].Add(tally.Entry{Key: tally.Key(key), Sum: 1})
			trimmed.Tables[0].Add(tally.Entry{Key: tally.Key(key), Sum: 1})
			trim(&trimmed.Tables[0], most)
			require.Less(t, trimmed.Tables[0].Len(), 2*most)
		}
		require.ElementsMatch(t, repeatsOf(whole, most), repeatsOf(trimmed, most))
	})
}

func TestTheDefaultWeightsAreFewAndNamed(t *testing.T) {
	weights, numbers := DefaultWeights(), 2*cues
	for _, pass := range weights.Passes {
		require.True(t, pass.known())
		vectors := pass.vectors()
		assert.Equal(t, pass, vectors.named())
		for found := range situations {
			numbers += found.cues()
		}
	}
	assert.Less(t, numbers, 400)
	var written bytes.Buffer
	require.NoError(t, weights.Write(&written))
	assert.JSONEq(t, string(weightsJSON), written.String())
	for cue, name := range cueNames {
		assert.Equal(t, cue, cueNamed(name.name), "each cue has a name of its own")
	}
}

func TestAModelWithAnUnknownCueIsRefused(t *testing.T) {
	m := trained(t, testcorpus.Example(t).Corpus[:5], true)
	m.state.Settings.Decision.Passes[0][0].Cue = "a later one"
	var file bytes.Buffer
	require.NoError(t, m.Save(&file))
	_, err := Load(&file, true)
	assert.ErrorContains(t, err, "out of range")
}

func TestTheRoughLogIsClose(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		x := rapid.Float32Range(1e-12, 1e12).Draw(t, "x")
		require.InDelta(t, math.Log(float64(x)), roughLog(x), 0.002)
	})
}

// The cues read sums of rectangles. This adds the links up one by one.
func TestNeighbourhoodsEqualTheirDefinition(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	m := trained(t, corpus, true)
	for _, pair := range corpus[:20] {
		require.NoError(t, m.with(t.Context(), pair, func(w *workspace) error {
			d := w.startDeciding()
			d.layOut()
			for _, c := range d.choices {
				var near, crossing float32
				for _, other := range d.choices {
					down, across := other.ends[source]-c.ends[source], other.ends[target]-c.ends[target]
					near += other.confidence * indicator(down*across != 0 && max(down, -down, across, -across) <= 3)
					crossing += other.confidence * indicator(down*across < 0)
				}
				assert.InDelta(t, near, d.around(c.ends[source], c.ends[target], 3, c.confidence), 1e-4)
				assert.InDelta(t, crossing, d.crossing(c.ends[source], c.ends[target]), 1e-4)
			}
			return nil
		}))
	}
}

func withClauses(t *testing.T, m *Model, clauses string) {
	t.Helper()
	set, err := readTheory("own", clauses)
	require.NoError(t, err)
	require.NoError(t, m.SetRules(t.Context(), set.Beside(m.Rules())))
}

func TestTheCuesAddUpToTheConfidence(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	m, weighed := trained(t, corpus, true), 0
	withClauses(t, m, "% weight 2; correction\nalignment(S, T) :- upos(S, verb), upos(T, punct).\n% weight 1.5; correction\nmisalignment(S, _) :- upos(S, det).")
	for _, pair := range corpus[:20] {
		e, err := m.Explain(t.Context(), pair)
		require.NoError(t, err)
		for cell := range pair.Source.Len() * pair.Target.Len() {
			link := bitext.Link{Source: cell / pair.Target.Len(), Target: cell % pair.Target.Len()}
			a, sum := e.Account(link), float32(0)
			d := a.Decision
			if !d.Weighed {
				assert.Zero(t, a.Confidence)
				continue
			}
			for _, cue := range e.Cues(link) {
				sum += cue.LogOdds
			}
			weighed++
			require.InDelta(t, sum, d.Usual+d.Posteriors+d.Words+d.Neighbours+d.Rivals+d.Group+d.Clauses, 1e-3)
			require.InDelta(t, probabilityOf(sum), a.Confidence, 2e-3)
		}
	}
	assert.Greater(t, weighed, 300)
}

// The cues once made a link again that a heavy clause had brought to a posterior of 0.
func TestTheLastStageDoesNotUndoAHeavyClause(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	noun, article, verb := bitext.Link{Source: 4, Target: 8}, bitext.Link{Source: 4, Target: 7}, bitext.Link{Source: 2, Target: 9}
	for clause, link := range map[string]bitext.Link{
		"% weight 30\nmisalignment(S, _) :- lemma(S, water).":                        noun,
		"% weight 5\nmisalignment(S, T) :- anchor(S, B), det(B, T).":                 article,
		"% weight 9; correction\nmisalignment(S, _) :- lemma(S, water).":             noun,
		"% weight 12; correction\nalignment(S, T) :- upos(S, verb), upos(T, punct).": verb,
	} {
		m := trained(t, corpus, true)
		was := alignments(t, m, corpus[1:2])[0].Links.Has(link)
		require.Equal(t, link != verb, was, clause)
		withClauses(t, m, clause)
		assert.Equal(t, !was, alignments(t, m, corpus[1:2])[0].Links.Has(link), clause)
	}
}

// unusualGold is that of an annotator who links no article and no full stop.
func unusualGold(t *testing.T) testcorpus.Data {
	t.Helper()
	data := testcorpus.Example(t)
	for k, pair := range data.Corpus {
		sure := data.Gold[k].Sure.Filter(func(link bitext.Link) bool {
			return !slices.Contains([]string{"DET", "PUNCT"}, pair.Target.Tree[link.Target].UPOS)
		})
		data.Gold[k] = bitext.Gold{Sure: sure, Possible: sure}
	}
	return data
}

func errorRate(t *testing.T, m *Model, data testcorpus.Data) float64 {
	t.Helper()
	links, err := aligners.AlignAll(t.Context(), m, data.Corpus, 0)
	require.NoError(t, err)
	return data.Score(links).AER
}

func taught(t *testing.T, corpus bitext.Corpus, known []aligners.Known, threads int) *Model {
	t.Helper()
	m := NewGuided(Config{Guided: true, Rules: true, Direction: aligners.Both, Decoding: aligners.Posterior, Known: known}, Theory{})
	require.NoError(t, aligners.Fit(t.Context(), m, aligners.InMemory(corpus), threads, nil))
	return m
}

func fileOf(t *testing.T, m *Model) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, m.Save(&file))
	return file.Bytes()
}

func TestGoldTeachesItsConventions(t *testing.T) {
	data := unusualGold(t)
	known, rest := aligners.KnownPairs(data.Corpus, data.Slice(0, 30)), data.Part(30, 60)
	m := taught(t, data.Corpus, known, 1)
	assert.Greater(t, errorRate(t, trained(t, data.Corpus, true), rest), 20.0)
	assert.Less(t, errorRate(t, m, rest), 5.0)
	assert.NotEqual(t, DefaultWeights().Passes, m.state.Settings.Decision.Passes)
	assert.Equal(t, fileOf(t, m), fileOf(t, taught(t, data.Corpus, known, 3)))
	assert.Equal(t, alignments(t, m, data.Corpus), alignments(t, reloaded(t, m.Save), data.Corpus))

	theory, err := readTheory("saved", textOf(m.Rules()))
	require.NoError(t, err)
	with := errorRate(t, m, rest)
	all := len(theory.Rules)
	theory.Rules = slices.DeleteFunc(theory.Rules, func(rule rules.Rule) bool { return rule.Stage() == rules.Correcting })
	require.Less(t, len(theory.Rules), all, "there are corrections, and a rule file keeps them apart")
	require.NoError(t, m.SetRules(t.Context(), theory))
	assert.Greater(t, errorRate(t, m, rest), with)
}

// They were once taken as wrong, which taught the model to leave out every link like them.
func TestPossibleLinksTeachNothingAgainstThemselves(t *testing.T) {
	data, full := unusualGold(t), testcorpus.Example(t)
	for k := range data.Gold {
		data.Gold[k].Possible = full.Gold[k].Possible
	}
	m := taught(t, data.Corpus, aligners.KnownPairs(data.Corpus, data.Slice(0, 15)), 0)
	assert.Less(t, errorRate(t, m, full.Part(15, 60)), 5.0)
}
