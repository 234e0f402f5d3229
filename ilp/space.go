package ilp

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/prolog/term"
)

// space is the hypothesis space of a weighted task. Each start is proved once,
// on all examples; a more specific clause then covers a subset of those proofs.
type space struct {
	settings     BoostSettings
	starts       []*start
	examples     int
	specialisers []specialiser // by worker
}

// start is a Start with its proofs.
type start struct {
	number    int
	variables []term.Var
	types     []string // by variable
	proofs    []Covered
	// bindings has a key for each slot of each proof. The first are the values of the variables.
	bindings []Value
	slots    []slot
	tests    int32 // in all slots
}

// slot is some variables of a start, and the conditions that may go on them.
type slot struct {
	*properties
	variables []int
	first     test
}

// test numbers the conditions of a start: the slot's first, plus the property.
type test = int32

// properties says what holds of the terms of some types.
type properties struct {
	conditions []*Condition
	known      []property
	numbers    [][]int32 // for each condition and answer, 1 + the property
	// A key stands for the terms. What holds of it is holding[ends[key]:ends[key+1]].
	holding, ends []int32
	answers       []Value
}

// property is a condition with its constants.
type property struct {
	condition *Condition
	answer    Value
}

func (p *properties) of(key Value) []int32 { return p.holding[p.ends[key]:p.ends[key+1]] }

// add gives the next key to some terms.
func (p *properties) add(inputs []Value) (err error) {
	from := len(p.holding)
	for at, condition := range p.conditions {
		if p.answers, err = condition.Answers(inputs, p.answers[:0]); err != nil {
			return err
		}
		for _, answer := range p.answers {
			for int(answer) >= len(p.numbers[at]) {
				p.numbers[at] = append(p.numbers[at], 0)
			}
			number := &p.numbers[at][answer]
			if *number == 0 {
				p.known = append(p.known, property{condition, answer})
				*number = int32(len(p.known))
			}
			if !slices.Contains(p.holding[from:], *number-1) {
				p.holding = append(p.holding, *number-1)
			}
		}
	}
	p.ends = append(p.ends, int32(len(p.holding)))
	return nil
}

func inputTypes(m Mode) (types []string, err error) {
	for _, place := range m.Places() {
		if use(place.Name) == output {
			return nil, fmt.Errorf("%s cannot be a condition: it has an output", m)
		}
		if use(place.Name) == input {
			types = append(types, place.Args[0].String())
		}
	}
	if len(types) == 0 {
		return nil, fmt.Errorf("%s cannot be a condition: it has no input", m)
	}
	return types, nil
}

// signature is the conditions whose inputs have the same types.
type signature struct {
	types []string
	*properties
	keys map[string]Value // of several terms; one term is its own key
}

func signatures(conditions []Condition) (all []*signature, err error) {
	for at := range conditions {
		types, err := inputTypes(conditions[at].Mode)
		if err != nil {
			return nil, err
		}
		place := slices.IndexFunc(all, func(s *signature) bool { return slices.Equal(s.types, types) })
		if place < 0 {
			place, all = len(all), append(all, &signature{types, &properties{ends: []int32{0}}, map[string]Value{}})
		}
		s := all[place]
		s.conditions, s.numbers = append(s.conditions, &conditions[at]), append(s.numbers, nil)
	}
	return all, nil
}

// key returns the key of some terms, and asks the conditions about them if they are new.
func (s *signature) key(inputs []Value) (Value, error) {
	var text []byte
	for _, value := range inputs {
		text = binary.AppendUvarint(text, uint64(value))
	}
	key, known := s.keys[string(text)]
	if known {
		return key, nil
	}
	key = Value(len(s.keys))
	s.keys[string(text)] = key
	return key, s.add(inputs)
}

