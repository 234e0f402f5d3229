package rules

import (
	"context"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog"
)

// Sandbox is an engine that holds a set of rules, and no fact. A rule file is data
// from someone else, so the engine cannot open files, halt or run for ever.
type Sandbox struct {
	*prolog.Engine
	derived []string
}

// Sandbox loads the rules. A query may take so many inferences.
func (s *Set) Sandbox(ctx context.Context, inferences int64) (Sandbox, error) {
	clauses := s.Clauses()
	engine, err := loadProgram(ctx, s.Name, clauses, inferences)
	if err != nil {
		return Sandbox{}, err
	}
	return Sandbox{engine, derived.Needed(clauses)}, checkCalls(s.Name, clauses, engine.Predicates())
}

// WithPair returns a copy of the engine that also holds the facts of one pair.
func (s Sandbox) WithPair(number int, pair bitext.Pair, anchors bitext.Links) (*prolog.Engine, error) {
	if err := facts.Check(number, pair, anchors); err != nil {
		return nil, err
	}
	engine := s.Fork()
	return engine, engine.Assert(pairFacts(number, pair, anchors, s.derived)...)
}
