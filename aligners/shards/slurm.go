package shards

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Slurm submits each stage as a job array that depends on the stage before.
type Slurm struct {
	Worker
	Options []string // for sbatch, such as --partition=short
}

func (s Slurm) run(ctx context.Context, folder *Folder, stages []Stage) error {
	var jobs []string
	defer func() {
		// After a failure or an interruption, nothing may stay in the queue.
		if len(jobs) > 0 {
			_, _ = s.call(context.WithoutCancel(ctx), "", "scancel", append([]string{"--quiet"}, jobs...)...)
		}
	}()
	for _, stage := range stages {
		arguments := []string{
			"--parsable", "--job-name=hornalign-" + string(stage.Action), "--array=" + ranges(stage.Shards),
			"--cpus-per-task=" + strconv.Itoa(max(s.Threads, 1)), "--kill-on-invalid-dep=yes",
			"--chdir=" + folder.Path, "--output=slurm.log", "--open-mode=append",
		}
		if len(jobs) > 0 {
			arguments = append(arguments, "--dependency=afterok:"+jobs[len(jobs)-1])
		}
		script := "#!/bin/sh\nexec " + s.commandLine(folder, stage, `"$SLURM_ARRAY_TASK_ID"`) + "\n"
		job, err := s.call(ctx, script, "sbatch", append(arguments, s.Options...)...)
		if err != nil {
			return err
		}
		job, _, _ = strings.Cut(job, ";") // the cluster's name may follow
		jobs = append(jobs, job)
	}
	if err := s.wait(ctx, jobs); err != nil {
		return err
	}
	if len(folder.Remaining()) > 0 {
		return fmt.Errorf("see %s", folder.file("slurm.log"))
	}
	return nil
}

// wait returns when no job can run any more.
func (s Slurm) wait(ctx context.Context, jobs []string) error {
	const shortestPause, longestPause = 200 * time.Millisecond, 30 * time.Second
	for start := time.Now(); ; {
		reasons, err := s.call(ctx, "", "squeue", "--noheader", "--format=%r", "--jobs="+strings.Join(jobs, ","))
		if err != nil || reasons == "" || strings.Contains(reasons, "DependencyNeverSatisfied") {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(shortestPause+time.Since(start)/50, longestPause)):
		}
	}
}

// ranges writes ascending numbers as in "0-3,7".
func ranges(numbers []int) string {
	var parts []string
	for start, end := 0, 0; start < len(numbers); start = end {
		for end = start + 1; end < len(numbers) && numbers[end] == numbers[end-1]+1; {
			end++
		}
		part := strconv.Itoa(numbers[start])
		if end-start > 1 {
			part += "-" + strconv.Itoa(numbers[end-1])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}
