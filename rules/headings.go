package rules

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
)

// headingMark starts a comment that stands above a group of rules.
const headingMark = "%% == "

// underHeadings groups some rules, which come with the most useful first. So do
// the groups, by their first rules, and the rules of each group.
func underHeadings(ranked []Rule) (grouped []Rule) {
	var headings []string
	groups := map[string][]Rule{}
	for _, rule := range ranked {
		heading := rule.heading()
		if groups[heading] == nil {
			headings, rule.Comments = append(headings, heading), []string{headingMark + heading + " =="}
		}
		groups[heading] = append(groups[heading], rule)
	}
	for _, heading := range headings {
		grouped = append(grouped, groups[heading]...)
	}
	return grouped
}

const (
	functionWords = "Function words"
	punctuation   = "Punctuation"
	nounPhrases   = "Noun phrases"
	clauses       = "Verbs and their dependents"
	coordination  = "Coordination"
)

func (r Rule) heading() string {
	path, isPath := r.outline()
	ordered := alongSentence(path.Source) || alongSentence(path.Target)
	switch against := r.Kind() == Against; {
	case r.Stage() == Correcting && against:
		return "Corrections: links that the annotator leaves out"
	case r.Stage() == Correcting:
		return "Corrections: links that the annotator makes"
	case r.Stage() == Attaching && against:
		return "Against an attachment"
	case r.Stage() == Attaching && ordered:
		return "Attachment: a word with no counterpart goes with its neighbour"
	case r.Stage() == Attaching:
		return "Attachment: a word with no counterpart goes with its head or its dependent"
	case against && isPath && !path.anchored:
		return "Words that are seldom linked without a rule that speaks for it"
	case against:
		return "Against a link"
	case !isPath:
		return "With the predicates of the background"
	case ordered && slices.EqualFunc(path.Source, path.Target, Step.matches):
		return "Neighbours of an anchor, in the same order"
	case ordered:
		return "Neighbours of an anchor, in another order"
	}
	return cmp.Or(path.byAlignedWord(facts.Source), path.byAlignedWord(facts.Target), path.byConstruction(), "Any dependency")
}

// byAlignedWord returns the heading that the tag, the lemma or the relation of an aligned word gives, if any.
func (p Path) byAlignedWord(side facts.Side) string {
	category := p.category(side)
	for _, c := range p.Conditions {
		switch {
		case c.Side != side || c.Word != len(p.Steps(side)):
		case c.Predicate == facts.Lemma && category == "":
			category = "adp"
			if !strings.ContainsFunc(c.Value, unicode.IsLetter) {
				category = "punct"
			}
		case c.Predicate == facts.UPOS && (c.Value == "aux" || c.Value == "pron"):
			category = "adp"
		}
	}
	return map[string]string{"det": functionWords, "adp": functionWords, "cconj": functionWords, "punct": punctuation}[category]
}

// byConstruction returns the heading that the first telling relation or tag gives.
func (p Path) byConstruction() string {
	var names []string
	for _, step := range slices.Concat(p.Source, p.Target) {
		if !derived.Is(step.Relation) {
			names = append(names, step.Relation)
		}
	}
	for _, c := range p.Conditions {
		names = append(names, c.Value)
	}
	for _, name := range names {
		if universal, _, _ := strings.Cut(name, "_"); constructions[universal] != "" {
			return constructions[universal]
		}
	}
	if len(names) > 0 {
		return "Other constructions"
	}
	return ""
}

// constructions places the universal relations and tags.
var constructions = map[string]string{
	"amod": nounPhrases, "nmod": nounPhrases, "compound": nounPhrases, "nummod": nounPhrases, "flat": nounPhrases, "appos": nounPhrases,
	"acl": nounPhrases, "det": nounPhrases, "case": nounPhrases, "clf": nounPhrases,
	"noun": nounPhrases, "propn": nounPhrases, "adj": nounPhrases, "num": nounPhrases,
	"nsubj": clauses, "csubj": clauses, "obj": clauses, "iobj": clauses, "obl": clauses, "xcomp": clauses, "ccomp": clauses, "advcl": clauses,
	"advmod": clauses, "aux": clauses, "cop": clauses, "mark": clauses, "expl": clauses, "verb": clauses, "adv": clauses,
	"conj": coordination, "cc": coordination,
}
