package apertium

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func englishToSpanish(t *testing.T) *Translator {
	if _, err := findMode("eng-spa"); err != nil {
		testenv.Missing(t, "needs apertium-eng-spa")
	}
	translator, err := Start("eng-spa")
	require.NoError(t, err)
	t.Cleanup(translator.Close)
	return translator
}

func translate(t *testing.T, translator *Translator, words []string) []Unit {
	units, err := translator.Translate(t.Context(), words)
	require.NoError(t, err)
	return units
}

// Wu and Wang, table 1.
func TestPhraseAndCandidates(t *testing.T) {
	units := translate(t, englishToSpanish(t), strings.Fields("He is used to pipe smoking ."))
	require.Len(t, units, 5)
	assert.Equal(t, Unit{[]int{1, 2, 3}, []string{"soler", "Suele"}}, units[1])
	assert.Equal(t, []int{4}, units[2].Words)
	assert.Subset(t, units[2].Candidates, []string{"pipa", "tubo"})
}

// Its transfer looks the words up itself.
func TestAnOlderMode(t *testing.T) {
	if _, err := findMode("en-gl"); err != nil {
		testenv.Missing(t, "needs apertium-en-gl")
	}
	for mode, words := range map[string][3]string{"en-gl": {"the", "house", "casa"}, "gl-en": {"a", "casa", "house"}} {
		translator, err := Start(mode)
		require.NoError(t, err)
		t.Cleanup(translator.Close)
		units := translate(t, translator, words[:2])
		require.Len(t, units, 2, mode)
		assert.Contains(t, units[1].Candidates, words[2])
	}
}

func TestReservedCharactersKeepPositions(t *testing.T) {
	translator := englishToSpanish(t)
	words := strings.Fields(`a/b [[3]] ^ $ \ <n> @ { } * # + ~ 中文 x` + "\u00ad" + `y don't well-known dogs`)
	units := translate(t, translator, words)
	assert.Equal(t, []int{len(words) - 1}, units[len(units)-1].Words)
	assert.Contains(t, units[len(units)-1].Candidates, "perro")
	assert.Empty(t, translate(t, translator, nil))
	assert.Len(t, translate(t, translator, slices.Repeat([]string{"the", "dog", "runs", "."}, 500)), 2000)
}

func TestSentencesDoNotAffectEachOther(t *testing.T) {
	corpus := testcorpus.Load(t, "xlwa-en-es").Corpus[:150]
	translator := englishToSpanish(t)
	var first [][]Unit
	for _, pair := range corpus {
		first = append(first, translate(t, translator, pair.Source.Words))
	}
	for k, pair := range slices.Backward(corpus) {
		assert.Equal(t, first[k], translate(t, translator, pair.Source.Words))
	}
}

func TestFaults(t *testing.T) {
	translator := englishToSpanish(t)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := translator.Translate(cancelled, []string{"dog"})
	require.ErrorIs(t, err, context.Canceled)

	_, err = Start("eng-xxx")
	require.ErrorContains(t, err, "eng-spa")

	path := filepath.Join(t.TempDir(), "own.mode")
	for mode, message := range map[string]string{
		"lt-proc a | cat":                       `"cat" is not one of Apertium's programs`,
		"lt-proc a |":                           "not a pipeline",
		"lt-proc a | lt-proc $1 b":              "lacks an analyser, a bilingual look-up",
		"lt-proc a | lt-proc -b b | lt-proc $1": "ended before it answered: lt-proc",
	} {
		require.NoError(t, os.WriteFile(path, []byte(mode), 0o600))
		translator, err := Start(path)
		if err == nil {
			_, err = translator.Translate(t.Context(), []string{"dog"})
			translator.Close()
		}
		assert.ErrorContains(t, err, message)
	}
}

// FuzzModesAndAnalyses starts no program.
func FuzzModesAndAnalyses(f *testing.F) {
	f.Add("lt-proc 'a' | apertium-tagger -g $2 b | lt-proc -b c | lrx-proc d | lt-proc $1 e", "is used to it", "^is used to/be<vblex>$ ^it/it<prn>$")
	f.Add("lt-proc a | apertium-transfer b c d | lt-proc $1 e", "a/b don't", `^a/a$\/^b/b$ ^don/do$^'t/not$`)
	f.Fuzz(func(t *testing.T, mode, text, analysis string) {
		if commands, err := parseMode(mode); err == nil {
			stages, _ := splitMode(commands)
			for _, c := range slices.Concat(stages[:]...) {
				require.True(t, modeProgram.MatchString(c[0]) || c[0] == "apertium-wblank-detach", c)
			}
		}
		words, last := strings.Fields(text), -1
		units, _ := numberUnits(words, analysis)
		for _, unit := range units {
			require.Greater(t, unit.Words[0], last)
			last = slices.Max(unit.Words)
		}
		require.Less(t, last, len(words))
	})
}
