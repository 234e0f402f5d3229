package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/rulebased"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
)

type alignCommand struct {
	flagset.Method
	in                    flagset.Corpus
	disk                  diskFlags
	model, anchors        string
	update                bool
	format                parsers.Format
	out, save, savedRules cli.Output
}

func newAlignCommand() *cobra.Command {
	a := &alignCommand{}
	cmd := &cobra.Command{
		Use:   "align CORPUS",
		Short: "Train on a corpus and print its links",
		Long: `Align trains on a corpus and prints one line of links for each pair. With --model it
only aligns, prepares the text as the model's was, and answers each pair as it arrives.

` + flagset.CorpusHelp + "\n\nMethods: " + strings.Join(flagset.MethodNames(nil), ", ") + `.
'hornalign help methods' describes them, and 'hornalign help METHOD' lists the flags of one.`,
		Example: `  hornalign align en.conllu fr.conllu --save-rules rules.pl -o links
  hornalign align en.conllu fr.conllu --rules edited.pl -o links
  hornalign align corpus.en-fr --save en-fr.model > links
  echo 'the house ||| la maison' | hornalign align - --model en-fr.model --format jsonl`,
		Args: flagset.CorpusArgs,
		RunE: a.run,
	}
	a.registerTraining(cmd)
	a.disk.registerEngine(cmd)
	a.out.Register(cmd)
	a.save.RegisterAs(cmd, "save", "write the model to `FILE`")
	a.savedRules.RegisterAs(cmd, "save-rules", "write the model's rules to `FILE`, as Prolog")
	cmd.Flags().StringVar(&a.model, "model", "", flagset.ModelUsage)
	cmd.Flags().BoolVar(&a.update, "update", false, "with --model, go on training on this corpus and its --gold")
	cmd.MarkFlagsMutuallyExclusive("model", "checkpoint")
	cmd.MarkFlagsMutuallyExclusive("model", "on-disk")
	cmd.Flags().StringVar(&a.anchors, "anchors", "", flagset.AnchorsUsage)
	cli.ListElsewhere(cmd, "anchors")
	return cmd
}

// registerTraining adds the flags that 'step shard' has too.
func (a *alignCommand) registerTraining(cmd *cobra.Command) {
	a.in.Register(cmd)
	a.in.RegisterOneBased(cmd)
	a.Register(cmd)
	a.disk.registerFolder(cmd)
	a.format = parsers.Links
	cli.Choice(cmd, &a.format, "format", "with or without confidences and scores", parsers.Links, parsers.JSONL)
}

func (a *alignCommand) run(cmd *cobra.Command, args []string) error {
	if err := a.disk.check(); err != nil {
		return err
	}
	cli.TuneRuntime(a.Options.Threads)
	cli.TuneForCorpus(0) // until it is known, the heap is small
	if a.model != "" {
		return a.runSaved(cmd, args)
	}
	method, err := a.Chosen(cmd)
	switch {
	case err != nil:
		return err
	case a.update:
		return cli.Usagef("--update needs the --model to go on from")
	case a.savedRules != "" && !method.HasRules:
		return cli.Usagef("--method %s has no rules for --save-rules", method.Name)
	case a.anchors != "" && a.save != "":
		return cli.Usagef("a model finds its own anchors, so --anchors does not go with --save; use --save-rules, then 'project'")
	case a.disk.used():
		cli.TuneRuntime(a.Options.Threads)
		return a.runOnDisk(cmd, args, method)
	}
	if err := a.Read(cmd, a.in.Files(cmd)); err != nil {
		return err
	}
	if method.New != nil && method.Needs == nil {
		return a.runInRounds(cmd, args, method)
	}
	corpus, err := a.in.Read(cmd, args)
	if err != nil {
		return err
	}
	cli.TuneForCorpus(len(corpus))
	if a.Options.Gold, err = a.ReadGold(a.in.Files(cmd), aligners.InMemory(corpus)); err != nil {
		return err
	}
	if a.anchors != "" {
		return a.runFromAnchors(cmd, corpus)
	}
	model, err := hornalign.Train(cmd.Context(), method.Name, corpus, a.Options)
	if err != nil {
		return err
	}
	return a.finish(cmd, model, aligners.InMemory(corpus), len(corpus))
}

func (a *alignCommand) runInRounds(cmd *cobra.Command, args []string, method aligners.Method) error {
	corpus, pairs, err := a.in.Compact(cmd, args)
	if err == nil {
		a.Options.Gold, err = a.ReadGold(a.in.Files(cmd), corpus)
	}
	if err != nil {
		return err
	}
	cli.TuneRuntime(a.Options.Threads)
	model, err := hornalign.TrainOnBatches(cmd.Context(), method.Name, corpus, a.Options)
	if err != nil {
		return err
	}
	return a.finish(cmd, model, corpus, pairs)
}

