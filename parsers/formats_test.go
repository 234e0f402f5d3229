package parsers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// reading is a corpus, and what is to come of it.
type reading struct {
	name    string
	files   []string
	options parsers.Options
	// want has each pair as "source / target", and then its fields and links.
	want           []string
	warning, fault string
}

func one(file string) []string { return []string{file} }

func columns(source, target string) parsers.Options {
	return parsers.Options{Columns: [2]string{source, target}}
}

func languages(source, target string) parsers.Options {
	return parsers.Options{Languages: [2]string{source, target}}
}

func described(record parsers.Record) string {
	text := strings.Join(slices.Concat(record.Pair.Source.Words, one("/"), record.Pair.Target.Words), " ")
	for _, field := range record.Pair.Fields() {
		text += fmt.Sprintf(" {%s=%s}", field.Name, field.Value)
	}
	return strings.TrimSpace(text + " " + record.Links.Possible.String())
}

func (r reading) check(t *testing.T) {
	t.Run(r.name, func(t *testing.T) {
		var got, warnings []string
		reader, err := parsers.NewReader(inputs(r.files...), collecting(r.options, &warnings))
		if err == nil {
			err = reader.Each(func(record parsers.Record) error {
				got = append(got, described(record))
				return nil
			})
		}
		if r.fault != "" {
			require.ErrorContains(t, err, r.fault)
			return
		}
		require.NoError(t, err)
		assert.Equal(t, r.want, got)
		assertWarning(t, r.warning, warnings)
	})
}

var (
	two    = []string{"the house / la maison", "a cat / un chat"}
	withID = []string{"the house / la maison {id=1}", "a cat / un chat {id=2}"}
)

func workbook(sheets map[string][][]string, order ...string) string {
	book := excelize.NewFile()
	for _, name := range order {
		_, _ = book.NewSheet(name)
		for at, row := range sheets[name] {
			_ = book.SetSheetRow(name, fmt.Sprint("A", at+1), &row)
		}
	}
	file, _ := book.WriteToBuffer()
	return file.String()
}

