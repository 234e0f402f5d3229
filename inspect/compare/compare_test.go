package compare_test

import (
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect/compare"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// memory knows the links of its training pairs, by their first word, and no others.
type memory map[string]bitext.Links

func (m memory) Align(_ context.Context, pair bitext.Pair) (aligners.Alignment, error) {
	return aligners.Alignment{Links: m[pair.Source.Words[0]]}, nil
}

func (memory) Save(io.Writer) error { return nil }

type memories []memory

func (ms *memories) train(_ context.Context, corpus bitext.Corpus, reference bitext.Reference) (aligners.Model, error) {
	m := memory{}
	for k, gold := range reference.Gold {
		m[corpus[k].Source.Words[0]] = gold.Sure
	}
	*ms = append(*ms, m)
	return m, nil
}

// newBench has a pair in both halves of its gold.
func newBench(t *testing.T) compare.Bench {
	t.Helper()
	return compare.Bench{
		Corpus:    testcorpus.Text(t, "a ||| x y z", "b ||| x y z", "a ||| x y z", "c ||| x y z", "d ||| x"),
		Reference: bitext.Reference{Gold: testcorpus.Gold(t, "0-0", "0-1", "0-0", "0-2")},
	}
}

func TestAModelThatMemorisesScoresNothing(t *testing.T) {
	b, c := memory{"b": {{Target: 1}}}, memory{"c": {{Target: 2}}}
	for train, want := range map[int]memories{0: {c, b}, 2: {b}} {
		bench, models := newBench(t), memories{}
		bench.Train = train
		row, err := bench.Supervised(t.Context(), "memory", models.train)
		require.NoError(t, err)
		assert.Equal(t, want, models)
		assert.InDelta(t, 100, row.AER, 0)
	}
}

func TestAnUnsupervisedMethodSeesNoGold(t *testing.T) {
	var models memories
	_, err := newBench(t).Unsupervised(t.Context(), "memory", models.train)
	require.NoError(t, err)
	assert.Equal(t, memories{{}}, models)
}

func TestPairsThatAreSetAsideAreScoredInNoRow(t *testing.T) {
	bench, links := newBench(t), testcorpus.Links(t, "0-2", "0-2", "0-0", "0-2")
	assert.InDelta(t, 50, bench.Score("file", links).AER, 0)
	bench.Train = 2
	assert.Zero(t, bench.Score("file", links).AER)
	assert.Equal(t, 2, bench.Pairs())
}

func TestOneGoldPairCannotBeSplit(t *testing.T) {
	bench := newBench(t)
	bench.Reference = bench.Reference.Slice(0, 1)
	_, err := bench.Supervised(t.Context(), "memory", new(memories).train)
	require.ErrorIs(t, err, compare.ErrTooLittleGold)
}
