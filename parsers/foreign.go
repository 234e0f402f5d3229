package parsers

import (
	"bytes"
	"regexp"
	"slices"
)

// Any line is a sentence of plain text, so the formats that are not must be told by their looks.

// kindOfFile is a format that some readers refuse.
type kindOfFile struct {
	cause string
	// first matches its first line. If every is set, that must match all the first lines too, and some must match one of them.
	first, every, some *regexp.Regexp
}

const (
	linkPattern = `\d+[-?pP]\d+`
	rowPattern  = `^(\S+[ \t]+)+(O|[BIESLU]-[\w.-]+)([ \t]+\S+)?\s*$|^#[^\t]*$|^-DOCSTART-`
)

var foreignKinds = []kindOfFile{
	{cause: "these are links, and no text; give the corpus here, and the links where a command asks for them",
		first: regexp.MustCompile(`^\s*` + linkPattern), every: regexp.MustCompile(`^\s*(` + linkPattern + `\s*)+$`)},
	{cause: "these are links of the shared task, and no text; give the corpus here", first: sharedTaskLink, every: sharedTaskLink, some: regexp.MustCompile(`[SP]`)},
	{cause: "this is BIO, with a word and its label on each line; give a sentence a line",
		first: regexp.MustCompile(rowPattern), every: regexp.MustCompile(rowPattern), some: regexp.MustCompile(`^[^#].*[ \t][BISU]-[A-Za-z]|\tO\s*$`)},
	{cause: "this is XML; give its text, a sentence a line",
		first: regexp.MustCompile(`^\s*<[\w:.-]+(\s+[\w:.-]+=("[^"]*"|'[^']*'))*\s*>\s*$`), every: regexp.MustCompile(`^\s*<`), some: regexp.MustCompile(`</`)},
	{cause: "these are subtitles, which are not paired line by line; give the text of each pair on a line",
		first: regexp.MustCompile(`^(\d{1,2}|WEBVTT.*)$`), every: regexp.MustCompile(``), some: regexp.MustCompile(`^[\d:]+[,.]\d{3} --> \d`)},
	{cause: "this is one JSON document; give JSON Lines, with an object on each line",
		first: regexp.MustCompile(`^\s*(\[\s*\{\s*".*|[\[{]\s*)$`), every: regexp.MustCompile(``), some: regexp.MustCompile(`"\s*:\s*["\[{]`)},
	{cause: "this is a PDF or RTF document; save its text, a sentence a line", first: regexp.MustCompile(`^(%PDF-\d|\{\\rtf\d)`)},
	{cause: "this is a saved model, and no text; give the corpus here", first: regexp.MustCompile(`^hornalign [a-z0-9-]+ \d+$`)},
}

// linesSeen is how many lines settle what kind a file is of.
const linesSeen = 50

// start returns the first line that is not blank. It does not wait for one.
func (l *lines) start() []byte {
	if first, _ := l.peek(0); !isBlank(first) || len(l.ahead) <= 1 && isBlank(l.source.Unread()) {
		return first
	}
	return l.peekPastBlanks()
}

// refuseForeign names a format that holds no sentences as we read them. It looks past the first line only if that is suspect.
func (l *lines) refuseForeign() error {
	first := l.start()
	for _, kind := range foreignKinds {
		if !kind.first.Match(first) {
			continue
		}
		if kind.every == nil {
			return l.fatalAtStart(kind.cause)
		}
		if sample := l.sample(linesSeen); all(sample, kind.every.Match) && (kind.some == nil || slices.ContainsFunc(sample, kind.some.Match)) {
			return l.fatalAtStart(kind.cause)
		}
	}
	return nil
}

func holdsBoth(format string) string {
	return "this is " + format + ", which holds both sides; give it alone, or give one language in each of two files"
}

// refuseBothSides names a format that cannot be one side of a corpus.
func (l *lines) refuseBothSides() error {
	first := l.start()
	cells := bytes.Count(first, tab)
	switch {
	case isGIZA(first):
		return l.fatalAtStart(holdsBoth("A3"))
	case isJSON(first):
		return l.fatalAtStart(holdsBoth("JSON Lines"))
	case len(first) > 0 && looksLikePO(l):
		return l.fatalAtStart(holdsBoth("PO"))
	case bytes.Contains(first, bars) && all(l.sample(linesSeen), func(line []byte) bool { return bytes.Contains(line, bars) }):
		return l.fatalAtStart(holdsBoth("text with |||"))
	case cells > 0 && l.refuseForeign() == nil:
		sample := l.sample(linesSeen)
		inside := func(line []byte) bool { return bytes.Contains(bytes.TrimSpace(line), tab) }
		if l.source.Sheet || all(sample, func(line []byte) bool { return bytes.Count(line, tab) == cells && inside(line) }) &&
			slices.ContainsFunc(sample, func(line []byte) bool { return bytes.Contains(line, []byte(" ")) }) {
			return l.fatalAtStart(holdsBoth("a table"))
		}
	case cells == 0 && isTable(first):
		return l.fatalAtStart(holdsBoth("a table"))
	}
	return nil
}
