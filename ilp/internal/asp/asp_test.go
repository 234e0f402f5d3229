package asp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hornalign/hornalign/ilp/internal/asp"
)

const bias = `% a comment. max_vars(9).
max_vars(7). type(f, (list,)). n(1..2). colour(red; "dark blue").
%* a block
body_pred(hidden, 1). *%
body_pred(P, 1) :- colour(P).
:- clause(C),
   #count{V : var_type(C, V, list)} != 1.
bad(X) :- vars(X).
odd(X) :- n(X), not even(X).
`

func TestRead(t *testing.T) {
	program := asp.Read(bias)
	assert.Equal(t, "[max_vars(7) type(f,[list]) n(1) n(2) colour(red) colour('dark blue') body_pred(red,1) body_pred('dark blue',1)]", fmt.Sprint(program.Facts))
	assert.Equal(t, []asp.Statement{
		{Text: ":-clause(C),#count{V:var_type(C,V,list)}!=1", Line: 6}, {Text: "bad(X):-vars(X)", Line: 8}, {Text: "odd(X):-n(X),noteven(X)", Line: 9},
	}, program.Others)
}

func FuzzRead(f *testing.F) {
	f.Add(bias)
	f.Add("n(0). n(s(X, X)) :- n(X).")
	f.Fuzz(func(t *testing.T, text string) {
		for _, statement := range asp.Read(text).Others {
			assert.LessOrEqual(t, statement.Line, 1+strings.Count(text, "\n"))
		}
	})
}
