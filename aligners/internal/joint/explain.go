package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/trellis"
	"github.com/hornalign/hornalign/aligners/internal/window"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Explanation says how far each kind of evidence moved the links of one pair.
type Explanation struct {
	aligners.Alignment
	aligners.Posteriors
	// Threshold is the least confidence of a link.
	Threshold float32
	// Anchors are the links that the rules of each stage started from.
	Anchors [rules.Correcting + 1]bitext.Links
	// Reasons are the votes of every rule, on links made or not: by link, the one that changes its confidence most first.
	Reasons []Reason
	// Decided counts, by rule, the links that would be gained or lost without it.
	Decided []int

	confidence, words, position, support, unaided, alone aligners.Matrix
	chance, baseline                                     float32
	attached                                             map[bitext.Link]attachedAccount
	known                                                *aligners.Known
	decided                                              map[bitext.Link]*decided
}

// Account is the part of each kind of evidence in one link. The logs of the
// factors from Chance to Normaliser add up to that of the link's joint posterior.
type Account struct {
	Confidence float32

	Chance   float32 // of any one link in a pair of this size
	Words    float32 // their counts, spelling and tags
	Position float32 // the jumps to it and from it, given the links around it
	Rules    float32 // the sum of the shifts of the voting rules
	Baseline float32 // what every link of the pair loses because rules speak for most
	// Normaliser weighs that score against those of the other links of its two words, and of their having none.
	Normaliser float32

	// Unaided is its confidence with no rule at all, and Alone its posterior by the words alone.
	Unaided, Alone float32
	// Host is the link whose partner it shares, if the HMMs alone would not make it. In a model with no
	// last stage, Cues are the log odds of that attachment before the shifts of the attaching rules.
	Host *bitext.Link
	Cues float32
	// Decision is what the last stage made of the posterior.
	Decision Decision
	// Known says that the user gave the pair's links.
	Known bool
}

type attachedAccount struct {
	host bitext.Link
	cues float32
}

// faintest stands for a factor of 0, whose log would be infinite.
const faintest = 1e-12

// Account covers any link within a pair that is not empty.
func (e *Explanation) Account(link bitext.Link) Account {
	log := func(m aligners.Matrix) float32 { return logOf(max(m.At(link), faintest)) }
	a := Account{
		Confidence: e.confidence.At(link), Unaided: e.unaided.At(link), Alone: e.alone.At(link),
		Chance: e.chance, Words: log(e.words), Position: log(e.position), Rules: log(e.support) - e.baseline, Baseline: e.baseline,
		Known: e.known != nil && (e.known.Judged == nil || e.known.Judged.Covers(link)),
	}
	a.Normaliser = log(e.Joint) - (a.Chance + a.Words + a.Position + a.Rules + a.Baseline)
	if attached, ok := e.attached[link]; ok {
		a.Host, a.Cues = &attached.host, attached.cues
	}
	if d := e.decided[link]; d != nil {
		if a.Decision = d.decision(); e.Joint.At(link) < e.Threshold {
			a.Host = d.host
		}
	}
	return a
}

// Explain aligns a pair, and then again without each rule that speaks in it.
func (m *Model) Explain(ctx context.Context, pair bitext.Pair) (*Explanation, error) {
	if window.IsLong(pair) {
		return m.explainLong(ctx, pair)
	}
	return m.explain(ctx, pair, func(bitext.Link) bool { return true })
}

func (m *Model) newExplanation() *Explanation {
	e := &Explanation{Threshold: m.Threshold()}
	if m.theory != nil {
		e.Decided = make([]int, len(m.theory.set.Rules))
	}
	return e
}

// explain counts only some links among those that a rule decides.
func (m *Model) explain(ctx context.Context, pair bitext.Pair, counted func(bitext.Link) bool) (*Explanation, error) {
	e := m.newExplanation()
	return e, m.withFirstPass(ctx, pair, func(w *workspace) error {
		var first trellis.Grid
		first.Copy(&w.links)
		if err := w.finish(ctx); err != nil {
			return err
		}
		if err := w.account(ctx, e); err != nil {
			return err
		}
		return w.leaveOut(ctx, e, &first, counted)
	})
}

// account reads the evidence off a pair whose passes are done, and concludes it.
func (w *workspace) account(ctx context.Context, e *Explanation) error {
	rows, columns := float32(w.links.Rows), float32(w.links.Columns)
	e.Posteriors, e.known = w.posteriors(w.pair), w.knownAs(w.pair)
	e.chance, e.baseline, e.support = -logOf(rows*columns)/2, logOf(w.unvoted), matrixOf(w.pair, &w.support)
	e.words, e.alone = w.lexical(), w.byWordsAlone()
	w.expect(false)
	e.position = aligners.NewMatrix(w.pair, func(l bitext.Link) float32 {
		return geometricMean(*w.prior[source].At(l.Source, l.Target)*(1+w.hmm[source].Null[l.Source])*columns,
			*w.prior[target].At(l.Target, l.Source)*(1+w.hmm[target].Null[l.Target])*rows)
	})
	e.attached = map[bitext.Link]attachedAccount{}
	if !w.model.decides() {
		w.chooseHosts()
	}
	for _, o := range w.candidates {
		link, host := w.attachedLink(o), w.hostLink(o)
		if at := slices.IndexFunc(w.attached, func(a Attachment) bool { return a.Link == link && a.Host == host }); at >= 0 && w.attached[at].Confidence > e.Joint.At(link) {
			e.attached[link] = attachedAccount{host, w.oddsOf(o) - w.attachingShift(w.clausesOn(o))}
		}
	}
	if err := w.conclude(ctx, e.noteCues(w)); err != nil {
		return err
	}
	if w.model.decides() {
		e.noteClauses(&w.decider)
	}
	for stage, b := range [...]*voteTable{rules.Voting: &w.voting, rules.Attaching: &w.attaching, rules.Constraining: &w.constraining, rules.Correcting: &w.correcting} {
		e.Anchors[stage] = slices.Clone(b.anchors)
		for k := range b.votes {
			if v := &b.votes[k]; b != &w.attaching || w.isCandidate(v) {
				reason := w.reasonOf(v)
				if reason.Shift = w.shiftOf(rules.Stage(stage), v); reason.Shift != 0 {
					reason.Against = reason.Shift < 0 // a user may give a rule a weight below 0
				}
				e.Reasons = append(e.Reasons, reason)
			}
		}
	}
	e.Alignment, e.confidence = w.decode(), matrixOf(w.pair, &w.links)
	return nil
}

