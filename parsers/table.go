package parsers

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A table is CSV, tab-separated text or a spreadsheet. Tab-separated text that starts with a pair, and
// perhaps its links, is plain: it is read a line at a time, and a blank line in it is an empty pair.

// startsPlain reports whether the first line of a file settles that it is plain, so that no other is awaited.
func startsPlain(line []byte) bool {
	r := dialect{'\t', unquoted}.split(string(line))
	if len(r.cells) < 2 || len(r.cells) > 3 || isHeader(r, nil, Options{}) {
		return false
	}
	_, err := parseLinks([]byte(r.cell(2)), false)
	numeral := len(r.cells) == 2 && r.filled() == 2 && !strings.Contains(r.cells[1], " ") // as in 1, un
	return err == nil && all(r.cells[:2], func(cell string) bool { return (numeral || !isCode(cell)) && !mayBeQuoted(cell) })
}

// mayBeQuoted is false of tokenised text, in which a space follows the mark.
func mayBeQuoted(cell string) bool { return len(cell) > 1 && cell[0] == '"' && cell[1] != ' ' }

var separatorLine = regexp.MustCompile(`^"?sep=([,;|\t])"?[,;]*$`)

// table returns the way to read a file that starts as a table, or nil if it does not.
func (p *pairFile) table(first []byte) (func() (Record, error), error) {
	chosen := p.options.Columns[0] != ""
	if !chosen && !p.source.Sheet && startsPlain(first) {
		return p.plainRows(ifEvident), nil
	}
	d, rows := p.findDialect(first)
	if d.separator == 0 {
		return nil, nil
	}
	t, isText := newLayout(rows, p.options), d.separator == '\t' && !p.source.Sheet
	if isText && !chosen && t.header.cells == nil && isPlain(rows) {
		if t.width == 2 && len(rows) > 2 && all(column(rows, 0), isCode) && t.holdsSentences(1) {
			p.warnOnce(rows[0].line, "the first column looks like ids, and is read as the source; if this is one side, give the other as a second file")
		}
		return p.plainRows(d.quoting), nil
	}
	start := cmp.Or(t.header.line, rows[0].line)
	if cause, kind := t.choose(p.options); kind != nil {
		return nil, &Error{File: p.name, Line: start, Cause: cause, Err: kind}
	}
	if p.namesLanguages = slices.ContainsFunc(t.headings, func(h heading) bool { return h.role == languageRole }); isText && t.width == 2 && t.header.cells != nil && !chosen {
		p.warnOnce(start, "this line is read as a header, and not as pair 0")
	}
	skipped := t.header.line + t.header.lines - 1
	if t.header.cells == nil && len(rows[0].cells) == 1 && len(rows) > 1 {
		skipped = rows[0].line + rows[0].lines - 1
		p.warnOnce(start, "this line has one cell, so it is read as a title")
	}
	for p.number < skipped {
		_, _ = p.next() // a line that peek returned
	}
	t.rows, t.keepsEmpty = nil, isText && t.isOurs()
	return func() (Record, error) { return p.tableRecord(&d, t) }, nil
}

// isPlain is true of rows that have two cells, or a third that is most often links.
func isPlain(rows []row) bool {
	width, _ := usualWidth(rows)
	thirds := column(rows, 2)
	others := slices.DeleteFunc(slices.Clone(thirds), func(cell string) bool { return isPlainLinks([]byte(cell)) })
	return width == 2 || width == 3 && 2*len(others) <= len(thirds)
}

// findDialect tries each separator on the first rows. It returns none if the file is no table.
func (p *pairFile) findDialect(first []byte) (best dialect, rows []row) {
	if p.source.Sheet {
		best = dialect{'\t', unquoted}
		rows = best.sample(p.lines)
		for at := range rows { // a sheet leaves out the empty cells at the end of a row
			for _, other := range rows {
				rows[at].cells = append(rows[at].cells, make([]string, max(len(other.cells)-len(rows[at].cells), 0))...)
			}
		}
		if width, _ := usualWidth(rows); width == 0 {
			return dialect{}, nil
		}
		return best, rows
	}
	separators, declared := "\t;,", separatorLine.FindSubmatch(first)
	if declared != nil {
		separators = string(declared[1])
		_, _ = p.next() // the line that peek returned
	}
	bestScore := 0
	for _, separator := range []byte(separators) {
		d := dialect{separator, quoted}
		found := d.sample(p.lines)
		if separator == '\t' {
			d, found = p.tabDialect(found)
		}
		_, times := usualWidth(found)
		headed := newLayout(found, p.options).header.cells != nil
		score := 2 * times
		if headed {
			score += len(found)
		}
		switch {
		case times == 0 || slices.ContainsFunc(found, func(r row) bool { return r.quotedCells == 0 && strings.Contains(r.cell(0), string(bars)) }) && !headed:
		case separator == '\t' && (headed || 2*times > len(found) || bytes.Contains(first, tab)):
			return d, found
		case score > bestScore && (headed || declared != nil || p.options.Columns[0] != "" || separator != '\t' && p.isEvidentlyCSV(d, found)):
			best, rows, bestScore = d, found, score
		}
	}
	return best, rows
}

