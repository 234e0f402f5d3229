package ilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/ilp/internal/program"
	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/prolog/term"
)

// stepsPerNode turns the setting nodes into the effort of the search for a program.
const stepsPerNode = 300_000

// synthesis is the search for the program of one head mode.
type synthesis struct {
	*learner
	program.Problem
	head, self *mode
	// callees says what each of the problem's predicates is.
	callees []callee
	earlier []Clause
	judging sync.Mutex
	mine    outcome // the examples of this head
	err     error   // of a run
}

// callee is a body mode, an invented predicate, or else the choice of a constant of the head.
type callee struct {
	mode      *mode
	invention *invention
}

func (l *learner) findProgram(ctx, searching context.Context) ([]Rule, error) {
	if l.task.Withhold != "" {
		return nil, errors.New("search = program cannot withhold a predicate: choose another search")
	}
	clauses, _, err := l.synthesise(searching, 1, false)
	if err != nil {
		return nil, err
	}
	l.record.stopped = searching.Err() != nil
	return l.count(ctx, clauses)
}

// fittingProgram makes a short search for a program with no error, and returns nil if it finds none.
// The last try calls predicates from output to input, since a recursion may end only that way round.
func (l *learner) fittingProgram(ctx, searching context.Context) ([]Rule, error) {
	const share = 16
	if l.task.Withhold != "" || len(l.examples[negative]) == 0 || l.refine == byUser || l.abduce || len(l.lazy) > 0 {
		return nil, nil
	}
	for _, backwards := range []bool{false, true} {
		clauses, fits, err := l.synthesise(searching, share, backwards)
		if err != nil {
			return nil, err
		}
		if !fits || !slices.ContainsFunc(clauses, Clause.recursive) {
			continue
		}
		rules, err := l.count(ctx, clauses)
		if err != nil || slices.ContainsFunc(rules, func(rule Rule) bool { return rule.Positives < l.MinPositives }) {
			return nil, err
		}
		if l.record.cutShort = 0; backwards {
			l.record.warn("no program that keeps to the modes both fits and ends on the examples, so this one calls a predicate from its output to its input")
		}
		return rules, nil
	}
	return nil, nil
}

// synthesise finds a program for each head mode, with a share of the effort.
func (l *learner) synthesise(ctx context.Context, share int, backwards bool) (clauses []Clause, fits bool, err error) {
	fits = true
	for _, head := range l.heads {
		s, err := l.newSynthesis(ctx, head, clauses)
		if err != nil {
			return nil, false, err
		}
		s.Effort = int64(min(l.Nodes, math.MaxInt32)) * stepsPerNode / int64(share*len(l.heads))
		if backwards {
			s.addBackwards()
		}
		best := s.best(ctx)
		if s.err != nil {
			return nil, false, s.err
		}
		clauses, fits = append(clauses, s.clausesOf(best.Program)...), fits && best.Errors == 0
	}
	if l.invent {
		clauses = l.factored(clauses)
	}
	return clauses, fits, nil
}

// best shares the effort among the languages that the task allows. A variable that occurs once often marks a
// rule that is too general, so where negatives are too few to show that, it is allowed only if nothing else fits.
func (s *synthesis) best(ctx context.Context) program.Result {
	const few = 4
	s.Closed = len(s.Negatives) <= few
	for _, more := range []bool{s.Closed, s.invent} {
		if more {
			s.Effort = s.Effort * 3 / 5
		}
	}
	best := s.learn(ctx, "programs")
	try := func(stage string) {
		if other := s.learn(ctx, stage); other.Better(best) {
			best = other
		}
	}
	if s.invent && s.addInventions() {
		try("invention")
	}
	if s.Closed && best.Errors > 0 && len(s.Negatives) > 0 {
		s.Closed = false
		try("looser programs")
	}
	return best
}

func (s *synthesis) learn(ctx context.Context, stage string) program.Result {
	const parts = 100
	s.Progress = func(steps int64) { s.progress(stage, int(min(steps/(s.Effort/parts+1), parts-1)), parts) }
	result := program.Learn(ctx, &s.Problem)
	s.record.clauses += result.Clauses
	return result
}

