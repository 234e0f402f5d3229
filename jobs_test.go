package hornalign_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners/sentences"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func contentOf(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

// literal returns a reader to which a file's name is its content.
func literal() hornalign.Reader {
	return hornalign.Reader{Open: func(text string) (parsers.Input, error) {
		return parsers.Input{Name: "file", Reader: strings.NewReader(text)}, nil
	}}
}

func holdHalves(page testenv.Page, row string, gold, found testcorpus.Items, sentences int) {
	page.Cell(row, "First half", testcorpus.F1(gold, found, 0, sentences/2))
	page.Cell(row, "Second half", testcorpus.F1(gold, found, sentences/2, sentences+1))
	page.Cell(row, "All", testcorpus.F1(gold, found, 0, sentences+1))
}

func TestTransferOnRealData(t *testing.T) {
	for set, row := range map[string]string{"entities-en-es": "entities, English–Spanish", "markup-en-fr": "tags, English–French", "markup-en-ja": "tags, English–Japanese"} {
		t.Run(set, func(t *testing.T) {
			folder, how, kind, read := testenv.Shared(t, "data/"+set), hornalign.Transfer{Markup: set[0] == 'm'}, ".bio", testcorpus.Spans
			if how.Markup {
				kind, read = ".txt", testcorpus.Elements
			}
			var found strings.Builder
			target := filepath.Join(folder, "target.txt")
			require.NoError(t, hornalign.Reader{}.Transfer(t.Context(), &found, how, filepath.Join(folder, "source"+kind), target))
			holdHalves(testenv.Published(t, "docs/transfer.md"), row, read(contentOf(t, filepath.Join(folder, "gold"+kind))), read(found.String()), strings.Count(contentOf(t, target), "\n"))
			if how.Markup {
				assert.Equal(t, contentOf(t, target), testcorpus.Tag.ReplaceAllString(found.String(), ""))
			}
		})
	}
}

func beadsOf(t *testing.T, reader hornalign.Reader, options sentences.Options, source, target string) string {
	documents, err := reader.Documents(t.Context(), true, [2]string{source, target})
	require.NoError(t, err)
	beads, err := sentences.Align(t.Context(), documents, options)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, (&sentences.Writer{To: &text, Format: sentences.Beads}).Write("", documents[0], beads[0]))
	return text.String()
}

func TestSentencesOnRealData(t *testing.T) {
	folder := testenv.Shared(t, "data/documents-de-fr")
	found := beadsOf(t, hornalign.Reader{}, sentences.Options{Threads: 3}, folder+"/de.txt", folder+"/fr.txt")
	holdHalves(testenv.Published(t, "docs/sentences.md"), "Text+Berg, German–French", testcorpus.Beads(contentOf(t, folder+"/gold.beads")), testcorpus.Beads(found), 468)
	assert.Equal(t, found, beadsOf(t, hornalign.Reader{}, sentences.Options{Threads: 1}, folder+"/de.txt", folder+"/fr.txt"))
}

// The French is put into other letters, so only what is learned can find the gap.
func TestAMissingChapterIsPassedOver(t *testing.T) {
	source, target, gold := testcorpus.Book(strings.Split(strings.TrimSpace(contentOf(t, testenv.Shared(t, "data/hansards/en-fr"))), "\n"))
	target = strings.Map(func(r rune) rune {
		if r <= ' ' {
			return r
		}
		return 'ሀ' + r*7%71
	}, target)
	assert.Greater(t, testcorpus.F1(testcorpus.Beads(gold), testcorpus.Beads(beadsOf(t, literal(), sentences.Options{}, source, target)), 0, 3000), 95.0)
}

