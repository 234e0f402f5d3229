// Package modeltest checks what every aligner promises.
package modeltest

import (
	"bytes"
	"context"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// Links returns a model's links for each pair.
func Links(tb testing.TB, model aligners.Model, corpus bitext.Corpus) []bitext.Links {
	tb.Helper()
	links, err := aligners.AlignAll(tb.Context(), model, corpus, 0)
	require.NoError(tb, err)
	return links
}

// Score scores a model on the gold pairs, and logs the result under a name.
func Score(tb testing.TB, name string, model aligners.Model, data testcorpus.Data) bitext.Scores {
	tb.Helper()
	scores := data.Score(Links(tb, model, data.Corpus[:len(data.Gold)]))
	tb.Logf("%s: precision %.1f, recall %.1f, AER %.2f", name, scores.Precision, scores.Recall, scores.AER)
	return scores
}

func saved(t *testing.T, model aligners.Model) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, model.Save(&file))
	return file.Bytes()
}

// Contract checks that a method repeats itself on any number of threads and
// after loading, stops when asked, and takes empty and very long pairs.
func Contract[M aligners.Model](t *testing.T, train func(ctx context.Context, corpus bitext.Corpus, threads int) (M, error), load func(io.Reader) (M, error)) {
	t.Helper()
	trained := func(corpus bitext.Corpus, threads int) M {
		model, err := train(t.Context(), corpus, threads)
		require.NoError(t, err)
		return model
	}
	reloaded := func(model M) M {
		loaded, err := load(bytes.NewReader(saved(t, model)))
		require.NoError(t, err)
		return loaded
	}
	corpus := testcorpus.Example(t).Corpus
	model := trained(corpus, 1)
	assert.Equal(t, saved(t, model), saved(t, trained(corpus, 3)))
	assert.Equal(t, Links(t, model, corpus), Links(t, reloaded(model), corpus))
	_, err := load(bytes.NewReader(saved(t, model)[:200]))
	require.ErrorContains(t, err, "truncated")

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = train(cancelled, corpus, 1)
	require.ErrorIs(t, err, context.Canceled)

	assert.Len(t, Links(t, reloaded(trained(nil, 1)), corpus), len(corpus))
	awkward := slices.Concat(bitext.Corpus{{}, {Source: corpus[0].Source}, {Target: corpus[0].Target}, long(corpus)}, corpus)
	links := Links(t, trained(awkward, 0), awkward)
	assert.Empty(t, slices.Concat(links[:3]...))
	assert.NotEmpty(t, links[3])
}

// long joins pairs into one of 2,000 words.
func long(corpus bitext.Corpus) (joined bitext.Pair) {
	for k := 0; joined.Source.Len() < 2000; k++ {
		extend(&joined.Source, corpus[k%len(corpus)].Source)
		extend(&joined.Target, corpus[k%len(corpus)].Target)
	}
	return joined
}

func extend(sentence *bitext.Sentence, more bitext.Sentence) {
	for _, node := range more.Tree {
		if node.Head != bitext.NoHead {
			node.Head += sentence.Len()
		}
		sentence.Tree = append(sentence.Tree, node)
	}
	sentence.Words = append(sentence.Words, more.Words...)
}
