package ilp

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// assumer lets a proof assume so many atoms of the abducible predicates.
const assumer = `
'$ilp_assume'(Atom) :- b_getval('$ilp_assumed', Left-Atoms),
    (   member(Atom, Atoms)
    ;   Left > 0, Fewer is Left - 1, b_setval('$ilp_assumed', Fewer-[Atom|Atoms]) ).
'$ilp_explain'(Example, Most, Atoms) :- b_setval('$ilp_assumed', Most-[]), call(Example), b_getval('$ilp_assumed', _-Atoms).
`

// mostAssumptions bounds the atoms that are generalised for one seed.
const mostAssumptions = 400

// explainByAbduction finds the atoms that would let the background prove a seed, and offers the
// search each clause that generalises one (Moyle, "Using theory completion to learn a robot
// navigation control program"). Such a clause is scored on the task's own examples.
func (s *search) explainByAbduction(ctx context.Context, seed int32) error {
	task := Task{Background: s.task.Background, Settings: s.Settings, Bias: s.bias, declared: s.declarations}
	task.Settings.Noise, task.Settings.MinPositives, task.Settings.MinAccuracy, task.Settings.MinGain = 0, 1, 0, 0
	task.Settings.Evaluation, task.Settings.methods = Coverage, defaultMethods
	task.Settings.explore = true
	for _, m := range s.task.Modes {
		if isAbducible := slices.Contains(s.abducible, m.predicate()); m.Head == isAbducible && (m.Head || !slices.Contains(s.targets, m.predicate())) {
			m.Targets = nil // the determinations of the task's target serve
			task.Modes = append(task.Modes, m)
		}
	}
	var err error
	if task.Positives, err = s.assumptions(ctx, seed); len(task.Positives) == 0 {
		return err
	}
	theory, err := Enumerate(ctx, task)
	if errors.Is(err, errNoHead) {
		return errors.New("abduce is true, but no abducible predicate has a head mode: declare one with modeh")
	}
	s.record.clauses += theory.Clauses
	for at := 0; at < len(theory.Rules) && err == nil; at++ {
		err = s.considerAbduced(ctx, s.clauseOf(theory.Rules[at].Clause.Term()))
	}
	return err
}

func (s *search) assumptions(ctx context.Context, seed int32) (atoms []term.Term, err error) {
	run, err := s.newRun(s.theory)
	if err != nil {
		return nil, err
	}
	err = run.engine.Consult(ctx, strings.NewReader(assumer), "assumer")
	for _, predicate := range s.abducible {
		atom := generalGoal(predicate)
		err = errors.Join(err, run.engine.Assert(term.New(":-", atom, term.New("$ilp_assume", atom))))
	}
	if err != nil {
		return nil, err
	}
	const assumed = term.Var("Atoms")
	solutions, seen := run.engine.Solve(ctx, term.New("$ilp_explain", s.examples[positive][seed], term.Int(min(s.maxAbducibles, math.MaxInt32)), assumed)), map[string]bool{}
	defer solutions.Close()
	for len(atoms) < mostAssumptions && solutions.Next() {
		items, _ := term.Items(solutions.Value(assumed))
		for _, atom := range items {
			if oracle.IsGround(atom) && !seen[atom.String()] {
				seen[atom.String()], atoms = true, append(atoms, atom)
			}
		}
	}
	if errors.Is(solutions.Err(), prolog.ErrInferenceLimit) && len(atoms) > 0 {
		return atoms, nil // there is seldom an end to explanations
	}
	return atoms, s.tolerate(ctx, solutions.Err())
}

// generalGoal has a variable of its own in each place.
func generalGoal(predicate term.Indicator) term.Term {
	args := make([]term.Term, predicate.Arity)
	for at := range args {
		args[at] = placeVariable(at)
	}
	return term.New(predicate.Name, args...)
}

func (s *search) considerAbduced(ctx context.Context, clause Clause) error {
	run, err := s.newRun(append(slices.Clip(s.theory), clause))
	if err != nil {
		return err
	}
	left := slices.DeleteFunc(s.usable(positive), func(example int32) bool { return s.explained[example] })
	positives, err := run.holding(ctx, wholeTheory, positive, left)
	if err != nil || len(positives) < s.MinPositives || !s.canWin(len(positives), clause.length()) {
		return unlessEndless(err)
	}
	negatives, err := run.coveredBy(ctx, clause, negative, s.usable(negative))
	n := &node{clause: clause, label: s.scored(label{positives: len(positives), negatives: len(negatives), length: clause.length()})}
	if err == nil && s.Evaluation == userCost {
		n.label.score, err = s.cost(ctx, clause, n.label)
	}
	if err == nil {
		_, err = s.keep(ctx, n)
	}
	return err
}

func unlessEndless(err error) error {
	if errors.Is(err, errEndless) {
		return nil
	}
	return err
}
