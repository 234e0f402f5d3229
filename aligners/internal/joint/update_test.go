package joint

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func updated(t *testing.T, m *Model, corpus bitext.Corpus, known []aligners.Known, threads int) *Model {
	t.Helper()
	next, err := m.Updated(t.Context(), aligners.InMemory(corpus), known, threads, nil)
	require.NoError(t, err)
	return next
}

func TestAnUpdateLearnsNewWordsAndKeepsTheOld(t *testing.T) {
	corpus := testcorpus.Example(t).TextOnly().Corpus
	probe := testcorpus.Text(t, "xylq water ||| eau bwomp")[0]
	for _, guided := range []bool{true, false} {
		old := trained(t, corpus, guided)
		lexical := func(m *Model, link bitext.Link) float32 {
			evidence, err := m.Evidence(t.Context(), probe)
			require.NoError(t, err)
			return evidence.Lexical.At(link)
		}
		file, more := fileOf(t, old), testcorpus.Text(t, "the xylq . ||| le bwomp .", "a xylq . ||| un bwomp .", "the xylq is new . ||| le bwomp est nouveau .")
		next := updated(t, old, more, nil, 1)
		assert.Greater(t, lexical(next, bitext.Link{Target: 1}), 10*lexical(old, bitext.Link{Target: 1}))
		assert.InEpsilon(t, lexical(old, bitext.Link{Source: 1}), lexical(next, bitext.Link{Source: 1}), 0.2)
		assert.Equal(t, file, fileOf(t, old), "the old model stays as it is")
		assert.Equal(t, fileOf(t, next), fileOf(t, updated(t, old, more, nil, 3)))
		if guided {
			assert.Equal(t, alignments(t, next, more), alignments(t, reloaded(t, next.Save), more))
			assert.Equal(t, fileOf(t, updated(t, next, corpus[:3], nil, 0)), fileOf(t, updated(t, reloaded(t, next.Save), corpus[:3], nil, 0)))
		}
	}
}

func TestAnUpdateCountsNoPairTwice(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	m := trained(t, corpus, true)
	assert.Equal(t, alignments(t, m, corpus), alignments(t, updated(t, m, corpus, nil, 0), corpus))
}

func TestAnUpdateLearnsFromCorrections(t *testing.T) {
	data := unusualGold(t)
	first, rest := data.Part(0, 30), data.Part(30, 60)
	m := updated(t, trained(t, data.Corpus, true), first.Corpus, aligners.KnownPairs(first.Corpus, first.Reference), 0)
	assert.Zero(t, errorRate(t, m, first))
	assert.Less(t, errorRate(t, m, rest), 6.0)

	again := []aligners.Known{{Source: data.Corpus[0].Source.Words, Target: data.Corpus[0].Target.Words, Links: bitext.Links{{Source: 1, Target: 2}}}}
	m = updated(t, m, data.Corpus[:1], again, 0)
	assert.Equal(t, "1-2", alignments(t, m, data.Corpus[:1])[0].Links.String(), "the later correction wins")
	assert.Zero(t, errorRate(t, m, data.Part(1, 30)), "and the others stay")
}

func TestAVersion1ModelIsUpdated(t *testing.T) {
	old, err := Load(testcorpus.Open(t, "../../testdata/guided-1.model").Reader, true)
	require.NoError(t, err)
	data := testcorpus.Example(t)
	next := reloaded(t, updated(t, old, data.Corpus, nil, 0).Save)
	assert.Less(t, errorRate(t, next, data), errorRate(t, old, data))
	assert.Equal(t, textOf(old.Rules()), textOf(next.Rules()))
}

func TestAVersion1ModelTakesCorrections(t *testing.T) {
	m, err := Load(testcorpus.Open(t, "../../testdata/guided-1.model").Reader, true)
	require.NoError(t, err)
	pair := testcorpus.Example(t).Corpus[:1]
	set, err := readTheory("own", "% weight 20; correction\nmisalignment(S, _) :- upos(S, punct).")
	require.NoError(t, err)
	stops := bitext.Link{Source: pair[0].Source.Len() - 1, Target: pair[0].Target.Len() - 1}
	require.True(t, alignments(t, m, pair)[0].Links.Has(stops))
	require.NoError(t, m.SetRules(t.Context(), set))
	assert.False(t, alignments(t, m, pair)[0].Links.Has(stops))
}

func TestAnUpdateChecksWhatItIsGiven(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	m := trained(t, corpus[:5], true)
	_, err := m.Updated(t.Context(), aligners.InMemory(corpus), []aligners.Known{{Links: bitext.Links{{}}}}, 0, nil)
	require.ErrorIs(t, err, bitext.ErrLink)
	corpus[9].Source.Tree = corpus[9].Source.Tree[:1]
	_, err = m.Updated(t.Context(), aligners.InMemory(corpus), nil, 0, nil)
	require.ErrorContains(t, err, "pair 9")
	_, err = New(Config{}).Updated(t.Context(), aligners.InMemory(corpus), nil, 0, nil)
	assert.ErrorIs(t, err, aligners.ErrUnfinished)
}
