package main

import (
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/rules"
)

// exportTask replaces none of the three files until all are written.
func (l *learnCommand) exportTask(cmd *cobra.Command, corpus bitext.Corpus, anchors []bitext.Links, options rules.Options) error {
	if err := os.MkdirAll(l.export, 0o777); err != nil {
		return err
	}
	stem := output(filepath.Join(l.export, facts.Alignment))
	if input, err := os.Stat(l.background); err == nil {
		if old, err := os.Stat(string(stem + ".b")); err == nil && os.SameFile(input, old) {
			return usagef("--export-task %s would overwrite the input %s; name another folder", l.export, l.background)
		}
	}
	return (stem + ".b").write(cmd, func(background io.Writer) error {
		return (stem + ".f").write(cmd, func(positives io.Writer) error {
			return (stem + ".n").write(cmd, func(negatives io.Writer) error {
				files := rules.TaskFiles{Background: background, Positives: positives, Negatives: negatives}
				return rules.ExportTask(cmd.Context(), files, corpus, anchors, options)
			})
		})
	})
}
