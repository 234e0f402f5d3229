// Package toplevel is the command prolog, with its loop that reads queries and prints their answers.
package toplevel

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/mattn/go-runewidth"

	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// options say where a session reads and writes.
type options struct {
	// Decode is that of [prolog.Options].
	Decode         func(io.Reader, string) (string, error)
	Input          io.Reader
	Output, Errors io.Writer
	// History is the file that keeps the lines typed at a terminal, or "".
	History string
	Dialect prolog.Dialect
	// Arguments are the flag argv.
	Arguments []string
}

// session is an engine with a user.
type session struct {
	Engine *prolog.Engine

	options options
	input   *bufio.Reader // shared with the engine
	source  *source
	pairs   int // whose facts are loaded
}

// The user's ways to stop.
var (
	errAborted   = errors.New("execution aborted")
	errCancelled = errors.New("line cancelled")
)

// newSession returns a session with an empty program.
func newSession(options options) (*session, error) {
	s := &session{options: options, source: &source{plain: bufio.NewReader(options.Input)}}
	s.input = bufio.NewReader(s.source)
	s.Engine = prolog.New(prolog.Options{
		Input: s.input, Output: options.Output, ErrorOutput: options.Errors,
		Warn:   func(err error) { s.report("Warning", err) },
		Decode: options.Decode, Dialect: options.Dialect,
	})
	arguments := s.Engine.QueryWith(context.Background(), "set_prolog_flag(argv, ?)", options.Arguments)
	defer arguments.Close()
	if !arguments.Next() {
		return nil, arguments.Err()
	}
	return s, s.Engine.Register(term.Indicator{Name: "$ask_at_port", Arity: 1}, s.askAtPort)
}

func (s *session) report(kind string, err error) {
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintf(s.options.Errors, "%s: %s\n", kind, line)
	}
}

// Prove runs a goal given as text to its first solution. Failure is an error.
func (s *session) Prove(ctx context.Context, goal string) error {
	clause, err := s.Engine.Parse(goal)
	if err != nil {
		return fmt.Errorf("in the goal %s: %w", goal, err)
	}
	s.Engine.Check(clause)
	solutions := s.Engine.Solve(ctx, term.New("$query", clause.Term))
	defer solutions.Close()
	if !solutions.Next() && solutions.Err() == nil {
		return fmt.Errorf("the goal failed: %s", goal)
	}
	return solutions.Err()
}

// Run answers queries until the input ends, or a query halts, which gives a
// *prolog.Halt. A signal on interrupts stops the query that is running.
func (s *session) Run(ctx context.Context, interrupts <-chan os.Signal) error {
	if s.Interactive() {
		s.source.terminal = openTerminal(s.options.History, s.complete)
		defer func() {
			if err := s.source.terminal.close(); err != nil {
				s.report("Warning", err)
			}
		}()
		fmt.Fprintln(s.options.Output, "hornalign Prolog. End a query with a full stop; leave with halt. or Ctrl-D.")
	}
	for {
		query, err := s.readQuery(ctx)
		if err == nil {
			err = s.answerUntil(ctx, interrupts, query)
		}
		var exception *prolog.Exception
		switch {
		case err == nil, errors.Is(err, errCancelled):
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, errAborted):
			s.startLine(ctx)
			fmt.Fprintln(s.options.Errors, "% Execution aborted.")
		case errors.As(err, &exception):
			s.startLine(ctx)
			s.report("ERROR", err)
		default:
			return err
		}
	}
}

// query is a goal with the list of Name = Variable that the user wrote.
type query struct{ goal, names term.Term }

func (s *session) readQuery(ctx context.Context) (query, error) {
	s.source.prompt, s.source.continuation = "?- ", "|    "
	waiting, _ := s.input.Peek(s.input.Buffered())
	s.source.recent = append(s.source.recent[:0], waiting...)
	solutions := s.Engine.Query(ctx, "read_term(user_input, Goal, [variable_names(Names)])")
	defer solutions.Close()
	found := solutions.Next()
	s.source.prompt, s.source.continuation = "|: ", "|: "
	s.skipLineEnd()
	if !found {
		return query{}, s.pointAt(solutions.Err())
	}
	q := query{solutions.Value("Goal"), solutions.Value("Names")}
	if q.goal == term.Atom("end_of_file") {
		return query{}, io.EOF
	}
	return q, solutions.Err()
}

