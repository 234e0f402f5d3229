package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hornalign/hornalign/internal/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"hornalign": main, "fast_align": main, "atools": main})
}

// TestScripts runs the transcripts in testdata/script. $EXAMPLES is the
// repository's examples folder, and $TESTDATA the folder of the fixtures.
func TestScripts(t *testing.T) {
	examples, testdata := testenv.Repo(t, "examples"), testenv.Repo(t, "cmd/hornalign/testdata")
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			env.Setenv("TESTDATA", testdata)
			return nil
		},
	})
}
