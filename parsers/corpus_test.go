package parsers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// conll writes a sentence from "form tag head relation" words.
func conll(words ...string) (block string) {
	for i, word := range words {
		cells := strings.Fields(word)
		block += fmt.Sprintf("%d\t%s\t_\t%s\t_\t_\t%s\t%s\t_\t_\n", i+1, cells[0], cells[1], cells[2], cells[3])
	}
	return block + "\n"
}

var oneWord = conll("w X 0 root")

func TestUntidyCorpora(t *testing.T) {
	for _, c := range []struct {
		name        string
		files, want []string
		warning     string
	}{
		{"empty", []string{""}, nil, ""},
		{"only a mark", []string{"\ufeff"}, nil, ""},
		{"spacing", []string{"a|||b\n  a   b\t|||\tc \n"}, []string{"a / b", "a,b / c"}, ""},
		{"empty sides", []string{"\n||| b\na |||\n|||\n\nc ||| d"}, []string{" / ", " / b", "a / ", " / ", " / ", "c / d"}, ""},
		{"empty lines", []string{"\na\n\n", "b\n\nc\n"}, []string{" / b", "a / ", " / c"}, ""},
		{"no-break spaces", []string{"10\u00a0000 ||| 10\u202f000 a\u2028b"}, []string{"10\u00a0000 / 10\u202f000,a\u2028b"}, ""},
		{"joined files", []string{"\ufeffa ||| b\n\ufeffc ||| d\n"}, []string{"a / b", "c / d"}, ""},
		{"stray CR", []string{"a\rb\nc\n", "x\ny\n"}, []string{"a,b / x", "c / y"}, "a:1: a carriage return"},
		{"CR and a last LF", []string{"a\rb\rc\rd\n", "1\n2\n3\n4\n"}, []string{"a / 1", "b / 2", "c / 3", "d / 4"}, ""},
		{"blank lines at one end", []string{"a\n", "b\n\n\n"}, []string{"a / b"}, "b:2: the blank lines"},
		{"text like comments", []string{"# 1\n2 cats\n", "#\n1\tchat\n"}, []string{"#,1 / #", "2,cats / 1,chat"}, ""},
		{"text like JSON", []string{`{"a ||| b"}`}, []string{`{"a / b"}`}, ""},
		{"escaped NFD", []string{`{"source": "e\u0301", "target": ["e\u0301", "a b"]}`}, []string{"é / é,a b"}, ""},
		{"a third column without links", []string{"a ||| b ||| 0-0\nc ||| d |||\n"}, []string{"a / b", "c / d"}, ""},
		{"blank lines before A3", []string{"\n\n" + giza}, []string{"the,summer / l’,été", "heart / cœur"}, ""},
		{"a gap in snum", []string{"<s snum=2> a </s>", "b"}, []string{"a / b"}, "a:1: snum does not count up"},
		{"two forms of English", []string{`<tmx><header srclang="en"/><tu><tuv lang="en-US"><seg>color</seg></tuv><tuv lang="en-GB"><seg>colour</seg></tuv></tu>` +
			`<tu><tuv lang="en-GB"><seg>lorry</seg></tuv><tuv lang="de"><seg>LKW</seg></tuv></tu></tmx>`},
			[]string{"color / colour", " / lorry"}, "has en-us, en-gb, de; en-us and en-gb are read"},
		{"extra blank lines", []string{"\n# newdoc\n\n\n" + oneWord + "\n \n" + oneWord + "# end\n", "a\nb\n"}, []string{"w / a", "w / b"}, ""},
		{"blank line after comments", []string{"# text = w\n\n" + oneWord, "a\n"}, []string{"w / a"}, ""},
		{"empty tree", []string{"# sent_id = 1\n# text =\n\n" + oneWord, "a\nb\n"}, []string{" / a", "w / b"}, ""},
		{"declared columns", []string{"# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC MWE\n" +
			strings.Replace(oneWord, "\n", "\t*\n", 1), "a"}, []string{"w / a"}, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			var warnings []string
			corpus, err := parsers.ReadCorpus(inputs(c.files...), collecting(parsers.Options{}, &warnings))
			require.NoError(t, err)
			assert.Equal(t, c.want, shown(corpus))
			assertWarning(t, c.warning, warnings)

			fleeting, err := parsers.ReadCorpus(inputs(c.files...), parsers.Options{Fleeting: true})
			require.NoError(t, err)
			assert.Equal(t, corpus, fleeting)
		})
	}
}

