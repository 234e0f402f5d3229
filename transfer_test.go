package hornalign_test

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

// carrying is a transfer by given links. A file of markup is written with ‹ and › around what the target is to gain.
type carrying struct {
	name, source, target, links string
	want, warning, fault        string
}

const redCar = "0-0 1-2 2-1\n" // a red car, une voiture rouge

func row(number int, word, misc string) string {
	return fmt.Sprintf("%d\t%s\t_\t_\t_\t_\t%d\tdep\t_\t%s\n", number, word, number-1, misc)
}

var labelled = []carrying{
	{name: "BIO", source: "a O\nred B-C\ncar B-V\n", want: "une O\nvoiture B-V\nrouge B-C\n\n"},
	{name: "CoNLL 2003, in IOB1", source: "-DOCSTART- -X- -X- O\n\na DT B-NP O\nred JJ I-NP I-V\ncar NN I-NP I-V\n", want: "-DOCSTART- O\n\nune O\nvoiture I-V\nrouge I-V\n\n"},
	{name: "BIOES", source: "a\tS-D\r\nred\tB-V\r\ncar\tE-V\r\n", want: "une\tS-D\nvoiture\tB-V\nrouge\tE-V\n\n"},
	{name: "numbered", source: "# sent_id = 7\n# text = a red car\n1\ta\tO\t-\n2\tred\tB-C\t-\n3\tcar\tO\t-\n",
		want: "# sent_id = 7\n# text = une voiture rouge\n1\tune\tO\n2\tvoiture\tO\n3\trouge\tB-C\n\n"},
	{name: "a word like a comment", source: "#a B-T\nred O\ncar O\n", want: "une B-T\nvoiture O\nrouge O\n\n"},
	{name: "MISC", source: row(1, "a", "_") + row(2, "red", "SpaceAfter=No|name=B-C") + row(3, "car", "name=O"),
		target: "# mine\n1-2\tx\t_\t_\t_\t_\t_\t_\t_\t_\n" + row(1, "une", "name=B-X") + row(2, "voiture", "_") + row(3, "rouge", "A=b"),
		want:   "# mine\n1-2\tx\t_\t_\t_\t_\t_\t_\t_\t_\n" + row(1, "une", "name=O") + row(2, "voiture", "name=O") + row(3, "rouge", "A=b|name=B-C")},
	{name: "spans", source: `{"id":1,"text":"a red car","spans":[{"start":2,"end":5,"label":"C","text":"red","by":"me"},{"start":2,"end":9,"label":"V"}]}`, target: "une voitu\u0301re rouge",
		want: `{"id":1,"spans":[{"end":18,"label":"V","start":4},{"by":"me","end":18,"label":"C","start":13,"text":"rouge"}],"text":"une voitu` + "\u0301" + `re rouge"}` + "\n"},
	{name: "spans as lists", source: `{"text":"a red car","label":[[6,9,"V"]]}`, want: `{"label":[[4,11,"V"]],"text":"une voiture rouge"}` + "\n"},
	{name: "tokens", source: `{"tokens":["a","red","car"],"ner_tags":["O","B-C","O"]}`, want: `{"ner_tags":["O","O","B-C"],"tokens":["une","voiture","rouge"]}` + "\n"},
	{name: "no translation", source: "a O\nred B-C\ncar O\n", target: "une voiture", links: "0-0 2-1", want: "une O\nvoiture O\n\n", warning: `file:1: no words of the target were found for C "red"`},
	{name: "a bad tag", source: "a O\nred O\ncar X\n", fault: `file:1: the row "car X" has no tag`},
	{name: "a bad span", source: `{"text":"a red car","spans":[[6,10,"V"]]}`, fault: "file:1: the span from 6 to 10"},
	{name: "too many lines", source: "a B-X\n", target: "une\nautre\n", fault: "file:2: it has 2 lines, and file has 1 sentences"},
	{name: "tags", source: "a <b>red</b> car", fault: "inline tags"},
}

func xliff(version, body string) string {
	return `<?xml version="1.0"?>` + "\r\n" + `<xliff version="` + version + `"><file><!-- é -->` + body + "</file></xliff>"
}

func memory(source, target string) string {
	return `<tmx><header srclang="en"/><body><tu><tuv xml:lang="fr"><seg>` + target + `</seg></tuv><tuv xml:lang="en"><seg>` + source + "</seg></tuv></tu></body></tmx>"
}

