// Package stream holds the input and output streams of a Prolog engine.
package stream

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"
)

// Stream is open either for input or for output.
type Stream struct {
	ID      int
	Aliases []string
	Mode    string // read, write or append
	Name    string // of its file, if it has one
	Binary  bool
	// EOFAction says what reading past the end does: error, eof_code or reset.
	EOFAction string
	Past      bool
	// Column is how many characters the current line of output has.
	Column int
	// Bytes is what a stream on a text counts for in the memory limit.
	Bytes int

	Reader  *bufio.Reader
	writer  *bufio.Writer
	file    *os.File
	capture *capture
	eager   bool // flush after each line
}

// IsInput tells the direction of the stream.
func (s *Stream) IsInput() bool { return s.Reader != nil }

// Write sends text to an output stream.
func (s *Stream) Write(text string) error {
	lastLine := strings.LastIndexByte(text, '\n')
	if lastLine >= 0 {
		s.Column = 0
	}
	s.Column += utf8.RuneCountInString(text[lastLine+1:])
	if s.capture != nil {
		return s.capture.add(text)
	}
	if _, err := s.writer.WriteString(text); err != nil || !s.eager || lastLine < 0 {
		return err
	}
	return s.Flush()
}

// Flush writes out what an output stream holds back.
func (s *Stream) Flush() error {
	if s.writer == nil {
		return nil
	}
	return s.writer.Flush()
}

// EndOfStream is not, at or past. It does not wait for input from a terminal.
func (s *Stream) EndOfStream() string {
	if s.Past {
		return "past"
	}
	if s.file != nil {
		if _, err := s.Reader.Peek(1); err != nil {
			return "at"
		}
	}
	return "not"
}

// CanSeek is true of a stream on a file.
func (s *Stream) CanSeek() bool { return s.file != nil && s.Mode != "append" }

// Position returns the offset of the next byte in the file.
func (s *Stream) Position() (int64, error) {
	offset, err := s.file.Seek(0, io.SeekCurrent)
	if s.IsInput() {
		return offset - int64(s.Reader.Buffered()), err
	}
	return offset + int64(s.writer.Buffered()), err
}

// SetPosition moves to an offset in the file.
func (s *Stream) SetPosition(offset int64) error {
	if err := s.Flush(); err != nil {
		return err
	}
	if s.Past = false; s.IsInput() {
		s.Reader.Reset(s.file)
	}
	_, err := s.file.Seek(offset, io.SeekStart)
	return err
}

// ErrFull is the error of writing too much to a stream in memory.
var ErrFull = errors.New("too much output is held in memory")

type capture struct {
	text strings.Builder
	room *int64 // shared by the captures of a table
}

func (c *capture) add(text string) error {
	if *c.room < int64(len(text)) {
		return ErrFull
	}
	*c.room -= int64(len(text))
	c.text.WriteString(text)
	return nil
}

// Captured returns what was written to a stream made by Table.Capture.
func (s *Stream) Captured() string {
	if s.capture == nil {
		return ""
	}
	return s.capture.text.String()
}

// Table holds the open streams, the three standard ones first.
type Table struct {
	Open []*Stream
	// Input and Output are the current streams.
	Input, Output *Stream
	opened        int
	room          int64
}

const standardStreams = 3

// NewTable opens the standard streams. A nil one is empty, or drops what it gets.
// The streams in memory may hold so many bytes together.
func NewTable(input io.Reader, output, errorOutput io.Writer, room int64) *Table {
	t := &Table{room: room}
	t.Input = t.add(&Stream{Aliases: []string{"user_input"}, Mode: "read", EOFAction: "reset"})
	t.Input.Reader = bufio.NewReader(cmp.Or(input, io.Reader(strings.NewReader(""))))
	t.Output = t.addStandardOutput("user_output", output)
	t.addStandardOutput("user_error", errorOutput).eager = true
	return t
}

func (t *Table) addStandardOutput(alias string, output io.Writer) *Stream {
	s := &Stream{Aliases: []string{alias}, Mode: "append", writer: bufio.NewWriter(cmp.Or(output, io.Discard))}
	if file, ok := output.(*os.File); ok {
		info, err := file.Stat()
		s.eager = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return t.add(s)
}

func (t *Table) add(s *Stream) *Stream {
	s.ID, s.EOFAction = t.opened, cmp.Or(s.EOFAction, "eof_code")
	t.opened++
	t.Open = append(t.Open, s)
	return s
}

// Modes are the ways to open a file.
var Modes = map[string]int{
	"read":   os.O_RDONLY,
	"write":  os.O_WRONLY | os.O_CREATE | os.O_TRUNC,
	"append": os.O_WRONLY | os.O_CREATE | os.O_APPEND,
}

// OpenFile opens the file that s names, in its mode.
func (t *Table) OpenFile(s *Stream) (err error) {
	if s.file, err = os.OpenFile(s.Name, Modes[s.Mode], 0o666); err != nil {
		return err
	}
	if s.Mode == "read" {
		s.Reader = bufio.NewReader(s.file)
	} else {
		s.writer = bufio.NewWriter(s.file)
	}
	t.add(s)
	return nil
}

// Capture opens an output stream in memory.
func (t *Table) Capture() *Stream {
	return t.add(&Stream{Mode: "write", capture: &capture{room: &t.room}})
}

// OpenText opens an input stream on a text, which counts for so many bytes.
func (t *Table) OpenText(text string, bytes int) *Stream {
	return t.add(&Stream{Mode: "read", Bytes: bytes, Reader: bufio.NewReaderSize(strings.NewReader(text), min(len(text), 4096))})
}

// ByID returns nil if no open stream has the number.
func (t *Table) ByID(id int) *Stream {
	if i, ok := slices.BinarySearchFunc(t.Open, id, func(s *Stream, id int) int { return s.ID - id }); ok {
		return t.Open[i]
	}
	return nil
}

// ByAlias returns nil if no open stream has the alias.
func (t *Table) ByAlias(alias string) *Stream {
	for _, s := range t.Open {
		if slices.Contains(s.Aliases, alias) {
			return s
		}
	}
	return nil
}

// Close closes a stream, unless it is a standard one.
func (t *Table) Close(s *Stream) error {
	err := s.Flush()
	if s.ID < standardStreams {
		return err
	}
	t.Open = slices.DeleteFunc(t.Open, func(other *Stream) bool { return other == s })
	if t.Input == s {
		t.Input = t.Open[0]
	}
	if t.Output == s {
		t.Output = t.Open[1]
	}
	t.room += int64(len(s.Captured()))
	if s.file != nil {
		err = errors.Join(err, s.file.Close())
	}
	return err
}

// Flush flushes every stream.
func (t *Table) Flush() error {
	var first error
	for _, s := range t.Open {
		first = cmp.Or(first, s.Flush())
	}
	return first
}
