package parsers

import (
	"bytes"
	"slices"
	"strings"
)

// quoting says how a table takes a cell that starts with a quotation mark.
type quoting int

const (
	// ifEvident is for tab-separated text, in which the mark is mostly a word. It is
	// quoting only where it doubles another, or holds a line end.
	ifEvident quoting = iota
	quoted            // as in RFC 4180
	unquoted
)

// dialect is the way in which a table writes its rows.
type dialect struct {
	separator byte
	quoting   quoting
}

// row is one of a table.
type row struct {
	cells []string // without the spaces around them
	line  int      // the first
	lines int
	// What the quotation marks in it are like: around how many cells; doubled or around a line
	// end; in a cell that is not quoted, or after its closing mark; or never closed.
	quotedCells          int
	evident, stray, open bool
}

func (r row) filled() (cells int) {
	for _, cell := range r.cells {
		if cell != "" {
			cells++
		}
	}
	return cells
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// split cuts a text into cells. One whose quoting is broken is taken as it stands.
func (d dialect) split(text string) (r row) {
	for more := true; more; {
		if start := strings.TrimLeft(text, " "); d.quoting != unquoted && strings.HasPrefix(start, `"`) {
			cell, rest, closed := cutQuoted(start)
			// A quotation that runs over several pairs is no cell.
			overPairs := d.separator == '\t' && strings.Contains(cell, "\t") && strings.Contains(cell, "\n")
			if rest = strings.TrimLeft(rest, " "); closed && !overPairs && (rest == "" || rest[0] == d.separator) {
				r.cells, r.quotedCells, r.evident = append(r.cells, strings.Trim(cell, " \t\n")), r.quotedCells+1, r.evident || strings.ContainsAny(cell, "\"\n")
				text, more = rest[min(len(rest), 1):], rest != ""
				continue
			}
			r.open = r.open || !closed
		}
		var cell string
		cell, text, more = strings.Cut(text, string(d.separator))
		r.cells, r.stray = append(r.cells, strings.Trim(cell, " ")), r.stray || strings.Contains(cell, `"`)
	}
	return r
}

// cutQuoted reads a cell that starts with a quotation mark.
func cutQuoted(text string) (cell, rest string, closed bool) {
	for end := 1; ; end += 2 {
		at := strings.IndexByte(text[end:], '"')
		if at < 0 {
			return "", "", false
		}
		if end += at; !strings.HasPrefix(text[end:], `""`) {
			return strings.ReplaceAll(text[1:end], `""`, `"`), text[end+1:], true
		}
	}
}

// peekRow returns the row that starts so many lines ahead. A quoted cell may go on over some more.
func (d dialect) peekRow(l *lines, ahead int) (r row, ok bool) {
	const mostLines = 500
	first, ok := l.peek(ahead)
	if len(first) > maxRecordBytes { // too long to be a pair, which reading it will say
		r = row{cells: []string{string(first)}}
	} else {
		r = d.split(string(first))
	}
	r.line, r.lines = l.number+ahead+1, 1
	for text, n := slices.Clip(first), 1; r.open && n < mostLines && len(text) < maxRecordBytes; n++ {
		line, more := l.peek(ahead + n)
		if !more {
			break
		}
		if text = append(append(text, '\n'), line...); !bytes.ContainsRune(line, '"') {
			continue
		}
		if longer := d.split(string(text)); !longer.open {
			if longer.line, longer.lines = r.line, n+1; !longer.stray {
				r = longer
			}
			break
		}
	}
	return r, ok
}

// sample returns the first rows that have anything in them.
func (d dialect) sample(l *lines) (rows []row) {
	const most = 200
	for ahead := 0; len(rows) < most && ahead < 10*most; {
		r, ok := d.peekRow(l, ahead)
		if !ok {
			break
		}
		if ahead += r.lines; r.filled() > 0 {
			rows = append(rows, r)
		}
	}
	return rows
}

// usualWidth returns the commonest number of cells among some rows that have several, and how many have it.
func usualWidth(rows []row) (width, times int) {
	counts := map[int]int{}
	for _, r := range rows {
		if n := len(r.cells); n > 1 {
			if counts[n]++; counts[n] > times {
				width, times = n, counts[n]
			}
		}
	}
	return width, times
}
