package modelfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAMappedFileMayChangeOnceItIsCopied(t *testing.T) {
	want, content := tabledFile(t, "mapped")
	path := filepath.Join(t.TempDir(), "model")
	require.NoError(t, os.WriteFile(path, content, 0o600))
	file, err := Map(path)
	require.NoError(t, err)
	got := tabled{Name: want.Name}
	require.True(t, file.ReadTables(7, got.list))
	require.Eventually(t, func() bool {
		mappings, err := os.ReadFile("/proc/self/maps")
		return err == nil && !strings.Contains(string(mappings), path)
	}, time.Minute, attachedFor/4)
	require.NoError(t, os.Truncate(path, 0))
	assert.Equal(t, want, got)
}

func TestADamagedFileIsNotMapped(t *testing.T) {
	_, content := tabledFile(t, "damaged")
	content[len(content)/2]++
	path := filepath.Join(t.TempDir(), "model")
	require.NoError(t, os.WriteFile(path, content, 0o600))
	_, err := Map(path)
	assert.ErrorIs(t, err, ErrDamaged)
}
