package session

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// goldFiles hold the user's links. A change rewrites one line of each, and leaves the others to the byte.
type goldFiles struct {
	links *file
	// progress has what a file of links cannot say: which pairs are not done yet, and which are done and have no link.
	progress *file
	judged   *file // nil if every word is judged
}

func openGold(options Options) (files goldFiles, err error) {
	var errs [3]error
	files.links, errs[0] = openFile(options.Gold)
	files.progress, errs[1] = openFile(options.Gold + ".progress")
	if options.Judged != "" {
		files.judged, errs[2] = openFile(options.Judged)
	}
	return files, errors.Join(errs[:]...)
}

func (g goldFiles) reread() (_ goldFiles, err error) {
	for _, f := range [...]**file{&g.links, &g.progress, &g.judged} {
		if *f != nil && err == nil {
			*f, err = (*f).reread()
		}
	}
	return g, err
}

var (
	plainLinks  = regexp.MustCompile(`^\x{feff}?[ \t]*(\d+[-?pP]\d+([ \t]+|$))*$`)
	plainJudged = regexp.MustCompile(`^\x{feff}?[\d \t|]*$`)
)

func (g goldFiles) read(corpus bitext.Corpus, options parsers.Options) (*Gold, error) {
	judged := ""
	if g.judged != nil {
		judged = g.judged.path
	}
	reader := hornalign.Reader{Options: options, Open: func(name string) (parsers.Input, error) {
		if name == judged {
			return g.judged.input(), nil
		}
		return g.links.input(), nil
	}}
	reference, err := reader.Gold(g.links.path, judged, aligners.InMemory(corpus))
	if err != nil {
		return nil, err
	}
	marks, err := readProgress(g.progress, len(corpus))
	if err != nil {
		return nil, err
	}
	gold := newGold(corpus, reference, marks)
	if !g.links.matches(plainLinks) {
		gold.Fixed = fmt.Errorf("%s is not plain lines of i-j, and saving would change its format; convert it to links to correct them", g.links.path)
	} else if g.judged != nil && !g.judged.matches(plainJudged) {
		gold.Fixed = fmt.Errorf("%s is not plain text, and saving would change its format; write it out as such to correct links", judged)
	}
	return gold, nil
}

// lines returns the lines of the file, each with its end.
func (f *file) lines() []string { return slices.Collect(strings.Lines(string(f.data))) }

func (f *file) matches(line *regexp.Regexp) bool {
	return !slices.ContainsFunc(f.lines(), func(text string) bool { return !line.MatchString(strings.TrimRight(text, "\r\n")) })
}

// withLine returns the content with one line replaced, counted from 0. Blank lines fill any gap before it.
func (f *file) withLine(number int, line string) []byte {
	lines, newline := f.lines(), f.newline()
	if last := len(lines) - 1; last >= 0 && last < number && !strings.HasSuffix(lines[last], "\n") {
		lines[last] += newline
	}
	for len(lines) <= number {
		lines = append(lines, newline)
	}
	lines[number] = line + newline
	return []byte(strings.Join(lines, ""))
}

func linkLine(gold bitext.Gold, first int) string {
	var fields []string
	for _, link := range gold.Possible {
		mark := "?"
		if gold.Sure.Has(link) {
			mark = "-"
		}
		fields = append(fields, fmt.Sprint(link.Source+first, mark, link.Target+first))
	}
	return strings.Join(fields, " ")
}

// write saves an annotation. The files go in an order that leaves sense after a kill between any two.
func (g goldFiles) write(gold *Gold, pair bitext.Pair, number int, next Annotation, oneBased bool) (_ goldFiles, err error) {
	put := func(f **file, data []byte) {
		if err == nil && !bytes.Equal(data, (*f).data) {
			*f, err = (*f).replace(data)
		}
	}
	putJudged := func() {}
	if g.judged != nil {
		if err := g.checkGap(gold, number); err != nil {
			return g, err
		}
		putJudged = func() { put(&g.judged, g.judged.withLine(number, judgedLine(gold, pair, number, next))) }
	}
	marks := maps.Clone(gold.marks)
	if delete(marks, number); next.Stage == Begun || next.Stage == Done && len(next.Possible) == 0 {
		marks[number] = next.Stage
		put(&g.progress, progressText(marks)) // first, so that links which are not checked never count as done
	}
	if number >= len(gold.Reference.Gold) {
		putJudged() // first, since it may not be the shorter file
	}
	if first := 0; next.Stage != Untouched || number < len(gold.Reference.Gold) {
		if oneBased {
			first = 1
		}
		put(&g.links, g.links.withLine(number, linkLine(next.Gold, first)))
	}
	putJudged()
	if g.progress.exists {
		put(&g.progress, progressText(marks))
	}
	return g, err
}

// checkGap refuses to fill the gold with blank lines where words are judged, since those pairs would count as having no link.
func (g goldFiles) checkGap(gold *Gold, number int) error {
	lines := g.judged.lines()
	for at := len(gold.Reference.Gold); at < min(number, len(lines)); at++ {
		if strings.ContainsAny(lines[at], "0123456789") {
			return &parsers.Error{File: g.judged.path, Line: at + 1, Cause: "these words are judged, but " + g.links.path + " ends before their pair; remove the lines from here on"}
		}
	}
	return nil
}

// judgedLine has all the words of a pair that is new to the gold. Any other keeps its own, and gains those that are linked.
func judgedLine(gold *Gold, pair bitext.Pair, number int, next Annotation) string {
	if next.Stage == Untouched {
		return ""
	}
	judged := allWords(pair)
	if gold.Has(number) {
		judged = gold.Reference.Judged[number]
	}
	sides := [...][]int{slices.Clone(judged.Source), slices.Clone(judged.Target)}
	for _, link := range next.Possible {
		sides[0], sides[1] = append(sides[0], link.Source), append(sides[1], link.Target)
	}
	var texts [len(sides)]string
	for side, words := range sides {
		slices.Sort(words)
		texts[side] = strings.Trim(fmt.Sprint(slices.Compact(words)), "[]")
	}
	return texts[0] + " ||| " + texts[1]
}

// progressHeader starts a progress file. Each further line is the number of a pair, from 0, and its stage.
const progressHeader = "hornalign progress 1"

func progressText(marks map[int]Stage) []byte {
	text := []byte(progressHeader + "\n")
	for _, number := range slices.Sorted(maps.Keys(marks)) {
		text = fmt.Appendln(text, number, marks[number])
	}
	return text
}

func readProgress(f *file, pairs int) (map[int]Stage, error) {
	marks := map[int]Stage{}
	text, err := parsers.ReadText(f.input(), parsers.Options{})
	for at, line := range strings.Split(text, "\n") {
		digits, stage, _ := strings.Cut(strings.TrimSpace(line), " ")
		number, notNumber := strconv.Atoi(digits)
		switch {
		case digits == "" || at == 0 && strings.TrimSpace(line) == progressHeader:
		case at == 0 || notNumber != nil || number < 0 || number >= pairs || Stage(stage) != Begun && Stage(stage) != Done:
			return nil, &parsers.Error{File: f.path, Line: at + 1, Cause: fmt.Sprintf(
				"after the line %q come pairs of this corpus, as in \"12 begun\"; mend the file, or remove it to count every annotated pair as done", progressHeader)}
		default:
			marks[number] = Stage(stage)
		}
	}
	return marks, err
}
