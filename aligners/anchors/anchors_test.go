package anchors_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestAssociationAndCognates(t *testing.T) {
	corpus := testcorpus.Text(t,
		"dog sleeps ||| chien dort",
		"one dog ||| un chien",
		"Government in 1998 ||| gouvernement en 1998",
		"fish or fish ||| poisson ou poisson",
		"fresh fish ||| poisson frais",
		"empty |||",
	)
	links, err := anchors.Find(t.Context(), corpus, anchors.Options{Paper: true})
	require.NoError(t, err)
	assert.Equal(t, "[0-0 1-1 0-0 2-2 0-0 2-2 1-0 ]", fmt.Sprint(links))
}

func TestALongPair(t *testing.T) {
	side := strings.Repeat("same word ", 1000)
	links, err := anchors.Find(t.Context(), testcorpus.Text(t, side+"||| "+side), anchors.Options{Paper: true})
	require.NoError(t, err)
	assert.Len(t, links[0].Filter(func(link bitext.Link) bool { return link.Source == link.Target }), 2000)
}

func TestStreamingAndReloadingGiveTheSameAnchors(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	batches := func(visit func(bitext.Corpus) error) error {
		for batch := range slices.Chunk(corpus, 7) {
			if err := visit(batch); err != nil {
				return err
			}
		}
		return nil
	}
	for _, options := range []anchors.Options{{}, {Paper: true}, {First: 30}} {
		want, err := anchors.Find(t.Context(), corpus, options)
		require.NoError(t, err)
		assert.Greater(t, len(slices.Concat(want...)), 200)

		var streamed []bitext.Links
		require.NoError(t, anchors.Stream(t.Context(), batches, options, func(_ bitext.Corpus, links []bitext.Links) error {
			streamed = append(streamed, links...)
			return nil
		}))
		assert.Equal(t, want, streamed)

		model, err := anchors.Train(t.Context(), corpus, options)
		require.NoError(t, err)
		var file bytes.Buffer
		require.NoError(t, model.Save(&file))
		model, err = anchors.Load(&file)
		require.NoError(t, err)
		reloaded, err := aligners.AlignAll(t.Context(), model, corpus, 0)
		require.NoError(t, err)
		assert.Equal(t, want, reloaded)
	}
}