var tables = []reading{
	{name: "commas", files: one("the house,la maison\na cat,un chat\n"), want: two},
	{name: "semicolons", files: one("\"well, the house\";la maison\na, cat;un, chat\n"), want: []string{"well, the house / la maison", "a, cat / un, chat"}},
	{name: "a title, a header and empty rows", files: one("\nMy corpus;;;\n;;;\nNo.;English;Français;Score\n1;the house;la maison;0,9\n;;;\n\n2;a cat;un chat;\n"),
		want: []string{"the house / la maison {id=1} {Score=0,9}", "a cat / un chat {id=2}"}},
	{name: "the separator is declared", files: one("sep=;\nthe house; la maison\na cat; un chat\n"), want: two},
	{name: "the target first", files: one("Target text, Source text\nla maison, the house\nun chat, a cat\n"), want: two},
	{name: "ids and no header", files: one("1\tthe house\tla maison\n2\ta cat\tun chat\n"), want: withID},
	{name: "a score and no header", files: one("the house\tla maison\t0.9\na cat\tun chat\t0.8\n"), want: []string{"the house / la maison {column3=0.9}", "a cat / un chat {column3=0.8}"}},
	{name: "an unknown header over numbers", files: one("laufend,eins,zwei\n1,the house,la maison\n2,a cat,un chat\n"),
		want: []string{"the house / la maison {laufend=1}", "a cat / un chat {laufend=2}"}},
	{name: "the index of a data frame", files: one(",en,fr\n1,the house,la maison\n2,a cat,un chat\n"), want: withID},
	{name: "labels", files: one("news\tthe house\tla maison\nnews\ta cat\tun chat\n"), want: []string{"the house / la maison {column1=news}", "a cat / un chat {column1=news}"}},
	{name: "a source that is no side", files: one("en,fr,source\nthe house,la maison,UN\n"), want: one("the house / la maison {source=UN}")},
	{name: "Indonesian", files: one("en,id\nthe house,rumah itu\n"), want: one("the house / rumah itu")},
	{name: "links", files: one("id,src,tgt,alignment\n1,a b,x,1-0\n"), want: one("a b / x {id=1} 1-0")},
	{name: "many columns", files: one("1\tthe house\tla maison\t1\t2\t3\t0.5\t4\n"), want: one("the house / la maison {id=1} {column4=1} {column5=2} {column6=3} {column7=0.5} {column8=4}")},
	{name: "a cell of several lines", files: one("\"the\n\nhouse\",\"la \"\"maison\"\"\"\n'- a,b\n"), want: []string{`the house / la "maison"`, "- a / b"}},
	{name: "a header over tabs", files: one("source\ttarget\n\"he said \"\" yes \"\"\"\t\"oui, oui\"\n"), want: one(`he said " yes " / oui, oui`), warning: "a:1: this line is read as a header"},
	{name: "quoting that comes late", files: one("a\tb\n\"\"\"c\"\" d\"\te\n\"f, g\"\th\n"), want: []string{"a / b", `"c" d / e`, "f, g / h"}},
	{name: "every cell quoted", files: one("\"the house\"\t\"la maison\"\n\"a cat\"\t\"un chat\"\n"), want: two},
	{name: "quotation marks as words", files: one("\" yes \"\t\" oui \"\n\" no\tnon \"\n\"so\"\t\"donc\"\n"), want: []string{`" yes " / " oui "`, `" no / non "`, `"so" / "donc"`}},
	{name: "raw quotation", files: one("\"Yes,\" he said.\tOui.\n\"No.\"\t\"Non.\"\n"), want: []string{`"Yes," he said. / Oui.`, `"No." / "Non."`}},
	{name: "a quotation over two pairs", files: one("\"Go on\tAllez\nhome\"\tchez vous\n"), want: []string{`"Go on / Allez`, `home" / chez vous`}},
	{name: "plain, from an empty side", files: one("\tb\n\nc\td\t0-0\n"), want: []string{"/ b", "/", "c / d 0-0"}},
	{name: "one side with ids", files: one("s1\tthe house\ns2\ta cat\ns3\ta dog\n"), want: []string{"s1 / the house", "s2 / a cat", "s3 / a dog"}, warning: "looks like ids"},
	{name: "three languages", files: one("en,fr,de\nthe house,la maison,das Haus\n"), fault: `a:1: the table does not show which columns are the source and the target; choose two of 1 "en", 2 "fr", 3 "de"`},
	{name: "by name", files: one("eins,zwei,drei\nthe house,la maison,das Haus\n"), options: columns("Drei", "eins"), want: one("das Haus / the house {zwei=la maison}")},
	{name: "by number", files: one("the house\tla maison\tdas Haus\n"), options: columns("1", "3"), want: one("the house / das Haus {column2=la maison}")},
	{name: "by language", files: one("English,fr-CA,de\nthe house,la maison,das Haus\n"), options: languages("fr", "en"), want: one("la maison / the house {de=das Haus}")},
	{name: "no such column", files: one("en,fr\na,b\n"), options: columns("en", "de"), fault: `there is no column "de"`},
	{name: "no columns", files: one("a ||| b\n"), options: columns("1", "2"), fault: "no table"},
	{name: "a bare comma", files: one("en,fr\nwell, a cat,un chat\n"), fault: "a:2: the row has 3 cells, and the table 2"},
	{name: "an open quote", files: one("en,fr\n\"a cat,un chat\nthe house,la maison\n"), options: parsers.Options{SkipBad: true}, want: []string{"/", "the house / la maison"}, warning: "a:2: a quotation mark opens"},
	{name: "prose", files: one("Well, Anna sings\nYes, she does\n"), fault: "a:1: no separator"},
	{name: "a spreadsheet", want: []string{"the house / la maison {id=1}", `"a" cat / un chat {id=2}`, "a dog /"}, warning: `only "pairs" is read`, files: one(workbook(map[string][][]string{
		"notes": {{"Read me"}}, "pairs": {{"Title"}, {}, {"id", "source", "target"}, {"1", "the\nhouse", "la maison"}, {}, {"2", `"a" cat`, "un chat"}, {"", "a dog"}},
	}, "notes", "pairs"))},
	{name: "verses", files: one("verse,en,fr\nGEN 1:1,he came,il vint\nGEN 1:2,<range>,et parla\n"), want: []string{"he came / il vint et parla {id=GEN 1:1}", "/ {id=GEN 1:2}"}},
}

