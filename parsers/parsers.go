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
)

// The limits on input. All are far above real use, and refuse a file that is
// not what it was taken for before it fills the memory.
const (
	MaxLineBytes     = 16 << 20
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
	// Surfaces gives the sentences of CoNLL-U their [bitext.Surface].
	Surfaces bool
	// OneSide takes a lone file that holds one language as the source of a
	// corpus whose target is empty.
	OneSide bool
	// MiscLinks gives records the links in the MISC column of a CoNLL-U source.
	MiscLinks bool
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

// The kinds of [Error] that an option can mend.
var (
	ErrBadPair   = errors.New("a faulty pair")          // see Options.SkipBad
	ErrEncoding  = errors.New("the wrong encoding")     // see Options.Encoding
	ErrOneBased  = errors.New("links count from 1")     // see Options.OneBased
	ErrZeroBased = errors.New("counts from 0")          // and OneBased says otherwise
	ErrReversed  = errors.New("links are target first") // see [Record.Reversed]
	// ErrOneBasedReversed is both of those at once.
	ErrOneBasedReversed = errors.New("links count from 1, target first")
)

// as gives a fault its kind.
func as(kind, err error) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.Err = kind
	}
	return err
}
