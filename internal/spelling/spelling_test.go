package spelling

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/property"
)

func TestFold(t *testing.T) {
	for word, want := range map[string]string{
		"The": "the", "Été": "ete", "E\u0301te\u0301": "ete", "l’": "l'", "«": "\"", "ＡＢ１": "ab1", "٢٠١٦": "2016", "كَتَبَ": "كتب",
		"。": ".", "한국": "한국", "ガ": "ガ", "हिंदी": "हिंदी", "\u0301": "\u0301", "": "",
	} {
		assert.Equal(t, want, Fold(word), word)
	}
}

func TestPrefixAndSuffixCountLetters(t *testing.T) {
	assert.Equal(t, []string{"ét", "été", "", "té", "été", ""},
		[]string{Prefix("été", 2), Prefix("été", 9), Prefix("été", 0), Suffix("été", 2), Suffix("été", 9), Suffix("été", 0)})
}

func TestRomanise(t *testing.T) {
	for word, want := range map[string]string{"Москва": "moskva", "لندن": "lndn", "Αθήνα": "athina", "ガス": "gas", "서울": "soul", "Straße": "strasse", "房子": "房子"} {
		assert.Equal(t, want, Romanise(Fold(word)), word)
	}
}

func TestCognate(t *testing.T) {
	for words, want := range map[[2]string]float32{
		{"Canada", "canada"}: 1, {"1,000", "1\u00a0000"}: 1, {"2016", "٢٠١٦"}: 1, {"1999", "1998"}: 0, {"b52", "b"}: 0,
		{"government", "gouvernement"}: 20. / 23, {"house", "chien"}: 0, {"London", "لندن"}: 8. / 10, {"房子", "家"}: 0, {",", "."}: 0,
	} {
		a, b := Prepare(Fold(words[0])), Prepare(Fold(words[1]))
		assert.InDelta(t, want, Cognate(&a, &b), 1e-6, words)
		assert.InDelta(t, want, Cognate(&b, &a), 1e-6, words)
	}
}

func TestCognateBySound(t *testing.T) {
	for words, want := range map[[2]string]float32{
		{"physics", "fisiks"}: 12. / 13, {"programme", "program"}: 14. / 16, {"London", "لندن"}: 8. / 10, {"house", "chien"}: 0,
		{"London", "Лондон"}: (8./10 + 12./13) / 2, {"London", "Линдан"}: (8./10 + 8./13) / 2, {"sakura", "さくら"}: (6./8 + 10./12) / 2,
	} {
		a, b := PrepareBySound(Fold(words[0])), PrepareBySound(Fold(words[1]))
		assert.InDelta(t, want, Cognate(&a, &b), 1e-6, words)
		assert.InDelta(t, want, Cognate(&b, &a), 1e-6, words)
	}
}

// plainCommon is the textbook table for a longest common subsequence.
func plainCommon(a, b string) int {
	previous := make([]int, len(b)+1)
	for i := range len(a) {
		row := make([]int, len(b)+1)
		for j := range len(b) {
			if row[j+1] = max(row[j], previous[j+1]); a[i] == b[j] {
				row[j+1] = previous[j] + 1
			}
		}
		previous = row
	}
	return previous[len(b)]
}

func TestBitParallelSearchEqualsThePlainOne(t *testing.T) {
	word := func(t *rapid.T) string {
		letters := rapid.IntRange(0, longest).Draw(t, "letters")
		return rapid.StringOfN(rapid.RuneFrom([]rune("abcdez")), letters, letters, -1).Draw(t, "word")
	}
	property.Check(t, func(t *rapid.T) {
		a, b := word(t), word(t)
		want := plainCommon(a, b)
		require.Equal(t, want, new(newLetters(a)).common(new(newLetters(b)), want))
	})
}
