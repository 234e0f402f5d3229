package ilp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// side is a set of examples.
type side int

const (
	positive side = iota
	negative
	random // instances of the head modes, for PositiveOnly
	sides
)

func (s side) String() string { return [...]string{"positive", "negative", "random"}[s] }

// mode is a Mode made ready for one task.
type mode struct {
	pattern
	number   int32
	template int32 // shared by the modes that differ only in their places
	kinds    []int // the type of each place
	recall   int
	isHead   bool
	// A body mode has these.
	relation  *join.Relation // what the facts have in its places; nil if it needs the engine
	recursive bool
	source    *oracle.Source   // nil if its answers depend on the theory
	lazy      bool             // its constants are computed from the examples
	hides     bool             // its predicate is Task.Withhold
	targets   []term.Indicator // as in Mode
	// A head mode has what each example has in its places.
	examples [sides]rows
}

// rows holds terms for each of some atoms, end to end.
type rows struct {
	cells []join.Value
	fits  []bool
}

// example returns what an example has in the places of a head mode, or nil if
// it does not fit.
func (m *mode) example(s side, number int) []join.Value {
	if !m.examples[s].fits[number] {
		return nil
	}
	return m.examples[s].cells[number*len(m.places) : (number+1)*len(m.places)]
}

// learner is a task made ready for searching.
type learner struct {
	Settings
	declarations
	task        Task
	bias        func(Clause) Verdict
	background  *prolog.Engine
	defined     map[term.Indicator]bool
	examples    [sides][]term.Term
	table       *oracle.Table
	skolems     []join.Value // stand for the variables of positives
	open        bool         // some negative has a variable
	modes       []*mode
	heads       []*mode
	bottoms     bottoms
	callsEngine bool             // some body mode needs the engine
	recursive   bool             // some body mode is a head's predicate
	targets     []term.Indicator // of the head modes

	theory   []Clause // what recursive literals may use
	cache    cache
	refiners []*refiner
	record   record

	critics               sync.Pool
	refused               verdicts // of the constraints
	constraintsNeedTheory bool
}

func newLearner(task Task) (*learner, error) {
	if err := task.Settings.check(); err != nil {
		return nil, err
	}
	task.Settings.complete()
	task.Settings.MinPositives = max(task.Settings.MinPositives, 1)
	l := &learner{
		Settings: task.Settings, declarations: task.declared, task: task, bias: task.Bias,
		defined: map[term.Indicator]bool{}, table: oracle.NewTable(),
	}
	for _, example := range slices.Concat(task.Positives, task.Negatives) {
		if err := checkExample(example); err != nil {
			return nil, err
		}
	}
	l.examples[positive], l.examples[negative] = l.skolemised(task.Positives), task.Negatives
	l.open = slices.ContainsFunc(task.Negatives, func(example term.Term) bool { return !oracle.IsGround(example) })
	if err := l.forkBackground(task.Background); err != nil {
		return nil, err
	}
	if err := l.compileModes(task); err != nil {
		return nil, err
	}
	l.matchExamples(positive)
	l.matchExamples(negative)
	for range work.Workers(l.Threads) {
		l.refiners = append(l.refiners, l.newRefiner())
	}
	return l, nil
}

// prepare does what only searching needs.
func (l *learner) prepare(ctx context.Context) error {
	l.indexBottoms()
	if l.Evaluation == userCost && !l.defined[costPredicate] {
		return errors.New("evalfn is user, but the background does not define cost/3")
	}
	if l.refine == byUser && !l.defined[refinePredicate] {
		return errors.New("refine is user, but the background does not define refine/2")
	}
	if l.Evaluation == PositiveOnly {
		return l.sampleInstances(ctx)
	}
	return nil
}

func checkExample(example term.Term) error {
	predicate, ok := term.IndicatorOf(example)
	if !ok || predicate.Name == ":-" {
		return fmt.Errorf("%v cannot be an example: write a fact", example)
	}
	return nil
}

