package toplevel

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/hornalign/hornalign"
)

const (
	controlC = '\x03'
	controlD = '\x04'
)

// source is the session's input, a line at a time: plain, or edited once a terminal is open.
type source struct {
	plain    *bufio.Reader
	terminal *terminal
	// The next line is asked for with prompt, and later ones with continuation.
	prompt, continuation string
	unread               strings.Reader
	recent               []byte // what has been read of a query, to show a syntax error in
}

func (s *source) Read(buffer []byte) (int, error) {
	const mostRecent = 1 << 16
	if s.unread.Len() == 0 {
		line, err := s.line()
		if line == "" {
			return 0, err
		}
		if s.unread.Reset(line); len(s.recent) < mostRecent {
			s.recent = append(s.recent, line...)
		}
	}
	return s.unread.Read(buffer)
}

func (s *source) line() (string, error) {
	if s.terminal == nil {
		line, err := s.plain.ReadSlice('\n') // a long one comes in parts
		return string(line), err
	}
	line, err := s.terminal.line(s.prompt)
	if err != nil {
		return "", err
	}
	if strings.TrimSpace(line) != "" {
		s.prompt = s.continuation
	}
	return line + "\n", nil
}

// Interactive tells whether the session is at the process's terminal.
func (s *session) Interactive() bool {
	return s.options.Input == os.Stdin && s.options.Output == os.Stdout &&
		term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd()))
}

// terminal edits lines on the process's standard input.
type terminal struct {
	editor  *liner.State
	history string
}

func openTerminal(history string, complete liner.WordCompleter) *terminal {
	editor := liner.NewLiner()
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(complete)
	if file, err := os.Open(history); err == nil {
		_, _ = editor.ReadHistory(file) // a damaged history is no reason to stop
		_ = file.Close()
	}
	return &terminal{editor: editor, history: history}
}

func (t *terminal) line(prompt string) (string, error) {
	line, err := t.editor.Prompt(prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errCancelled
	case errors.Is(err, io.EOF):
		fmt.Println()
	case strings.TrimSpace(line) != "":
		t.editor.AppendHistory(line)
	}
	return line, err
}

// key waits for one key. A terminal that fails counts as Ctrl-D.
func (t *terminal) key() rune {
	descriptor := int(os.Stdin.Fd())
	if state, err := term.MakeRaw(descriptor); err == nil {
		defer func() { _ = term.Restore(descriptor, state) }()
	}
	var key [1]byte
	if _, err := os.Stdin.Read(key[:]); err != nil {
		return controlD
	}
	return rune(key[0])
}

// close restores the terminal and saves the history.
func (t *terminal) close() error {
	err := t.editor.Close()
	if err != nil || t.history == "" {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(t.history), 0o700); err != nil {
		return fmt.Errorf("cannot save the history: %w", err)
	}
	return hornalign.WriteFile(context.Background(), t.history, func(w io.Writer) error {
		_, err := t.editor.WriteHistory(w)
		return err
	})
}
