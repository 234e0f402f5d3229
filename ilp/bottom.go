package ilp

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
)

// bottoms holds the ground literals that bottom clauses are made of. Seeds
// share them, and no bottom clause is stored whole.
type bottoms struct {
	// around lists for each term the facts of one-input modes that have it as
	// the input, end to end: the number of the mode, then its places.
	around [][]join.Value
	// called are the other body modes, whose answers are looked up on demand.
	called []*mode
	// proved remembers the engine's answers, by mode and inputs.
	proved map[string][]join.Value
	// positives answer recursive modes, by template.
	positives map[int32]*join.Relation
}

func (l *learner) indexBottoms() {
	b := &l.bottoms
	b.proved, b.positives = map[string][]join.Value{}, map[int32]*join.Relation{}
	b.around = make([][]join.Value, len(l.table.Terms()))
	for _, m := range l.bodies() {
		if m.recursive && len(m.places) > 0 {
			b.positives[m.template] = l.relation(m, l.examples[positive])
		}
		if m.relation == nil || len(m.inputs) != 1 || m.lazy {
			b.called = append(b.called, m)
			continue
		}
		index := m.relation.Index(m.inputs[0])
		for value := range b.around {
			cells := index.Rows(join.Value(value))
			for rows := 0; len(cells) > 0 && !m.recalled(rows); rows++ {
				b.around[value] = append(append(b.around[value], join.Value(m.number)), cells[:len(m.places)]...)
				cells = cells[len(m.places):]
			}
		}
	}
}

// recalled reports whether so many answers use up the mode's recall.
func (m *mode) recalled(answers int) bool { return m.recall > 0 && answers >= m.recall }

// serves reports whether the determinations let a body mode go with a head.
func (m *mode) serves(head *mode) bool {
	return len(m.targets) == 0 || slices.Contains(m.targets, head.predicate)
}

// groundLiteral receives a mode and the terms in its places.
type groundLiteral func(m *mode, row []join.Value)

// saturate finds the literals of the seed's bottom clause whose inputs are
// variables of the current embedding. It puts those variables in r.args before
// each call of found.
func (r *refiner) saturate(ctx context.Context, found groundLiteral) error {
	head := r.node.clause.Head.mode
	for number, v := range r.node.variables {
		if v.depth >= r.Layers || int(r.terms[number]) >= len(r.bottoms.around) {
			continue
		}
		for facts := r.bottoms.around[r.terms[number]]; len(facts) > 0; {
			m := r.modes[facts[0]]
			row := facts[1 : 1+len(m.kinds)]
			facts = facts[1+len(row):]
			if at := m.inputs[0]; m.kinds[at] == v.kind && m.serves(head) && !r.withheld(m, row) {
				r.args[at] = join.Variable(number)
				found(m, row)
			}
		}
	}
	for _, m := range r.bottoms.called {
		if m.serves(head) {
			if err := r.call(ctx, m, 0, found); err != nil {
				return err
			}
		}
	}
	return nil
}

// withheld reports whether a fact repeats the seed.
func (r *refiner) withheld(m *mode, row []join.Value) bool {
	return m.hides && slices.Equal(row, r.node.clause.Head.mode.example(positive, int(r.seed)))
}

// call tries every choice of variables for the inputs of a mode, of which some
// are chosen already.
func (r *refiner) call(ctx context.Context, m *mode, chosen int, found groundLiteral) error {
	if chosen == len(m.inputs) {
		return r.answer(ctx, m, found)
	}
	at := m.inputs[chosen]
	for number, v := range r.node.variables {
		if v.kind == m.kinds[at] && v.depth < r.Layers {
			r.args[at] = join.Variable(number)
			if err := r.call(ctx, m, chosen+1, found); err != nil {
				return err
			}
		}
	}
	return nil
}

// answer finds the answers of a mode for the inputs in r.args.
func (r *refiner) answer(ctx context.Context, m *mode, found groundLiteral) error {
	r.inputs = r.inputs[:0]
	for _, at := range m.inputs {
		r.inputs = append(r.inputs, r.terms[r.args[at]])
	}
	var err error
	answers := r.answers[:0]
	switch {
	case m.lazy:
		answers, err = r.evaluateLazily(ctx, m)
	case m.relation != nil:
		answers = m.lookUp(m.relation, r.inputs, answers)
		r.answers = answers
	default:
		answers, err = r.proved(ctx, m)
	}
	if err != nil {
		return err
	}
	for width := 1 + len(m.places); len(answers) > 0; answers = answers[width:] {
		if row := answers[1:width]; !r.withheld(m, row) {
			found(m, row)
		}
	}
	return nil
}

