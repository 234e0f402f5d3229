package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

type induceFlags struct {
	in       flagset.Input
	out      cli.Printer
	settings []string
	test     string
	folds    int
	bottom   int
	all      bool
	features bool
	limit    time.Duration
	threads  int
}

func newInduceCommand() *cobra.Command {
	var f induceFlags
	cmd := &cobra.Command{
		Use:   "induce TASK",
		Short: "Learn a Prolog theory from any task in Aleph's or Popper's format",
		Long: `Learn a theory, and print it as Prolog, with the coverage of each clause and a
confusion matrix as comments. TASK is the stem of Aleph's TASK.b (background,
modes and settings), TASK.f (positive examples) and TASK.n (negative ones); or
one .pl file with Aleph's sections; or a folder with Popper's bk.pl, exs.pl
and bias.pl. Ctrl-C stops the search, and prints the best theory so far.`,
		Example: `  hornalign induce examples/ancestor/ancestor
  hornalign induce examples/sum --time-limit 60s
  hornalign induce examples/plural/plural --folds 5 --set minpos=2
  hornalign induce examples/chess/chess --bottom 1`,
		Args: cli.NamedArgs("one stem, such as trains for trains.b, .f and .n, or one file or folder"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.settings, "set", nil, "override a setting of the task, as `NAME=VALUE`; may be repeated")
	flags.StringVar(&f.test, "test", "", "also score the theory on `STEM`.f and STEM.n, or on a file of pos/1 and neg/1")
	flags.IntVar(&f.folds, "folds", 0, "also cross-validate, in `N` folds")
	flags.IntVar(&f.bottom, "bottom", 0, "only print the bottom clause of positive example `N`, from 1")
	flags.BoolVar(&f.all, "all", false, "print every good clause, not a greedy cover")
	flags.BoolVar(&f.features, "features", false, "print CSV instead: which of the clauses of --all cover each example")
	flags.DurationVar(&f.limit, "time-limit", 0, "stop after a `TIME` such as 60s, with the best theory so far")
	f.in.RegisterEncoding(cmd)
	f.out.Register(cmd)
	cli.Threads(cmd, &f.threads)
	cmd.MarkFlagsMutuallyExclusive("all", "folds")
	cmd.MarkFlagsMutuallyExclusive("bottom", "all")
	for _, other := range []string{"folds", "test", "json"} {
		cmd.MarkFlagsMutuallyExclusive("bottom", "features", other)
	}
	return cmd
}

func (f *induceFlags) run(cmd *cobra.Command, stem string) error {
	if cmd.Flags().Changed("folds") && f.folds < 2 {
		return cli.Usagef("--folds needs at least 2")
	}
	if cmd.Flags().Changed("bottom") && f.bottom < 1 {
		return cli.Usagef("--bottom counts the positive examples from 1")
	}
	if cmd.Flags().Changed("time-limit") && f.limit <= 0 {
		return cli.Usagef("--time-limit needs a time above 0, such as 60s")
	}
	start := time.Now()
	cli.TuneForCorpus(0)
	defer cli.TuneForGarbage()()
	task, err := f.load(cmd, stem)
	if err != nil {
		return err
	}
	if f.bottom > 0 {
		clause, err := ilp.Bottom(cmd.Context(), task, f.bottom-1)
		if err != nil {
			return err
		}
		return f.out.WriteText(cmd, term.Portray(clause.Term(), nil))
	}
	if f.limit > 0 { // each fold has a theory to learn
		task.Settings.TimeLimit = max((f.limit-time.Since(start))/time.Duration(1+f.folds), 1)
	}
	learn := ilp.Induce
	if f.all || f.features {
		learn = ilp.Enumerate
	}
	task.Stop, task.Progress = cli.FirstInterrupt(cmd.Context()), cli.Progress(cmd)
	theory, err := learn(cmd.Context(), task)
	if err != nil {
		return err
	}
	for _, warning := range theory.Warnings {
		cli.Warnf(cmd, "%v", warning)
	}
	if f.features {
		var table strings.Builder
		if err := ilp.WriteFeatures(cmd.Context(), &table, task, theory); err != nil {
			return err
		}
		return f.out.WriteText(cmd, table.String())
	}
	result, err := listing.NewInduction(cmd.Context(), task, theory, f.folds)
	if err != nil {
		return err
	}
	return f.out.Print(cmd, result)
}

// taskStem takes the name of any of a task's files for its stem.
func taskStem(path string) string {
	if _, err := os.Stat(path + ".f"); err != nil && slices.Contains([]string{".b", ".f", ".n"}, filepath.Ext(path)) {
		return strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path
}

func (f *induceFlags) load(cmd *cobra.Command, stem string) (ilp.Task, error) {
	if err := f.override(new(ilp.DefaultSettings())); err != nil {
		return ilp.Task{}, err
	}
	stem = taskStem(stem)
	f.test = taskStem(f.test)
	var inputs []string
	for _, ending := range []string{"", ".b", ".f", ".n", ".pl", "/bk.pl", "/exs.pl", "/bias.pl"} {
		if inputs = append(inputs, stem+ending); f.test != "" {
			inputs = append(inputs, f.test+ending)
		}
	}
	if err := cli.CheckOutputs(cmd, inputs); err != nil {
		return ilp.Task{}, err
	}
	task, err := ilp.Load(cmd.Context(), stem, prolog.Options{
		Output: cmd.ErrOrStderr(), ErrorOutput: cmd.ErrOrStderr(),
		Warn: cli.Warner(cmd), Decode: f.in.Decoder(cmd),
	})
	if err != nil {
		return task, err
	}
	task.Settings.Threads = f.threads
	if err := f.override(&task.Settings); err != nil {
		return task, err
	}
	if task.LacksNegatives() && f.bottom == 0 {
		where := stem + ".n"
		if _, err := os.Stat(stem + ".b"); err != nil {
			where = "some"
		}
		cli.Warnf(cmd, "no negative examples, so the most general clause wins: write %s, or use --set evalfn=posonly", where)
	}
	if f.test != "" {
		task.TestPositives, task.TestNegatives, err = task.LoadExamples(f.test)
	}
	return task, err
}

func (f *induceFlags) override(settings *ilp.Settings) error {
	for _, text := range f.settings {
		name, written, _ := strings.Cut(text, "=")
		value, err := term.Parse(written)
		if err != nil {
			return cli.Usagef("--set %s: write NAME=VALUE, as in --set noise=2", text)
		}
		if err := settings.Set(name, value); err != nil {
			return cli.Usagef("--set: %w", err)
		}
	}
	return nil
}
