package flagset

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

// Inspector chooses the aligner that explain and report look into.
type Inspector struct {
	Dataset
	theory        theoryFlags
	method, model string
	clauses       hornalign.Options
	saved         *hornalign.Model
}

// InspectorHelp says how the aligner is chosen.
const InspectorHelp = `The aligner is guided, trained on the corpus as by 'align', or with --model a saved
one. With --method guided, --model, --add-rules or --background, it takes your clauses
as 'align' does. --rules alone means the projection of a rule file, as by 'project',
and --method rules that of the rules that 'learn' finds.`

// Register adds all flags but those of the output.
func (f *Inspector) Register(cmd *cobra.Command) {
	f.Dataset.Register(cmd)
	f.RegisterCoverage(cmd)
	f.method = "guided"
	cli.Choice(cmd, &f.method, "method", "how to align", "guided", "rules")
	f.theory.register(cmd, "project the rule `FILE`; with --method guided or --model, weigh it")
	cmd.Flags().StringVar(&f.model, "model", "", ModelUsage)
}

// projects reports whether the aligner is a projection of rules that are read or learned here.
func (f *Inspector) projects(cmd *cobra.Command) bool {
	return f.model == "" && (f.method == "rules" || f.theory.rules != "" && !cmd.Flags().Changed("method"))
}

// Open refuses the flags that the chosen aligner would ignore, and reads the clauses, the model and the dataset.
func (f *Inspector) Open(cmd *cobra.Command, paths []string) (_ *inspect.Dataset, err error) {
	ofProjection := []string{"anchors", "anchor-pairs", "min-coverage", "preset"}
	switch {
	case f.model != "":
		refused := append([]string{"background"}, ofProjection...)
		if f.method != "guided" || f.theory.rules == "" {
			refused = append(refused, "method")
		}
		err = cli.Refuse(cmd, "does not go with --model, which is trained already", refused...)
	case !f.projects(cmd):
		err = cli.Refuse(cmd, "is for --method rules or --rules, not guided", ofProjection...)
	case f.theory.rules != "":
		err = cli.Refuse(cmd, "does not go with --rules, which are learned already", "min-coverage")
	default:
		err = cli.Refuse(cmd, "is for --method guided, not rules", "add-rules", "background")
	}
	if f.clauses = f.Training(cmd); err == nil {
		err = f.theory.read(cmd, f.In.Files(cmd), &f.clauses)
	}
	if err == nil && f.model != "" {
		f.saved, err = f.In.ReadModel(cmd, f.model)
	}
	if err != nil {
		return nil, err
	}
	return f.ReadDataset(cmd, paths)
}

// Inspect trains the aligner, or takes the saved one.
func (f *Inspector) Inspect(cmd *cobra.Command, dataset *inspect.Dataset) (*inspect.Inspector, error) {
	if f.projects(cmd) {
		return f.inspectProjection(cmd, dataset)
	}
	if f.saved == nil {
		model, err := hornalign.Train(cmd.Context(), "guided", dataset.Corpus, f.clauses)
		if err != nil {
			return nil, err
		}
		return dataset.Inspect(cmd.Context(), model.Aligner)
	}
	defer f.saved.Close()
	err := GiveRules(cmd, f.saved, f.model, f.clauses)
	if err == nil {
		err = f.saved.Watch(aligners.InMemory(dataset.Corpus), f.clauses.Warn, f.clauses.Rules)(func(bitext.Corpus) error { return nil })
	}
	if err == nil && f.saved.Rules() == nil {
		err = fmt.Errorf("%s has %w", f.model, inspect.ErrNoReasons)
	}
	if err != nil {
		return nil, err
	}
	return dataset.Inspect(cmd.Context(), f.saved.Aligner)
}

// inspectProjection reads or learns the rules, and trains an HMM for a second opinion on each link.
func (f *Inspector) inspectProjection(cmd *cobra.Command, dataset *inspect.Dataset) (_ *inspect.Inspector, err error) {
	set := f.clauses.Rules
	if set != nil {
		if set.Weighted() {
			cli.Warnf(cmd, "%s has weights, which a projection ignores; add --method guided to see them at work", set.Name)
		}
		WarnOfIdleRules(cmd, set, dataset.Corpus)
		dataset.Anchors, err = f.Read(cmd, &f.In, dataset.Corpus)
	} else if err = f.Anchor(cmd, dataset); err == nil {
		set, err = rules.Learn(cmd.Context(), dataset.Corpus, dataset.Anchors, f.RuleOptions(cmd))
	}
	if err != nil {
		return nil, err
	}
	options := hmm.DefaultOptions()
	options.Threads, options.Progress = f.Threads, f.clauses.Progress
	secondOpinion, err := hmm.Train(cmd.Context(), dataset.Corpus, options)
	if err != nil {
		return nil, err
	}
	return dataset.InspectProjection(cmd.Context(), set, secondOpinion)
}

// ModelUsage is that of --model.
const ModelUsage = "align with the model in `FILE`, and train nothing"
