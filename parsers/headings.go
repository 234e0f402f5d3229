package parsers

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// role is what a heading says that its column holds.
type role int

const (
	noRole role = iota
	sourceRole
	targetRole
	languageRole // text in a language
	idRole
	linksRole
	otherRole // no text to align
)

func (r role) isText() bool { return r == sourceRole || r == targetRole || r == languageRole }

var roleWords = map[role]string{
	sourceRole: "source src original orig msgid quelle ausgangstext origen 原文",
	targetRole: "target tgt trg translation translated msgstr ziel zieltext übersetzung traduction cible traducción 译文 訳文",
	idRole:     "id ids key no nr num number index idx tuid ref verse vref row line",
	linksRole:  "links alignment alignments",
	otherRole: "score scores confidence quality probability similarity domain label category type topic genre split corpus dataset " +
		"note notes comment comments context status state author translator url file filename document doc date time lang language",
}

// fillers may stand beside the word that gives a heading its role.
var fillers = strings.Fields("text sentence sentences sent segment string side")

// languageNames has the code of each language that a heading may name, and then its names. Rarer codes are words too often.
const languageNames = `af afrikaans|am amharic|ar ara arb arabic العربية|bg bul bulgarian български|bn ben bengali|ca cat catalan català|cs ces czech čeština|cy welsh|` +
	`da dan danish dansk|de deu ger german deutsch|el ell greek|en eng english|es spa spanish español|et estonian eesti|eu eus basque|fa fas persian farsi|` +
	`fi finnish suomi|fr fra fre french français|ga irish|gl glg galician|grc|gu gujarati|ha hausa|he heb hebrew עברית|hi hin hindi|hr hrv croatian|hu hun hungarian magyar|` +
	`id ind indonesian|is isl icelandic|it ita italian italiano|ja jpn japanese 日本語|kk kazakh|km khm khmer|ko kor korean 한국어|la latin|lt lithuanian|lv latvian|` +
	`mr marathi|ms malay|mt maltese|ne nepali|nl nld dutch nederlands|no nb nob norwegian norsk|pl pol polish polski|pt portuguese português|ro ron romanian română|` +
	`ru rus russian русский|sk slk slovak|sl slv slovene slovenian|sq albanian|sr srp serbian|sv swe swedish svenska|sw swa swahili|ta tamil|te telugu|th tha thai|` +
	`tl tagalog|tr tur turkish türkçe|uk ukr ukrainian українська|ur urd urdu|vi vietnamese|yo yoruba|zh zho cmn chinese 中文|zu zulu`

// codeOf returns the code of the language that a word names, or "".
func codeOf(word string) string {
	for entry := range strings.SplitSeq(languageNames, "|") {
		if names := strings.Fields(entry); slices.Contains(names, word) {
			return names[0]
		}
	}
	return ""
}

// heading is a cell of a header.
type heading struct {
	role     role
	language string // a tag, if it names one
}

func headingOf(cell string) (h heading) {
	const longest = 40
	if len(cell) > longest || strings.ContainsAny(cell, ",!?") {
		return h
	}
	if tag := tagOf(cell); tag != baseOf(tag) && !strings.Contains(tag, " ") && codeOf(baseOf(tag)) != "" && scriptOf(tag) != "" && !slices.Contains(fillers, tag[len(baseOf(tag))+1:]) {
		return heading{languageRole, codeOf(baseOf(tag)) + tag[len(baseOf(tag)):]}
	}
	words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) })
	words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains(fillers, word) })
	for _, word := range words {
		own, code := noRole, codeOf(word)
		for role, known := range roleWords {
			if slices.Contains(strings.Fields(known), word) {
				own = role
			}
		}
		if own == noRole && (code == "" || h.language != "") {
			return heading{}
		}
		h = heading{max(h.role, own), cmp.Or(h.language, code)} // so "source id" is an id
	}
	switch {
	case cell == "#":
		h.role = idRole
	case h.role == noRole && h.language != "":
		h.role = languageRole
	}
	return h
}