// memory returns TMX. Each unit is its attributes, and then "language=text" after each bar.
func memory(srclang string, units ...string) string {
	text := `<tmx version="1.4"><header srclang="` + srclang + `"/><body>`
	for _, unit := range units {
		parts := strings.Split(unit, "|")
		text += "\n<tu " + parts[0] + ">"
		for _, variant := range parts[1:] {
			language, segment, _ := strings.Cut(variant, "=")
			text += `<tuv xml:lang="` + language + `"><seg>` + segment + "</seg></tuv>"
		}
		text += "</tu>"
	}
	return text + "</body></tmx>"
}

var memories = []reading{
	{name: "regions on both sides", files: one(memory("en-US", "|en-GB=colour|en-US=color", "|en_us=fall|en-GB=autumn")), want: []string{"color / colour", "fall / autumn"}},
	{name: "scripts", files: one(memory("en", "|en=a|zh-CN=书", "|en=b|zh-TW=書")), want: []string{"a / 书", "b /"}, warning: "the file has en, zh-cn, zh-tw; en and zh-cn are read"},
	{name: "regions that stand together", files: one(memory("en", "|en=a|pt-BR=x", "|en=b|pt-PT=y", "|pt-PT=no|pt-BR=z|en=c")), want: []string{"a / x", "b /", "c / z"}, warning: "has en, pt-br, pt-pt"},
	{name: "regions that never do", files: one(memory("en", "|en-US=a|fr-FR=x", "|en=b|fr-CA=y")), want: []string{"a / x", "b / y"}, warning: "a:3: fr-ca is read as fr-fr"},
	{name: "a unit's own source", files: one(memory("*all*", `srclang="en"|fr=x|en=a`)), want: one("a / x")},
	{name: "units of both directions", files: one(memory("en", `srclang="fr"|fr=x|en=a`, "|en=b|fr=y", "|en=c|fr=z")), want: []string{"a / x", "b / y", "c / z"}, warning: "translated from fr"},
	{name: "chosen", files: one(memory("en", "|en=a|de=q|fr-FR=x")), options: languages("FR", "en"), want: one("x / a")},
	{name: "chosen in vain", files: one(memory("en", "|en=a|de=q")), options: languages("en", "fr"), fault: "no text is in fr: the file has en, de"},
	{name: "none to choose", files: one("a ||| x"), options: languages("en", "fr"), want: one("a / x"), warning: "does not name its languages"},
	{name: "inline elements", want: one("red house. Next (one) / la maison rouge ici"), warning: "<sub>", files: one(memory("en",
		`|en=red<ph>&lt;br/></ph>house<ph/>.<ept>&lt;/p></ept>Next (<ph/>one)|fr=<bpt>&lt;b></bpt>l<ept>&lt;/b></ept>a maison <g><hi>rouge</hi></g><ph><sub>note</sub></ph>ici`))},
	{name: "fields", files: one(strings.Replace(memory("en", `tuid="7"|en=a|fr=x`), "<tuv", `<prop type="domain">law</prop><note>odd</note><tuv`, 1)), want: one("a / x {id=7} {domain=law} {note=odd}")},
	{name: "a prolog", files: one("<?xml version='1.1'?>\n<!-- a\nb --><!DOCTYPE tmx [<!ENTITY all '&co; &#38; Co'><!ENTITY co \"<hi>Acme</hi>\">]>" + memory("en", "|en=&co;&#x1F;a|fr=&all;")), want: one("Acme a / Acme & Co")},
	{name: "a comment first", files: one("\n<!-- export -->\n" + memory("en", "|en=a|fr=x")), want: one("a / x")},
	{name: "markup that is text", files: one("<!-- a --> <b>b</b> ||| x"), want: one("<!-- a --> <b>b</b> / x")},
	{name: "an entity in another file", files: one(`<!DOCTYPE tmx [<!ENTITY e SYSTEM "other.txt">]>` + memory("en", "|en=&e;")), fault: "a:2: invalid character entity &e;: the file does not declare its text"},
	{name: "entities that swell", fault: "the entity d is over 4096 bytes", files: one(`<!DOCTYPE tmx [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "` + strings.Repeat("&a;", 10) +
		`"><!ENTITY c "` + strings.Repeat("&b;", 10) + `"><!ENTITY d "` + strings.Repeat("&c;", 10) + `">]>` + memory("en"))},
	{name: "XLIFF 1.2", want: []string{"the red house / la maison {id=1} {file=f} {state=final} {note=n}", "A. / X. {id=2/1} {file=f}", "B. / Y. {id=2/2} {file=f}", "new / {id=3} {file=f}"}, files: one(
		`<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2"><file original="f" source-language="en" target-language="fr"><body><group>
<trans-unit id="1"><source>the <g id="1">red</g><x id="2"/>house</source><target state="final">la maison</target><note>n</note><alt-trans><target>non</target></alt-trans></trans-unit></group>
<trans-unit id="2"><source>A. B.</source><seg-source><mrk mtype="seg" mid="1">A.</mrk> <mrk mtype="seg" mid="2">B.</mrk></seg-source>
<target><mrk mtype="seg" mid="2">Y.</mrk> <mrk mtype="seg" mid="1">X.</mrk></target></trans-unit><trans-unit id="3"><source>new</source></trans-unit></body></file></xliff>`)},
	{name: "XLIFF 2", options: languages("fr", "en"), want: []string{"la maison / the house {id=u/s}", "un chat / a cat {id=u/2}"}, files: one(
		`<?xml version="1.0"?><xliff version="2.0" srcLang="en" trgLang="fr"><file id="f"><unit id="u"><mtc:matches><mtc:match><source>no</source></mtc:match></mtc:matches>
<originalData><data id="d">&lt;b></data></originalData><segment id="s"><source>the <pc id="1">house</pc></source><target>la<ph id="2"/>maison</target></segment>
<ignorable><source> </source></ignorable><segment><source>a <sc id="3"/>cat<ec startRef="3"/></source><target>un chat</target></segment></unit></file></xliff>`)},
}

