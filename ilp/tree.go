package ilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// treeType is what the leaves of a tree predict, named as in Aleph's tree_type setting.
type treeType string

const (
	noTree          treeType = "none"
	classTree       treeType = "classification"
	probabilityTree treeType = "class_probability"
	regressionTree  treeType = "regression"
	modelTree       treeType = "model"
)

var treeTypes = []treeType{noTree, classTree, probabilityTree, regressionTree, modelTree}

func (t treeType) isNumeric() bool { return t == regressionTree || t == modelTree }

// grower grows a first-order decision tree (Blockeel and De Raedt, "Top-down induction of
// first-order logical decision trees"). Its learner cannot use the dependent argument in a test.
type grower struct {
	*learner
	ctx, searching context.Context // a stopped search leaves the tree small
	place          int             // of the dependent argument, in the head mode
	outcomes       []term.Term     // by positive
	original       *mode           // the head, as it was declared
	models         []*mode
	classCount     int
	placed         int // examples that have reached a leaf
}

// branch is a part of a tree. Its node has the tests that its examples have passed.
type branch struct {
	*node
	examples exampleSet
	leaf
	yes, no *branch // nil in a leaf
}

// dependentPlace returns the argument of an example that a tree predicts, from 0.
func (s *Settings) dependentPlace(arity int) int { return cmp.Or(s.dependent, arity) - 1 }

func (l *learner) growTree(ctx, searching context.Context) ([]Rule, error) {
	g, err := l.newGrower(ctx, searching)
	if err != nil || len(g.usable(positive)) == 0 {
		return nil, err
	}
	m, root := g.heads[0], &node{}
	args := make([]join.Arg, len(m.places))
	for at := range args {
		args[at], root.variables = join.Variable(at), append(root.variables, variable{kind: m.kinds[at]})
	}
	root.clause.Head = g.literal(m, args, nil)
	for _, example := range g.usable(positive) {
		root.embeddings = append(append(root.embeddings, join.Value(example)), m.example(positive, int(example))...)
	}
	tree, err := g.branch(root, g.usable(positive))
	if err == nil {
		err = g.grow(tree)
	}
	if err != nil {
		return nil, err
	}
	if l.pruneTree && !l.tree.isNumeric() {
		g.prune(tree)
	}
	l.record.clauses, l.record.stopped, l.record.warnings = g.record.clauses, g.record.stopped, g.record.warnings
	clauses, notes := g.clauses(tree, nil)
	rules, err := l.count(ctx, clauses)
	for at := range rules {
		rules[at].Note = notes[at].text
		if l.tree.isNumeric() {
			rules[at].Positives = notes[at].examples
		}
	}
	return rules, err
}

func (l *learner) newGrower(ctx, searching context.Context) (*grower, error) {
	task, head := l.task, l.heads[0]
	g := &grower{ctx: ctx, searching: searching, place: l.dependentPlace(head.predicate.Arity)}
	if len(head.places) != head.predicate.Arity || g.place < 0 || g.place >= len(head.places) {
		return nil, fmt.Errorf("a tree cannot predict argument %d of %s: give its head mode a type in each argument, and set dependent to one of them", g.place+1, head.predicate)
	}
	places := make([]term.Term, len(head.places))
	for at, place := range head.places {
		places[at] = term.New(term.Atom(input), place.kind)
	}
	places[g.place] = term.New(term.Atom(input), term.Atom("$dependent"))
	task.Modes = []Mode{{Head: true, Literal: head.fill(places)}}
	for _, m := range l.bodies() {
		if slices.Contains(l.model, m.predicate) {
			g.models = append(g.models, m)
		} else if !m.recursive {
			task.Modes = append(task.Modes, l.task.Modes[m.number])
		}
	}
	if l.tree == modelTree && len(g.models) == 0 {
		return nil, errors.New("tree_type is model, but no body mode is one: declare it, as in :- model(predict/3)")
	}
	task.Negatives, task.Settings.ClauseLength, task.Settings.Layers = nil, math.MaxInt, math.MaxInt-1
	var err error
	if g.learner, err = newLearner(task); err != nil {
		return nil, err
	}
	g.indexBottoms()
	g.outcomes = make([]term.Term, len(task.Positives))
	for _, example := range g.usable(positive) {
		g.outcomes[example] = term.Args(task.Positives[example])[g.place]
		if _, ok := numberIn(g.outcomes[example]); !ok && l.tree.isNumeric() {
			return nil, fmt.Errorf("a %s tree cannot predict argument %d of %s: it is not a number", l.tree, g.place+1, task.Positives[example])
		}
	}
	g.original = head
	return g, nil
}

// branch returns a leaf for some of the examples that a node covers.
func (g *grower) branch(n *node, examples exampleSet) (b *branch, err error) {
	b = &branch{node: &node{clause: n.clause, variables: n.variables}, examples: examples}
	for embedding := range slices.Chunk(n.embeddings, 1+len(n.variables)) {
		if _, has := slices.BinarySearch(examples, int32(embedding[0])); has {
			b.embeddings = append(b.embeddings, embedding...)
		}
	}
	b.leaf, err = g.leafOf(n, examples)
	return b, err
}

func (g *grower) grow(b *branch) error {
	best, passing, err := g.bestSplit(b)
	if err = g.unlessStopped(g.searching, err); err != nil || best == nil {
		g.placed += len(b.examples)
		g.progress("examples", g.placed, len(g.outcomes))
		return err
	}
	if b.yes, err = g.branch(best, passing); err != nil {
		return err
	}
	if b.no, err = g.branch(b.node, b.examples.without(passing)); err != nil {
		return err
	}
	b.embeddings = nil
	return cmp.Or(g.grow(b.yes), g.grow(b.no))
}

