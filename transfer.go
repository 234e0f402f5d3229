package hornalign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/segment"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/parsers/annotation"
	"github.com/hornalign/hornalign/projector/spans"
)

// Transfer says how to carry labels or tags into a translation. The zero value trains on the two files alone.
type Transfer struct {
	// Markup says that the source has inline tags, and not labels. One file of TMX or XLIFF always has.
	Markup bool
	// Raw says that the target of a source in BIO is to be cut into words, and that Links count the words of the reader's tokeniser.
	Raw bool
	// Model aligns in place of training. It must not be in use meanwhile.
	Model *Model
	// Links names a file of links to use instead. They count the words between the spaces of each side, without its tags.
	Links string
	// More names a corpus to train on too: one file or two.
	More       []string
	Dictionary bitext.Dictionary
}

// Transfer writes a translation with the labels or the tags of its source, and warns of each that it cannot place.
// It takes two files, source then target, or one of TMX or XLIFF: see package annotation.
func (r Reader) Transfer(ctx context.Context, w io.Writer, how Transfer, names ...string) error {
	file, err := r.annotated(how, names)
	if err != nil {
		return err
	}
	units, links, err := r.evidence(ctx, file, how)
	if err != nil {
		return err
	}
	results, err := spans.Carry(ctx, units, links, r.Threads)
	if err != nil {
		return err
	}
	places := make([][]annotation.Place, len(file.Units))
	for at, unit := range file.Units {
		for number, result := range results[at] {
			if places[at] = append(places[at], result.Place); !result.Found || result.Guessed {
				r.warn(&parsers.Error{File: file.Name, Line: unit.Line, Cause: doubt(unit, unit.Marks[number], result), Err: ErrUnplaced})
			}
		}
	}
	return file.Write(w, places)
}

// ErrUnplaced is the kind of the warning that a span or an element has no translation that could be found.
var ErrUnplaced = errors.New("a span has no sure place")

func doubt(unit annotation.Unit, mark annotation.Mark, result spans.Result) string {
	span := fmt.Sprintf("%.40s %.60q", mark.Name, string([]rune(unit.Source.Surface.Text)[mark.Start:mark.End]))
	switch {
	case result.Found:
		return fmt.Sprintf("no link shows where %s goes, so its place is a guess: %.60q", span, string([]rune(unit.Target.Surface.Text)[result.Start:result.End]))
	case mark.Tag:
		return "the target has no words for " + span + ", so the element is written empty"
	}
	return "no words of the target were found for " + span + ", so it is left out"
}

func (r Reader) annotated(how Transfer, names []string) (file *annotation.File, err error) {
	options := r.Options
	options.Raw = how.Raw
	err = r.files(names, nil, func(inputs []parsers.Input) error {
		switch {
		case len(inputs) == 1:
			file, err = annotation.ReadMemory(inputs[0], options)
		case len(inputs) != 2:
			err = fmt.Errorf("a transfer takes one file or two, not %d", len(inputs))
		case how.Markup:
			file, err = annotation.ReadMarkup(inputs[0], inputs[1], options)
		default:
			file, err = annotation.ReadLabels(inputs[0], inputs[1], options)
		}
		return err
	})
	if err == nil && !slices.ContainsFunc(file.Units, func(unit annotation.Unit) bool { return len(unit.Marks) > 0 }) {
		r.warn(fmt.Errorf("%s: there is no label or tag to carry over", file.Name))
	}
	return file, err
}

// evidence gives the units of a file their words, and returns them, and those of any further text, with their links.
func (r Reader) evidence(ctx context.Context, file *annotation.File, how Transfer) (units []annotation.Unit, links [][]spans.Link, err error) {
	raw := slices.ContainsFunc(file.Units, func(unit annotation.Unit) bool { return unit.Source.Raw() || unit.Target.Raw() })
	if units, err = r.withMore(ctx, file.Units, how.More, raw); err != nil {
		return nil, nil, err
	}
	corpus := make(bitext.Corpus, len(units))
	for at, unit := range units {
		corpus[at] = unit.Pair
	}
	tokenizer := cmp.Or(r.Preparation.Tokenizer, new(Tokenizer))
	if err := tokenizer.learn(ctx, r.Preparation.textsOf(corpus), true, r.Threads); err != nil {
		return nil, nil, err
	}
	tags := slices.ContainsFunc(file.Units, func(unit annotation.Unit) bool { return len(unit.Marks) > 0 && unit.Marks[0].Tag })
	for at := range units {
		tokenizer.cutFinely(&units[at], tags)
	}
	copy(file.Units, units)
	var alignments []aligners.Alignment
	if how.Model != nil || how.Links != "" {
		alignments, err = r.givenAlignments(ctx, corpus, how)
	} else {
		alignments, err = r.ownAlignments(ctx, corpus, units, how)
	}
	for at, alignment := range alignments {
		links = append(links, linksBetween(units[at].Pair, corpus[at], alignment))
	}
	return units, links, err
}

// withMore returns some units, and then those of a corpus.
func (r Reader) withMore(ctx context.Context, units []annotation.Unit, names []string, raw bool) ([]annotation.Unit, error) {
	if units = slices.Clone(units); len(names) == 0 {
		return units, nil
	}
	options := r.Options
	options.Raw, options.Surfaces = raw, true
	err := r.files(names, nil, func(inputs []parsers.Input) error {
		reader, err := parsers.NewReader(inputs, options)
		if err != nil {
			return err
		}
		return reader.Each(func(record parsers.Record) error {
			units = append(units, annotation.Unit{Pair: bitext.Pair{Source: located(record.Pair.Source), Target: located(record.Pair.Target)}})
			return ctx.Err()
		})
	})
	return units, err
}

// located returns a sentence with a surface. That of one which has none is its words with spaces between them.
func located(sentence bitext.Sentence) bitext.Sentence {
	if sentence.Surface == nil {
		var words []bitext.Span
		start := 0
		for _, word := range sentence.Words {
			words, start = append(words, bitext.Span{Start: start, End: start + len(word)}), start+len(word)+1
		}
		sentence.Surface = segment.Sentence(strings.Join(sentence.Words, " "), words).Surface
	}
	return sentence
}