const catalogue = `# A translator
msgid ""
msgstr ""
"Content-Type: text/plain; charset=ISO-8859-2\n"

#: door.c:3
msgctxt "menu"
msgid ""
"the \"do"
"or\"\n"
msgstr "d` + "\xf8" + `i\tto"
msgid "a file"
msgid_plural "files"
msgstr[0] "un fichier"
msgstr[1] "fichiers"

#, fuzzy
#~ msgid "old"
#~ msgstr "vieux"

msgid "new"
msgstr ""

#, c-format, fuzzy
msgid "cat"
msgstr "chien"
`

var others = []reading{
	{name: "PO", files: one(catalogue), warning: "a:25: a fuzzy translation", want: []string{`the "door" / dři to {reference=door.c:3} {context=menu}`, "a file / un fichier", "files / fichiers", "new /", "cat / {fuzzy=chien}"}},
	{name: "broken PO", files: one("msgid \"a\"\nmsgstr \"x\n\nmsgid \"b\"\nmsgstr \"y\""), options: parsers.Options{SkipBad: true}, want: []string{"/", "b / y"}, warning: "a:2: not a line of PO"},
	{name: "translations", want: withID, files: one(`{"id": 1, "translation": {"en": "the house", "fr": "la maison"}}` + "\n" + `{"translation": {"fr": "un chat", "en": "a cat"}, "id": "2"}`)},
	{name: "short keys", files: one(`{"tgt": "x", "src": "a", "src_lang": "en"}`), want: one("a / x {src_lang=en}")},
	{name: "languages as keys", files: one(`{"id": 1, "fr": "x", "en": "a"}`), want: one("x / a {id=1}")},
	{name: "translations of three", files: one(`{"translation": {"de": "q", "en": "a", "fr": "x"}}`), options: languages("en", "fr"), want: one("a / x")},
	{name: "translations in lists", files: one(`{"translation": {"language": ["en", "fr"], "translation": ["a", "x"]}}`), want: one("a / x")},
	{name: "other keys", files: one(`{"en": "a", "fr": "x", "tags": [1, 2]}`), options: columns("fr", "en"), want: one("x / a {tags=[1,2]}")},
	{name: "other keys, not chosen", files: one(`{"left": "a", "right": "x"}`), fault: `this has ["left" "right"]`},
	{name: "our own output", files: one(`{"id":"s","fields":{"score":"3"},"source":["a"],"target":["x"],"links":[[0,0]],"confidence":[1],"score":1}`), want: one("a / x {id=s} {score=3} 0-0")},
	{name: "ranges", files: []string{"a\n<range>\n<range>\nb\nc\n<range>\n", "x\ny\nz\nw\n<range>\n<range>\n"}, want: []string{"a / x y z", "/", "/", "b c / w", "/", "/"}},
	{name: "a range with bars", files: one("a ||| x\nb ||| <range>\nc ||| z"), want: []string{"a b / x", "/", "c / z"}},
	{name: "a range first", files: []string{"<range>\n", "x\n"}, want: one("/"), warning: "not at hand"},
	{name: "verses by id", files: []string{"GEN 1:1 a\nGEN 1:2 b\nGEN 1:4-5 d e\n1 Sam 1:1 f\n", "GEN 1:1\tx\n1 Sam 1:1\tu\nGEN 1:3\tz\nGEN 1:4\tw\nGEN 1:5\tv\n"},
		want:    []string{"a / x {id=GEN 1:1}", "b / {id=GEN 1:2}", "d e / w v {id=GEN 1:4}", "/ {id=GEN 1:5}", "f / u {id=1 Sam 1:1}", "/ z {id=GEN 1:3}"},
		warning: "1 are only in a and 1 only here"},
	{name: "numbered verses under comments", files: []string{"# name:\tEnglish\n1\tthe house\n\n2\ta cat\n", "2\tun chat\n1\tla maison\n"}, want: withID},
	{name: "ids on one side", files: []string{"1\tthe house\n2\ta cat\n", "la maison\nun chat\n"}, want: withID},
	{name: "books with other names", files: []string{"Genesis 1:1 a\n", "Genèse 1:1 x\n"}, want: one("a / x {id=Genesis 1:1}"), warning: "paired by their order"},
	{name: "A3 out of order", files: one(a3(2, "b") + a3(1, "a")), want: []string{"a / x 0-0", "b / x 0-0"}},
	{name: "A3 with a gap", files: one(a3(1, "a") + a3(3, "c")), fault: "pair (2) is missing"},
	{name: "A3 with a gap that is skipped", files: one(a3(2, "b")), options: parsers.Options{SkipBad: true}, want: []string{"/", "b / x 0-0"}, warning: "pair (1) is missing"},
	{name: "A3 far beyond", files: one(a3(2_000_000_000, "a")), fault: "far beyond the others"},
	{name: "A3 twice", files: one(a3(1, "a") + a3(1, "a")), fault: "a:4: pair (1) comes twice"},
	{name: "CoNLL-U Plus", files: []string{"# global.columns = FORM NE HEAD DEPREL\nthe\tO\t2\tdet\nhouse\tO\t0\troot\n", "la maison"}, want: two[:1]},
	{name: "CoNLL-U under a header", files: []string{"ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n\n" + oneWord + oneWord, "x\ny"}, want: []string{"w / x", "w / y"}},
	{name: "sent_id out of step", files: []string{"# sent_id = 1\n" + oneWord + "# sent_id = 2\n" + oneWord, "# sent_id = 1\n" + oneWord + "# sent_id = 3\n" + oneWord}, want: []string{"w / w", "w / w"}, warning: "b:4: from here on the sent_id"},
	{name: "nothing but faults", files: one("a b\nc d\n"), options: parsers.Options{SkipBad: true}, fault: "a:1: nothing in the file could be read"},
}

