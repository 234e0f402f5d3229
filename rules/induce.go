package rules

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog/term"
)

// Observation is what an aligner makes of one pair, to induce a theory from.
type Observation struct {
	Pair    bitext.Pair
	Anchors bitext.Links
	Degrees []float32 // how sure each anchor is
	// Links are the candidate links, each with one of the Examples.
	Links    bitext.Links
	Examples []ilp.Example
}

// WordClass is some frequent words of one side that are used alike, the commonest first.
type WordClass struct {
	Side  facts.Side
	Forms []string
}

// Induction says what [Induce] looks for.
type Induction struct {
	Stage Stage // any but Constraining
	// Beside is the theory so far: no rule is induced that one of it subsumes, or that subsumes one of it.
	Beside *Set
	// Given are clauses whose weights are fitted beside the new ones. Their covers
	// number the examples of all observations in a row.
	Given []ilp.GivenClause
	// Classes stand in for tags on a side that has no trees.
	Classes []WordClass
	// Background, if set, adds the user's predicates and modes, as in [Options]. Beside must hold its clauses.
	Background *ilp.Source
	Settings   ilp.BoostSettings
}

// Induced is the result of [Induce].
type Induced struct {
	// Set has the new rules under their headings, and the definitions of the word classes that they name.
	Set
	Given []ilp.WeightedClause // the new weight of each given clause
}

// Induce finds weighted rules, by [ilp.Boost]. A rule is a path on each side from
// an anchor, through the tree or along the sentence, with conditions on its words.
func Induce(ctx context.Context, sample []Observation, induction Induction) (Induced, error) {
	if err := check(sample); err != nil {
		return Induced{}, err
	}
	induction.Beside = cmp.Or(induction.Beside, &Set{})
	t := &theoryTask{Induction: induction, sample: sample, patterns: map[clauseKey]pattern{}}
	t.WeightedTask = ilp.WeightedTask{Given: induction.Given, Settings: induction.Settings}
	t.Admits = func(clause ilp.WeightedClause, chosen []ilp.WeightedClause) (bool, error) {
		return t.admits(ctx, clause, chosen)
	}
	t.addExamples()
	if len(induction.Settings.Searches) > 0 {
		if err := t.addLanguage(ctx); err != nil {
			return Induced{}, err
		}
	}
	theory, err := ilp.Boost(ctx, t.WeightedTask)
	induced := Induced{Given: theory.Given}
	for _, clause := range theory.Induced {
		induced.Rules = append(induced.Rules, t.rule(clause))
	}
	induced.Rules = underHeadings(induced.Rules)
	for _, class := range t.classes {
		definition := class.definition()
		if slices.ContainsFunc(induced.Rules, class.namedBy) &&
			!slices.ContainsFunc(induction.Beside.Background, func(clause term.Clause) bool { return term.Equal(clause.Term, definition.Term) }) {
			induced.Background = append(induced.Background, definition)
		}
	}
	return induced, err
}

func check(sample []Observation) error {
	for number, o := range sample {
		if len(o.Degrees) != len(o.Anchors) || len(o.Examples) != len(o.Links) {
			return fmt.Errorf("observation %d needs a degree for each anchor, and an example for each link", number)
		}
		if err := cmp.Or(facts.Check(number, o.Pair, o.Anchors), facts.Check(number, o.Pair, o.Links)); err != nil {
			return err
		}
	}
	return nil
}

// theoryTask is the induction of a theory as a task for ilp. The words of each
// side are numbered through the whole sample.
type theoryTask struct {
	Induction
	ilp.WeightedTask
	sample       []Observation
	seeded       bool // the search starts from one link, so it can afford a wider language
	words        [2][]wordPlace
	firsts       [2][]ilp.Value // the number of each pair's first word
	steps        [2][]Step
	classes      []namedClass
	user         *userLanguage
	mostlyParsed [2]bool
	taken        []string // names that no new rule may use
	beside       []pattern
	patterns     map[clauseKey]pattern // of the chosen clauses
}

// wordPlace is a word of the sample.
type wordPlace struct{ pair, position int32 }

func typesOf(sides ...facts.Side) (types []string) {
	for _, side := range sides {
		types = append(types, string(wordTypes[side]))
	}
	return types
}

var bothSides = [...]facts.Side{facts.Source, facts.Target}

func (t *theoryTask) addExamples() {
	t.Atoms = ilp.Table{Predicate: facts.Alignment, Types: typesOf(bothSides[:]...)}
	anchors := ilp.Table{Predicate: facts.Anchor, Types: t.Atoms.Types, Degrees: []float32{}}
	examples, anchored := 0, 0
	for _, o := range t.sample {
		examples, anchored = examples+len(o.Links), anchored+len(o.Anchors)
	}
	t.Atoms.Cells, t.Examples, anchors.Cells = make([]ilp.Value, 0, 2*examples), make([]ilp.Example, 0, examples), make([]ilp.Value, 0, 2*anchored)
	for number, o := range t.sample {
		for _, side := range bothSides {
			t.firsts[side] = append(t.firsts[side], ilp.Value(len(t.words[side])))
			for position := range side.Of(o.Pair).Words {
				t.words[side] = append(t.words[side], wordPlace{int32(number), int32(position)})
			}
		}
		add := func(table *ilp.Table, links bitext.Links) {
			for _, link := range links {
				table.Cells = append(table.Cells, t.firsts[facts.Source][number]+ilp.Value(link.Source), t.firsts[facts.Target][number]+ilp.Value(link.Target))
			}
		}
		add(&t.Atoms, o.Links)
		add(&anchors, o.Anchors)
		t.Examples, anchors.Degrees = append(t.Examples, o.Examples...), append(anchors.Degrees, o.Degrees...)
	}
	t.Facts = append(t.Facts, anchors)
}

func (t *theoryTask) addLanguage(ctx context.Context) error {
	for _, side := range bothSides {
		for _, relation := range [...]string{derived.Governs, derived.NextWord} {
			table := ilp.Table{Predicate: relation, Types: typesOf(side, side), Cells: make([]ilp.Value, 0, 2*len(t.words[side]))}
			for number, o := range t.sample {
				for first, second := range derived.Of(relation, side.Of(o.Pair)) {
					table.Cells = append(table.Cells, t.firsts[side][number]+ilp.Value(first), t.firsts[side][number]+ilp.Value(second))
				}
			}
			if relation == derived.Governs {
				t.mostlyParsed[side] = len(table.Cells) > len(t.words[side]) // two cells an arc
			}
			if len(table.Cells) > 0 {
				t.Facts, t.steps[side] = append(t.Facts, table), append(t.steps[side], Step{relation, false}, Step{relation, true})
			}
		}
		t.addConditions(side)
	}
	if err := t.adopt(ctx); err != nil {
		return err
	}
	for _, source := range t.walks(facts.Source) {
		for _, target := range t.walks(facts.Target) {
			if path := (Path{Source: source, Target: target}); t.allows(path) {
				t.Starts = append(t.Starts, path.start())
			}
		}
	}
	if t.Stage != Attaching {
		t.Starts = append(t.Starts, anchorless())
	}
	t.findTaken()
	for _, rule := range t.Beside.Rules {
		if (rule.Stage() == Correcting) == (t.Stage == Correcting) { // a correction may say again what an earlier stage has
			t.beside = append(t.beside, patternOf(rule))
		}
	}
	return nil
}
