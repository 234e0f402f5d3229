package segment_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/segment"
)

func wordsOf(t *testing.T, text string, corpus ...string) []string {
	lexicon, err := segment.Learn(t.Context(), append(corpus, text), nil)
	require.NoError(t, err)
	sentence := segment.Sentence(text, lexicon.Words(text))
	require.NoError(t, sentence.Check())
	return sentence.Words
}

// Each has a bar between its words.
var texts = []string{
	`Open| <a href="x y">|%s|</a>| for| {name}|,| %1$d| %(n)s| {{ user }}| ${HOME}| &amp;| <br/>|.`,
	"See| (|https://example.org/a_(b)?c=1&d=é|)|,| www.example.org|,| or| ann@example.org|.",
	"50|%|de| l'eau|,| 3.5| <| a| >| b",
	"ฉัน|กิน|ข้าว", "ខ្ញុំ|ញ៉ាំ|បាយ", "ຂ້ອຍ|ກິນ|ເຂົ້າ", "เขา|เป็น|ครู",
	"ความ|\u200bสวย",
	"私|は|コーヒー|を|飲|み|ます|。", "<b>|我|的|Java|</b>|https://example.org|是|。",
}

func TestWords(t *testing.T) {
	for _, text := range texts {
		var want []string
		for word := range strings.SplitSeq(text, "|") {
			want = append(want, strings.Trim(word, " \u200b"))
		}
		assert.Equal(t, want, wordsOf(t, strings.ReplaceAll(text, "|", "")))
	}
}

func TestWhatRecursIsAWord(t *testing.T) {
	assert.Equal(t, []string{"我", "喜欢", "吃", "米饭"}, wordsOf(t, "我喜欢吃米饭", "他喜欢猫", "猫喜欢鱼", "你喜欢书吗", "米饭很好", "她吃鱼", "我买米饭", "米饭不贵", "喜欢", "你吃吗"))
}

func TestFiner(t *testing.T) {
	const text = "l'eau rapideDes iPhone Ann's a.b https://a.b/cDe abcdef"
	spans := segment.Finer(text, (*segment.Lexicon)(nil).Words(text), []int{len(text) - 2}, true)
	assert.Equal(t, "l ' eau rapide Des iPhone Ann ' s a . b https://a.b/cDe abcd ef", strings.Join(segment.Sentence(text, spans).Words, " "))
}

func sentencesOf(document string) (all []string) {
	paragraphs := segment.Paragraphs(document)
	splitter := segment.NewSplitter(paragraphs)
	for _, paragraph := range paragraphs {
		all = append(all, splitter.Split(paragraph)...)
	}
	return all
}

var documents = map[string]string{
	"Mr. J. K. Smith came at 5 p.m. He paid 12.5 euros. \"Why?\" The U.S. Senate knows.": `Mr. J. K. Smith came at 5 p.m. He paid 12.5 euros.|"Why?"|The U.S. Senate knows.`,
	"1. Am 3. Mai kam er, am 4. dann sie. Sie blieb bis 2001. Dann ging sie.":            "1. Am 3. Mai kam er, am 4. dann sie.|Sie blieb bis 2001.|Dann ging sie.",
	"Il dit : « Viens. » Elle vint ! Fin":                                                "Il dit : « Viens. »|Elle vint !|Fin",
	"See Eq. 3 and Eq. 4. Then Eq. Five holds.":                                          "See Eq. 3 and Eq. 4.|Then Eq. Five holds.",
	"我来了。「你好！」他走了。":                                                                      "我来了。|「你好！」|他走了。",
	"A title\nOne line. Another\n\n\nThe end":                                            "A title|One line.|Another|The end",
	"Text that is\nwrapped. It goes\non.\n\nNext":                                        "Text that is wrapped.|It goes on.|Next",
}

func TestSentences(t *testing.T) {
	for document, want := range documents {
		assert.Equal(t, want, strings.Join(sentencesOf(document), "|"))
	}
	assert.Len(t, sentencesOf(strings.Repeat("word ", 2000)), 4)
}

// FuzzNothingIsLost wants the words, and the sentences, to hold all of a text but its spaces.
func FuzzNothingIsLost(f *testing.F) {
	for _, text := range texts {
		f.Add(strings.ReplaceAll(text, "|", ""))
	}
	for document := range documents {
		f.Add(document)
	}
	tight := func(parts ...string) string {
		return strings.NewReplacer("\u200b", "", "\ufeff", "").Replace(strings.Join(strings.Fields(strings.Join(parts, "")), ""))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip("the decoder gives only UTF-8")
		}
		words, sentences := wordsOf(t, text), sentencesOf(text)
		require.Equal(t, tight(text), tight(words...))
		require.Equal(t, tight(text), tight(sentences...))
		require.NotContains(t, append(words, sentences...), "")
	})
}
