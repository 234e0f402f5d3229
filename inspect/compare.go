package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
)

// ErrTooLittleGold says that the gold cannot be split into a part to learn from and a part to score.
var ErrTooLittleGold = errors.New("it learns from gold, and is scored on other pairs; give gold for more pairs")

// Comparison scores several aligners on the same gold pairs. One that learns from
// gold is never scored on a pair that it learned from.
type Comparison struct {
	Pairs   int       // that every row is scored on
	Rows    []Row     // the lowest AER first
	LeftOut []LeftOut // in the order in which they were added

	dataset  *Dataset
	setAside int
}

// Row is the result of one method, or of one system's links.
type Row struct {
	Method string `json:"method"`
	bitext.Scores
	// Seconds is the time to train and to align the whole corpus. Links that were given have none.
	Seconds *float64 `json:"seconds"`
	Note    string   `json:"note,omitempty"`
}

// LeftOut is a method that has no row, and why.
type LeftOut struct {
	Method string
	Reason error
}

// Compare starts a comparison. So many of the first gold pairs are set aside for supervised
// methods, and scored for none. With 0 all are scored, each half by a model of the other.
func (d *Dataset) Compare(setAside int) (*Comparison, error) {
	if gold := len(d.Reference.Gold); setAside < 0 || setAside >= gold {
		return nil, fmt.Errorf("there is gold for %d pairs, which leaves none to score if %d are set aside", gold, setAside)
	}
	return &Comparison{Pairs: len(d.Reference.Gold) - setAside, Rows: []Row{}, dataset: d, setAside: setAside}, d.Reference.Check(d.Corpus)
}

// AddLinks adds the row of a system's links for the first pairs.
func (c *Comparison) AddLinks(name string, links []bitext.Links) { c.add(Row{Method: name}, links) }

func (c *Comparison) add(row Row, links []bitext.Links) {
	row.Scores = c.dataset.Reference.Slice(c.setAside, c.setAside+c.Pairs).Score(links[min(c.setAside, len(links)):])
	c.Rows = append(c.Rows, row)
	slices.SortStableFunc(c.Rows, func(a, b Row) int { return cmp.Compare(a.AER, b.AER) })
}

// AddMethod trains a method, with no gold but what the comparison gives it, and adds its row or
// why it has none. That a method does not apply is no error.
func (c *Comparison) AddMethod(ctx context.Context, method aligners.Method, options aligners.Options) error {
	if reason := method.Applies(c.dataset.Corpus, options); reason != nil {
		c.LeftOut = append(c.LeftOut, LeftOut{method.Name, reason})
		return nil //nolint:nilerr // the reason is a result
	}
	gold := len(c.dataset.Reference.Gold)
	folds, note := []fold{{0, gold}}, ""
	switch {
	case method.Supervised && c.setAside > 0:
		folds, note = []fold{{c.setAside, gold}}, fmt.Sprintf("trained on the first %d gold pairs", c.setAside)
	case method.Supervised:
		folds, note = []fold{{0, gold / 2}, {gold / 2, gold}}, "each half of the gold is scored by a model trained on the other"
	}
	start, links := time.Now(), make([]bitext.Links, gold)
	for _, f := range folds {
		all, err := c.dataset.alignFold(ctx, method, options, f)
		if err != nil {
			if c.LeftOut = append(c.LeftOut, LeftOut{method.Name, err}); errors.Is(err, ErrTooLittleGold) {
				return nil
			}
			return fmt.Errorf("%s: %w", method.Name, err)
		}
		copy(links[f.first:f.end], all[f.first:])
	}
	c.add(Row{Method: method.Name, Seconds: new(time.Since(start).Seconds() / float64(len(folds))), Note: note}, links)
	return nil
}

// fold is the gold pairs from first up to end, which one model is scored on.
type fold struct{ first, end int }

// outside returns the gold pairs that are not in a fold, nor repeat the words of one that is.
func (d *Dataset) outside(f fold) (known []int) {
	text := func(k int) string { return fmt.Sprintf("%q%q", d.Corpus[k].Source.Words, d.Corpus[k].Target.Words) }
	scored := map[string]bool{}
	for k := f.first; k < f.end; k++ {
		scored[text(k)] = true
	}
	for k := range d.Reference.Gold {
		if !scored[text(k)] {
			known = append(known, k)
		}
	}
	return known
}

// alignFold trains with the gold outside a fold, and returns the links of the whole corpus.
func (d *Dataset) alignFold(ctx context.Context, method aligners.Method, options aligners.Options, f fold) ([]bitext.Links, error) {
	corpus, known, gold := slices.Clone(d.Corpus), d.outside(f), bitext.Reference{}
	if method.Supervised && (len(known) == 0 || f.first == f.end) {
		return nil, ErrTooLittleGold
	}
	for at, k := range known {
		corpus[at], corpus[k] = corpus[k], corpus[at]
		one := d.Reference.Slice(k, k+1)
		gold.Gold, gold.Judged = append(gold.Gold, one.Gold...), append(gold.Judged, one.Judged...)
	}
	options.Gold = gold
	model, err := method.Train(ctx, corpus, options)
	if err != nil {
		return nil, err
	}
	return d.alignAndClose(ctx, model, len(d.Corpus))
}
