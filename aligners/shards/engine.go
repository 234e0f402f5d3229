package shards

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Engine hands steps to a scheduler.
type Engine interface {
	// run runs the stages in order, and stops at one that fails.
	run(ctx context.Context, folder *Folder, stages []Stage) error
}

// hopeless is a failure that another attempt would only repeat.
type hopeless struct{ error }

// attempts is how often a stage that makes no headway is tried.
const attempts = 3

// Run has an engine do all that remains. What fails is tried again, with a warning.
func (f *Folder) Run(ctx context.Context, engine Engine, warn func(error)) error {
	remaining := f.Remaining()
	for failures := 0; len(remaining) > 0; {
		err := engine.run(ctx, f, remaining)
		if ctx.Err() != nil || errors.Is(err, exec.ErrNotFound) || errors.As(err, new(hopeless)) {
			return errors.Join(ctx.Err(), err)
		}
		before := remaining
		if remaining = f.Remaining(); len(remaining) == 0 {
			break
		}
		if len(remaining) < len(before) || len(remaining[0].Shards) < len(before[0].Shards) {
			failures = 0
		}
		if err == nil {
			err = fmt.Errorf("the step wrote nothing to %s; all machines must share that folder", f.Path)
		}
		failed := remaining[0]
		err = fmt.Errorf("'%s' failed: %w", strings.Join(failed.Arguments(f.Path, strconv.Itoa(failed.Shards[0])), " "), err)
		if failures++; failures == attempts {
			return fmt.Errorf("%w; mend the cause, and repeat the command to resume", err)
		}
		if warn != nil {
			warn(fmt.Errorf("%w; trying again", err))
		}
	}
	return nil
}

// Worker says how an engine starts a step.
type Worker struct {
	Program string // hornalign, at the same path on every machine
	Threads int    // for each step; 0 is all cores
	Log     io.Writer
}

// plainWord needs no quotes in a shell.
var plainWord = regexp.MustCompile(`^[\w./-]+$`)

// ShellLine returns a command as a line for a POSIX shell.
func ShellLine(words []string) string {
	var quoted []string
	for _, word := range words {
		if !plainWord.MatchString(word) {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		quoted = append(quoted, word)
	}
	return strings.Join(quoted, " ")
}

// commandLine returns a step as a line for a shell, in which shard is not quoted.
func (w Worker) commandLine(folder *Folder, stage Stage, shard string) string {
	const mark = "SHARD"
	line := ShellLine(slices.Concat([]string{w.Program}, stage.Arguments(folder.Path, mark)))
	if stage.Action != Merge {
		line = strings.TrimSuffix(line, mark) + shard
	}
	return line + " --threads " + strconv.Itoa(w.Threads)
}

// call runs one of a scheduler's programs, and returns what it prints. Its messages go to log.
func call(ctx context.Context, log io.Writer, input, program string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, program, arguments...)
	var output bytes.Buffer
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(input), &output, log
	// Slurm takes these for filters, which would hide our jobs or show those that have ended.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return program == "squeue" && strings.HasPrefix(setting, "SQUEUE_") || program == "scancel" && strings.HasPrefix(setting, "SCANCEL_")
	})
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	command.WaitDelay = 5 * time.Second
	if err := command.Run(); err != nil {
		return "", fmt.Errorf("%s: %w", program, err)
	}
	return strings.TrimSpace(output.String()), nil
}

// Parallel is GNU Parallel.
type Parallel struct {
	Worker
	Logins  []string // for its --sshlogin
	Options []string // passed on as they are
}

func (p Parallel) run(ctx context.Context, folder *Folder, stages []Stage) error {
	arguments := append([]string{"--retries", strconv.Itoa(attempts)}, p.Options...)
	for _, login := range p.Logins {
		arguments = append(arguments, "--sshlogin", login)
	}
	for _, stage := range stages {
		// With no command of its own, parallel runs each line of its input.
		var lines strings.Builder
		for _, shard := range stage.Shards {
			lines.WriteString(p.commandLine(folder, stage, strconv.Itoa(shard)) + "\n")
		}
		if _, err := call(ctx, p.Log, lines.String(), "parallel", arguments...); err != nil {
			return err
		}
	}
	return nil
}
