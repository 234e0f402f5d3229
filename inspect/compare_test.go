package inspect_test

import (
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// memory knows the links of its training pairs, by their first word, and no others.
type memory map[string]bitext.Links

func (m memory) Align(_ context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	return aligners.Alignment{Links: m[pair.Source.Words[0]]}, nil
}

func (memory) Save(io.Writer) error { return nil }

type memories []memory

func (ms *memories) method(supervised bool) aligners.Method {
	return aligners.Method{
		Name: "memory", Supervised: supervised, Takes: []aligners.Option{aligners.GoldOption},
		Fit: func(_ context.Context, corpus bitext.Corpus, options aligners.Options) (aligners.Model, error) {
			m := memory{}
			for k, gold := range options.Gold.Gold {
				m[corpus[k].Source.Words[0]] = gold.Sure
			}
			*ms = append(*ms, m)
			return m, nil
		},
	}
}

// newComparison has a pair in both halves of its gold, of which it takes so many pairs.
func newComparison(t *testing.T, gold, setAside int) *inspect.Comparison {
	t.Helper()
	dataset := inspect.Dataset{
		Corpus:    testcorpus.Text(t, "a ||| x y z", "b ||| x y z", "a ||| x y z", "c ||| x y z", "d ||| x"),
		Reference: bitext.Reference{Gold: testcorpus.Gold(t, "0-0", "0-1", "0-0", "0-2")[:gold]},
	}
	comparison, err := dataset.Compare(setAside)
	require.NoError(t, err)
	return comparison
}

func TestAModelThatMemorisesScoresNothing(t *testing.T) {
	b, c := memory{"b": {{Target: 1}}}, memory{"c": {{Target: 2}}}
	for setAside, want := range map[int]memories{0: {c, b}, 2: {b}} {
		comparison, models := newComparison(t, 4, setAside), memories{}
		require.NoError(t, comparison.AddMethod(t.Context(), models.method(true), aligners.Options{}))
		assert.Equal(t, want, models)
		assert.InDelta(t, 100, comparison.Rows[0].AER, 0)
	}
}

func TestAnUnsupervisedMethodSeesNoGold(t *testing.T) {
	var models memories
	options := aligners.Options{Gold: bitext.Reference{Gold: testcorpus.Gold(t, "0-0")}}
	require.NoError(t, newComparison(t, 4, 2).AddMethod(t.Context(), models.method(false), options))
	assert.Equal(t, memories{{}}, models)
}

func TestPairsThatAreSetAsideAreScoredInNoRow(t *testing.T) {
	for setAside, aer := range map[int]float64{0: 50, 2: 0} {
		comparison := newComparison(t, 4, setAside)
		comparison.AddLinks("file", testcorpus.Links(t, "0-2", "0-2", "0-0", "0-2"))
		assert.InDelta(t, aer, comparison.Rows[0].AER, 0)
		assert.Equal(t, 4-setAside, comparison.Pairs)
	}
}

func TestOneGoldPairCannotBeSplit(t *testing.T) {
	comparison := newComparison(t, 1, 0)
	require.NoError(t, comparison.AddMethod(t.Context(), new(memories).method(true), aligners.Options{}))
	assert.Empty(t, comparison.Rows)
	require.ErrorIs(t, comparison.LeftOut[0].Reason, inspect.ErrTooLittleGold)
}
