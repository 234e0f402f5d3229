package joint

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"os"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// withTables saves a model as if it were large.
func withTables(m *Model, layout uint32) func(io.Writer) error {
	return func(w io.Writer) error {
		return modelfile.SaveWithTables(w, kind(m.state.Config.Guided), &m.state, layout, m.listTables)
	}
}

func TestStoredTablesGiveTheSameBitsAsCounts(t *testing.T) {
	for _, data := range []testcorpus.Data{testcorpus.Example(t), testcorpus.Example(t).TextOnly()} {
		m := trained(t, data.Corpus[:40], true)
		tabled := reloaded(t, withTables(m, tablesLayout))
		require.NotNil(t, tabled.file, "the tables are used")
		require.Empty(t, tabled.state.Links)
		assert.Equal(t, alignments(t, m, data.Corpus), alignments(t, tabled, data.Corpus))
		assert.Equal(t, fileOf(t, m), fileOf(t, tabled))
		assert.Equal(t, fileOf(t, updated(t, m, data.Corpus[40:], nil, 0)), fileOf(t, updated(t, tabled, data.Corpus[40:], nil, 0)))

		other := reloaded(t, withTables(m, tablesLayout+1))
		assert.Nil(t, other.file, "tables in another layout are not")
		assert.Equal(t, alignments(t, m, data.Corpus), alignments(t, other, data.Corpus))
	}
}

// The fixture is a model of the first 12 pairs of the example, with tables in layout 1.
func TestTablesOfAnEarlierReleaseAreRightOrUnused(t *testing.T) {
	packed, err := os.ReadFile("testdata/tables-1.model.gz")
	require.NoError(t, err)
	file, err := gzip.NewReader(bytes.NewReader(packed))
	require.NoError(t, err)
	stored, err := Load(file, true)
	require.NoError(t, err)
	assert.Equal(t, tablesLayout == 1, stored.file != nil)
	corpus := testcorpus.Example(t).Corpus
	assert.Equal(t, alignments(t, reloaded(t, stored.Save), corpus), alignments(t, stored, corpus), "raise tablesLayout")
}

func TestNoTableHasPadding(t *testing.T) {
	m := trained(t, testcorpus.Example(t).Corpus[:5], true)
	table, l := &m.lexicon.levels[0], &m.languages[source]
	for _, sizes := range [][2]int{
		sizesOf(l.words.Slots), sizesOf(l.types), sizesOf(l.counts), sizesOf(m.lexicon.common[source]), sizesOf(m.affinities), sizesOf(m.affixes),
		sizesOf(m.jumps[source].places), sizesOf(m.jumps[source].distinct), sizesOf(m.nulls[source].byKind), sizesOf(m.nulls[source].byStem),
		sizesOf(table.rows), sizesOf(table.blocks), sizesOf(table.pairs), sizesOf(table.targets),
	} {
		assert.Equal(t, sizes[0], sizes[1])
	}
}

// sizesOf returns the bytes that an item takes, and those of its fields. A pointer makes the latter -1.
func sizesOf[T any]([]T) [2]int { return [2]int{int(unsafe.Sizeof(*new(T))), binary.Size(new(T))} }

func TestSiftEqualsThePlainLoop(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		blocks := make([]stemBlock, 24)
		for at := range blocks {
			blocks[at].bits = rapid.Uint32().Draw(t, "bits")
		}
		rows, words := make([]rowPlace, 1+property.Below(t, 5, "rows")), make([]stemGroup, 1+property.Below(t, 3, "groups"))
		for at := range rows {
			rows[at] = rowPlace{uint32(property.Below(t, 9, "start")), 1<<property.Below(t, 5, "size") - 1, uint32(property.Below(t, blockBits, "bit"))}
		}
		for at := range group * len(words) {
			words[at/group].stems[at%group], words[at/group].sources[at%group] = rapid.Int32Min(unknown).Draw(t, "stem"), ^rapid.Uint32().Draw(t, "sources")
		}
		want := make([]uint8, len(rows)*len(words))
		got := slices.Clone(want)
		plainSift(want, blocks, rows, words)
		sift(got, blocks, rows, words)
		require.Equal(t, want, got)
	})
}

func TestARepeatedPairGetsTheLinksOfAFreshOne(t *testing.T) {
	corpus := testcorpus.Example(t).TextOnly().Corpus
	m := trained(t, corpus, true)
	first := alignments(t, m, corpus)
	require.NotNil(t, m.repeated.Load())
	assert.Equal(t, first, alignments(t, m, corpus))

	m.SetThreshold(0.95)
	strict := alignments(t, m, corpus)
	assert.NotEqual(t, first, strict)
	assert.Equal(t, alignments(t, reloaded(t, m.Save), corpus), strict)
}
