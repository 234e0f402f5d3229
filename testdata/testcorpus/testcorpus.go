// Package testcorpus gives tests the corpora that accuracy is measured on.
package testcorpus

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/parsers"
)

// Data is a corpus, and the gold of its first pairs.
type Data struct {
	Corpus bitext.Corpus
	bitext.Reference
}

// Open opens a file until the end of the test.
func Open(tb testing.TB, path string) parsers.Input {
	tb.Helper()
	file, err := os.Open(path)
	require.NoError(tb, err)
	tb.Cleanup(func() { _ = file.Close() })
	return parsers.Input{Name: path, Reader: file}
}

func read(tb testing.TB, gold string, paths ...string) Data {
	tb.Helper()
	var inputs []parsers.Input
	for _, path := range paths {
		inputs = append(inputs, Open(tb, path))
	}
	corpus, err := parsers.ReadCorpus(inputs, parsers.Options{})
	require.NoError(tb, err)
	links, err := parsers.ReadLinks(Open(tb, gold), parsers.Options{})
	require.NoError(tb, err)
	require.NoError(tb, links.Check(corpus, false))
	return Data{corpus, bitext.Reference{Gold: links.Pairs}}
}

// Example returns the repository's own bitext.
func Example(tb testing.TB) Data {
	tb.Helper()
	dir := testenv.Repo(tb, "examples/en-fr")
	return read(tb, dir+"/gold", dir+"/en.conllu", dir+"/fr.conllu")
}

// Load returns a corpus, with its trees if it has any, by the name of its folder under ../shared/data,
// or "hansards-447" for the test pairs alone, or "hansards-50k".
func Load(tb testing.TB, name string) Data {
	tb.Helper()
	path := func(file string) string { return testenv.Shared(tb, "data/"+file) }
	switch name {
	case "hansards-447":
		data := Load(tb, "hansards")
		data.Corpus = data.Corpus[:len(data.Gold)]
		return data
	case "hansards-50k":
		return read(tb, path("hansards/gold"), path("hansards-large/50k.en.conllu.gz"), path("hansards-large/50k.fr.conllu.gz"))
	case "xlwa-en-pt", "xlwa-en-bg", "xlwa-en-et", "wpt-ro-en", "kftt-ja-en", "ugarit-grc-lat":
		_, languages, _ := strings.Cut(name, "-")
		return read(tb, path(name+"/gold"), path(name+"/"+languages))
	}
	language := "fr"
	if name != "hansards" {
		language = name[strings.LastIndex(name, "-")+1:]
	}
	data := read(tb, path(name+"/gold"), path(name+"/en.conllu"), path(name+"/"+language+".conllu"))
	if strings.HasPrefix(name, "pud") {
		var err error
		data.Judged, err = parsers.ReadJudged(Open(tb, path(name+"/judged")), parsers.Options{})
		require.NoError(tb, err)
	}
	return data
}

// Part returns the pairs from start up to end, which must have gold, as a corpus of their own.
func (d Data) Part(start, end int) Data { return Data{d.Corpus[start:end], d.Slice(start, end)} }

// TextOnly returns the same data without its trees.
func (d Data) TextOnly() Data {
	text := make(bitext.Corpus, len(d.Corpus))
	for k, pair := range d.Corpus {
		text[k].Source.Words, text[k].Target.Words = pair.Source.Words, pair.Target.Words
	}
	return Data{text, d.Reference}
}

// Text returns a corpus of "source ||| target" lines.
func Text(tb testing.TB, lines ...string) bitext.Corpus {
	tb.Helper()
	input := parsers.Input{Name: "text", Reader: strings.NewReader(strings.Join(lines, "\n"))}
	corpus, err := parsers.ReadCorpus([]parsers.Input{input}, parsers.Options{})
	require.NoError(tb, err)
	return corpus
}

// RequireOneTree fails unless every word leads to one root, which alone has that relation.
func RequireOneTree(t require.TestingT, tree bitext.Tree) {
	require.NoError(t, bitext.Sentence{Words: make([]string, len(tree)), Tree: tree}.Check())
	roots := 0
	for _, node := range tree {
		require.Equal(t, node.Head == bitext.NoHead, node.Rel == "root")
		if node.Head == bitext.NoHead {
			roots++
		}
	}
	require.Equal(t, min(len(tree), 1), roots)
}
