package parsers

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
)

const (
	textComment = "# text = "
	noSpace     = "SpaceAfter=No"
)

// rawSentence keeps text of the current line of l for a tokeniser.
func rawSentence(l *lines, text string) (bitext.Sentence, error) {
	const longest = 20 * MaxSentenceWords
	if utf8.RuneCountInString(text) > longest {
		return bitext.Sentence{}, as(ErrBadPair, l.fault("the sentence has more than %d characters; split it", longest))
	}
	words := strings.Fields(text)
	if len(words) > MaxSentenceWords {
		return bitext.Sentence{}, tooLong(l)
	}
	return bitext.Sentence{Words: words, Surface: &bitext.Surface{Text: text}}, nil
}

// spelling gathers what a CoNLL-U block says of its raw text.
type spelling struct {
	text   string
	ranges map[int]multiword // by first word
}

type multiword struct {
	form, misc string
	end        int
}

func (s *spelling) note(line []byte) {
	if text, ok := bytes.CutPrefix(line, []byte(textComment)); ok {
		s.text = string(text)
	}
	id, _, _ := bytes.Cut(line, tab)
	if from, to, ok := bytes.Cut(id, []byte("-")); ok {
		cells := strings.Split(string(line), "\t")
		first, _ := strconv.Atoi(string(from))
		if last, _ := strconv.Atoi(string(to)); last > first && len(cells) > formColumn {
			s.ranges[first-1] = multiword{cells[formColumn], cells[len(cells)-1], last}
		}
	}
}

// surface trusts the text comment if the tokens spell it, and else joins them.
func (s *spelling) surface(sentence bitext.Sentence) *bitext.Surface {
	var tokens []bitext.Token
	var joined strings.Builder
	for i := 0; i < sentence.Len(); {
		token, ok := s.ranges[i]
		if !ok || token.end > sentence.Len() {
			token = multiword{sentence.Words[i], sentence.Tree[i].Misc, i + 1}
		}
		tokens, i = append(tokens, bitext.Token{Form: token.form, Words: sentence.Words[i:token.end]}), token.end
		if joined.WriteString(token.form); !hasMisc(token.misc, noSpace) && i < sentence.Len() {
			joined.WriteByte(' ')
		}
	}
	located, ok := bitext.Locate(s.text, tokens)
	if !ok {
		located, _ = bitext.Locate(joined.String(), tokens)
	}
	return located.Surface
}