func TestADictionaryAndAModelHelpShortDocuments(t *testing.T) {
	const pairs = 40
	data := testcorpus.Load(t, "pud-en-zh").TextOnly()
	model, err := hornalign.Train(t.Context(), "hmm", data.Corpus[10*pairs:], hornalign.Options{})
	require.NoError(t, err)
	var dictionary bitext.Dictionary
	for _, pair := range data.Corpus[10*pairs:] {
		alignment, err := model.Align(t.Context(), pair)
		require.NoError(t, err)
		for at, link := range alignment.Links {
			if alignment.Confidence[at] > 0.9 {
				dictionary = append(dictionary, bitext.Translation{Source: pair.Source.Words[link.Source], Target: pair.Target.Words[link.Target]})
			}
		}
	}
	// Each side lacks one sentence in five.
	right := func(options sentences.Options) (count int) {
		for first := 0; first < 10*pairs; first += pairs {
			var d sentences.Document
			var numbers [2][]int
			for at, pair := range data.Corpus[first : first+pairs] {
				if at%5 != 1 {
					d.Source, numbers[0] = append(d.Source, sentences.Sentence{Sentence: pair.Source}), append(numbers[0], at)
				}
				if at%5 != 3 {
					d.Target, numbers[1] = append(d.Target, sentences.Sentence{Sentence: pair.Target}), append(numbers[1], at)
				}
			}
			beads, err := sentences.Align(t.Context(), []sentences.Document{d}, options)
			require.NoError(t, err)
			for _, b := range beads[0] {
				if b.Source.End == b.Source.Start+1 && b.Target.End == b.Target.Start+1 && numbers[0][b.Source.Start] == numbers[1][b.Target.Start] {
					count++
				}
			}
		}
		return count
	}
	alone, byDictionary, byModel := right(sentences.Options{}), right(sentences.Options{Dictionary: dictionary}), right(sentences.Options{Model: model})
	t.Log(alone, byDictionary, byModel)
	assert.Greater(t, min(byDictionary, byModel), alone+10)
}

func TestLearnedWords(t *testing.T) {
	for _, set := range []struct {
		name, row string
		side      facts.Side
	}{{"pud-en-zh/en-zh", "Chinese, 1,000 sentences of PUD", facts.Target}, {"kftt-ja-en/ja-en", "Japanese, 582 sentences of KFTT", facts.Source}} {
		cut, err := hornalign.ReadCorpus(t.Context(), testenv.Shared(t, "data/"+set.name))
		require.NoError(t, err)
		var sides [2]strings.Builder
		for _, pair := range cut {
			sides[set.side].WriteString(strings.Join(set.side.Of(pair).Words, "") + "\n")
			sides[1-set.side].WriteString(strings.Join((1-set.side).Of(pair).Words, " ") + "\n")
		}
		reader := literal()
		reader.Preparation = hornalign.Preparation{Tokenize: true, Tokenizer: new(hornalign.Tokenizer)}
		corpus, err := reader.Corpus(t.Context(), sides[0].String(), sides[1].String())
		require.NoError(t, err)
		wordsOf := func(corpus bitext.Corpus) testcorpus.Items {
			items := testcorpus.Items{}
			for at, pair := range corpus {
				before := ""
				for _, word := range set.side.Of(pair).Words {
					items[testcorpus.Item{Sentence: at, Text: before + " " + word}]++
					before += word
				}
			}
			return items
		}
		page := testenv.Published(t, "docs/parsing.md")
		page.Cell(set.row, "First half", testcorpus.F1(wordsOf(cut), wordsOf(corpus), 0, len(cut)/2))
		page.Cell(set.row, "Second half", testcorpus.F1(wordsOf(cut), wordsOf(corpus), len(cut)/2, len(cut)))

		// A saved model cuts each pair alone as the corpus was cut.
		model, err := hornalign.Train(t.Context(), "ibm1", corpus[:10], hornalign.Options{})
		require.NoError(t, err)
		model.Preparation = reader.Preparation
		var file bytes.Buffer
		require.NoError(t, model.Save(&file))
		model, err = hornalign.Load(&file)
		require.NoError(t, err)
		for _, want := range corpus {
			pair, err := model.Prepare(t.Context(), want.Source.Surface.Text, want.Target.Surface.Text)
			require.NoError(t, err)
			require.Equal(t, want, pair)
		}
	}
}
