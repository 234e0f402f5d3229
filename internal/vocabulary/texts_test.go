package vocabulary

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/property"
)

func TestTextsNumberAsAMapDoes(t *testing.T) {
	text := rapid.StringOfN(rapid.SampledFrom([]rune{'a', 'b', 0}), 0, 18, -1)
	property.Check(t, func(t *rapid.T) {
		var texts Texts
		var want Of[string]
		for _, word := range rapid.SliceOfN(text, 0, 80).Draw(t, "words") {
			require.Equal(t, want.Find(word), texts.Find(word))
			require.Equal(t, want.Add(word), texts.Add(word))
		}
		texts.Reserve(texts.Len())
		for number, word := range want.Words() {
			require.Equal(t, word, texts.At(number))
			require.Equal(t, int32(number), texts.Find(word))
		}
		sorted := slices.Sorted(slices.Values(want.Words()))
		list, sought := ListOf(sorted), text.Draw(t, "sought")
		wantPlace, wantFound := slices.BinarySearch(sorted, sought)
		place, found := list.Search(sought)
		require.Equal(t, wantPlace, place)
		require.Equal(t, wantFound, found)
	})
}

func TestLongTextsWithOneKeyAreToldApart(t *testing.T) {
	var texts Texts
	texts.Add("parliament")
	assert.Equal(t, int32(Unknown), texts.FindKey(KeyOf("parliament"), "government"))
}
