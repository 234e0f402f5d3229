package annotation

import (
	"sort"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/hornalign/hornalign/bitext"
)

// plain is text as an aligner sees it, with the way back to the file.
type plain struct {
	text strings.Builder
	// origins has the byte of the file at which each character starts, and end that at which the last has ended.
	origins []int
	end     int
}

// add appends text that stands at some byte of the file, and composes its accents.
func (p *plain) add(text string, origin int) {
	for len(text) > 0 {
		size := norm.NFC.NextBoundaryInString(text, true)
		p.addAs(norm.NFC.String(text[:size]), origin, origin+size)
		text, origin = text[size:], origin+size
	}
}

// addAs appends the text that some bytes stand for, between which nothing can be put.
func (p *plain) addAs(text string, start, end int) {
	for _, r := range text {
		p.text.WriteRune(r)
		p.origins, start = append(p.origins, start), end
	}
	p.end = end
}

func plainOf(text string) *plain {
	p := new(plain)
	p.add(text, 0)
	return p
}

// origin returns the byte at which a character starts, or the end.
func (p *plain) origin(character int) int {
	if character < 0 || character >= len(p.origins) {
		return p.end
	}
	return p.origins[character]
}

// character undoes origin.
func (p *plain) character(origin int) int { return sort.SearchInts(p.origins, origin) }

// sentence returns the text as one that awaits a tokeniser.
func (p *plain) sentence() bitext.Sentence {
	return bitext.Sentence{Words: strings.Fields(p.text.String()), Surface: &bitext.Surface{Text: p.text.String()}}
}

// sentenceOf returns one whose words are given. Its text has a space between them.
func sentenceOf(words []string) bitext.Sentence {
	sentence, start := bitext.Sentence{Surface: &bitext.Surface{Spans: []bitext.Span{}}}, 0
	for _, word := range words {
		word = norm.NFC.String(word)
		span := bitext.Span{Start: start, End: start + utf8.RuneCountInString(word)}
		sentence.Words, sentence.Surface.Spans, start = append(sentence.Words, word), append(sentence.Surface.Spans, span), span.End+1
	}
	sentence.Surface.Text = strings.Join(sentence.Words, " ")
	return sentence
}

func splitWords(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == '\t' || r == '\r' })
}

// wordsAt returns those of a sentence that some of its characters touch.
func wordsAt(sentence bitext.Sentence, characters bitext.Span) bitext.Span {
	spans := sentence.Surface.Spans
	return bitext.Span{
		Start: sort.Search(len(spans), func(at int) bool { return spans[at].End > characters.Start }),
		End:   sort.Search(len(spans), func(at int) bool { return spans[at].Start >= characters.End }),
	}
}
