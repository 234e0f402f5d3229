package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/parsers"
)

const standardStream = "-"

// Opener returns the way in which a command opens a file, or standard input for "-".
// Every input goes through it, so that no output can overwrite one.
func Opener(cmd *cobra.Command) func(string) (parsers.Input, error) {
	return func(path string) (input parsers.Input, err error) {
		var closer io.Closer = io.NopCloser(nil)
		if path == standardStream {
			input, err = takeStandardInput(cmd)
		} else if input, err = hornalign.OpenFile(path); err == nil {
			closer = input.Reader.(io.Closer)
		}
		if file, ok := input.Reader.(*os.File); ok {
			if info, statErr := file.Stat(); statErr == nil {
				err = checkNotOutput(cmd, input.Name, info)
			}
		}
		if err != nil {
			return parsers.Input{}, errors.Join(err, closer.Close())
		}
		input.Reader = interruptible{cmd.Context(), input.Reader, closer}
		return input, nil
	}
}

var stdinTaken atomic.Bool

func takeStandardInput(cmd *cobra.Command) (parsers.Input, error) {
	if stdinTaken.Swap(true) {
		return parsers.Input{}, Usagef("standard input can be read only once; name a file in place of '-'")
	}
	return parsers.Input{Name: "standard input", Reader: cmd.InOrStdin()}, nil
}

// interruptible fails once its context has ended.
type interruptible struct {
	ctx    context.Context
	reader io.Reader
	io.Closer
}

func (r interruptible) Read(buffer []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.reader.Read(buffer)
}
