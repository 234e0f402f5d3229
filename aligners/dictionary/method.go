package dictionary

import (
	"context"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method {
	return aligners.Method{
		Name: kind, Summary: "revises two alignments with a dictionary or a translator (Wu and Wang)",
		Takes:    []aligners.Option{aligners.DictionaryOption, aligners.IterationsOption, aligners.PaperOption},
		Settings: new(DefaultOptions()).named(new(string)), Needs: needsCandidates, Fit: fit, Load: option.Loader(Load),
	}
}

func (o *Options) named(candidateFile *string) []option.Setting {
	return []option.Setting{
		option.Text(&o.Apertium, "apertium", "take candidates from Apertium's `DIRECTION`, such as eng-spa, or .mode file"),
		option.Text(candidateFile, "candidates", "take candidates from a `FILE` of lines: pair, word positions, candidates"),
		option.Choice(&o.Base, "base", "the two alignments to revise", Guided, HMM),
		option.Share(&o.Delta1, "delta1", "similarity that a revised link must pass"),
		option.Share(&o.Delta2, "delta2", "similarity that a new link must pass"),
		option.Switch(&o.NoPhrases, "no-phrases", "use no candidates of phrases"),
		option.Switch(&o.NoCognates, "no-cognates", "compare words through the dictionary alone, not by spelling"),
		option.Switch(&o.NoCompletion, "no-completion", "stop after the paper's algorithms"),
	}
}

func needsCandidates(_ bitext.Corpus, given aligners.Options) error {
	if given.Dictionary == nil && given.Settings["apertium"] == "" && given.Settings["candidates"] == "" {
		return &aligners.MissingError{Cause: "the method needs translation candidates", Options: []string{aligners.DictionaryOption, "apertium", "candidates"}}
	}
	return nil
}

func fit(ctx context.Context, corpus bitext.Corpus, given aligners.Options) (_ aligners.Model, err error) {
	options, candidateFile := DefaultOptions(), ""
	if given.Paper {
		options = PaperOptions()
	}
	if err := option.Apply(options.named(&candidateFile), given.Settings); err != nil {
		return nil, err
	}
	options.Dictionary, options.Iterations, options.Threads, options.Progress = given.Dictionary, given.Iterations, given.Threads, given.Progress
	options.Candidates, err = option.ReadFile(given, candidateFile, func(input parsers.Input, reading parsers.Options) ([][]Unit, error) {
		return ReadCandidates(input, reading, corpus)
	})
	if err != nil {
		return nil, err
	}
	return option.Model(Train(ctx, corpus, options))
}
