package prolog

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/hornalign/hornalign/prolog/internal/machine"
	"github.com/hornalign/hornalign/prolog/term"
)

// Solutions steps through the solutions of a query. Call Next before each, and
// Err after the last. Other queries may run on the engine in between.
type Solutions struct {
	statement *Statement
	machine   *machine.Machine // nil once closed
	solved    bool             // a solution is at hand
	err       error
}

// Next finds the next solution. It is false when there is none, or on an error.
func (s *Solutions) Next() bool {
	if s.machine == nil {
		return false
	}
	if s.solved, s.err = s.machine.Next(); !s.solved || s.err != nil {
		s.Close()
	}
	return s.solved
}

// More tells whether another call of Next might succeed.
func (s *Solutions) More() bool { return s.machine != nil && (!s.solved || s.machine.HasChoices()) }

// Err returns what ended the query, unless that was the lack of solutions.
func (s *Solutions) Err() error { return s.err }

// Close abandons the query. It is needless, and harmless, once Next is false.
func (s *Solutions) Close() {
	if s.machine != nil {
		s.machine.Release()
	}
	s.machine, s.solved = nil, false
}

// Variables returns the named variables of the goal other than its parameters,
// in order of appearance.
func (s *Solutions) Variables() []term.Var {
	if s.statement == nil {
		return nil
	}
	return slices.Clone(s.statement.variables[s.statement.parameters:])
}

// Value returns what a variable is bound to in the current solution. It is nil
// if the goal has no such variable. It is nil too if the value is cyclic or too
// large, which ends the query with an error.
func (s *Solutions) Value(variable term.Var) term.Term {
	if !s.solved || !slices.Contains(s.statement.variables, variable) {
		return nil
	}
	value, err := s.machine.Value(slices.Index(s.statement.variables, variable))
	if err != nil {
		s.err = err
		s.Close()
	}
	return value
}

// Scan stores the values of Variables, in order; nil skips one. A destination points to:
//
//   - a term.Term, for any term
//   - a string, for an atom or a string; a bool, for true or false
//   - an integer or a big.Int, for an integer; a float, for any number
//   - a slice, for a list; within those a map, for a list of Key-Value
//   - a struct, for a compound with an argument for each exported field
//   - an any, which gets a string, an int, a *big.Int, a float64, an []any or else the term
//
// If the only destination points to a struct or to a map with keys that are strings, it
// takes the variables by name. A field is named by its tag `prolog:"Name"`, or else
// by itself; one that names no variable is left alone.
func (s *Solutions) Scan(destinations ...any) error {
	if !s.solved {
		return errors.New("there is no solution to scan: call Next first")
	}
	variables := s.statement.variables[s.statement.parameters:]
	if len(destinations) == 1 {
		if byName, err := s.scanByName(variables, reflect.ValueOf(destinations[0])); byName {
			return err
		}
	}
	if len(destinations) != len(variables) {
		return fmt.Errorf("the goal has %d variables, not %d", len(variables), len(destinations))
	}
	for i, destination := range destinations {
		if destination == nil {
			continue
		}
		if err := s.scan(variables[i], reflect.ValueOf(destination)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Solutions) scan(variable term.Var, pointer reflect.Value) error {
	value := s.Value(variable)
	if value == nil {
		return s.err
	}
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() || !assign(pointer.Elem(), value) {
		return fmt.Errorf("%s is %.80s, which does not fit a %s", variable, value, pointer.Type())
	}
	return nil
}

// scanByName tells whether a destination is one that takes variables by name.
func (s *Solutions) scanByName(variables []term.Var, pointer reflect.Value) (byName bool, err error) {
	target := reflect.Indirect(pointer)
	switch {
	case target.Kind() == reflect.Map && target.Type().Key().Kind() == reflect.String && (target.CanSet() || !target.IsNil()):
		if target.IsNil() {
			target.Set(reflect.MakeMap(target.Type()))
		}
		for _, variable := range variables {
			value := reflect.New(target.Type().Elem())
			if err := s.scan(variable, value); err != nil {
				return true, err
			}
			target.SetMapIndex(reflect.ValueOf(variable).Convert(target.Type().Key()), value.Elem())
		}
		return true, nil
	case target.Kind() == reflect.Struct && target.CanSet():
		for field, value := range target.Fields() {
			if name := term.Var(cmp.Or(field.Tag.Get("prolog"), field.Name)); field.IsExported() && slices.Contains(variables, name) {
				if byName, err = true, s.scan(name, value.Addr()); err != nil {
					break
				}
			}
		}
	}
	return byName, err
}
