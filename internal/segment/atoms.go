package segment

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// script is a way of writing, as far as cutting it into words goes.
type script uint8

const (
	spaced script = iota
	han
	hiragana
	katakana
	syllabic // Thai, Lao, Khmer and Burmese
	scripts
)

func scriptOf(r rune) script {
	switch {
	case r < 0xe00:
		return spaced
	case r >= 0x4e00 && r <= 0x9fff || unicode.Is(unicode.Han, r):
		return han
	case unicode.Is(unicode.Hiragana, r):
		return hiragana
	case unicode.Is(unicode.Katakana, r) || r == 'ー' || r == 'ｰ':
		return katakana
	case unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar) && unicode.In(r, unicode.L, unicode.M):
		return syllabic
	}
	return spaced
}

// extends is true of what belongs to the letter before it, in any script.
func extends(r rune) bool {
	return r >= 0x300 && (unicode.IsMark(r) || r == '\u200c' || r == '\u200d' || r == '\u2060' || r == 'ﾞ' || r == 'ﾟ')
}

// atom is letters that no word boundary can part: a character, a mora, or a consonant with its vowel signs.
type atom struct {
	start  int // its first byte
	script script
	// weak says that it is a bare consonant, which most often ends the syllable before it.
	weak bool
}

const (
	trailing = "々ゝゞヽヾーｰぁぃぅぇぉゃゅょんァィゥェォャュョッンｧｨｩｪｫｬｭｮｯﾝะาำๅฯະາຳຽ"
	leading  = "เแโใไເແໂໃໄ្္" // the vowels that are written first, and the signs that put a consonant below another
	closed   = "ัືັົ"         // vowels that a consonant must follow
	silent   = "์໌់៍်"        // signs of a consonant that ends its syllable
	tones    = "่้๊๋່້໊໋"
	// The second of two consonants that start a Thai syllable, each followed by those that may be the first.
	onsets = "รกขคตปพทศสจ ลกขคปพผห วกขคห งห ญห นห มห ยหอ"
)

// atomsOf cuts a run of unspaced text, and adds an atom that marks its end.
func atomsOf(atoms []atom, run string) []atom {
	var last rune // other than a tone
	for at, r := range run {
		joins := at > 0 && (extends(r) || strings.ContainsRune(trailing, r) && (scriptOf(last) != han || scriptOf(r) != hiragana) || last >= 0xe00 && last < 0x3000 && strings.ContainsRune(leading+closed, last))
		if !joins {
			atoms = append(atoms, atom{start: at, script: scriptOf(r)})
		} else if len(atoms) > 1 && strings.ContainsRune(silent, r) && !strings.ContainsFunc(run[atoms[len(atoms)-1].start:at], isLeading) {
			atoms = atoms[:len(atoms)-1]
		}
		if !strings.ContainsRune(tones, r) {
			last = r
		}
	}
	atoms = append(atoms, atom{start: len(run)})
	for at := 1; at < len(atoms)-1; at++ {
		if atoms[at].script == syllabic {
			before, text, rest := run[atoms[at-1].start:atoms[at].start], run[atoms[at].start:atoms[at+1].start], run[atoms[at+1].start:]
			atoms[at].weak = isBare(text) && !startsSyllable(text, rest) || continuesOnset(before, text) && !atoms[at-1].weak
		}
	}
	return atoms
}

func isLeading(r rune) bool { return strings.ContainsRune(leading, r) }

func isBare(text string) bool {
	return utf8.RuneCountInString(text) == 1 || strings.ContainsRune(text, 'ๆ')
}

func isOnset(first, second rune) bool {
	for entry := range strings.FieldsSeq(onsets) {
		if firsts, ok := strings.CutPrefix(entry, string(second)); ok {
			return strings.ContainsRune(firsts, first)
		}
	}
	return false
}

// startsSyllable is true of a bare consonant that is the first of two, or that has the vowel letter อ after it.
func startsSyllable(text, rest string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	second, size := utf8.DecodeRuneInString(rest)
	third, _ := utf8.DecodeRuneInString(rest[size:])
	return isOnset(first, second) || second == 'อ' && !extends(third) && !strings.ContainsRune(trailing, third)
}

func continuesOnset(before, text string) bool {
	first, _ := utf8.DecodeLastRuneInString(before)
	second, _ := utf8.DecodeRuneInString(text)
	return isOnset(first, second)
}
