package parsers

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/hornalign/hornalign/bitext"
)

// Bibles come a verse a line. The lines may start with ids, by which they are then paired. Where a
// translation joins some verses, the first has all their text, and each of the others is the word <range>.

const (
	rangeMark = "<range>"
	// versePattern matches GEN 1:1, 1 Samuel 2:3-4 and b.GEN.1.1.
	versePattern = `^((?:[1-4] ?)?\pL+\.?(?: \pL+){0,3} \d{1,3}:\d{1,3}(?:[-–]\d{1,3})?[a-c]?|(?:b\.)?[1-4]?[A-Za-z]{2,6}\.\d{1,3}\.\d{1,3})`
)

var (
	verseID = regexp.MustCompile(versePattern)
	// leadingID also matches any id with a digit that a tab follows.
	leadingID   = regexp.MustCompile(`(?:` + versePattern + `(?:[ \t]|$)|^([\w.:/-]*\d[\w.:/-]*)(?:\t|$))`)
	joinedVerse = regexp.MustCompile(`^(.*:)(\d+)[-–](\d+)$`)
)

// cutID returns the id that a line starts with, or "", and the rest.
func cutID(line []byte) (id string, text []byte) {
	match := leadingID.FindSubmatch(line)
	if match == nil {
		return "", line
	}
	return string(match[1]) + string(match[2]), line[len(match[0]):]
}

func isComment(line []byte) bool { return bytes.HasPrefix(line, []byte("# ")) }

// startsWithIDs reports whether all the first lines have different ids, after any comments.
func startsWithIDs(l *lines) bool {
	first := l.start()
	if id, _ := cutID(first); id == "" && !isComment(first) {
		return false
	}
	seen, texts := map[string]bool{}, 0
	for _, line := range l.sample(2 * linesSeen) {
		id, text := cutID(line)
		if len(seen) == 0 && isComment(line) {
			continue
		}
		if id == "" || seen[id] || bytes.Contains(bytes.TrimSpace(text), tab) || bytes.Contains(text, bars) {
			return false
		}
		if seen[id] = true; hasLetter(string(text)) {
			texts++
		}
	}
	return texts > 0
}

// sentenceWithID passes over the lines that are no verse: blank ones, and comments.
func (s *side) sentenceWithID(line []byte) (_ bitext.Sentence, err error) {
	for (isBlank(line) || isComment(line)) && len(s.spoiled) == 0 {
		if line, err = s.next(); err != nil {
			return bitext.Sentence{}, err
		}
	}
	if s.start = s.number; isBlank(line) {
		line = nil
	}
	if s.id, line = cutID(line); s.id == "" {
		return bitext.Sentence{}, as(ErrBadPair, s.fault("the line has no id, as those before it have; add one, or join it to the line before"))
	}
	return s.interner.sentence(s.lines, line)
}

// verse is a sentence with its id, or the fault that stands in its place.
type verse struct {
	id       string
	sentence bitext.Sentence
	fault    error
}

func (s *side) verse() verse {
	sentence, err := s.sentence()
	return verse{s.id, sentence, err}
}

func pairOf(source, target verse) (Record, error) {
	var own fields
	own.add(bitext.IDField, cmp.Or(source.id, target.id))
	return Record{Pair: bitext.Pair{Source: source.sentence, Target: target.sentence, Metadata: own.metadata()}}, cmp.Or(source.fault, target.fault)
}

// byID pairs two sides whose lines have ids. From the first two that differ, it holds the rest of both in memory.
type byID struct {
	source, target *side
	rest           [][2]verse
	ended          bool
}

func (b *byID) record() (Record, error) {
	if !b.ended {
		source, target := b.source.verse(), b.target.verse()
		if source.fault == nil && target.fault == nil && source.id == target.id {
			return pairOf(source, target)
		}
		sources, sourceErr := b.source.restFrom(source)
		targets, targetErr := b.target.restFrom(target)
		if b.ended = true; sourceErr != nil || targetErr != nil {
			return Record{}, cmp.Or(sourceErr, targetErr)
		}
		if err := b.match(sources, targets); err != nil {
			return Record{}, err
		}
	}
	if len(b.rest) == 0 {
		return Record{}, io.EOF
	}
	next := b.rest[0]
	b.rest = b.rest[1:]
	return pairOf(next[0], next[1])
}

// restFrom reads to the end. It gives each of some joined verses, as in GEN 1:3-4, a place of its own.
func (s *side) restFrom(v verse) (verses []verse, _ error) {
	for seen := map[string]bool{}; !errors.Is(v.fault, io.EOF); v = s.verse() {
		if v.fault != nil && !isLocal(v.fault) {
			return nil, v.fault
		}
		if v.id != "" && seen[v.id] {
			return nil, &Error{File: s.name, Line: s.start, Cause: fmt.Sprintf("the id %s comes twice, and the sides are paired by their ids; give each line its own", v.id)}
		}
		seen[v.id], verses = true, append(verses, v)
		if match := joinedVerse.FindStringSubmatch(v.id); match != nil && verseID.MatchString(v.id) {
			first, _ := strconv.Atoi(match[2]) // a few digits
			last, _ := strconv.Atoi(match[3])
			verses[len(verses)-1].id = match[1] + match[2]
			for number := first + 1; number <= last; number++ {
				verses = append(verses, verse{id: fmt.Sprint(match[1], number), sentence: bitext.Sentence{Words: []string{rangeMark}}})
			}
		}
	}
	return verses, nil
}

