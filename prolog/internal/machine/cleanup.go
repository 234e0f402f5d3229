package machine

import (
	"fmt"
	"slices"
)

// cleanup is the last argument of a setup_call_cleanup/3 whose goal has
// succeeded and may do so again. A choice guards it: backtracking to that drops
// the cleanup, since the goal is running once more, and losing it to a cut or an
// exception makes the cleanup due. So that cuts need not look for guards, the
// machine polls before every inference while it has any.
type cleanup struct {
	goal  block
	start int          // how many choices there were before the goal
	guard int          // the place of the choice
	mark  *instruction // tells the guard from a later choice in its place
}

// maxNesting bounds the calls of runAside within each other.
const maxNesting = 100

func defineCleanups(d definitions) {
	d.core("$clean_up_when_cut", 2, func(m *Machine, args []cell) bool {
		c := cleanup{goal: m.store(nil, args[1]), start: m.natural(args[0]), guard: len(m.choices), mark: &instruction{op: opRedo}}
		m.cleanups, m.bagged = append(m.cleanups, c), m.bagged+c.cells()
		m.pushChoice(c.mark, 0).retry = func([]cell) (ok, more bool) {
			m.removeCleanup(len(m.cleanups) - 1)
			return false, false
		}
		m.interrupt()
		return true
	})
}

// cells is what a cleanup counts for in the memory limit.
func (c cleanup) cells() int { return len(c.goal) + 2*instructionBytes/cellBytes }

func (m *Machine) removeCleanup(place int) {
	m.bagged -= m.cleanups[place].cells()
	m.cleanups = slices.Delete(m.cleanups, place, place+1)
}

func (m *Machine) isDue(c cleanup) bool {
	return c.guard >= len(m.choices) || m.choices[c.guard].alt != c.mark
}

// runCleanups runs those that are due, the last to have started first. Then it
// throws the first of their errors.
func (m *Machine) runCleanups() {
	first := len(m.cleanups)
	for first > 0 && m.isDue(m.cleanups[first-1]) {
		first--
	}
	if first == len(m.cleanups) {
		return
	}
	slices.SortStableFunc(m.cleanups[first:], func(a, b cleanup) int { return a.start - b.start })
	var failed error
	for last := len(m.cleanups) - 1; last >= first; last-- {
		goal := m.cleanups[last].goal
		m.removeCleanup(last)
		if err := m.runAside(goal); err != nil && !isProgramError(err) {
			abort(err)
		} else if failed == nil {
			failed = err
		}
	}
	if failed != nil {
		m.rethrow(failed)
	}
}

// runAside runs a goal once on another machine, within this one's limits.
func (m *Machine) runAside(goal block) error {
	m.interrupt()
	other, stacks := m.db.acquire(m.ctx), m.memory()-m.db.charged
	other.granted, other.nesting = m.granted, m.nesting+1
	other.deadlines = append(other.deadlines, m.deadlines...)
	m.db.charged += stacks
	defer func() {
		other.finishCleanups()
		m.granted, m.db.charged = other.granted-other.fuel, m.db.charged-stacks
		other.Release()
	}()
	err := other.try(func() {
		if other.nesting > maxNesting {
			other.exhaust("nesting")
		}
		other.x[0] = other.fetch(goal)
		other.next = m.db.calling
	})
	if err == nil {
		_, err = other.Next()
	}
	return err
}

// finishCleanups runs those of a query that is given up.
func (m *Machine) finishCleanups() {
	if len(m.cleanups) == 0 {
		return
	}
	m.cutTo(1)
	if err := m.try(m.runCleanups); err != nil {
		m.db.warn(fmt.Errorf("in a cleanup: %w", err))
	}
}
