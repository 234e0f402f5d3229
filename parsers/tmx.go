package parsers

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"

	"github.com/hornalign/hornalign/bitext"
)

// unitsAhead is how many units of XML the languages are chosen by.
const unitsAhead = 1000

// tmxReader reads a translation memory: TMX 1.1 to 1.4.
type tmxReader struct {
	*xmlFile
	source string // the header's srclang
}

func sourceLanguage(element xml.StartElement, otherwise string) string {
	switch tag := tagOf(attribute(element, "srclang")); tag {
	case "":
		return otherwise
	case "*all*":
		return ""
	default:
		return tag
	}
}

func (t *tmxReader) unit() (u unit, err error) {
	var start xml.StartElement
	for start.Name.Local != "tu" {
		if start, err = t.nextStart(); err != nil {
			return u, t.explain(err)
		}
		if start.Name.Local == "header" {
			t.source = sourceLanguage(start, "")
		}
	}
	u = unit{source: sourceLanguage(start, t.source), line: t.number}
	u.fields.add(bitext.IDField, attribute(start, "tuid"))
	err = t.children(func(child xml.StartElement) error {
		if child.Name.Local != "tuv" {
			text, err := t.text()
			u.fields.add(cmp.Or(attribute(child, "type"), child.Name.Local), text) // a prop or a note
			return err
		}
		return t.children(func(part xml.StartElement) error {
			text, err := t.text()
			if part.Name.Local == "seg" {
				u.variants = append(u.variants, variant{language: tagOf(attribute(child, "lang")), text: text})
			}
			return err
		})
	})
	return u, t.explain(err)
}

const (
	tmxHead = xml.Header + `<tmx version="1.4">
<header creationtool="hornalign" creationtoolversion="1" segtype="sentence" o-tmf="text" adminlang="en" srclang="%s" datatype="plaintext"/>
<body>
`
	tmxFoot = "</body>\n</tmx>\n"
)

func escapeXML(text string) []byte {
	var escaped bytes.Buffer
	_ = xml.EscapeText(&escaped, []byte(text)) // a buffer takes any write
	return escaped.Bytes()
}

func appendTMX(out []byte, languages [2]string, record Record) []byte {
	const variant = `<tuv xml:lang="%s"><seg>%s</seg></tuv>`
	id, props := "", ""
	for _, field := range record.Pair.Fields() {
		if field.Name == bitext.IDField {
			id = fmt.Sprintf(` tuid="%s"`, escapeXML(field.Value))
		} else {
			props += fmt.Sprintf(`<prop type="%s">%s</prop>`, escapeXML(field.Name), escapeXML(field.Value))
		}
	}
	return fmt.Appendf(out, "<tu%s>%s"+variant+variant+"</tu>\n", id, props,
		escapeXML(languages[0]), escapeXML(joinWords(record.Pair.Source)),
		escapeXML(languages[1]), escapeXML(joinWords(record.Pair.Target)))
}
