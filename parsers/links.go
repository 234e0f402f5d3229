package parsers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/bitext"
)

// LinkFile is the links of a file, pair by pair.
type LinkFile struct {
	Name  string
	Pairs []bitext.Gold
	// numbered says that the file lists links by the number of their pair, so
	// that pairs at its end which have no links are not among Pairs.
	numbered bool
	lines    []int // where each pair's links begin
	options  Options
	skips    skips
	// A part of a file has so many pairs before it. It is unfinished if the corpus goes on after it.
	before     int
	unfinished bool
}

// ReadLinks reads "i-j" lines, the 2003 shared task's format, CoNLL-U with
// links in MISC, or any corpus file that holds links.
func ReadLinks(input Input, options Options) (*LinkFile, error) {
	l, err := openLines(input, options)
	if err != nil {
		return nil, err
	}
	return readLinks(l)
}

func readLinks(l *lines) (_ *LinkFile, err error) {
	file := &LinkFile{Name: l.name, options: l.options}
	first := l.peekPastBlanks()
	switch {
	case isPlainLinks(first):
		err = l.each(func(line []byte) error { return file.addPlain(l, line) })
	case sharedTaskLink.Match(first):
		file.numbered = true
		err = l.each(func(line []byte) error { return file.addSharedTask(l, line) })
		for k := range file.Pairs {
			sortLinks(&file.Pairs[k])
		}
	case isJSON(first):
		err = l.each(func(line []byte) error { return file.addJSON(l, line) })
	case looksLikeCoNLL(l) && (!isTable(first) || (&pairFile{lines: l}).startsAsCoNLL(first)):
		l.options.MiscLinks = true
		if err = file.addRecords(l, newSide(l).record); err == nil && !slices.ContainsFunc(file.Pairs, hasLinks) {
			l.warnOnce(1, "this CoNLL file holds no links: no word has "+sureKey+" in its MISC column")
		}
	case isGIZA(first), isTable(first), bytes.Count(first, bars) == 2:
		err = file.addRecords(l, (&pairFile{lines: l}).record)
	default:
		err = l.each(func(line []byte) error { return file.addPlain(l, line) })
	}
	if file.skips.good = slices.ContainsFunc(file.Pairs, hasLinks); err == nil && file.skips.first != nil && !file.skips.good {
		err = file.skips.excuse(file.options, io.EOF)
	}
	return file, err
}

// isTable is true of the first line of a table that may have links: one with a header, or with tabs between three columns.
func isTable(first []byte) bool {
	return bytes.Count(first, tab) > 1 || slices.ContainsFunc([]byte(",;"), func(separator byte) bool {
		return isHeader(dialect{separator, quoted}.split(string(first)), nil, Options{})
	})
}

// All returns the sure and possible links of each pair together.
func (f *LinkFile) All() []bitext.Links {
	links := make([]bitext.Links, len(f.Pairs))
	for k, pair := range f.Pairs {
		links[k] = pair.Possible
	}
	return links
}

func (f *LinkFile) add(links bitext.Gold, line int) {
	f.Pairs, f.lines = append(f.Pairs, links), append(f.lines, line)
}

func (f *LinkFile) addPlain(l *lines, line []byte) error {
	links, err := parseLinks(line, f.options.OneBased)
	if err != nil {
		err = l.fault("%w", err)
	}
	f.add(links, l.number)
	return f.skips.excuse(f.options, err)
}

func (f *LinkFile) addRecords(l *lines, next func() (Record, error)) error {
	return (&Reader{options: f.options, next: next}).Each(func(record Record) error {
		f.add(record.Links, l.number)
		return nil
	})
}

func (f *LinkFile) addJSON(l *lines, line []byte) error {
	var parsed struct{ Links, Possible []jsonLink }
	if len(line) > maxRecordBytes || !isBlank(line) && (json.Unmarshal(line, &parsed) != nil || parsed.Links == nil) {
		f.add(bitext.Gold{}, l.number)
		return f.skips.excuse(f.options, l.fault(`each line must be an object with "links", as in {"links": [[0, 1]]}`))
	}
	f.add(JSONRecord{Links: parsed.Links, Possible: parsed.Possible}.links(), l.number)
	return nil
}

// sharedTaskLink is "pair source target [S|P] [confidence]", counted from 1, with 0 for null.
var sharedTaskLink = regexp.MustCompile(`^\s*(\d{1,9})\s+(\d{1,6})\s+(\d{1,6})(?:\s+([SPsp]))?(?:\s+[\d.]+)?\s*$`)

