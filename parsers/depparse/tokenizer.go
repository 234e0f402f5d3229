package depparse

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers/depparse/internal/nn"
)

// What may follow a character. The two that end a token come last.
const (
	continues = iota
	endsWord  // but not its token, as the "o" of "don't"
	endsToken
	endsFused // ends a token that does not spell out its words, as "du"
	boundaries
)

// tokenizer reads the characters of a text with a small BiLSTM, and says what follows each.
type tokenizer struct {
	width      int
	vocabulary *vocabulary
	// joins has the kinds of the characters around each space that the treebank has inside a word.
	joins []string
	fused *rewriter

	network    nn.Network
	characters *nn.Embedding
	reader     *nn.BiLSTM
	boundary   *nn.Dense
}

func (t *tokenizer) build() {
	t.characters = t.network.Embedding(len(t.vocabulary.features), t.width)
	t.reader = t.network.BiLSTM(t.width, t.width)
	t.boundary = t.network.Dense(2*t.width, boundaries)
}

const margin = "  "

// script is a text with single spaces, and margins so that every character has neighbours.
type script struct {
	text    []rune
	visible []int // the positions of the characters other than spaces
}

func newScript(text string) (s script) {
	s.text = []rune(margin + strings.Join(strings.Fields(text), " ") + margin)
	for at, r := range s.text {
		if r != ' ' {
			s.visible = append(s.visible, at)
		}
	}
	return s
}

// eachCharacter visits the features of each visible character.
func (s script) eachCharacter(visit func([]feature)) {
	const longestRun = 12
	plain, kinds := make([]rune, len(s.text)), make([]rune, len(s.text))
	for at, r := range s.text {
		if r == '’' {
			r = '\''
		}
		if plain[at], kinds[at] = unicode.ToLower(r), kind(r); kinds[at] == '0' {
			plain[at] = '0'
		}
	}
	for _, at := range s.visible {
		of := func(template byte, text []rune, from, to int) feature {
			return newFeature(template, string(text[at+from:at+to]))
		}
		before, after := 0, 1 // the letters that run up to the character, and on from it
		for before < longestRun && unicode.IsLetter(plain[at-before-1]) {
			before++
		}
		for after < longestRun && unicode.IsLetter(plain[at+after]) {
			after++
		}
		visit([]feature{
			of('c', plain, 0, 1), of('n', plain, 1, 2), of('k', kinds, 0, 2), of('K', kinds, -1, 3),
			of('l', plain, -1, 1), of('r', plain, 0, 2), of('L', plain, -2, 1), of('m', plain, -1, 2), of('R', plain, 0, 3),
			of('b', plain, -before, 1), of('a', plain, 1, after+1),
		})
	}
}

// around returns the kinds of the characters on both sides of the space after position at.
func (s script) around(at int) string { return string([]rune{kind(s.text[at]), kind(s.text[at+2])}) }

var webAddress = regexp.MustCompile(`[A-Za-z]+://[!#-;=?-~]*[A-Za-z0-9/]`)

// addresses returns the positions after which a web address goes on. Treebanks
// have too few of them to learn from.
func (s script) addresses() map[int]bool {
	text, inside := string(s.text), map[int]bool{}
	if !strings.Contains(text, "://") {
		return inside
	}
	for _, match := range webAddress.FindAllStringIndex(text, -1) {
		start := utf8.RuneCountInString(text[:match[0]])
		for k := range match[1] - match[0] - 1 {
			inside[start+k] = true
		}
	}
	return inside
}

func (t *tokenizer) read(pass *nn.Pass, scripts []script) nn.Value {
	var bags []nn.Bag
	for _, s := range scripts {
		s.eachCharacter(func(features []feature) { bags = append(bags, t.vocabulary.bag(pass, features)) })
	}
	read := t.reader.Apply(pass, pass.Dropout(t.characters.Apply(pass, bags)), scriptLengths(scripts))
	return t.boundary.Apply(pass, read)
}

func scriptLengths(scripts []script) []int {
	all := make([]int, len(scripts))
	for k, s := range scripts {
		all[k] = len(s.visible)
	}
	return all
}

