package cherrylin

import (
	"cmp"
	"context"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
)

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method {
	return aligners.Method{
		Name: kind, Summary: "one-to-one links from link probabilities and features (Cherry and Lin)",
		Takes:    []aligners.Option{aligners.IterationsOption, aligners.BeamOption, aligners.ThresholdOption, aligners.PaperOption},
		Settings: newNamedOptions(false).settings(), Fit: fit, Load: option.Loader(Load),
	}
}

// namedOptions are the options as the settings put them.
type namedOptions struct {
	Options
	features   string
	noCohesion bool
}

func newNamedOptions(paper bool) *namedOptions {
	if paper {
		return &namedOptions{Options: PaperOptions(), features: "both"}
	}
	return &namedOptions{Options: DefaultOptions(), features: "both"}
}

func (o *namedOptions) settings() []option.Setting {
	return []option.Setting{
		option.Choice(&o.LinkModel, "link-model", "P(l|e,f), P(f|e) or the φ² start", Link, Translation, Phi2),
		option.Choice(&o.features, "features", "the feature types", "both", "adjacency", "dependency", "none"),
		option.NoCohesion(&o.noCohesion),
		option.Count(&o.Agenda, "agenda", "states that wait in the search"),
		option.Count(&o.Samples, "samples", "alignments of each pair that training counts, up to 64"),
		option.Share(&o.MinPhi2, "min-phi2", "least φ² of a link at the start"),
		option.Share(&o.MinProbability, "min-probability", "least probability of a link before its features"),
	}
}

func fit(ctx context.Context, corpus bitext.Corpus, given aligners.Options) (aligners.Model, error) {
	o := newNamedOptions(given.Paper)
	if err := option.Apply(o.settings(), given.Settings); err != nil {
		return nil, err
	}
	o.Cohesion = !o.noCohesion
	o.Adjacency, o.Dependency = o.features == "both" || o.features == "adjacency", o.features == "both" || o.features == "dependency"
	o.Iterations, o.Beam, o.Threshold = cmp.Or(given.Iterations, o.Iterations), cmp.Or(given.Beam, o.Beam), cmp.Or(given.Threshold, o.Threshold)
	o.Threads, o.Progress = given.Threads, given.Progress
	return option.Model(Train(ctx, corpus, o.Options))
}
