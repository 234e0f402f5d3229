package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/shards"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

func newFolder(path string, threads int) (*shards.Folder, error) {
	path, err := filepath.Abs(path)
	return &shards.Folder{
		Path: path, Threads: threads, LoadModel: loadModel,
		WriteLinks: func(ctx context.Context, w io.Writer, format string, model aligners.Model, shard aligners.Batches) error {
			return aligners.AlignBatches(ctx, model, shard, threads, func(batch bitext.Corpus, alignments []aligners.Alignment) error {
				return writeAlignments(w, parsers.Format(format), batch, alignments)
			})
		},
	}, err
}

func openFolder(path string, threads int) (*shards.Folder, error) {
	folder, err := newFolder(path, threads)
	if err != nil {
		return nil, err
	}
	return folder, folder.Open()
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
		Long:    "Shard starts a training, and takes the flags of align that say how to train.\n\n" + corpusHelp,
		Example: "  hornalign step shard corpus.en-fr --checkpoint work --shard-pairs 500000",
		Args:    corpusArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			method, err := a.method.chosen(cmd)
			if err == nil {
				_, err = a.split(cmd, args, method, a.disk.checkpoint)
			}
			return err
		},
	}
	a.registerTraining(cmd)
	_ = cmd.MarkFlagRequired("checkpoint") // the flag exists
	return cmd
}

func newActionCommand(action shards.Action, short string) *cobra.Command {
	step, threads := shards.Step{Action: action}, 0
	cmd := &cobra.Command{
		Use:     string(action) + " DIR",
		Short:   short,
		Example: "  hornalign " + strings.Join(shards.Stage{Action: action}.Arguments("work", "3"), " "),
		Args:    namedArgs("one folder, as 'step shard' made it"),
		RunE: func(cmd *cobra.Command, args []string) error {
			tuneRuntime(threads)
			folder, err := openFolder(args[0], threads)
			if err != nil {
				return err
			}
			return folder.Do(cmd.Context(), step)
		},
	}
	addThreadsFlag(cmd, &threads)
	number := func(value *int, name string) {
		cmd.Flags().IntVar(value, name, 0, "number of the "+name+", from 0")
		_ = cmd.MarkFlagRequired(name) // the flag exists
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
		Args:    namedArgs("one folder, as 'step shard' made it"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := openFolder(args[0], 0)
			if err != nil {
				return err
			}
			return output("").write(cmd, func(w io.Writer) error {
				var list strings.Builder
				for _, stage := range folder.Remaining() {
					for _, shard := range stage.Shards {
						fmt.Fprintln(&list, shards.ShellLine(append([]string{"hornalign"}, stage.Arguments(args[0], strconv.Itoa(shard))...)))
					}
					list.WriteByte('\n')
				}
				_, err := io.WriteString(w, list.String())
				return err
			})
		},
	}
}
