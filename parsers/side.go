package parsers

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// side reads the sentences of one language.
type side struct {
	*lines
	interner
	conll    bool
	declared []int  // the columns, if the file names them; -1 for one that is not read
	sentID   []byte // of the last sentence of CoNLL-U
	hasIDs   bool   // each line of text starts with one
	id       string // that of the last line
	scheme   scheme
	start    int // the line at which the last sentence began
	trees    slab[bitext.Node]
	count    int
	nodes    bitext.Tree // scratch
	rows     []int       // scratch: the line of each node
}

func openSide(input Input, options Options) (*side, error) {
	l, err := openLines(input, options)
	if err != nil {
		return nil, err
	}
	l.lenient = options.SkipBad
	if root := l.xmlRoot(); root == "tmx" || root == "xliff" {
		return nil, l.fatalAtStart(holdsBoth(strings.ToUpper(root)))
	} else if root != "" {
		return nil, l.fatalAtStart("this is XML, which starts with <" + root + ">; give its text, a sentence a line")
	}
	s := newSide(l)
	if s.conll {
		return s, nil
	}
	if s.hasIDs = startsWithIDs(l); s.hasIDs {
		return s, nil
	}
	return s, cmp.Or(l.refuseBothSides(), l.refuseForeign())
}

func newSide(l *lines) *side { return &side{lines: l, conll: looksLikeCoNLL(l)} }

// sharedTaskLine is a sentence of the HLT-NAACL 2003 shared task.
var sharedTaskLine = regexp.MustCompile(`^\s*<s snum="?(\d+)"?>(.*)</s>\s*$`)

func (s *side) sentence() (sentence bitext.Sentence, err error) {
	if s.conll {
		sentence, err = s.conllSentence()
	} else {
		sentence, err = s.textSentence()
	}
	if err == nil || isLocal(err) {
		s.count++
		if spoiled := s.takeSpoiled(); spoiled != nil {
			return bitext.Sentence{}, spoiled
		}
	}
	return sentence, err
}

func (s *side) textSentence() (bitext.Sentence, error) {
	line, err := s.next()
	if err != nil {
		return bitext.Sentence{}, err
	}
	if s.start = s.number; s.hasIDs {
		return s.sentenceWithID(line)
	}
	if bytes.HasPrefix(bytes.TrimSpace(line), []byte("<s snum=")) {
		match := sharedTaskLine.FindSubmatch(line)
		if match == nil {
			return bitext.Sentence{}, as(ErrBadPair, s.fault("write a sentence of the shared task as '<s snum=1> words </s>'"))
		}
		if number, _ := strconv.Atoi(string(match[1])); number != s.count+1 {
			s.warnOnce(s.number, "snum does not count up from 1; sentences are paired, and links matched, by their order")
		}
		line = match[2]
	}
	return s.interner.sentence(s.lines, line)
}

// record reads a sentence as the source of a pair with no target.
func (s *side) record() (record Record, err error) {
	if record.Pair.Source, err = s.sentence(); err == nil && s.options.MiscLinks {
		record.Links, err = s.miscLinks(record.Pair.Source)
	}
	return record, err
}

// EachSentence visits the sentences of one side alone: a treebank, or one sentence a line.
func EachSentence(input Input, options Options, visit func(bitext.Sentence) error) error {
	s, err := openSide(input, options)
	if err != nil {
		return err
	}
	for skipped := new(skips); ; {
		sentence, err := s.sentence()
		skipped.good = skipped.good || sentence.Len() > 0
		if err = skipped.excuse(options, err); errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = visit(sentence)
		}
		if err != nil {
			return err
		}
	}
}

// ReadSentences reads all sentences of one side.
func ReadSentences(input Input, options Options) ([]bitext.Sentence, error) {
	var sentences []bitext.Sentence
	err := EachSentence(input, options, func(sentence bitext.Sentence) error {
		sentences = append(sentences, sentence)
		return nil
	})
	return sentences, err
}

// excuse turns a fault that SkipBad covers into a warning.
func (o Options) excuse(err error) error {
	if o.SkipBad && isLocal(err) {
		if fault, ok := errors.AsType[*Error](err); ok && errors.Is(err, ErrBadPair) {
			fault.Err = nil // there is nothing left to mend
		}
		o.warn(err)
		return nil
	}
	return err
}

// skips sees to it that SkipBad does not hide a file that is wrong throughout.
type skips struct {
	first *Error
	good  bool // something else was read
}

// excuse is that of the options. It fails at the end of a file of which nothing was good.
func (s *skips) excuse(options Options, err error) error {
	if errors.Is(err, io.EOF) && s.first != nil && !s.good {
		return &Error{File: s.first.File, Line: s.first.Line, Cause: "nothing in the file could be read, so it may be of another kind; the first fault: " + s.first.Cause}
	}
	if s.first == nil && isLocal(err) {
		s.first, _ = errors.AsType[*Error](err)
	}
	return options.excuse(err)
}
