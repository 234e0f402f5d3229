package main

import (
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// training is what the flags that all methods share give to a method.
type training struct {
	corpus           bitext.Corpus
	gold             []bitext.Gold   // of the first pairs; may be empty
	judged           []bitext.Judged // as long as gold, or empty
	dictionary       string          // the file named by --dictionary
	paper            bool            // --preset paper
	theory           *theoryFlags    // may be nil
	cmd              *cobra.Command
	input            *inputFlags
	iterations, beam *int     // nil if not given
	threshold        *float64 // nil if not given
	threads          int
	progress         aligners.Progress
}

// readDictionary reads the file that --dictionary names, if any.
func (t training) readDictionary() (bitext.Dictionary, error) {
	if t.dictionary == "" {
		return nil, nil
	}
	return readInput(t.cmd, t.dictionary, func(input parsers.Input) (bitext.Dictionary, error) {
		return parsers.ReadDictionary(input, t.input.options(t.cmd))
	})
}

// method ties an aligner to the command line of align and compare.
type method struct {
	name    string // also the kind of its model files
	summary string
	// flags are the method's own; train reads their values. It may be nil.
	flags *pflag.FlagSet
	// shared names those of gold, dictionary, iterations, beam, threshold and the flags of a theory that it takes.
	shared []string
	// hasRules says that its model has a Rules method.
	hasRules bool
	// start returns the untrained model of a method that trains in rounds. It may be nil.
	start func(training) (aligners.Learner, error)
	// supervised says that the method cannot train without gold.
	supervised bool
	// check says why the method cannot run on this input. It may be nil.
	check func(training) error
	train func(context.Context, training) (aligners.Model, error)
	load  func(io.Reader) (aligners.Model, error)
}

// newMethods lists the methods, the default first.
func newMethods() []method {
	return slices.Concat([]method{
		guidedMethod(),
		rulesMethod(),
		dictionaryMethod(),
		maxentMethod(),
		// methods
	}, oneToOneMethods(), generativeMethods())
}