// skolemised puts a new constant for each variable of the examples.
func (l *learner) skolemised(examples []term.Term) []term.Term {
	examples = slices.Clone(examples)
	for at, example := range examples {
		if oracle.IsGround(example) {
			continue
		}
		constants := map[term.Var]term.Term{}
		examples[at] = mapVariables(example, func(v term.Var) term.Term {
			if constants[v] == nil || v == term.Anonymous {
				constants[v] = term.Atom("$any" + strconv.Itoa(len(l.skolems)))
				l.skolems = append(l.skolems, l.table.Value(constants[v]))
			}
			return constants[v]
		})
	}
	return examples
}

var errNoHead = errors.New("the task has no head mode: declare one, as in :- modeh(1, grandparent(+person, +person))")

func (l *learner) compileModes(task Task) error {
	templates, kinds := map[string]int32{}, map[string]int{}
	for number, declared := range task.Modes {
		p, err := newPattern(declared.Literal)
		if err != nil {
			return err
		}
		m := &mode{
			pattern: p, number: int32(number), recall: declared.Recall, targets: declared.Targets,
			template: numberOf(templates, p.skeleton.String()), hides: string(p.predicate.Name) == task.Withhold,
		}
		for _, place := range p.places {
			m.kinds = append(m.kinds, numberOf(kinds, place.kind.String()))
		}
		l.modes = append(l.modes, m)
		if m.isHead = declared.Head; m.isHead && (!l.abduce || !slices.Contains(l.abducible, p.predicate) || task.hasPositive(p.predicate)) {
			l.heads, l.targets = append(l.heads, m), append(l.targets, p.predicate)
		}
	}
	if len(l.heads) == 0 {
		return errNoHead
	}
	sources := map[int32]*oracle.Source{}
	for _, m := range l.bodies() {
		m.recursive, m.lazy = slices.Contains(l.targets, m.predicate), slices.Contains(l.lazy, m.predicate)
		if l.abduce && slices.Contains(l.abducible, m.predicate) {
			m.recursive = true // it too is answered by the theory
		}
		if !m.recursive {
			if sources[m.template] == nil {
				sources[m.template] = &oracle.Source{Places: len(m.places), Facts: l.factRelation(m), Fill: m.fill}
			}
			m.relation = sources[m.template].Facts
			if len(m.places) <= oracle.MaxPlaces {
				m.source = sources[m.template]
			}
		}
		l.recursive = l.recursive || m.recursive
		l.callsEngine = l.callsEngine || m.relation == nil
	}
	return nil
}

func numberOf[Number int | int32](numbers map[string]Number, name string) Number {
	if _, ok := numbers[name]; !ok {
		numbers[name] = Number(len(numbers))
	}
	return numbers[name]
}

func (l *learner) bodies() []*mode {
	return slices.DeleteFunc(slices.Clone(l.modes), func(m *mode) bool { return m.isHead })
}

// factRelation returns nil unless the mode's predicate is only ground facts.
func (l *learner) factRelation(m *mode) *join.Relation {
	if len(m.places) == 0 || !l.defined[m.predicate] && prolog.IsBuiltin(m.predicate) {
		return nil
	}
	facts, ok := l.background.Facts(m.predicate)
	if !ok && l.defined[m.predicate] {
		return nil
	}
	return l.relation(m, facts)
}

// relation returns what the atoms that fit a mode have in its places.
func (l *learner) relation(m *mode, atoms []term.Term) *join.Relation {
	all, width := l.rows(m, atoms), len(m.places)
	cells := all.cells[:0]
	for at, fits := range all.fits {
		if fits {
			cells = append(cells, all.cells[at*width:(at+1)*width]...)
		}
	}
	return join.NewRelation(width, cells)
}

func (l *learner) rows(m *mode, atoms []term.Term) rows {
	r := rows{cells: make([]join.Value, len(atoms)*len(m.places)), fits: make([]bool, len(atoms))}
	var terms []term.Term
	for at, atom := range atoms {
		if terms, r.fits[at] = match(m.skeleton, atom, terms[:0]); r.fits[at] {
			for column, t := range terms {
				r.cells[at*len(terms)+column] = l.table.Value(t)
			}
		}
	}
	return r
}

func (l *learner) matchExamples(s side) {
	for _, m := range l.heads {
		m.examples[s] = l.rows(m, l.examples[s])
	}
}