// match keeps the order of the source. What only the target has comes after the verse that it follows there.
func (b *byID) match(sources, targets []verse) error {
	inSource, places, after, shared := map[string]bool{}, map[string]int{}, map[string][]verse{}, 0
	for _, v := range sources {
		inSource[v.id] = v.id != ""
	}
	last := ""
	for at, v := range targets {
		if _, taken := places[v.id]; inSource[v.id] && !taken {
			places[v.id], last, shared = at, v.id, shared+1
		} else {
			after[last] = append(after[last], v)
		}
	}
	line := b.source.count - len(sources) + 1
	if started := line > 1; !started && 2*shared < min(len(sources), len(targets)) {
		if len(sources) != len(targets) {
			return &Error{File: b.target.name, Line: 1, Cause: fmt.Sprintf("the sides share few ids, as %q and %q, and have %d and %d lines; give both the same ids", sources[0].id, targets[0].id, len(sources), len(targets))}
		}
		b.target.warnOnce(1, fmt.Sprintf("the sides share few ids, as %q and %q, so they are paired by their order", sources[0].id, targets[0].id))
		for at := range sources {
			b.rest = append(b.rest, [2]verse{sources[at], targets[at]})
		}
		return nil
	}
	if shared < max(len(sources), len(targets)) {
		b.target.warnOnce(1, fmt.Sprintf("the sides are paired by their ids; %d are only in %s and %d only here, and each is a pair with an empty side", len(sources)-shared, b.source.name, len(targets)-shared))
	}
	addAfter := func(id string) {
		for _, v := range after[id] {
			b.rest = append(b.rest, [2]verse{1: v})
		}
		delete(after, id)
	}
	addAfter("")
	for _, v := range sources {
		pair := [2]verse{v}
		if at, paired := places[v.id]; paired {
			pair[1] = targets[at]
		}
		b.rest = append(b.rest, pair)
		addAfter(v.id)
	}
	return nil
}

func isRange(sentence bitext.Sentence) bool {
	return len(sentence.Words) == 1 && sentence.Words[0] == rangeMark
}

// ranges joins the other side of each <range> to the pair before. Its own pair stays, with no words.
type ranges struct {
	next func() (Record, error)
	// coming reports whether the next pair may be such a one. It waits to see only if told to.
	coming func(wait bool) bool
	file   *lines // for messages
	held   []heldRecord
	met    bool
}

type heldRecord struct {
	Record
	err error
}

func (r *ranges) read() (held heldRecord, joins bool) {
	held.Record, held.err = r.next()
	joins = held.err == nil && (isRange(held.Pair.Source) || isRange(held.Pair.Target)) && !hasLinks(held.Links)
	r.met = r.met || joins
	return held, joins
}

func (r *ranges) record() (Record, error) {
	var first heldRecord
	if len(r.held) > 0 {
		if first, r.held = r.held[0], r.held[1:]; len(r.held) > 0 || first.err != nil {
			return first.Record, first.err
		}
	} else if read, joins := r.read(); joins {
		r.file.warnOnce(r.file.number, rangeMark+" joins a verse to the one before, and that is not at hand, so the pair is left empty")
		return Record{Pair: bitext.Pair{Metadata: read.Pair.Metadata}}, nil
	} else if first = read; first.err != nil {
		return first.Record, first.err
	}
	for r.coming(r.met) {
		next, joins := r.read()
		if !joins {
			r.held = append(r.held, next)
			break
		}
		first.Pair.Source, first.Pair.Target = joined(first.Pair.Source, next.Pair.Source), joined(first.Pair.Target, next.Pair.Target)
		r.held = append(r.held, heldRecord{Record: Record{Pair: bitext.Pair{Metadata: next.Pair.Metadata}}})
		if max(first.Pair.Source.Len(), first.Pair.Target.Len()) > MaxSentenceWords {
			first.Record, first.err = Record{}, tooLong(r.file)
		}
	}
	return first.Record, first.err
}

// joined puts a sentence after another. Their trees stay apart, each with its own root.
func joined(first, second bitext.Sentence) bitext.Sentence {
	if isRange(second) || second.Len() == 0 {
		return first
	}
	both := bitext.Sentence{Words: slices.Concat(first.Words, second.Words)}
	if second.Raw() && (first.Raw() || first.Len() == 0) {
		if both.Surface = new(*second.Surface); first.Raw() {
			both.Surface.Text = first.Surface.Text + " " + second.Surface.Text
		}
	}
	if second.Parsed() && len(first.Tree) == first.Len() {
		both.Tree = slices.Concat(first.Tree, second.Tree)
		for at := first.Len(); at < both.Len(); at++ {
			if both.Tree[at].Head != bitext.NoHead {
				both.Tree[at].Head += first.Len()
			}
		}
	}
	return both
}
