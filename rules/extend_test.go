package rules_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
	"github.com/hornalign/hornalign/rules"
)

const ownRules = `:- dynamic(det/2).
alignment(S, T) :-   % laid out by the user
    det(A, S), anchor(A, B),
    det(B, T).
misalignment(S, _) :- form(S, a).
% weight 9
% off: alignment(S, S).`

func extended(t *testing.T, text, clauses string) string {
	t.Helper()
	text, err := rules.Extend(text, mustParse(t, clauses))
	require.NoError(t, err)
	return text
}

func TestExtendKeepsEveryLine(t *testing.T) {
	const clause = "alignment(S, T) :- anchor(S, B), next_word(B, T), clf(_, T), form(T, 个).\n"
	once := extended(t, ownRules, clause)
	assert.Contains(t, once, "\n"+ownRules+"\n\n"+clause)
	set := mustParse(t, once)
	require.Len(t, set.Rules, 3)
	assert.False(t, set.Rules[2].Weight.Known, "the weight above is that of the clause that is off")

	const weighed = "% weight 2; correction\n" + clause
	twice := extended(t, once, weighed)
	assert.Equal(t, once+"\n"+weighed, twice, "nothing is declared or defined again")
	assert.Equal(t, "misalignment(S, _) :- form(S, a).\n", extended(t, "", "misalignment(S, _) :- form(S, a)."))

	path := filepath.Join(t.TempDir(), "rules.pl")
	facts := "anchor(s0_0, t0_0).\nform(t0_0, x).\nform(t0_1, '\\x4e2a\\').\n"
	require.NoError(t, os.WriteFile(path, []byte(twice+facts), 0o600))
	assert.Equal(t, "[s0_0-t0_1,s0_0-t0_1]", testenv.SWIProlog(t, "assertz(clf(t0_0, t0_1)), findall(S-T, alignment(S, T), All), print(All)", path))
}
