// Package sentences pairs the sentences of documents and their translations.
//
// A bead is some sentences of each side that translate each other, or one that has no counterpart. The beads of a
// document are the best path through a band of the grid of its sentences (path.go, band.go). A bead's score is the log of
// how much likelier its lengths (Gale and Church 1993) and its words (terms.go) are in a translation than by chance. The first pass
// knows only numbers, cognates and a dictionary. As in Moore (2002), a word aligner then learns a lexicon from its surest beads, for the next pass.
package sentences

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
)

// Document is the sentences of a text and of its translation, cut into words.
type Document struct {
	Source, Target []Sentence
}

// Sentence is one of a document.
type Sentence struct {
	bitext.Sentence
	EndsParagraph bool // false for all, if the paragraphs are not known
}

// Bead is the numbers of some sentences of each side. One side may have none.
type Bead struct {
	Source, Target bitext.Span
	// Score is the probability that just these sentences are a pair. It is 0 if a side has none.
	Score float32
}

func (b Bead) shape() shape {
	return shape{b.Source.End - b.Source.Start, b.Target.End - b.Target.Start}
}

func (b Bead) paired() bool { return b.Source.End > b.Source.Start && b.Target.End > b.Target.Start }

// Options say how to pair. The zero value learns from the documents alone.
type Options struct {
	Dictionary bitext.Dictionary
	// Model links the words of the beads of one pass, for the lexicon of the next. If it is nil, one is trained on those beads.
	Model    aligners.Model
	Threads  int // 0 means all cores; the beads do not depend on it
	Progress aligners.Progress
}

const (
	source = 0
	target = 1
)

// Where the first pass has found little, as between two scripts, each finds more than the last. They then go on.
const usualPasses, mostPasses = 3, 8

// Align returns the beads of each document, which hold each of its sentences once, in order. All the documents share one lexicon.
func Align(ctx context.Context, documents []Document, options Options) ([][]Bead, error) {
	for at, d := range documents {
		for _, sentence := range slices.Concat(d.Source, d.Target) {
			if err := sentence.Check(); err != nil {
				return nil, fmt.Errorf("document %d: %w", at, err)
			}
		}
	}
	c := newCollection(documents, options.Dictionary)
	beads := make([][]Bead, len(documents))
	for pass, growing := 0, false; pass < usualPasses || growing && pass < mostPasses; pass++ {
		firm := len(slices.Concat(c.firm...))
		if pass > 0 {
			if err := c.learn(ctx, beads, options); err != nil {
				return nil, err
			}
		}
		err := work.Each(ctx, options.Threads, len(documents), func(_, at int) (err error) {
			beads[at], err = c.beadsOf(ctx, at, max(work.Workers(options.Threads)/len(documents), 1))
			return err
		})
		if err != nil {
			return nil, err
		}
		growing = len(slices.Concat(c.firm...)) > firm+firm/10+fewestLearned
		options.Progress.Report("pairing", min(pass+1, usualPasses), usualPasses)
	}
	return beads, nil
}
