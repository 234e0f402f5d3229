package segment

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/sentences"
)

// Paragraphs returns those of a document, each on one line. A line is a paragraph,
// unless the document is wrapped: then blank lines part them.
func Paragraphs(document string) (paragraphs []string) {
	lines := strings.Split(document, "\n")
	inner, open, longest := 0, 0, 0
	for at := range lines {
		lines[at] = strings.TrimFunc(lines[at], isBreak)
		if longest = max(longest, utf8.RuneCountInString(lines[at])); at > 0 && lines[at-1] != "" && lines[at] != "" {
			inner++
			if first, _ := utf8.DecodeRuneInString(lines[at]); !endsWithStop(lines[at-1]) && (unicode.IsLower(first) || scriptOf(first) != spaced && len(lines[at-1]) > 60 || !hasCase(first) && len(lines[at-1]) > 90) {
				open++
			}
		}
	}
	const widest = 140
	wrapped := longest <= widest && 3*open > inner
	for start := 0; start < len(lines); {
		end := start + 1
		for wrapped && lines[start] != "" && end < len(lines) && lines[end] != "" {
			end++
		}
		if lines[start] != "" {
			paragraphs = append(paragraphs, Join(lines[start:end]))
		}
		start = end
	}
	return paragraphs
}

func hasCase(r rune) bool { return !unicode.IsLetter(r) || unicode.IsUpper(r) || unicode.IsLower(r) }

func isClosing(r rune) bool {
	return unicode.In(r, unicode.Pe, unicode.Pf, unicode.Pi) || r == '"' || r == '\'' || isBreak(r)
}

func endsWithStop(text string) bool {
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(text, isClosing))
	return unicode.Is(unicode.Sentence_Terminal, last) || last == ':' || last == '…'
}

// Join puts texts one after another, with a space between two unless they are Chinese or Japanese.
func Join(texts []string) string {
	isWide := func(r rune) bool {
		return r >= 0x3000 && r <= 0x30ff || r >= 0xff00 && r <= 0xffef || scriptOf(r) == han
	}
	var joined strings.Builder
	for _, text := range texts {
		last, _ := utf8.DecodeLastRuneInString(joined.String())
		if first, _ := utf8.DecodeRuneInString(text); joined.Len() > 0 && text != "" && (!isWide(last) || !isWide(first)) {
			joined.WriteByte(' ')
		}
		joined.WriteString(text)
	}
	return joined.String()
}

// titles are abbreviations that a name or a number follows, so that Unicode's rules would end a sentence at them.
var titles = strings.Fields(`Mr Mrs Ms Dr Prof St Mt Gen Col Capt Lt Sgt Rev Hon Gov Sen Rep No Nos Fig Vol Art vs cf pp approx
	MM Mme Mlle Mgr Me Hr Fr Nr Abb Abs Bd ca bzw vgl Sr Sra Srta Sres Dra Dña Ud Uds pág núm Sig Dott On Avv Ing dhr mevr ул им стр см`)

// Splitter cuts the paragraphs of one language into sentences.
type Splitter struct {
	// dotted counts how often a word has a full stop after it and how often not, and going how often the sentence then plainly goes on.
	dotted, bare, going map[string]int
	lower               map[string]bool // the words that occur in lower case
}

// shortNumber stands for any of one or two digits, which some languages make an ordinal with a full stop.
const shortNumber = "0"

// stemBeforeStop returns a word without what is around it, and whether a full stop follows it.
func stemBeforeStop(word string) (stem string, dotted bool) {
	isWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }
	word = strings.TrimLeftFunc(word, func(r rune) bool { return !isWord(r) })
	stem = strings.TrimRightFunc(word, func(r rune) bool { return !isWord(r) })
	dotted = strings.HasPrefix(word[len(stem):], ".")
	if len(stem) <= 2 && stem != "" && strings.Trim(stem, "0123456789") == "" {
		stem = shortNumber
	}
	return stem, dotted
}

