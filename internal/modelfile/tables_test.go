package modelfile

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type tabled struct {
	Name    string
	squares []uint64
	letters []byte
	total   float32
}

func (m *tabled) list(t *Tables) {
	Table(t, &m.letters)
	Single(t, &m.total)
	Table(t, &m.squares)
}

func tabledFile(t *testing.T, name string) (tabled, []byte) {
	t.Helper()
	m := tabled{name, []uint64{1, 4, 9}, []byte("abc"), 14}
	var file bytes.Buffer
	require.NoError(t, SaveWithTables(&file, "test", &struct{ Name string }{name}, 7, m.list))
	return m, file.Bytes()
}

func TestTablesAreUsedAsTheyLie(t *testing.T) {
	for length := range lineSize + 1 { // so they start anywhere
		want, content := tabledFile(t, string(bytes.Repeat([]byte("n"), length)))
		file, err := Open(bytes.NewReader(content))
		require.NoError(t, err)
		got := tabled{Name: want.Name}
		assert.False(t, file.ReadTables(8, got.list), "another layout")
		assert.False(t, file.ReadTables(7, func(t *Tables) {
			for range 3 {
				got.list(t)
			}
		}), "more tables than there are")
		require.True(t, file.ReadTables(7, got.list))
		assert.Equal(t, want, got)
	}
}

func TestTablesAreNotUsedBesideAnEditedModel(t *testing.T) {
	_, content := tabledFile(t, "before")
	file, err := Open(bytes.NewReader(content))
	require.NoError(t, err)
	var edited bytes.Buffer
	require.NoError(t, file.Write(&edited, bytes.Replace(file.Payload, []byte("before"), []byte("behind"), 1)))
	file, err = Open(&edited)
	require.NoError(t, err)
	assert.False(t, file.ReadTables(7, new(tabled).list))
	var document struct{ Name string }
	require.NoError(t, Load(file, "test", &document))
	assert.Equal(t, "behind", document.Name)
}
