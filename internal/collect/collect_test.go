package collect

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
)

func TestPlainAndParsedPairsKeepTheirOrder(t *testing.T) {
	var pairs Pairs
	want := make(bitext.Corpus, 3*blockSize+1)
	for k := range want {
		want[k].Source.Words = []string{strconv.Itoa(k)}
		switch k {
		case blockSize + 7:
			want[k].Target.Tree = bitext.Tree{}
		case 2 * blockSize:
			want[k].Source.Surface = &bitext.Surface{}
		}
		pairs.Add(want[k])
	}
	assert.Equal(t, want, pairs.Corpus())
}

func TestACompactCorpusGivesBackItsPairs(t *testing.T) {
	var compact Compact
	want := make(bitext.Corpus, 70_000) // with more words than two bytes can number
	for k := range want {
		want[k].Source.Words = []string{"word", strconv.Itoa(k % 69_000)}
		switch k % 700 {
		case 1:
			want[k].Target.Tree = bitext.Tree{}
		case 2:
			want[k].Source.Tree = bitext.Tree{{Lemma: "l", UPOS: "U", XPOS: "X", Feats: "F=1", Rel: "r", Misc: "m", Head: 1}, {Head: bitext.NoHead, Rel: strconv.Itoa(k)}}
		case 3:
			want[k].Target.Surface = &bitext.Surface{Text: "text"}
		case 4:
			want[k].Metadata = &bitext.Metadata{}
		}
		compact.Add(want[k])
	}
	require.Equal(t, len(want), compact.Len())
	for range 2 {
		rest, parts := want, 0
		require.NoError(t, compact.Each(func(part bitext.Corpus) error {
			require.Equal(t, rest[:len(part)], part)
			rest, parts = rest[len(part):], parts+1
			return nil
		}))
		assert.Empty(t, rest)
		assert.Greater(t, parts, 2)
	}
	assert.ErrorIs(t, compact.Each(func(bitext.Corpus) error { return assert.AnError }), assert.AnError)
}
