package projector

import (
	"context"
	"fmt"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// Prover solves the rules on one pair, from whatever anchors it is given. It is
// not safe for concurrent use.
type Prover struct {
	projector *Projector
	number    int
	pair      bitext.Pair
	walker    *walker
}

// Prover reads a pair, whose words are named by the number. Close it after use.
func (p *Projector) Prover(number int, pair bitext.Pair) Prover {
	s := Prover{p, number, pair, p.walkers.Get().(*walker)}
	if pair.Check() == nil { // or else Solve says why not
		s.walker.load(pair)
	}
	return s
}

// Close frees the prover's memory for another pair.
func (s Prover) Close() { s.projector.walkers.Put(s.walker) }

// Solve visits each proof of each rule of a stage, in no promised order. A candidate is good until visit returns, and must not be changed.
func (s Prover) Solve(ctx context.Context, stage rules.Stage, anchors bitext.Links, visit func(*Candidate)) error {
	if stage < rules.Voting || stage > rules.Correcting {
		return fmt.Errorf("there is no stage %d", stage)
	}
	if err := facts.Check(s.number, s.pair, anchors); err != nil {
		return err
	}
	if err := s.walk(ctx, stage, 1, anchors, visit); err != nil {
		return err
	}
	program := s.projector.program
	for _, kind := range program.kinds[stage] {
		err := s.query(kind, anchors).solve(ctx, func(c Candidate) {
			if c.Round = 1; program.rules[c.Rule].stage == stage {
				visit(&c)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s Prover) query(kind rules.Kind, anchors bitext.Links) query {
	return query{s.projector.program, s.number, s.pair, anchors, s.projector.options.Explain, kind}
}

// propose visits the solutions of alignment/2 that follow from the links. A
// compiled rule depends on one anchor, so it is tried only on those that are fresh.
func (s Prover) propose(ctx context.Context, round int, links, fresh bitext.Links, visit func(Candidate)) error {
	for _, stage := range [...]rules.Stage{rules.Voting, rules.Attaching, rules.Correcting} {
		err := s.walk(ctx, stage, round, fresh, func(c *Candidate) {
			if s.projector.kinds[c.Rule] == rules.For {
				visit(*c)
			}
		})
		if err != nil {
			return err
		}
	}
	if !s.projector.program.runs(rules.For) {
		return nil
	}
	return s.query(rules.For, links).solve(ctx, func(c Candidate) {
		c.Round = round
		visit(c)
	})
}

// walk runs the compiled rules of a stage: from each anchor, and in the first round those that need none.
func (s Prover) walk(ctx context.Context, stage rules.Stage, round int, anchors bitext.Links, visit func(*Candidate)) error {
	w, roots := s.walker, s.walker.roots[stage]
	if w.found, w.visit, w.explaining = (Candidate{Round: round}), visit, nil; s.projector.options.Explain {
		w.explaining = new(s)
	}
	within := round > 1 || w.from(roots.free)
	stencilled := roots.stencil != nil && w.explaining == nil && w.limit > int64(len(w.ops)) // no walk could pass the limit
	if stencilled {
		w.lay(roots.stencil)
	}
	for k := 0; within && k < len(anchors) && roots.anchored != 0; k++ {
		if k%16 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		w.found.Anchor, w.found.Anchored = anchors[k], true
		if stencilled {
			w.apply(roots.stencil, anchors[k])
			continue
		}
		w.held[0], w.held[1] = int32(anchors[k].Source), w.offset+int32(anchors[k].Target)
		within = w.from(roots.anchored)
	}
	if !within {
		return fmt.Errorf("%s: %s: %w", s.projector.set.Name, s.projector.program.overLimit(s.number, s.pair), prolog.ErrInferenceLimit)
	}
	return nil
}

func (s Prover) bindings(c *conclusion) (bindings []Binding) {
	for _, variable := range term.Variables(s.projector.set.Rules[c.rule].Clause) {
		bindings = append(bindings, Binding{variable, term.Atom(s.walker.wordIn(c.registers[variable], s.number).String())})
	}
	return bindings
}
