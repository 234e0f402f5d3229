package machine

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hornalign/hornalign/prolog/term"
)

// Register defines a predicate in Go. Each row that solve returns is a solution.
func (db *Database) Register(name term.Indicator, solve func(context.Context, []term.Term) ([][]term.Term, error)) error {
	return db.outside(func(m *Machine) {
		m.redefine(name, static).native = func(m *Machine, args []cell) bool {
			goal := m.structure(m.running, args...)
			rows, err := solve(m.ctx, term.Args(m.export(goal)))
			if err != nil {
				m.rethrow(err)
			}
			im := m.rowImporter(goal, m.variableNames(goal))
			solutions := make([]cell, len(rows))
			for i, row := range rows {
				solutions[i] = im.row(name, row)
			}
			return m.among(goal, solutions)
		}
	})
}

// generator is a sequence of solutions that has begun. It is stopped once its choice is gone.
type generator struct {
	choice int
	mark   *instruction // tells that from a later choice in its place
	stop   func()
}

// generatorBytes is about what the goroutine of a sequence takes.
const generatorBytes = 8 << 10

// RegisterLazy defines a predicate in Go that is asked for one solution at a time.
func (db *Database) RegisterLazy(name term.Indicator, solve func(context.Context, []term.Term) iter.Seq2[[]term.Term, error]) error {
	return db.outside(func(m *Machine) {
		m.redefine(name, static).native = func(m *Machine, args []cell) bool {
			m.stopGenerators()
			goal := m.structure(m.running, args...)
			functor, names := m.running, m.variableNames(goal)
			next, stop := iter.Pull2(solve(m.ctx, term.Args(m.export(goal))))
			g := generator{choice: len(m.choices), mark: &instruction{op: opRedo}, stop: stop}
			m.generators, m.bagged = append(m.generators, g), m.bagged+generatorBytes/cellBytes
			m.pushChoice(g.mark, len(args)).retry = func(args []cell) (ok, more bool) {
				m.running = functor
				row, err, more := next()
				if err != nil {
					m.rethrow(err)
				}
				goal := m.structure(functor, args...)
				return more && m.unify(goal, m.rowImporter(goal, names).row(name, row)), more
			}
			return false
		}
	})
}

// stopGenerators stops those whose choices are gone.
func (m *Machine) stopGenerators() {
	for _, g := range slices.Backward(m.generators) {
		if g.choice < len(m.choices) && m.choices[g.choice].alt == g.mark {
			return
		}
		m.generators, m.bagged = m.generators[:len(m.generators)-1], m.bagged-generatorBytes/cellBytes
		g.stop()
	}
}

// variableNames returns what export calls the variables of a term.
func (m *Machine) variableNames(t cell) (names []term.Var) {
	for _, variable := range m.variables(t) {
		names = append(names, variableName(variable))
	}
	return names
}

// rowImporter returns an importer in which the variables of a goal keep the names that they were exported with.
func (m *Machine) rowImporter(goal cell, names []term.Var) *importer {
	im := &importer{Machine: m, charging: true, named: map[term.Var]cell{}}
	for i, variable := range m.variables(goal) {
		if i < len(names) {
			im.named[names[i]] = variable
		}
	}
	return im
}

func (im *importer) row(name term.Indicator, row []term.Term) cell {
	if len(row) != name.Arity {
		abort(fmt.Errorf("the Go predicate %s returned a solution with %d arguments", name, len(row)))
	}
	return im.put(term.New(name.Name, row...))
}