func TestOnlySyntacticWordsCount(t *testing.T) {
	sentences, err := parsers.ReadSentences(inputs("1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n" +
		"1\tde\tde\tADP\tP\t_\t3\tcase\t_\t_\n2\tle\t_\t_\t_\t_\t_\t_\t_\t_\n2.1\tvoir\t_\t_\t_\t_\t_\t_\t0:root\t_\n" +
		"3\tNew York\t_\tPROPN\t_\tNumber=Sing\t0\troot\t_\tSpaceAfter=No\n4\t_\t_\tSYM\t_\t_\t3\tdep")[0], parsers.Options{})
	require.NoError(t, err)
	assert.Equal(t, []bitext.Sentence{{
		Words: []string{"de", "le", "New York", "_"},
		Tree: bitext.Tree{
			{Lemma: "de", UPOS: "ADP", XPOS: "P", Rel: "case", Head: 2},
			{Head: bitext.NoHead},
			{UPOS: "PROPN", Feats: "Number=Sing", Rel: "root", Misc: "SpaceAfter=No", Head: bitext.NoHead},
			{UPOS: "SYM", Rel: "dep", Head: 2},
		},
	}}, sentences)
}

func TestOlderLabelsGiveTheCurrentTree(t *testing.T) {
	// Nothing in the first sentence of UD 1 says which scheme it has.
	current := conll("run VERB 0 root", "in ADP 3 case", "parks NOUN 1 obl", ", PUNCT 6 punct", "and CCONJ 6 cc", "fields NOUN 3 conj", ". PUNCT 1 punct") +
		conll("my PRON 3 nmod:poss", "toy NOUN 3 compound", "car NOUN 5 nsubj:pass", "was AUX 5 aux:pass", "given VERB 0 root",
			"no DET 7 det", "coat NOUN 5 obj", "of ADP 9 case", "paint NOUN 7 nmod")
	for name, older := range map[string]string{
		"UD 1": conll("run VERB 0 root", "in ADP 3 case", "parks NOUN 1 nmod", ", PUNCT 3 punct", "and CONJ 3 cc", "fields NOUN 3 conj", ". PUNCT 1 punct") +
			conll("my PRON 3 nmod:poss", "toy NOUN 3 compound", "car NOUN 5 nsubjpass", "was AUX 5 auxpass", "given VERB 0 root",
				"no DET 7 neg", "coat NOUN 5 dobj", "of ADP 9 case", "paint NOUN 7 nmod"),
		"Stanford": conll("run VERB 0 ROOT", "in ADP 1 prep", "parks NOUN 2 pobj", ", PUNCT 3 punct", "and CONJ 3 cc", "fields NOUN 3 conj", ". PUNCT 1 punct") +
			conll("my PRON 3 poss", "toy NOUN 3 nn", "car NOUN 5 nsubjpass", "was AUX 5 auxpass", "given VERB 0 ROOT",
				"no DET 7 neg", "coat NOUN 5 dobj", "of ADP 7 prep", "paint NOUN 8 pobj"),
	} {
		corpus, err := parsers.ReadCorpus(inputs(current, older), parsers.Options{})
		require.NoError(t, err)
		require.Len(t, corpus, 2)
		for _, pair := range corpus {
			assert.Equal(t, pair.Source, pair.Target, name)
		}
	}
}

func TestCurrentLabelsAreLeftAlone(t *testing.T) {
	sentences, err := parsers.ReadSentences(inputs(conll("run VERB 0 root", "home NOUN 1 nmod") + conll("see VERB 0 root", "it PRON 1 obj"))[0], parsers.Options{})
	require.NoError(t, err)
	assert.Equal(t, "nmod", sentences[0].Tree[1].Rel)
}

func TestLongSentencesAreReadUpToTheLimit(t *testing.T) {
	corpus, err := parsers.ReadCorpus(inputs(strings.Repeat("a-rather-long-word-indeed ", parsers.MaxSentenceWords)+"||| b\nc ||| d"), parsers.Options{})
	require.NoError(t, err)
	require.Len(t, corpus, 2)
	assert.Len(t, corpus[0].Source.Words, parsers.MaxSentenceWords)
}

