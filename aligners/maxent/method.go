package maxent

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
)

// systemWordNet is where Debian's wordnet-base puts the database.
const systemWordNet = "/usr/share/wordnet"

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method {
	return aligners.Method{
		Name: kind, Summary: "maximum entropy, learned from gold links (Ittycheriah and Roukos)", Supervised: true,
		Takes:    []aligners.Option{aligners.GoldOption, aligners.IterationsOption, aligners.BeamOption, aligners.ThresholdOption, aligners.PaperOption},
		Settings: newNamedOptions(false).settings(), Fit: fit, Load: option.Loader(Load),
	}
}

// namedOptions are the options as the settings put them.
type namedOptions struct {
	Options
	states, folder string
	alsoWithout    Parts
}

func newNamedOptions(paper bool) *namedOptions {
	if paper {
		return &namedOptions{Options: PaperOptions(), states: "target"}
	}
	return &namedOptions{Options: DefaultOptions(), states: "both"}
}

func (o *namedOptions) settings() []option.Setting {
	return []option.Setting{
		option.Choice(&o.states, "states", "the side whose words the other side's choose among", "both", "source", "target"),
		option.Share(&o.Alpha, "alpha", "weight of the transition model"),
		option.Share(&o.Beta, "beta", "weight of the maximum entropy model against Model 1"),
		option.Count(&o.MergeHistory, "merge-history", "words over which two paths must agree to be merged"),
		option.Count(&o.AffixRules, "affix-rules", "pairings of a stop word and an affix to keep"),
		option.Number(&o.ZeroDistance, "zero-distance", "what is added to the length of a transition"),
		option.Number(&o.Variance, "variance", "variance of the prior on each weight, or inf"),
		option.Names(&o.alsoWithout, "without", "`PARTS` to leave out, with commas between: "+strings.Trim(fmt.Sprint(AllParts()), "[]")),
		option.Text(&o.folder, "wordnet", "`FOLDER` of WordNet, for synset features; the paper's preset finds "+systemWordNet),
	}
}

func fit(ctx context.Context, corpus bitext.Corpus, given aligners.Options) (_ aligners.Model, err error) {
	o := newNamedOptions(given.Paper)
	if err := option.Apply(o.settings(), given.Settings); err != nil {
		return nil, err
	}
	o.Direction = map[string]aligners.Direction{"both": aligners.Both, "source": aligners.Forward, "target": aligners.Reverse}[o.states]
	o.Without = append(o.Without, o.alsoWithout...)
	o.Iterations, o.Beam, o.Threshold = cmp.Or(given.Iterations, o.Iterations), cmp.Or(given.Beam, o.Beam), given.Threshold
	o.Threads, o.Progress = given.Threads, given.Progress
	if _, missing := os.Stat(systemWordNet); o.folder == "" && given.Paper && !o.Without.has(Synsets) {
		if missing == nil {
			o.folder = systemWordNet
		} else if given.Warn != nil {
			given.Warn(&aligners.MissingError{Cause: "there is no " + systemWordNet + " from wordnet-base, so no synset features", Options: []string{"wordnet"}})
		}
	}
	if o.folder != "" {
		if o.WordNet, err = ReadWordNet(os.DirFS(o.folder)); err != nil {
			return nil, fmt.Errorf("%s: %w", o.folder, err)
		}
	}
	return option.Model(Train(ctx, corpus, given.Gold, o.Options))
}