// tabDialect says whether tab-separated text is quoted, given its first rows as they are if so.
func (p *pairFile) tabDialect(rows []row) (dialect, []row) {
	d := dialect{'\t', unquoted}
	asIs := d.sample(p.lines)
	_, timesAsIs := usualWidth(asIs)
	_, times := usualWidth(rows)
	switch {
	case !slices.ContainsFunc(asIs, func(r row) bool { return r.stray }):
		d.quoting = ifEvident
	case slices.ContainsFunc(rows, func(r row) bool { return r.stray }) || times*len(asIs) < timesAsIs*len(rows):
	case slices.ContainsFunc(rows, func(r row) bool { return r.evident }), newLayout(rows, p.options).header.cells != nil,
		len(rows) > 1 && all(rows, func(r row) bool { return r.quotedCells > 1 }) && !strings.HasPrefix(asIs[0].cell(0), `" `):
		return dialect{'\t', quoted}, rows
	}
	return d, asIs
}

// isEvidentlyCSV tells a table with no header from text in one language, whose commas come in any number and before a space.
func (p *pairFile) isEvidentlyCSV(d dialect, rows []row) bool {
	if len(rows) > 1 && len(rows[0].cells) == 1 {
		rows = rows[1:] // a title
	}
	_, times := usualWidth(rows)
	tight := 0
	for _, r := range rows {
		line, _ := p.peek(r.line - p.number - 1)
		if r.quotedCells > 0 || bytes.Count(line, []byte{d.separator}) > bytes.Count(line, []byte{d.separator, ' '}) {
			tight++
		}
	}
	return 3*times >= 2*len(rows) && 2*tight > len(rows)
}

// nextRow reads a row. A dialect that waits for evidence of quoting is settled by the first for it or against.
func (p *pairFile) nextRow(d *dialect) (row, error) {
	r, _ := dialect{d.separator, unquoted}.peekRow(p.lines, 0)
	switch {
	case !r.stray || d.quoting == unquoted:
	case d.quoting == quoted:
		r, _ = d.peekRow(p.lines, 0)
	case !all(r.cells, func(cell string) bool { return !strings.Contains(cell, `"`) || mayBeQuoted(cell) }):
		d.quoting = unquoted
	default:
		if read, _ := d.peekRow(p.lines, 0); read.evident && !read.stray && len(read.cells) > 1 && (read.lines == 1 || len(read.cells) <= max(len(r.cells), 2)) {
			r, d.quoting = read, quoted
		}
	}
	for range r.lines {
		if _, err := p.next(); err != nil {
			return r, err
		}
	}
	for at, cell := range r.cells {
		if r.quotedCells > 0 {
			cell = unwrapped.Replace(cell)
		}
		if d.separator != '\t' && len(cell) > 1 && InertCell(cell[1:]) == cell {
			cell = cell[1:]
		}
		r.cells[at] = cell
	}
	return r, nil
}

func (p *pairFile) plainRows(quoting quoting) func() (Record, error) {
	d := dialect{'\t', quoting}
	asIs := p.byLine(func(line []byte) (Record, error) { return p.separated(line, tab) })
	return func() (Record, error) {
		line, _ := p.peek(0)
		if d.quoting == unquoted || !bytes.ContainsRune(line, '"') {
			return asIs()
		}
		r, err := p.nextRow(&d)
		if err != nil {
			return Record{}, err
		}
		if r.quotedCells > 0 {
			line = []byte(strings.Join(r.cells, "\t"))
		}
		return p.separated(line, tab)
	}
}

// tableRecord passes over the empty rows. One whose cells are all quoted is an empty pair.
func (p *pairFile) tableRecord(d *dialect, t *layout) (record Record, err error) {
	var r row
	for r.filled() == 0 && r.quotedCells < 2 && (!t.keepsEmpty || len(r.cells) < t.width) && (len(p.spoiled) == 0 || p.spoiled[0].Line > p.number) {
		if r, err = p.nextRow(d); err != nil {
			return Record{}, err
		}
	}
	switch beyond := (row{cells: r.cells[min(len(r.cells), t.width):]}); {
	case r.open && d.quoting == quoted:
		return Record{}, as(ErrBadPair, p.faultAt(r.line, "a quotation mark opens a cell, and none closes it; mend the row"))
	case !p.source.Sheet && (beyond.filled() > 0 || len(r.cells) <= max(t.sides[0], t.sides[1])):
		return Record{}, as(ErrBadPair, p.faultAt(r.line, "the row has %d cells, and the table %d; put quotation marks around a cell that holds %q", len(r.cells), t.width, d.separator))
	}
	if record.Pair, err = p.pair([]byte(r.cell(t.sides[0])), []byte(r.cell(t.sides[1]))); err != nil {
		return Record{}, err
	}
	var own fields
	for at, cell := range r.cells {
		if at >= t.width {
			own.add(fmt.Sprint("column", at+1), cell)
		} else if t.names[at] != "" {
			own.add(t.names[at], strings.Clone(cell))
		}
	}
	record.Pair.Metadata = own.metadata()
	if record.Links, err = parseLinks([]byte(r.cell(t.links)), p.options.OneBased); err != nil {
		return Record{}, p.faultAt(r.line, "%w", err)
	}
	return record, p.checkRecord(r.line, record)
}
