package sentences_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/aligners/sentences"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
)

func TestEverySentenceIsInOneBead(t *testing.T) {
	sentence := rapid.Custom(func(t *rapid.T) sentences.Sentence {
		words := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "house", "1998", "Everest", ".", "?", ":", "房子"}), 0, 6).Draw(t, "words")
		return sentences.Sentence{Sentence: bitext.Sentence{Words: words}, EndsParagraph: rapid.Bool().Draw(t, "ends")}
	})
	property.Check(t, func(t *rapid.T) {
		d := sentences.Document{Source: rapid.SliceOfN(sentence, 0, 12).Draw(t, "source"), Target: rapid.SliceOfN(sentence, 0, 40).Draw(t, "target")}
		beads, err := sentences.Align(t.Context(), []sentences.Document{d}, sentences.Options{Threads: 1})
		require.NoError(t, err)
		var done [2]int
		for _, bead := range beads[0] {
			require.Equal(t, [2]int{bead.Source.Start, bead.Target.Start}, done)
			require.True(t, bead.Score >= 0 && bead.Score <= 1, bead)
			done = [2]int{bead.Source.End, bead.Target.End}
		}
		require.Equal(t, [2]int{len(d.Source), len(d.Target)}, done)
	})
}
