package window_test

import (
	"context"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
)

// numbered returns a sentence whose words are their positions. Each depends on that of half its position.
func numbered(words int) (sentence bitext.Sentence) {
	for word := range words {
		sentence.Words, sentence.Tree = append(sentence.Words, strconv.Itoa(word)), append(sentence.Tree, bitext.Node{Head: (word+1)/2 - 1})
	}
	return sentence
}

func TestWindowsGiveWhatTheWholeWouldNearTheDiagonal(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		sources, targets := rapid.IntRange(300, 3000).Draw(t, "sources"), rapid.IntRange(300, 3000).Draw(t, "targets")
		pair, shift := bitext.Pair{Source: numbered(sources), Target: numbered(targets)}, rapid.IntRange(-20, 20).Draw(t, "shift")
		align := func(_ context.Context, part bitext.Pair) (alignment aligners.Alignment, _ error) {
			first, _ := strconv.Atoi(part.Target.Words[0])
			for at, word := range part.Source.Words {
				position, _ := strconv.Atoi(word)
				if link := (bitext.Link{Source: at, Target: position*targets/sources + shift - first}); part.Contains(link) {
					alignment.Links, alignment.Confidence = append(alignment.Links, link), append(alignment.Confidence, float32(position))
				}
			}
			return alignment, part.Check()
		}
		want, _ := align(t.Context(), pair)
		direction := rapid.SampledFrom([]aligners.Direction{aligners.Both, aligners.Forward}).Draw(t, "direction")
		got, err := window.Align(t.Context(), pair, direction, func(ctx context.Context, part bitext.Pair) (aligners.Alignment, error) {
			require.LessOrEqual(t, part.Source.Len()*part.Target.Len(), window.MostCells+sources+targets)
			return align(ctx, part)
		})
		require.NoError(t, err)
		require.Equal(t, want, got)

		var joined bitext.Pair
		for _, piece := range window.Pieces(pair) {
			joined.Source.Words, joined.Target.Words = append(joined.Source.Words, piece.Source.Words...), append(joined.Target.Words, piece.Target.Words...)
		}
		require.Equal(t, [2][]string{pair.Source.Words, pair.Target.Words}, [2][]string{joined.Source.Words, joined.Target.Words})
	})
}
