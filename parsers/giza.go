package parsers

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// A GIZA++ A3 record is a comment, the target sentence, and then NULL and the
// source words, each with the target positions that it links to.
var gizaWord = regexp.MustCompile(`(\S+) +\(\{([ \d]*)\}\)`)

func isGIZA(line []byte) bool { return bytes.HasPrefix(line, []byte("# Sentence pair")) }

var gizaNumber = regexp.MustCompile(`^# Sentence pair \((\d+)\)`)

// gizaReader gives the pairs in the order of their numbers, since MGIZA deals them out among several files.
type gizaReader struct {
	file  *pairFile
	given int
	early map[int]gizaPair // that came before their turn
}

type gizaPair struct {
	record Record
	fault  error
}

func (g *gizaReader) record() (Record, error) {
	for {
		if pair, ok := g.early[g.given+1]; ok {
			g.given++
			delete(g.early, g.given)
			return pair.record, pair.fault
		}
		record, number, err := g.file.gizaRecord()
		if errors.Is(err, io.EOF) && len(g.early) > 0 {
			g.given++
			return Record{}, as(ErrBadPair, g.file.fault("pair (%d) is missing, and later ones are there; join all the parts of the file", g.given))
		} else if err != nil && !isLocal(err) {
			return Record{}, err
		}
		const longestGap = 10_000_000
		number = cmp.Or(number, g.given+1)
		if _, held := g.early[number]; held || number <= g.given || number > g.given+longestGap {
			return Record{}, &Error{File: g.file.name, Line: g.file.number - 2, Cause: fmt.Sprintf("pair (%d) comes twice, or far beyond the others; give the parts of one run, each once", number)}
		}
		if g.early == nil {
			g.early = map[int]gizaPair{}
		}
		g.early[number] = gizaPair{record, cmp.Or(g.file.takeSpoiled(), err)}
	}
}

// gizaRecord also returns the pair's number, or 0 if it has none.
func (p *pairFile) gizaRecord() (record Record, number int, err error) {
	var rows [3][]byte
	for k := 0; k < len(rows); {
		line, err := p.next()
		if k > 0 && errors.Is(err, io.EOF) {
			return Record{}, 0, p.fatal("the file ends inside a pair; A3 has three lines for each")
		} else if err != nil {
			return Record{}, 0, err
		}
		if rows[k] = bytes.Clone(line); k > 0 || !isBlank(line) {
			k++
		}
	}
	if match := gizaNumber.FindSubmatch(rows[0]); match != nil {
		number, _ = strconv.Atoi(string(match[1])) // the largest number, if it has too many digits
	}
	if len(rows[2]) > maxRecordBytes {
		return Record{}, number, p.fault("%v", errLongRecord)
	}
	words := gizaWord.FindAllSubmatch(rows[2], -1)
	if !isGIZA(rows[0]) || len(words) == 0 || string(words[0][1]) != "NULL" {
		return Record{}, 0, &Error{File: p.name, Line: p.number - 2, Cause: "not an A3 pair: a '# Sentence pair' line, the target, and 'NULL ({ }) ...' are due"}
	}
	var source []byte
	for i, word := range words[1:] {
		source = append(append(source, word[1]...), ' ')
		for position := range bytes.FieldsSeq(word[2]) {
			j, _ := strconv.Atoi(string(position)) // an overflow is out of range below
			addLink(&record.Links, bitext.Link{Source: i, Target: j - 1}, true)
		}
	}
	sortLinks(&record.Links)
	if record.Pair, err = p.pair(source, rows[1]); err != nil {
		return Record{}, number, err
	}
	return record, number, p.checkRecord(p.number, record)
}

func appendGIZA(out []byte, number int, record Record) []byte {
	source, target := record.Pair.Source, record.Pair.Target
	out = fmt.Appendf(out, "# Sentence pair (%d) source length %d target length %d alignment score : 0\n%s\nNULL ({ ",
		number, source.Len(), target.Len(), joinWords(target))
	linked := make([]bool, target.Len())
	positions := make([]strings.Builder, source.Len())
	for _, link := range record.Links.Sure {
		linked[link.Target] = true
		fmt.Fprintf(&positions[link.Source], "%d ", link.Target+1)
	}
	for j := range linked {
		if !linked[j] {
			out = fmt.Appendf(out, "%d ", j+1)
		}
	}
	out = append(out, "})"...)
	for i, word := range source.Words {
		out = fmt.Appendf(out, " %s ({ %s})", unbroken(word), &positions[i])
	}
	return append(out, '\n')
}
