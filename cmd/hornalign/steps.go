package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/aligners/shards"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
)

func openFolder(path string, threads int) (*shards.Folder, error) {
	folder, err := hornalign.NewFolder(path, threads)
	return folder, cmp.Or(err, folder.Open())
}

func newStepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "step",
		Short: "Run one step of a training that is split over files",
		Long: `The steps are what 'align --engine' hands to GNU Parallel or Slurm. Run them yourself under
any other scheduler. Each writes one file in the folder, and does nothing if that is there.`,
		Example: `  hornalign step shard corpus.en-fr --checkpoint work
  hornalign step list work | sh
  cat work/links-* > links`,
	}
	cmd.AddCommand(newShardCommand(), newStepListCommand(),
		newActionCommand(shards.Count, "Count one shard in one round"),
		newActionCommand(shards.Merge, "Merge the counts of a round into the next model"),
		newActionCommand(shards.Align, "Align one shard with the finished model"))
	return cmd
}

func newShardCommand() *cobra.Command {
	a := &alignCommand{}
	cmd := &cobra.Command{
		Use:     "shard CORPUS --checkpoint DIR",
		Short:   "Write a corpus as shards, with the untrained model",
		Long:    "Shard starts a training, and takes the flags of align that say how to train.\n\n" + flagset.CorpusHelp,
		Example: "  hornalign step shard corpus.en-fr --checkpoint work --shard-pairs 500000",
		Args:    flagset.CorpusArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			method, err := a.Chosen(cmd)
			if err == nil {
				_, err = a.split(cmd, args, method, a.disk.checkpoint)
			}
			return err
		},
	}
	a.registerTraining(cmd)
	cli.Require(cmd, "checkpoint")
	return cmd
}

func newActionCommand(action shards.Action, short string) *cobra.Command {
	step, threads := shards.Step{Action: action}, 0
	cmd := &cobra.Command{
		Use:     string(action) + " DIR",
		Short:   short,
		Example: "  hornalign " + strings.Join(shards.Stage{Action: action}.Arguments("work", "3"), " "),
		Args:    cli.NamedArgs("one folder, as 'step shard' made it"),
		RunE: func(cmd *cobra.Command, args []string) error {
			cli.TuneRuntime(threads)
			folder, err := openFolder(args[0], threads)
			if err != nil {
				return err
			}
			return folder.Do(cmd.Context(), step)
		},
	}
	cli.Threads(cmd, &threads)
	number := func(value *int, name string) {
		cmd.Flags().IntVar(value, name, 0, "number of the "+name+", from 0")
		cli.Require(cmd, name)
	}
	if action != shards.Align {
		number(&step.Round, "round")
	}
	if action != shards.Merge {
		number(&step.Shard, "shard")
	}
	return cmd
}

func newStepListCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list DIR",
		Short:   "Print the steps that remain; those between blank lines may run at once",
		Example: "  hornalign step list work",
		Args:    cli.NamedArgs("one folder, as 'step shard' made it"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := openFolder(args[0], 0)
			if err != nil {
				return err
			}
			var list strings.Builder
			for _, stage := range folder.Remaining() {
				for _, shard := range stage.Shards {
					fmt.Fprintln(&list, shards.ShellLine(append([]string{"hornalign"}, stage.Arguments(args[0], strconv.Itoa(shard))...)))
				}
				list.WriteByte('\n')
			}
			return cli.Output("").WriteText(cmd, list.String())
		},
	}
}
