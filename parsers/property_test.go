package parsers_test

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/parsers"
)

// awkwardWords look like the syntax of some format.
var awkwardWords = strings.Split(`a été 房子 1 2 # _ | || { } " \ <s> </s> & <tmx NULL ({ }) , 10`+"\u00a0000 \u00a0", " ")

func drawSentence(t *rapid.T) (sentence bitext.Sentence) {
	sentence.Words = append(sentence.Words, rapid.SliceOfN(rapid.SampledFrom(awkwardWords), 0, 4).Draw(t, "words")...)
	for _, node := range property.Tree(t, sentence.Len()) {
		if node.UPOS, node.Rel = "X", "dep"; node.Head == bitext.NoHead {
			node.Rel = "root"
		}
		sentence.Tree = append(sentence.Tree, node)
	}
	return sentence
}

func drawRecord(t *rapid.T) parsers.Record {
	pair := bitext.Pair{Source: drawSentence(t), Target: drawSentence(t)}
	links := bitext.Gold{Possible: property.Links(t, pair.Source.Len(), pair.Target.Len())}
	links.Sure = links.Possible.Filter(func(bitext.Link) bool { return rapid.Bool().Draw(t, "sure") })
	return parsers.Record{Pair: pair, Links: links}
}

func written(t require.TestingT, writer parsers.Writer, records []parsers.Record) string {
	var file strings.Builder
	writer.To, writer.Languages = &file, [2]string{"en", "fr"}
	for _, record := range records {
		require.NoError(t, writer.Write(record))
	}
	require.NoError(t, writer.Close())
	return file.String()
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(rapid.Custom(drawRecord), 1, 4).Draw(t, "records")
		var corpus bitext.Corpus
		var reversed, sure []parsers.Record
		for _, record := range records {
			corpus, reversed = append(corpus, record.Pair), append(reversed, parsers.Record{Pair: record.Reversed().Pair})
			sure = append(sure, parsers.Record{Links: bitext.Gold{Sure: record.Links.Sure, Possible: record.Links.Sure}})
		}
		for _, format := range parsers.Formats() {
			writer := parsers.Writer{Format: format, OneBased: rapid.Bool().Draw(t, "one-based")}
			options := parsers.Options{OneBased: writer.OneBased}
			files := []string{written(t, writer, records)}
			if format == parsers.Text || format == parsers.SharedTaskText || format == parsers.CoNLLU {
				files = append(files, written(t, writer, reversed))
			}
			if format != parsers.Links && format != parsers.SharedTask {
				read, err := parsers.ReadCorpus(inputs(files...), options)
				require.NoError(t, err, "%q", files)
				require.Equal(t, shown(corpus), shown(read), "%q", files)
				for k := 0; format == parsers.CoNLLU && k < len(corpus); k++ {
					require.Equal(t, corpus[k].Target, read[k].Target)
				}
			}
			want := records
			switch format {
			case parsers.Bitext, parsers.TMX, parsers.Text, parsers.SharedTaskText:
				continue
			case parsers.GIZA:
				want = sure
			}
			links, err := parsers.ReadLinks(inputs(files[0])[0], options)
			require.NoError(t, err, "%q", files)
			if files[0] != "" {
				require.NoError(t, links.Check(corpus, true), "%q", files)
				require.Equal(t, written(t, parsers.Writer{Format: parsers.Links}, want), linkLines(t, links), "%q", files)
			}
		}
	})
}

func TestASpaceInsideAWordKeepsThePositions(t *testing.T) {
	words := bitext.Sentence{Words: []string{"New York", "|||", "a"}}
	for _, format := range []parsers.Format{parsers.Bitext, parsers.TSV, parsers.JSONL, parsers.GIZA, parsers.TMX} {
		file := written(t, parsers.Writer{Format: format}, []parsers.Record{{Pair: bitext.Pair{Source: words, Target: words}}})
		corpus, err := parsers.ReadCorpus(inputs(file), parsers.Options{})
		require.NoError(t, err, format)
		require.Equal(t, [2]int{3, 3}, [2]int{corpus[0].Source.Len(), corpus[0].Target.Len()}, format)
	}
}

// requirePlaced wants an error to name its file and line.
func requirePlaced(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		fault, ok := errors.AsType[*parsers.Error](err)
		require.True(t, ok, "%v", err)
		require.Positive(t, fault.Line)
	}
}

func requireSound(t *testing.T, sentence bitext.Sentence) {
	t.Helper()
	require.LessOrEqual(t, sentence.Len(), parsers.MaxSentenceWords)
	for i, word := range sentence.Words {
		require.True(t, word != "" && utf8.ValidString(word), "%q", word)
		for at, steps := i, 0; sentence.Parsed() && at != bitext.NoHead; at, steps = sentence.Tree[at].Head, steps+1 {
			require.Less(t, steps, sentence.Len(), "a cycle")
		}
	}
}

