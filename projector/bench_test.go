package projector_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/rules"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// BenchmarkProject reads 50,000 parsed pairs, and projects from anchors that are known.
func BenchmarkProject(b *testing.B) {
	corpus := testcorpus.Load(b, "hansards-50k").Corpus
	links, err := anchors.Find(b.Context(), corpus, anchors.DefaultOptions())
	require.NoError(b, err)
	set, err := rules.Learn(b.Context(), corpus, links, rules.Options{})
	require.NoError(b, err)
	p, err := projector.New(b.Context(), set, projector.Options{})
	require.NoError(b, err)
	for b.Loop() {
		corpus = testcorpus.Load(b, "hansards-50k").Corpus
		require.NoError(b, work.Each(b.Context(), 0, len(corpus), func(_, k int) error {
			_, err := p.Project(b.Context(), k, corpus[k], links[k])
			return err
		}))
	}
}
