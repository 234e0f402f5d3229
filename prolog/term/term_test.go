package term_test

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/property"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

var syntaxCases = []struct{ text, canonical, written string }{
	{"a:-b,c;d", ":-(a,;(','(b,c),d))", "a:-b,c;d"},
	{"1-2-3*(4+5)", "-(-(1,2),*(3,+(4,5)))", "1-2-3*(4+5)"},
	{"2^3^4", "^(2,^(3,4))", "2^3^4"},
	{"- 1", "-(1)", "- 1"},
	{"-(-(1))", "-(-(1))", "- - 1"},
	{"1 - -1", "-(1,-1)", "1- -1"},
	{"-(a+b)", "-(+(a,b))", "- (a+b)"},
	{`\+ (a,b)`, `\+(','(a,b))`, `\+ (a,b)`},
	{"- = +", "=(-,+)", "(-)=(+)"},
	{"f(-, [+|*])", "f(-,[+|*])", "f(-,[+|*])"},
	{"f(a:-b)", "f(:-(a,b))", "f((a:-b))"},
	{"X is 7 mod 2", "is(X,mod(7,2))", "X is 7 mod 2"},
	{"{a,b}", "{}(','(a,b))", "{a,b}"},
	{`"ab"`, "[97,98]", "[97,98]"},
	{`[0'a, 0''', 0'\n, 0x1F, 0b11, 8'17, 1_000]`, "[97,39,10,31,3,15,1000]", "[97,39,10,31,3,15,1000]"},
	{"[1.0e10, 1e22, -0.5]", "[10000000000.0,1.0e+22,-0.5]", "[10000000000.0,1.0e+22,-0.5]"},
	{"-9223372036854775809", "-9223372036854775809", "-9223372036854775809"},
	{`'it''s\x41\\n'`, `'it\'sA\n'`, `'it\'sA\n'`},
	{"['été', 'Été', '中文', '«', '', '.']", "[été,'Été',中文,'«','','.']", "[été,'Été',中文,'«','','.']"},
	{"a /* b */ + % c\n d", "+(a,d)", "a+d"},
}

func TestReadAndWrite(t *testing.T) {
	for _, c := range syntaxCases {
		parsed, err := term.Parse(c.text)
		require.NoError(t, err, c.text)
		assert.Equal(t, c.canonical, term.Format(parsed, term.Style{Quoted: true, IgnoreOps: true}))
		assert.Equal(t, c.written, parsed.String())
	}
}

func TestSyntaxErrorsNameThePlaceAndReadingGoesOn(t *testing.T) {
	for text, want := range map[string]string{
		"p(a b).":     "f.pl:2:5: syntax error: expected `,` or `)`, found `b`",
		"p :- q,\n .": "f.pl:3:2: syntax error: expected a term, found a full stop",
		"a = b = c.":  "f.pl:2:7: syntax error: operator priority clash at `=`: add parentheses",
		`p('\z').`:    `f.pl:2:3: syntax error: unknown escape \z (write a backslash as \\)`,
		"p('a\n).":    `f.pl:2:3: syntax error: the closing ' is missing from this line (write a line break as \n)`,
		"p(\xff).":    "f.pl:2:3: syntax error: illegal character '\uFFFD'",
	} {
		reader := term.NewReader(strings.NewReader("\n"+text+"\nnext."), "f.pl", nil)
		_, err := reader.Read()
		require.EqualError(t, err, want)
		clause, err := reader.Read()
		require.NoError(t, err)
		assert.Equal(t, term.Atom("next"), clause.Term)
	}
}

func TestClauseKeepsItsSurroundings(t *testing.T) {
	operators := term.StandardOperators()
	require.NoError(t, operators.Add(500, "fy", "#"))
	text := "% one\r\n/* two */\np(#X, Y, _, X). % last"
	reader := term.NewReader(iotest.OneByteReader(strings.NewReader(text)), "", operators)
	clause, err := reader.Read()
	require.NoError(t, err)
	assert.Equal(t, term.Clause{
		Term:     term.New("p", term.New("#", term.Var("X")), term.Var("Y"), term.Anonymous, term.Var("X")),
		Line:     3,
		Comments: []string{"% one", "/* two */"}, Variables: []term.Var{"X", "Y"}, Singletons: []term.Var{"Y"},
	}, clause)
	clause, err = reader.Read()
	require.ErrorIs(t, err, io.EOF)
	assert.Equal(t, []string{"% last"}, clause.Comments)

	_, err = term.Parse("#X")
	assert.Error(t, err, "the standard table is unchanged")
}

func TestReadFailureIsNoSyntaxError(t *testing.T) {
	broken := errors.New("broken")
	_, err := term.NewReader(io.MultiReader(strings.NewReader("p("), iotest.ErrReader(broken)), "f.pl", nil).Read()
	assert.ErrorIs(t, err, broken)
}