func a3(number int, word string) string {
	return fmt.Sprintf("# Sentence pair (%d) source length 1 target length 1 alignment score : 0\nx\nNULL ({ }) %s ({ 1 })\n", number, word)
}

func TestFormats(t *testing.T) {
	for _, r := range slices.Concat(tables, memories, others) {
		r.check(t)
	}
}

func TestASideOfAnotherKindIsRefusedByName(t *testing.T) {
	for file, want := range map[string]string{
		"\n0-0 1-1\n0-1\n": "links", "0001 1 1 S\n": "links of the shared task", "-DOCSTART- O\n\nAnna B-PER\nsings O\n": "BIO", "1\tAnna\tB-PER\t-\n": "BIO",
		tmx: "TMX", "<?xml version='1.0'?><book/>": "XML", "<refset setid='a'>\n": "XML", jsonl: "JSON Lines", "[\n {\"en\": \"a\"}\n]": "one JSON document",
		giza: "A3", catalogue: "PO", "a ||| b\n": "text with |||", "the house\tla maison\n": "a table", "source,target\na,b\n": "a table",
		"1\n00:00:01,000 --> 00:00:02,000\nHello\n": "subtitles", "hornalign guided 3\n": "saved model",
		"<doc id=\"1\">\n<s>a b</s>\n</doc>\n": "XML", "No\tO\nnames\tO\n": "BIO",
	} {
		_, err := parsers.ReadCorpus(inputs("a\n", file), parsers.Options{SkipBad: true})
		require.ErrorContains(t, err, "b:1: ", file)
		require.ErrorContains(t, err, want, file)
	}
	for _, text := range []string{"2-1 was the score\nb", "Plan B-52 O\nwas it", "<b>bold</b> text\nb", "1\nb", "[\nb", "a ||| b\nc", "At 10:30 we left\nb", "Yes, no\nb", "# 1\nb"} {
		_, err := parsers.ReadCorpus(inputs("x\ny\n", text), parsers.Options{})
		require.NoError(t, err, text)
	}
}

