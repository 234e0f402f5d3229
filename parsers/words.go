package parsers

import (
	"unsafe"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// interner keeps one copy of each string, so that a corpus costs little more
// than a header for each word.
type interner struct {
	seen    vocabulary.Texts
	scratch []string
	words   slab[string]
}

// maxInterned keeps memory flat on an endless stream.
const maxInterned = 1 << 18

func (in *interner) intern(text []byte) string {
	if in.seen.Len() >= maxInterned || len(in.seen.Text) >= 16*maxInterned {
		in.seen = vocabulary.Texts{}
	}
	return in.seen.At(int(in.seen.Add(unsafe.String(unsafe.SliceData(text), len(text))))) // which keeps a copy
}

// slab hands out many small slices from few allocations.
type slab[T any] []T

func (s *slab[T]) clone(items []T) []T {
	const size = 4096
	if len(items) == 0 {
		return nil
	}
	if len(*s) < len(items) {
		*s = make([]T, max(size, len(items)))
	}
	clone := (*s)[:len(items):len(items)]
	*s = (*s)[copy(clone, items):]
	return clone
}

// isSpace is true of ASCII spaces alone: a no-break space is part of its word.
func isSpace(r rune) bool { return r == ' ' || r == '\t' }

// sentence splits tokenised text of the current line of l.
func (in *interner) sentence(l *lines, text []byte) (bitext.Sentence, error) {
	if l.options.Raw {
		return rawSentence(l, string(text))
	}
	var line string
	if in.scratch = in.scratch[:0]; l.options.Fleeting {
		line = string(text)
	}
	for start, end := 0, 0; start < len(text); start = end + 1 {
		for end = start; end < len(text) && !isSpace(rune(text[end])); {
			end++
		}
		if end == start {
			continue
		}
		if len(in.scratch) == MaxSentenceWords {
			return bitext.Sentence{}, tooLong(l)
		}
		if l.options.Fleeting {
			in.scratch = append(in.scratch, line[start:end])
		} else {
			in.scratch = append(in.scratch, in.intern(text[start:end]))
		}
	}
	return bitext.Sentence{Words: in.words.clone(in.scratch)}, nil
}

func tooLong(l *lines) error {
	return as(ErrBadPair, l.fault("the sentence has more than %d words; split it", MaxSentenceWords))
}
