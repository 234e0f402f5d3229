package ilp

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

var (
	prunePredicate      = term.Indicator{Name: "prune", Arity: 1}
	constraintPredicate = term.Indicator{Name: "aleph_false"}
	costPredicate       = term.Indicator{Name: "cost", Arity: 3}
	refinePredicate     = term.Indicator{Name: "refine", Arity: 2}
	hypothesisPredicate = term.Indicator{Name: "hypothesis", Arity: 3}
)

// verdicts remembers what a goal said of each clause, as written. Seeds share
// most of their clauses.
type verdicts struct {
	mutex sync.Mutex
	known map[string]bool
}

// of returns what ask said of the clause before, or asks it now.
func (a *verdicts) of(clause Clause, ask func() (bool, error)) (bool, error) {
	key := clause.text()
	a.mutex.Lock()
	answer, known := a.known[key]
	a.mutex.Unlock()
	if known {
		return answer, nil
	}
	answer, err := ask()
	a.mutex.Lock()
	defer a.mutex.Unlock()
	const most = 500_000
	if a.known == nil || len(a.known) == most {
		a.known = map[string]bool{}
	}
	a.known[key] = answer
	return answer, err
}

// critic judges clauses by their text. In its engine the target predicates that
// the background lacks fail, and tell that they were called.
type critic struct {
	clause            Clause
	engine            *prolog.Engine
	prune, constraint *prolog.Statement
	calledTarget      bool
	// The literals that prune/1 last saw, and their terms.
	literals []Literal
	terms    []term.Term
	joints   []*term.Compound // the neck and the commas between them
}

// withHypothesis returns a copy of the background in which hypothesis/3 gives a clause.
func (l *learner) withHypothesis(clause *Clause) (*prolog.Engine, error) {
	engine := l.background.Fork()
	return engine, engine.Register(hypothesisPredicate, func(context.Context, []term.Term) ([][]term.Term, error) {
		return [][]term.Term{{clause.Head.Term(), term.Conjunction(clause.goals()...), term.Anonymous}}, nil
	})
}

// critic returns a critic of the clause, which goes back to l.critics after use.
func (l *learner) critic(clause Clause) (*critic, error) {
	if c, ok := l.critics.Get().(*critic); ok {
		c.clause, c.calledTarget = clause, false
		return c, nil
	}
	c := &critic{clause: clause}
	engine, err := l.withHypothesis(&c.clause)
	c.engine = engine
	for _, m := range l.heads {
		if err == nil && !l.defined[m.predicate] && !prolog.IsBuiltin(m.predicate) {
			err = engine.Register(m.predicate, func(context.Context, []term.Term) ([][]term.Term, error) {
				c.calledTarget = true
				return nil, nil
			})
		}
	}
	if err == nil {
		const judged = term.Var("Clause")
		c.prune, err = engine.Prepare(term.New(prunePredicate.Name, judged), judged)
	}
	if err == nil {
		c.constraint, err = engine.Prepare(constraintPredicate.Name)
	}
	return c, err
}

// judge applies the language bias: Task.Bias, then prune/1.
func (l *learner) judge(ctx context.Context, clause Clause) (Verdict, error) {
	verdict := Complete
	if len(l.skolems) > 0 && l.namesSkolem(clause) {
		return Prune, nil
	}
	if l.bias != nil {
		verdict = l.bias(clause)
	}
	if verdict == Prune || !l.defined[prunePredicate] {
		return verdict, nil
	}
	c, err := l.critic(clause)
	if err != nil {
		return verdict, err
	}
	defer l.critics.Put(c)
	pruned, err := c.prune.Holds(ctx, c.clauseTerm())
	if pruned {
		l.record.pruned.Add(1)
		return Prune, nil
	}
	return verdict, l.tolerate(ctx, err)
}

// clauseTerm is Clause.Term, but builds only the literals that the last clause did not have. It is good until the next call.
func (c *critic) clauseTerm() term.Term {
	for at := range c.clause.length() {
		literal := c.clause.Head
		if at > 0 {
			literal = c.clause.Body[at-1]
		}
		if at == len(c.literals) {
			c.literals, c.terms = append(c.literals, Literal{}), append(c.terms, nil)
		}
		if last := &c.literals[at]; last.mode != literal.mode || !last.equal(literal) {
			last.mode, last.Args, c.terms[at] = literal.mode, append(last.Args[:0], literal.Args...), literal.Term()
		}
	}
	if len(c.clause.Body) == 0 {
		return c.terms[0]
	}
	for len(c.joints) < len(c.clause.Body) {
		c.joints = append(c.joints, &term.Compound{Name: ",", Args: make([]term.Term, 2)})
	}
	c.joints[0].Name = ":-"
	whole := c.terms[len(c.clause.Body)]
	for at := len(c.clause.Body) - 1; at >= 0; at-- {
		c.joints[at].Args[0], c.joints[at].Args[1] = c.terms[at], whole
		whole = c.joints[at]
	}
	return whole
}

// namesSkolem tells whether a constant of the clause stands for a variable of an example.
func (l *learner) namesSkolem(clause Clause) bool {
	return slices.ContainsFunc(append([]Literal{clause.Head}, clause.Body...), func(literal Literal) bool {
		return slices.ContainsFunc(literal.Args, func(arg Arg) bool { return arg.Constant != nil && slices.Contains(l.skolems, arg.code.Value(nil)) })
	})
}

// cost scores a clause by cost/3. One that has no cost gets the worst score.
func (l *learner) cost(ctx context.Context, clause Clause, a label) (score float64, err error) {
	c, err := l.critic(clause)
	if err != nil {
		return 0, err
	}
	defer l.critics.Put(c)
	const cost = term.Var("The cost")
	whole := term.New(":-", clause.Head.Term(), term.Conjunction(clause.goals()...))
	counts := term.List(term.Int(a.positives), term.Int(a.negatives), term.Int(a.length))
	solutions := c.engine.Solve(ctx, term.Conjunction(term.New(costPredicate.Name, whole, counts, term.Var("Its term")), term.New("is", cost, term.Var("Its term"))))
	defer solutions.Close()
	if solutions.Next() {
		if x, ok := numberIn(solutions.Value(cost)); ok {
			return -x, nil
		}
	}
	return math.Inf(-1), l.tolerate(ctx, solutions.Err())
}

// violates reports whether a constraint is broken once the clause joins the
// theory. Most constraints look only at the text of the clause, so the theory is
// loaded only after one is seen to call a target.
func (l *learner) violates(ctx context.Context, clause Clause) (bool, error) {
	if !l.defined[constraintPredicate] {
		return false, nil
	}
	if !l.constraintsNeedTheory && !slices.ContainsFunc(l.heads, func(m *mode) bool { return l.defined[m.predicate] }) {
		refused, err := l.refused.of(clause, func() (bool, error) {
			c, err := l.critic(clause)
			if err != nil {
				return false, err
			}
			defer l.critics.Put(c)
			refused, err := c.constraint.Holds(ctx)
			l.constraintsNeedTheory = c.calledTarget
			return refused, l.tolerate(ctx, err)
		})
		if err != nil || !l.constraintsNeedTheory {
			return refused, err
		}
	}
	engine, err := l.withHypothesis(&clause)
	for _, learned := range append(slices.Clip(l.theory), clause) {
		if err == nil {
			err = engine.Assert(learned.Term())
		}
	}
	if err != nil {
		return false, err
	}
	solutions := engine.Solve(ctx, constraintPredicate.Name)
	defer solutions.Close()
	return solutions.Next(), l.tolerate(ctx, solutions.Err())
}
