package shards

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Slurm submits one stage at a time, as job arrays. It keeps two arrays queued at most.
type Slurm struct {
	Worker
	Options []string // for sbatch, such as --partition=short
}

const (
	mostArrays   = 2
	largestArray = 100 // tasks, unless the cluster refuses so many
	// squeuePatience is how long the controller may fail to answer.
	squeuePatience = 30 * time.Minute
)

// slurmRun is the jobs of one attempt.
type slurmRun struct {
	Slurm
	folder    *Folder
	size      int      // of an array; 0 if the cluster has none
	jobs      []string // that may be in the queue
	submitted []string // in this stage
	cluster   []string // the option that names the cluster of the jobs, if sbatch has given one
	said      map[string]bool
}

func (s Slurm) run(ctx context.Context, folder *Folder, stages []Stage) error {
	r := &slurmRun{Slurm: s, folder: folder, size: largestArray, said: map[string]bool{}}
	defer func() {
		// After a failure or an interruption, nothing may stay in the queue.
		if len(r.jobs) > 0 {
			_, _ = call(context.WithoutCancel(ctx), s.Log, "", "scancel", slices.Concat([]string{"--quiet"}, r.cluster, r.jobs)...)
		}
	}()
	for _, stage := range stages {
		if err := r.runStage(ctx, stage); err != nil {
			return err
		}
		if slices.ContainsFunc(stage.Shards, func(shard int) bool { return !folder.isDone(Step{stage.Action, stage.Round, shard}) }) {
			r.jobs = r.submitted // in case the queue has only lost sight of them
			return fmt.Errorf("see %s", folder.file("slurm.log"))
		}
	}
	return nil
}

func (r *slurmRun) runStage(ctx context.Context, stage Stage) error {
	r.submitted = nil
	for left := stage.Shards; len(left) > 0; {
		if err := r.wait(ctx, mostArrays-1); err != nil {
			return err
		}
		end, _ := slices.BinarySearch(left, left[0]+max(r.size, 1))
		switch err := r.submit(ctx, stage, left[:end]); {
		case err == nil:
			left = left[end:]
		case overLimit.MatchString(err.Error()) && len(r.jobs) > 0:
			if err := r.wait(ctx, 0); err != nil {
				return err
			}
		case tooLarge.MatchString(err.Error()) && r.size > 0, overLimit.MatchString(err.Error()) && end > 1:
			r.size = (left[end-1] - left[0] + 1) / 2
		default:
			return err
		}
	}
	return r.wait(ctx, 0)
}

// What sbatch says of an array over MaxArraySize, and of more jobs than a user may have queued.
var (
	tooLarge  = regexp.MustCompile(`(?i)invalid job array`)
	overLimit = regexp.MustCompile(`(?i)MaxSubmit|GrpSubmit|job submit limit`)
)

// submit numbers the tasks of an array from 0, whatever their shards.
func (r *slurmRun) submit(ctx context.Context, stage Stage, shards []int) error {
	arguments := []string{
		"--parsable", "--job-name=hornalign-" + string(stage.Action), "--cpus-per-task=" + strconv.Itoa(max(r.Threads, 1)),
		"--chdir=" + r.folder.Path, "--output=slurm.log", "--open-mode=append",
	}
	shard := strconv.Itoa(shards[0])
	if r.size > 0 {
		var tasks []int
		for _, number := range shards {
			tasks = append(tasks, number-shards[0])
		}
		arguments, shard = append(arguments, "--array="+ranges(tasks)), fmt.Sprintf(`"$((SLURM_ARRAY_TASK_ID + %d))"`, shards[0])
	}
	var messages strings.Builder
	answer, err := call(ctx, &messages, "#!/bin/sh\nexec "+r.commandLine(r.folder, stage, shard)+"\n", "sbatch", append(arguments, r.Options...)...)
	if err != nil {
		return fmt.Errorf("%w: %s", err, strings.TrimSpace(messages.String()))
	}
	r.say(strings.TrimSpace(messages.String()))
	job, cluster, named := strings.Cut(answer[strings.LastIndexByte(answer, '\n')+1:], ";")
	if r.jobs, r.submitted = append(r.jobs, job), append(r.submitted, job); named {
		r.cluster = []string{"--clusters=" + cluster}
	}
	return nil
}

// say logs a message once.
func (r *slurmRun) say(message string) {
	if message != "" && !r.said[message] && r.Log != nil {
		r.said[message] = true
		_, _ = fmt.Fprintln(r.Log, message)
	}
}

// Why a job may be pending: because it can never run as it was asked for, or until someone acts.
var (
	neverStarts = regexp.MustCompile(`^(Partition(Config|NodeLimit|TimeLimit)|BadConstraints|Invalid(Account|QOS)|(Account|QOS)NotAllowed|DependencyNeverSatisfied|(QOS|Assoc)(Max\w*Per(Job|Node)\w*|Min\w+))$`)
	heldUp      = regexp.MustCompile(`(?i)held|PartitionDown|PartitionInactive|ReqNodeNotAvail|NodeDown`)
)

// wait returns when no more than so many of the jobs are in the queue.
func (r *slurmRun) wait(ctx context.Context, most int) error {
	const shortestPause, longestPause = 200 * time.Millisecond, 30 * time.Second
	for start, answered := time.Now(), time.Now(); len(r.jobs) > most; {
		switch err := r.poll(ctx); {
		case err == nil:
			if answered = time.Now(); len(r.jobs) <= most {
				return nil
			}
		case ctx.Err() != nil || errors.Is(err, exec.ErrNotFound) || errors.As(err, new(hopeless)):
			return err
		case time.Since(answered) > squeuePatience:
			return hopeless{fmt.Errorf("%w, for %v; repeat the command to resume", err, squeuePatience)}
		default:
			r.say(fmt.Sprintf("%v; the jobs stay queued, and squeue is asked again", err))
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(shortestPause+time.Since(start)/50, longestPause)):
		}
	}
	return nil
}

// poll keeps the jobs that are still in the queue.
func (r *slurmRun) poll(ctx context.Context) error {
	var messages strings.Builder
	listing, err := call(ctx, &messages, "", "squeue", slices.Concat([]string{"--noheader", "--format=%F|%r", "--jobs=" + strings.Join(r.jobs, ",")}, r.cluster)...)
	if err != nil && !strings.Contains(messages.String(), "Invalid job id") { // which it says of a job that has long ended
		return fmt.Errorf("%w: %s", err, strings.TrimSpace(messages.String()))
	} else if err == nil {
		r.say(strings.TrimSpace(messages.String()))
	}
	var queued []string
	for line := range strings.Lines(listing) {
		job, reason, listed := strings.Cut(strings.TrimSpace(line), "|")
		switch {
		case job == "" || strings.HasPrefix(job, "CLUSTER:"):
		case !listed || !slices.Contains(r.jobs, job): // what is not understood may be any of them
			queued = append(queued, r.jobs...)
		case neverStarts.MatchString(reason):
			return hopeless{fmt.Errorf("job %s cannot start: Slurm's reason is %s; change the options for sbatch, and repeat the command", job, reason)}
		default:
			if queued = append(queued, job); heldUp.MatchString(reason) {
				r.say(fmt.Sprintf("job %s is waiting, and may need someone to act: its reason is %s", job, reason))
			}
		}
	}
	r.jobs = slices.DeleteFunc(r.jobs, func(job string) bool { return !slices.Contains(queued, job) })
	return nil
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
