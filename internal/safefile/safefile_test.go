//go:build unix

package safefile_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/safefile"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

// oldFile makes a file that is alone in its folder.
func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o640))
	return path
}

func isAlone(path string) bool {
	entries, _ := os.ReadDir(filepath.Dir(path))
	return len(entries) == 1
}

func assertHolds(t *testing.T, path, want string) {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(content))
}

func TestAFileIsReplacedAndKeepsItsPermissions(t *testing.T) {
	path := oldFile(t)
	before, err := os.Stat(path)
	require.NoError(t, err)
	require.NoError(t, safefile.Check(path))
	require.NoError(t, safefile.Write(t.Context(), path, text("new")))
	assertHolds(t, path, "new")
	assert.True(t, isAlone(path))
	after, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, before.Mode(), after.Mode())
}

func TestAFailureLeavesTheOldFile(t *testing.T) {
	path, failure := oldFile(t), errors.New("failed")
	require.ErrorIs(t, safefile.Write(t.Context(), path, func(w io.Writer) error {
		return errors.Join(text(strings.Repeat("new", 1<<16))(w), failure)
	}), failure)
	assertHolds(t, path, "old")
	assert.True(t, isAlone(path))
}

func TestTheDraftGoesAsSoonAsTheContextEnds(t *testing.T) {
	path := oldFile(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	require.ErrorIs(t, safefile.Write(ctx, path, func(w io.Writer) error {
		cancel()
		assert.Eventually(t, func() bool { return isAlone(path) }, time.Minute, time.Millisecond)
		return text("new")(w)
	}), context.Canceled)
	assertHolds(t, path, "old")
}

func TestALinkIsFollowed(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.Symlink("target", filepath.Join(folder, "link")))
	for _, content := range []string{"made", "replaced"} {
		require.NoError(t, safefile.Write(t.Context(), filepath.Join(folder, "link"), text(content)))
		assertHolds(t, filepath.Join(folder, "target"), content)
	}
}

func TestAPipeIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	done := make(chan error)
	go func() { done <- safefile.Write(t.Context(), path, text("through")) }()
	assertHolds(t, path, "through")
	require.NoError(t, <-done)
}

func TestCheckNamesTheCause(t *testing.T) {
	path := oldFile(t)
	require.NoError(t, os.Chmod(path, 0o444))
	require.ErrorContains(t, safefile.Check(path), "read-only")
	require.ErrorContains(t, safefile.Check(filepath.Dir(path)), "it is a folder")
	require.EqualError(t, safefile.Check(path+"s/file"), "cannot write "+path+"s/file: no such file or directory")
}

func TestAnObjectionAtTheLastMomentKeepsTheFile(t *testing.T) {
	path, objection := oldFile(t), errors.New("it has changed")
	before, err := os.ReadFile(path)
	require.NoError(t, err)
	require.ErrorIs(t, safefile.WriteUnless(t.Context(), path, text("new"), func() error { return objection }), objection)
	after, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, before, after)
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1, "no draft is left")
}
