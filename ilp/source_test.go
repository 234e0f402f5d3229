package ilp_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/ilp"
)

func FuzzReadSource(f *testing.F) {
	f.Add(":- modeh(1, p(+a, -b)), modeb(*, q(+a, [#c|-d])).\n:- determination(p/2, q/2).\n:- set(noise, 2), set(minacc, 0.5), set(evalfn, laplace).\nfalse :- p(a, _).\n")
	f.Add(":- op(200, xfy, to).\n:- mode(2, r(+a to -b)).\n:- [other], consult(more), dynamic(r/1).\nr(a to b).\n")
	file := filepath.Join(f.TempDir(), "task.b")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, "'\"`") || strings.Contains(text, "..") {
			t.Skip("it might name a file outside its folder")
		}
		source, err := ilp.ReadSource(strings.NewReader(text), file)
		if err != nil {
			require.Regexp(t, `task.b:\d+`, err.Error())
			return
		}
		for _, mode := range source.Modes {
			require.NotEmpty(t, mode.String())
		}
	})
}
