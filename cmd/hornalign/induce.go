package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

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
	threads  int
}

func newInduceCommand() *cobra.Command {
	var f induceFlags
	cmd := &cobra.Command{
		Use:   "induce STEM",
		Short: "Learn a Prolog theory from any task in Aleph's format",
		Long: `Learn a theory from STEM.b (background, modes and settings), STEM.f (positive
examples) and STEM.n (negative examples, if any), and print it as Prolog, with
the coverage of each clause and a confusion matrix as comments.`,
		Example: `  hornalign induce examples/ancestor/ancestor
  hornalign induce examples/plural/plural --folds 5 --set minpos=2
  hornalign induce examples/chess/chess --bottom 1`,
		Args: cli.NamedArgs("one stem, such as trains for trains.b, .f and .n"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.settings, "set", nil, "override a setting of STEM.b, as `NAME=VALUE`; may be repeated")
	flags.StringVar(&f.test, "test", "", "also score the theory on `STEM`.f and STEM.n")
	flags.IntVar(&f.folds, "folds", 0, "also cross-validate, in `N` folds")
	flags.IntVar(&f.bottom, "bottom", 0, "only print the bottom clause of positive example `N`, from 1")
	flags.BoolVar(&f.all, "all", false, "print every good clause, not a greedy cover")
	f.in.RegisterEncoding(cmd)
	f.out.Register(cmd)
	cli.Threads(cmd, &f.threads)
	cmd.MarkFlagsMutuallyExclusive("all", "folds")
	for _, other := range []string{"all", "folds", "test", "json"} {
		cmd.MarkFlagsMutuallyExclusive("bottom", other)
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
	result, err := f.induce(cmd.Context(), task)
	if err != nil {
		return err
	}
	for _, warning := range result.Warnings {
		cli.Warnf(cmd, "%v", warning)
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
	inputs := []string{stem + ".b", stem + ".f", stem + ".n"}
	if f.test != "" {
		f.test = taskStem(f.test)
		inputs = append(inputs, f.test+".f", f.test+".n")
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
	if len(task.Negatives) == 0 && task.Settings.Evaluation != ilp.PositiveOnly && f.bottom == 0 {
		cli.Warnf(cmd, "no negative examples, so the most general clause wins: write %s.n, or use --set evalfn=posonly", stem)
	}
	return task, nil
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

func (f *induceFlags) induce(ctx context.Context, task ilp.Task) (result listing.Induction, err error) {
	test, learn := task, ilp.Induce
	if f.test != "" {
		if test.Positives, test.Negatives, err = task.LoadExamples(f.test); err != nil {
			return result, err
		}
	}
	if f.all {
		learn = ilp.Enumerate
	}
	theory, err := learn(ctx, task)
	if err != nil {
		return result, err
	}
	result = listing.NewInduction(theory, task.Settings.Evaluation == ilp.PositiveOnly)
	if result.Training, err = listing.NewMatrix(ilp.Evaluate(ctx, task, theory)); err == nil && f.test != "" {
		result.Test, err = listing.NewMatrix(ilp.Evaluate(ctx, test, theory))
	}
	if err == nil && f.folds > 0 {
		result.Folds = f.folds
		result.CrossValidation, err = listing.NewMatrix(ilp.CrossValidate(ctx, task, f.folds))
	}
	return result, err
}
