package flagset

import (
	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

// Dataset names a corpus, its anchors and its gold, for the commands that inspect.
type Dataset struct {
	Learning
	Gold
	In  Corpus
	Out cli.Printer
}

// Register adds all but --min-coverage and those of the output.
func (f *Dataset) Register(cmd *cobra.Command) {
	f.In.Register(cmd)
	f.In.RegisterOneBased(cmd)
	f.Anchors.Register(cmd)
	f.RegisterGold(cmd, "known `LINKS` of the first pairs, to score against; nothing is trained on them")
}

// ReadDataset reads a corpus and its gold.
func (f *Dataset) ReadDataset(cmd *cobra.Command, paths []string) (dataset *inspect.Dataset, err error) {
	if err := CorpusArgs(cmd, paths); err != nil {
		return nil, err
	}
	dataset = &inspect.Dataset{Threads: f.Threads}
	if dataset.Corpus, err = f.In.Read(cmd, paths); err != nil {
		return nil, err
	}
	dataset.Reference, err = f.ReadGold(f.In.Files(cmd), aligners.InMemory(dataset.Corpus))
	if err == nil && f.GoldPath != "" && len(dataset.Reference.Gold) == 0 {
		cli.Warnf(cmd, "%s has no line, so there is nothing to score against", f.GoldPath)
	}
	new(blankGold).add(dataset.Reference).warn(cmd, f.GoldPath, "put the others first and give only their lines, or score with 'eval --skip-blank'")
	return dataset, err
}

// Anchor gives a dataset its anchors, unless it has them. Rules will need trees too.
func (f *Dataset) Anchor(cmd *cobra.Command, dataset *inspect.Dataset) (err error) {
	if err := rules.CheckTrees(dataset.Corpus); err != nil || dataset.Anchors != nil {
		return err
	}
	dataset.Anchors, err = f.Read(cmd, &f.In, dataset.Corpus)
	return err
}

// Training is how a method trains with no gold.
func (f *Dataset) Training(cmd *cobra.Command) hornalign.Options {
	files := f.In.Files(cmd)
	return hornalign.Options{Paper: f.Paper, Threads: f.Threads, Progress: files.Progress, Warn: files.Warn, ReadFile: files.File}
}

// WarnOfIdleRules warns of the rules that can never fire on a corpus, which may be nil.
func WarnOfIdleRules(cmd *cobra.Command, set *rules.Set, corpus bitext.Corpus) {
	checker := rules.NewChecker(set)
	for _, pair := range corpus {
		checker.Observe(pair)
	}
	cli.Warn(cmd, checker.Warnings()...)
}

// RuleCurve returns the learning curve of projected rules.
func (f *Dataset) RuleCurve(cmd *cobra.Command, dataset *inspect.Dataset, sizes []int) ([]inspect.Point, error) {
	if err := f.Anchor(cmd, dataset); err != nil {
		return nil, err
	}
	return dataset.RuleCurve(cmd.Context(), f.RuleOptions(cmd), sizes, cli.Progress(cmd))
}
