package prolog

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/hornalign/hornalign/prolog/internal/machine"
	"github.com/hornalign/hornalign/prolog/term"
)

// Statement is a compiled goal. It belongs to the engine that prepared it, and
// sees that engine's program as it is when the statement runs.
type Statement struct {
	db         *machine.Database
	goal       *machine.Goal
	parameters int
	variables  []term.Var // the parameters, then the others
}

// Prepare compiles a goal. The parameters are variables that get their values
// each time it runs.
func (e *Engine) Prepare(goal term.Term, parameters ...term.Var) (*Statement, error) {
	variables := slices.Clone(parameters)
	for _, v := range term.Variables(goal) {
		if !slices.Contains(parameters, v) {
			variables = append(variables, v)
		}
	}
	compiled, err := e.db.Prepare(goal, variables)
	if err != nil {
		return nil, err
	}
	return &Statement{db: e.db, goal: compiled, parameters: len(parameters), variables: variables}, nil
}

func (s *Statement) start(ctx context.Context, args []term.Term) (*machine.Machine, error) {
	if len(args) != s.parameters {
		return nil, fmt.Errorf("the statement takes %d arguments, not %d", s.parameters, len(args))
	}
	return s.db.Start(ctx, s.goal, args)
}

// Query runs the statement with a value for each parameter.
func (s *Statement) Query(ctx context.Context, args ...term.Term) *Solutions {
	m, err := s.start(ctx, args)
	return &Solutions{statement: s, machine: m, err: err}
}

// Holds tells whether the statement has a solution.
func (s *Statement) Holds(ctx context.Context, args ...term.Term) (bool, error) {
	m, err := s.start(ctx, args)
	if err != nil {
		return false, err
	}
	defer m.Release()
	return m.Next()
}

// Solve runs a goal.
func (e *Engine) Solve(ctx context.Context, goal term.Term) *Solutions {
	statement, err := e.Prepare(goal)
	if err != nil {
		return &Solutions{err: err}
	}
	return statement.Query(ctx)
}

// Query runs a goal given as text, with or without its full stop.
func (e *Engine) Query(ctx context.Context, goal string) *Solutions {
	clause, err := e.Parse(goal)
	if err != nil {
		return &Solutions{err: err}
	}
	return e.Solve(ctx, clause.Term)
}

// QueryWith is Query for a goal in which each ? stands for the next value. A value
// is never read as Prolog. It is a term.Term; a string, which becomes an atom; a
// number, a *big.Int or a bool; a slice of values, which becomes a list; or a map,
// which becomes a list of Key-Value, in the order of the keys.
func (e *Engine) QueryWith(ctx context.Context, goal string, values ...any) *Solutions {
	var parameters []term.Var
	reader := e.db.GoalReader(goal)
	reader.Placeholder = func() term.Term {
		parameters = append(parameters, term.Var(fmt.Sprint("?", len(parameters))))
		return parameters[len(parameters)-1]
	}
	clause, err := reader.ReadOnly()
	if err != nil {
		return &Solutions{err: err}
	}
	if len(values) != len(parameters) {
		return &Solutions{err: fmt.Errorf("the goal has %d placeholders, not %d", len(parameters), len(values))}
	}
	args := make([]term.Term, len(values))
	for i, value := range values {
		if args[i], err = toTerm(reflect.ValueOf(value), 0); err != nil {
			return &Solutions{err: fmt.Errorf("placeholder %d: %w", i+1, err)}
		}
	}
	statement, err := e.Prepare(clause.Term, parameters...)
	if err != nil {
		return &Solutions{err: err}
	}
	return statement.Query(ctx, args...)
}

// Check gives a goal from Parse the warnings that Consult gives a clause.
func (e *Engine) Check(goal term.Clause) { e.db.CheckTexts(goal) }

// Parse reads one term under the engine's operators and flags.
func (e *Engine) Parse(text string) (term.Clause, error) { return e.db.GoalReader(text).ReadOnly() }

// Proof shows why a goal holds. Its premises prove the body of the clause that
// was used. A fact, a negation and a built-in or library predicate have none.
type Proof struct {
	Goal     term.Term
	Premises []*Proof
}

// Explain returns a proof of the first solution of a goal, or nil if it has
// none. Building a proof takes some ten times the inferences of solving.
func (e *Engine) Explain(ctx context.Context, goal term.Term) (*Proof, error) {
	const list = term.Var("the proofs") // a name that no text can use
	result, err := e.db.Once(ctx, term.New("$prove", goal, list), term.New("-", goal, list))
	if result == nil {
		return nil, err
	}
	solved, proofs := term.Args(result)[0], asProofs(term.Args(result)[1])
	if len(proofs) == 1 && term.Equal(proofs[0].Goal, solved) {
		return proofs[0], nil
	}
	return &Proof{Goal: solved, Premises: proofs}, nil
}

func asProofs(list term.Term) []*Proof {
	items, _ := term.Items(list)
	var proofs []*Proof
	for _, item := range items {
		proofs = append(proofs, &Proof{Goal: term.Args(item)[0], Premises: asProofs(term.Args(item)[1])})
	}
	return proofs
}
