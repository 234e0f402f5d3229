// Package parsers reads and writes corpora, links and dictionaries.
//
// Every reader takes an [Input] and tells its compression, encoding and format
// from the content, in one place, so that all of them accept the same files.
// [NewReader] streams the pairs of a corpus and [ReadCorpus] reads them all;
// [ReadLinks], [ReadJudged] and [ReadDictionary] read the files that go with
// one. A fault in a file is an [*Error] that names the line.
package parsers

import (
	"errors"
	"fmt"
	"io"

	"github.com/hornalign/hornalign/internal/decode"
)

// The limits on input. All are far above real use, and refuse a file that is
// not what it was taken for before it fills the memory.
const (
	MaxLineBytes     = decode.MaxLineBytes
	MaxSentenceWords = 3000
	// maxRecordBytes bounds one pair in the formats that take many times their size to parse.
	maxRecordBytes = 2 << 20
)

var errLongRecord = fmt.Errorf("the pair takes more than %d MiB; split it", maxRecordBytes>>20)

// Input is a file to read, and its name for messages.
type Input struct {
	Name   string
	Reader io.Reader
}

// Options say how to read. The zero value suits most files.
type Options struct {
	// Encoding names that of the files that are not recognised as Unicode, as in
	// "latin2". If it is empty, a line that is not Unicode is read as Windows-1252.
	Encoding string
	// SkipBad turns a faulty pair into an empty one and a warning.
	SkipBad bool
	// OneBased says that link files count words from 1.
	OneBased bool
	// Raw says that plain text is not tokenised, and leaves it for a tokeniser.
	Raw bool
	// Fleeting says that few words will be kept. Plain text is then read faster, but a word that is kept holds on to its line.
	Fleeting bool
	// Surfaces gives the sentences of CoNLL-U their [bitext.Surface].
	Surfaces bool
	// OneSide takes a lone file that holds one language as the source of a
	// corpus whose target is empty.
	OneSide bool
	// MiscLinks gives records the links in the MISC column of a CoNLL-U source.
	MiscLinks bool
	// Columns are the two of a table that hold the source and the target: each a name in its header, or a number from 1.
	// Languages are the codes of the two to take from a file that names its languages. Without them, the file decides.
	Columns, Languages [2]string
	// Warn receives warnings. It may be nil.
	Warn func(error)
}

func (o Options) warn(err error) {
	if o.Warn != nil {
		o.Warn(err)
	}
}

// Error is a fault in a file.
type Error struct {
	File  string
	Line  int // from 1
	Cause string
	// Err is the kind of fault, if an option can mend it, and otherwise nil.
	Err error
	// local says that the fault spoils one record, and reading can go on.
	local bool
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause) }

func (e *Error) Unwrap() error { return e.Err }

// Is makes a fault in one record an [ErrSkipped], whatever its kind.
func (e *Error) Is(kind error) bool { return kind == ErrSkipped && e.local } //nolint:errorlint // this is what errors.Is asks

// ErrSkipped tells the warning of a record that Options.SkipBad has left empty from any other warning.
var ErrSkipped = errors.New("a fault in one record")

// The kinds of [Error] that an option can mend.
var (
	ErrBadPair   = errors.New("a faulty pair")          // see Options.SkipBad
	ErrEncoding  = errors.New("the wrong encoding")     // see Options.Encoding
	ErrOneBased  = errors.New("links count from 1")     // see Options.OneBased
	ErrZeroBased = errors.New("counts from 0")          // and OneBased says otherwise
	ErrReversed  = errors.New("links are target first") // see [Record.Reversed]
	// ErrOneBasedReversed is both of those at once.
	ErrOneBasedReversed = errors.New("links count from 1, target first")

	ErrColumns   = errors.New("which columns to read")   // see Options.Columns
	ErrLanguages = errors.New("which languages to read") // see Options.Languages
	// ErrNoLanguages is the warning that Options.Languages mean nothing to a file.
	ErrNoLanguages = errors.New("the file names no language")
)

// as gives a fault its kind.
func as(kind, err error) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.Err = kind
	}
	return err
}
