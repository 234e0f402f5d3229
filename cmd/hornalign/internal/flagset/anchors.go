package flagset

import (
	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners/anchors"
	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/rules"
)

// Anchors says where anchors come from.
type Anchors struct {
	Path    string
	Paper   bool
	pairs   int
	Threads int
}

// AnchorsUsage is that of --anchors.
const AnchorsUsage = "take the anchors from `LINKS`, one line for each pair, instead of finding them"

// Register adds --anchors, --anchor-pairs, --preset and --threads.
func (f *Anchors) Register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.Path, "anchors", "", AnchorsUsage)
	f.RegisterFinder(cmd)
}

// RegisterFinder adds all of those but --anchors.
func (f *Anchors) RegisterFinder(cmd *cobra.Command) {
	f.pairs = anchors.DefaultFirst
	cli.Count(cmd, &f.pairs, "anchor-pairs", "train the anchor finder on the first N pairs at most, which are held in memory")
	cli.Preset(cmd, &f.Paper)
	cli.Threads(cmd, &f.Threads)
}

func (f *Anchors) finder(cmd *cobra.Command) anchors.Options {
	return anchors.Options{Paper: f.Paper, First: f.pairs, Threads: f.Threads, Progress: cli.Progress(cmd)}
}

// Read returns the anchors of a whole corpus.
func (f *Anchors) Read(cmd *cobra.Command, in *Corpus, corpus bitext.Corpus) ([]bitext.Links, error) {
	if f.Path != "" {
		return in.ReadLinks(cmd, f.Path, corpus)
	}
	return anchors.Find(cmd.Context(), corpus, f.finder(cmd))
}

// Stream visits each part of a corpus with its anchors.
func (f *Anchors) Stream(cmd *cobra.Command, in *Corpus, paths []string, visit func(bitext.Corpus, []bitext.Links) error) error {
	if f.Path == "" {
		return anchors.Stream(cmd.Context(), in.Batches(cmd, paths), f.finder(cmd), visit)
	}
	return in.Files(cmd).StreamLinks(f.Path, in.Batches(cmd, paths), visit)
}

// Learning says how to induce rules.
type Learning struct {
	Anchors
	minCoverage int
}

// RegisterCoverage adds --min-coverage.
func (f *Learning) RegisterCoverage(cmd *cobra.Command) {
	cli.Count(cmd, &f.minCoverage, "min-coverage", rulebased.Method().Settings[0].Usage)
}

// RuleOptions returns what the flags say.
func (f *Learning) RuleOptions(cmd *cobra.Command) rules.Options {
	return rules.Options{Paper: f.Paper, MinCoverage: f.minCoverage, Threads: f.Threads, Warn: cli.Warner(cmd)}
}
