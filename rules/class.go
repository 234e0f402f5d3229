package rules

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
)

// Class says how the two sides of a rule compare (Ozdowska and Claveau, section 5.5).
type Class string

// The classes.
const (
	Isomorphic       Class = "isomorphic"        // the same steps on both sides
	NonIsomorphic    Class = "non-isomorphic"    // different steps
	CategoryChanging Class = "category-changing" // the aligned words differ in part of speech
	Unclassified     Class = "unclassified"      // not a path, or not of alignment/2
)

// Class returns the class of the rule.
func (r Rule) Class() Class {
	path, ok := r.outline()
	if !ok || !path.anchored || r.Kind() != For {
		return Unclassified
	}
	switch source, target := path.category(facts.Source), path.category(facts.Target); {
	case source != "" && target != "" && source != target:
		return CategoryChanging
	case slices.EqualFunc(path.Source, path.Target, Step.matches):
		return Isomorphic
	}
	return NonIsomorphic
}

// matches reports whether two steps may be the same. One by any relation matches each in its direction.
func (s Step) matches(other Step) bool {
	either := func(relation string) bool { return s.Relation == relation || other.Relation == relation }
	return s == other || s.Up == other.Up && either(derived.Governs) && !either(derived.NextWord)
}

// category returns the broad part of speech of the aligned word of a side: by
// its tag if the path asks for one, or else by its relation to its head. It is
// "" if neither tells.
func (p Path) category(side facts.Side) string {
	steps := p.Steps(side)
	for _, c := range p.Conditions {
		if c.Side == side && c.Word == len(steps) && c.Predicate == facts.UPOS {
			return tagCategory(c.Value)
		}
	}
	if len(steps) == 0 || steps[len(steps)-1].Up {
		return ""
	}
	relation, _, _ := strings.Cut(steps[len(steps)-1].Relation, "_")
	return relationCategories[relation]
}

func tagCategory(tag string) string {
	switch tag {
	case "propn", "pron":
		return "noun"
	case "aux":
		return "verb"
	case "sconj", "part":
		return "adp"
	case "x", "sym":
		return ""
	}
	return tag
}

// relationCategories give the usual category of a dependent in Universal Dependencies.
var relationCategories = map[string]string{
	"nsubj": "noun", "obj": "noun", "iobj": "noun", "obl": "noun", "nmod": "noun", "appos": "noun", "compound": "noun", "flat": "noun",
	"acl": "verb", "advcl": "verb", "ccomp": "verb", "csubj": "verb", "aux": "verb", "cop": "verb",
	"amod": "adj", "advmod": "adv", "nummod": "num", "det": "det", "case": "adp", "mark": "adp", "cc": "cconj", "punct": "punct",
}
