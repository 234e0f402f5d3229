package toplevel

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// Consult loads a program. If queries are to follow at a terminal, its errors
// are only printed, so that the user can mend the file and consult it again.
func (s *session) Consult(ctx context.Context, text, path string, queriesFollow bool) error {
	if strings.HasPrefix(text, "#!") {
		text = "%" + text
	}
	err := s.Engine.Consult(ctx, strings.NewReader(text), filepath.Clean(path))
	if _, halted := errors.AsType[*prolog.Halt](err); err == nil || halted || !queriesFollow || !s.Interactive() {
		return err
	}
	s.report("ERROR", err)
	return ctx.Err()
}

// DeclareFacts declares the predicates that any corpus may have, so that a call
// to one that this corpus lacks fails.
func (s *session) DeclareFacts(ctx context.Context) error {
	var declarations strings.Builder
	if err := facts.NewWriter(&declarations).Close(); err != nil {
		return err
	}
	return s.Engine.Consult(ctx, strings.NewReader(declarations.String()), "")
}

// AddFacts asserts the facts of the next pairs of the corpus.
func (s *session) AddFacts(pairs bitext.Corpus, anchors []bitext.Links) error {
	var clauses []term.Term
	for k, pair := range pairs {
		clauses = clauses[:0]
		for fact := range facts.Of(s.pairs, pair, anchors[k]) {
			clauses = append(clauses, fact.Term())
		}
		if err := s.Engine.Assert(clauses...); err != nil {
			return err
		}
		s.pairs++
	}
	return nil
}
