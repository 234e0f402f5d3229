package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/rules"
)

// benchFlags name a corpus, its anchors and its gold, for the commands that inspect.
type benchFlags struct {
	learnFlags
	in           corpusFlags
	out          output
	gold, judged string
}

// register adds all but --min-coverage.
func (f *benchFlags) register(cmd *cobra.Command) {
	f.in.register(cmd)
	f.in.registerOneBased(cmd)
	f.out.register(cmd)
	f.anchorFlags.register(cmd)
	cmd.Flags().StringVar(&f.gold, "gold", "", "known `LINKS` of the first pairs, to score against; nothing is trained on them")
	cmd.Flags().StringVar(&f.judged, "judged", "", "`FILE` of the words that the gold speaks of")
}

// registerLearning adds --min-coverage too.
func (f *benchFlags) registerLearning(cmd *cobra.Command) {
	f.register(cmd)
	addCountFlag(cmd, &f.minCoverage, "min-coverage", minCoverageUsage)
}

// readBench reads a corpus and its gold.
func (f *benchFlags) readBench(cmd *cobra.Command, paths []string) (bench *inspect.Bench, err error) {
	bench = &inspect.Bench{Threads: f.threads}
	if err := corpusArgs(cmd, paths); err != nil {
		return nil, err
	}
	if bench.Corpus, err = f.in.read(cmd, paths); err != nil {
		return nil, err
	}
	bench.Reference, err = f.in.readReference(cmd, f.gold, f.judged, bench.Corpus)
	if err == nil && f.gold != "" && len(bench.Reference.Gold) == 0 {
		warn(cmd, "%s has no line, so there is nothing to score against", f.gold)
	}
	return bench, err
}

// anchor gives a bench its anchors, unless it has them. Rules will need trees too.
func (f *benchFlags) anchor(cmd *cobra.Command, bench *inspect.Bench) (err error) {
	if err := rules.CheckTrees(bench.Corpus); err != nil || bench.Anchors != nil {
		return err
	}
	bench.Anchors, err = f.read(cmd, &f.in, bench.Corpus)
	return err
}

// training is how a method trains on a corpus with no gold.
func (f *benchFlags) training(cmd *cobra.Command, corpus bitext.Corpus) training {
	return training{corpus: corpus, paper: f.paper, cmd: cmd, input: &f.in.inputFlags, threads: f.threads}
}

// print writes a result as JSON or as text.
func (f *benchFlags) print(cmd *cobra.Command, asJSON bool, result fmt.Stringer) error {
	if asJSON {
		return f.out.writeJSON(cmd, result)
	}
	return f.out.write(cmd, func(w io.Writer) error {
		_, err := io.WriteString(w, result.String())
		return err
	})
}

// refuseFlags refuses the first of some flags that was given.
func refuseFlags(cmd *cobra.Command, why string, names ...string) error {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			return usagef("--%s %s", name, why)
		}
	}
	return nil
}

// studyFlags choose the aligner that explain and report look into.
type studyFlags struct {
	benchFlags
	method, model string
	theory        theoryFlags
}

const studyHelp = `The aligner is guided, trained on the corpus as by 'align', or with --model a saved
one. With --method guided, --model, --add-rules or --background, it takes your clauses
as 'align' does. --rules alone means the projection of a rule file, as by 'project',
and --method rules that of the rules that 'learn' finds.`

func (f *studyFlags) register(cmd *cobra.Command) {
	f.registerLearning(cmd)
	f.method = "guided"
	addChoiceFlag(cmd, &f.method, "method", "how to align", "guided", "rules")
	f.theory.register(cmd, "project the rule `FILE`; with --method guided or --model, weigh it")
	cmd.Flags().StringVar(&f.model, "model", "", "align with the model in `FILE`, and train nothing")
}

// projects reports whether the aligner is a projection of rules that are read or learned here.
func (f *studyFlags) projects(cmd *cobra.Command) bool {
	return f.model == "" && (f.method == "rules" || f.theory.rules != "" && !cmd.Flags().Changed("method"))
}

