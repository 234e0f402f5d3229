package joint

import (
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Reason is what one rule says of one link, from one anchor.
type Reason struct {
	Link, Anchor bitext.Link
	Rule         int // its place among the model's rules
	// Weight is the rule's precision, times the anchor's posterior where rules vote.
	Weight float32
	// Clause is the rule itself, which is the model's and must not be changed.
	Clause *rules.Rule
	// Anchored is false for a rule that needs no anchor.
	Anchored bool
	// Against says that the rule speaks against the link.
	Against bool
	// Round is that of a projection, from 1. A vote and a constraint have 0.
	Round int
	// Shift is the log of the factor by which a vote moves the link: the posterior
	// for a voting rule, and the odds of the attachment for an attaching one.
	Shift float32
	// Without is the link's confidence when the pair is aligned without the rule,
	// or below 0 if that was not worked out.
	Without float32
}
