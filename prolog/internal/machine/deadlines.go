package machine

import (
	"cmp"
	"slices"
	"time"
)

// deadline is when a goal is stopped: at a time, or after so many inferences.
type deadline struct {
	time       time.Time
	inferences int64
	ball       block // nil once it has been thrown
}

func defineDeadlines(d definitions) {
	// '$set_deadline'(+Kind, +Limit, +Ball, -Depth) throws Ball when the limit is reached.
	d.core("$set_deadline", 4, func(m *Machine, args []cell) bool {
		next := deadline{ball: m.store(nil, args[2])}
		if args[0] == m.atom("seconds") {
			next.time = time.Now().Add(m.duration(args[1]))
		} else {
			next.inferences = m.granted - m.fuel + int64(m.natural(args[1])) + 1
		}
		m.deadlines = append(m.deadlines, next)
		m.interrupt()
		return m.unify(args[3], small(len(m.deadlines)-1))
	})
	d.core("$drop_deadline", 1, func(m *Machine, args []cell) bool {
		m.deadlines = m.deadlines[:min(m.natural(args[0]), len(m.deadlines))]
		return true
	})
	d.extra("sleep", 1, func(m *Machine, args []cell) bool {
		m.expectNoSandbox()
		for end := time.Now().Add(m.duration(args[0])); time.Now().Before(end); m.checkDeadlines() {
			if err := m.db.Flush(); err != nil || m.ctx.Err() != nil {
				abort(cmp.Or(err, m.ctx.Err()))
			}
			time.Sleep(min(time.Until(end), 5*time.Millisecond))
		}
		return true
	})
}

func (m *Machine) duration(seconds cell) time.Duration {
	const longest = 1e9
	m.expect(m.isNumber(seconds), "number", seconds)
	return time.Duration(max(0, min(m.number(seconds).Float64(), longest)) * float64(time.Second))
}

// grantBeforeDeadlines lowers a grant of inferences to what the deadlines allow.
func (m *Machine) grantBeforeDeadlines(grant int64) int64 {
	for i, d := range m.deadlines {
		if d.ball != nil && d.time.IsZero() {
			if grant = min(grant, d.inferences-m.granted); grant <= 0 {
				m.pass(i)
			}
		}
	}
	return grant
}

func (m *Machine) checkDeadlines() {
	if i := slices.IndexFunc(m.deadlines, func(d deadline) bool { return d.ball != nil && !d.time.IsZero() && time.Now().After(d.time) }); i >= 0 {
		m.pass(i)
	}
}

func (m *Machine) pass(deadline int) {
	ball := m.deadlines[deadline].ball
	m.deadlines[deadline].ball = nil
	panic(&fault{ball: ball})
}