// shiftOf returns the log of the factor by which a vote moves its link.
func (w *workspace) shiftOf(stage rules.Stage, v *vote) float32 {
	shift := v.degree * w.theory.weights[v.rule]
	switch {
	case stage == rules.Constraining:
		return 0
	case stage == rules.Attaching:
		return w.attachingShift(shift)
	case w.theory.summed: // their votes add up, so each has its share of the factor
		sum := float32(0)
		w.voting.of(v.link(), func(other *vote) { sum += float32(other.degree * w.theory.weights[other.rule]) })
		return logOf(1+float32(w.settings.Votes.Precision*sum)) * shift / sum
	}
	return shift
}

// attachingShift returns what some weight of attaching clauses adds to the log odds of a candidate.
func (w *workspace) attachingShift(weight float32) float32 {
	if w.theory.weighted() || weight == 0 {
		return weight
	}
	s := &w.settings.Attachment
	return s.Trees[ruleCue] * (logOf(s.LeastRule+weight) - logOf(s.LeastRule))
}

// byWordsAlone returns the posteriors of a model in which every position is as likely.
func (w *workspace) byWordsAlone() aligners.Matrix {
	rows, columns := w.links.Rows, w.links.Columns
	totals := [2][]float32{make([]float32, rows), make([]float32, columns)}
	for i := range rows {
		for j := range columns {
			totals[source][i] += *w.given[target].At(i, j)
			totals[target][j] += *w.given[source].At(i, j)
		}
	}
	return aligners.NewMatrix(w.pair, func(l bitext.Link) float32 {
		return geometricMean(*cell(&w.given[target], l)/(totals[source][l.Source]+float32(w.hmm[source].Null[l.Source]*float32(columns))),
			*cell(&w.given[source], l)/(totals[target][l.Target]+float32(w.hmm[target].Null[l.Target]*float32(rows))))
	})
}

// faintShift is that below which a summed vote is not left out in its turn: a pair has hundreds.
const faintShift = 0.3

// leaveOut repeats what follows the first pass without each rule, and without them all.
func (w *workspace) leaveOut(ctx context.Context, e *Explanation, first *trellis.Grid, counted func(bitext.Link) bool) error {
	again := func(ablated int) error {
		w.ablated = ablated
		w.links.Copy(first)
		w.addUpLinks()
		if err := w.finish(ctx); err != nil {
			return err
		}
		return w.conclude(ctx, nil)
	}
	slices.SortStableFunc(e.Reasons, func(a, b Reason) int { return a.Rule - b.Rule })
	for left := e.Reasons; len(left) > 0; {
		rule, size := left[0].Rule, 0
		for size < len(left) && left[size].Rule == rule {
			size++
		}
		votes := left[:size]
		if left = left[size:]; w.theory.summed && !slices.ContainsFunc(votes, func(v Reason) bool { return v.Shift >= faintShift && e.Links.Has(v.Link) }) {
			continue
		}
		if err := again(rule); err != nil {
			return err
		}
		for k := range votes {
			votes[k].Without = *cell(&w.links, votes[k].Link)
		}
		common := bitext.Compare(bitext.Gold{Sure: e.Links.Filter(counted)}, w.decode().Links.Filter(counted))
		e.Decided[rule] = common.Found + common.Sure - 2*common.HitSure
	}
	err := again(allRules)
	e.unaided = matrixOf(w.pair, &w.links)
	e.sortReasons()
	return err
}

func (e *Explanation) sortReasons() {
	// A clear change in the confidence counts before the size of the shift.
	change := func(v Reason) float64 {
		if v.Without < 0 {
			return 0
		}
		return math.Round(math.Abs(float64(e.confidence.At(v.Link)-v.Without)) * 20)
	}
	// Of the rest, those that agree with the outcome come first.
	pull := func(v Reason) float32 {
		if e.confidence.At(v.Link) >= e.Threshold {
			return v.Shift
		}
		return max(v.Shift, -v.Shift)
	}
	slices.SortFunc(e.Reasons, func(a, b Reason) int {
		if a.Link != b.Link {
			return a.Link.Compare(b.Link)
		}
		return cmp.Or(cmp.Compare(change(b), change(a)), cmp.Compare(pull(b), pull(a)), a.Rule-b.Rule, a.Anchor.Compare(b.Anchor))
	})
}