func newSpace(ctx context.Context, task *WeightedTask) (*space, error) {
	all, err := signatures(task.Conditions)
	if err != nil {
		return nil, err
	}
	s := &space{settings: task.Settings, examples: len(task.Examples), starts: make([]*start, len(task.Starts))}
	database := newDatabase(task)
	// The first job is the longest, and the only one that calls the conditions.
	scratch := make([]start, work.Workers(task.Settings.Threads))
	err = work.Each(ctx, task.Settings.Threads, 1+len(task.Starts), func(worker, job int) (err error) {
		if job == 0 {
			return database.describe(all)
		}
		s.starts[job-1], err = database.prove(task.Starts[job-1], &scratch[worker])
		return err
	})
	for number := 0; err == nil && number < len(s.starts); number++ {
		s.starts[number].number = number
		err = s.starts[number].addSlots(ctx, all)
	}
	return s, err
}

// describe asks the conditions of one input about every term.
func (d *database) describe(all []*signature) error {
	for _, s := range all {
		if len(s.types) > 1 {
			continue
		}
		terms := d.terms[s.types[0]]
		s.ends, s.holding = slices.Grow(s.ends, int(terms)), make([]int32, 0, int(terms)*len(s.conditions))
		for input := []Value{0}; input[0] < terms; input[0]++ {
			if err := s.add(input); err != nil {
				return err
			}
		}
	}
	return nil
}

// addSlots gives each variable a slot, and then each choice of variables that a condition of several inputs takes.
func (s *start) addSlots(ctx context.Context, all []*signature) error {
	var several []*signature // by slot, after those of the variables
	for variable, kind := range s.types {
		s.slots = append(s.slots, slot{variables: []int{variable}})
		if at := slices.IndexFunc(all, func(s *signature) bool { return slices.Equal(s.types, []string{kind}) }); at >= 0 {
			s.slots[variable].properties = all[at].properties
		}
	}
	for _, signature := range all {
		if len(signature.types) > 1 {
			s.choices(signature.types, nil, func(variables []int) {
				s.slots, several = append(s.slots, slot{properties: signature.properties, variables: variables}), append(several, signature)
			})
		}
	}
	if len(several) > 0 {
		keys, inputs := make([]Value, 0, len(s.proofs)*len(s.slots)), []Value(nil)
		for values := range slices.Chunk(s.bindings, len(s.variables)) {
			keys = append(keys, values...)
			for at, signature := range several {
				inputs = inputs[:0]
				for _, variable := range s.slots[len(values)+at].variables {
					inputs = append(inputs, values[variable])
				}
				key, err := signature.key(inputs)
				if keys = append(keys, key); err != nil {
					return err
				}
			}
		}
		s.bindings = keys
	}
	for at := range s.slots {
		if s.slots[at].first = s.tests; s.slots[at].properties != nil {
			s.tests += int32(len(s.slots[at].known))
		}
	}
	return ctx.Err()
}

// choices visits each way to pick different variables of some types.
func (s *start) choices(types []string, chosen []int, visit func([]int)) {
	if len(chosen) == len(types) {
		visit(slices.Clone(chosen))
		return
	}
	for variable, kind := range s.types {
		if kind == types[len(chosen)] && !slices.Contains(chosen, variable) {
			s.choices(types, append(chosen, variable), visit)
		}
	}
}

// slotOf returns the number of the slot that a test belongs to.
func (s *start) slotOf(t test) int {
	at := len(s.slots) - 1
	for s.slots[at].first > t || s.slots[at].properties == nil {
		at--
	}
	return at
}

// goal returns a test as Prolog.
func (s *start) goal(t test) term.Term {
	slot := s.slots[s.slotOf(t)]
	p := slot.known[t-slot.first]
	variables, constants := slot.variables, p.condition.Constants(p.answer)
	var args []term.Term
	for _, place := range p.condition.Mode.Places() {
		if use(place.Name) == input {
			args, variables = append(args, s.variables[variables[0]]), variables[1:]
		} else {
			args, constants = append(args, constants[0]), constants[1:]
		}
	}
	return p.condition.Mode.Fill(args)
}

// database holds the tables of a task as relations. The examples, and facts with
// degrees, have their row's number as one more argument.
type database struct {
	task      *WeightedTask
	atoms     *join.Relation
	relations []*join.Relation
	terms     map[string]Value // how many each type has
}

