package joint

import (
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/rules"
)

// legend starts a theory that is all induced.
var legend = []string{
	"% S and T are a source and a target word; anchor(A, B) is a link of the first pass.",
	"% A rule multiplies the odds of its links by e^weight, or divides them if it is a",
	"% misalignment. Edit freely; end a line of figures with '; pinned' to fix its weight.",
	"%",
}

// fit weighs the user's clauses on a sample, and induces more unless the theory is closed.
func (m *Model) fit(ctx context.Context, sample []*observed, threads int) error {
	if m.state.Theory.Summed { // those clauses only stood in for this theory
		m.state.Theory.Text, m.state.Theory.Summed, m.state.Theory.Precisions = nil, false, nil
	}
	set, err := m.state.Theory.read()
	if err != nil {
		return err
	}
	background, err := m.state.Theory.background()
	if err != nil {
		return err
	}
	given, classes := len(set.Rules), m.wordClasses()
	// A small corpus has less to show for each clause, and needs clauses more.
	sampleFactor := math.Sqrt(min(float64(m.state.size()), 1))
	for stage, settings := range searches {
		settings.MinGain, settings.ConditionCost = settings.MinGain*sampleFactor, settings.ConditionCost*sampleFactor
		if rules.Stage(stage) == rules.Voting {
			settings.Shrinkage *= sampleFactor
		}
		if settings.Threads = threads; m.state.Theory.Closed {
			settings.Searches = nil
		}
		induction := rules.Induction{Stage: rules.Stage(stage), Beside: set, Classes: classes, Background: background, Settings: settings}
		induced, err := m.state.Settings.Votes.fitStage(ctx, sample, set.Rules[:given], induction)
		if err != nil {
			return err
		}
		set.Rules, set.Background = append(set.Rules, induced.Rules...), append(set.Background, induced.Background...)
	}
	if given == 0 && len(set.Rules) > 0 {
		set.Rules[0].Comments = append(slices.Clone(legend), set.Rules[0].Comments...)
	}
	m.state.Theory.hold(set)
	m.state.Theory.Fitted, m.state.Theory.Background = true, ""
	return m.compile(ctx)
}

// fitStage reweighs, in place, the given clauses of a stage, and returns the new ones.
func (s *voteSettings) fitStage(ctx context.Context, sample []*observed, given []rules.Rule, induction rules.Induction) (rules.Induced, error) {
	scale := 1.0
	if induction.Stage == rules.Voting {
		scale = voteScale
	}
	induction.Given = make([]ilp.GivenClause, len(given))
	linked, covered := make([]float64, len(given)), make([]float64, len(given))
	var observations []rules.Observation
	first := int32(0)
	for _, o := range sample {
		e := &o.Stages[induction.Stage]
		observations = append(observations, rules.Observation{Pair: o.Pair, Anchors: e.Anchors, Degrees: e.Degrees, Links: e.Links, Examples: e.Examples})
		for _, v := range e.Votes {
			x := e.Examples[v.Example]
			linked[v.Rule], covered[v.Rule] = linked[v.Rule]+float64(x.Positive*v.Degree), covered[v.Rule]+float64((x.Positive+x.Negative)*v.Degree)
			v.Example += first
			induction.Given[v.Rule].Cover = append(induction.Given[v.Rule].Cover, v.Covered)
		}
		first += int32(len(e.Links))
	}
	for at, rule := range given {
		induction.Given[at].Weight, induction.Given[at].Strength = sign(rule)*s.priorOf(rule, linked[at], covered[at])/scale, strengthOf(rule)
	}
	if induction.Stage == rules.Voting {
		// A clause that covers everything takes up what the baseline will stand for.
		all := make([]ilp.Covered, first)
		for example := range all {
			all[example] = ilp.Covered{Example: int32(example), Degree: 1}
		}
		induction.Given = append(induction.Given, ilp.GivenClause{Cover: all, Weight: -0.01, Strength: leastStrength})
	}
	induced, err := rules.Induce(ctx, observations, induction)
	if err != nil {
		return induced, err
	}
	for at := range given {
		if rule := &given[at]; rule.Stage() == induction.Stage {
			weight := s.weightOf(*rule)
			if !rule.Weight.Pinned && len(induction.Given[at].Cover) > 0 {
				weight = rounded(sign(*rule) * induced.Given[at].Weight * scale)
			}
			rule.Weight.LogOdds, rule.Weight.Known = weight, true
		}
	}
	for at := range induced.Rules {
		weight := &induced.Rules[at].Weight.LogOdds
		*weight = rounded(*weight * scale)
	}
	return induced, nil
}

