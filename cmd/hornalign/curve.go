package main

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
	"github.com/hornalign/hornalign/inspect"
)

type curveCommand struct {
	benchFlags
	method string
	sizes  []int
	plot   output
	json   bool
}

// selfSufficientMethods returns the methods that need nothing but a corpus, by name, and their names in order.
func selfSufficientMethods() (methods map[string]method, names []string) {
	methods = map[string]method{}
	for _, m := range newMethods() {
		if !m.supervised && (m.check == nil || m.check(training{}) == nil) {
			methods[m.name], names = m, append(names, m.name)
		}
	}
	return methods, names
}

// trainChecked trains a method, unless it cannot run on this input.
func trainChecked(ctx context.Context, m method, t training) (aligners.Model, error) {
	if m.check != nil {
		if err := m.check(t); err != nil {
			return nil, err
		}
	}
	return m.train(ctx, t)
}

func newCurveCommand() *cobra.Command {
	c := curveCommand{method: "rules"}
	cmd := &cobra.Command{
		Use:   "curve CORPUS --gold LINKS",
		Short: "Score what is learned from more and more pairs",
		Long: `Print precision, recall and F against the number of training pairs, and plot them.

At each size N, rules are induced as by 'learn --first N' and projected on the
gold pairs. The anchors are always those of the whole corpus; at 0 they stand
alone. Any other --method is trained on the first N pairs and nothing else.

` + corpusHelp,
		Example: `  hornalign curve en.conllu fr.conllu --gold gold --plot curve.svg
  hornalign curve en.conllu fr.conllu --gold gold --method guided --sizes 100,1000 --plot curve.png`,
		Args: corpusArgs,
		RunE: c.run,
	}
	c.registerLearning(cmd)
	_, names := selfSufficientMethods()
	addChoiceFlag(cmd, &c.method, "method", "how to align", names...)
	cmd.Flags().IntSliceVar(&c.sizes, "sizes", nil, "the numbers of training pairs, as in `10,100` (default 1, 3, 10, 30 and so on)")
	c.plot.registerAs(cmd, "plot", "draw the curve in `FILE`, whose name ends in .svg or .png")
	cmd.Flags().BoolVar(&c.json, "json", false, "print JSON")
	return cmd
}

// pictureKind returns ".svg" or ".png", or "" for any other file.
func pictureKind(file output) string {
	if kind := strings.ToLower(filepath.Ext(string(file))); kind == ".svg" || kind == ".png" {
		return kind
	}
	return ""
}

func (c *curveCommand) check(cmd *cobra.Command) error {
	switch {
	case c.gold == "":
		return usagef("a curve is scored against known links; give them with --gold")
	case c.plot != "" && pictureKind(c.plot) == "":
		return usagef("the name of --plot must end in .svg or .png")
	case len(c.sizes) > 0 && slices.Min(c.sizes) < 0:
		return usagef("--sizes takes whole numbers from 0")
	case c.method != "rules":
		return refuseFlags(cmd, "is for --method rules", "anchors", "anchor-pairs", "min-coverage")
	}
	return nil
}

func (c *curveCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.check(cmd); err != nil {
		return err
	}
	bench, err := c.readBench(cmd, args)
	if err != nil {
		return err
	}
	trial, err := c.trial(cmd, bench)
	if err != nil {
		return err
	}
	points, err := trial.Curve(cmd.Context(), c.sizes, newProgress(cmd))
	if err != nil {
		return err
	}
	if c.plot != "" {
		if err := writePlot(cmd, c.plot, points); err != nil {
			return err
		}
	}
	if pictureKind(c.out) != "" && !c.json {
		if err := writePlot(cmd, c.out, points); err != nil {
			return err
		}
		c.out = standardStream
	}
	return c.print(cmd, c.json, listing.Curve(points))
}

func writePlot(cmd *cobra.Command, file output, points []inspect.Point) error {
	if pictureKind(file) == ".png" {
		return file.write(cmd, inspect.Chart(points).WritePNG)
	}
	return file.write(cmd, inspect.Chart(points).WriteSVG)
}

func (c *curveCommand) trial(cmd *cobra.Command, bench *inspect.Bench) (inspect.Trial, error) {
	if c.method == "rules" {
		err := c.anchor(cmd, bench)
		return bench.Induction(c.options(cmd)), err
	}
	methods, _ := selfSufficientMethods()
	return bench.Training(func(ctx context.Context, corpus bitext.Corpus) (aligners.Model, error) {
		return trainChecked(ctx, methods[c.method], c.training(cmd, corpus))
	}), nil
}
