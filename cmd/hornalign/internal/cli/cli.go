// Package cli has what every command needs of a command line: checked flags, help in groups,
// inputs that no output overwrites, progress, signals, and the wording of errors.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	exitFailed = 1
	exitUsage  = 2
	exitSignal = 128 // plus the signal's number, as shells have it
)

type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Usagef returns the error of a command line that is wrong whatever the files hold.
func Usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// ExitStatus ends a command with this status and no message.
type ExitStatus int

func (s ExitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Main runs the command line, and exits.
func Main(root *cobra.Command) {
	os.Exit(untilSignal(func(ctx context.Context) int { return run(ctx, root) }))
}

// run executes the command line and returns the exit status.
func run(ctx context.Context, root *cobra.Command) int {
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		if err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups()); err != nil {
			return err
		}
		started = true
		return CheckOutputs(cmd, args)
	}
	cmd, err := root.ExecuteContextC(ctx)
	var status ExitStatus
	switch {
	case err == nil, errors.As(err, &status):
		return int(status)
	case ctx.Err() != nil:
		return exitFailed // untilSignal says why
	case errors.Is(err, syscall.EPIPE):
		return exitSignal + int(syscall.SIGPIPE)
	}
	cmd.PrintErrln("hornalign:", Word(err))
	if !started || isUsage(err) {
		cmd.PrintErrf("Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailed
}

// Warnf tells the user of something that does not stop the command.
func Warnf(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrf("hornalign: warning: %s\n", fmt.Sprintf(format, args...))
}

// Warn passes on some of the library's warnings.
func Warn(cmd *cobra.Command, warnings ...error) {
	for _, warning := range warnings {
		Warnf(cmd, "%s", Word(warning))
	}
}

// Warner returns the function that gets the library's warnings.
func Warner(cmd *cobra.Command) func(error) {
	return func(warning error) { Warn(cmd, warning) }
}
