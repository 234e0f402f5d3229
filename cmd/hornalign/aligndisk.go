package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/shards"
	"github.com/hornalign/hornalign/bitext"
)

// diskFlags say how to train with the corpus on disk.
type diskFlags struct {
	onDisk        bool
	checkpoint    string
	shardPairs    *int
	engine        string
	logins        []string
	engineOptions []string
}

const usualShardPairs = 100_000

func (f *diskFlags) registerFolder(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.checkpoint, "checkpoint", "", "keep the corpus and each round's model in `DIR`; the same command resumes from there")
	cmd.Flags().Var(countFlag(&f.shardPairs), "shard-pairs", "pairs in a shard (default 100000)")
}

func (f *diskFlags) registerEngine(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.onDisk, "on-disk", false, "keep the corpus in a temporary folder, not in memory")
	addChoiceFlag(cmd, &f.engine, "engine", "have a scheduler run the steps, in the --checkpoint folder", "parallel", "slurm")
	cmd.Flags().StringArrayVar(&f.logins, "sshlogin", nil, "`LOGIN` for GNU Parallel to run steps on; may be repeated")
	cmd.Flags().StringArrayVar(&f.engineOptions, "engine-option", nil, "`OPTION` for parallel or sbatch, such as --jobs=4; may be repeated")
}

func (f *diskFlags) used() bool { return f.onDisk || f.checkpoint != "" }

func (f *diskFlags) check() error {
	switch {
	case f.engine != "" && f.checkpoint == "":
		return usagef("--engine needs --checkpoint, a folder that every machine sees")
	case f.logins != nil && f.engine != "parallel":
		return usagef("--sshlogin needs --engine parallel")
	case f.engineOptions != nil && f.engine == "":
		return usagef("--engine-option needs --engine")
	case f.shardPairs != nil && !f.used():
		return usagef("--shard-pairs needs --checkpoint or --on-disk")
	}
	return nil
}

func (f *diskFlags) newEngine(cmd *cobra.Command, threads int) (shards.Engine, error) {
	program, err := os.Executable()
	// The engine fills the cores with steps, unless the user says otherwise.
	worker := shards.Worker{Program: program, Threads: max(threads, 1), Log: cmd.ErrOrStderr()}
	if f.engine == "slurm" {
		return shards.Slurm{Worker: worker, Options: f.engineOptions}, err
	}
	return shards.Parallel{Worker: worker, Logins: f.logins, Options: f.engineOptions}, err
}

// split starts a training in a folder, or finds it there.
func (a *alignCommand) split(cmd *cobra.Command, args []string, method method, path string) (*shards.Folder, error) {
	if method.start == nil {
		return nil, usagef("--method %s trains in memory only; train it on a part, with --save, and align the whole with --model", method.name)
	}
	if err := a.method.theory.read(cmd, &a.in.inputFlags); err != nil {
		return nil, err
	}
	folder, err := newFolder(path, a.method.shared.threads)
	if err != nil {
		return nil, err
	}
	shardPairs := usualShardPairs
	if a.disk.shardPairs != nil {
		shardPairs = *a.disk.shardPairs
	}
	knownPairs, err := a.method.goldPairs(cmd, &a.in.inputFlags)
	if err != nil {
		return nil, err
	}
	var first bitext.Corpus
	corpus := func(visit func(bitext.Corpus) error) error {
		return a.in.batches(cmd, args)(func(batch bitext.Corpus) error {
			first = append(first, batch[:min(len(batch), knownPairs-len(first))]...)
			a.method.theory.observe(batch)
			return visit(batch)
		})
	}
	return folder, folder.Split(cmd.Context(), corpus, shardPairs, string(a.format), func() (aligners.Learner, error) {
		t, err := a.method.training(cmd, &a.in.inputFlags, first)
		if err != nil {
			return nil, err
		}
		return method.start(t)
	})
}

func (a *alignCommand) runOnDisk(cmd *cobra.Command, args []string, method method) error {
	path := a.disk.checkpoint
	if path == "" {
		temporary, err := os.MkdirTemp("", "hornalign-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(temporary)
		path = temporary
	}
	folder, err := a.split(cmd, args, method, path)
	if err != nil {
		return err
	}
	if a.disk.engine != "" {
		return a.runEngine(cmd, folder)
	}
	model, err := folder.Train(cmd.Context(), newProgress(cmd))
	if err != nil {
		return err
	}
	return a.finish(cmd, model, folder.Corpus(cmd.Context()), folder.Plan.Pairs)
}

func (a *alignCommand) runEngine(cmd *cobra.Command, folder *shards.Folder) error {
	engine, err := a.disk.newEngine(cmd, a.method.shared.threads)
	if err == nil {
		err = folder.Run(cmd.Context(), engine, func(err error) { warn(cmd, "%v", err) })
	}
	if err != nil {
		return err
	}
	if a.save != "" || a.savedRules != "" {
		model, err := folder.Model(folder.Plan.Rounds)
		if err == nil {
			err = a.saveModel(cmd, model)
		}
		if err != nil {
			return err
		}
	}
	return a.out.write(cmd, folder.CopyLinks)
}
