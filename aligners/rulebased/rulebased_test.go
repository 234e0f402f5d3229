package rulebased_test

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func TestConfidenceFallsAlongAProjection(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	model, err := rulebased.Train(t.Context(), corpus, rulebased.DefaultOptions())
	require.NoError(t, err)
	var file bytes.Buffer
	require.NoError(t, model.Save(&file))
	reloaded, err := rulebased.Load(&file)
	require.NoError(t, err)
	for _, pair := range corpus {
		alignment, err := model.Align(t.Context(), pair)
		require.NoError(t, err)
		anchors, err := model.Anchors().Align(t.Context(), pair)
		require.NoError(t, err)
		for _, confidence := range alignment.Confidence {
			assert.Positive(t, confidence)
			assert.LessOrEqual(t, confidence, slices.Max(anchors.Confidence))
		}
		again, err := reloaded.Align(t.Context(), pair)
		require.NoError(t, err)
		assert.Equal(t, alignment, again)
	}
}

// The fixture was saved by "align --method rules --preset paper" on the example.
func TestVersion1Fixture(t *testing.T) {
	file, err := os.ReadFile("testdata/version1.model")
	require.NoError(t, err)
	model, err := rulebased.Load(bytes.NewReader(file))
	require.NoError(t, err)
	alignment, err := model.Align(t.Context(), testcorpus.Example(t).Corpus[2])
	require.NoError(t, err)
	assert.Equal(t, "0-0 1-1 2-2 3-3 4-5 5-4 6-6", alignment.Links.String())

	_, err = rulebased.Load(bytes.NewReader(file[:len(file)-1]))
	assert.ErrorContains(t, err, "truncated")
}
