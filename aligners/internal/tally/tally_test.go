package tally

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/property"
)

func TestTableAgreesWithAMap(t *testing.T) {
	number := rapid.Int32Range(0, 39)
	entries := rapid.Custom(func(t *rapid.T) Entry {
		amount := Of(rapid.Float32Range(0, 1).Draw(t, "count"))
		return Entry{KeyOf(number.Draw(t, "first"), number.Draw(t, "second")), amount, ShareOf(amount, rapid.Uint32().Draw(t, "owner"))}
	})
	property.Check(t, func(t *rapid.T) {
		var table Table
		want := map[Key]Entry{}
		for _, entry := range rapid.SliceOfN(entries, 200, 400).Draw(t, "entries") { // enough for it to grow
			table.Add(entry)
			want[entry.Key] = Entry{entry.Key, want[entry.Key].Sum + entry.Sum, max(want[entry.Key].Largest, entry.Largest)}
		}
		require.Equal(t, slices.SortedFunc(maps.Values(want), func(a, b Entry) int { return cmp.Compare(a.Key, b.Key) }), table.Sorted(0))
		assert.Zero(t, table.Get(KeyOf(40, 0)))
	})
}

func TestLoadAddsCountsOfTheSameRoundOnly(t *testing.T) {
	counts := NewCounts(2, 1, 3)
	counts.Tables[0].Add(Entry{Key: KeyOf(1, 2), Sum: One})
	counts.Vectors[0][1] = 7
	counts.Names.Add(Name{Text: "house"}, 4)
	var file bytes.Buffer
	require.NoError(t, counts.Save(&file))

	require.ErrorContains(t, NewCounts(3, 1, 3).Load(bytes.NewReader(file.Bytes())), "another round")
	require.NoError(t, counts.Load(&file))
	assert.Equal(t, 2*One, counts.Tables[0].Get(KeyOf(1, 2)))
	assert.Equal(t, Vector{0, 14, 0}, counts.Vectors[0])
	assert.Equal(t, []Named{{Name{Text: "house"}, 8}}, counts.Names.Listed(0))
}

func TestNamesAreToldApartByListTextAndNote(t *testing.T) {
	var names Names
	want := []Named{{Name{2, "ab", ""}, 6}, {Name{2, "", "ab"}, 4}, {Name{2, "a", "b"}, 4}, {Name{2, "\x01ab", ""}, 2}}
	for range 2 {
		for _, named := range want {
			names.Add(named.Name, named.Count/2)
		}
	}
	names.Add(Name{Text: "ab"}, 1)
	assert.Equal(t, want, names.Listed(2))
	assert.Empty(t, names.Listed(1))
	assert.Empty(t, names.Listed(3))
}