var tagged = []carrying{
	{name: "nested", source: `a <b c="d > e"><i>red</i> car</b>`, target: `une ‹<b c="d > e">›voiture ‹<i>›rouge‹</i></b>›`},
	{name: "the target's own bytes", source: "a <b>r&amp;d</b> car", target: "\ufeffune  voitu\u0301re\u00a0‹<b>›r&#38;d‹</b>› \r\n"},
	{name: "lone tags", source: "<!-- a -->a red<br> car<x/>", target: "‹<!-- a -->›une voiture rouge‹<br><x/>›"},
	{name: "a placeholder", source: `a <x id="1"/> car`, target: `une voiture ‹<x id="1"/>› ici`, links: "0-0 1-1"},
	{name: "glued items", source: "<li>Apples</li><li>Pears</li>", target: "‹<li>›Pommes‹</li><li>›Poires‹</li>›", links: "0-0"},
	{name: "added marks", source: "<b>red</b> <i>car</i>", target: "« ‹<i>›voiture‹</i>› » ‹<b>›[rouge]‹</b>›", links: "0-3 1-1"},
	{name: "the whole", source: "<p><b>red car</b></p>", target: "‹<p><b>›la voiture rouge, donc‹</b></p>›", links: "0-2 1-1"},
	{name: "no room", source: "<b>a</b> <i>red</i>", target: "‹<b>›une‹</b><i></i>›", links: "0-0", warning: `no words for <i> "red"`},
	{name: "a guess", source: "a <b>red</b> car", target: "une voiture ‹<b>›bleue‹</b>›", links: "0-0 2-1", warning: `its place is a guess: "bleue"`},
	{name: "tags already", source: "a <b>red</b> car", target: "une <i>voiture</i> rouge", warning: "has tags already"},
	{name: "crossed", source: "<b>a <i>red</b> car</i>", fault: "file:1: </b> comes where <i> is still open"},
	{name: "unclosed", source: "a <b>red car", fault: "<b> is never closed"},
	{name: "XLIFF 1.2", target: xliff("1.2", `<trans-unit id="1"><source>a <g id="1">red</g> <bx id="2" rid="r"/>car<ex id="3" rid="r"/></source>
<target state="x">une ‹<bx id="2" rid="r"/>›voiture‹<ex id="3" rid="r"/>› ‹<g id="1">›rouge‹</g>›</target><alt-trans><target>non</target></alt-trans></trans-unit>`)},
	{name: "marked segments", target: xliff("1.2", `<trans-unit><source>x</source><seg-source><mrk mtype="seg" mid="1">a <g>red</g> car</mrk></seg-source>
<target><mrk mtype="seg" mid="1">une voiture ‹<g>›rouge‹</g>›</mrk></target></trans-unit>`)},
	{name: "XLIFF 2", target: xliff("2.0", `<unit><segment><source>a <pc id="1">red</pc> car<ph id="2"/></source>
<target><![CDATA[une voiture ‹]]><pc id="1"><![CDATA[›rouge‹]]></pc><![CDATA[]]><ph id="2"/><![CDATA[›]]></target></segment></unit>`)},
	{name: "untranslated", links: "\n", warning: "file:2: the segment has no translation", target: xliff("2.0", `<unit><segment><source><pc id="1">red</pc></source><target/></segment></unit>`)},
	{name: "TMX", target: memory(`a <bpt i="1">&lt;b></bpt>red<ept i="1">&lt;/b></ept> car`, `une voiture ‹<bpt i="1">&lt;b></bpt>›rouge‹<ept i="1">&lt;/b></ept>›`)},
	{name: "pairs that overlap", target: memory(`<bpt i="1"/>a <bpt i="2"/>red<ept i="1"/> car<ept i="2"/>`, `‹<bpt i="1"/>›une ‹<bpt i="2"/>›rouge‹<ept i="1"/>› voiture‹<ept i="2"/>›`), links: "0-0 1-1 2-2"},
	{name: "broken XML", target: xliff("2.0", "<unit><segment><source>a</segment>"), fault: "file:2: broken XLIFF"},
}

// untagged returns a target as it is given, and as it is to be.
func untagged(target string) (given, want string) {
	for at, part := range strings.Split(strings.ReplaceAll(target, "›", "‹"), "‹") {
		if want += part; at%2 == 0 {
			given += part
		}
	}
	return given, want
}

