package parsers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
)

// layout says what the columns of a table hold. It is found from the first rows.
type layout struct {
	header   row // with no cells if there is none
	headings []heading
	rows     []row // after the header
	width    int

	sides [2]int
	links int // or -1
	names []string
	// keepsEmpty says that a row with nothing in it is a pair.
	keepsEmpty bool
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }
func hasDigit(text string) bool  { return strings.ContainsFunc(text, unicode.IsDigit) }

// isCode is true of a number, and of an id such as s12 or GEN 1:1.
func isCode(cell string) bool {
	return !hasLetter(cell) || hasDigit(cell) && !strings.Contains(cell, " ") && !isUnspaced(cell) || verseID.FindString(cell) == cell
}

func isUnspaced(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool {
		return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Khmer, unicode.Lao, unicode.Myanmar)
	})
}

// column returns the cells of a column that have anything in them.
func column(rows []row, at int) (cells []string) {
	for _, r := range rows {
		if cell := r.cell(at); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

func newLayout(rows []row, options Options) *layout {
	const mostAbove = 10 // rows of a title
	t := &layout{rows: rows, links: -1}
	for at, r := range rows[:min(len(rows), mostAbove)] {
		if isHeader(r, rows[at+1:], options) && all(rows[:at], func(above row) bool { return above.filled() < r.filled() }) {
			t.header, t.rows = r, rows[at+1:]
			break
		}
	}
	if t.width, _ = usualWidth(rows); t.header.cells != nil {
		t.width = len(t.header.cells)
	}
	for at := range t.width {
		t.headings = append(t.headings, headingOf(t.header.cell(at)))
	}
	return t
}

// isHeader goes by the user's names, by the usual ones, or by a word above a column of numbers.
func isHeader(r row, below []row, options Options) bool {
	names := slices.DeleteFunc(slices.Clone(options.Columns[:]), func(name string) bool { return !hasLetter(name) })
	if len(names) > 0 && all(names, func(name string) bool { return r.find(name) >= 0 }) {
		return true
	}
	var texts []heading
	known, linked := 0, r.cell(2) != "" && isPlainLinks([]byte(r.cell(2)))
	for at, cell := range r.cells {
		h := headingOf(cell)
		if h.role != noRole {
			known++
		}
		if (h.role.isText() || h.language != "") && !slices.Contains(texts, h) {
			texts = append(texts, h)
		}
		if codes := column(below, at); r.filled() > 2 && !linked && hasLetter(cell) && !hasDigit(cell) && len(codes) > 0 && (len(codes) > 1 || h.role != noRole) && all(codes, hasDigit) && all(codes, isCode) {
			return true
		}
	}
	return len(texts) > 1 && (known == r.filled() || r.filled() > 2 && all(r.cells, func(cell string) bool { return len(cell) < 40 && !hasDigit(cell) && strings.Count(cell, " ") < 3 }))
}

func (r row) find(name string) int {
	if at := slices.Index(r.cells, name); at >= 0 {
		return at
	}
	return slices.IndexFunc(r.cells, func(cell string) bool { return strings.EqualFold(cell, strings.TrimSpace(name)) })
}

// where lists the columns that pass a test.
func (t *layout) where(test func(column int) bool) (columns []int) {
	for at := range t.width {
		if test(at) {
			columns = append(columns, at)
		}
	}
	return columns
}

func (t *layout) having(role role) []int {
	return t.where(func(at int) bool { return t.headings[at].role == role })
}

// holdsSentences is true of a column in which some cell has several words.
func (t *layout) holdsSentences(at int) bool {
	return slices.ContainsFunc(column(t.rows, at), func(cell string) bool { return !isCode(cell) && (strings.Contains(cell, " ") || isUnspaced(cell)) })
}

// holdsText is false of numbers and ids, and of what the header calls something else.
func (t *layout) holdsText(at int) bool {
	cells, h := column(t.rows, at), t.headings[at]
	if len(t.rows) == 0 || h.role > languageRole && (h.language == "" || !t.holdsSentences(at)) { // id is also Indonesian
		return h.role.isText()
	}
	return 2*len(slices.DeleteFunc(slices.Clone(cells), isCode)) > len(cells) || t.holdsSentences(at)
}

// holdsLabels is true of single words that recur, or that are keys such as menu.open.
func (t *layout) holdsLabels(at int) bool {
	cells := column(t.rows, at)
	return !t.headings[at].role.isText() && !t.holdsSentences(at) &&
		(len(slices.Compact(slices.Sorted(slices.Values(cells)))) < len(cells) || all(cells, func(cell string) bool { return strings.ContainsAny(strings.TrimRight(cell, "."), "_./:") }))
}

// choose finds the two sides, and says why not if it cannot.
func (t *layout) choose(options Options) (cause string, kind error) {
	switch {
	case options.Columns[0] != "":
		for side, name := range options.Columns {
			number, err := strconv.Atoi(strings.TrimSpace(name))
			if t.sides[side] = number - 1; err != nil {
				t.sides[side] = t.header.find(name)
			}
			if t.sides[side] < 0 || t.sides[side] >= t.width {
				return fmt.Sprintf("there is no column %q; choose two of %s", name, t), ErrColumns
			}
		}
	case options.Languages[0] != "" && slices.ContainsFunc(t.headings, func(h heading) bool { return h.role == languageRole }):
		for side, code := range options.Languages {
			wanted := tagOf(code)
			found := t.where(func(at int) bool { return t.headings[at].language == wanted || tagOf(t.header.cell(at)) == wanted })
			if len(found) == 0 {
				found = t.where(func(at int) bool { return isFormOf(t.headings[at].language, cmp.Or(codeOf(wanted), wanted)) })
			}
			if found = slices.DeleteFunc(found, func(at int) bool { return !t.holdsText(at) }); len(found) != 1 {
				return fmt.Sprintf("no one column is headed %s; choose two of %s", code, t), ErrColumns
			}
			t.sides[side] = found[0]
		}
	case !t.chooseThePlain():
		return fmt.Sprintf("the table does not show which columns are the source and the target; choose two of %s", t), ErrColumns
	}
	t.nameTheRest(options.OneBased)
	return "", nil
}

// isOurs is true of the TSV that a [Writer] gives with fields: no header, and the sides and their links first.
func (t *layout) isOurs() bool {
	return t.header.cells == nil && t.width > 3 && t.holdsText(0) && t.holdsText(1) && all(column(t.rows, 2), func(cell string) bool { return isPlainLinks([]byte(cell)) })
}

func (t *layout) chooseThePlain() bool {
	sources, targets, texts := t.having(sourceRole), t.having(targetRole), t.where(t.holdsText)
	if len(sources) == 1 && len(targets) == 1 {
		t.sides = [2]int{sources[0], targets[0]}
		return true
	}
	if t.isOurs() {
		texts = []int{0, 1}
	}
	if named := slices.DeleteFunc(slices.Clone(texts), func(at int) bool { return t.headings[at].role != languageRole }); len(named) == 2 && len(texts) > 2 &&
		all(texts, func(at int) bool {
			return slices.Contains(named, at) || t.headings[at].role == sourceRole || !t.holdsSentences(at)
		}) {
		texts = named // a column called source then says where the text is from
	}
	if len(texts) > 2 {
		texts = slices.DeleteFunc(texts, t.holdsLabels)
	}
	if len(texts) != 2 {
		return false
	}
	if t.sides = [2]int(texts); t.headings[texts[0]].role == targetRole || t.headings[texts[1]].role == sourceRole {
		t.sides = [2]int{texts[1], texts[0]}
	}
	return true
}

// nameTheRest finds the links and the id, and gives every other column the name of its field.
func (t *layout) nameTheRest(oneBased bool) {
	t.names = make([]string, t.width)
	others := t.where(func(at int) bool { return !slices.Contains(t.sides[:], at) })
	isLinks := func(at int) bool {
		cells := column(t.rows, at)
		if t.header.cells != nil && t.headings[at].role != linksRole || t.header.cells == nil && at != max(t.sides[0], t.sides[1])+1 {
			return false
		}
		return all(cells, func(cell string) bool {
			links, err := parseLinks([]byte(cell), oneBased)
			return errors.Is(err, ErrZeroBased) || err == nil && all(links.Possible, func(link bitext.Link) bool { return link.Source < 1000 }) // or it is a month
		})
	}
	if at := slices.IndexFunc(others, isLinks); at >= 0 {
		t.links = others[at]
		others = slices.Delete(others, at, at+1)
	}
	id := slices.IndexFunc(others, func(at int) bool { return strings.EqualFold(t.header.cell(at), bitext.IDField) })
	if id < 0 {
		id = slices.IndexFunc(others, func(at int) bool {
			cells := column(t.rows, at)
			unnamed := t.header.cell(at) == "" && len(cells) > 0 && all(cells, func(cell string) bool { return hasLetter(cell) || !strings.ContainsAny(cell, ".,") })
			return (t.headings[at].role == idRole || unnamed && (at < t.sides[0] || at == t.links+1)) && !t.holdsSentences(at) && len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
		})
	}
	for place, at := range others {
		if t.names[at] = cmp.Or(t.header.cell(at), fmt.Sprint("column", at+1)); place == id {
			t.names[at] = bitext.IDField
		}
	}
}

// String lists the columns, each with its heading or its first cell.
func (t *layout) String() string {
	const most = 30
	var columns []string
	for at := range min(t.width, most) {
		text := t.header.cell(at)
		if cells := column(t.rows, at); text == "" && len(cells) > 0 {
			text = cells[0]
		}
		columns = append(columns, fmt.Sprintf("%d %.24q", at+1, text))
	}
	return strings.Join(columns, ", ")
}
