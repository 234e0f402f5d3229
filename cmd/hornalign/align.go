package main

import (
	"encoding/json"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/rules"
)

type alignCommand struct {
	in                    corpusFlags
	method                methodFlags
	disk                  diskFlags
	model, anchors        string
	format                parsers.Format
	out, save, savedRules output
}

func newAlignCommand() *cobra.Command {
	a := &alignCommand{}
	cmd := &cobra.Command{
		Use:   "align CORPUS",
		Short: "Train on a corpus and print its links",
		Example: `  hornalign align en.conllu fr.conllu --save-rules rules.pl -o links
  hornalign align en.conllu fr.conllu --rules edited.pl -o links
  hornalign align corpus.en-fr --save en-fr.model > links
  echo 'the house ||| la maison' | hornalign align - --model en-fr.model --format jsonl`,
		Args: corpusArgs,
		RunE: a.run,
	}
	a.registerTraining(cmd)
	a.disk.registerEngine(cmd)
	a.out.register(cmd)
	a.save.registerAs(cmd, "save", "write the model to `FILE`")
	a.savedRules.registerAs(cmd, "save-rules", "write the model's rules to `FILE`, as Prolog")
	cmd.Flags().StringVar(&a.model, "model", "", "align with the model in `FILE`, and train nothing")
	for _, name := range []string{"checkpoint", "on-disk"} {
		cmd.MarkFlagsMutuallyExclusive("model", name)
	}
	cmd.Flags().StringVar(&a.anchors, "anchors", "", anchorsUsage+" [rules]")
	a.method.owners["anchors"] = []string{"rules"}
	cmd.Long = "Align trains on a corpus and prints one line of links for each pair. With --model it\n" +
		"only aligns, and answers each pair as it arrives.\n\n" + corpusHelp + "\n\n" + a.method.help()
	return cmd
}

// registerTraining adds the flags that 'step shard' has too.
func (a *alignCommand) registerTraining(cmd *cobra.Command) {
	a.in.register(cmd)
	a.in.registerOneBased(cmd)
	a.method.register(cmd)
	a.disk.registerFolder(cmd)
	a.format = parsers.Links
	addChoiceFlag(cmd, &a.format, "format", "jsonl adds each link's confidence and the pair's score", parsers.Links, parsers.JSONL)
}

func (a *alignCommand) run(cmd *cobra.Command, args []string) error {
	if err := a.disk.check(); err != nil {
		return err
	}
	tuneRuntime(a.method.shared.threads)
	if a.model != "" {
		return a.runSaved(cmd, args)
	}
	method, err := a.method.chosen(cmd)
	if err != nil {
		return err
	}
	if a.savedRules != "" && !method.hasRules {
		return usagef("--method %s has no rules for --save-rules", method.name)
	}
	if a.anchors != "" && a.save != "" {
		return usagef("a model finds its own anchors, so --anchors does not go with --save; use --save-rules, then 'project'")
	}
	if a.disk.used() {
		return a.runOnDisk(cmd, args, method)
	}
	return a.runInMemory(cmd, args, method)
}

func (a *alignCommand) runInMemory(cmd *cobra.Command, args []string, method method) error {
	if err := a.method.theory.read(cmd, &a.in.inputFlags); err != nil {
		return err
	}
	corpus, err := a.in.read(cmd, args)
	if err != nil {
		return err
	}
	if len(corpus) <= smallCorpus {
		setHeadroom(roomyHeadroom)
	}
	a.method.theory.observe(corpus)
	t, err := a.method.training(cmd, &a.in.inputFlags, corpus)
	if err == nil && method.check != nil {
		err = method.check(t)
	}
	if err != nil {
		return err
	}
	if a.anchors != "" {
		return a.runFromAnchors(cmd, t)
	}
	model, err := method.train(cmd.Context(), t)
	if err != nil {
		return err
	}
	return a.finish(cmd, model, aligners.InMemory(corpus), len(corpus))
}

// tuneRuntime holds the whole process to --threads, and collects garbage early:
// most of the heap is a corpus and tables that stay.
func tuneRuntime(threads int) {
	if threads > 0 {
		runtime.GOMAXPROCS(threads)
	}
	setHeadroom(tightHeadroom)
}

// The heap may grow by so many percent between collections. On a small corpus, time matters more than memory.
const (
	tightHeadroom = 40
	roomyHeadroom = 100
	smallCorpus   = 10_000 // pairs
)