func (m *mode) programPlaces() []program.Place {
	uses := map[use]program.Use{input: program.Input, output: program.Output, constant: program.Constant}
	places := make([]program.Place, len(m.places))
	for at, place := range m.places {
		places[at] = program.Place{Use: uses[place.use], Type: m.kinds[at]}
	}
	return places
}

// newSynthesis takes the clauses of earlier heads, which its program must be sound with.
func (l *learner) newSynthesis(ctx context.Context, head *mode, earlier []Clause) (*synthesis, error) {
	if len(head.places) > program.MostVariables/2 {
		return nil, fmt.Errorf("%s has too many arguments for search = program: choose another search", head.predicate)
	}
	s := &synthesis{learner: l, head: head, earlier: earlier}
	s.Problem = program.Problem{
		Head: head.programPlaces(), MaxBody: min(l.ClauseLength-1, program.MostVariables), Noise: l.Noise, Required: l.required,
		Table: l.table, Run: s.run,
	}
	if l.bias != nil || len(l.skolems) > 0 || l.defined[prunePredicate] || l.defined[constraintPredicate] {
		s.Allows = s.allows
	}
	widest := 0
	for _, m := range l.bodies() {
		if m.recursive && m.template == head.template && m.serves(head) && len(head.constants) == 0 {
			s.self, s.MaxClauses = m, l.clauses
		}
		if m.source != nil && m.serves(head) && !m.lazy {
			s.add(program.Predicate{Source: m.source, Places: m.programPlaces(), Once: slices.Contains(l.once, m.predicate)}, callee{mode: m})
			widest = max(widest, len(m.outputs))
		}
	}
	const usualVariables = 6
	s.MaxVariables = min(cmp.Or(l.variables, max(usualVariables, len(head.places)+2*widest)), program.MostVariables)
	for _, m := range l.modes {
		for at, place := range m.places {
			if slices.ContainsFunc(l.unique, func(kind term.Term) bool { return term.Equal(kind, place.kind) }) && !slices.Contains(s.Unique, m.kinds[at]) {
				s.Unique = append(s.Unique, m.kinds[at])
			}
		}
	}
	s.addExamples()
	for _, r := range l.refiners {
		s.Oracles = append(s.Oracles, r.oracleFor(context.WithoutCancel(ctx)))
	}
	return s, nil
}

func (s *synthesis) add(predicate program.Predicate, what callee) {
	s.Predicates, s.callees = append(s.Predicates, predicate), append(s.callees, what)
}

func (s *synthesis) addExamples() {
	var rows [random][]program.Example
	for side := range random {
		for _, example := range s.all(side) {
			if s.headOf(side, example) == s.head || side == negative && s.head.examples[side].fits[example] {
				s.mine[side], rows[side] = append(s.mine[side], example), append(rows[side], s.head.example(side, int(example)))
			}
		}
	}
	s.Positives, s.Negatives = rows[positive], rows[negative]
	// A constant of the head is a variable of a type of its own, which a test must fix.
	for _, at := range s.head.constants {
		s.Head[at], s.Required = program.Place{Use: program.Input, Type: -1 - at}, s.Required|1<<at
		var cells []join.Value
		for _, example := range s.Positives {
			if !slices.Contains(cells, example[at]) {
				cells = append(cells, example[at], example[at])
			}
		}
		places := []program.Place{s.Head[at], {Use: program.Constant}}
		s.add(program.Predicate{Source: &oracle.Source{Places: 2, Facts: join.NewRelation(2, cells)}, Places: places}, callee{})
	}
	const leastDepth, mostCounted = 250, 1000
	parts := map[join.Value]bool{}
	var add func(term.Term)
	add = func(t term.Term) {
		if value := s.table.Value(t); !parts[value] {
			// A recursion may count an integer down, or walk through a term.
			n, _ := t.(term.Int)
			parts[value], s.MaxDepth = true, max(s.MaxDepth, leastDepth+2*int(min(max(n, -n), mostCounted)), leastDepth+s.table.Digest([]join.Value{value}).Size)
			for _, arg := range term.Args(t) {
				add(arg)
			}
		}
	}
	if s.MaxClauses > 0 {
		for _, example := range slices.Concat(s.examples[positive], s.examples[negative]) {
			add(example)
		}
	}
	s.Familiar = func(value join.Value) bool { return parts[value] }
}

