package rulebased

import (
	"context"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/rules"
)

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method {
	return aligners.Method{
		Name: kind, Summary: "anchors, and links projected by induced rules (Ozdowska and Claveau)", HasRules: true,
		Takes: []aligners.Option{aligners.GoldOption, aligners.PaperOption}, Settings: new(Options).settings(),
		Needs: func(corpus bitext.Corpus, _ aligners.Options) error { return rules.CheckTrees(corpus) },
		Fit: func(ctx context.Context, corpus bitext.Corpus, given aligners.Options) (aligners.Model, error) {
			options, err := OptionsOf(given)
			if err != nil {
				return nil, err
			}
			return option.Model(Train(ctx, corpus, options))
		},
		Load: option.Loader(Load),
	}
}

func (o *Options) settings() []option.Setting {
	return []option.Setting{
		option.Count(&o.MinCoverage, "min-coverage", "keep a rule only if it is right on N examples (default: from 1 up, with the size of the corpus)"),
	}
}

// OptionsOf returns the options of any method as those of this one, for [AlignFrom].
func OptionsOf(given aligners.Options) (Options, error) {
	options := Options{rules.Options{Paper: given.Paper, Gold: given.Gold, Threads: given.Threads, Warn: given.Warn}, given.Progress}
	err := option.Apply(options.settings(), given.Settings)
	return options, err
}
