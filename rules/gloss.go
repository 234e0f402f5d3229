package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// Gloss says what the rule does, in one English sentence. The wording may
// change between releases.
func (r Rule) Gloss() string {
	head, body := term.Split(r.Clause)
	verb := verbs[r.Kind()]
	if phrases, ok := glossBranches(head, term.Conjuncts(body)); ok {
		if r.Stage() == Attaching && r.Weight.Known {
			return verb + " " + strings.Join(phrases, "; or ") + ", if the added word has no counterpart."
		}
		return verb + " " + strings.Join(phrases, "; or ") + "."
	}
	aligned := term.Args(head)
	if len(aligned) != 2 {
		return "Not an alignment rule."
	}
	var called []string
	for predicate := range source.Goals(body) {
		if name := string(predicate.Name); !slices.Contains(called, name) {
			called = append(called, name)
		}
	}
	if len(called) == 0 {
		return fmt.Sprintf("%s %s with %s.", verb, aligned[0], aligned[1])
	}
	return fmt.Sprintf("%s %s with %s where the clause holds; it uses %s.", verb, aligned[0], aligned[1], strings.Join(called, ", "))
}

var verbs = map[Kind]string{For: "Align", Against: "Hesitate to align", Must: "Always align", Never: "Never align"}

// glossBranches glosses a body that is a path, or one path for each branch of its disjunctions.
func glossBranches(head term.Term, goals []term.Term) (phrases []string, ok bool) {
	const mostBranches = 4
	for at, goal := range goals {
		branches, isDisjunction := term.Match(goal, ";", 2)
		for _, branch := range branches {
			more, ok := glossBranches(head, slices.Concat(goals[:at], term.Conjuncts(branch), goals[at+1:]))
			if phrases = append(phrases, more...); !ok || len(phrases) > mostBranches {
				return nil, false
			}
		}
		if isDisjunction {
			return phrases, true
		}
	}
	path, ok := outlineOf(head, goals)
	if !path.anchored {
		return []string{path.gloss(facts.Source, "a source word") + " with " + path.gloss(facts.Target, "a target word")}, ok
	}
	return []string{path.gloss(facts.Source, "the anchor") + " with " + path.gloss(facts.Target, "its translation")}, ok
}

// gloss names the aligned word of a side, from the anchor outwards.
func (p Path) gloss(side facts.Side, anchor string) string {
	phrase := anchor + p.qualities(side, 0)
	for at, step := range p.Steps(side) {
		switch role, qualities := roleOf(step.Relation), p.qualities(side, at+1); {
		case step.Relation == derived.NextWord && step.Up:
			phrase = fmt.Sprintf("the word%s before %s", qualities, phrase)
		case step.Relation == derived.NextWord:
			phrase = fmt.Sprintf("the word%s after %s", qualities, phrase)
		case step.Relation == derived.Governs && step.Up:
			phrase = fmt.Sprintf("the head%s of %s", qualities, phrase)
		case step.Relation == derived.Governs:
			phrase = fmt.Sprintf("a dependent%s of %s", qualities, phrase)
		case step.Up:
			phrase = fmt.Sprintf("the word%s whose %s is %s", qualities, role, phrase)
		default:
			phrase = fmt.Sprintf("the %s%s of %s", role, qualities, phrase)
		}
	}
	return phrase
}

// qualities puts the conditions on one word in brackets.
func (p Path) qualities(side facts.Side, word int) string {
	var qualities []string
	for _, c := range p.Conditions {
		if c.Side != side || c.Word != word {
			continue
		}
		switch name, known := qualityNames[c.Value]; {
		case c.Predicate == facts.Form:
			qualities = append(qualities, "“"+c.Value+"”")
		case c.Predicate == facts.Lemma:
			qualities = append(qualities, "a form of “"+c.Value+"”")
		case c.Predicate == string(relationOf):
			qualities = append(qualities, "as "+roleOf(c.Value))
		case slices.Contains(classPredicates[:], c.Predicate):
			qualities = append(qualities, "like “"+strings.TrimPrefix(c.Value, classPrefix)+"”")
		case known:
			qualities = append(qualities, name)
		default:
			qualities = append(qualities, c.Value)
		}
	}
	if len(qualities) == 0 {
		return ""
	}
	return " (" + strings.Join(qualities, ", ") + ")"
}

// roleOf names the dependent of a relation. An unknown subtype follows the name of its type.
func roleOf(relation string) string {
	if role, ok := roles[relation]; ok {
		return role
	}
	universal, subtype, _ := strings.Cut(relation, "_")
	if role, ok := roles[universal]; ok {
		return role + " [" + subtype + "]"
	}
	return "“" + relation + "” dependent"
}

// roles name the relations of Universal Dependencies.
var roles = map[string]string{
	"acl": "modifying clause", "acl_relcl": "relative clause", "advcl": "adverbial clause", "advmod": "adverb",
	"amod": "adjective", "appos": "apposition", "aux": "auxiliary", "aux_pass": "passive auxiliary",
	"aux_tense": "tense auxiliary", "case": "adposition", "cc": "coordinator", "ccomp": "complement clause",
	"clf": "classifier", "compound": "compound modifier", "compound_prt": "particle", "conj": "conjunct",
	"cop": "copula", "csubj": "subject clause", "dep": "unspecified dependent", "det": "determiner",
	"discourse": "discourse marker", "dislocated": "dislocated phrase", "expl": "expletive", "fixed": "fixed part",
	"flat": "later part", "flat_name": "later name", "goeswith": "split-off part", "iobj": "indirect object",
	"list": "list item", "mark": "subordinator", "nmod": "noun modifier", "nmod_poss": "possessor",
	"nsubj": "subject", "nsubj_pass": "passive subject", "nummod": "numeral", "obj": "object", "obl": "oblique",
	"obl_agent": "agent", "obl_arg": "oblique argument", "obl_mod": "oblique modifier", "obl_tmod": "time phrase",
	"orphan": "orphan", "parataxis": "juxtaposed clause", "punct": "punctuation", "reparandum": "false start",
	"vocative": "vocative", "xcomp": "open complement",
}

// qualityNames name the universal tags, and the commonest features.
var qualityNames = map[string]string{
	"adj": "an adjective", "adp": "an adposition", "adv": "an adverb", "aux": "an auxiliary", "cconj": "a coordinator",
	"det": "a determiner", "intj": "an interjection", "noun": "a noun", "num": "a numeral", "part": "a particle",
	"pron": "a pronoun", "propn": "a proper noun", "punct": "punctuation", "sconj": "a subordinator", "sym": "a symbol",
	"verb": "a verb", "x": "untagged",
	"Voice=Pass": "passive", "Voice=Act": "active", "Number=Sing": "singular", "Number=Plur": "plural",
	"VerbForm=Inf": "an infinitive", "VerbForm=Part": "a participle", "VerbForm=Fin": "finite",
}
