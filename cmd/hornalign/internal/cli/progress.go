package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/hornalign/hornalign/aligners"
)

// Progress returns a progress bar on standard error, or nil if that is not a terminal.
func Progress(cmd *cobra.Command) aligners.Progress {
	terminal, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(terminal.Fd())) {
		return nil
	}
	var bar *progressbar.ProgressBar
	var current string
	return func(stage string, done, total int) {
		if bar == nil || stage != current || bar.IsFinished() {
			current = stage
			bar = progressbar.NewOptions(max(total, 1),
				progressbar.OptionSetWriter(terminal), progressbar.OptionSetDescription(stage), progressbar.OptionShowCount(),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		}
		_ = bar.Set(done) // a bar that cannot be drawn stops nothing
	}
}
