package depparse_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/depparse"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// fixture was trained on examples/en-fr/fr.conllu with --width 32.
const fixture = "testdata/v1.parser"

func readTreebank(tb testing.TB, path string) []bitext.Sentence {
	tb.Helper()
	treebank, err := parsers.ReadSentences(testcorpus.Open(tb, path), parsers.Options{Surfaces: true})
	require.NoError(tb, err)
	return treebank
}

func exampleTreebank(t *testing.T) []bitext.Sentence {
	return readTreebank(t, testenv.Repo(t, "examples/en-fr/fr.conllu"))
}

func loadFixture(t *testing.T) *depparse.Model {
	model, err := depparse.Load(testcorpus.Open(t, fixture).Reader)
	require.NoError(t, err)
	return model
}

func raw(texts ...string) (sentences []bitext.Sentence) {
	for _, text := range texts {
		sentences = append(sentences, bitext.Sentence{Words: strings.Fields(text), Surface: &bitext.Surface{Text: text}})
	}
	return sentences
}

func Example() {
	file, _ := os.Open(fixture)
	defer file.Close()
	model, _ := depparse.Load(file)
	sentences := []bitext.Sentence{{Surface: &bitext.Surface{Text: "Le gouvernement soutient la politique."}}}
	_ = model.Parse(context.Background(), sentences, 0)
	for i, node := range sentences[0].Tree {
		fmt.Println(sentences[0].Words[i], node.Lemma, node.UPOS, node.Head, node.Rel)
	}
	// Output:
	// Le le DET 1 det
	// gouvernement gouvernement NOUN 2 nsubj
	// soutient soutenir VERB -1 root
	// la le DET 4 det
	// politique politique NOUN 2 obj
	// . . PUNCT 2 punct
}

func TestVersion1StillLoads(t *testing.T) {
	scores, err := loadFixture(t).Evaluate(t.Context(), exampleTreebank(t), 0)
	require.NoError(t, err)
	require.Greater(t, min(scores.Segmentation, scores.UPOS, scores.Feats, scores.Lemma, scores.FullLAS), 98.0, "%+v", scores)
}

func TestModelDoesNotDependOnThreadsOrSaving(t *testing.T) {
	treebank := exampleTreebank(t)
	var files [2]bytes.Buffer
	var trained *depparse.Model
	for k, threads := range []int{1, 3} {
		var err error
		trained, err = depparse.Train(t.Context(), treebank, depparse.Options{Width: 16, Epochs: 3, Threads: threads})
		require.NoError(t, err)
		require.NoError(t, trained.Save(&files[k]))
	}
	require.Equal(t, files[0].Bytes(), files[1].Bytes())

	loaded, err := depparse.Load(&files[0])
	require.NoError(t, err)
	together, alone := slices.Clone(treebank), slices.Clone(treebank)
	require.NoError(t, trained.Parse(t.Context(), together, 3))
	for k := range alone {
		require.NoError(t, loaded.Parse(t.Context(), alone[k:k+1], 1))
	}
	require.Equal(t, together, alone)
}

func TestDamagedModelsAreRefused(t *testing.T) {
	file, err := os.ReadFile(fixture)
	require.NoError(t, err)
	_, err = depparse.Load(bytes.NewReader(file[:len(file)/2]))
	require.ErrorContains(t, err, "truncated")
	file[len(file)/2]++
	_, err = depparse.Load(bytes.NewReader(file))
	require.ErrorIs(t, err, modelfile.ErrDamaged)
}

func TestAnyTextGivesATree(t *testing.T) {
	sentences := raw("", " ", "du", "\u0301a\u0301 \u00a0 _ #", "猫が好き。👩‍👩‍👧", "a\tb  c", strings.Repeat("le chat du roi, ", 330))
	sentences = append(sentences, bitext.Sentence{}, bitext.Sentence{Words: []string{"du", "l'eau.", "10 000", ""}})
	require.NoError(t, loadFixture(t).Parse(t.Context(), sentences, 0))
	require.Equal(t, []string{"du", "l'eau.", "10 000", ""}, sentences[8].Words)
	require.Greater(t, sentences[6].Len(), 1500)
	for _, sentence := range sentences {
		require.Len(t, sentence.Tree, sentence.Len())
		testcorpus.RequireOneTree(t, sentence.Tree)
	}
}

func TestWebAddressesStayWhole(t *testing.T) {
	sentences := raw("Le comité cite https://example.org/l'eau?page=1.")
	require.NoError(t, loadFixture(t).Parse(t.Context(), sentences, 0))
	require.Contains(t, sentences[0].Words, "https://example.org/l'eau?page=1")
}

func TestLearnsCrossingArcsAndEveryKindOfToken(t *testing.T) {
	rows := func(text string, rows ...string) (block string) {
		for _, row := range rows {
			cell := strings.Split(row, ";")
			block += fmt.Sprintf("%s\t%s\t_\tX\t_\t_\t%s\t%s\t_\t_\n", cell[0], cell[1], cell[2], cell[3])
		}
		return "# text = " + text + "\n" + block + "\n"
	}
	file := rows("我喜欢猫", "1;我;2;nsubj", "2;喜欢;0;root", "3;猫;2;obj") +
		rows("Du 10 000 don't", "1-2;Du;_;_", "1;De;3;case", "2;le;4;det", "3;10 000;0;root", "4-5;don't;_;_", "4;do;3;aux", "5;n't;1;advmod")
	treebank, err := parsers.ReadSentences(parsers.Input{Reader: strings.NewReader(strings.Repeat(file, 20))}, parsers.Options{Surfaces: true})
	require.NoError(t, err)
	model, err := depparse.Train(t.Context(), treebank, depparse.Options{Width: 16, Epochs: 40})
	require.NoError(t, err)
	sentences := raw("我喜欢猫", "Du 10 000 don't")
	require.NoError(t, model.Parse(t.Context(), sentences, 0))
	for k, sentence := range sentences {
		require.Equal(t, treebank[k].Tokens(), sentence.Tokens())
		for i, node := range sentence.Tree {
			node.Lemma = ""
			require.Equal(t, treebank[k].Tree[i], node)
		}
	}
}

func TestTrainingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := depparse.Train(ctx, exampleTreebank(t), depparse.Options{Progress: func(string, int, int) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
}
