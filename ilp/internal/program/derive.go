package program

import (
	"context"
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
)

// tuple holds the inputs or the outputs of a call.
type tuple [mostPlaces]join.Value

func tupleOf(args []join.Arg, bindings []join.Value) (t tuple) {
	for at, arg := range args {
		t[at] = bindings[arg]
	}
	return t
}

func (t tuple) hash() (hash uint64) {
	for _, value := range t {
		hash = scramble(hash ^ uint64(value))
	}
	return hash
}

func (p *Problem) part(args []join.Arg, use Use) (part []join.Arg) {
	for at, place := range p.Head {
		if place.Use == use {
			part = append(part, args[at])
		}
	}
	return part
}

// runner has the two halves of a producer, compiled.
type runner struct {
	before, after *oracle.Query
	outputs       []join.Arg
}

func (w *worker) runnerOf(p *producer) *runner {
	if p.runner == nil {
		known := p.inputs
		if p.call != nil {
			known += len(w.part(w.headArgs(), Output))
		}
		p.runner = &runner{after: w.oracle.Compile(w.goals(p.after), known)}
		p.runner.before = w.oracle.Compile(w.goals(p.before), len(w.part(w.headArgs(), Input)))
		if p.Head != nil {
			p.runner.outputs = w.part(p.Head, Output)
		}
		w.steps += 20 * lookupSteps
	}
	return p.runner
}

// solutions returns those of a query that starts with some values, end to end. It is false if they are unusable or too many.
func (w *worker) solutions(q *oracle.Query, start []join.Value, width int) (rows []join.Value, ok bool) {
	const most = 256
	copy(q.Bindings, start)
	q.Steps = 0
	ok = q.Each(func() bool {
		rows = append(rows, q.Bindings[:width]...)
		return len(rows) <= most*width
	})
	w.steps += int64(10 + 6*q.Steps)
	return rows, ok && len(rows) <= most*width
}

// states returns the inputs of the examples.
func (w *worker) states() (states []tuple) {
	inputs := w.part(w.headArgs(), Input)
	for _, example := range slices.Concat(w.Positives, w.Negatives) {
		states = append(states, tupleOf(inputs, example))
	}
	return states
}

// behaviour tells base clauses apart by their outputs on the first examples.
func (w *worker) behaviour(p *producer) (hash uint64, usable bool) {
	const mostStates = 40
	r, states, fires := w.runnerOf(p), w.states(), false
	for at, state := range states[:min(len(states), mostStates)] {
		rows, ok := w.solutions(r.after, state[:p.inputs], len(p.types))
		if !ok {
			return 0, false
		}
		for row := range slices.Chunk(rows, len(p.types)) {
			hash, fires = hash+scramble(uint64(at)^tupleOf(r.outputs, row).hash()), true
		}
	}
	return hash, fires
}

// mostStates bounds the calls that the examples lead to.
const mostStates = 200_000

// descend follows a descent from the examples. If it ends, it returns a number that tells it from others, or 0 if it never starts.
func (w *worker) descend(p *producer) (hash uint64, ends bool) {
	const open, closed = 1, 2
	r, marks, width := w.runnerOf(p), map[tuple]uint8{}, len(w.part(w.headArgs(), Input))
	w.Table.Release(w.mark, w.Oracles)
	p.runner = nil // its producers need their own
	var visit func(state tuple, depth int) bool
	visit = func(state tuple, depth int) bool {
		if mark := marks[state]; mark != 0 || depth > w.MaxDepth || len(marks) > mostStates || w.Table.Overgrown(w.mark) || w.Table.Digest(state[:width]).Size > w.largest {
			return mark == closed
		}
		marks[state] = open
		w.steps += engineSteps
		rows, ok := w.solutions(r.before, state[:width], p.inputs)
		for row := range slices.Chunk(rows, p.inputs) {
			next := tupleOf(p.call, row)
			hash, ok = hash+scramble(w.Table.Digest(state[:width]).Hash^w.Table.Digest(next[:width]).Hash>>1), ok && visit(next, depth+1)
		}
		marks[state] = closed
		return ok
	}
	ends = !slices.ContainsFunc(w.states(), func(state tuple) bool { return !visit(state, 0) })
	return hash, ends
}

