package spelling

import (
	"cmp"
	"hash/fnv"
	"math/bits"
	"slices"
	"strings"
	"unicode"
)

// letters is a string of ASCII letters, ready for the bit-parallel search for
// a longest common subsequence.
type letters struct {
	present, length uint32
	text            [longest]uint8 // of letter numbers, 0 to 25
}

const longest = 32

func newLetters(roman string) letters {
	var l letters
	for _, r := range roman {
		if r >= 'a' && r <= 'z' && l.length < longest {
			l.text[l.length] = uint8(r - 'a')
			l.length++
			l.present |= 1 << (r - 'a')
		}
	}
	return l
}

// common returns the length of a longest common subsequence (Hyyrö 2004), or 0
// if it cannot reach least.
func (l *letters) common(other *letters, least int) int {
	if min(int(l.length)-bits.OnesCount32(l.present&^other.present), int(other.length)-bits.OnesCount32(other.present&^l.present)) < least {
		return 0
	}
	var positions [32]uint32
	for at, letter := range l.text[:l.length] {
		positions[letter%32] |= 1 << at
	}
	row := ^uint32(0)
	for _, letter := range other.text[:other.length] {
		matched := row & positions[letter%32]
		row = (row + matched) | (row - matched)
	}
	return bits.OnesCount32(^row)
}

// Word is a word prepared for [Cognate]. It has no pointers and no padding, so a file can hold it as it is.
type Word struct {
	identity   [2]uint32 // a hash of its digits, or if it has none of itself
	numeric    bool
	foreign    bool // not in the Latin script
	vowels     bool // they count across scripts too
	_          uint8
	all        letters
	consonants letters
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
	digits := strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, folded)
	hash := fnv.New64a()
	hash.Write([]byte(cmp.Or(digits, folded)))
	return Word{
		identity: [2]uint32{uint32(hash.Sum64()), uint32(hash.Sum64() >> 32)}, numeric: digits != "",
		all: newLetters(roman), consonants: newLetters(undoubled(alike.Replace(roman))),
		foreign: strings.ContainsFunc(folded, func(r rune) bool { return r > 0x24f && unicode.IsLetter(r) }),
	}
}

// Cognate scores from 0 to 1 how alike two words are spelled: 1 for the same
// word or number, and otherwise the share of the letters that they have in the
// same order, less for short words, and 0 below a half. Across scripts,
// only consonants count, unless the words were prepared by sound.
func Cognate(a, b *Word) float32 {
	if a.identity == b.identity {
		return 1
	}
	if a.numeric || b.numeric {
		return 0
	}
	if a.foreign == b.foreign {
		return a.all.share(&b.all, 1)
	}
	score := a.consonants.share(&b.consonants, 2)
	if score > 0 && a.vowels && b.vowels {
		return (score + max(a.all.share(&b.all, 1), 0.4)) / 2
	}
	return score
}

// share returns the share of their letters that two words have in the same order, or 0 below a half.
// Slack counts as so many letters more, which no short word can make up for.
func (l *letters) share(other *letters, slack int) float32 {
	length := int(l.length) + int(other.length) + slack
	least := (length + 3) / 4
	if shared := l.common(other, least); shared >= least {
		return float32(2*shared) / float32(length)
	}
	return 0
}
