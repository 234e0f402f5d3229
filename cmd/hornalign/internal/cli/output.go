package cli

import (
	"bufio"
	"cmp"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hornalign/hornalign"
)

const outputAnnotation = "hornalign_output"

// Output is a file to write. "" and "-" are standard output.
type Output string

// Register adds -o.
func (o *Output) Register(cmd *cobra.Command) {
	cmd.Flags().StringVarP((*string)(o), "output", "o", "", "write to `FILE` instead of standard output")
	MarkOutput(cmd, "output")
}

// RegisterAs adds a flag for another file that the command writes, such as --save.
func (o *Output) RegisterAs(cmd *cobra.Command, name, usage string) {
	cmd.Flags().StringVar((*string)(o), name, "", usage)
	MarkOutput(cmd, name)
}

// MarkOutput says that a flag names a file to write. It is then checked before
// the command runs, and refused as an input.
func MarkOutput(cmd *cobra.Command, name string) {
	_ = cmd.Flags().SetAnnotation(name, outputAnnotation, nil) // the flag exists
}

// IsStandard reports whether it is standard output.
func (o Output) IsStandard() bool { return o == "" || o == standardStream }

// Write writes a file whole or not at all. The writer is buffered: see Flush.
func (o Output) Write(cmd *cobra.Command, write func(io.Writer) error) error {
	if !o.IsStandard() {
		return hornalign.WriteFile(cmd.Context(), string(o), write)
	}
	buffered := bufio.NewWriterSize(cmd.OutOrStdout(), 64<<10)
	return cmp.Or(write(buffered), buffered.Flush())
}

// Flush sends on at once what was written to the writer that output.Write gave.
func Flush(w io.Writer) error {
	if buffered, ok := w.(*bufio.Writer); ok {
		return buffered.Flush()
	}
	return nil
}

// outputFlags lists the flags that name a file to write in this run.
func outputFlags(cmd *cobra.Command) []*pflag.Flag {
	var flags []*pflag.Flag
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if _, ok := flag.Annotations[outputAnnotation]; ok && !Output(flag.Value.String()).IsStandard() {
			flags = append(flags, flag)
		}
	})
	return flags
}

// CheckOutputs refuses, before any work, an output that is an argument or
// another output, or cannot be written.
func CheckOutputs(cmd *cobra.Command, args []string) error {
	for _, path := range args {
		if info, err := os.Stat(path); err == nil {
			if err := checkNotOutput(cmd, path, info); err != nil {
				return err
			}
		}
	}
	if err := checkStandardOutput(cmd); err != nil {
		return err
	}
	taken := map[string]string{}
	for _, flag := range outputFlags(cmd) {
		path := flag.Value.String()
		if err := hornalign.CheckWritable(path); err != nil {
			return err
		}
		full, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if other, ok := taken[full]; ok && path != os.DevNull {
			return Usagef("--%s and --%s both name %s; give each its own file", other, flag.Name, path)
		}
		taken[full] = flag.Name
	}
	return nil
}

// checkStandardOutput refuses two outputs that would be mixed on standard output.
func checkStandardOutput(cmd *cobra.Command) error {
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		path := flag.Value.String()
		if _, ok := flag.Annotations[outputAnnotation]; ok && (path == standardStream || path == "" && flag.Name == "output") {
			names = append(names, flag.Name)
		}
	})
	if len(names) > 1 {
		return Usagef("--%s and --%s would both go to standard output; give one of them a file", names[0], names[1])
	}
	return nil
}

// checkNotOutput refuses an input that the command would overwrite, under any name.
func checkNotOutput(cmd *cobra.Command, name string, input fs.FileInfo) error {
	for _, flag := range outputFlags(cmd) {
		if info, err := os.Stat(flag.Value.String()); err == nil && info.Mode().IsRegular() && os.SameFile(info, input) {
			return Usagef("--%s %s would overwrite the input %s; name another file", flag.Name, flag.Value, name)
		}
	}
	return nil
}
