package beam_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/beam"
	"github.com/hornalign/hornalign/internal/property"
)

func TestBeamEqualsAStableSort(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(1, 7).Draw(t, "width")
		kept := beam.New[int](width)
		var want []beam.Scored[int]
		for item := range 40 {
			score := float64(property.Below(t, 10, "score") + item/5)
			admitted := kept.Admits(score)
			kept.Push(score, item)
			want = append(want, beam.Scored[int]{Score: score, Item: item})
			slices.SortStableFunc(want, func(a, b beam.Scored[int]) int { return cmp.Compare(b.Score, a.Score) })
			want = want[:min(len(want), width)]
			require.Equal(t, want, kept.Items())
			require.Equal(t, admitted, slices.Contains(want, beam.Scored[int]{Score: score, Item: item}))
			if property.Below(t, 4, "pop") == 3 {
				require.Equal(t, want[0], kept.Pop())
				want = want[1:]
			}
		}
		kept.Reset()
		require.Zero(t, kept.Len())
	})
}
