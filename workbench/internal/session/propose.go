package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/rules"
)

// Proposal is a clause that mends a link.
type Proposal struct {
	Rule rules.Rule
	// Text is what [Session.Accept] takes.
	Text string
	// The other links of a sample that it changes, with the trained model held fixed: as the gold
	// wants, against the gold, and where the gold does not say.
	Mended, Broken, Unjudged []inspect.Change
}

const (
	proposalPairs = 1000 // in the sample
	longestTried  = 200  // words a side
	perSearch     = 3    // clauses
	// margin is how far a clause takes its link past the threshold, in log odds, so that training does not take it back.
	margin = 1
	// unweighed are the log odds of a link to which the aligner gives no chance, once a clause speaks of it.
	unweighed = -6
)

// Where there is no gold, the model's own confidences are the examples. Searching with
// little trust in them finds general clauses, and with more finds careful ones.
var trusts = [...]float32{0.002, 0.2}

// Propose finds clauses that would each turn one decision: make a link that is missing, or drop one
// that is made. It also returns the number of pairs on which they were tried.
func (s *Session) Propose(ctx context.Context, state State, number int, link bitext.Link) (proposals []Proposal, pairs int, err error) {
	dataset := inspect.Dataset{Corpus: s.Corpus, Reference: state.Gold.Scored}
	if err := dataset.CheckPair(number, bitext.Links{link}); err != nil {
		return nil, 0, err
	}
	numbers := slices.Insert(slices.DeleteFunc(state.Gold.Sample(len(s.Corpus), proposalPairs), func(other int) bool {
		return other == number || max(s.Corpus[other].Source.Len(), s.Corpus[other].Target.Len()) > longestTried
	}), 0, number)
	base := state.Fit
	if base.Estimate { // it may not have aligned these pairs
		if base, err = s.try(ctx, base, base.Model.Rules(), numbers); err != nil {
			return nil, 0, err
		}
	}
	found, err := s.search(ctx, base, state.Gold, numbers, link)
	if err != nil {
		return nil, 0, err
	}
	for _, rule := range found {
		set := base.Model.Rules()
		set.Rules = append(set.Rules, rule)
		fit, err := s.try(ctx, base, set, numbers)
		if err != nil {
			return nil, 0, err
		}
		if fit.Links[number].Has(link) != base.Links[number].Has(link) {
			proposals = append(proposals, s.proposal(rule, number, link, dataset.Changes(base.Links, fit.Links)))
		}
	}
	if len(proposals) == 0 {
		return nil, 0, errors.New("no clause would change this link; a clause of must_align/2 or never_align/2 may settle it")
	}
	slices.SortStableFunc(proposals, func(a, b Proposal) int {
		return cmp.Or(len(b.Mended)-len(b.Broken)-len(a.Mended)+len(a.Broken), len(a.Unjudged)-len(b.Unjudged))
	})
	return proposals, len(numbers), nil
}

func (s *Session) proposal(rule rules.Rule, number int, link bitext.Link, changes []inspect.Change) Proposal {
	p := Proposal{Rule: rule}
	p.Text = fmt.Sprintf("%% To mend %s of pair %d.\n%% weight %v; correction\n%s\n", link, number, rule.Weight.LogOdds, rule)
	for _, change := range changes {
		switch {
		case change.Number == number && change.Link == link:
		case change.Verdict != inspect.Sure && change.Verdict != inspect.Wrong:
			p.Unjudged = append(p.Unjudged, change)
		case change.Gained == change.Verdict.Right():
			p.Mended = append(p.Mended, change)
		default:
			p.Broken = append(p.Broken, change)
		}
	}
	return p
}

