package annotation

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// block is a sentence with a word on each line.
type block struct {
	line     int
	comments []string
	rows     []row
	// documents counts the marks of a new document before it.
	documents int
}

type row struct {
	line
	cells []string
}

// The columns of CoNLL-U that are read.
const (
	formColumn   = 1
	miscColumn   = 9
	conllColumns = 10
)

const documentStart = "-DOCSTART-"

var (
	// notAWord matches a row of CoNLL-U for a range or an empty node.
	notAWord = regexp.MustCompile(`^\d+[-.]\d+(\t[^\t]*){9}$`)
	// sharpWord matches a row whose word starts as a comment does.
	sharpWord = regexp.MustCompile(`^#\S*([ \t]+[^\s=]+){0,3}[ \t]+(O|[BIESLU]-\S+)\s*$`)
	inlineTag = regexp.MustCompile(`</\w+>|<\w[^<>]*/>`)
)

func (f *file) blocks() (blocks []block) {
	var current block
	for at, l := range append(f.lines(), line{}) {
		switch text := strings.Trim(l.text, " "); {
		case isBlank(text):
			if len(current.rows) > 0 || slices.ContainsFunc(current.comments, func(text string) bool { return strings.HasPrefix(text, "# sent_id") }) {
				blocks, current = append(blocks, current), block{}
			}
		case strings.HasPrefix(text, documentStart):
			current.documents++
		case text[0] == '#' && len(current.rows) == 0 && !sharpWord.MatchString(text):
			current.comments, current.line = append(current.comments, text), cmp.Or(current.line, at+1)
		case !notAWord.MatchString(text):
			cells := strings.Split(text, "\t")
			if len(cells) == 1 {
				cells = splitWords(text)
			}
			current.rows, current.line = append(current.rows, row{l, cells}), cmp.Or(current.line, at+1)
		}
	}
	return blocks
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return strings.TrimSpace(r.cells[column])
	}
	return ""
}

func (r row) misc(key string) string {
	for entry := range strings.SplitSeq(r.cell(miscColumn), "|") {
		if value, ok := strings.CutPrefix(entry, key+"="); ok {
			return value
		}
	}
	return outside
}

// layout says where the rows of a file have their words and their tags.
type layout struct {
	numbered  bool // the first column counts the words, which are in the second
	conllu    bool
	column    int
	key       string // in MISC, in place of a column
	separator string
}

// census counts the tags in some rows: by column, with O and without, and by key of MISC.
type census struct {
	rows        int
	tags, spans map[int]int
	keys        map[string]int
}

func (c *census) add(r row) {
	c.rows++
	for column := 1; column < len(r.cells); column++ {
		if labelTag.MatchString(r.cell(column)) {
			c.tags[column], c.spans[column] = c.tags[column]+1, c.spans[column]+1
		} else if r.cell(column) == outside {
			c.tags[column]++
		}
	}
	for entry := range strings.SplitSeq(r.cell(miscColumn), "|") {
		if key, value, _ := strings.Cut(entry, "="); len(value) > 1 && labelTag.MatchString(value) {
			c.keys[key]++
		}
	}
}

// layoutOf takes the last column, or else the key, that mostly has tags, and some of a span.
func layoutOf(blocks []block) (l layout, labelled bool) {
	l = layout{numbered: true, conllu: true, column: None, separator: "\t"}
	c := census{tags: map[int]int{}, spans: map[int]int{}, keys: map[string]int{}}
	for _, b := range blocks {
		for at, r := range b.rows {
			l.numbered, l.conllu = l.numbered && len(r.cells) > 2 && r.cell(0) == strconv.Itoa(at+1), l.conllu && len(r.cells) == conllColumns
			if c.add(r); !strings.Contains(r.text, "\t") {
				l.separator = " "
			}
		}
	}
	for _, column := range slices.Sorted(maps.Keys(c.tags)) {
		if 2*c.tags[column] > c.rows && (c.spans[column] > 0 || c.spans[l.column] == 0) {
			l.column = column
		}
	}
	l.conllu = l.conllu && l.numbered && c.rows > 0 && l.separator == "\t"
	for _, key := range slices.Sorted(maps.Keys(c.keys)) {
		if l.conllu && l.column == None && c.keys[key] > c.keys[l.key] {
			l.key = key
		}
	}
	return l, l.column != None || l.key != "" || c.rows == 0
}

func (l layout) words(b block) (words []string) {
	column := 0
	if l.numbered {
		column = formColumn
	}
	for _, r := range b.rows {
		words = append(words, cmp.Or(r.cell(column), "_"))
	}
	return words
}

func (l layout) tags(b block) (tags []string, err error) {
	for _, r := range b.rows {
		tag := r.misc(l.key)
		if l.key == "" {
			tag = r.cell(l.column)
		}
		if tags = append(tags, tag); tag != outside && tag != "_" && !labelTag.MatchString(tag) && err == nil {
			err = fmt.Errorf("the row %.40q has no tag such as O, B-PER or I-PER; mend it", r.text)
		}
	}
	return tags, err
}

