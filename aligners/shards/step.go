package shards

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/safefile"
)

// Action is what a step does.
type Action string

// The actions.
const (
	Count Action = "count" // one shard, in one round
	Merge Action = "merge" // the counts of one round
	Align Action = "align" // one shard, with the last model
)

// Step is one unit of work. Rounds and shards count from 0.
type Step struct {
	Action       Action
	Round, Shard int
}

// Stage is steps that may run at once: the same action and round on some shards.
type Stage struct {
	Action Action
	Round  int
	Shards []int // for a merge, just 0
}

// Arguments returns the command line of the stage's steps, after the program's name.
func (s Stage) Arguments(folder, shard string) []string {
	arguments := []string{"step", string(s.Action), folder}
	if s.Action != Align {
		arguments = append(arguments, "--round", strconv.Itoa(s.Round))
	}
	if s.Action != Merge {
		arguments = append(arguments, "--shard", shard)
	}
	return arguments
}

// roundsDone returns the number of rounds behind the newest model.
func (f *Folder) roundsDone() int {
	done := f.Plan.Rounds
	for done > 0 && !exists(f.modelFile(done)) {
		done--
	}
	return done
}

func (f *Folder) isDone(step Step) bool {
	if step.Action == Align {
		return exists(f.linksFile(step.Shard))
	}
	return step.Round < f.roundsDone() || (step.Action == Count && exists(f.countsFile(step.Round, step.Shard)))
}

// Remaining lists the stages that are not done, each of which needs the one before.
func (f *Folder) Remaining() []Stage {
	var stages []Stage
	add := func(action Action, round, shards int) {
		stage := Stage{Action: action, Round: round}
		for shard := range shards {
			if !f.isDone(Step{action, round, shard}) {
				stage.Shards = append(stage.Shards, shard)
			}
		}
		if len(stage.Shards) > 0 {
			stages = append(stages, stage)
		}
	}
	for round := f.roundsDone(); round < f.Plan.Rounds; round++ {
		add(Count, round, f.Plan.Shards)
		add(Merge, round, 1)
	}
	add(Align, 0, f.Plan.Shards)
	return stages
}

// Do runs a step, unless it is done.
func (f *Folder) Do(ctx context.Context, step Step) error {
	if step.Round < 0 || step.Round >= f.Plan.Rounds || step.Shard < 0 || step.Shard >= f.Plan.Shards {
		return fmt.Errorf("%s has rounds 0 to %d and shards 0 to %d", f.Path, f.Plan.Rounds-1, f.Plan.Shards-1)
	}
	if f.isDone(step) {
		return nil
	}
	if step.Action == Align {
		step.Round = f.Plan.Rounds
	}
	if f.roundsDone() < step.Round {
		return fmt.Errorf("%s: round %d is not merged yet: %w", f.Path, f.roundsDone(), ErrTooEarly)
	}
	// If this fails because a twin of the step got there first, the work is done all the same.
	if err := f.do(ctx, step); err != nil && !f.isDone(step) {
		return err
	}
	return nil
}

func (f *Folder) do(ctx context.Context, step Step) error {
	learner, err := f.Model(step.Round)
	if err != nil {
		return err
	}
	shard := f.batches(ctx, step.Shard, step.Shard+1)
	switch step.Action {
	case Count:
		counts, err := aligners.Count(ctx, learner, shard, f.Threads)
		if err != nil {
			return err
		}
		return safefile.Write(ctx, f.countsFile(step.Round, step.Shard), counts.Save)
	case Merge:
		counts := learner.NewCounts()
		for shard := range f.Plan.Shards {
			if err := readFile(f.countsFile(step.Round, shard), func(r *bufio.Reader) error { return counts.Load(r) }); err != nil {
				return err
			}
		}
		if err := aligners.Update(ctx, learner, counts, f.Threads); err != nil {
			return err
		}
		return f.keep(ctx, learner)
	default:
		return safefile.Write(ctx, f.linksFile(step.Shard), func(w io.Writer) error {
			return aligners.AlignBatches(ctx, learner, shard, f.Threads, func(batch bitext.Corpus, alignments []aligners.Alignment) error {
				return aligners.Write(w, f.Plan.Format, batch, alignments)
			})
		})
	}
}

// keep saves the model at the end of a round, and removes what that outdates.
func (f *Folder) keep(ctx context.Context, learner aligners.Learner) error {
	done, _ := learner.Rounds()
	if err := safefile.Write(ctx, f.modelFile(done), learner.Save); err != nil {
		return err
	}
	// What cannot be removed only takes room.
	_ = os.Remove(f.modelFile(done - 1))
	for shard := range f.Plan.Shards {
		_ = os.Remove(f.countsFile(done-1, shard))
	}
	return nil
}

// Train runs the remaining rounds in this process, and keeps the model after each.
func (f *Folder) Train(ctx context.Context, progress aligners.Progress) (aligners.Learner, error) {
	learner, err := f.Model(f.roundsDone())
	if err != nil {
		return nil, err
	}
	return learner, aligners.Fit(ctx, learner, f.Corpus(ctx), f.Threads, func(done, total int) error {
		progress.Report("training", done, total)
		return f.keep(ctx, learner)
	})
}
