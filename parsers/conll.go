package parsers

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// The columns that CoNLL-U and CoNLL-X share, and MISC, which is CoNLL-U's.
const (
	idColumn = iota
	formColumn
	lemmaColumn
	uposColumn
	xposColumn
	featsColumn
	headColumn
	relColumn
	_
	miscColumn
	columns
)

// conllRow also matches a row whose tabs became spaces, to refuse it by name.
var conllRow = regexp.MustCompile(`^ *\d+([-.]\d+)?((\t[^\t]*){5}|( +\S+){4} +(_|\S+=\S+) +(\d+|_) +\S+ +\S+ +\S+ *$)`)

var (
	conllHead = regexp.MustCompile(`^ *(\d+|_) *$`)
	// conllHeader names the columns: as the comment of CoNLL-U Plus, or as the first row of a table.
	conllHeader = regexp.MustCompile(`^(?i)(?:#\s*global\.columns\s*=(.*)|#? *(ID\tFORM\t.*))$`)
)

// columnNames are those of CoNLL-U, and then those that CoNLL-X has in their place.
var columnNames = map[string]int{
	"ID": idColumn, "FORM": formColumn, "LEMMA": lemmaColumn, "UPOS": uposColumn, "XPOS": xposColumn, "FEATS": featsColumn, "HEAD": headColumn, "DEPREL": relColumn, "MISC": miscColumn,
	"CPOSTAG": uposColumn, "POSTAG": xposColumn, "UPOSTAG": uposColumn, "XPOSTAG": xposColumn,
}

// declare takes the columns from a line that names them, and reports whether this is one.
func (s *side) declare(line []byte) (is bool, err error) {
	if line[0] >= '0' && line[0] <= '9' || line[0] == '#' && !bytes.Contains(line, []byte("olumns")) && !bytes.Contains(line, tab) {
		return false, nil // most lines, and quickly
	}
	match := conllHeader.FindSubmatch(line)
	if match == nil {
		return false, nil
	}
	s.declared = nil
	for name := range strings.FieldsSeq(strings.ToUpper(string(match[1]) + string(match[2]))) {
		column, known := columnNames[name]
		if !known {
			column = -1
		}
		s.declared = append(s.declared, column)
	}
	if !slices.Contains(s.declared, formColumn) {
		return true, &Error{File: s.name, Line: s.number, Cause: "the columns of this CoNLL file include no FORM, so it has no words; export it with them"}
	}
	return true, nil
}

// splitDeclared is splitRow for a file that names its columns. One that it lacks is empty, or for the id counts by itself.
func (s *side) splitDeclared(line []byte, cells *[columns][]byte) error {
	found := bytes.Split(bytes.TrimRight(line, "\t "), tab)
	if len(found) != len(s.declared) {
		return s.fault("the row has %d tab-separated columns, and the file names %d", len(found), len(s.declared))
	}
	cells[idColumn], cells[headColumn] = strconv.AppendInt(nil, int64(len(s.nodes)+1), 10), []byte("_")
	for at, column := range s.declared {
		if column >= 0 {
			cells[column] = bytes.Trim(found[at], " ")
		}
	}
	return nil
}

// looksLikeCoNLL also goes by the comments and by the second row, so that a
// file whose first row is broken is not taken for text.
func looksLikeCoNLL(l *lines) bool {
	for n := 0; ; n++ {
		line, ok := l.peek(n)
		switch {
		case !ok:
			return false
		case marksSentence(line) || conllRow.Match(line) || conllHeader.Match(line):
			return true
		case bytes.HasPrefix(line, []byte("1\t")):
			second, _ := l.peek(n + 1)
			return conllRow.Match(second)
		case !isBlank(line) && line[0] != '#':
			return false
		}
	}
}

// marksSentence is true of a comment that makes a block with no words an empty sentence.
func marksSentence(comment []byte) bool {
	return bytes.HasPrefix(comment, []byte("# sent_id")) || bytes.HasPrefix(comment, []byte(textKey))
}

const (
	textKey = "# text ="
	idKey   = "# sent_id ="
)

// nextIsRow says whether the next line that is not blank is a row.
func (s *side) nextIsRow() bool {
	line := s.peekPastBlanks()
	return conllRow.Match(line) || s.declared != nil && line != nil && line[0] != '#'
}

