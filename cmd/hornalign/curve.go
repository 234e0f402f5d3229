package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/flagset"
	"github.com/hornalign/hornalign/cmd/hornalign/internal/listing"
	"github.com/hornalign/hornalign/inspect"
	"github.com/hornalign/hornalign/inspect/chart"
)

type curveCommand struct {
	flagset.Dataset
	method string
	sizes  []int
	plot   cli.Output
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

` + flagset.CorpusHelp,
		Example: `  hornalign curve en.conllu fr.conllu --gold gold --plot curve.svg
  hornalign curve en.conllu fr.conllu --gold gold --method guided --sizes 100,1000 --plot curve.png`,
		Args: flagset.CorpusArgs,
		RunE: c.run,
	}
	c.Register(cmd)
	c.RegisterCoverage(cmd)
	cli.Choice(cmd, &c.method, "method", "how to align", flagset.MethodNames(flagset.IsSelfSufficient)...)
	cmd.Flags().IntSliceVar(&c.sizes, "sizes", nil, "the numbers of training pairs, as in `10,100` (default 1, 3, 10, 30 and so on)")
	c.plot.RegisterAs(cmd, "plot", "draw the curve in `FILE`, whose name ends in .svg or .png")
	c.Out.Register(cmd)
	return cmd
}

// drawing returns the way to draw into a file, or nil if its name is not that of a picture.
func drawing(file cli.Output) func(io.Writer, []inspect.Point) error {
	return map[string]func(io.Writer, []inspect.Point) error{".svg": chart.WriteSVG, ".png": chart.WritePNG}[strings.ToLower(filepath.Ext(string(file)))]
}

func (c *curveCommand) check(cmd *cobra.Command) error {
	switch {
	case c.GoldPath == "":
		return cli.Usagef("a curve is scored against known links; give them with --gold")
	case c.plot != "" && drawing(c.plot) == nil:
		return cli.Usagef("the name of --plot must end in .svg or .png")
	case len(c.sizes) > 0 && slices.Min(c.sizes) < 0:
		return cli.Usagef("--sizes takes whole numbers from 0")
	case c.method != "rules":
		return cli.Refuse(cmd, "is for --method rules", "anchors", "anchor-pairs", "min-coverage")
	}
	return nil
}

func (c *curveCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.check(cmd); err != nil {
		return err
	}
	dataset, err := c.ReadDataset(cmd, args)
	if err != nil {
		return err
	}
	var points []inspect.Point
	if method, _ := hornalign.MethodNamed(c.method); c.method == "rules" { // the flag checks the name
		points, err = c.RuleCurve(cmd, dataset, c.sizes)
	} else {
		points, err = dataset.Curve(cmd.Context(), method, c.Training(cmd), c.sizes)
	}
	pictures := []cli.Output{c.plot}
	if drawing(c.Out.Output) != nil && !c.Out.JSON {
		pictures, c.Out.Output = append(pictures, c.Out.Output), ""
	}
	for _, file := range pictures {
		if err == nil && file != "" {
			err = file.Write(cmd, func(w io.Writer) error { return drawing(file)(w, points) })
		}
	}
	if err != nil {
		return err
	}
	return c.Out.Print(cmd, listing.Curve(points))
}
