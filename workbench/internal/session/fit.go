package session

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/rules"
)

// Fit is a model with a theory, and the links that it gives the corpus.
type Fit struct {
	ID     int64
	Theory *Theory
	// Model aligns a pair that it has learned from as it does any other, so that its errors there still show.
	Model *guided.Model
	Links []bitext.Links
	// Estimate says that the model was trained with another theory, and that only a sample was aligned again.
	Estimate bool

	doubts []doubt // by pair
}

var fits atomic.Int64

// show makes a fit the one on show. It is compared with the last that was trained.
func (s *State) show(fit *Fit) {
	if s.Before = s.trained; fit == s.trained {
		s.Before = nil
	}
	if s.Fit = fit; !fit.Estimate {
		s.trained = fit
	}
}

// Changed lists the pairs whose links are not those of Before.
func (s State) Changed() (numbers []int) {
	for number := 0; s.Before != nil && number < len(s.Fit.Links); number++ {
		if !slices.Equal(s.Before.Links[number], s.Fit.Links[number]) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// train does what the command line does with the same files.
func (s *Session) train(ctx context.Context, theory *Theory, progress aligners.Progress) (*Fit, error) {
	options := guided.Options{Rules: theory.Set, OnlyRules: true, Threads: s.Options.Threads, Progress: progress}
	if theory.Learned != nil {
		options.Known = aligners.KnownPairs(s.Corpus, theory.Learned.Reference)
	}
	model, err := guided.Train(ctx, s.Corpus, options)
	if err != nil {
		return nil, err
	}
	fit := &Fit{ID: fits.Add(1), Theory: theory, Model: model.Trial(), Links: make([]bitext.Links, len(s.Corpus)), doubts: make([]doubt, len(s.Corpus))}
	const perReport = 2000
	all := spread(nil, len(s.Corpus), len(s.Corpus))
	for done := 0; err == nil && done < len(all); done += perReport {
		progress.Report("aligning", done, len(all))
		err = s.align(ctx, fit, all[done:min(done+perReport, len(all))])
	}
	progress.Report("aligning", len(all), len(all))
	return fit, err
}

// align gives some pairs the links of a fit's model.
func (s *Session) align(ctx context.Context, fit *Fit, numbers []int) error {
	scout, threshold := fit.Model.Trial(), fit.Model.Threshold()
	scout.SetThreshold(min(leastDoubted, threshold))
	return work.Each(ctx, s.Options.Threads, len(numbers), func(_, at int) error {
		number := numbers[at]
		alignment, err := scout.Align(ctx, s.Corpus[number])
		var links bitext.Links
		for k, link := range alignment.Links {
			if alignment.Confidence[k] >= threshold {
				links = append(links, link)
			}
		}
		fit.Links[number], fit.doubts[number] = links, doubtOf(s.Corpus[number], alignment)
		return err
	})
}

// estimatePairs is the size of the sample of an estimate.
const estimatePairs = 3000

// estimate tries a theory in the last trained model, which is quick. If that theory was trained just before, it returns that fit.
func (s *Session) estimate(ctx context.Context, state State, theory *Theory) (*Fit, error) {
	for _, known := range [...]*Fit{state.trained, state.Before} {
		if known != nil && known.Theory.Text == theory.Text && known.Theory.Learned == theory.Learned {
			return known, nil
		}
	}
	base := state.trained
	weighed, set := base.Model.Rules().Rules, *theory.Set
	set.Rules = slices.Clone(set.Rules)
	// A clause that is as it was keeps the weight that training gave it.
	type written struct {
		clause string
		rules.Statistics
		rules.Weight
	}
	places := map[written]int{}
	for at, rule := range base.Theory.Set.Rules {
		places[written{rule.String(), rule.Statistics, rule.Weight}] = at
	}
	for at, rule := range set.Rules {
		if place, same := places[written{rule.String(), rule.Statistics, rule.Weight}]; same {
			set.Rules[at].Statistics, set.Rules[at].Weight = weighed[place].Statistics, weighed[place].Weight
		}
	}
	fit, err := s.try(ctx, base, &set, state.Gold.Sample(len(s.Corpus), estimatePairs))
	if err == nil {
		fit.Theory = theory
	}
	return fit, err
}

// try aligns some pairs again, by the same model with other rules. The fit has no Theory.
func (s *Session) try(ctx context.Context, base *Fit, set *rules.Set, numbers []int) (*Fit, error) {
	fit := &Fit{ID: fits.Add(1), Model: base.Model.Trial(), Links: slices.Clone(base.Links), Estimate: true, doubts: slices.Clone(base.doubts)}
	if err := fit.Model.SetRules(ctx, set); err != nil {
		return nil, err
	}
	for _, number := range set.NamedPairs() {
		if number < len(s.Corpus) {
			fit.Model.Number(number, s.Corpus[number])
			numbers = append(slices.Clip(numbers), number)
		}
	}
	return fit, s.align(ctx, fit, slices.Compact(slices.Sorted(slices.Values(numbers))))
}

// spread returns, in order, at most so many numbers below total: the preferred ones, and others at even steps.
func spread(preferred []int, total, most int) []int {
	if total <= most {
		preferred, most = nil, total
	}
	numbers := slices.Clone(preferred[:min(len(preferred), most)])
	for at, others := 0, most-len(numbers); at < others; at++ {
		numbers = append(numbers, at*total/others)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
