package extract

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
)

// PhraseOptions say which phrase pairs are extracted.
type PhraseOptions struct {
	MaxLength int // in words, of either side
	Gap       int // target words that may interrupt the translation of a single source word
	MinCount  int
}

// Phrase is a row of a phrase table (Koehn, Och and Marcu 2003).
type Phrase struct {
	Source, Target string
	// Forward is the probability of the target given the source, and Reverse the other way.
	Forward, Reverse               float64
	LexicalForward, LexicalReverse float64
	Links                          bitext.Links // the commonest within the pair
	Count                          int
	SourceCount, TargetCount       int
}

// String returns the row as Moses reads it.
func (p Phrase) String() string {
	return fmt.Sprintf("%s ||| %s ||| %.6g %.6g %.6g %.6g ||| %s ||| %d %d %d", p.Source, p.Target,
		p.Reverse, p.LexicalReverse, p.Forward, p.LexicalForward, p.Links, p.TargetCount, p.SourceCount, p.Count)
}

// Phrases returns the phrase table of a corpus, in the order in which `LC_ALL=C sort` would put its rows, which Moses needs.
func Phrases(ctx context.Context, corpus bitext.Corpus, links []bitext.Links, options PhraseOptions) ([]Phrase, error) {
	table := []Phrase{}
	err := whole(corpus, links).phrases(ctx, options, math.MaxInt, func(p Phrase) error {
		table = append(table, p)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return table, nil
}

// Phrases visits the same rows for a corpus of any size. What does not fit in some 150 MB is sorted in a temporary file.
func (p Parts) Phrases(ctx context.Context, options PhraseOptions, visit func(Phrase) error) error {
	const heldBytes = 48 << 20
	return p.phrases(ctx, options, heldBytes, visit)
}

// separator follows each phrase in a record, as in a row. So "a b" comes before "a".
var separator = []byte(" ||| ")

// phrases sorts twice, as Moses does: by the targets, to count those, and then by the sources.
func (p Parts) phrases(ctx context.Context, options PhraseOptions, heldBytes int, visit func(Phrase) error) error {
	if options.MaxLength < 1 || options.Gap < 0 {
		return errors.New("a phrase needs a greatest length from 1, and a gap from 0")
	}
	t := phraseTable{words: newCounts(escape), byTarget: sorter{most: heldBytes}, bySource: sorter{most: heldBytes}}
	defer t.byTarget.close()
	defer t.bySource.close()
	err := p.each(func(pair bitext.Pair, links bitext.Links) error {
		t.words.addPair(pair, links, false)
		project(pair, links).phrasePairs(options, func(sources, targets []int) { t.addOccurrence(links, sources, targets) })
		return cmp.Or(ctx.Err(), t.byTarget.err)
	})
	if err == nil {
		err = t.countTargets(ctx)
	}
	if err != nil {
		return err
	}
	return t.countSources(ctx, options.MinCount, visit)
}

type phraseTable struct {
	words              counts
	byTarget, bySource sorter
	occurrences        uint64
	record             []byte
}

const serialSize = 8

// addOccurrence adds a record of the target, the source, the links counted from their starts, and a serial number.
func (t *phraseTable) addOccurrence(links bitext.Links, sources, targets []int) {
	t.record = t.words.source.appendPhrase(t.words.target.appendPhrase(t.record[:0], targets), sources)
	at, _ := slices.BinarySearchFunc(links, bitext.Link{Source: sources[0]}, bitext.Link.Compare)
	for ; at < len(links) && links[at].Source <= sources[len(sources)-1]; at++ {
		t.record = binary.AppendUvarint(binary.AppendUvarint(t.record, uint64(1+links[at].Source-sources[0])), uint64(1+slices.Index(targets, links[at].Target)))
	}
	t.occurrences++
	t.record = binary.BigEndian.AppendUint64(append(t.record, 0), t.occurrences)
	t.byTarget.add(t.record)
}

func (w *words) appendPhrase(text []byte, positions []int) []byte {
	for _, at := range positions {
		text = append(append(text, w.listed[w.sentence[at]]...), ' ')
	}
	return append(text, separator[1:]...)
}

// variant is one way in which the words of a phrase pair were linked.
type variant struct {
	record string // without its serial number
	count  int
	first  uint64
}

// countTargets makes one record of each phrase pair: the source, the target, their count, the target's, and the commonest links.
func (t *phraseTable) countTargets(ctx context.Context) error {
	var variants []variant // of one target
	flush := func() {
		total := 0
		for _, v := range variants {
			total += v.count
		}
		for len(variants) > 0 {
			target, rest, _ := strings.Cut(variants[0].record, string(separator))
			source, _, _ := strings.Cut(rest, string(separator))
			both, best, count := variants[0].record[:len(target)+len(source)+2*len(separator)], variants[0], 0
			for ; len(variants) > 0 && strings.HasPrefix(variants[0].record, both); variants = variants[1:] {
				if count += variants[0].count; variants[0].count > best.count || variants[0].count == best.count && variants[0].first < best.first {
					best = variants[0]
				}
			}
			t.record = append(append(t.record[:0], both[len(target)+len(separator):]...), both[:len(target)+len(separator)]...)
			t.record = append(binary.AppendUvarint(binary.AppendUvarint(t.record, uint64(count)), uint64(total)), best.record[len(both):]...)
			t.bySource.add(t.record)
		}
	}
	err := t.byTarget.each(ctx, func(record []byte) error {
		text, serial := record[:len(record)-serialSize], binary.BigEndian.Uint64(record[len(record)-serialSize:])
		if last := len(variants) - 1; last >= 0 && variants[last].record == string(text) {
			variants[last].count++
			return nil
		} else if last >= 0 && !startsAlike(variants[last].record, text) {
			flush()
		}
		variants = append(variants, variant{string(text), 1, serial})
		return t.bySource.err
	})
	flush()
	return err
}

// startsAlike reports whether two records have the same first phrase.
func startsAlike(a string, b []byte) bool {
	length := bytes.Index(b, separator) + len(separator)
	return len(a) >= length && a[:length] == string(b[:length])
}

func (t *phraseTable) countSources(ctx context.Context, minCount int, visit func(Phrase) error) error {
	var rows []Phrase // of one source
	flush := func() (err error) {
		total := 0
		for _, row := range rows {
			total += row.Count
		}
		for at := 0; at < len(rows) && err == nil; at++ {
			if rows[at].SourceCount = total; rows[at].Count >= minCount {
				err = visit(t.score(rows[at]))
			}
		}
		rows = rows[:0]
		return err
	}
	err := t.bySource.each(ctx, func(record []byte) (err error) {
		source, rest, _ := bytes.Cut(record, separator)
		target, rest, _ := bytes.Cut(rest, separator)
		if len(rows) > 0 && rows[0].Source != string(source) {
			err = flush()
		}
		take := func() int {
			number, size := binary.Uvarint(rest)
			rest = rest[size:]
			return int(number)
		}
		row := Phrase{Source: string(source), Target: string(target), Count: take(), TargetCount: take()}
		for from := take(); from > 0; from = take() {
			row.Links = append(row.Links, bitext.Link{Source: from - 1, Target: take() - 1})
		}
		rows = append(rows, row)
		return err
	})
	if err != nil {
		return err
	}
	return flush()
}

// Moses reads a bar as a separator, brackets as a nonterminal, and angles as markup. These are its tokeniser's escapes for them.
var reserved = strings.NewReplacer("|", "&#124;", "[", "&#91;", "]", "&#93;", "<", "&lt;", ">", "&gt;")

// escape keeps a word from reading as a separator of fields or of words.
func escape(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) {
			return '_'
		}
		return r
	}, reserved.Replace(word))
}

