package diagonal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/ibm"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// FastAlign is the model with the switches and the files of that program, for scripts that were written for it. It
// runs in one direction, and tells upper case from lower. Set its fields, and then call Train or ReadTable.
type FastAlign struct {
	Reverse, FavorDiagonal, OptimizeTension, VariationalBayes, NoNullWord bool
	// Iterations count the last pass too, which only aligns.
	Iterations int
	// Training sets LengthRatio, the mean length of the emitted side over that of the other, and may change Tension.
	Tension, NullPrior, Alpha, LengthRatio float64

	model ibm.Forward
}

// nullWord stands for null in a table.
const nullWord = "<eps>"

func (f *FastAlign) start() error {
	if f.Iterations < 1 || !(f.NullPrior >= 0 && f.NullPrior < 1) || f.VariationalBayes && !(f.Alpha > 0) || !(math.Abs(f.Tension) < 700) || !(f.LengthRatio >= 0) {
		return &aligners.OptionError{Err: errors.New("give at least one iteration, a prior of null from 0 up to 1, an alpha above 0, a tension below 700, and a length ratio from 0")}
	}
	variant := ibm.Variant{
		Diagonal: f.FavorDiagonal, FitsTension: f.OptimizeTension, Tension: f.Tension, Null: f.NullPrior, NoNull: f.NoNullWord, Updates: f.Iterations - 1, KeepsCase: true,
	}
	if f.VariationalBayes {
		variant.Sparsity = f.Alpha
	}
	f.model = ibm.NewForward(variant)
	return nil
}

func (f *FastAlign) turned(pair bitext.Pair) bitext.Pair {
	if f.Reverse {
		pair.Source, pair.Target = pair.Target, pair.Source
	}
	return pair
}

// Train fits the table to a corpus.
func (f *FastAlign) Train(ctx context.Context, corpus bitext.Corpus, threads int) error {
	if err := f.start(); err != nil {
		return err
	}
	var pairs bitext.Corpus
	ratios := 0.0
	for _, pair := range corpus {
		if pair = f.turned(pair); !pair.Empty() {
			pairs, ratios = append(pairs, pair), ratios+float64(pair.Target.Len())/float64(pair.Source.Len())
		}
	}
	err := aligners.Fit(ctx, f.model.Model, aligners.InMemory(pairs), threads, nil)
	f.LengthRatio, f.Tension = ratios/float64(max(len(pairs), 1)), f.model.Tension()
	return err
}

// Align returns a pair's links in the order of the emitted words, and the log of the pair's probability, with a Poisson model of its length.
func (f *FastAlign) Align(pair bitext.Pair) (links []bitext.Link, score float64) {
	pair = f.turned(pair)
	links, score = f.model.Best(pair)
	for at := 0; f.Reverse && at < len(links); at++ {
		links[at] = links[at].Reversed()
	}
	mean, words := 0.05+float64(pair.Source.Len())*f.LengthRatio, float64(pair.Target.Len())
	logFactorial, _ := math.Lgamma(words + 1)
	return links, score + words*math.Log(mean) - mean - logFactorial
}

// WriteTable writes lines of a word, a translation and the log of its probability. It leaves out
// those whose log is more than -beam times that of the word's likeliest translation.
func (f *FastAlign) WriteTable(w io.Writer, beam float64) error {
	return f.model.Table(func(row []ibm.Translation) error {
		likeliest := slices.MaxFunc(row, func(a, b ibm.Translation) int { return cmp.Compare(a.Probability, b.Probability) })
		for _, t := range row {
			if logProbability := math.Log(t.Probability); logProbability >= -beam*math.Log(likeliest.Probability) {
				if _, err := fmt.Fprintf(w, "%s\t%s\t%.6g\n", cmp.Or(t.Given, nullWord), t.Emitted, logProbability); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// ReadTable reads such lines, in place of training.
func (f *FastAlign) ReadTable(input parsers.Input, options parsers.Options) error {
	text, err := parsers.ReadText(input, options)
	if err := cmp.Or(err, f.start()); err != nil {
		return err
	}
	number := 0
	for line := range strings.Lines(text) {
		cells := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' || r == '\n' })
		if number++; len(cells) == 0 {
			continue
		}
		logProbability, err := strconv.ParseFloat(cells[len(cells)-1], 64)
		if len(cells) != 3 || err != nil || !(logProbability <= 1) {
			return &parsers.Error{File: input.Name, Line: number, Cause: "a line of the table is a word, a translation, and the log of its probability; give the file that training wrote"}
		}
		if cells[0] == nullWord {
			cells[0] = ""
		}
		f.model.Add(ibm.Translation{Given: cells[0], Emitted: cells[1], Probability: math.Exp(logProbability)})
	}
	return nil
}