// engineSteps is about what a call costs that the engine may have to answer.
const engineSteps = 100

// derivation is one use of a clause: it proves an atom, perhaps from another.
type derivation struct {
	clause        int
	row           []join.Value
	proves, needs int32 // needs is -1 in a base case
}

// answer is an output of a call, and the number of that atom.
type answer struct {
	outputs tuple
	atom    int32
}

// deriver runs skeletons.
type deriver struct {
	*search
	w               *worker
	inputs, outputs []join.Arg
	order           []int // of the positives, the smallest first
	functional      bool  // no inputs have two outputs among the positives

	guarding   int64
	unfinished [][]*producer // skeletons whose guards may repay more effort

	skeleton    []*producer
	answers     map[tuple][]answer
	solving     map[tuple]bool
	derivations []derivation // each after those of the atom that it needs
	atoms       int32
	broken      bool
}

func newDeriver(s *search) *deriver {
	d := &deriver{search: s, guarding: briefGuarding, w: s.workers[0], inputs: s.part(s.headArgs(), Input), outputs: s.part(s.headArgs(), Output)}
	outputs := map[tuple]tuple{}
	d.functional = len(d.outputs) > 0
	for at, example := range s.Positives {
		if other, known := outputs[tupleOf(d.inputs, example)]; known && other != tupleOf(d.outputs, example) {
			d.functional = false
		}
		d.order, outputs[tupleOf(d.inputs, example)] = append(d.order, at), tupleOf(d.outputs, example)
	}
	slices.SortStableFunc(d.order, func(a, b int) int { return s.Table.Digest(s.Positives[a]).Size - s.Table.Digest(s.Positives[b]).Size })
	d.answers, d.solving = map[tuple][]answer{}, map[tuple]bool{}
	return d
}

// try runs a skeleton on the examples, and looks for its guards if it covers enough of them.
func (d *deriver) try(ctx context.Context, skeleton []*producer) {
	d.Clauses++
	d.Table.Release(d.w.mark, d.Oracles)
	d.skeleton, d.derivations, d.atoms, d.broken = skeleton, d.derivations[:0], 0, false
	if len(d.answers) > 1<<10 {
		d.answers, d.solving = map[tuple][]answer{}, map[tuple]bool{}
	}
	clear(d.answers)
	clear(d.solving)
	g := graph{positives: make([]int32, len(d.Positives)), negatives: make([]int32, len(d.Negatives))}
	missed := 0
	for at, number := range d.order {
		if g.positives[number] = d.atomOf(d.Positives[number]); g.positives[number] < 0 {
			missed++
		}
		if d.broken || missed > d.mayMiss(at+1) {
			return
		}
	}
	for number, example := range d.Negatives {
		g.negatives[number] = d.atomOf(example)
	}
	for _, example := range d.Positives {
		for _, a := range d.answers[tupleOf(d.inputs, example)] {
			if d.functional && a.outputs != tupleOf(d.outputs, example) {
				g.rivals = append(g.rivals, a.atom)
			}
		}
	}
	if !d.broken {
		g.prune(d.derivations, int(d.atoms))
		fitting, otherwise := d.fitting, d.otherwise.cost()
		if d.guard(ctx, skeleton, &g, missed, d.guarding) {
			d.unfinished = append(d.unfinished, skeleton)
		}
		if d.fitting != fitting || d.otherwise.cost() != otherwise {
			d.w.mark = d.Table.Mark() // the program may have constants
		}
	}
}

// mayMiss is how many of the first positives a skeleton may miss. Noise is suspected only among many examples.
func (d *deriver) mayMiss(tried int) int {
	const many = 30
	if d.Noise == 0 || len(d.Positives) < many || d.fitting != nil {
		return 0
	}
	return 2 + tried/3
}

