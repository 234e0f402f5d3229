package inspect

import (
	"slices"

	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Basis is what decides a link where rules vote. It is found by aligning the pair
// again without each rule, and without them all.
type Basis struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Description string `json:"description"`
}

var (
	byConstraint = &Basis{"constraint", "A constraint", "A clause of must_align/2 or never_align/2 settles it."}
	byUser       = &Basis{"given", "The given links", "The model was trained with the links of this pair."}
	byAttachment = &Basis{"attachment", "Attachment", "A word with no link of its own shares that of another word, with which it makes a group."}
	byWords      = &Basis{"words", "The words alone", "It needs no rule, and would be made wherever the two words stood."}
	byPosition   = &Basis{"position", "The words and their position", "It needs no rule."}
	byRule       = &Basis{"rule", "A rule", "It falls without that rule."}
	byRules      = &Basis{"rules", "The rules together", "It needs no single rule that speaks of it, and falls without them all."}
	byOpposition = &Basis{"opposed", "The rules", "It would be made with no rule at all."}
	byNothing    = &Basis{"unsupported", "Too little evidence", "It is made neither with the rules nor without them."}
)

// Bases lists them all.
var Bases = []*Basis{byConstraint, byUser, byAttachment, byWords, byPosition, byRule, byRules, byOpposition, byNothing}

// StandsUnaided reports whether the link is made, and needs no rule. The basis may be nil.
func (b *Basis) StandsUnaided() bool { return b == byWords || b == byPosition }

// IsWordsAlone reports whether the link needs neither a rule nor its position.
func (b *Basis) IsWordsAlone() bool { return b == byWords }

// IsGiven reports whether the user gave the pair's links.
func (b *Basis) IsGiven() bool { return b == byUser }

// Threshold returns the least confidence of a link, if rules vote.
func (e *Explanation) Threshold() (threshold float32, ok bool) {
	if e.weighed == nil {
		return 0, false
	}
	return e.weighed.Threshold, true
}

// Cues returns those that the last stage of guided added up for a link, the weightiest first.
func (e *Explanation) Cues(link bitext.Link) []guided.Cue {
	if e.weighed == nil {
		return nil
	}
	return e.weighed.Cues(link)
}

func (e *Explanation) basis(f Finding) *Basis {
	threshold, made := e.weighed.Threshold, e.Links.Has(f.Link)
	needed := func(r Reason) bool { return r.Without >= 0 && r.Without < threshold }
	switch unaided := f.Account.Unaided >= threshold; {
	case e.has(f, rules.Must) || e.has(f, rules.Never):
		return byConstraint
	case f.Account.Known:
		return byUser
	case !made && unaided:
		return byOpposition
	case !made:
		return byNothing
	case f.Host != nil:
		return byAttachment
	case unaided && f.Account.Alone >= max(threshold, 0.5):
		return byWords
	case unaided:
		return byPosition
	case slices.ContainsFunc(f.Reasons, needed):
		return byRule
	}
	return byRules
}

// has reports whether a rule of a kind speaks of a link.
func (e *Explanation) has(f Finding, kind rules.Kind) bool {
	return slices.ContainsFunc(f.Reasons, func(r Reason) bool { return e.inspector.kinds[r.Rule] == kind })
}

// support returns the first reason that speaks for a link.
func (f Finding) support() (Reason, bool) {
	if at := slices.IndexFunc(f.Reasons, func(r Reason) bool { return !r.Against }); at >= 0 {
		return f.Reasons[at], true
	}
	return Reason{}, false
}
