package inspect

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
)

// State says whether an aligner made a link.
type State string

// The states.
const (
	Found  State = "found"
	Anchor State = "anchor" // given to a projection
	Missed State = "missed"
)

// Evidence is what a probabilistic model makes of a link.
type Evidence struct {
	// Probability is the confidence of the link, or the posterior of a model that had no say.
	Probability float64
	// Forward and Reverse are the posteriors of the two directions.
	Forward, Reverse float64
	// Lexical is how many times likelier than chance the words translate each other, or 0 if unknown.
	Lexical float64
}

// Finding is all that is known of one link.
type Finding struct {
	Link bitext.Link
	// Source and Target are its words.
	Source, Target string
	State          State
	Verdict        Verdict
	// Reasons start with the decisive one, or the heaviest vote.
	Reasons  []Reason
	Evidence *Evidence
	// Account and Basis are set where rules vote.
	Account *guided.Account
	Basis   *Basis
	// Cause says why a link was not made, or why a wrong one was. It is nil for the others.
	Cause *Cause
	// Rival is the link that holds a word of a missed one.
	Rival *bitext.Link
	// Host is the link of the word that this one leans on.
	Host *bitext.Link
	// Nearest is the anchor from which a rule is lacking.
	Nearest *bitext.Link
}

// Findings covers the links that were made, and the sure ones that were missed.
func (e *Explanation) Findings() []Finding {
	var findings []Finding
	for _, link := range bitext.NewLinks(slices.Concat(e.Links, e.Gold().Sure)) {
		findings = append(findings, e.finding(link))
	}
	return findings
}

// String gives the link, its words and what decides it. Unless that is the words alone, it adds the first rule that speaks of it.
func (f Finding) String() string {
	why := "A rule"
	switch {
	case f.State == Missed:
		why = "Not linked: " + strings.ToLower(f.Cause.Name)
	case f.Basis != nil:
		why = f.Basis.Name
	case f.State == Anchor:
		why = "An anchor"
	}
	text := fmt.Sprintf("%s %s – %s: %s", f.Link, f.Source, f.Target, why)
	if len(f.Reasons) > 0 && !f.Basis.IsWordsAlone() && f.State != Anchor {
		text += "\n    " + f.Reasons[0].Clause.String()
	}
	return text
}

// Finding covers any link within the pair, made or not.
func (e *Explanation) Finding(link bitext.Link) (Finding, error) {
	if err := facts.Check(e.Number, e.Pair, bitext.Links{link}); err != nil {
		return Finding{}, err
	}
	return e.finding(link), nil
}

func (e *Explanation) finding(link bitext.Link) Finding {
	f := Finding{Link: link, Source: e.Pair.Source.Words[link.Source], Target: e.Pair.Target.Words[link.Target], State: Found, Verdict: e.Verdict(link), Reasons: e.reasonsOf(link), Evidence: e.evidence(link)}
	if e.weighed != nil {
		if f.Account = new(e.weighed.Account(link)); e.Links.Has(link) {
			f.Host = f.Account.Host
		}
		f.Evidence.Probability, f.Evidence.Lexical = float64(f.Account.Confidence), math.Exp(float64(f.Account.Words))
		f.Basis = e.basis(f)
	}
	if e.anchors.Has(link) {
		f.State = Anchor
	}
	switch {
	case !e.Links.Has(link):
		f.State, f.Rival = Missed, e.rival(link)
		f.Cause, f.Nearest = e.whyNot(f)
	case f.Verdict == Wrong:
		f.Cause = e.whyWrong(f)
	}
	return f
}

func (e *Explanation) evidence(link bitext.Link) *Evidence {
	if e.Posteriors == nil {
		return nil
	}
	return &Evidence{Probability: float64(e.Posteriors.Joint.At(link)), Forward: float64(e.Posteriors.Forward.At(link)), Reverse: float64(e.Posteriors.Reverse.At(link))}
}

// rival returns the link that beat a missed one, or else the surest that shares a word with it.
func (e *Explanation) rival(link bitext.Link) *bitext.Link {
	if rival, ok := e.rivals[link]; ok {
		return &rival
	}
	best := -1
	for at, other := range e.Links {
		if sharesWord(other, link) && (best < 0 || e.weighed != nil && e.weighed.Confidence[at] > e.weighed.Confidence[best]) {
			best = at
		}
	}
	if best < 0 {
		return nil
	}
	return &e.Links[best]
}

func sharesWord(a, b bitext.Link) bool { return a.Source == b.Source || a.Target == b.Target }