// sentences returns those of the blocks, with their trees if the file is CoNLL-U.
func (l layout) sentences(f *file, blocks []block) (sentences []bitext.Sentence, err error) {
	var parsed []bitext.Sentence
	if l.conllu {
		options := parsers.Options{SkipBad: f.options.SkipBad, Warn: f.options.Warn}
		if parsed, err = parsers.ReadSentences(parsers.Input{Name: f.name, Reader: strings.NewReader(f.Text)}, options); err != nil {
			return nil, err
		}
	}
	for at, b := range blocks {
		sentence := sentenceOf(l.words(b))
		if len(parsed) == len(blocks) && parsed[at].Len() == sentence.Len() {
			sentence.Tree = parsed[at].Tree
		}
		sentences = append(sentences, sentence)
	}
	return sentences, nil
}

// columns is a source with a word on each line, and its target.
type columns struct {
	File
	layout
	scheme   scheme
	blocks   []block
	target   *file
	lines    []lineTarget
	treebank []block // in place of the lines, if the target is CoNLL-U
}

func readColumns(from, into *file) (*File, error) {
	c := &columns{File: File{Name: from.name}, blocks: from.blocks(), target: into}
	var labelled bool
	if c.layout, labelled = layoutOf(c.blocks); !labelled && inlineTag.MatchString(from.Text) {
		return nil, &parsers.Error{File: from.name, Line: 1, Cause: "this has no labels, but inline tags; read it as markup", Err: ErrMarkup}
	} else if !labelled {
		return nil, from.fault(1, "no column or key of MISC has tags such as B-PER; give BIO with a word on each line, CoNLL-U, or JSON Lines with spans")
	}
	sources, sourceErr := c.sentences(from, c.blocks)
	targets, targetErr := c.readTargets(from)
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return nil, err
	}
	var all [][]string
	for at, b := range c.blocks {
		tags, fault := c.tags(b)
		unit := Unit{Pair: bitext.Pair{Source: sources[at], Target: targets[at]}, Marks: marksOf(tags, sources[at]), Line: b.line}
		if err := c.add(from, unit, fault); err != nil {
			return nil, err
		}
		all = append(all, tags)
	}
	if c.scheme, c.write = schemeOf(all), c.writeRows; c.treebank != nil {
		c.write = c.writeMisc
	}
	return &c.File, nil
}

func (c *columns) readTargets(from *file) (targets []bitext.Sentence, _ error) {
	blocks := c.target.blocks()
	switch l, labelled := layoutOf(blocks); {
	case l.conllu && len(blocks) != len(c.blocks):
		return nil, c.target.fault(1, "it has %d sentences, and %s has %d; give one for each", len(blocks), from.name, len(c.blocks))
	case l.conllu:
		c.treebank = blocks
		return l.sentences(c.target, blocks)
	case labelled && len(blocks) == len(c.blocks) && len(c.target.lines()) > len(blocks):
		return nil, c.target.fault(1, "this has a word and its tag on each line; give the target with a sentence a line, or as CoNLL-U")
	}
	lines, err := c.target.linesFor(len(c.blocks), from)
	for _, l := range lines {
		c.lines = append(c.lines, lineTarget{l, c.target.options.Raw})
		targets = append(targets, c.lines[len(c.lines)-1].sentence())
	}
	return targets, err
}

// miscKey is that of the labels, if the source has them in a column.
const miscKey = "NER"

// writeRows gives each word its number if the source has those, and keeps the comments that do not quote the source.
func (c *columns) writeRows(w io.Writer, places [][]Place) error {
	var lines []string
	for at, unit := range c.Units {
		for range c.blocks[at].documents {
			lines = append(lines, documentStart+c.separator+outside, "")
		}
		for _, comment := range c.blocks[at].comments {
			if strings.HasPrefix(comment, "# text =") {
				comment = "# text = " + c.lines[at].text
			}
			lines = append(lines, comment)
		}
		tags := c.scheme.tags(unit, places[at])
		for word, form := range c.lines[at].words(unit.Target) {
			cells := []string{strconv.Itoa(word + 1), strings.ReplaceAll(form, "\t", " "), tags[word]}
			switch {
			case c.key != "":
				cells = slices.Concat(cells[:2], slices.Repeat([]string{"_"}, miscColumn-2), []string{c.key + "=" + tags[word]})
			case !c.numbered:
				cells = cells[1:]
			}
			lines = append(lines, strings.Join(cells, c.separator))
		}
		lines = append(lines, "")
	}
	return writeLines(w, lines)
}

// writeMisc adds the tags to the target's own file, in place of any that it has under the same key.
func (c *columns) writeMisc(w io.Writer, places [][]Place) error {
	var text strings.Builder
	key, done := cmp.Or(c.key, miscKey)+"=", 0
	for at, unit := range c.Units {
		for word, tag := range c.scheme.tags(unit, places[at]) {
			r := c.treebank[at].rows[word]
			entries := slices.DeleteFunc(strings.Split(r.cell(miscColumn), "|"), func(entry string) bool { return entry == "_" || entry == "" || strings.HasPrefix(entry, key) })
			text.WriteString(c.target.Text[done : r.Start+strings.LastIndexByte(r.text, '\t')+1])
			text.WriteString(strings.Join(append(entries, key+tag), "|"))
			done = r.End
		}
	}
	return c.target.Write(w, text.String()+c.target.Text[done:])
}