func (w *words) numbersOf(phrase string) []int32 {
	w.sentence = w.sentence[:0]
	for word := range strings.SplitSeq(phrase, " ") {
		w.sentence = append(w.sentence, w.numbers[word])
	}
	return w.sentence
}

func (t *phraseTable) score(p Phrase) Phrase {
	p.Forward, p.Reverse = float64(p.Count)/float64(p.SourceCount), float64(p.Count)/float64(p.TargetCount)
	source, target := t.words.source.numbersOf(p.Source), t.words.target.numbersOf(p.Target)
	means := make([]mean, len(target)+len(source))
	forward, reverse := means[:len(target)], means[len(target):]
	for _, link := range p.Links {
		forward[link.Target].add(t.words.forward(source[link.Source], target[link.Target]))
		reverse[link.Source].add(t.words.reverse(source[link.Source], target[link.Target]))
	}
	p.LexicalForward = lexicalWeight(forward, func(j int) float64 { return t.words.forward(null, target[j]) })
	p.LexicalReverse = lexicalWeight(reverse, func(i int) float64 { return t.words.reverse(source[i], null) })
	return p
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

// lexicalWeight multiplies, over the words of one side, the mean probability of each word's links.
func lexicalWeight(words []mean, unlinked func(word int) float64) float64 {
	weight := 1.0
	for word, m := range words {
		if m.count == 0 {
			m.add(unlinked(word))
		}
		weight *= m.sum / m.count
	}
	return weight
}