// readAnything wants sound pairs that every format can write, or an error with its place.
func readAnything(t *testing.T, files []string, options parsers.Options) {
	options.MiscLinks = true
	reader, err := parsers.NewReader(inputs(files...), options)
	const enough = 1000 // a gap in the numbers of A3 gives a pair for each
	for pairs := 0; err == nil && pairs < enough; pairs++ {
		var record parsers.Record
		if record, err = reader.Next(); errors.Is(err, io.EOF) {
			return
		}
		requireSound(t, record.Pair.Source)
		requireSound(t, record.Pair.Target)
		require.NoError(t, record.Pair.Check(record.Links.Possible...))
		for _, format := range parsers.Formats() {
			written(t, parsers.Writer{Format: format, Fields: parsers.FieldNames([]parsers.Record{record})}, []parsers.Record{record})
		}
	}
	requirePlaced(t, err)
}

func FuzzCorpus(f *testing.F) {
	for _, files := range corpora {
		for _, saving := range []string{"CRLF", "UTF-16LE", "gzip"} {
			f.Add(savings[saving](files[0]), files[len(files)-1], len(files) == 2, true, false)
		}
	}
	f.Add(conll("go VERB 0 ROOT", "to ADP 1 prep", "it PRON 2 pobj", "and CONJ 3 cc", "me PRON 3 conj"), oneWord, true, false, true)
	f.Fuzz(func(t *testing.T, first, second string, both, skipBad, raw bool) {
		files := []string{first, second}
		if !both {
			files = files[:1]
		}
		readAnything(t, files, parsers.Options{SkipBad: skipBad, Raw: raw})
	})
}

// fuzzFrom starts from those readings whose first file passes a test.
func fuzzFrom(f *testing.F, readings []reading, keep func(file string) bool) {
	for _, r := range readings {
		if keep(r.files[0]) {
			choice := cmp.Or(r.options.Columns, r.options.Languages)
			f.Add(r.files[0], strings.Join(r.files[1:], ""), choice[0], choice[1], r.options.Columns == choice, true, false)
		}
	}
	f.Fuzz(func(t *testing.T, first, second, source, target string, areColumns, skipBad, raw bool) {
		options := parsers.Options{SkipBad: skipBad, Raw: raw}
		if chosen := &options.Languages; source != "" && target != "" {
			if areColumns {
				chosen = &options.Columns
			}
			*chosen = [2]string{source, target}
		}
		readAnything(t, slices.DeleteFunc([]string{first, second}, func(file string) bool { return file == "" && first != "" }), options)
	})
}

func having(text string) func(string) bool {
	return func(file string) bool { return strings.Contains(file, text) }
}

func FuzzTable(f *testing.F) { fuzzFrom(f, tables, having("")) }
func FuzzTMX(f *testing.F)   { fuzzFrom(f, memories, having("<tmx")) }
func FuzzXLIFF(f *testing.F) { fuzzFrom(f, memories, having("<xliff")) }
func FuzzPO(f *testing.F)    { fuzzFrom(f, others, having("msgid")) }
func FuzzJSON(f *testing.F)  { fuzzFrom(f, others, having(`{"`)) }
func FuzzA3(f *testing.F)    { fuzzFrom(f, others, having("# Sentence pair")) }

// FuzzSides has verses, ranges, and CoNLL-U with its columns named.
func FuzzSides(f *testing.F) {
	fuzzFrom(f, slices.DeleteFunc(slices.Clone(others), func(r reading) bool { return len(r.files) < 2 }), having(""))
}

func FuzzLinks(f *testing.F) {
	for _, file := range linkFiles {
		f.Add(file, false, false)
	}
	f.Add("1-1 2p3\n\n", true, true)
	f.Fuzz(func(t *testing.T, text string, oneBased, skipBad bool) {
		file, err := parsers.ReadLinks(inputs(text)[0], parsers.Options{OneBased: oneBased, SkipBad: skipBad})
		if requirePlaced(t, err); err != nil || len(file.Pairs) > 1000 {
			return
		}
		again, err := parsers.ReadLinks(inputs(linkLines(t, file))[0], parsers.Options{})
		require.NoError(t, err)
		require.Equal(t, file.Pairs, again.Pairs)
	})
}

func FuzzJudgedAndDictionary(f *testing.F) {
	f.Add("0 2 ||| 1\n")
	f.Add("house\tmaison\ncat chat\n")
	f.Add("FreeDict\nhouse /haus/\n1. maison, foyer (m)\n")
	f.Fuzz(func(t *testing.T, text string) {
		judged, err := parsers.ReadJudged(inputs(text)[0], parsers.Options{})
		requirePlaced(t, err)
		for _, words := range judged {
			require.True(t, slices.IsSorted(words.Source) && slices.IsSorted(words.Target))
		}
		dictionary, err := parsers.ReadDictionary(inputs(text)[0], parsers.Options{})
		requirePlaced(t, err)
		for _, entry := range dictionary {
			require.True(t, entry.Source != "" && entry.Target != "")
		}
	})
}
