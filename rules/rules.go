// Package rules learns, reads and writes syntactic alignment rules (Ozdowska
// and Claveau 2010).
//
// A [Rule] is a clause of alignment/2 over the facts of package facts, with the
// statistics that it had where it was learned:
//
//	% covers 412 of 450 (0.92); non-isomorphic
//	alignment(S, T) :- compound(A, S), anchor(A, B), nmod(B, T).
//
// [Learn] induces a [Set] of them, as an ordinary task for package ilp. A
// learned rule is a [Path] on each side, from an anchor to the two words; a
// file that [Read] reads may hold any Prolog. Package projector applies a set.
//
// [Induce] finds the theory of the guided aligner: a short set in which each
// rule has a [Weight], and may also speak against a link or attach a word.
// A [Checker] warns of rules that can never fire.
package rules

import (
	"strings"

	"github.com/hornalign/hornalign/prolog/term"
)

// Statistics count the examples that a rule covers. Both are 0 for a rule that
// was never measured.
type Statistics struct {
	Correct int // positive examples: the rule's coverage
	Covered int // positive and negative examples
}

// Precision returns the share of the covered examples that are positive. A rule
// that was never measured is taken on trust, and has 1.
func (s Statistics) Precision() float64 {
	if s.Covered == 0 {
		return 1
	}
	return float64(s.Correct) / float64(s.Covered)
}

// Weight says how far a rule moves a link in the guided aligner.
type Weight struct {
	// LogOdds is added to those of a link that the rule speaks for, and taken from
	// those of one that it speaks against, if the anchor is sure.
	LogOdds float64
	Known   bool // the rule has a weight
	Pinned  bool // and training leaves it as it is
	// Correction makes the rule one of the stage [Correcting].
	Correction bool
}

// Rule is a clause of alignment/2, or of another [Kind].
type Rule struct {
	Clause term.Term
	Statistics
	Comments []string // as written above the clause, but for the statistics and the weight
	Line     int      // in the file that it was read from, or 0
	Weight   Weight
}

// String returns the clause on one line, with its full stop.
func (r Rule) String() string { return r.format(term.Style{Quoted: true, Spaced: true}) }

func (r Rule) format(whole term.Style) string {
	const goalPriority = 999
	style := whole
	style.Priority = goalPriority
	head, body := term.Split(r.Clause)
	var goals []string
	for _, goal := range term.Conjuncts(body) {
		goals = append(goals, term.Format(goal, style))
	}
	text := term.Format(r.Clause, whole)
	if len(goals) > 0 {
		text = term.Format(head, style) + " :- " + strings.Join(goals, ", ")
	}
	if strings.ContainsAny(text[len(text)-1:], `#$&*+-./:<=>?@^~\`) {
		text += " " // or the full stop would be part of the last atom
	}
	return text + "."
}

// Set is the content of a rule file.
type Set struct {
	Name  string // of the file, for messages
	Rules []Rule
	// Background is the file's other clauses and its directives, in order.
	Background []term.Clause
}
