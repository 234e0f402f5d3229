package ibm

import (
	"io"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext/symmetrize"
)

// Method describes the diagonal model, or Model 1.
func Method(diagonal bool, summary string) aligners.Method {
	return aligners.Method{
		Name: kind(diagonal), Summary: summary,
		Takes: []aligners.Option{aligners.IterationsOption, aligners.ThresholdOption}, Settings: new(DefaultOptions()).settings(),
		New: func(_ aligners.Batches, given aligners.Options) (aligners.Learner, error) {
			options := DefaultOptions()
			options.Iterations, options.Threshold = given.Iterations, given.Threshold
			err := option.Apply(options.settings(), given.Settings)
			return New(options, diagonal), err
		},
		Load: func(r io.Reader) (aligners.Model, error) { return option.Model(Load(r, diagonal)) },
	}
}

func (o *Options) settings() []option.Setting {
	return []option.Setting{
		option.Direction(&o.Direction),
		option.Choice(&o.Heuristic, "heuristic", "how to merge the two directions", symmetrize.Heuristics()...),
	}
}
