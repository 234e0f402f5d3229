// Package workbench is the page in which a user looks into an aligner. A [Report] writes it as one
// HTML file that needs no other. A [Server] serves it live: the user then edits the
// rules, corrects links and asks queries, and the work is saved in the user's own files.
//
// The page is the files of the folder page, and a payload of JSON. It draws
// only what is on show, so its size has little bearing on the time to open it.
// The live page starts with no pair, and asks the server for what it draws.
package workbench

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/inspect/chart"
	"github.com/hornalign/hornalign/internal/work"
)

// Report is what goes into a page.
type Report struct {
	Title     string
	Inspector *inspect.Inspector
	// Shown has the numbers of the pairs to show, as [Sample] gives them.
	Shown  []int
	Others []Method
	Curve  []inspect.Point
}

// Method is an aligner to show beside that of the inspector.
type Method struct {
	Name string
	// Links are by the number of the pair. Only those that are shown or have gold are read.
	Links []bitext.Links
}

// Sample picks at most so many pairs: those with gold first, and the others
// evenly. At 0 it picks as many as make a page of several megabytes.
func Sample(inspector *inspect.Inspector, most int) []int {
	total := len(inspector.Corpus)
	if most <= 0 {
		const usualPairs, usualWords = 3000, 150_000
		words := 1
		for _, pair := range inspector.Corpus {
			words += pair.Source.Len() + pair.Target.Len()
		}
		most = max(min(usualPairs, int(usualWords*float64(total)/float64(words))), 1)
	}
	if total <= most {
		return inspect.First(total)
	}
	gold := min(len(inspector.Reference.Gold), most)
	numbers := inspect.First(gold)
	for at := range most - gold {
		numbers = append(numbers, gold+at*(total-gold)/(most-gold))
	}
	return numbers
}

// examined returns the numbers of the pairs that are shown or have gold.
func (r *Report) examined() []int {
	return slices.Compact(slices.Sorted(slices.Values(append(inspect.First(len(r.Inspector.Reference.Gold)), r.Shown...))))
}

// Compare adds the links of another model.
func (r *Report) Compare(ctx context.Context, name string, model aligners.Model) error {
	method, numbers := Method{name, make([]bitext.Links, len(r.Inspector.Corpus))}, r.examined()
	if name == r.Inspector.Method {
		method.Name += ", trained here"
	}
	r.Others = append(r.Others, method)
	return work.Each(ctx, r.Inspector.Threads, len(numbers), func(_, at int) error {
		if err := r.Inspector.CheckPair(numbers[at], nil); err != nil {
			return err
		}
		alignment, err := model.Align(ctx, r.Inspector.Corpus[numbers[at]])
		method.Links[numbers[at]] = alignment.Links
		return err
	})
}

// Write writes the page.
func (r *Report) Write(ctx context.Context, w io.Writer) error {
	if !slices.IsSorted(r.Shown) {
		return errors.New("the numbers of the pairs to show must rise")
	}
	for _, other := range r.Others {
		if len(other.Links) != len(r.Inspector.Corpus) {
			return fmt.Errorf("%w: %s has links for %d pairs of %d", bitext.ErrLink, other.Name, len(other.Links), len(r.Inspector.Corpus))
		}
	}
	data, err := r.payload(ctx, r.examined())
	if err != nil {
		return err
	}
	packed, err := json.Marshal(data)
	if err != nil {
		return err
	}
	return page{Title: r.Title, Summary: r.summary(data), Sampling: r.sampling()}.write(w, packed)
}

// payload counts on the examined pairs, which include those that are shown.
func (r *Report) payload(ctx context.Context, examined []int) (*payload, error) {
	aligner := r.Inspector
	data := &payload{
		GoldPairs: len(r.Inspector.Reference.Gold), Probabilistic: aligner.Probabilistic, Votes: aligner.Votes,
		Bases: inspect.Bases, Rules: []packedRule{}, Pairs: []packedPair{},
	}
	p := packer{shown: make([]int, len(aligner.Rules.Rules))}
	survey, causes := inspect.NewSurvey(aligner.Rules, 1), map[*inspect.Cause]int{}
	own := Method{aligner.Method, make([]bitext.Links, len(r.Inspector.Corpus))}
	err := r.Inspector.Each(ctx, examined, func(c *inspect.Explanation) {
		_, shown := slices.BinarySearch(r.Shown, c.Number)
		survey.Add(c, shown)
		own.Links[c.Number] = c.Links
		if threshold, ok := c.Threshold(); ok {
			data.Threshold = math.Round(100*float64(threshold)) / 100
		}
		findings := c.Findings()
		for _, finding := range findings {
			causes[finding.Cause]++
		}
		if shown {
			data.Pairs = append(data.Pairs, p.pair(c, findings, r.otherLinks(c.Number)))
		}
	})
	if err != nil {
		return nil, err
	}
	data.Strings = append([]string{}, p.strings.Words()...)
	for _, profile := range survey.Profiles {
		data.Rules = append(data.Rules, packRule(profile))
	}
	for _, cause := range inspect.Causes {
		data.Causes = append(data.Causes, packedCause{cause, causes[cause]})
	}
	for _, method := range append([]Method{own}, r.Others...) {
		data.Methods = append(data.Methods, r.packMethod(method, own))
	}
	data.Curve, err = packCurve(r.Curve)
	return data, err
}

func (r *Report) otherLinks(number int) (links []bitext.Links) {
	for _, method := range r.Others {
		links = append(links, method.Links[number])
	}
	return links
}

func (r *Report) packMethod(method, own Method) packedMethod {
	var common bitext.Counts
	for _, number := range r.Shown {
		common.Add(bitext.Compare(bitext.Gold{Sure: own.Links[number]}, method.Links[number]))
	}
	return packedMethod{method.Name, r.Inspector.Reference.Score(method.Links), common.Found, common.Scores().SureF}
}

func packCurve(points []inspect.Point) (*packedCurve, error) {
	if len(points) == 0 {
		return nil, nil
	}
	var image bytes.Buffer
	err := chart.WriteSVG(&image, points)
	return &packedCurve{"data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(image.Bytes()), points}, err
}

// english groups the digits of large numbers.
var english = message.NewPrinter(language.English)

func (r *Report) summary(data *payload) string {
	text := english.Sprintf("Method: %s · pairs: %d · rules: %d", r.Inspector.Method, len(r.Inspector.Corpus), len(data.Rules))
	if scores := data.Methods[0].Scores; data.GoldPairs > 0 {
		text += english.Sprintf(" · gold pairs: %d", data.GoldPairs) +
			fmt.Sprintf(" · AER %.1f, precision %.1f, recall %.1f", scores.AER, scores.Precision, scores.Recall)
	}
	return text
}

// sampling says so if some pairs are left out.
func (r *Report) sampling() string {
	shown, total := len(r.Shown), len(r.Inspector.Corpus)
	switch gold := len(r.Inspector.Reference.Gold); {
	case shown == total:
		return ""
	case gold == 0:
		return english.Sprintf("A sample: %d of the %d pairs are shown, evenly spread.", shown, total)
	case gold >= shown:
		return english.Sprintf("A sample: the first %d of the %d pairs are shown. Scores and errors count all the gold.", shown, total)
	}
	return english.Sprintf("A sample: %d of the %d pairs are shown, all those with gold and an even spread of the rest.", shown, total)
}
