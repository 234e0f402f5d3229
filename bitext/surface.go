package bitext

import (
	"strings"
	"unicode"
)

// Span is the positions from Start up to End, which is not among them.
type Span struct {
	Start, End int
}

// Surface is the raw text of a sentence, and where its words lie in it.
type Surface struct {
	Text string
	// Spans has the characters (code points) of each word. Words that their
	// token does not spell out, as "de" and "le" in "du", share the whole token.
	// It is nil until the text has been tokenised.
	Spans []Span
	// Multiword has the words of each token that holds more than one.
	Multiword []Span
}

// Token is a piece of raw text, and the syntactic words that it stands for.
type Token struct {
	Form  string
	Words []string
	// Tight says that the next token follows without a space.
	Tight bool
}

// Raw reports whether the sentence is text that awaits a tokeniser. Its words
// are then only what lies between its spaces.
func (s Sentence) Raw() bool { return s.Surface != nil && s.Surface.Spans == nil }

// Locate returns the sentence that tokens make of text. It reports whether
// their forms spell the text, spaces apart.
func Locate(text string, tokens []Token) (Sentence, bool) {
	sentence := Sentence{Surface: &Surface{Text: text, Spans: []Span{}}}
	in := cursor{text: []rune(text)}
	for _, token := range tokens {
		inside := in
		span, ok := in.take(token.Form)
		if !ok {
			return Sentence{}, false
		}
		if first := sentence.Len(); len(token.Words) > 1 {
			sentence.Surface.Multiword = append(sentence.Surface.Multiword, Span{first, first + len(token.Words)})
		}
		spelt := strings.Join(token.Words, "") == token.Form
		for _, word := range token.Words {
			if spelt {
				span, _ = inside.take(word)
			}
			sentence.Words, sentence.Surface.Spans = append(sentence.Words, word), append(sentence.Surface.Spans, span)
		}
	}
	in.skipSpaces()
	return sentence, in.at == len(in.text)
}

type cursor struct {
	text []rune
	at   int
}

func (c *cursor) skipSpaces() {
	for c.at < len(c.text) && unicode.IsSpace(c.text[c.at]) {
		c.at++
	}
}

func (c *cursor) take(form string) (Span, bool) {
	c.skipSpaces()
	start := c.at
	for _, r := range form {
		if unicode.IsSpace(r) {
			continue
		}
		if c.skipSpaces(); c.at == len(c.text) || c.text[c.at] != r {
			return Span{}, false
		}
		c.at++
	}
	return Span{start, c.at}, true
}

// Tokens returns the sentence's tokens. Without spans that fit, each word is one.
func (s Sentence) Tokens() []Token {
	tokens := make([]Token, 0, s.Len())
	if s.Surface == nil || s.Raw() || !s.Surface.fits(s.Len()) {
		for i, word := range s.Words {
			tokens = append(tokens, Token{Form: word, Words: s.Words[i : i+1]})
		}
		return tokens
	}
	text, spans, multiword := []rune(s.Surface.Text), s.Surface.Spans, s.Surface.Multiword
	for i := 0; i < s.Len(); {
		token, end := Token{Form: s.Words[i]}, i+1
		if len(multiword) > 0 && multiword[0].Start == i {
			end, multiword = multiword[0].End, multiword[1:]
			token.Form = strings.Join(strings.Fields(string(text[spans[i].Start:spans[end-1].End])), " ")
		}
		token.Words, token.Tight = s.Words[i:end], end < s.Len() && spans[end].Start == spans[end-1].End
		tokens, i = append(tokens, token), end
	}
	return tokens
}