func (f *LinkFile) addSharedTask(l *lines, line []byte) error {
	if isBlank(line) {
		return nil
	}
	match := sharedTaskLink.FindSubmatch(line)
	var numbers [3]int
	for k := 0; k < len(numbers) && match != nil; k++ {
		numbers[k], _ = strconv.Atoi(string(match[k+1])) // a few digits
	}
	if numbers[0] == 0 {
		return f.skips.excuse(f.options, l.fault("not a link of the shared task; write 'pair source target S', all from 1"))
	}
	const longestGap = 1_000_000
	if numbers[0] > l.number+longestGap {
		return f.skips.excuse(f.options, l.fault("pair %d is far beyond those before it; number the pairs from 1", numbers[0]))
	}
	for len(f.Pairs) < numbers[0] {
		f.add(bitext.Gold{}, l.number)
	}
	if links := &f.Pairs[numbers[0]-1]; numbers[1] > 0 && numbers[2] > 0 {
		addLink(links, bitext.Link{Source: numbers[1] - 1, Target: numbers[2] - 1}, !bytes.EqualFold(match[4], []byte("P")))
	}
	return nil
}

func hasLinks(links bitext.Gold) bool { return len(links.Possible) > 0 }

func addLink(links *bitext.Gold, link bitext.Link, sure bool) {
	links.Possible = append(links.Possible, link)
	if sure {
		links.Sure = append(links.Sure, link)
	}
}

func sortLinks(links *bitext.Gold) {
	links.Sure, links.Possible = bitext.NewLinks(links.Sure), bitext.NewLinks(links.Possible)
	if len(links.Sure) == len(links.Possible) {
		links.Possible = slices.Clip(links.Possible)
		links.Sure = links.Possible // which halves the memory of most files
	}
}

// isPlainLinks is true of a line of "i-j" links, and of no line at all.
func isPlainLinks(line []byte) bool {
	links, _ := parseLinks(line, false)
	return isBlank(line) || hasLinks(links)
}

func parseLinks(line []byte, oneBased bool) (links bitext.Gold, err error) {
	if len(line) > maxRecordBytes {
		return links, errLongRecord
	}
	if sure, ok := parseSureLinks(line); ok && !oneBased {
		return bitext.Gold{Sure: sure, Possible: sure}, nil
	}
	for field := range bytes.FieldsSeq(line) {
		mark := max(bytes.IndexAny(field, "-?pP"), 0)
		i, sourceErr := strconv.ParseUint(string(field[:mark]), 10, 31)
		j, targetErr := strconv.ParseUint(string(field[mark+1:]), 10, 31)
		if sourceErr != nil || targetErr != nil {
			return bitext.Gold{}, fmt.Errorf("%.40q is not a link; write i-j, or i?j for a possible one", field)
		}
		link := bitext.Link{Source: int(i), Target: int(j)}
		if oneBased {
			if link = shifted(link); link.Source < 0 || link.Target < 0 {
				return bitext.Gold{}, fmt.Errorf("link %s %w", field, ErrZeroBased)
			}
		}
		addLink(&links, link, field[mark] == '-')
	}
	sortLinks(&links)
	return links, nil
}

// parseSureLinks is the quick way for the usual line: short numbers, with hyphens and single spaces between them.
func parseSureLinks(line []byte) (_ bitext.Links, ok bool) {
	const longestNumber = 6
	links := make(bitext.Links, 0, bytes.Count(line, []byte{'-'}))
	for at, sorted := 0, true; at < len(line); at++ {
		var ends [2]int
		for side, separator := range [...]byte{'-', ' '} {
			start := at
			for ; at < len(line) && line[at]-'0' <= 9; at++ {
				ends[side] = 10*ends[side] + int(line[at]-'0')
			}
			if at == start || at-start > longestNumber || at < len(line) && line[at] != separator {
				return nil, false
			}
			at += 1 - side
		}
		link := bitext.Link{Source: ends[0], Target: ends[1]}
		sorted = sorted && (len(links) == 0 || links[len(links)-1].Compare(link) < 0)
		if links = append(links, link); at >= len(line)-1 && !sorted {
			return slices.Clip(bitext.NewLinks(links)), true
		}
	}
	return links, len(links) > 0
}

func shifted(link bitext.Link) bitext.Link {
	return bitext.Link{Source: link.Source - 1, Target: link.Target - 1}
}
