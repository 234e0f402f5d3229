package source_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

func factor(t *testing.T, texts ...string) (lines []string) {
	t.Helper()
	var clauses []term.Term
	for _, text := range texts {
		clause, err := term.Parse(text)
		require.NoError(t, err)
		clauses = append(clauses, clause)
	}
	merged, definitions := source.Factor(clauses, func(p term.Indicator) bool { return p.Name != "link" }, func([]term.Atom) term.Atom { return "new" })
	for _, one := range merged {
		lines = append(lines, fmt.Sprint(one.Clause, one.Of))
	}
	for _, definition := range definitions {
		lines = append(lines, definition.String())
	}
	return lines
}

func TestFactor(t *testing.T) {
	rule := func(first, second string) string {
		return fmt.Sprintf("p(S,T):-%s(A,S),link(A,B),%s(B,T)", first, second)
	}
	assert.Equal(t, []string{rule("new", "new") + " [0 2 1 3]", rule("c", "c") + " [4]", "new(X,Y):-a(X,Y)", "new(X,Y):-b(X,Y)"},
		factor(t, rule("a", "a"), rule("a", "b"), rule("b", "a"), rule("b", "b"), rule("c", "c")))
	assert.Equal(t, []string{rule("a", "a") + " [0]", rule("a", "b") + " [1]", rule("c", "c") + " [2]"},
		factor(t, rule("a", "a"), rule("a", "b"), rule("c", "c")), "the definition would cost what it saves")
}