// conllSentence reads a block. After a fault it reads on to the block's end.
func (s *side) conllSentence() (bitext.Sentence, error) {
	s.scratch, s.nodes, s.rows = s.scratch[:0], s.nodes[:0], s.rows[:0]
	var fault error
	raw := spelling{ranges: map[int]multiword{}}
	for started, hasText := false, false; ; {
		line, err := s.next()
		if err != nil && (!started || !errors.Is(err, io.EOF)) {
			return bitext.Sentence{}, err
		}
		if line = bytes.TrimLeft(line, " "); isBlank(line) {
			// A blank line may stand between a sentence's comments and its rows.
			if started && (!hasText || len(s.nodes) > 0 || fault != nil || !s.nextIsRow()) {
				break
			}
			continue
		}
		if declares, err := s.declare(line); err != nil {
			return bitext.Sentence{}, err
		} else if declares {
			continue
		}
		if !started {
			s.start, s.sentID = s.number, s.sentID[:0]
		}
		started = started || line[0] != '#' || marksSentence(line)
		if s.options.Surfaces {
			raw.note(line)
		}
		if line[0] == '#' {
			hasText = s.noteComment(line) || hasText
		} else if fault == nil {
			fault = s.addRow(line)
		}
	}
	if fault = cmp.Or(fault, s.checkTree()); fault != nil || len(s.nodes) == 0 {
		return bitext.Sentence{}, fault
	}
	s.modernise(s.nodes)
	sentence := bitext.Sentence{Words: s.words.clone(s.scratch), Tree: s.trees.clone(s.nodes)}
	if s.options.Surfaces {
		sentence.Surface = raw.surface(sentence)
	}
	return sentence, nil
}

// noteComment keeps the id of a sentence, and reports whether a comment gives its text.
func (s *side) noteComment(line []byte) bool {
	if id, isID := bytes.CutPrefix(line, []byte(idKey)); isID {
		s.sentID = append(s.sentID[:0], bytes.TrimSpace(id)...)
	}
	text, isText := bytes.CutPrefix(line, []byte(textKey))
	return isText && !isBlank(text)
}

// notAWord matches the id of a range or an empty node, neither of which is a syntactic word.
var notAWord = regexp.MustCompile(`^\d+[-.]\d+$`)

// splitRow fills cells, and counts the columns up to the last that is not empty.
func splitRow(line []byte, cells *[columns][]byte) (found int) {
	for column, start := 0, 0; start <= len(line); column++ {
		end := start
		for end < len(line) && line[end] != '\t' {
			end++
		}
		cell := line[start:end]
		if start = end + 1; len(cell) > 0 && (cell[0] == ' ' || cell[len(cell)-1] == ' ') {
			cell = bytes.Trim(cell, " ")
		}
		if column < columns {
			cells[column] = cell
		}
		if column < columns || len(cell) > 0 {
			found = column + 1
		}
	}
	return found
}

func (s *side) addRow(line []byte) error {
	var cells [columns][]byte
	if s.declared != nil {
		if err := s.splitDeclared(line, &cells); err != nil {
			return err
		}
	} else if found := splitRow(line, &cells); found <= relColumn || found > columns {
		return s.fault("the row has %d tab-separated columns; CoNLL-U and CoNLL-X have 10", found)
	}
	if bytes.ContainsAny(cells[idColumn], "-.") && notAWord.Match(cells[idColumn]) {
		return nil
	}
	if id, err := strconv.Atoi(string(cells[idColumn])); err != nil || id != len(s.nodes)+1 {
		return s.fault("word id %q where %d is due; ids count from 1, and a blank line ends a sentence", cells[idColumn], len(s.nodes)+1)
	}
	if len(s.nodes) == MaxSentenceWords {
		return tooLong(s.lines)
	}
	head := 0
	if cell := string(cells[headColumn]); cell != "_" {
		var err error
		if head, err = strconv.Atoi(cell); err != nil || head < 0 {
			return s.fault("head %q is not a word id; use 0 for the root", cells[headColumn])
		}
	}
	s.scratch = append(s.scratch, cmp.Or(s.intern(cells[formColumn]), "_"))
	s.rows = append(s.rows, s.number)
	s.nodes = append(s.nodes, bitext.Node{
		Lemma: s.column(cells[lemmaColumn]), UPOS: s.column(cells[uposColumn]), XPOS: s.column(cells[xposColumn]),
		Feats: s.column(cells[featsColumn]), Rel: s.column(cells[relColumn]), Misc: s.column(cells[miscColumn]),
		Head: head - 1,
	})
	return nil
}

func (s *side) column(cell []byte) string {
	if len(cell) == 0 || string(cell) == "_" {
		return ""
	}
	return s.intern(cell)
}

func (s *side) checkTree() error {
	for i, node := range s.nodes {
		if node.Head >= len(s.nodes) {
			return as(ErrBadPair, s.faultAt(s.rows[i], "head %d is out of range: the sentence has %d words; mend the tree", node.Head+1, len(s.nodes)))
		}
	}
	for i := range s.nodes {
		at := i
		for steps := 0; at != bitext.NoHead; steps++ {
			if steps > len(s.nodes) {
				return as(ErrBadPair, s.faultAt(s.rows[at], "the heads form a cycle through word %d; mend the tree", at+1))
			}
			at = s.nodes[at].Head
		}
	}
	return nil
}
