// Package pieces moves links from one tokenisation of a text to another: from words to the
// pieces of SentencePiece, BPE or WordPiece, back again, or between two ways of cutting words.
package pieces

import (
	"errors"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// ErrOtherText is the error of two sentences that are not the same text.
var ErrOtherText = errors.New("the two tokenisations are not of the same text")

// Move returns the links of a pair as links of the same text in other tokens.
// Two of those are linked if they share letters with two that were.
func Move(links bitext.Gold, from, to bitext.Pair) (moved bitext.Gold, _ error) {
	if err := from.Check(links.Possible...); err != nil {
		return moved, err
	}
	sources, sourceErr := overlaps(from.Source.Words, to.Source.Words)
	targets, targetErr := overlaps(from.Target.Words, to.Target.Words)
	if sourceErr != nil {
		return moved, fmt.Errorf("in the source, %w", sourceErr)
	} else if targetErr != nil {
		return moved, fmt.Errorf("in the target, %w", targetErr)
	}
	move := func(links bitext.Links) bitext.Links {
		var all []bitext.Link
		for _, link := range links.Filter(from.Contains) {
			for _, i := range sources[link.Source] {
				for _, j := range targets[link.Target] {
					all = append(all, bitext.Link{Source: i, Target: j})
				}
			}
		}
		return bitext.NewLinks(all)
	}
	return bitext.Gold{Sure: move(links.Sure), Possible: move(links.Possible)}, nil
}

// letter is one of a sentence, with the tokens that spell it: several, if it is spelled out in bytes or has a lone mark of a word's start before it.
type letter struct {
	value  rune
	tokens bitext.Span
}

// unknown stands for any letters that a tokeniser did not know.
const unknown = -1

var (
	marks     = strings.NewReplacer("▁", "", "￭", "", "</w>", "", "@-@", "-", "``", `"`, "''", `"`, "-LRB-", "(", "-RRB-", ")")
	bytePiece = regexp.MustCompile(`^<0x[0-9A-F]{2}>$`)
	unknowns  = []string{"<unk>", "[UNK]", "⁇"}
)

// textOf returns what a token spells, without the marks that say how it joins its neighbours.
func textOf(token string) string {
	if bytePiece.MatchString(token) {
		value, _ := strconv.ParseUint(token[3:5], 16, 8) // two digits
		return string([]byte{byte(value)})
	}
	if len(token) > 2 {
		token = strings.TrimSuffix(strings.TrimPrefix(token, "##"), "@@")
	}
	return marks.Replace(html.UnescapeString(token))
}

// fromByteLevel undoes the BPE of GPT-2, which writes each byte as a letter, and a space as Ġ.
func fromByteLevel(token string) string {
	var text []byte
	for _, r := range token {
		switch shifted := r - 0x100; {
		case r <= 0xff:
			text = append(text, byte(r))
		case shifted <= ' ':
			text = append(text, byte(shifted))
		case shifted <= ' '+0xa0-0x7e:
			text = append(text, byte(shifted-' '+0x7e))
		default:
			text = append(text, 0xad)
		}
	}
	return string(text)
}

// lettersOf spells some tokens in lower case, with no accents and no spaces.
func lettersOf(tokens []string, textOf func(string) string) (letters []letter) {
	pending, first := "", 0
	for at, token := range tokens {
		if slices.Contains(unknowns, strings.TrimPrefix(token, "▁")) {
			letters, pending, first = append(letters, letter{unknown, bitext.Span{Start: first, End: at + 1}}), "", at+1
			continue
		}
		spelled := false
		for pending += textOf(token); utf8.FullRuneInString(pending); {
			r, size := utf8.DecodeRuneInString(pending)
			if pending = pending[size:]; unicode.IsSpace(r) || unicode.In(r, unicode.Cf, unicode.Cc) {
				continue
			}
			for _, folded := range spelling.Fold(string(r)) {
				if !unicode.Is(unicode.Mn, folded) || folded >= 0x900 {
					letters = append(letters, letter{folded, bitext.Span{Start: first, End: at + 1}})
				}
			}
			first, spelled = at, true
		}
		if spelled && pending == "" {
			first = at + 1
		}
	}
	return letters
}

func sameLetters(a, b []letter) bool {
	return slices.EqualFunc(a, b, func(x, y letter) bool { return x.value == y.value })
}

// overlaps returns, for each token of a sentence, those of the other that share a letter with it.
func overlaps(from, to []string) ([][]int, error) {
	sides := [2][]letter{lettersOf(from, textOf), lettersOf(to, textOf)}
	for side, tokens := range [...][]string{from, to} {
		if sameLetters(sides[0], sides[1]) {
			break
		}
		if bytes := lettersOf(tokens, fromByteLevel); sameLetters(bytes, sides[1-side]) || strings.Contains(strings.Join(tokens, " "), " Ġ") {
			sides[side] = bytes
		}
	}
	shared := make([][]int, len(from))
	join := func(a, b []letter) {
		for i := a[0].tokens.Start; i < a[len(a)-1].tokens.End; i++ {
			for j := b[0].tokens.Start; j < b[len(b)-1].tokens.End; j++ {
				if !slices.Contains(shared[i], j) {
					shared[i] = append(shared[i], j)
				}
			}
		}
	}
	isUnknown := func(l letter) bool { return l.value == unknown }
	size, changed := len(sides[0])+len(sides[1]), 0
	for a, b := sides[0], sides[1]; len(a)+len(b) > 0; {
		i, j := differing(a, b)
		if !slices.ContainsFunc(a[:i], isUnknown) && !slices.ContainsFunc(b[:j], isUnknown) && !sameLetters(a[:i], b[:j]) {
			changed += i + j
		}
		if min(i, j) > 0 {
			join(a[:i], b[:j])
		}
		a, b = a[i:], b[j:]
	}
	// A tokeniser may write du as de le, but not change much of a sentence.
	const fewLetters = 6
	if 4*changed > size && changed > fewLetters {
		return nil, fmt.Errorf("%w: %.60q is not %.60q; give the same sentences, in the same order", ErrOtherText, strings.Join(from, " "), strings.Join(to, " "))
	}
	return shared, nil
}

// differing returns how many letters at the start of two texts stand for each other: one each if they are the same, or else the fewest after which the texts agree again.
func differing(a, b []letter) (i, j int) {
	const agreeing, furthest = 3, 60
	if len(a) > 0 && len(b) > 0 && a[0].value == b[0].value {
		return 1, 1
	}
	agree := func(a, b []letter) bool {
		for k := 0; k < agreeing && k < max(len(a), len(b)); k++ {
			if k >= min(len(a), len(b)) || a[k].value != b[k].value {
				return k > 0 && (k < len(a) && a[k].value == unknown || k < len(b) && b[k].value == unknown)
			}
		}
		return true
	}
	for skipped := 1; skipped <= furthest; skipped++ {
		for i := max(skipped-len(b), 0); i <= min(skipped, len(a)); i++ {
			j := skipped - i
			// An unknown token stands for at least one letter.
			if lacking := j == 0 && a[0].value == unknown || i == 0 && b[0].value == unknown; !lacking && agree(a[i:], b[j:]) {
				return i, j
			}
		}
	}
	return min(len(a), furthest), min(len(b), furthest)
}