// check refuses the flags that the chosen aligner would ignore, and reads the user's clauses.
func (f *studyFlags) check(cmd *cobra.Command) (err error) {
	ofProjection := []string{"anchors", "anchor-pairs", "min-coverage", "preset"}
	switch {
	case f.model != "":
		refused := append([]string{"background"}, ofProjection...)
		if f.method != "guided" || f.theory.rules == "" {
			refused = append(refused, "method")
		}
		err = refuseFlags(cmd, "does not go with --model, which is trained already", refused...)
	case !f.projects(cmd):
		err = refuseFlags(cmd, "is for --method rules or --rules, not guided", ofProjection...)
	case f.theory.rules != "":
		err = refuseFlags(cmd, "does not go with --rules, which are learned already", "min-coverage")
	default:
		err = refuseFlags(cmd, "is for --method guided, not rules", "add-rules", "background")
	}
	if err != nil {
		return err
	}
	return f.theory.read(cmd, &f.in.inputFlags)
}

func (f *studyFlags) study(cmd *cobra.Command, bench *inspect.Bench) (*inspect.Study, error) {
	aligner, err := f.aligner(cmd, bench)
	return bench.Study(aligner), err
}

func (f *studyFlags) aligner(cmd *cobra.Command, bench *inspect.Bench) (*inspect.Aligner, error) {
	switch {
	case f.model != "":
		return f.savedAligner(cmd, bench)
	case f.projects(cmd):
		set, err := f.ruleSet(cmd, bench)
		if err != nil {
			return nil, err
		}
		return f.projection(cmd, set, bench.Corpus, bench.Anchors)
	}
	f.theory.observe(bench.Corpus)
	model := f.theory.start(cmd, guided.DefaultOptions())
	err := aligners.Fit(cmd.Context(), model, aligners.InMemory(bench.Corpus), f.threads, newProgress(cmd).Rounds())
	return inspect.Guided(model), err
}

// ruleSet reads or learns the rules, and gives the bench its anchors.
func (f *studyFlags) ruleSet(cmd *cobra.Command, bench *inspect.Bench) (set *rules.Set, err error) {
	if set = f.theory.set; set != nil {
		if set.Weighted() {
			warn(cmd, "%s has weights, which a projection ignores; add --method guided to see them at work", set.Name)
		}
		warnOfIdleRules(cmd, set, bench.Corpus)
		bench.Anchors, err = f.read(cmd, &f.in, bench.Corpus)
		return set, err
	}
	if err := f.anchor(cmd, bench); err != nil {
		return nil, err
	}
	return rules.Learn(cmd.Context(), bench.Corpus, bench.Anchors, f.options(cmd))
}

func (f *studyFlags) savedAligner(cmd *cobra.Command, bench *inspect.Bench) (*inspect.Aligner, error) {
	model, err := readModel(cmd, f.model)
	if err != nil {
		return nil, err
	}
	corpus, err := f.theory.swap(cmd, model, f.model, aligners.InMemory(bench.Corpus))
	if err == nil {
		err = corpus(func(bitext.Corpus) error { return nil }) // which checks the clauses against it
	}
	if err != nil {
		return nil, err
	}
	switch model := model.(type) {
	case *guided.Model:
		return inspect.Guided(model), nil
	case *rulebased.Model:
		if bench.Anchors, err = aligners.AlignAll(cmd.Context(), model.Anchors(), bench.Corpus, f.threads); err != nil {
			return nil, err
		}
		return inspect.Projected(cmd.Context(), model.Rules(), bench.Anchors, nil)
	case io.Closer:
		defer model.Close()
	}
	return nil, fmt.Errorf("%s has no rules to explain its links; give a model of the method guided or rules", f.model)
}

// projection trains an HMM too, for a second opinion on each link.
func (f *studyFlags) projection(cmd *cobra.Command, set *rules.Set, corpus bitext.Corpus, anchors []bitext.Links) (*inspect.Aligner, error) {
	options := hmm.DefaultOptions()
	options.Threads, options.Progress = f.threads, newProgress(cmd)
	witness, err := hmm.Train(cmd.Context(), corpus, options)
	if err != nil {
		return nil, err
	}
	return inspect.Projected(cmd.Context(), set, anchors, witness)
}