func (c carrying) run(t *testing.T, markup, skipBad bool) (output string, warnings []string, _ error) {
	reader, how := literal(), hornalign.Transfer{Markup: markup, Links: cmp.Or(c.links, redCar)}
	reader.SkipBad, reader.Warn = skipBad, func(err error) { warnings = append(warnings, err.Error()) }
	target, _ := untagged(cmp.Or(c.target, "une voiture rouge\n"))
	names := []string{c.source, target}
	if c.source == "" {
		names = names[1:]
	}
	var text strings.Builder
	err := reader.Transfer(t.Context(), &text, how, names...)
	return text.String(), warnings, err
}

func TestTransfer(t *testing.T) {
	for at, c := range append(labelled, tagged...) {
		t.Run(c.name, func(t *testing.T) {
			markup := at >= len(labelled)
			got, warnings, err := c.run(t, markup, false)
			if c.fault != "" {
				require.ErrorContains(t, err, c.fault)
				return
			}
			require.NoError(t, err)
			if markup {
				_, c.want = untagged(c.target)
			}
			assert.Equal(t, c.want, got)
			assert.Equal(t, c.warning == "", len(warnings) == 0, warnings)
			assert.Contains(t, strings.Join(warnings, "\n"), c.warning)
		})
	}
}

func TestAMemoryKeepsItsEncoding(t *testing.T) {
	given, want := untagged(memory("a <hi>red</hi> car", "une voiture ‹<hi>›rougeâtre‹</hi>›"))
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		wide := func(text string) string {
			text, _ = unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text)
			return text
		}
		var got strings.Builder
		require.NoError(t, literal().Transfer(t.Context(), &got, hornalign.Transfer{Links: redCar}, wide(given)))
		assert.Equal(t, wide(want), got.String())
	}
}

func wellFormed(text string) error {
	for decoder := xml.NewDecoder(strings.NewReader("<a>" + text + "</a>")); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func TestAnyLinksGiveWellFormedMarkup(t *testing.T) {
	words := rapid.SampledFrom([]string{"a", "red", "&amp;", "(", ")", ".", "e\u0301", "房子", "aaaB"})
	var content func(t *rapid.T, depth int) string
	content = func(t *rapid.T, depth int) (text string) {
		for range property.Below(t, 4, "parts") {
			switch kind := property.Below(t, 5, "kind"); {
			case kind == 0:
				text += "<x/>"
			case kind < 3 && depth > 0:
				text += fmt.Sprintf("<e%d>%s</e%[1]d>", kind, content(t, depth-1))
			default:
				text += words.Draw(t, "word") + rapid.SampledFrom([]string{"", " "}).Draw(t, "space")
			}
		}
		return text
	}
	property.Check(t, func(t *rapid.T) {
		source, target := content(t, 3), strings.Join(rapid.SliceOfN(words, 0, 8).Draw(t, "target"), " ")
		links := property.Links(t, len(strings.Fields(testcorpus.Tag.ReplaceAllString(source, ""))), len(strings.Fields(target)))
		var got strings.Builder
		require.NoError(t, literal().Transfer(t.Context(), &got, hornalign.Transfer{Markup: true, Links: links.String() + "\n"}, source+"\n", target+"\n"))
		require.NoError(t, wellFormed(got.String()))
		require.Equal(t, target+"\n", testcorpus.Tag.ReplaceAllString(got.String(), ""))
		require.ElementsMatch(t, testcorpus.Tag.FindAllString(source, -1), testcorpus.Tag.FindAllString(got.String(), -1))
	})
}

// fuzzTransfer wants any files to give an output, or an error with its line.
func fuzzTransfer(f *testing.F, seeds []carrying, markup bool) {
	for _, c := range seeds {
		f.Add(c.source, cmp.Or(c.target, "une voiture rouge"), cmp.Or(c.links, redCar), false)
	}
	f.Fuzz(func(t *testing.T, source, target, links string, skipBad bool) {
		got, _, err := carrying{source: source, target: target, links: links}.run(t, markup, skipBad)
		if given, _ := untagged(target); err != nil {
			require.ErrorAs(t, err, new(*parsers.Error))
		} else if source == "" && wellFormed(given) == nil {
			require.NoError(t, wellFormed(got))
		}
	})
}

func FuzzLabels(f *testing.F) { fuzzTransfer(f, labelled, false) }
func FuzzMarkup(f *testing.F) { fuzzTransfer(f, tagged, true) }
