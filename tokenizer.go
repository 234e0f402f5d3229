package hornalign

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/segment"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/annotation"
)

// Tokenizer cuts raw text into words, and keeps tags, placeholders and addresses whole. The zero value is
// ready for use. It learns the words of scripts that have no spaces from the first corpus that
// it is given, which it must have to itself, and then stays as it is. A model saves it.
type Tokenizer struct {
	lexicons [2]atomic.Pointer[segment.Lexicon] // by side; nil for one that had no such script
	taught   bool
}

// Of the pairs that are held back for a tokeniser to learn from, there are so many at most.
const pairsTaught = 20_000

// learn takes the texts of each side, and is told whether they are those of pairs.
func (t *Tokenizer) learn(ctx context.Context, texts [2][]string, paired bool, threads int) error {
	if t == nil || t.taught {
		return nil
	}
	t.taught = true
	return work.Each(ctx, threads, len(texts), func(_, side int) error {
		var translations []string
		if paired {
			translations = texts[1-side]
		}
		lexicon, err := segment.Learn(ctx, texts[side], translations)
		t.lexicons[side].Store(lexicon) // earlier pairs, which have no need of it, may be being cut
		return err
	})
}

// cut gives the raw ones among some sentences of a side their words.
func (t *Tokenizer) cut(side facts.Side, sentences []bitext.Sentence) {
	if t == nil {
		parsers.Tokenize(sentences)
		return
	}
	for at, sentence := range sentences {
		if sentence.Raw() {
			sentences[at] = segment.Sentence(sentence.Surface.Text, t.lexicons[side].Load().Words(sentence.Surface.Text))
		}
	}
}

// recordSource sends each record of a corpus.
type recordSource func(send func(parsers.Record) error) error

// teaching returns a source that holds records back, from the first whose words must be learned, until the tokeniser has learned from them.
func (p Preparation) teaching(ctx context.Context, read recordSource, threads int) recordSource {
	if p.Tokenizer == nil || p.Tokenizer.taught || !p.Tokenize {
		return read
	}
	return func(send func(parsers.Record) error) error {
		var held []parsers.Record
		var pairs bitext.Corpus
		release := func() error {
			err := p.Tokenizer.learn(ctx, p.textsOf(pairs), true, threads)
			for at := 0; at < len(held) && err == nil; at++ {
				err = send(held[at])
			}
			held, pairs = nil, nil
			return err
		}
		err := read(func(record parsers.Record) error {
			if p.Tokenizer.taught || len(held) == 0 && !segment.IsUnspaced(p.Source.textToCut(record.Pair.Source)) && !segment.IsUnspaced(p.Target.textToCut(record.Pair.Target)) {
				return send(record)
			}
			if held, pairs = append(held, record), append(pairs, record.Pair); len(held) < pairsTaught {
				return nil
			}
			return release()
		})
		if err != nil {
			return err
		}
		return release()
	}
}

// textToCut returns the text of a sentence as a tokeniser is to learn from it. One that has its words, or will get them from a parser, serves only as a translation.
func (p Parser) textToCut(sentence bitext.Sentence) string {
	if sentence.Raw() && !p.parses() {
		return sentence.Surface.Text
	}
	return strings.Join(slices.DeleteFunc(slices.Clone(sentence.Words), segment.IsUnspaced), " ")
}

// textsOf returns those of the first pairs of a corpus, for a tokeniser to learn from.
func (p Preparation) textsOf(corpus bitext.Corpus) (texts [2][]string) {
	for _, pair := range corpus[:min(len(corpus), pairsTaught)] {
		texts[facts.Source], texts[facts.Target] = append(texts[facts.Source], p.Source.textToCut(pair.Source)), append(texts[facts.Target], p.Target.textToCut(pair.Target))
	}
	return texts
}

// cutFinely gives the raw sides of a unit their words, so that one ends wherever a mark does.
func (t *Tokenizer) cutFinely(unit *annotation.Unit, tags bool) {
	var cuts [2][]int
	if text := unit.Source.Surface.Text; len(unit.Marks) > 0 {
		var starts []int
		for at := range text + " " {
			starts = append(starts, at)
		}
		for _, mark := range unit.Marks {
			start, end := starts[mark.Start], starts[mark.End]
			cuts[facts.Source] = append(cuts[facts.Source], start, end)
			// What is copied, as a name or some code is, may have been copied into the middle of a word.
			if copied := strings.TrimSpace(text[start:end]); tags && len(copied) > 1 && strings.Count(unit.Target.Surface.Text, copied) == strings.Count(text, copied) {
				at := strings.Index(unit.Target.Surface.Text, copied)
				cuts[facts.Target] = append(cuts[facts.Target], slices.DeleteFunc([]int{at, at + len(copied)}, func(cut int) bool {
					next, _ := utf8.DecodeRuneInString(unit.Target.Surface.Text[cut:])
					return unicode.IsLower(next) // it is only a cognate
				})...)
			}
		}
	}
	for side, sentence := range [...]*bitext.Sentence{&unit.Source, &unit.Target} {
		if text := sentence.Surface.Text; sentence.Raw() {
			slices.Sort(cuts[side])
			*sentence = segment.Sentence(text, segment.Finer(text, t.lexicons[side].Load().Words(text), cuts[side], tags))
		}
	}
}
