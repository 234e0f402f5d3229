package pieces_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers/pieces"
)

// moved links each word to its own number, and returns those that each token of the other text gets.
func moved(from, to string) (string, error) {
	words := bitext.Sentence{Words: strings.Fields(from)}
	var links bitext.Links
	for at := range words.Len() {
		links = append(links, bitext.Link{Source: at, Target: at})
	}
	numbers := bitext.Sentence{Words: strings.Split(strings.Repeat("n", words.Len()), "")}
	other := bitext.Pair{Source: bitext.Sentence{Words: strings.Fields(to)}, Target: numbers}
	gold, err := pieces.Move(bitext.Gold{Sure: links, Possible: links}, bitext.Pair{Source: words, Target: numbers}, other)
	if err != nil {
		return "", err
	}
	tokens := make([]string, other.Source.Len())
	for _, link := range gold.Sure {
		tokens[link.Source] += string(rune('0' + link.Target))
	}
	return strings.Join(tokens, " "), other.Check(gold.Sure...)
}

var cases = [][3]string{
	{"The houses .", "▁The ▁house s .", "0 1 1 2"},
	{"▁The ▁house s .", "The houses.", "0 123"},
	{"in 1998", "▁in ▁ 19 98", "0 1 1 1"},
	{"The houses .", "the hou@@ ses .", "0 1 1 2"},
	{"Éléphants roses", "elephant ##s rose ##s", "0 0 1 1"},
	{"un été 好", "un ĠÃ© tÃ© Ġå¥ ½", "0 1 1 2 2"},
	{"a € b", "▁a ▁ <0xE2> <0x82> <0xAC> ▁b", "0 1 1 1 1 2"},
	{"a 好 b 坏坏 c", "▁a ▁ <unk> ▁b ▁ <unk> ▁c", "0 1 1 2 3 3 4"},
	{"l'eau well-known", "l&apos; eau well @-@ known", "0 0 1 1 1"},
	{"prix de le lait", "prix du lait", "0 12 3"},
	{"ﬁn …", "▁fin ▁ . . .", "0 1 1 1 1"},
	{"我 喜欢 米饭", "▁我喜 欢 米饭", "01 1 2"},
}

func TestMove(t *testing.T) {
	for _, c := range cases {
		got, err := moved(c[0], c[1])
		require.NoError(t, err, c)
		assert.Equal(t, c[2], got, c)
	}
	_, err := moved("The houses are red .", "▁A ▁dog ▁sleep s ▁here .")
	require.ErrorIs(t, err, pieces.ErrOtherText)
}

func FuzzMove(f *testing.F) {
	for _, c := range cases {
		f.Add(c[0], c[1])
	}
	f.Fuzz(func(t *testing.T, from, to string) {
		if _, err := moved(from, to); err != nil {
			require.ErrorIs(t, err, pieces.ErrOtherText)
		}
		_, err := moved(from, from)
		require.NoError(t, err)
	})
}