func TestXMLOnOneLongLine(t *testing.T) {
	const units = 200_000
	start, unit, _ := strings.Cut(memory("en", "|en=the house|fr=la maison été"), "\n")
	file := start + strings.Repeat(strings.TrimSuffix(unit, "</body></tmx>"), units-1) + unit
	require.Greater(t, len(file), parsers.MaxLineBytes)
	corpus, err := parsers.ReadCorpus(inputs("\n"+file+"\n<broken"), parsers.Options{})
	require.ErrorContains(t, err, "a:3: broken TMX")
	assert.Equal(t, slices.Repeat(one("the,house / la,maison,été"), units), shown(corpus))
}

func TestFieldsAreCarriedThrough(t *testing.T) {
	var records []parsers.Record
	reader, err := parsers.NewReader(inputs(`{"source":"=a","target":"x","links":[[0,0]],"note":"b\t\"c\"","id":7}`+"\n\n"), parsers.Options{})
	require.NoError(t, err)
	require.NoError(t, reader.Each(func(record parsers.Record) error {
		records = append(records, record)
		return nil
	}))
	for format, want := range map[parsers.Format]string{
		parsers.JSONL: `{"id":7,"fields":{"note":"b\t\"c\""},"source":["=a"],"target":["x"],"links":[[0,0]]}` + "\n",
		parsers.TSV:   "=a\tx\t0-0\t7\tb \"c\"\n\t\t\t\t\n",
		parsers.CSV:   "\ufeffid,source,target,links,note\n7,'=a,x,0-0,\"b \"\"c\"\"\"\n\"\",\"\",\"\",\"\",\"\"\n",
		parsers.TMX:   `<tu tuid="7"><prop type="note">b&#x9;&#34;c&#34;</prop><tuv`,
	} {
		file := written(t, parsers.Writer{Format: format, Fields: parsers.FieldNames(records)}, records)
		assert.Contains(t, file, want)
		corpus, err := parsers.ReadCorpus(inputs(file), parsers.Options{})
		require.NoError(t, err, format)
		assert.Equal(t, []string{"=a / x", " / "}, shown(corpus), format)
		assert.Contains(t, described(parsers.Record{Pair: corpus[0]}), "{id=7}", format)
	}
}