// NewSplitter learns the abbreviations of some paragraphs, after Kiss and Strunk (2006): they are short, and seldom lack their full stop.
func NewSplitter(paragraphs []string) *Splitter {
	s := &Splitter{map[string]int{}, map[string]int{}, map[string]int{}, map[string]bool{}}
	for _, paragraph := range paragraphs {
		words := strings.Fields(paragraph)
		for at, word := range words {
			stem, dotted := stemBeforeStop(word)
			if first, _ := utf8.DecodeRuneInString(stem); unicode.IsLower(first) {
				s.lower[stem] = true
			}
			if !dotted {
				s.bare[stem]++
				continue
			}
			s.dotted[stem]++
			if strings.HasSuffix(word, ".,") || at+1 < len(words) && strings.IndexFunc(words[at+1], func(r rune) bool { return unicode.IsLower(r) || unicode.IsDigit(r) }) == 0 {
				s.going[stem]++
			}
		}
	}
	return s
}

// goesOn reports whether the full stop at the end of some text ends no sentence, given what follows.
func (s *Splitter) goesOn(text, next string) bool {
	words := strings.Fields(text)
	if len(words) == 0 || !strings.HasSuffix(words[len(words)-1], ".") {
		return len(words) == 0
	}
	stem, dotted := stemBeforeStop(words[len(words)-1])
	following, _ := stemBeforeStop(next[:strings.IndexFunc(next+" ", isBreak)])
	letters := utf8.RuneCountInString(stem)
	// A word that is otherwise in lower case has its capital for starting a sentence.
	starts := s.lower[strings.ToLower(following)] && !s.lower[following]
	switch {
	case !dotted || stem == "":
		return false
	case len(words) == 1 && (stem == shortNumber || strings.Trim(stem, "IVX0123456789.") == "" || letters == 1): // the number of an item
		return true
	case slices.Contains(titles, stem):
		return following == shortNumber || !starts
	case stem == shortNumber:
		return !starts && s.going[stem] > 0
	case letters == 1 && strings.ToLower(stem) != stem, strings.Contains(stem, ".") && letters <= 5 && !strings.ContainsAny(stem, "0123456789"):
		return !starts
	}
	return !starts && letters <= 4 && s.dotted[stem] > 4*s.bare[stem] && (s.going[stem] > 0 || s.dotted[stem] > 2)
}

// longestSentence is the most characters in one. Thai has no mark for the end of a sentence, but puts a space there.
const longestSentence, longestThai = 2500, 150

// Split returns the sentences of a paragraph, which hold all of its text but the spaces between them.
func (s *Splitter) Split(paragraph string) (all []string) {
	start := 0
	for segments := sentences.FromString(paragraph); segments.Next(); {
		end := segments.End()
		if rest := paragraph[end:]; strings.HasPrefix(rest, "»") && strings.Count(paragraph[max(end-4*longestSentence, 0):end], "«") > strings.Count(paragraph[max(end-4*longestSentence, 0):end], "»") {
			end += len("»") // French puts a space before it
		}
		if end < len(paragraph) {
			end = len(strings.TrimRight(paragraph[:end], "「『（【《〈")) // with no space before them, these look as if they closed it
		}
		if end <= start || end < len(paragraph) && end-start < longestSentence && s.goesOn(paragraph[start:end], paragraph[end:min(end+100, len(paragraph))]) {
			continue
		}
		all, start = appendCut(all, strings.TrimFunc(paragraph[start:end], isBreak)), end
	}
	return all
}

// appendCut appends a sentence, in parts if it is too long.
func appendCut(all []string, text string) []string {
	for text != "" {
		end, characters, space := len(text), 0, 0
		var last rune
		for at, r := range text {
			if r == ' ' {
				space = at
			}
			if characters++; r == ' ' && unicode.Is(unicode.Thai, last) && (characters > longestThai || characters > longestThai/5 && startsThai(text[at+1:])) {
				end = at
				break
			} else if characters > longestSentence && !extends(r) {
				if end = at; space > at/2 {
					end = space
				}
				break
			}
			last = r
		}
		all, text = append(all, strings.TrimRightFunc(text[:end], isBreak)), strings.TrimLeftFunc(text[end:], isBreak)
	}
	return all
}

func startsThai(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.Is(unicode.Thai, first) && first != 'ๆ'
}
