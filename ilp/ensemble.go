package ilp

import (
	"cmp"
	"math"
	"slices"
)

// ensemble is a weighted theory, and what it makes of each example.
type ensemble struct {
	*WeightedTask
	members   []*member // the given ones first
	logOdds   []float32 // by example
	residuals []residual
}

// member is a clause of an ensemble.
type member struct {
	WeightedClause
	cover           []Covered
	prior, strength float64
	given           bool
}

func newEnsemble(task *WeightedTask) *ensemble {
	e := &ensemble{WeightedTask: task, logOdds: make([]float32, len(task.Examples)), residuals: make([]residual, len(task.Examples))}
	for at, example := range task.Examples {
		e.set(int32(at), example.Offset)
	}
	for _, given := range task.Given {
		m := &member{cover: given.Cover, prior: given.Weight, strength: given.Strength, given: true}
		e.members = append(e.members, m)
		e.move(m, given.Weight)
		e.count(m)
	}
	return e
}

// The logistic function and its integral are tabulated, and linear in between.
const (
	widestLogOdds = 16
	stepsPerUnit  = 32
)

type tabulated [2*widestLogOdds*stepsPerUnit + 2]float32

func tabulate(f func(float64) float64) (table *tabulated) {
	table = &tabulated{}
	for step := range table {
		table[step] = float32(f(float64(step)/stepsPerUnit - widestLogOdds))
	}
	return table
}

var (
	logistic = tabulate(func(x float64) float64 { return 1 / (1 + math.Exp(-x)) })
	softplus = tabulate(func(x float64) float64 { return math.Log1p(math.Exp(x)) })
)

func (t *tabulated) at(x float32) float32 {
	if x > widestLogOdds {
		x = widestLogOdds
	} else if !(x > -widestLogOdds) {
		x = -widestLogOdds
	}
	place := float32((x + widestLogOdds) * stepsPerUnit)
	step := int(place)
	return t[step] + float32((t[step+1]-t[step])*(place-float32(step)))
}

func (e *ensemble) set(example int32, logOdds float32) {
	x, p := &e.Examples[example], logistic.at(logOdds)
	expected := float32((x.Positive + x.Negative) * p)
	e.logOdds[example], e.residuals[example] = logOdds, residual{x.Positive - expected, expected * (1 - p)}
}

// move gives a clause another weight.
func (e *ensemble) move(m *member, weight float64) {
	change := float32(weight - m.Weight)
	for _, c := range m.cover {
		e.set(c.Example, e.logOdds[c.Example]+float32(change*c.Degree))
	}
	m.Weight = weight
}

func (e *ensemble) sum(cover []Covered) (sum residual) {
	for _, c := range cover {
		r := e.residuals[c.Example]
		sum.slope += float32(r.slope * c.Degree)
		sum.curve += float32(r.curve * c.Degree * c.Degree)
	}
	return sum
}

// step moves a weight towards its optimum by Newton's method, and reports
// whether it was far from that. A clause does not change sides.
func (e *ensemble) step(m *member) bool {
	const longest, negligible = 1, 0.02
	if math.IsInf(m.strength, 1) {
		return false
	}
	sum := e.sum(m.cover)
	change := (float64(sum.slope) - float64(m.strength*(m.Weight-m.prior))) / (float64(sum.curve) + m.strength + 1e-9)
	weight := m.Weight + max(min(change, longest), -longest)
	if side := cmp.Or(m.prior, m.Weight); weight*side < 0 {
		weight = 0
	}
	if math.Abs(weight-m.Weight) < negligible && weight != 0 {
		return false
	}
	far := weight != m.Weight
	e.move(m, weight)
	return far
}

// refit fits all the weights together, by coordinate ascent.
func (e *ensemble) refit() {
	const mostSweeps = 4
	for range mostSweeps {
		moved := false
		for _, m := range e.members {
			if m.given || m.Weight != 0 {
				moved = e.step(m) || moved
			}
		}
		if !moved {
			return
		}
	}
}

// loss returns the log likelihood that would be lost without a clause.
func (e *ensemble) loss(m *member) (loss float64) {
	for _, c := range m.cover {
		x, with, shift := &e.Examples[c.Example], e.logOdds[c.Example], float32(float32(m.Weight)*c.Degree)
		loss += float64(float32(x.Positive*shift) - float32((x.Positive+x.Negative)*(softplus.at(with)-softplus.at(with-shift))))
	}
	return loss
}

func (e *ensemble) cost(conditions int) float64 {
	return float64(e.Settings.ConditionCost * float64(conditions))
}

// prune drops the induced clauses that later ones have made needless.
func (e *ensemble) prune() {
	e.members = slices.DeleteFunc(e.members, func(m *member) bool {
		if m.given || m.Weight != 0 && e.loss(m) >= e.Settings.MinGain {
			return false
		}
		e.move(m, 0)
		return true
	})
}

// choose adds the best of a pool until the theory is as long as the search allows.
// Adding one seldom raises the gain of another, so only the leader is scored again.
func (e *ensemble) choose(search Search, pool []*hypothesis) error {
	slices.SortStableFunc(pool, func(a, b *hypothesis) int { return cmp.Compare(a.score, b.score) })
	for len(pool) > 0 && len(e.members)-len(e.Given) < search.Clauses {
		h := pool[len(pool)-1]
		pool = pool[:len(pool)-1]
		sum := e.sum(h.cover)
		if h.score = float64(h.credit*sum.gain(e.Settings.Shrinkage)) - e.cost(len(h.tests)); h.score < e.Settings.MinGain {
			continue
		}
		if at, _ := slices.BinarySearchFunc(pool, h.score, func(other *hypothesis, score float64) int {
			return cmp.Or(cmp.Compare(other.score, score), -1)
		}); at < len(pool) {
			pool = slices.Insert(pool, at, h)
		} else if err := e.add(search, h, sum.slope); err != nil {
			return err
		}
	}
	return nil
}

// add makes a hypothesis a member, unless the task refuses it.
func (e *ensemble) add(search Search, h *hypothesis, slope float32) error {
	m := &member{cover: h.cover, strength: e.Settings.Shrinkage, WeightedClause: WeightedClause{Start: h.start.number}}
	if e.count(m); !search.accurate(slope, m.Positives, m.Negatives) || slope > 0 && m.Positives < e.Settings.MinPositives {
		return nil
	}
	for _, t := range h.tests {
		m.Conditions = append(m.Conditions, h.start.goal(t))
	}
	if e.Admits != nil {
		var chosen []WeightedClause
		for _, other := range e.members[len(e.Given):] {
			chosen = append(chosen, other.WeightedClause)
		}
		proposed := m.WeightedClause
		proposed.Weight = math.Copysign(1, float64(slope))
		if admitted, err := e.Admits(proposed, chosen); !admitted || err != nil {
			return err
		}
	}
	const mostSteps = 4
	for steps := 0; steps < mostSteps && e.step(m); {
		steps++
	}
	e.members = append(e.members, m)
	return nil
}

// count weighs the examples that a clause covers.
func (e *ensemble) count(m *member) {
	for _, c := range m.cover {
		m.Positives += float64(e.Examples[c.Example].Positive * c.Degree)
		m.Negatives += float64(e.Examples[c.Example].Negative * c.Degree)
	}
}

func (e *ensemble) theory() (theory WeightedTheory) {
	for _, m := range e.members {
		if m.Gain = e.loss(m); m.given {
			theory.Given = append(theory.Given, m.WeightedClause)
		} else if m.Weight != 0 {
			theory.Induced = append(theory.Induced, m.WeightedClause)
		}
	}
	return theory
}
