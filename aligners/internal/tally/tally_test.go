package tally

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTableAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var table Table
	want := map[Key]Entry{}
	for range 5000 {
		amount := Of(random.Float32())
		entry := Entry{KeyOf(random.Int32N(40), random.Int32N(40)), amount, ShareOf(amount, random.Uint32())}
		table.Add(entry)
		want[entry.Key] = Entry{entry.Key, want[entry.Key].Sum + amount, max(want[entry.Key].Largest, entry.Largest)}
	}
	sorted := table.Sorted(0)
	require.Len(t, sorted, len(want))
	for _, entry := range sorted {
		assert.Equal(t, want[entry.Key], entry)
	}
	assert.Zero(t, table.Get(KeyOf(40, 0)))
}

func TestLoadAddsCountsOfTheSameRoundOnly(t *testing.T) {
	counts := NewCounts(2, 1, 3)
	counts.Tables[0].Add(Entry{Key: KeyOf(1, 2), Sum: One})
	counts.Vectors[0][1] = 7
	counts.Names[Name{Text: "house"}] = 4
	var file bytes.Buffer
	require.NoError(t, counts.Save(&file))

	require.ErrorContains(t, NewCounts(3, 1, 3).Load(bytes.NewReader(file.Bytes())), "another round")
	require.NoError(t, counts.Load(&file))
	assert.Equal(t, 2*One, counts.Tables[0].Get(KeyOf(1, 2)))
	assert.Equal(t, Vector{0, 14, 0}, counts.Vectors[0])
	assert.Equal(t, []Named{{Name{Text: "house"}, 8}}, counts.Listed(0))
}
