package parsers

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"

	"github.com/hornalign/hornalign/bitext"
)

// side reads the sentences of one language.
type side struct {
	*lines
	interner
	conll  bool
	wide   bool // the file has declared columns after those of CoNLL-U
	scheme scheme
	start  int // the line at which the last sentence began
	trees  slab[bitext.Node]
	count  int
	nodes  bitext.Tree // scratch
	rows   []int       // scratch: the line of each node
}

func openSide(input Input, options Options) (*side, error) {
	l, err := openLines(input, options)
	if err != nil {
		return nil, err
	}
	l.lenient = options.SkipBad
	return newSide(l), nil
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
	s.start = s.number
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
	for {
		sentence, err := s.sentence()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err = options.excuse(err); err == nil {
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
