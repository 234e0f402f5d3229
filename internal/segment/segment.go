// Package segment cuts raw text into words, and paragraphs into sentences.
//
// Text with spaces is cut by Unicode's rules (UAX 29). Chinese, Japanese, Thai, Lao, Khmer and
// Burmese have none, so their words are learned from the corpus: see [Learn].
//
// A saved model names this way of cutting. A change to it needs a new name, beside the old.
package segment

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/words"

	"github.com/hornalign/hornalign/bitext"
)

// unbroken matches what is one word, whatever it holds.
var unbroken = regexp.MustCompile(strings.Join([]string{
	`</?[A-Za-z_][\w:.-]*(?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'|[\w.-]+))*\s*/?>|</?\d+/?>`, // a tag
	`&(?:[A-Za-z]\w{1,30}|#\d{1,7}|#[xX][\da-fA-F]{1,6});`,
	`\B%(?:\d+\$|\(\w+\))?[-+#0]*\d*(?:\.\d+)?(?:l{0,2}[sdifuxXeEgGcp]\b|@)|\B%\d\b`, // as printf and Qt have them
	`[$%#]?\{\{ ?[\w.-]+ ?\}\}|[$%#]?\{[\w.:!$#,-]*\}`,
	`\b(?:[a-z][a-z+]{1,9}://|www\.)(?:\([!#-'*-;=?-~]*\)|[!#-'*-;=?-~\p{Latin}\p{Cyrillic}\p{Greek}])*(?:\([!#-'*-;=?-~]*\)|[\w/=#\p{Latin}\p{Cyrillic}\p{Greek}])`,
	`\b[\w.+-]+@[\w-]+(?:\.[\w-]+)+`,
}, "|"))

// isBreak is true of white space, and of the zero-width space with which Thai and Khmer may mark their words.
func isBreak(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// stretches visits the parts of a text in order: each word that Unicode's rules or its looks give, and each run of a script that has no spaces.
func stretches(text string, visit func(start, end int, unspaced bool)) {
	done := 0
	if strings.ContainsAny(text, "<&%{/@") || strings.Contains(text, "www.") {
		for _, match := range unbroken.FindAllStringIndex(text, -1) {
			plainStretches(text, done, match[0], visit)
			visit(match[0], match[1], false)
			done = match[1]
		}
	}
	plainStretches(text, done, len(text), visit)
}

func plainStretches(text string, start, end int, visit func(start, end int, unspaced bool)) {
	for start < end {
		first, size := utf8.DecodeRuneInString(text[start:])
		if isBreak(first) {
			start += size
			continue
		}
		unspaced := scriptOf(first) != spaced
		length := strings.IndexFunc(text[start:end], func(r rune) bool { return isBreak(r) || (scriptOf(r) != spaced) != unspaced && !extends(r) })
		if length <= 0 {
			length = end - start
		}
		if unspaced {
			visit(start, start+length, true)
		}
		for segments := words.FromString(text[start : start+length]); !unspaced && segments.Next(); {
			visit(start+segments.Start(), start+segments.End(), false)
		}
		start += length
	}
}

// Words returns the bytes of each word of a text. The lexicon may be nil.
func (l *Lexicon) Words(text string) (spans []bitext.Span) {
	var room lattice
	stretches(text, func(start, end int, unspaced bool) {
		if !unspaced {
			spans = append(spans, bitext.Span{Start: start, End: end})
			return
		}
		for _, word := range l.cut(&room, text[start:end]) {
			spans = append(spans, bitext.Span{Start: start + word.Start, End: start + word.End})
		}
	})
	return spans
}

// Sentence returns a text as the words that lie at these bytes.
func Sentence(text string, spans []bitext.Span) bitext.Sentence {
	sentence := bitext.Sentence{Surface: &bitext.Surface{Text: text, Spans: make([]bitext.Span, 0, len(spans))}}
	done, characters := 0, 0
	for _, span := range spans {
		word := text[span.Start:span.End]
		start := characters + utf8.RuneCountInString(text[done:span.Start])
		done, characters = span.End, start+utf8.RuneCountInString(word)
		sentence.Words, sentence.Surface.Spans = append(sentence.Words, word), append(sentence.Surface.Spans, bitext.Span{Start: start, End: characters})
	}
	return sentence
}

// IsUnspaced reports whether a text has any letter of a script whose words must be learned.
func IsUnspaced(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return scriptOf(r) != spaced })
}

// Finer cuts some words of a text further: at the given bytes, which are in order, and around an apostrophe. If the text has lost
// its tags, it also cuts where they may have stood: around a full stop or a colon, and where a capital follows several small letters.
func Finer(text string, spans []bitext.Span, cuts []int, lostTags bool) (finer []bitext.Span) {
	joins := func(r rune) bool { return r == '\'' || r == '’' || lostTags && (r == '.' || r == ':') }
	for _, span := range spans {
		word, from, small := text[span.Start:span.End], span.Start, 0
		plain := !strings.ContainsAny(word, "<%{/@")
		var last rune
		for at, r := range word {
			_, given := slices.BinarySearch(cuts, span.Start+at)
			glued := lostTags && small > 2 && unicode.IsUpper(r) || joins(r) && unicode.IsLetter(last) || joins(last) && unicode.IsLetter(r)
			if at > 0 && (given || plain && glued) {
				finer, from = append(finer, bitext.Span{Start: from, End: span.Start + at}), span.Start+at
			}
			if small, last = small+1, r; !unicode.IsLower(r) {
				small = 0
			}
		}
		finer = append(finer, bitext.Span{Start: from, End: span.End})
	}
	return finer
}
