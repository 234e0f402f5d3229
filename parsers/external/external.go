// Package external parses with another program: one that reads a sentence a
// line on its standard input, and writes CoNLL-U on its standard output.
//
// No shell is involved, and the text is never an argument. Each tree is checked
// against its line, so a program that splits, drops or re-tokenises a sentence
// cannot shift the corpus in silence.
package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// Command is a parser program.
type Command struct {
	// Args are the program and its arguments.
	Args []string
	// Timeout is the longest wait for the next tree, or for the exit. 0 is no limit.
	Timeout time.Duration
	// Skip, if it is set, hears of each sentence whose tree is faulty, which is then left empty. A
	// program that is out of step with its input still fails, as does one whose trees are all faulty.
	Skip func(error)
}

// Split cuts a command line into arguments at spaces. Single or double quotes
// keep spaces in an argument; nothing else is special, not even a backslash.
func Split(line string) ([]string, error) {
	var args []string
	var arg strings.Builder
	quote, started := rune(0), false
	for _, r := range line + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote, started = r, true
		case quote != 0 || !unicode.IsSpace(r):
			arg.WriteRune(r)
			started = true
		case started:
			args, started = append(args, arg.String()), false
			arg.Reset()
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the quote %c is not closed", quote)
	}
	if len(args) == 0 {
		return nil, errors.New("the command is empty")
	}
	return args, nil
}

// The faults of a program that an option can mend. Each is the end of its message.
var (
	ErrTimeout     = errors.New("if it is only slow, allow it more time")
	ErrRetokenized = errors.New("tell it that the text is tokenised")
)

// Parse runs the program once, and gives every sentence that has words its
// tree. The program may tokenise only those that are [bitext.Sentence.Raw].
func (c Command) Parse(ctx context.Context, sentences []bitext.Sentence) error {
	for number, sentence := range sentences {
		if err := sentence.Check(); err != nil {
			return fmt.Errorf("sentence %d: %w", number+1, err)
		}
	}
	answers := newAnswers(sentences)
	if c.Skip != nil {
		answers.skip = func(fault error) { c.Skip(fmt.Errorf("the parser %q %w", strings.Join(c.Args, " "), fault)) }
	}
	if answers.complete() {
		return nil
	}
	if len(c.Args) == 0 {
		return errors.New("the parser command is empty")
	}
	var log tail
	if err := c.run(ctx, answers, &log); ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return fmt.Errorf("the parser %q %w%s", strings.Join(c.Args, " "), err, log.report())
	}
	copy(sentences, answers.parsed)
	return nil
}

func (c Command) run(ctx context.Context, answers *answers, log *tail) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	process := exec.CommandContext(ctx, c.Args[0], c.Args[1:]...)
	process.Stderr, process.WaitDelay = log, time.Second
	stopWithChildren(process)
	input, inputErr := process.StdinPipe()
	pipe, outputErr := process.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, process.Start()); err != nil {
		return fmt.Errorf("cannot start: %w", err)
	}
	defer context.AfterFunc(ctx, func() { _ = pipe.Close() })() // a child may outlive the program and hold the pipe
	go send(input, answers.asked)

	arrived := func() {}
	if c.Timeout > 0 {
		timer := time.AfterFunc(c.Timeout, func() { stop(ErrTimeout) })
		defer timer.Stop()
		arrived = func() { timer.Reset(c.Timeout) }
	}
	output := &watchedReader{Reader: pipe}
	var broken error // the fault of the tree that comes next
	options := parsers.Options{Surfaces: true, SkipBad: answers.skip != nil, Warn: func(warning error) {
		if errors.Is(warning, parsers.ErrSkipped) {
			broken = warning
		}
	}}
	fault := parsers.EachSentence(parsers.Input{Name: "its output", Reader: output}, options, func(got bitext.Sentence) error {
		if cause := broken; cause != nil && !answers.complete() {
			broken = nil
			arrived()
			return answers.faulty(fmt.Errorf("wrote faulty CoNLL-U %s: %w", answers.place(), cause))
		}
		if got.Len() == 0 {
			return nil
		}
		arrived()
		return answers.add(got)
	})
	if fault != nil && !output.ended {
		stop(nil)
	}
	exit := process.Wait()
	_, died := errors.AsType[*exec.ExitError](exit)
	switch {
	case errors.Is(context.Cause(ctx), ErrTimeout):
		return fmt.Errorf("hung for %v %s; %w", c.Timeout, answers.place(), ErrTimeout)
	case died && output.ended:
		return fmt.Errorf("died (%w) %s", exit, answers.place())
	case answers.skipped == 1 && answers.good == 0 && answers.complete():
		return nil // one fault says nothing of the program
	case answers.skipped > 0 && answers.good == 0 && answers.complete():
		return errors.New("wrote no tree without a fault")
	case errors.As(fault, new(*parsers.Error)):
		return fmt.Errorf("wrote faulty CoNLL-U %s: %w", answers.place(), fault)
	case fault == nil && !answers.complete():
		return fmt.Errorf("dropped a sentence: its output ends %s", answers.place())
	}
	return fault
}

// send ignores errors: a program that stops reading is caught by what it writes.
func send(input io.WriteCloser, sentences []bitext.Sentence) {
	buffered := bufio.NewWriter(input)
	for _, sentence := range sentences {
		if sentence.Len() > 0 {
			_, _ = buffered.WriteString(line(sentence) + "\n")
		}
	}
	_ = buffered.Flush()
	_ = input.Close()
}

// line writes the spaces inside a word as no-break spaces, as UDPipe expects.
func line(sentence bitext.Sentence) string {
	if sentence.Raw() {
		return strings.Join(sentence.Words, " ")
	}
	words := make([]string, sentence.Len())
	for i, word := range sentence.Words {
		words[i] = unbroken(word)
	}
	return strings.Join(words, " ")
}

func unbroken(word string) string {
	if parts := strings.Fields(word); len(parts) > 0 {
		return strings.Join(parts, "\u00a0")
	}
	return "_"
}

// watchedReader notes the end of its input.
type watchedReader struct {
	io.Reader
	ended bool
}

func (r *watchedReader) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	r.ended = r.ended || errors.Is(err, io.EOF)
	return n, err
}

// tail keeps the end of what a program writes to its standard error.
type tail struct{ text []byte }

func (t *tail) Write(text []byte) (int, error) {
	const kept = 1000
	t.text = append(t.text, text...)
	t.text = t.text[max(len(t.text)-kept, 0):]
	return len(text), nil
}

func (t *tail) report() string {
	text := strings.TrimSpace(strings.ToValidUTF8(string(t.text), ""))
	if text == "" {
		return ""
	}
	return "\nits last messages:\n  " + strings.ReplaceAll(text, "\n", "\n  ")
}