func setHeadroom(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

func (a *alignCommand) runSaved(cmd *cobra.Command, args []string) error {
	if err := a.method.refuseTraining(cmd); err != nil {
		return err
	}
	if err := a.method.theory.read(cmd, &a.in.inputFlags); err != nil {
		return err
	}
	model, err := readModel(cmd, a.model)
	if err != nil {
		return err
	}
	corpus, err := a.method.theory.swap(cmd, model, a.model, a.in.batches(cmd, args))
	if err != nil {
		return err
	}
	if _, threshold := a.method.shared.rounds(); threshold > 0 {
		model = aligners.WithThreshold(model, threshold)
	}
	return a.finish(cmd, model, corpus, 0)
}

// batches streams a corpus.
func (f *corpusFlags) batches(cmd *cobra.Command, paths []string) aligners.Batches {
	return aligners.AsTheyCome(cmd.Context(), func(send func(bitext.Pair) error) error {
		return f.stream(cmd, paths, func(record parsers.Record) error { return send(record.Pair) })
	})
}

// finish saves what was asked for, and aligns a corpus of so many pairs, or of an unknown number if 0.
func (a *alignCommand) finish(cmd *cobra.Command, model aligners.Model, corpus aligners.Batches, pairs int) error {
	if closer, ok := model.(io.Closer); ok {
		defer closer.Close()
	}
	// A clause that names a word ties the model to that pair, which a stream has yet to bring.
	saveLast := pairs == 0 && len(a.method.theory.named) > 0
	if !saveLast {
		if err := a.saveModel(cmd, model); err != nil {
			return err
		}
	}
	err := a.alignAll(cmd, model, corpus, pairs)
	if saveLast && err == nil {
		return a.saveModel(cmd, model)
	}
	return err
}

func (a *alignCommand) alignAll(cmd *cobra.Command, model aligners.Model, corpus aligners.Batches, pairs int) error {
	var progress aligners.Progress
	if pairs > 0 && !a.out.isStandard() {
		progress = newProgress(cmd)
	}
	done := 0
	return a.out.write(cmd, func(w io.Writer) error {
		return aligners.AlignBatches(cmd.Context(), model, corpus, a.method.shared.threads, func(batch bitext.Corpus, alignments []aligners.Alignment) error {
			done += len(batch)
			progress.Report("aligning", done, pairs)
			return writeAlignments(w, a.format, batch, alignments)
		})
	})
}

func (a *alignCommand) saveModel(cmd *cobra.Command, model aligners.Model) error {
	ruled, ok := model.(interface{ Rules() *rules.Set })
	if a.savedRules != "" && !ok {
		return usagef("this model has no rules for --save-rules")
	}
	if a.save != "" {
		if err := a.save.write(cmd, model.Save); err != nil {
			return err
		}
	}
	if a.savedRules == "" {
		return nil
	}
	return a.saveRules(cmd, ruled.Rules())
}

func (a *alignCommand) saveRules(cmd *cobra.Command, set *rules.Set) error {
	if len(set.Rules) == 0 {
		warn(cmd, "no rule was induced: that takes a few pairs at least, and training without --rules or --no-rules")
	}
	return a.savedRules.write(cmd, set.Write)
}

// scoredRecord is a line of --format jsonl.
type scoredRecord struct {
	parsers.JSONRecord
	Confidence []float64 `json:"confidence"`
	Score      float64   `json:"score"`
}

func writeAlignments(w io.Writer, format parsers.Format, batch bitext.Corpus, alignments []aligners.Alignment) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	for k, alignment := range alignments {
		var err error
		if format == parsers.JSONL {
			err = encoder.Encode(newScoredRecord(batch[k], alignment))
		} else {
			_, err = io.WriteString(w, alignment.Links.String()+"\n")
		}
		if err != nil {
			return err
		}
	}
	return flush(w)
}

func newScoredRecord(pair bitext.Pair, alignment aligners.Alignment) scoredRecord {
	round := func(p float64) float64 { return math.Round(p*1e4) / 1e4 }
	record := scoredRecord{
		JSONRecord: parsers.NewJSONRecord(parsers.Record{Pair: pair, Links: bitext.Gold{Sure: alignment.Links, Possible: alignment.Links}}),
		Confidence: []float64{}, Score: round(alignment.Score(pair)),
	}
	for _, confidence := range alignment.Confidence {
		record.Confidence = append(record.Confidence, round(float64(confidence)))
	}
	return record
}
