package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// patience is how long a command has to stop by itself after a signal. One that
// is waiting for input never does.
const patience = time.Second

type interruptsKey struct{}

// untilSignal runs a command with a context that Ctrl-C, SIGTERM or a hang-up
// ends, and returns the exit status.
func untilSignal(command func(context.Context) int) int {
	interrupts, terminations := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	signal.Notify(terminations, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(terminations, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.WithValue(context.Background(), interruptsKey{}, interrupts))
	defer cancel()
	done := make(chan int, 1)
	go func() { done <- command(ctx) }()

	var received os.Signal
	select {
	case status := <-done:
		return status
	case received = <-interrupts:
	case received = <-terminations:
	}
	cancel()
	select {
	case <-done:
	case <-time.After(patience):
	}
	fmt.Fprintln(os.Stderr, "hornalign: stopped by signal:", received)
	number, _ := received.(syscall.Signal)
	return exitSignal + int(number)
}

// TakeInterrupts gives Ctrl-C to the caller: it arrives on the channel, and no
// longer ends ctx.
func TakeInterrupts(ctx context.Context) <-chan os.Signal {
	taken := make(chan os.Signal, 1)
	signal.Notify(taken, os.Interrupt)
	if interrupts, ok := ctx.Value(interruptsKey{}).(chan os.Signal); ok {
		signal.Stop(interrupts)
	}
	return taken
}

// FirstInterrupt returns a channel that the first Ctrl-C closes. A second ends ctx, as usual.
func FirstInterrupt(ctx context.Context) <-chan struct{} {
	taken, closed := TakeInterrupts(ctx), make(chan struct{})
	go func() {
		select {
		case <-taken:
			if interrupts, ok := ctx.Value(interruptsKey{}).(chan os.Signal); ok {
				signal.Notify(interrupts, os.Interrupt)
			}
			close(closed)
		case <-ctx.Done():
		}
	}()
	return closed
}
