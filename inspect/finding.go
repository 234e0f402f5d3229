package inspect

import (
	"math"
	"slices"

	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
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
	Link    bitext.Link
	State   State
	Verdict Verdict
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
func (c *Case) Findings() []Finding {
	var findings []Finding
	for _, link := range bitext.NewLinks(slices.Concat(c.Links, c.Gold().Sure)) {
		findings = append(findings, c.Finding(link))
	}
	return findings
}

// Finding covers any link within the pair.
func (c *Case) Finding(link bitext.Link) Finding {
	f := Finding{Link: link, State: Found, Verdict: c.Verdict(link), Reasons: c.reasonsOf(link), Evidence: c.evidence(link)}
	if c.weighed != nil {
		if f.Account = new(c.weighed.Account(link)); c.Links.Has(link) {
			f.Host = f.Account.Host
		}
		f.Evidence.Probability, f.Evidence.Lexical = float64(f.Account.Confidence), math.Exp(float64(f.Account.Words))
		f.Basis = c.basis(f)
	}
	if c.anchors.Has(link) {
		f.State = Anchor
	}
	switch {
	case !c.Links.Has(link):
		f.State, f.Rival = Missed, c.rival(link)
		f.Cause, f.Nearest = c.whyNot(f)
	case f.Verdict == Wrong:
		f.Cause = c.whyWrong(f)
	}
	return f
}

func (c *Case) evidence(link bitext.Link) *Evidence {
	if c.Posteriors == nil {
		return nil
	}
	return &Evidence{Probability: float64(c.Posteriors.Joint.At(link)), Forward: float64(c.Posteriors.Forward.At(link)), Reverse: float64(c.Posteriors.Reverse.At(link))}
}

// rival returns the link that beat a missed one, or else the surest that shares a word with it.
func (c *Case) rival(link bitext.Link) *bitext.Link {
	if rival, ok := c.rivals[link]; ok {
		return &rival
	}
	best := -1
	for at, other := range c.Links {
		if sharesWord(other, link) && (best < 0 || c.weighed != nil && c.weighed.Confidence[at] > c.weighed.Confidence[best]) {
			best = at
		}
	}
	if best < 0 {
		return nil
	}
	return &c.Links[best]
}

func sharesWord(a, b bitext.Link) bool { return a.Source == b.Source || a.Target == b.Target }
