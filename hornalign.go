// Package hornalign aligns the words of a bitext, and says why. It is the place to
// start, and the command line is built on it.
//
// [ReadCorpus] reads files, [Train] fits any of the [Methods] to them, and [Load] reads
// a model of any method back. A [Model] aligns a pair, and explains its links by the
// Prolog clauses that it has induced. A [Reader] has the options of reading, and can
// tokenise and parse raw text. [TrainOnDisk] takes a corpus of any size. Before word alignment
// there is [Reader.Documents], for pairing sentences, and after it [Reader.Transfer], which carries labels and tags.
//
// The packages below it follow the flow of data:
//
//   - bitext has the types that all share, and scores links.
//   - parsers reads and writes files, and facts turns a corpus into Prolog for the engine in prolog.
//   - ilp learns clauses, and rules holds the theory and poses alignment as a task for ilp.
//   - projector applies clauses, and aligners has a package for each method.
//   - inspect has reasons, causes of errors, learning curves and comparisons, which workbench shows as a page, or serves live.
//
// Nothing here prints or exits. An error names the cause, and has a type or wraps a
// sentinel where the caller can mend it: see [parsers.Error], [bitext.PairError],
// [aligners.OptionError] and [ErrDamaged].
package hornalign

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/cherrylin"
	"github.com/hornalign/hornalign/aligners/diagonal"
	"github.com/hornalign/hornalign/aligners/dictionary"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/ibm1"
	"github.com/hornalign/hornalign/aligners/maxent"
	"github.com/hornalign/hornalign/aligners/phrase"
	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/bitext"
)

// Methods lists the ways to align, the default first.
func Methods() []aligners.Method {
	return []aligners.Method{
		guided.Method(),
		rulebased.Method(),
		dictionary.Method(),
		maxent.Method(),
		cherrylin.Method(),
		phrase.Method(),
		ibm1.Method(),
		diagonal.Method(),
		hmm.Method(),
	}
}

// MethodNamed returns one of the [Methods], or for "" the default.
func MethodNamed(name string) (aligners.Method, error) {
	var names []string
	for _, method := range Methods() {
		if names = append(names, method.Name); name == method.Name || name == "" {
			return method, nil
		}
	}
	return aligners.Method{}, &aligners.OptionError{Err: fmt.Errorf("no method is called %q; choose from %s", name, strings.Join(names, ", "))}
}

// Options say how to train. The zero value has the best settings that we know.
type Options = aligners.Options

// Train fits a method, such as "guided", to a corpus. The same input gives the same model.
func Train(ctx context.Context, method string, corpus bitext.Corpus, options Options) (*Model, error) {
	chosen, err := MethodNamed(method)
	if err != nil {
		return nil, err
	}
	aligner, err := chosen.Train(ctx, corpus, options)
	if err != nil {
		return nil, err
	}
	return &Model{Method: chosen.Name, Aligner: aligner}, nil
}

// TrainOnBatches gives the same model as [Train], from a corpus that it reads once in each round.
// A method that does not train in rounds gives [aligners.ErrInMemory].
func TrainOnBatches(ctx context.Context, method string, corpus aligners.Batches, options Options) (*Model, error) {
	chosen, err := MethodNamed(method)
	if err != nil {
		return nil, err
	}
	annotated, err := corpus.First(len(options.Gold.Gold))
	if err := cmp.Or(err, options.Gold.Check(annotated)); err != nil {
		return nil, err
	}
	learner, err := chosen.Start(corpus, options)
	if err == nil {
		err = aligners.Fit(ctx, learner, corpus, options.Threads, options.Progress.Rounds())
	}
	if err != nil {
		return nil, err
	}
	return &Model{Method: chosen.Name, Aligner: learner}, nil
}
