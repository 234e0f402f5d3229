package joint

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// The shortcuts of a large corpus, taken on a small one.

func TestScreeningDropsOnlyLinksThatNothingSpeaksFor(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	m, dropped := trained(t, corpus, true), 0
	s := &m.state.Settings.Decision
	for _, pair := range corpus {
		require.NoError(t, m.with(t.Context(), pair, func(w *workspace) error {
			s.ScreenedFrom = defaultSettings.Decision.ScreenedFrom
			var all []bitext.Link
			for _, c := range w.startDeciding().choices {
				all = append(all, c.link())
			}
			s.ScreenedFrom = 0
			d := w.startDeciding()
			for _, o := range w.candidates {
				assert.NotNil(t, d.choiceOf(w.attachedLink(o)), "a clause proposes it")
			}
			for _, link := range all {
				if d.choiceOf(link) == nil {
					dropped++
					assert.LessOrEqual(t, *cell(&w.links, link), s.LeastPosterior)
					assert.Less(t, min(w.oneWay(source, link.Source, link.Target), w.oneWay(target, link.Target, link.Source)), s.LeastShare)
				}
			}
			return nil
		}))
	}
	assert.Positive(t, dropped)
}

func TestOnlyTwoCommonWordsGoWithoutTheirStems(t *testing.T) {
	corpus := testcorpus.Example(t).Corpus
	m, changed := trained(t, corpus, true), 0
	for _, pair := range corpus {
		require.NoError(t, m.withWords(t.Context(), pair, func(w *workspace) error {
			var whole trellis.Grid
			m.state.Settings.Lexicon.StemsFrom = 0
			w.score()
			whole.Copy(&w.given[source])
			m.state.Settings.Lexicon.StemsFrom = 0.9
			w.score()
			for i := range whole.Rows {
				for j, score := range whole.Row(i) {
					if got := *w.given[source].At(i, j); got != score {
						changed++
						assert.Less(t, got, score)
						assert.Zero(t, w.needsStems(source, i)|w.needsStems(target, j))
					}
				}
			}
			return nil
		}))
	}
	assert.Positive(t, changed)
}
