package phrase

import (
	"cmp"
	"context"
	"strings"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/internal/option"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// Method describes the aligner to those that choose it by name.
func Method() aligners.Method {
	return aligners.Method{
		Name: kind, Summary: "links phrases by φ², then the words around them (de Gispert et al.)",
		Takes:    []aligners.Option{aligners.IterationsOption, aligners.BeamOption, aligners.PaperOption},
		Settings: newNamedOptions(false).settings(), Fit: fit, Load: option.Loader(Load),
	}
}

// namedOptions are the options as the settings put them.
type namedOptions struct {
	Options
	groups, sourceFile, targetFile string
	noCohesion                     bool
}

func newNamedOptions(paper bool) *namedOptions {
	if paper {
		return &namedOptions{Options: PaperOptions(), groups: "verbs"}
	}
	return &namedOptions{Options: DefaultOptions(), groups: "both"}
}

func (o *namedOptions) settings() []option.Setting {
	return []option.Setting{
		option.Choice(&o.Stage, "stage", "the stages to run", Both, Phrases, Words),
		option.Choice(&o.groups, "groups", "heads that are selected with their function words", "both", "verbs", "nouns", "none"),
		option.Choice(&o.InnerLinks, "inner-links", "how the words of two phrases are linked", ByRole, AllLinks),
		option.Text(&o.sourceFile, "source-idioms", "`FILE` of source expressions, one a line"),
		option.Text(&o.targetFile, "target-idioms", "`FILE` of target expressions, one a line"),
		option.Whole(&o.Ngrams, "ngrams", "select each side's N most frequent bigrams and trigrams"),
		option.Number(&o.PhraseCost, "phrase-cost", "greatest `COST`, -10·log10(φ²), of a phrase link"),
		option.Numbers(&o.MScores, "mscore", "greatest `COSTS` of a word link, one for each phase, as in 30,6"),
		option.Number(&o.NullCost, "null-cost", "`COST` of an unlinked word at the start"),
		option.Whole(&o.Window, "window", "link words at most N from the diagonal"),
		option.NoCohesion(&o.noCohesion),
	}
}

func fit(ctx context.Context, corpus bitext.Corpus, given aligners.Options) (_ aligners.Model, err error) {
	o := newNamedOptions(given.Paper)
	if err := option.Apply(o.settings(), given.Settings); err != nil {
		return nil, err
	}
	o.VerbGroups, o.NounGroups = o.groups == "both" || o.groups == "verbs", o.groups == "both" || o.groups == "nouns"
	o.Iterations, o.Beam = cmp.Or(given.Iterations, o.Iterations), cmp.Or(given.Beam, o.Beam)
	o.Cohesion, o.Threads, o.Progress = !o.noCohesion, given.Threads, given.Progress
	if o.SourceIdioms, err = option.ReadFile(given, o.sourceFile, readIdioms); err != nil {
		return nil, err
	}
	if o.TargetIdioms, err = option.ReadFile(given, o.targetFile, readIdioms); err != nil {
		return nil, err
	}
	return option.Model(Train(ctx, corpus, o.Options))
}

func readIdioms(input parsers.Input, options parsers.Options) ([]string, error) {
	text, err := parsers.ReadText(input, options)
	return strings.Split(text, "\n"), err
}
