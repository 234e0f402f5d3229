package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/examples"
)

// version is the tag or commit that Go stamped on the build.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  hornalign version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "hornalign %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		},
	}
}

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example DIR",
		Short: "Write out the example bitext and learning tasks",
		Example: `  hornalign example demo
  hornalign align demo/en-fr/en.conllu demo/en-fr/fr.conllu`,
		Args: cli.NamedArgs("one folder to write"),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := os.CopyFS(args[0], examples.Files)
			if errors.Is(err, fs.ErrExist) {
				return fmt.Errorf("%w; nothing is overwritten, so name a new folder", err)
			}
			if err == nil {
				cmd.PrintErrf("Try: hornalign align %[1]s/en-fr/en.conllu %[1]s/en-fr/fr.conllu --save-rules rules.pl\n", args[0])
			}
			return err
		},
	}
}

func newManCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "man DIR",
		Short:   "Write a man page for each command",
		Example: "  hornalign man ~/.local/share/man/man1",
		Args:    cli.NamedArgs("one folder to write"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := os.MkdirAll(args[0], 0o777); err != nil {
				return err
			}
			cmd.Root().DisableAutoGenTag = true
			return doc.GenManTree(cmd.Root(), &doc.GenManHeader{Section: "1", Source: "hornalign " + version()}, args[0])
		},
	}
}