// bestSplit tries up to lookahead more literals. It returns nil if none gains mingain.
func (g *grower) bestSplit(b *branch) (best *node, passing exampleSet, err error) {
	r, seen, least := g.refiners[0], map[string]bool{}, b.impurity-max(g.splitGain, tie)+tie
	r.ignored = make([]bool, len(g.outcomes))
	for _, example := range g.all(positive).without(b.examples) {
		r.ignored[example] = true
	}
	for level := []*node{b.node}; len(level) > 0 && len(seen) < g.Nodes && least > 0; level = level[1:] {
		children, err := r.refinements(g.searching, level[0], 1)
		if err = cmp.Or(err, g.searching.Err()); err != nil {
			return best, passing, err
		}
		for _, n := range children {
			if seen[n.key] {
				continue
			}
			if seen[n.key], g.record.clauses = true, g.record.clauses+1; len(n.clause.Body) < len(b.clause.Body)+g.lookahead {
				level = append(level, n)
			}
			yes, impurity, err := g.split(b, n)
			if err != nil {
				return best, passing, err
			}
			if impurity < least-tie/2 {
				best, passing, least = n, yes, impurity
			}
		}
	}
	return best, passing, nil
}

// tie is a difference in impurity that only rounding makes.
const tie = 1e-9

// split returns the examples that pass a node's tests, and the mean impurity of both sides.
func (g *grower) split(b *branch, n *node) (yes exampleSet, impurity float64, err error) {
	yes, err = g.test(g.searching, n.clause, positive, b.examples)
	no := b.examples.without(yes)
	if err != nil || min(len(yes), len(no)) < g.MinPositives || !n.completable() {
		return nil, math.Inf(1), err
	}
	passed, err := g.leafOf(n, yes)
	if err != nil {
		return nil, 0, err
	}
	failed, err := g.leafOf(b.node, no)
	return yes, (passed.impurity*float64(len(yes)) + failed.impurity*float64(len(no))) / float64(len(b.examples)), err
}

// prune makes a leaf of each part that is not expected to err less, and returns the errors to expect.
func (g *grower) prune(b *branch) float64 {
	own := pessimisticErrors(b.errors, len(b.examples), g.confidence)
	if b.yes == nil {
		return own
	}
	if below := g.prune(b.yes) + g.prune(b.no); below < own {
		return below
	}
	b.yes, b.no = nil, nil
	return own
}

// pessimisticErrors is the upper limit of the binomial's confidence interval, as in Quinlan's C4.5.
func pessimisticErrors(errors, examples int, confidence float64) float64 {
	low, high := 0.0, 1.0
	all, _ := math.Lgamma(float64(examples + 1))
	for range 40 {
		rate, chance := (low+high)/2, 0.0
		for k := range errors + 1 {
			wrong, _ := math.Lgamma(float64(k + 1))
			right, _ := math.Lgamma(float64(examples - k + 1))
			chance += math.Exp(all - wrong - right + float64(k)*math.Log(rate) + float64(examples-k)*math.Log1p(-rate))
		}
		if chance > confidence {
			low = rate
		} else {
			high = rate
		}
	}
	return high * float64(examples)
}

// leafNote is what a leaf's clause does not say.
type leafNote struct {
	text     string
	examples int
}

// clauses returns one for each leaf. They exclude each other, since each denies the tests that its examples failed.
func (g *grower) clauses(b *branch, denials []term.Term) ([]Clause, []leafNote) {
	if b.yes == nil {
		head, body := b.clause.Head.terms(), slices.Concat(b.clause.goals(), denials)
		if b.call != nil {
			body = append(body, b.call)
		} else {
			head[g.place] = b.value
		}
		return []Clause{g.clauseOf(term.New(":-", g.original.fill(head), term.Conjunction(body...)))}, []leafNote{{b.note, len(b.examples)}}
	}
	clauses, notes := g.clauses(b.yes, denials)
	more, moreNotes := g.clauses(b.no, append(slices.Clip(denials), denial(b.yes.clause, len(b.clause.Body), len(denials))))
	return append(clauses, more...), append(notes, moreNotes...)
}

// denial negates the literals of a clause from some place on, with the earlier ones that they are linked to. It has variables of its own.
func denial(clause Clause, from, serial int) term.Term {
	ofHead, linked := term.Variables(clause.Head.Term()), term.Variables(term.Conjunction(clause.goals()[from:]...))
	isLinked := func(goal term.Term) bool {
		return slices.ContainsFunc(term.Variables(goal), func(v term.Var) bool { return slices.Contains(linked, v) && !slices.Contains(ofHead, v) })
	}
	earlier := clause.goals()[:from]
	for range earlier {
		for _, goal := range earlier {
			if isLinked(goal) {
				linked = append(linked, term.Variables(goal)...)
			}
		}
	}
	goals := append(slices.DeleteFunc(earlier, func(goal term.Term) bool { return !isLinked(goal) }), clause.goals()[from:]...)
	return term.New(`\+`, mapVariables(term.Conjunction(goals...), func(v term.Var) term.Term {
		if slices.Contains(ofHead, v) {
			return v
		}
		return term.Var(fmt.Sprintf("%s_%d", v, serial))
	}))
}