// tokenize replaces the raw sentences.
func (t *tokenizer) tokenize(ctx context.Context, sentences []bitext.Sentence, threads int) error {
	scripts := make([]script, len(sentences))
	for k, sentence := range sentences {
		if sentence.Raw() {
			scripts[k] = newScript(sentence.Surface.Text)
		}
	}
	return nn.Predict(ctx, threads, scriptLengths(scripts), func(pass *nn.Pass, group nn.Group) {
		scores, row := t.read(pass, pick(scripts, group)), 0
		for _, k := range group {
			n := len(scripts[k].visible)
			// The tokens are cut from the text, so they spell it.
			sentences[k], _ = bitext.Locate(sentences[k].Surface.Text, t.cut(scripts[k], scores.Slice(row, n)))
			row += n
		}
	})
}

func (t *tokenizer) cut(s script, scores nn.Value) (tokens []bitext.Token) {
	var words []string
	tokenStart, wordStart := 0, 0
	inAddress := s.addresses()
	for i, at := range s.visible {
		boundary, spaced := nn.Best(scores.Row(i)), s.text[at+1] == ' '
		if spaced && (boundary != continues || !slices.Contains(t.joins, s.around(at))) {
			boundary = endsToken + nn.Best(scores.Row(i)[endsToken:])
		}
		if boundary == continues || inAddress[at] || unicode.Is(unicode.Mn, s.text[at+1]) {
			continue
		}
		words, wordStart = append(words, string(s.text[s.visible[wordStart]:at+1])), i+1
		if boundary == endsWord {
			continue
		}
		form := string(s.text[s.visible[tokenStart] : at+1])
		if boundary == endsFused {
			if parts := strings.Fields(casedLike(form, t.fused.rewrite(form, ""))); len(parts) > 1 {
				words = parts
			}
		}
		tokens, words, tokenStart = append(tokens, bitext.Token{Form: form, Words: words}), nil, i+1
	}
	return tokens
}

// trainingExample returns the boundary after each visible character of some tokens, and notes the fused ones.
func trainingExample(tokens []bitext.Token, fused *[]example) (wanted []int) {
	piece := func(text string, boundary int) {
		if n := len(newScript(text).visible); n > 0 {
			wanted = append(append(wanted, make([]int, n-1)...), boundary)
		}
	}
	for _, token := range tokens {
		if last := len(token.Words) - 1; strings.Join(token.Words, "") == token.Form {
			for _, word := range token.Words[:last] {
				piece(word, endsWord)
			}
			piece(token.Words[last], endsToken)
		} else {
			piece(token.Form, endsFused)
			*fused = append(*fused, example{[]string{""}, strings.ToLower(token.Form), strings.ToLower(strings.Join(token.Words, " "))})
		}
	}
	return wanted
}

func trainTokenizer(ctx context.Context, treebank []bitext.Sentence, course nn.Course) (*tokenizer, error) {
	const width, groupSize, rate, dropout = 32, 250, 0.01, 0.1
	scripts, wanted := make([]script, len(treebank)), make([][]int, len(treebank))
	var seen inventory[feature]
	var joins inventory[string]
	var fused []example
	for k, sentence := range treebank {
		s := newScript(rawText(sentence))
		scripts[k], wanted[k] = s, trainingExample(sentence.Tokens(), &fused)
		s.eachCharacter(func(features []feature) { seen.add(features...) })
		for i, at := range s.visible {
			if wanted[k][i] == continues && s.text[at+1] == ' ' {
				joins.add(s.around(at))
			}
		}
	}
	t := &tokenizer{width: width, vocabulary: frequent(&seen), joins: joins.items, fused: learnRewriter(fused)}
	t.build()
	course.Lengths, course.GroupSize, course.Rate, course.Dropout = scriptLengths(scripts), groupSize, rate, dropout
	course.Teach = func(pass *nn.Pass, group nn.Group) {
		scores := t.read(pass, pick(scripts, group))
		for row, boundary := range slices.Concat(pick(wanted, group)...) {
			scores.Want(row, boundary)
		}
	}
	return t, t.network.Train(ctx, course)
}

// rawText is a sentence's text, or failing that its words.
func rawText(sentence bitext.Sentence) string {
	if sentence.Surface == nil {
		return strings.Join(sentence.Words, " ")
	}
	return sentence.Surface.Text
}