// atomOf returns -1 for an example that the skeleton does not prove.
func (d *deriver) atomOf(example Example) int32 {
	for _, a := range d.solve(tupleOf(d.inputs, example), 0) {
		if a.outputs == tupleOf(d.outputs, example) {
			return a.atom
		}
	}
	return -1
}

// solve returns all that the skeleton answers to some inputs.
func (d *deriver) solve(state tuple, depth int) (answers []answer) {
	if known, ok := d.answers[state]; ok {
		return known
	}
	if d.broken = d.broken || d.solving[state] || depth > d.MaxDepth || len(d.derivations) > mostStates || d.Table.Overgrown(d.w.mark); d.broken {
		return nil
	}
	d.solving[state] = true
	d.w.steps += engineSteps / 2
	var found []derivation
	for number, p := range d.skeleton {
		r := d.w.runnerOf(p)
		rows, ok := d.w.solutions(r.before, state[:len(d.inputs)], p.inputs)
		d.broken = d.broken || !ok
		for row := range slices.Chunk(rows, p.inputs) {
			premises := []answer{{atom: -1}}
			if p.call != nil {
				premises = d.solve(tupleOf(p.call, row), depth+1)
			}
			for _, premise := range premises {
				found = d.conclude(found, number, row, premise)
			}
		}
	}
	answers = d.record(found)
	d.answers[state] = answers
	return answers
}

// conclude appends the derivations that finish a clause from the answer to its call.
func (d *deriver) conclude(found []derivation, clause int, row []join.Value, premise answer) []derivation {
	p := d.skeleton[clause]
	if p.call != nil {
		row = append(slices.Clip(row), premise.outputs[:len(d.outputs)]...)
	}
	rows, ok := d.w.solutions(p.runner.after, row, len(p.types))
	d.broken = d.broken || !ok
	d.w.steps += int64(len(p.after) * (lookupSteps + 4*d.Table.Digest(premise.outputs[:len(d.outputs)]).Size))
	for whole := range slices.Chunk(rows, len(p.types)) {
		found = append(found, derivation{clause: clause, row: whole, needs: premise.atom})
	}
	return found
}

// record numbers the atoms of one call. Without guards there may be a great many, as
// there are sublists of a list; then it keeps those that are parts of the examples.
func (d *deriver) record(found []derivation) (answers []answer) {
	const many = 32
	for _, one := range found {
		outputs := tupleOf(d.skeleton[one.clause].runner.outputs, one.row)
		if len(found) > many && slices.ContainsFunc(outputs[:len(d.outputs)], func(value join.Value) bool { return !d.Familiar(value) }) {
			continue
		}
		at := slices.IndexFunc(answers, func(a answer) bool { return a.outputs == outputs })
		if at < 0 {
			at, answers = len(answers), append(answers, answer{outputs, d.atoms})
			d.atoms++
		}
		one.proves = answers[at].atom
		d.derivations = append(d.derivations, one)
	}
	return answers
}

// graph holds the derivations that examples depend on.
type graph struct {
	derivations          []derivation
	positives, negatives []int32 // their atoms, or -1
	rivals               []int32 // other answers to the inputs of positives that look like a function
	atoms                int
}

func (g *graph) prune(all []derivation, atoms int) {
	numbers := make([]int32, atoms) // the new number of each atom, plus one
	number := func(atom *int32) {
		if *atom >= 0 {
			if numbers[*atom] == 0 {
				g.atoms++
				numbers[*atom] = int32(g.atoms)
			}
			*atom = numbers[*atom] - 1
		}
	}
	for _, examples := range [][]int32{g.positives, g.negatives, g.rivals} {
		for at := range examples {
			number(&examples[at])
		}
	}
	for _, one := range slices.Backward(all) {
		if numbers[one.proves] != 0 {
			number(&one.proves)
			number(&one.needs)
			g.derivations = append(g.derivations, one)
		}
	}
	slices.Reverse(g.derivations)
}