func newDatabase(task *WeightedTask) *database {
	d := &database{task: task, terms: map[string]Value{}}
	relation := func(table *Table, numbered bool) *join.Relation {
		arity := len(table.Types)
		for column, kind := range table.Types {
			most := d.terms[kind]
			for at := column; at < len(table.Cells); at += arity {
				most = max(most, table.Cells[at]+1)
			}
			d.terms[kind] = most
		}
		if !numbered {
			return join.NewRelation(arity, table.Cells)
		}
		cells := make([]Value, 0, len(table.Cells)+table.rows())
		for row := range table.rows() {
			cells = append(append(cells, table.Cells[row*arity:][:arity]...), Value(row))
		}
		return join.NewRelation(arity+1, cells)
	}
	d.atoms = relation(&task.Atoms, true)
	for at := range task.Facts {
		d.relations = append(d.relations, relation(&task.Facts[at], task.Facts[at].Degrees != nil))
	}
	return d
}

// query is a start as a join. After the start's variables come the number of
// the example, and then that of each fact that has a degree.
type query struct {
	goals    []join.Goal
	degrees  [][]float32
	distinct [][]join.Arg
}

func (d *database) compile(s *start, clause term.Term) (q query, err error) {
	head, body := term.Split(clause)
	for at, goal := range append([]term.Term{head}, term.Conjuncts(body)...) {
		var args []join.Arg
		var types []string
		for _, arg := range term.Args(goal) {
			name, _ := arg.(term.Var)
			variable := slices.Index(s.variables, name)
			if variable < 0 {
				return q, fmt.Errorf("the start %s has the argument %s: give named variables only", clause, arg)
			}
			args, types = append(args, join.Variable(variable)), append(types, s.types[variable])
		}
		predicate, _ := term.IndicatorOf(goal)
		fits := func(t Table) bool { return t.Predicate == string(predicate.Name) && slices.Equal(t.Types, types) }
		switch table := slices.IndexFunc(d.task.Facts, fits); {
		case at == 0 && fits(d.task.Atoms):
			q.goals = append(q.goals, join.Goal{Relation: d.atoms, Args: append(args, join.Variable(len(s.variables)))})
		case at > 0 && predicate == term.Indicator{Name: `\==`, Arity: 2}:
			q.distinct = append(q.distinct, args)
		case at > 0 && table >= 0:
			if degrees := d.task.Facts[table].Degrees; degrees != nil {
				q.degrees = append(q.degrees, degrees)
				args = append(args, join.Variable(len(s.variables)+len(q.degrees)))
			}
			q.goals = append(q.goals, join.Goal{Relation: d.relations[table], Args: args})
		default:
			return q, fmt.Errorf("the start %s calls %s on %v, and no table has that", clause, predicate, types)
		}
	}
	return q, nil
}

// prove finds every proof of a start for every example.
func (d *database) prove(from Start, scratch *start) (*start, error) {
	s := &start{variables: term.Variables(from.Clause)}
	for _, variable := range s.variables {
		s.types = append(s.types, from.Types[variable])
	}
	q, err := d.compile(s, from.Clause)
	if err != nil {
		return nil, err
	}
	width, proofs, bindings := len(s.variables), scratch.proofs[:0], scratch.bindings[:0]
	values := make([]Value, width+1+len(q.degrees))
	join.Compile(q.goals, 0).Each(values, func() bool {
		for _, args := range q.distinct {
			if values[args[0]] == values[args[1]] {
				return true
			}
		}
		proof := Covered{Example: int32(values[width]), Degree: 1}
		for at, degrees := range q.degrees {
			proof.Degree *= degrees[values[width+1+at]]
		}
		proofs, bindings = append(proofs, proof), append(bindings, values[:width]...)
		return true
	})
	scratch.proofs, scratch.bindings = proofs, bindings
	s.proofs, s.bindings = slices.Clone(proofs), slices.Clone(bindings)
	return s, nil
}
