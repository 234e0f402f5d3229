package rules

import (
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/prolog/term"
)

// Kind is the predicate that a rule defines, over a source word and a target word.
type Kind string

// The kinds.
const (
	For     Kind = facts.Alignment // evidence for a link
	Against Kind = "misalignment"  // evidence against one
	Must    Kind = "must_align"    // always a link
	Never   Kind = "never_align"   // never a link, whatever else is said
)

var kinds = []Kind{For, Against, Must, Never}

func (k Kind) indicator() term.Indicator { return term.Indicator{Name: term.Atom(k), Arity: 2} }

// Kind returns the kind of the rule.
func (r Rule) Kind() Kind {
	head, _ := term.Split(r.Clause)
	if predicate, _ := term.IndicatorOf(head); slices.Contains(kinds, Kind(predicate.Name)) {
		return Kind(predicate.Name)
	}
	return For
}

// Stage is the point at which an aligner asks a rule.
type Stage int

// The stages.
const (
	// Voting rules speak for or against any link.
	Voting Stage = iota
	// Attaching rules keep one word of their anchor, and so speak for or against
	// giving that word a second partner: one that is left without a link.
	Attaching
	// Constraining rules are those of [Must] and [Never].
	Constraining
	// Correcting rules are those whose weight is marked so. They are asked last, from the links that
	// the aligner has made, and add their weights to its final log odds.
	Correcting
)

// Stage returns the stage of the rule.
func (r Rule) Stage() Stage {
	if kind := r.Kind(); kind == Must || kind == Never {
		return Constraining
	}
	if r.Weight.Correction {
		return Correcting
	}
	head, body := term.Split(r.Clause)
	aligned := term.Args(head)
	for _, goal := range term.Conjuncts(body) {
		if anchor, ok := term.Match(goal, facts.Anchor, 2); ok && len(aligned) == 2 {
			keeps := func(side facts.Side) bool {
				return anchor[side] != term.Anonymous && term.Equal(anchor[side], aligned[side])
			}
			if keeps(facts.Source) && !keeps(facts.Target) && anchor[facts.Target] != term.Anonymous ||
				keeps(facts.Target) && !keeps(facts.Source) && anchor[facts.Source] != term.Anonymous {
				return Attaching
			}
		}
	}
	return Voting
}
