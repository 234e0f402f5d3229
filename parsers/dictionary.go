package parsers

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// ReadDictionary reads a bilingual dictionary whose headwords are in the source
// language, and returns each entry once, in the file's order.
//
// The file is either FreeDict's .dict.dz, or a table: a word or phrase, a tab
// and its translation on each line. Further columns are ignored, and so are
// lines that start with # and have no tab. Two single words may have a space
// between them instead of the tab. The table may also be CSV or xlsx, and
// have quoting, a header, or a first column that numbers the rows.
func ReadDictionary(input Input, options Options) (bitext.Dictionary, error) {
	l, err := openLines(input, options)
	if err != nil {
		return nil, err
	}
	reader := dictionaryReader{lines: l, seen: map[bitext.Translation]bool{}}
	switch {
	case startsNear(l, "00database"):
		return nil, l.faultAt(1, "this is the index of a FreeDict dictionary; give the .dict.dz file beside it")
	case startsNear(l, "00-database"):
		err = reader.readFreeDict()
	default:
		err = reader.readTable()
	}
	if err != nil {
		return nil, err
	}
	return reader.entries, nil
}

// startsNear reports whether one of the first lines starts with prefix.
func startsNear(l *lines, prefix string) bool {
	const near = 20
	for n := range near {
		if line, _ := l.peek(n); bytes.HasPrefix(line, []byte(prefix)) {
			return true
		}
	}
	return false
}

type dictionaryReader struct {
	lines   *lines
	entries bitext.Dictionary
	seen    map[bitext.Translation]bool
}

var gapSpacer = strings.NewReplacer("...", " "+bitext.Gap+" ", "…", " "+bitext.Gap+" ")

// tidyPhrase leaves one space between words, and gaps only between words.
func tidyPhrase(phrase string) string {
	words := strings.Fields(gapSpacer.Replace(phrase))
	for len(words) > 1 && words[0] == bitext.Gap {
		words = words[1:]
	}
	for len(words) > 1 && words[len(words)-1] == bitext.Gap {
		words = words[:len(words)-1]
	}
	return strings.Join(words, " ")
}

// add reports whether both sides have a word.
func (r *dictionaryReader) add(source, target string) bool {
	entry := bitext.Translation{Source: tidyPhrase(source), Target: tidyPhrase(target)}
	if entry.Source == "" || entry.Target == "" {
		return false
	}
	if !r.seen[entry] {
		r.seen[entry] = true
		r.entries = append(r.entries, entry)
	}
	return true
}

// readTable reads the first two columns that are no numbering.
func (r *dictionaryReader) readTable() error {
	file, d := &pairFile{lines: r.lines}, dialect{'\t', ifEvident}
	isRemark := func(r row) bool { return len(r.cells) == 1 && strings.HasPrefix(r.cells[0], "#") }
	var rows []row
	for _, separator := range []byte("\t;,") {
		tried := dialect{separator, quoted}
		found := slices.DeleteFunc(tried.sample(r.lines), isRemark)
		if _, times := usualWidth(found); 2*times > len(found) {
			if d, rows = tried, found; separator == '\t' && (r.lines.source.Sheet || slices.ContainsFunc(rows, func(r row) bool { return r.stray })) {
				d.quoting = unquoted
			}
			break
		}
	}
	t, first, skipped := newLayout(rows, Options{}), 0, new(skips)
	if t.width > 2 && len(t.rows) > 0 && all(column(t.rows, 0), func(cell string) bool { return !hasLetter(cell) }) {
		first = 1
	}
	for {
		row, err := file.nextRow(&d)
		if words := strings.Fields(row.cell(0)); len(row.cells) == 1 && len(words) == 2 && !isRemark(row) {
			row.cells = words
		}
		if err == nil && row.filled() > 0 && !isRemark(row) && row.line > t.header.line && !r.add(row.cell(first), row.cell(first+1)) {
			err = r.lines.faultAt(row.line, "a dictionary line is a word or phrase, a tab, and its translation")
		}
		skipped.good = len(r.entries) > 0
		if err = skipped.excuse(r.lines.options, err); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

var (
	// A FreeDict article starts with a line such as "box /bɔks/ <n>".
	freeDictHeadword = regexp.MustCompile(`^(\S.*?) /[^/ ][^/]*/( .*|,.*)?$`)
	freeDictSense    = regexp.MustCompile(`^ ?\d+\. `)
	freeDictNote     = regexp.MustCompile(`<[^>]*>|\[[^\]]*\]|\([^)]*\)|\{[^}]*\}`)
)

// readFreeDict takes the translations from the line after each headword and
// from its numbered senses. The other lines are the preface, examples and notes.
func (r *dictionaryReader) readFreeDict() error {
	headword, first := "", false
	err := r.lines.each(func(line []byte) error {
		sense := freeDictSense.Find(line)
		if match := freeDictHeadword.FindSubmatch(line); sense == nil && match != nil {
			headword, first = freeDictNote.ReplaceAllString(string(match[1]), ""), true
			return nil
		}
		if first || sense != nil {
			translations := freeDictNote.ReplaceAllString(string(line[len(sense):]), "")
			for translation := range strings.FieldsFuncSeq(translations, func(r rune) bool { return r == ',' || r == ';' }) {
				r.add(headword, strings.ReplaceAll(translation, "‐", "-"))
			}
		}
		first = first && isBlank(line)
		return nil
	})
	if err == nil && len(r.entries) == 0 {
		return r.lines.fault("no FreeDict article (a headword and its /pronunciation/) was found; convert the file to lines of word, tab, translation")
	}
	return err
}
