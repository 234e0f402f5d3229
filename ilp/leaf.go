package ilp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// leaf is the best prediction for some examples: a value, or a call of a model.
type leaf struct {
	value, call term.Term
	impurity    float64
	errors      int // examples of other classes
	note        string
}

func (g *grower) leafOf(n *node, examples exampleSet) (leaf, error) {
	if !g.tree.isNumeric() {
		return g.commonest(examples), nil
	}
	var sum, sumOfSquares float64
	for _, example := range examples {
		x, _ := numberIn(g.outcomes[example])
		sum += x
	}
	mean := sum / float64(len(examples))
	for _, example := range examples {
		x, _ := numberIn(g.outcomes[example])
		sumOfSquares += float64((x - mean) * (x - mean))
	}
	best := leaf{value: term.Float(mean), impurity: sumOfSquares / float64(len(examples))}
	for at := 0; g.tree == modelTree && at < len(g.models); at++ {
		if err := g.fitModel(&best, n, g.models[at], examples); err != nil {
			return best, err
		}
	}
	best.note = fmt.Sprintf("root mean squared error %.4g", math.Sqrt(best.impurity))
	if g.Evaluation == deviation || g.Evaluation != squares && g.tree == regressionTree {
		best.impurity = math.Sqrt(best.impurity)
	}
	return best, nil
}

func (g *grower) commonest(examples exampleSet) (best leaf) {
	var classes []term.Term
	var counts []int
	for _, example := range examples {
		at := slices.IndexFunc(classes, func(class term.Term) bool { return term.Equal(class, g.outcomes[example]) })
		if at < 0 {
			at, classes, counts = len(classes), append(classes, g.outcomes[example]), append(counts, 0)
		}
		counts[at]++
	}
	var shares []string
	for at, count := range counts {
		share := float64(count) / float64(len(examples))
		if g.Evaluation == gini {
			best.impurity += float64(share * (1 - share))
		} else {
			best.impurity -= float64(share * math.Log2(share))
		}
		if g.tree == probabilityTree { // Laplace's estimate
			shares = append(shares, fmt.Sprintf("%s %.3f", classes[at], float64(count+1)/float64(len(examples)+g.classes())))
		}
	}
	most := slices.Index(counts, slices.Max(counts))
	best.value, best.errors, best.note = classes[most], len(examples)-counts[most], strings.Join(shares, ", ")
	return best
}

func (g *grower) classes() int {
	if g.classCount == 0 {
		seen := map[string]bool{}
		for _, example := range g.usable(positive) {
			seen[g.outcomes[example].String()] = true
		}
		g.classCount = len(seen)
	}
	return g.classCount
}

// fitModel improves a leaf by a call of a model, whose constants are found as those of a lazy
// literal are. Its inputs are arguments of the head, and its output is the dependent one.
func (g *grower) fitModel(best *leaf, n *node, m *mode, examples exampleSet) error {
	places, head := m.withInputs(g.table, nil), Clause{Head: n.clause.Head}
	for at, place := range m.places {
		for own, arg := range head.Head.terms() {
			if place.use != constant && m.kinds[at] == g.original.kinds[own] && (place.use == output) == (own == g.place) && !slices.Contains(places, arg) {
				places[at] = arg
				break
			}
		}
	}
	choices, err := g.constantsFor(g.ctx, head, m, places, [sides]exampleSet{positive: examples})
	for _, constants := range choices {
		for k, at := range m.constants {
			places[at] = constants[k]
		}
		goal, sum := term.Conjunction(term.New("=", exampleVariable, head.Head.Term()), m.fill(places)), 0.0
		for _, example := range examples {
			miss, _ := g.residual(g.ctx, g.background, goal, example)
			sum += float64(miss * miss)
		}
		if mean := sum / float64(len(examples)); mean <= best.impurity {
			*best = leaf{call: m.fill(places), impurity: mean}
		}
	}
	return err
}

// residual returns how far a goal's first answer for a positive's dependent argument is off. It is infinite if that is no number.
func (l *learner) residual(ctx context.Context, engine *prolog.Engine, goal term.Term, example int32) (miss float64, predicted bool) {
	const prediction = term.Var("The prediction")
	atom, ok := l.examples[positive][example].(*term.Compound)
	if !ok || l.dependent > len(atom.Args) {
		return math.Inf(1), false
	}
	args, place := slices.Clone(atom.Args), l.dependentPlace(len(atom.Args))
	args[place] = prediction
	solutions := engine.Solve(ctx, term.Conjunction(term.New("=", exampleVariable, term.New(atom.Name, args...)), goal))
	defer solutions.Close()
	if want, ok := numberIn(atom.Args[place]); ok && solutions.Next() {
		if got, ok := numberIn(solutions.Value(prediction)); ok {
			return got - want, true
		}
	}
	return math.Inf(1), false
}
