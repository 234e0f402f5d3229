package parsers_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func dictionaryOf(text string) ([]string, error) {
	dictionary, err := parsers.ReadDictionary(parsers.Input{Name: "words", Reader: strings.NewReader(text)}, parsers.Options{})
	var entries []string
	for _, entry := range dictionary {
		entries = append(entries, entry.Source+"="+entry.Target)
	}
	return entries, err
}

func TestDictionaryTable(t *testing.T) {
	entries, err := dictionaryOf("# a comment\r\ncat\tchat\t0.9\n\ndog chien\nturn…on\tallumer\ncat\tchat\nice  cream\tglace\n#\tdièse\n")
	require.NoError(t, err)
	assert.Equal(t, []string{"cat=chat", "dog=chien", "turn ... on=allumer", "ice cream=glace", "#=dièse"}, entries)
}

func TestFreeDictArticles(t *testing.T) {
	entries, err := dictionaryOf(`
00-database-dictfmt-1.13.0
A small dictionary
1. This preface has a list.
lamp /læmp/ <n>
lampe <fem>, (old) quinquet
   "a lamp" - une lampe
A definition, which is not a translation
not ... yet /nɒtjet/
1. ne...pas encore
 Note: rare
2. [coll.] toujours pas; pas déjà
`)
	require.NoError(t, err)
	assert.Equal(t, []string{"lamp=lampe", "lamp=quinquet", "not ... yet=ne ... pas encore", "not ... yet=toujours pas", "not ... yet=pas déjà"}, entries)
}

func TestDictionaryFaults(t *testing.T) {
	for text, message := range map[string]string{
		"cat\tchat\nice cream glace\n":  "words:2: a dictionary line is",
		"cat\t \n":                      "words:1: a dictionary line is",
		"00databaseinfo\tc\tgB\n":       "give the .dict.dz file",
		"00-database-info\ncat\nchat\n": "no FreeDict article",
	} {
		_, err := dictionaryOf(text)
		assert.ErrorContains(t, err, message)
	}
}

func TestFreeDictFromDebian(t *testing.T) {
	path := testenv.File(t, "/usr/share/dictd/freedict-eng-fra.dict.dz")
	dictionary, err := parsers.ReadDictionary(testcorpus.Open(t, path), parsers.Options{})
	require.NoError(t, err)
	assert.Greater(t, len(dictionary), 14000)
	assert.Contains(t, dictionary, bitext.Translation{Source: "according to", Target: "selon"})
	assert.Contains(t, dictionary, bitext.Translation{Source: "neither ... nor", Target: "ni ... ni"})
}