// priorOf returns the weight that a clause's fit starts from, given how many of the links that
// it covers in the sample are made. The fit alone would let a wrong clause keep its weight, since
// its links are too unlikely for that to matter. So the weight follows the precision: that
// of the clause's own counts and the sample's together.
func (s *voteSettings) priorOf(rule rules.Rule, linked, covered float64) float64 {
	if rule.Kind() == rules.Against {
		linked = covered - linked
	}
	earned := s.weightByPrecision((float64(rule.Correct) + linked + 1) / (float64(rule.Covered) + covered + 1))
	switch claimed := s.weightByPrecision(rule.Precision()); {
	case rule.Weight.Pinned:
		return s.weightOf(rule)
	case !rule.Weight.Known:
		return earned
	case earned < tolerance*claimed:
		return rule.Weight.LogOdds * earned / (tolerance * claimed)
	}
	return rule.Weight.LogOdds
}

// strengthOf returns how firmly a clause holds to the weight that it came with: about as
// firmly as examples of its counts would. Counts alone say little of a weight among other clauses.
func strengthOf(rule rules.Rule) float64 {
	if rule.Weight.Pinned {
		return math.Inf(1)
	}
	precision := (float64(rule.Correct) + 1) / (float64(rule.Covered) + 2)
	strength := float64(rule.Covered) * precision * (1 - precision)
	if !rule.Weight.Known {
		strength = math.Sqrt(strength)
	}
	return strength + leastStrength
}

// wordClasses lists the frequent words of each class.
func (m *Model) wordClasses() (classes []rules.WordClass) {
	whole, _ := m.wholeState() // its file has been checked
	for side := range m.languages {
		l := &m.languages[side]
		forms := make([][]string, m.state.Settings.Words.Classes)
		words := whole.Languages[side].Words
		for id, word := range words[:min(len(words), classWords)] {
			if class := l.classes[l.types[id].signature]; word.Count >= m.state.Settings.Words.LeastClustered && !slices.Contains(forms[class], word.Name.Text) {
				forms[class] = append(forms[class], word.Name.Text)
			}
		}
		for _, listed := range forms {
			classes = append(classes, rules.WordClass{Side: facts.Side(side), Forms: listed})
		}
	}
	return classes
}

// coverageKey is that of a rule in the last round's tables. No path of format version 1 has it.
func coverageKey(rule int) tally.Key { return tally.KeyOf(1<<(2*stepBits), int32(rule)) }

// addCoverage counts, for each clause, the links that it speaks of from a sure anchor, and those on which it is right.
func (c *counts) addCoverage() {
	threshold := c.model.usualThreshold() // the user's changes no model
	for _, b := range [...]*voteTable{&c.voting, &c.attaching} {
		for k := range b.votes {
			if v := &b.votes[k]; v.degree >= 0.5 && (b == &c.voting || c.isCandidate(v)) {
				c.Tables[coveredTable].Add(tally.Entry{Key: coverageKey(int(v.rule)), Sum: 1})
				if made := *cell(&c.links, v.link()) >= threshold; made == (c.theory.kinds[v.rule] == rules.For) {
					c.Tables[rightTable].Add(tally.Entry{Key: coverageKey(int(v.rule)), Sum: 1})
				}
			}
		}
	}
}

// countCoverage gives the induced clauses the last round's counts, in place of the
// learner's estimates, and adds them to those that the user's clauses came with.
func (m *Model) countCoverage(ctx context.Context, tallied *tally.Counts) error {
	set := m.Rules()
	for at := range set.Rules {
		rule := &set.Rules[at]
		if at >= m.state.Theory.Given && tallied.Tables[coveredTable].Get(coverageKey(at)) > 0 {
			rule.Statistics = rules.Statistics{}
		}
		const most = math.MaxInt32 // that a rule file holds
		rule.Correct = min(rule.Correct+int(tallied.Tables[rightTable].Get(coverageKey(at))), most)
		rule.Covered = min(rule.Covered+int(tallied.Tables[coveredTable].Get(coverageKey(at))), most)
	}
	set.Rules = append(set.Rules[:m.state.Theory.Given], withoutIdle(set.Rules[m.state.Theory.Given:])...)
	m.state.Theory.hold(set)
	return m.compile(ctx)
}

// withoutIdle drops the induced rules that are hardly ever right, or have no weight. A heading passes to the next rule under it.
func withoutIdle(induced []rules.Rule) (kept []rules.Rule) {
	var heading []string
	for _, rule := range induced {
		if rule.Comments != nil {
			heading = rule.Comments
		}
		if rule.Precision() >= leastPrecision && rule.Weight.LogOdds > 0 {
			rule.Comments, heading = heading, nil
			kept = append(kept, rule)
		}
	}
	return kept
}