// Each fault stands between two good pairs, which --skip-bad must keep in their places.
func TestAFaultyPairIsRefusedOrLeftEmpty(t *testing.T) {
	line := func(text string) []string { return []string{"w ||| a\n" + text + "\nw ||| c\n"} }
	tree := func(block string) []string { return []string{oneWord + block + oneWord, "a\nb\nc\n"} }
	json := func(text string) []string {
		return []string{`{"source":"w","target":"a"}` + "\n" + text + "\n" + `{"source":"w","target":"c"}`}
	}
	for want, files := range map[string][]string{
		`a:2: no separator "|||"`:                          line("a b"),
		`a:2: the separator "|||" comes more than once`:    line("a ||| b ||| c"),
		`a:2: the separator "|||" comes more than once, `:  line("a ||| b |||"),
		"a:2: the sentence has more than 3000 words":       line(strings.Repeat("a ", 3001) + "||| b"),
		"a:2: link 1-1 is out of range":                    line("a ||| b ||| 1-1"),
		"a:2: a zero byte":                                 line("a\x00 ||| b"),
		"a:2: the line is not valid UTF-8":                 {"\ufeffw ||| a\n\xe9 ||| b\nw ||| c\n"},
		"a:2: write a sentence of the shared task":         {"<s snum=1> w </s>\n<s snum=2> w\n<s snum=3> w </s>", "a\nb\nc\n"},
		"b:2: a zero byte":                                 {"w\nw\nw\n", "a\nb\x00\nc\n"},
		"a:4: head 3 is out of range":                      tree(conll("a X 0 root", "b X 3 dep")),
		"a:3: the heads form a cycle through word 1":       tree(conll("a X 1 dep")),
		"the heads form a cycle through word 2":            tree(conll("a X 0 root", "b X 3 dep", "c X 2 dep")),
		`a:3: head "x" is not a word id`:                   tree(conll("a X x root")),
		`a:4: word id "1" where 2 is due`:                  tree(strings.TrimSuffix(oneWord, "\n") + oneWord),
		`a:3: word id "-1"`:                                tree("-" + oneWord),
		"a:3: the row has 1 tab-separated columns":         tree(strings.ReplaceAll(oneWord, "\t", " ")),
		"a:3: the row has 11 tab-separated columns":        tree(strings.Replace(oneWord, "w", "New\tYork", 1)),
		"a:3003: the sentence has more than 3000 words":    tree(conll(strings.Split(strings.Repeat(",a X 0 root", 3001)[1:], ",")...)),
		"a:2: the pair takes more than 2 MiB":              json(`{"source":"w","target":"b","links":[` + strings.Repeat("[0,0],", 1<<19) + "[0,0]]}"),
		"a:2: a key is missing":                            json(`{"source":"w"}`),
		"a:2: unexpected end of JSON input":                json(`{"source":"w",`),
		"a:2: [0] is not a link":                           json(`{"source":"w","target":"b","links":[[0]]}`),
		"a:2: [0,-1] is not a link such as [0, 1]; each l": json(`{"source":"w","target":"b","links":[[0,-1]]}`),
	} {
		t.Run(want, func(t *testing.T) {
			_, err := parsers.ReadCorpus(inputs(files...), parsers.Options{})
			require.ErrorContains(t, err, want)
			var warnings []string
			corpus, err := parsers.ReadCorpus(inputs(files...), collecting(parsers.Options{SkipBad: true}, &warnings))
			require.NoError(t, err)
			assert.Equal(t, []string{"w / a", " / ", "w / c"}, shown(corpus))
			assertWarning(t, want, warnings)
		})
	}
}

func TestFaultsThatCannotBeSkipped(t *testing.T) {
	const short, long = "a\n", "a b c d e f g h i j k l\n"
	for want, files := range map[string][]string{
		"a:3: the sides differ in length: a has 3 sentences and b has 2": {"a\nb\nc\n", "a\nb\n"},
		"b:3: the sides differ in length: a has 1 sentences and b has 2": {oneWord, oneWord + oneWord},
		"they part near sentence 3 (a:3, b:3)":                           {short + long + short + long + short + long, short + long + long + short + long},
		"a:1: this is one side in CoNLL format":                          {english},
		"a:1: a zero byte":                                               {"\x7fELF\x02\x01\x01\x00\x00\x00\x00"},
		"a:1: this is a zip archive":                                     {"PK\x03\x04"},
		"a:1: XML, but neither TMX nor XLIFF":                            {"<?xml version='1.0'?>\n<book/>"},
		"a:5: broken TMX: unexpected EOF":                                {strings.TrimSuffix(tmx, "</body></tmx>\n")},
		"a:3: the file ends inside a pair":                               {"# Sentence pair (1)\na\n"},
		"a:1: not an A3 pair":                                            {"# Sentence pair (1)\na\nb\n"},
	} {
		_, err := parsers.ReadCorpus(inputs(files...), parsers.Options{SkipBad: true})
		assert.ErrorContains(t, err, want)
	}
}

func TestABrokenFirstRowIsNotTakenForText(t *testing.T) {
	for _, file := range []string{"# sent_id = 1\n1\tw\n", "1\tw\n2" + oneWord[1:], strings.ReplaceAll(oneWord, "\t", "  ")} {
		_, err := parsers.ReadSentences(inputs(file)[0], parsers.Options{})
		assert.ErrorContains(t, err, "tab-separated columns", "%q", file)
	}
}

func ExampleReadCorpus() {
	file := strings.NewReader("the house ||| la maison\n")
	corpus, err := parsers.ReadCorpus([]parsers.Input{{Name: "en-fr", Reader: file}}, parsers.Options{})
	fmt.Println(corpus[0].Source.Words, corpus[0].Target.Words, err)
	// Output: [the house] [la maison] <nil>
}