func TestAWriterSaysWhatItCannotHold(t *testing.T) {
	pair := bitext.Pair{Source: bitext.Sentence{Words: []string{"a\tb\v", "c"}}, Target: bitext.Sentence{Words: []string{"x"}}}
	links := bitext.Links{{Source: 0}, {Source: 1}}
	for format, want := range map[parsers.Format][]string{parsers.GIZA: {"no-break space", "several links"}, parsers.Text: {"no-break space"}, parsers.CoNLLU: nil, parsers.JSONL: nil} {
		var warnings []string
		record := parsers.Record{Pair: pair, Links: bitext.Gold{Sure: links, Possible: links}}
		file := written(t, parsers.Writer{Format: format, Warn: collecting(parsers.Options{}, &warnings).Warn}, []parsers.Record{record, record})
		require.Len(t, warnings, len(want), format)
		for at := range want {
			assert.Contains(t, warnings[at], want[at])
		}
		assert.NotContains(t, file, "a\tb", format)
		assert.NotContains(t, file, "\v", format)
	}
}

func TestAMiscKeyIsMatchedWhole(t *testing.T) {
	sentences, err := parsers.ReadSentences(inputs("1\ta\t_\t_\t_\t_\t0\troot\t_\tCorrectSpaceAfter=No\n2\tb\t_\t_\t_\t_\t1\tdep\t_\t_\n")[0], parsers.Options{Surfaces: true})
	require.NoError(t, err)
	assert.Equal(t, "a b", sentences[0].Surface.Text)
}

func TestTheDativesOfSpaCy(t *testing.T) {
	corpus, err := parsers.ReadCorpus(inputs(
		conll("gave VERB 0 ROOT", "to ADP 1 dative", "Ann PROPN 2 pobj", "her PRON 1 dative", "out ADP 1 prep", "of ADP 5 prep", "love NOUN 6 pobj"),
		conll("gave VERB 0 root", "to ADP 3 case", "Ann PROPN 1 obl", "her PRON 1 iobj", "out ADP 7 case", "of ADP 7 case", "love NOUN 1 obl")), parsers.Options{})
	require.NoError(t, err)
	assert.Equal(t, corpus[0].Target, corpus[0].Source)
}

func TestDictionariesAsSpreadsheetsSaveThem(t *testing.T) {
	for _, file := range []string{
		"\"house\"\t\"la maison\"\n", "house, la maison\n", "1\thouse\tla maison\n", "English;French\nhouse;la maison\n",
		workbook(map[string][][]string{"words": {{"house", "la maison"}}}, "words"),
	} {
		entries, err := parsers.ReadDictionary(inputs(file)[0], parsers.Options{})
		require.NoError(t, err)
		assert.Equal(t, bitext.Dictionary{{Source: "house", Target: "la maison"}}, entries, "%.40q", file)
	}
}

func TestLinksThatDoNotQuiteFit(t *testing.T) {
	check := func(links string, corpus bitext.Corpus, options parsers.Options) string {
		var warnings []string
		file, err := parsers.ReadLinks(inputs(links)[0], collecting(options, &warnings))
		if err == nil {
			err = file.Check(corpus, false)
		}
		return fmt.Sprint(err, warnings)
	}
	corpus, err := parsers.ReadCorpus(inputs("Well, Anna sings ||| x y\na ||| x\na b ||| x y"), parsers.Options{Raw: true})
	require.NoError(t, err)
	assert.Contains(t, check("\n0-0\n", corpus, parsers.Options{}), "only the first line is blank")
	assert.Contains(t, check("\n2-1\n", corpus, parsers.Options{}), "would fit without the blank line")
	assert.Contains(t, check("\n0-0\n0-0\n0-0\n", corpus, parsers.Options{}), "the first line is blank, so remove that")
	assert.Contains(t, check("9-9\n9-9\n", corpus, parsers.Options{SkipBad: true}), "no line of links fits")
	assert.Contains(t, check("words\nonly\n", corpus, parsers.Options{SkipBad: true}), "nothing in the file could be read")
	assert.Equal(t, "<nil> []", check("\n\n0-0\n", corpus, parsers.Options{}))

	sources := []bitext.Sentence{corpus[0].Source}
	parsers.Tokenize(sources)
	corpus[0].Source = sources[0]
	assert.Contains(t, check("0-0 2-1\n", corpus, parsers.Options{}), "seem to count the text as it was before")
	assert.Equal(t, "<nil> []", check("0-0 3-1\n", corpus, parsers.Options{}))
}
