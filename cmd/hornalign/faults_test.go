//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const exitFailed, exitUsage = 1, 2

// faultFolder holds a large file of links, a model, and an output from an earlier run.
func faultFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "links"), bytes.Repeat([]byte("0-0 1-1 2-2 3-3\n"), 20000), 0o600))
	status, stderr := shell(t, folder, "echo old > out; echo 'a ||| b' | hornalign align - --method hmm --save model")
	require.Zero(t, status, stderr)
	return folder
}

func shell(t *testing.T, folder, script string) (status int, stderr string) {
	t.Helper()
	var errors strings.Builder
	command := exec.CommandContext(t.Context(), "sh", "-c", script)
	command.Dir, command.Stderr = folder, &errors
	require.NoError(t, command.Start())
	_ = command.Wait() // the status tells
	return command.ProcessState.ExitCode(), errors.String()
}

func drafts(folder string) []string {
	names, _ := filepath.Glob(filepath.Join(folder, ".hornalign-*"))
	return names
}

func assertOldOutput(t *testing.T, folder string) {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(folder, "out"))
	require.NoError(t, err)
	assert.Equal(t, "old\n", string(content))
}

func TestASignalLeavesTheOldOutput(t *testing.T) {
	for signal, status := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 143, syscall.SIGKILL: -1} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			folder := faultFolder(t)
			command := exec.CommandContext(t.Context(), "hornalign", "align", "-", "--model", "model", "-o", "out")
			command.Dir = folder
			stdin, err := command.StdinPipe()
			require.NoError(t, err)
			require.NoError(t, command.Start())
			_, err = io.WriteString(stdin, "a ||| b\n")
			require.NoError(t, err)
			require.Eventually(t, func() bool {
				info, err := os.Stat(strings.Join(drafts(folder), ""))
				return err == nil && info.Size() > 0
			}, time.Minute, 5*time.Millisecond, "half of the output is written")

			require.NoError(t, command.Process.Signal(signal))
			require.Error(t, command.Wait())
			assert.Equal(t, status, command.ProcessState.ExitCode())
			assertOldOutput(t, folder)
			if signal != syscall.SIGKILL {
				assert.Empty(t, drafts(folder))
			}
		})
	}
}

func TestAWriteThatFindsNoRoomLeavesTheOldOutput(t *testing.T) {
	folder := faultFolder(t)
	for _, script := range []string{
		"ulimit -f 100; hornalign convert links -o out",
		"ulimit -f 0; echo 'a ||| b' | hornalign align - --method hmm --save out",
	} {
		status, stderr := shell(t, folder, script)
		assert.Equal(t, exitFailed, status)
		assert.Equal(t, "hornalign: cannot write out: file too large\n", stderr)
		assertOldOutput(t, folder)
		assert.Empty(t, drafts(folder))
	}
	if _, err := os.Stat("/dev/full"); err == nil {
		status, stderr := shell(t, folder, "hornalign eval links links > /dev/full")
		assert.Equal(t, exitFailed, status)
		assert.Contains(t, stderr, "no space left on device")
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	folder := faultFolder(t)
	for _, flags := range []string{"", "-o /dev/stdout"} {
		_, stderr := shell(t, folder, "{ hornalign convert links "+flags+"; echo $? >&2; } | head -n 1")
		assert.Equal(t, "141\n", stderr)
	}
}

func TestExitStatus(t *testing.T) {
	for arguments, want := range map[string]int{
		"convert -": 0, "convert missing": exitFailed,
		"convert": exitUsage, "convert - --to nothing": exitUsage, "convert - --to tmx": exitUsage, "nothing": exitUsage,
		"help": 0, "help hmm": 0, "help nosuch": exitUsage, "help rules nosuch": exitUsage, "help align more": exitUsage,
	} {
		status, stderr := shell(t, t.TempDir(), "hornalign "+arguments)
		assert.Equal(t, want, status, "%s: %s", arguments, stderr)
	}
}