func TestDepthLimit(t *testing.T) {
	for _, unit := range []string{"f(", "(", "[", "- ", "a,", "a+"} {
		_, err := term.Parse(strings.Repeat(unit, term.MaxDepth+2) + "a")
		require.ErrorContains(t, err, "nested more than 100000 deep", unit)
	}
	long, err := term.Parse("[" + strings.Repeat("a,", 2*term.MaxDepth) + "a]")
	require.NoError(t, err)
	assert.Len(t, long.String(), 4*term.MaxDepth+3)
}

func TestPortray(t *testing.T) {
	clause, err := term.Parse(`p(X, Unused, 'A b') :- q(X, [Y|_]), (Y > 0 -> r, s ; \+ t)`)
	require.NoError(t, err)
	assert.Equal(t, `p(A, _, 'A b') :-
    q(A, [B|_]),
    (   B>0
    ->  r,
        s
    ;   \+ t
    ).
`, term.Portray(clause, nil))
}

var names = []term.Atom{
	"a", "-", "+", "*", "^", "=", ",", "|", ";", "->", ":-", `\+`, "mod", "dynamic", ".", "[]", "{}", "!", "", "A b", "#", "$", "Op", "/*", "e", "as", "é",
}

// drawOperators changes the standard table at random, with few priorities, so that they often meet.
func drawOperators(t *rapid.T) *term.Operators {
	operators := term.StandardOperators()
	for range property.Below(t, 40, "operators") {
		priority := rapid.SampledFrom([]int{0, 200, 500, 700, 999, 1000, 1200}).Draw(t, "priority")
		kind := rapid.SampledFrom([]string{"xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"}).Draw(t, "type")
		_ = operators.Add(priority, kind, rapid.SampledFrom(names).Draw(t, "operator")) // some are not allowed
	}
	return operators
}

func drawTerm(t *rapid.T, depth int) term.Term {
	leaves := []term.Term{term.Int(0), term.Int(-1), term.Int(math.MinInt64), term.Float(-1e30), term.Float(0.5), term.Var("X"), term.String("a\"b")}
	if property.Below(t, 5, "kind") == 4 {
		return rapid.SampledFrom(leaves).Draw(t, "leaf")
	}
	args := make([]term.Term, min(depth, property.Below(t, 3, "arity")))
	for i := range args {
		args[i] = drawTerm(t, depth-1)
	}
	return term.New(rapid.SampledFrom(names).Draw(t, "name"), args...)
}

// flattened nests every conjunction to the right, as Portray does with those that are goals.
func flattened(t term.Term) term.Term {
	if _, ok := term.Match(t, ",", 2); ok {
		t = term.Conjunction(term.Conjuncts(t)...)
	}
	return source.MapArgs(t, flattened)
}

func TestRandomTermsReadBackTheSame(t *testing.T) {
	terms := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) term.Term { return drawTerm(t, 4) }), 50, 50)
	property.Check(t, func(t *rapid.T) {
		operators := drawOperators(t)
		for _, original := range terms.Draw(t, "terms") {
			written := term.Format(original, term.Style{Quoted: true, Spaced: rapid.Bool().Draw(t, "spaced"), Operators: operators})
			reader := term.NewTextReader(written, operators)
			reader.DoubleQuotes, reader.Clash = term.AsString, func(err error) error { return err }
			again, err := reader.ReadOnly()
			require.NoError(t, err, written)
			require.True(t, term.Equal(original, again.Term), "%s is not %s", written, term.Format(original, term.Style{Quoted: true, IgnoreOps: true}))

			if operators := term.StandardOperators(); term.Variables(original) == nil { // Portray renames variables
				clause := term.New(":-", term.Atom("p"), term.New(",", term.Atom("q"), original))
				portrayed := term.Portray(clause, operators)
				reader = term.NewTextReader(portrayed, operators)
				reader.DoubleQuotes = term.AsString
				again, err = reader.ReadOnly()
				require.NoError(t, err, portrayed)
				require.Equal(t, flattened(clause), flattened(again.Term), portrayed)
			}
		}
	})
}

// FuzzReader checks that any text is read or refused, and that what was read
// comes back the same from its written forms.
func FuzzReader(f *testing.F) {
	for _, c := range syntaxCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := term.Parse(text)
		if err != nil {
			var syntax *term.SyntaxError
			require.ErrorAs(t, err, &syntax)
			return
		}
		for _, style := range []term.Style{{Quoted: true}, {Quoted: true, Spaced: true}, {Quoted: true, IgnoreOps: true}} {
			written := term.Format(parsed, style)
			again, err := term.Parse(written)
			require.NoError(t, err, written)
			require.True(t, term.Equal(parsed, again), written)
		}
		_, err = term.Parse(term.Portray(parsed, nil))
		require.NoError(t, err)
	})
}
