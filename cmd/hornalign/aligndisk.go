package main

import (
	"cmp"
	"os"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/shards"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
)

// diskFlags say how to train with the corpus on disk.
type diskFlags struct {
	onDisk        bool
	checkpoint    string
	shardPairs    int
	engine        string
	logins        []string
	engineOptions []string
}

func (f *diskFlags) registerFolder(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.checkpoint, "checkpoint", "", "keep the corpus and each round's model in `DIR`, and resume from there")
	cli.Count(cmd, &f.shardPairs, "shard-pairs", "pairs in a shard (default 100000)")
}

func (f *diskFlags) registerEngine(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.onDisk, "on-disk", false, "keep the corpus in a temporary folder, not in memory")
	cli.Choice(cmd, &f.engine, "engine", "scheduler of the steps in the --checkpoint folder", "parallel", "slurm")
	cmd.Flags().StringArrayVar(&f.logins, "sshlogin", nil, "`LOGIN` for GNU Parallel to run steps on; repeatable")
	cmd.Flags().StringArrayVar(&f.engineOptions, "engine-option", nil, "`OPTION` for parallel or sbatch, such as --jobs=4; repeatable")
}

func (f *diskFlags) used() bool { return f.onDisk || f.checkpoint != "" }

func (f *diskFlags) check() error {
	switch {
	case f.engine != "" && f.checkpoint == "":
		return cli.Usagef("--engine needs --checkpoint, a folder that every machine sees")
	case f.logins != nil && f.engine != "parallel":
		return cli.Usagef("--sshlogin needs --engine parallel")
	case f.engineOptions != nil && f.engine == "":
		return cli.Usagef("--engine-option needs --engine")
	case f.shardPairs > 0 && !f.used():
		return cli.Usagef("--shard-pairs needs --checkpoint or --on-disk")
	}
	return nil
}

// split starts a training in a folder, or finds it there.
func (a *alignCommand) split(cmd *cobra.Command, args []string, method aligners.Method, path string) (*shards.Folder, error) {
	if method.New == nil {
		return nil, cli.Usagef("--method %s trains in memory only; train it on a part, with --save, and align the whole with --model", method.Name)
	}
	folder, err := hornalign.NewFolder(path, a.Options.Threads)
	if err := cmp.Or(err, a.Read(cmd, a.in.Files(cmd))); err != nil {
		return nil, err
	}
	a.in.KeepsTokenizer = folder.Open() == nil && folder.Plan.Version == 1 // whose text was cut by Unicode's rules
	sharding := shards.Sharding{Pairs: a.disk.shardPairs, Format: a.format}
	return folder, folder.Split(cmd.Context(), a.in.Batches(cmd, args), sharding, func(corpus aligners.Batches) (_ aligners.Learner, err error) {
		if a.Options.Gold, err = a.ReadGold(a.in.Files(cmd), corpus); err != nil {
			return nil, err
		}
		return method.Start(corpus, a.Options)
	})
}

func (a *alignCommand) runOnDisk(cmd *cobra.Command, args []string, method aligners.Method) error {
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
	learner, err := folder.Train(cmd.Context(), a.Options.Progress)
	if err != nil {
		return err
	}
	return a.finish(cmd, &hornalign.Model{Method: a.Name, Aligner: learner}, folder.Corpus(cmd.Context()), folder.Plan.Pairs)
}

func (a *alignCommand) runEngine(cmd *cobra.Command, folder *shards.Folder) error {
	program, err := os.Executable()
	// The engine fills the cores with steps, unless the user says otherwise.
	worker := shards.Worker{Program: program, Threads: max(a.Options.Threads, 1), Log: cmd.ErrOrStderr()}
	var engine shards.Engine = shards.Parallel{Worker: worker, Logins: a.disk.logins, Options: a.disk.engineOptions}
	if a.disk.engine == "slurm" {
		engine = shards.Slurm{Worker: worker, Options: a.disk.engineOptions}
	}
	if err == nil {
		err = folder.Run(cmd.Context(), engine, a.Options.Warn)
	}
	if err == nil && a.save+a.savedRules != "" {
		var learner aligners.Learner
		if learner, err = folder.Model(folder.Plan.Rounds); err == nil {
			err = a.saveModel(cmd, &hornalign.Model{Method: a.Name, Aligner: learner})
		}
	}
	if err != nil {
		return err
	}
	return a.out.Write(cmd, folder.CopyLinks)
}
