// Package testenv finds what tests need from outside the repository. Where a
// thing is missing the test skips, or fails if CI=true.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Missing ends a test that cannot run here.
func Missing(tb testing.TB, reason string) {
	tb.Helper()
	if os.Getenv("CI") == "true" {
		tb.Fatal(reason)
	}
	tb.Skip(reason)
}

// Optional ends a test that needs a peer which no package installs, or minutes. It skips even if CI=true, so CI never runs it.
func Optional(tb testing.TB, remedy string) {
	tb.Helper()
	tb.Skip("optional, and not run by CI: " + remedy)
}

// Repo returns a path inside the repository.
func Repo(tb testing.TB, path string) string {
	tb.Helper()
	dir, err := os.Getwd()
	require.NoError(tb, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, path)
		}
		require.NotEqual(tb, dir, filepath.Dir(dir), "no go.mod above the test's folder")
		dir = filepath.Dir(dir)
	}
}

// Shared returns a path inside the folder "shared" beside the repository, as in
// Shared(t, "data/hansards/gold").
func Shared(tb testing.TB, path string) string {
	tb.Helper()
	full := Repo(tb, filepath.Join("..", "shared", path))
	if _, err := os.Stat(full); err != nil {
		Missing(tb, "needs ../shared/"+path)
	}
	return full
}

// Program returns the path of a program on PATH.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(tb, "needs "+name+" on PATH")
	}
	return path
}

// File returns the path of a file that a system package installs.
func File(tb testing.TB, path string) string {
	tb.Helper()
	if _, err := os.Stat(path); err != nil {
		Missing(tb, "needs "+path)
	}
	return path
}