// runFromAnchors is the method rules with the user's anchors. Those are tied to
// places in the corpus, so no model of single pairs can stand for them.
func (a *alignCommand) runFromAnchors(cmd *cobra.Command, corpus bitext.Corpus) error {
	options, optionsErr := rulebased.OptionsOf(a.Options)
	anchors, err := a.in.ReadLinks(cmd, a.anchors, corpus)
	if err := cmp.Or(optionsErr, rules.CheckTrees(corpus), err); err != nil {
		return err
	}
	set, alignments, err := rulebased.AlignFrom(cmd.Context(), corpus, anchors, options.Options)
	if err == nil {
		err = a.saveRules(cmd, set)
	}
	if err != nil {
		return err
	}
	return a.out.Write(cmd, func(w io.Writer) error { return aligners.Write(w, a.format, corpus, alignments) })
}

func (a *alignCommand) runSaved(cmd *cobra.Command, args []string) error {
	if err := a.RefuseTraining(cmd, a.update); err != nil {
		return err
	}
	if err := a.Read(cmd, a.in.Files(cmd)); err != nil {
		return err
	}
	model, err := a.in.ReadModel(cmd, a.model)
	if err == nil {
		err = flagset.GiveRules(cmd, model, a.model, a.Options)
	}
	if err != nil {
		return err
	}
	if a.Options.Threshold > 0 {
		model.SetThreshold(a.Options.Threshold)
	}
	if a.update {
		return a.runUpdate(cmd, args, model)
	}
	if a.save != "" && a.Options.Rules == nil && a.Options.Threshold == 0 {
		cli.Warnf(cmd, "--save only copies the --model, which learns nothing from this corpus; for that, add --update")
	}
	a.in.Fleeting = true
	defer cli.TuneForGarbage()()
	return a.finish(cmd, model, model.Watch(a.in.Batches(cmd, args), a.Options.Warn, a.Options.Rules), 0)
}

func (a *alignCommand) runUpdate(cmd *cobra.Command, args []string, model *hornalign.Model) error {
	corpus, err := a.in.Read(cmd, args)
	if err == nil {
		a.Options.Gold, err = a.ReadGold(a.in.Files(cmd), aligners.InMemory(corpus))
	}
	if err == nil {
		err = model.Watch(aligners.InMemory(corpus), a.Options.Warn, a.Options.Rules)(func(bitext.Corpus) error { return nil })
	}
	if err == nil {
		err = model.Update(cmd.Context(), corpus, a.Options)
	}
	if errors.Is(err, hornalign.ErrNoUpdate) {
		err = fmt.Errorf("%s is %w; train on both corpora instead", a.model, err)
	}
	if err != nil {
		return errors.Join(err, model.Close())
	}
	return a.finish(cmd, model, aligners.InMemory(corpus), len(corpus))
}

// finish saves what was asked for, and aligns a corpus of so many pairs, or of an unknown number if 0.
func (a *alignCommand) finish(cmd *cobra.Command, model *hornalign.Model, corpus aligners.Batches, pairs int) error {
	defer model.Close()
	// A clause that names a word ties the model to that pair, which a stream has yet to bring.
	saveLast := pairs == 0 && a.Options.Rules != nil && len(a.Options.Rules.NamedPairs()) > 0
	if !saveLast {
		if err := a.saveModel(cmd, model); err != nil {
			return err
		}
	}
	done := 0
	err := a.out.Write(cmd, func(w io.Writer) error {
		return aligners.AlignBatches(cmd.Context(), model, corpus, a.Options.Threads, func(batch bitext.Corpus, alignments []aligners.Alignment) error {
			if done += len(batch); pairs > 0 && !a.out.IsStandard() {
				a.Options.Progress.Report("aligning", done, pairs)
			}
			return cmp.Or(aligners.Write(w, a.format, batch, alignments), cli.Flush(w))
		})
	})
	if saveLast && err == nil {
		return a.saveModel(cmd, model)
	}
	return err
}

func (a *alignCommand) saveModel(cmd *cobra.Command, model *hornalign.Model) error {
	set := model.Rules()
	if a.savedRules != "" && set == nil {
		return cli.Usagef("this model has no rules for --save-rules")
	}
	if model.Preparation = a.in.Preparation; a.save != "" {
		if err := a.save.Write(cmd, model.Save); err != nil {
			return err
		}
	}
	return a.saveRules(cmd, set)
}

func (a *alignCommand) saveRules(cmd *cobra.Command, set *rules.Set) error {
	if a.savedRules == "" {
		return nil
	}
	if len(set.Rules) == 0 {
		cli.Warnf(cmd, "no rule was induced: that takes a few pairs at least, and training without --rules or --no-rules")
	}
	return a.savedRules.Write(cmd, set.Write)
}