// pointAt keeps read_term/3 out of the message of a syntax error, and shows its place.
func (s *session) pointAt(err error) error {
	exception, ok := errors.AsType[*prolog.Exception](err)
	if !ok {
		return err
	}
	args, ok := term.Match(exception.Term, "error", 2)
	if !ok {
		return err
	}
	err = &prolog.Exception{Term: term.New("error", args[0], term.Anonymous)}
	context, _ := term.Match(args[1], "context", 2)
	if context == nil {
		return err
	}
	position, ok := term.Match(context[1], "position", 2)
	lines := strings.Split(string(s.source.recent), "\n")
	if !ok || int(position[0].(term.Int)) > len(lines) {
		return err
	}
	line := []rune(strings.ReplaceAll(lines[position[0].(term.Int)-1], "\t", " "))
	before := string(line[:min(int(position[1].(term.Int))-1, len(line))])
	return fmt.Errorf("%w\n%s\n%s^", err, string(line), strings.Repeat(" ", runewidth.StringWidth(before)))
}

// skipLineEnd drops the blanks that have been typed up to the end of the line.
func (s *session) skipLineEnd() {
	waiting, _ := s.input.Peek(s.input.Buffered())
	if line, _, found := strings.Cut(string(waiting), "\n"); found && strings.TrimSpace(line) == "" {
		_, _ = s.input.Discard(len(line) + 1)
	}
}

func (s *session) answerUntil(ctx context.Context, interrupts <-chan os.Signal, q query) error {
	for len(interrupts) > 0 {
		<-interrupts // it came before the query
	}
	ctx, cancel := context.WithCancelCause(ctx)
	var watcher sync.WaitGroup
	defer watcher.Wait() // or it might take the next query's signal
	defer cancel(nil)
	watcher.Go(func() {
		select {
		case <-interrupts:
			cancel(errAborted)
		case <-ctx.Done():
		}
	})
	err := s.answer(ctx, q)
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func (s *session) answer(ctx context.Context, q query) error {
	const answer = term.Var("Answer") // the query's own variables are all _G1, _G2...
	solutions := s.Engine.Solve(ctx, term.Conjunction(term.New("$query", q.goal), term.New("$answer", q.names, answer)))
	defer solutions.Close()
	for solutions.Next() {
		bindings := solutions.Value(answer)
		if bindings == nil {
			break
		}
		s.startLine(ctx)
		if err := s.print(describeBindings(bindings, s.Engine.Operators())); err != nil {
			return err
		}
		if !solutions.More() {
			return s.print(".\n\n")
		}
		if err := s.print(" "); err != nil {
			return err
		}
		if !s.wantsMore() {
			return s.print(".\n\n")
		}
		if err := s.print(";\n"); err != nil {
			return err
		}
	}
	if err := solutions.Err(); err != nil {
		return err
	}
	s.startLine(ctx)
	return s.print("false.\n\n")
}

func (s *session) print(text string) error {
	_, err := io.WriteString(s.options.Output, text)
	return err
}

// startLine ends a line that the query left unfinished.
func (s *session) startLine(ctx context.Context) {
	solutions := s.Engine.Query(ctx, "'$format'(user_output, '~N', [])")
	solutions.Next() // a failure to write shows at the next print
	solutions.Close()
}

// wantsMore waits for a key. Without a terminal it looks for a semicolon.
func (s *session) wantsMore() bool {
	if s.source.terminal != nil {
		return strings.ContainsRune("; \tnr", s.source.terminal.key())
	}
	if next, err := s.input.Peek(1); err != nil || next[0] != ';' {
		return false
	}
	_, _ = s.input.Discard(1)
	s.skipLineEnd()
	return true
}

// askAtPort tells the tracer how to go on.
func (s *session) askAtPort(context.Context, []term.Term) ([][]term.Term, error) {
	action := term.Atom("creep")
	if s.source.terminal != nil {
		if err := s.print(" ? "); err != nil {
			return nil, err
		}
		switch s.source.terminal.key() {
		case 's':
			action = "skip"
		case 'l', 'n':
			action = "leap"
		case 'a', controlC, controlD:
			return nil, errAborted
		}
		if err := s.print(string(action)); err != nil {
			return nil, err
		}
	}
	return [][]term.Term{{action}}, nil
}