// addBackwards adds each predicate of one input and one output with the two exchanged.
func (s *synthesis) addBackwards() {
	for at, what := range s.callees {
		if m := what.mode; m != nil && len(m.inputs) == 1 && len(m.outputs) == 1 {
			predicate := s.Predicates[at]
			predicate.Places = m.programPlaces()
			predicate.Places[m.inputs[0]].Use, predicate.Places[m.outputs[0]].Use = program.Output, program.Input
			s.add(predicate, what)
		}
	}
}

// clausesOf returns a program, and then the definitions of what it invents.
func (s *synthesis) clausesOf(p program.Program) (clauses []Clause) {
	names := s.newNamer(s.earlier)
	for _, c := range p {
		clauses = append(clauses, s.clauseFrom(c, names))
	}
	for _, definition := range names.definitions {
		clauses = append(clauses, s.clauseOf(definition))
	}
	return clauses
}

func (s *synthesis) clauseFrom(c program.Clause, names *namer) Clause {
	renamed, variables := map[join.Arg]join.Arg{}, 0
	isChoice := func(l program.Literal) bool { return l.Predicate != program.Self && s.callees[l.Predicate] == callee{} }
	for _, literal := range c.Body {
		if isChoice(literal) {
			renamed[literal.Args[0]] = literal.Args[1]
		}
	}
	literal := func(m *mode, args []join.Arg) Literal {
		codes := slices.Clone(args)
		for at, arg := range args {
			if _, known := renamed[arg]; !known && !arg.IsConstant() {
				renamed[arg], variables = join.Variable(variables), variables+1
			}
			if !arg.IsConstant() {
				codes[at] = renamed[arg]
			}
		}
		return s.literal(m, codes, nil)
	}
	clause, invents := Clause{Head: literal(s.head, c.Head)}, false
	for _, l := range c.Body {
		switch {
		case l.Predicate == program.Self:
			clause.Body = append(clause.Body, literal(s.self, l.Args))
		case s.callees[l.Predicate].mode != nil:
			clause.Body = append(clause.Body, literal(s.callees[l.Predicate].mode, l.Args))
		case !isChoice(l):
			clause.Body, invents = append(clause.Body, literal(names.modeOf(s.callees[l.Predicate].invention), l.Args)), true
		}
	}
	if invents {
		return s.clauseOf(clause.Term())
	}
	return clause
}

// allows applies the bias, which judges a clause as it grows, and the constraints.
func (s *synthesis) allows(c program.Clause) bool {
	s.judging.Lock()
	defer s.judging.Unlock()
	clause, verdict := s.clauseFrom(c, s.newNamer(s.earlier)), Complete
	for length := 0; length <= len(clause.Body) && verdict != Prune && s.err == nil; length++ {
		verdict, s.err = s.judge(s.Oracles[0].Context, Clause{clause.Head, clause.Body[:length]})
	}
	if verdict == Prune || verdict == Incomplete || s.err != nil {
		return false
	}
	violated, err := s.violates(s.Oracles[0].Context, clause)
	s.err = err
	return !violated && err == nil
}

func (s *synthesis) run(ctx context.Context, p program.Program) (positives, negatives int, ok bool) {
	if s.err != nil || slices.ContainsFunc(p, func(c program.Clause) bool { return s.Allows != nil && !s.allows(c) }) {
		return 0, 0, false
	}
	var o outcome
	if clauses := slices.Concat(s.earlier, s.clausesOf(p)); slices.ContainsFunc(clauses, Clause.callsEngine) {
		o, ok, s.err = s.sound(ctx, clauses)
	} else { // it ends, and the search has kept to the noise
		for side := range random {
			o[side], _ = s.entailed(ctx, clauses, side, s.mine[side]) // a join cannot fail
		}
		ok = true
	}
	return len(s.mine[positive]) - len(s.mine[positive].without(o[positive])), len(s.mine[negative]) - len(s.mine[negative].without(o[negative])), ok
}