// lookUp appends the rows that have the inputs, laid out as in bottoms.around.
func (m *mode) lookUp(relation *join.Relation, inputs, answers []join.Value) []join.Value {
	cells := relation.Cells()
	if len(inputs) > 0 {
		cells = relation.Index(m.inputs[0]).Rows(inputs[0])
	}
	for rows := 0; len(cells) > 0 && !m.recalled(rows); cells = cells[len(m.places):] {
		if slices.EqualFunc(m.inputs, inputs, func(at int, value join.Value) bool { return cells[at] == value }) {
			answers = append(append(answers, join.Value(m.number)), cells[:len(m.places)]...)
			rows++
		}
	}
	return answers
}

// proved returns the engine's answers for r.inputs, asking it only once. For a
// recursive mode the positive examples come first.
func (r *refiner) proved(ctx context.Context, m *mode) ([]join.Value, error) {
	key := appendKey(appendKey(make([]byte, 0, 32), join.Value(m.number)), r.inputs...)
	answers, ok := r.bottoms.proved[string(key)]
	if ok {
		return answers, nil
	}
	if positives := r.bottoms.positives[m.template]; positives != nil {
		answers = m.lookUp(positives, r.inputs, nil)
	}
	answers, err := r.solve(ctx, m, m.withInputs(r.table, r.inputs), answers)
	r.bottoms.proved[string(key)] = answers
	return answers, err
}

func appendKey(key []byte, values ...join.Value) []byte {
	for _, value := range values {
		key = binary.AppendUvarint(key, uint64(value))
	}
	return key
}

// Bottom returns the bottom clause of a positive example, counted from 0: the
// most specific clause within the modes and layers that explains it.
func Bottom(ctx context.Context, task Task, seed int) (Clause, error) {
	if seed < 0 || seed >= len(task.Positives) {
		return Clause{}, fmt.Errorf("no such example: the task has %d positives", len(task.Positives))
	}
	l, err := newLearner(task)
	if err != nil {
		return Clause{}, err
	}
	l.indexBottoms()
	for _, m := range l.heads {
		if n := l.head(m, seed); n != nil {
			return l.refiners[0].bottom(ctx, n)
		}
	}
	return Clause{}, fmt.Errorf("%s fits no head mode", task.Positives[seed])
}

// maxBottom bounds the literals of a bottom clause that is built whole.
const maxBottom = 10_000

// bottom adds literals to a head, a layer at a time, until there are no more.
func (r *refiner) bottom(ctx context.Context, head *node) (Clause, error) {
	clause, variables, terms := head.clause, head.variables, head.embeddings[1:]
	add := func(m *mode, row []join.Value) {
		for _, at := range m.constants {
			r.args[at] = join.Constant(row[at])
		}
		grown := slices.Clip(variables)
		for _, at := range m.outputs {
			number := findVariable(grown, terms, row[at], m.kinds[at])
			if number == len(grown) {
				grown, terms = append(grown, variable{kind: m.kinds[at]}), append(terms, row[at])
			}
			r.args[at] = join.Variable(number)
		}
		literal := r.literal(m, r.args[:len(row)], nil)
		if !literal.equal(clause.Head) && !slices.ContainsFunc(clause.Body, literal.equal) {
			clause.Body, variables = append(clause.Body, literal), extend(variables, literal)
		}
	}
	for length := -1; length < len(clause.Body); {
		if length = len(clause.Body); length > maxBottom {
			return clause, fmt.Errorf("the bottom clause has over %d literals: lower i, or the recall of some modes", maxBottom)
		}
		r.computed, r.node, r.seed, r.terms = nil, &node{clause: head.clause, variables: variables}, head.embeddings[0], terms
		if err := r.saturate(ctx, add); err != nil {
			return clause, err
		}
	}
	return clause, nil
}
