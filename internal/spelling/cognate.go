package spelling

import (
	"math/bits"
	"slices"
	"strings"
	"unicode"
)

// letters is a string of ASCII letters, ready for the bit-parallel search for
// a longest common subsequence.
type letters struct {
	text    string // of letter numbers, 0 to 25
	present uint32
}

const longest = 32

func newLetters(roman string) letters {
	var l letters
	var text []byte
	for _, r := range roman {
		if r >= 'a' && r <= 'z' && len(text) < longest {
			text = append(text, byte(r-'a'))
			l.present |= 1 << (r - 'a')
		}
	}
	l.text = string(text)
	return l
}

// common returns the length of a longest common subsequence (Hyyrö 2004), or 0
// if it cannot reach least.
func (l letters) common(other letters, least int) int {
	if min(len(l.text)-bits.OnesCount32(l.present&^other.present), len(other.text)-bits.OnesCount32(other.present&^l.present)) < least {
		return 0
	}
	var positions [32]uint32
	for at := range len(l.text) {
		positions[l.text[at]%32] |= 1 << at
	}
	row := ^uint32(0)
	for at := range len(other.text) {
		matched := row & positions[other.text[at]%32]
		row = (row + matched) | (row - matched)
	}
	return bits.OnesCount32(^row)
}

// Word is a word prepared for [Cognate].
type Word struct {
	folded     string
	digits     string
	all        letters
	consonants letters
	foreign    bool // not in the Latin script
	vowels     bool // they count across scripts too
}

// alike merges the consonants that other scripts do not keep apart, and drops the vowels.
var alike = strings.NewReplacer("ph", "f", "ch", "s", "sh", "s", "th", "t", "kh", "k", "ce", "s", "ci", "s", "ck", "k", "x", "ks",
	"c", "k", "q", "k", "z", "s", "p", "b", "v", "f", "j", "g", "a", "", "e", "", "i", "", "o", "", "u", "", "y", "", "w", "")

// Prepare readies a folded word.
func Prepare(folded string) Word { return prepare(folded, Romanise(folded)) }

// sameSound merges the spellings that languages choose between for one sound.
var sameSound = strings.NewReplacer("ph", "f", "th", "t", "ch", "k", "kh", "k", "sh", "s", "zh", "s", "ck", "k", "qu", "kv", "x", "ks",
	"c", "k", "q", "k", "w", "v", "y", "i", "j", "i", "z", "s")

// PrepareBySound is Prepare for a comparison that overlooks such spellings and doubled letters.
// It reads hiragana too, and across scripts it counts the vowels, if both write them.
func PrepareBySound(folded string) Word {
	roman := Romanise(strings.Map(asKatakana, folded))
	word := prepare(folded, roman)
	word.all = newLetters(undoubled(sameSound.Replace(roman)))
	word.vowels = !word.foreign || !strings.ContainsFunc(folded, func(r rune) bool { return unicode.In(r, unicode.Arabic, unicode.Hebrew) })
	return word
}

func asKatakana(r rune) rune {
	if r >= 'ぁ' && r <= 'ゖ' {
		return r + 'ァ' - 'ぁ'
	}
	return r
}

func undoubled(roman string) string { return string(slices.Compact([]byte(roman))) }

func prepare(folded, roman string) Word {
	return Word{
		folded: folded, all: newLetters(roman), consonants: newLetters(undoubled(alike.Replace(roman))),
		foreign: strings.ContainsFunc(folded, func(r rune) bool { return r > 0x24f && unicode.IsLetter(r) }),
		digits: strings.Map(func(r rune) rune {
			if r < '0' || r > '9' {
				return -1
			}
			return r
		}, folded),
	}
}

// Cognate scores from 0 to 1 how alike two words are spelled: 1 for the same
// word or number, and otherwise the share of the letters that they have in the
// same order, less for short words, and 0 below a half. Across scripts,
// only consonants count, unless the words were prepared by sound.
func Cognate(a, b *Word) float32 {
	if a.digits != "" || b.digits != "" {
		if a.digits == b.digits {
			return 1
		}
		return 0
	}
	if a.folded == b.folded {
		return 1
	}
	if a.foreign == b.foreign {
		return a.all.share(b.all, 1)
	}
	score := a.consonants.share(b.consonants, 2)
	if score > 0 && a.vowels && b.vowels {
		return (score + max(a.all.share(b.all, 1), 0.4)) / 2
	}
	return score
}

// share returns the share of their letters that two words have in the same order, or 0 below a half.
// Slack counts as so many letters more, which no short word can make up for.
func (l letters) share(other letters, slack int) float32 {
	length := len(l.text) + len(other.text) + slack
	least := (length + 3) / 4
	if shared := l.common(other, least); shared >= least {
		return float32(2*shared) / float32(length)
	}
	return 0
}