// search has the learner start from a link of the first of some pairs.
func (s *Session) search(ctx context.Context, fit *Fit, gold *Gold, numbers []int, link bitext.Link) (found []rules.Rule, err error) {
	scout, decisions := fit.Model.Trial(), make([]decision, len(numbers))
	scout.SetThreshold(math.SmallestNonzeroFloat32)
	err = work.Each(ctx, s.Options.Threads, len(numbers), func(_, at int) error {
		alignment, err := scout.Align(ctx, s.Corpus[numbers[at]])
		decisions[at] = decision{numbers[at], s.Corpus[numbers[at]], alignment.Links, alignment.Confidence, logOdds(fit.Model.Threshold())}
		return err
	})
	if err != nil {
		return nil, err
	}
	offset, _ := decisions[0].of(link)
	shift := math.Ceil(10*(math.Abs(float64(offset))+margin)) / 10
	if offset >= 0 {
		shift = -shift
	}
	for _, trust := range trusts {
		sample := make([]rules.Observation, len(decisions))
		for at := range decisions {
			sample[at] = decisions[at].observation(gold.Scored, float32(shift), trust)
		}
		proposed, err := rules.Propose(ctx, sample, rules.Mending{Link: link, Shift: shift, Beside: fit.Model.Rules(), Most: perSearch, Threads: s.Options.Threads})
		if err != nil {
			return nil, err
		}
		for _, rule := range proposed {
			if !slices.ContainsFunc(found, rule.Equal) {
				found = append(found, rule)
			}
		}
	}
	return found, nil
}

// decision is what the model makes of every link of a pair that it gives a chance.
type decision struct {
	number      int
	pair        bitext.Pair
	links       bitext.Links
	confidences []float32
	threshold   float32 // as log odds
}

func logOdds(confidence float32) float32 {
	const widest = 16
	return float32(max(min(math.Log(float64(confidence)/float64(1-confidence)), widest), -widest))
}

// of returns how far a link is past the threshold, in log odds, and its confidence.
func (d *decision) of(link bitext.Link) (offset, confidence float32) {
	if at, weighed := slices.BinarySearchFunc(d.links, link, bitext.Link.Compare); weighed {
		return logOdds(d.confidences[at]) - d.threshold, d.confidences[at]
	}
	return unweighed - d.threshold, 0
}

// observation has an example for each link that a shift would turn, and for those of the gold that it would nearly break.
func (d *decision) observation(gold bitext.Reference, shift, trust float32) rules.Observation {
	o := rules.Observation{Pair: d.pair}
	for source := range d.pair.Source.Len() {
		for target := range d.pair.Target.Len() {
			link := bitext.Link{Source: source, Target: target}
			offset, confidence := d.of(link)
			if confidence >= 0.5 {
				o.Anchors, o.Degrees = append(o.Anchors, link), append(o.Degrees, 1)
			}
			if example, ok := d.example(gold, link, offset, confidence, shift, trust); ok {
				o.Links, o.Examples = append(o.Links, link), append(o.Examples, example)
			}
		}
	}
	return o
}

// Training with a clause carries on what it starts. So a link of the gold that it takes within reach of the threshold counts as partly broken.
const reach, partly = 4, 0.3

func (d *decision) example(gold bitext.Reference, link bitext.Link, offset, confidence, shift, trust float32) (_ ilp.Example, ok bool) {
	made := offset >= 0
	weighing := func(right bool, weight, offset float32) ilp.Example {
		if right {
			return ilp.Example{Positive: weight, Offset: offset}
		}
		return ilp.Example{Negative: weight, Offset: offset}
	}
	if made == (shift > 0) {
		return ilp.Example{}, false
	}
	turned, sure := made != (offset+shift >= 0), d.number < len(gold.Gold) && gold.Gold[d.number].Sure.Has(link)
	switch {
	case !sure && !gold.Judges(d.number, link): // turning it costs something even if the model is unsure
		return weighing(made, trust*(0.25+0.75*max(2*confidence-1, 1-2*confidence)), offset), turned
	case !sure && gold.Gold[d.number].Possible.Has(link):
		return ilp.Example{Offset: offset}, turned
	case turned:
		return weighing(sure, 1, offset), true
	}
	return weighing(sure, partly, -shift/2), made && sure && offset+shift < reach
}
