package rules

import (
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/prolog/term"
)

// relationOf(Word, Relation) is a condition while the search lasts; rules state it by the relation's own fact.
const relationOf term.Atom = "$relation"

// functionTags are the closed classes of Universal Dependencies, whose lemmas a rule may name.
var functionTags = []string{"ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ", "PUNCT"}

// frequentShare is the part of all words that a form must make up for a rule to name it, where there are no tags.
const frequentShare = 1. / 600

// discounts make the search prefer a relation, which adds no goal to a clause.
var discounts = map[term.Atom]float64{facts.UPOS: 0.2, facts.Lemma: 0.2, facts.Feat: 0.3}

// addConditions declares what a rule may ask of a word of one side.
func (t *theoryTask) addConditions(side facts.Side) {
	same := func(text string) []string { return []string{text} }
	column := func(name string) func(bitext.Sentence, int) string {
		return func(sentence bitext.Sentence, word int) string { return columnOf(name, sentence, word) }
	}
	t.addProperty(side, relationOf, func(label string) []string { return same(facts.Relation(label)) }, func(sentence bitext.Sentence, word int) string {
		if !sentence.Parsed() || sentence.Tree[word].Head == bitext.NoHead {
			return ""
		}
		return sentence.Tree[word].Rel
	})
	t.addProperty(side, facts.UPOS, func(tag string) []string { return same(facts.Tag(tag)) }, column(facts.UPOS))
	if t.Stage == Voting || t.seeded {
		t.addProperty(side, facts.Feat, func(features string) []string {
			return strings.FieldsFunc(features, func(r rune) bool { return r == '|' })
		}, column(facts.Feat))
	}

	// A lemma or a form that may be named is named wherever it stands, as the facts have it.
	lemmas, forms := map[string]bool{}, map[string]int{}
	for _, o := range t.sample {
		sentence := side.Of(o.Pair)
		for word, form := range sentence.Words {
			if !sentence.Parsed() {
				forms[form]++
			} else if t.seeded || slices.Contains(functionTags, sentence.Tree[word].UPOS) {
				lemmas[sentence.Lemma(word)] = true
			}
		}
	}
	only := func(keep func(string) bool) func(string) []string {
		return func(text string) []string {
			return slices.DeleteFunc(same(text), func(string) bool { return !keep(text) })
		}
	}
	if len(lemmas) > 0 {
		t.addProperty(side, facts.Lemma, only(func(lemma string) bool { return lemmas[lemma] }), bitext.Sentence.Lemma)
	}
	if len(forms) > 0 {
		least := max(frequentShare*float64(len(t.words[side])), 2)
		t.addProperty(side, facts.Form, only(func(form string) bool { return t.seeded || float64(forms[form]) >= least }), column(facts.Form))
		classes := t.nameClasses(side)
		t.addProperty(side, term.Atom(classPredicates[side]), func(form string) []string { return classes[form] }, column(facts.Form))
	}
}

// addProperty declares a condition whose values follow from one text of a word, such as its column of features.
func (t *theoryTask) addProperty(side facts.Side, predicate term.Atom, valuesOf func(text string) []string, textOf func(bitext.Sentence, int) string) {
	var values []string
	numbers, known := map[string]ilp.Value{}, map[string][]ilp.Value{"": nil}
	t.Conditions = append(t.Conditions, ilp.Condition{
		Mode:      ilp.Mode{Literal: term.New(predicate, term.New("+", wordTypes[side]), term.New("#", term.Atom("value")))},
		Discount:  discounts[predicate],
		Constants: func(answer ilp.Value) []term.Term { return []term.Term{term.Atom(values[answer])} },
		Answers: func(inputs, answers []ilp.Value) ([]ilp.Value, error) {
			word := t.words[side][inputs[0]]
			text := textOf(side.Of(t.sample[word.pair].Pair), int(word.position))
			found, ok := known[text]
			if !ok {
				for _, value := range valuesOf(text) {
					if _, ok := numbers[value]; !ok {
						numbers[value], values = ilp.Value(len(values)), append(values, value)
					}
					found = append(found, numbers[value])
				}
				known[text] = found
			}
			return append(answers, found...), nil
		},
	})
}

var classPredicates = [...]string{facts.Source: "source_class", facts.Target: "target_class"}

const classPrefix = "like_"

// namedClass is a word class as a theory defines it.
type namedClass struct {
	WordClass
	name string
}

// nameClasses names each class of a side after its commonest word, and returns the class of each form.
func (t *theoryTask) nameClasses(side facts.Side) map[string][]string {
	byForm := map[string][]string{}
	for _, class := range t.Classes {
		if class.Side != side || len(class.Forms) < 2 {
			continue
		}
		name := classPrefix + class.Forms[0]
		t.classes = append(t.classes, namedClass{class, name})
		for _, form := range class.Forms {
			byForm[form] = append(byForm[form], name)
		}
	}
	return byForm
}

func (c namedClass) namedBy(rule Rule) bool {
	_, body := term.Split(rule.Clause)
	return slices.ContainsFunc(term.Conjuncts(body), func(goal term.Term) bool {
		args, ok := term.Match(goal, term.Atom(classPredicates[c.Side]), 2)
		return ok && args[1] == term.Atom(c.name)
	})
}

func (c namedClass) definition() term.Clause {
	const word, form = term.Var("Word"), term.Var("Form")
	var forms []term.Term
	for _, text := range c.Forms {
		forms = append(forms, term.Atom(text))
	}
	return term.Clause{Term: term.New(":-", term.New(term.Atom(classPredicates[c.Side]), word, term.Atom(c.name)),
		term.Conjunction(term.New(facts.Form, word, form), term.New("memberchk", form, term.List(forms...))))}
}
