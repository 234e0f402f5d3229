// Package sandbox loads a rule file, which is data from someone else, into an
// engine that cannot open files, halt or run for ever.
package sandbox

import (
	"context"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/calls"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/rules"
)

// Sandbox is an engine that holds a set of rules, and no fact.
type Sandbox struct {
	*prolog.Engine
	derived []string
}

// New loads a set of rules. A query may take so many inferences.
func New(ctx context.Context, set *rules.Set, inferences int64) (Sandbox, error) {
	clauses := set.Clauses()
	engine, err := calls.Load(ctx, set.Name, clauses, inferences)
	if err != nil {
		return Sandbox{}, err
	}
	return Sandbox{engine, derived.Needed(clauses)}, calls.Check(set.Name, clauses, engine.Predicates())
}

// WithPair returns a copy of the engine that also holds the facts of one pair.
func (s Sandbox) WithPair(number int, pair bitext.Pair, anchors bitext.Links) (*prolog.Engine, error) {
	engine := s.Fork()
	return engine, engine.Assert(calls.Facts(number, pair, anchors, s.derived)...)
}
