package hmm

import (
	"cmp"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
)

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method {
	return aligners.Method{
		Name: "hmm", Summary: "the HMM, in one direction or in both by agreement",
		Takes:    []aligners.Option{aligners.GoldOption, aligners.DictionaryOption, aligners.IterationsOption, aligners.ThresholdOption},
		Settings: new(DefaultOptions()).settings(), New: start, Load: option.Loader(Load),
	}
}

func (o *Options) settings() []option.Setting {
	return []option.Setting{
		option.Direction(&o.Direction),
		option.Choice(&o.Decoding, "decoding", "how links are picked", aligners.Posterior, aligners.MaxPosterior, aligners.Viterbi),
	}
}

func start(corpus aligners.Batches, given aligners.Options) (_ aligners.Learner, err error) {
	options := DefaultOptions()
	options.Iterations, options.Threshold, options.Dictionary = given.Iterations, given.Threshold, given.Dictionary
	options.Known, err = option.Known(corpus, given)
	if err := cmp.Or(err, option.Apply(options.settings(), given.Settings)); err != nil {
		return nil, err
	}
	return New(options), nil
}
