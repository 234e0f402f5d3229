// Package chart draws a learning curve. It stands apart from package inspect so that
// a program which draws nothing carries no fonts.
package chart

import (
	"cmp"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/hornalign/hornalign/inspect"
)

// The size of the picture: 640 by 400 pixels of a page, and twice that in a PNG.
const (
	width, height = 480, 300 // points
	dotsPerInch   = 192
)

// WriteSVG draws precision, recall and F against the number of training pairs, which rises.
func WriteSVG(w io.Writer, points []inspect.Point) error {
	return write(w, points, vgsvg.New(width, height))
}

// WritePNG draws the same as [WriteSVG].
func WritePNG(w io.Writer, points []inspect.Point) error {
	return write(w, points, vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))})
}

// series is told from the others by its marker as well as its colour.
type series struct {
	name   string
	colour color.RGBA
	marker draw.GlyphDrawer
	width  vg.Length
	value  func(inspect.Point) float64
}

var allSeries = []series{
	{"Precision", color.RGBA{0x1f, 0x62, 0xb5, 0xff}, draw.PyramidGlyph{}, 1.2, func(p inspect.Point) float64 { return p.Precision }},
	{"Recall", color.RGBA{0xc2, 0x6a, 0x00, 0xff}, draw.BoxGlyph{}, 1.2, func(p inspect.Point) float64 { return p.Recall }},
	{"F", color.RGBA{0x1e, 0x24, 0x29, 0xff}, draw.CircleGlyph{}, 2, func(p inspect.Point) float64 { return p.F }},
}

// place is where a number of pairs lies on the axis, which is logarithmic but starts at 0.
func place(pairs int) float64 { return math.Log1p(float64(pairs)) }

func write(w io.Writer, points []inspect.Point, canvas vg.CanvasWriterTo) error {
	p, grid := plot.New(), plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{0xe4}
	p.Add(grid)
	for _, s := range allSeries {
		values := make(plotter.XYs, len(points))
		for at, point := range points {
			values[at] = plotter.XY{X: place(point.Pairs), Y: s.value(point)}
		}
		line, markers, err := plotter.NewLinePoints(values)
		if err != nil {
			return err
		}
		line.Color, line.Width, markers.Color, markers.Shape, markers.Radius = s.colour, s.width, s.colour, s.marker, 3
		p.Add(line, markers)
		p.Legend.Add(s.name, line, markers)
	}
	label(p, points)
	// The legend has a margin of its own, so that it hides no point.
	const margin, legendWidth = 10, 80
	whole, legend := draw.New(canvas), p.Legend
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.Legend = plot.NewLegend()
	p.Draw(draw.Crop(whole, margin, -legendWidth-margin, margin, -margin))
	legend.Draw(draw.Crop(whole, 0, -margin, 0, -margin))
	_, err := canvas.WriteTo(w)
	return err
}

// label rounds the axis of percentages outwards, and names the sizes that have room.
func label(p *plot.Plot, points []inspect.Point) {
	p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Legend.Padding = "Training pairs", "%", true, 4
	for _, style := range [...]*draw.TextStyle{&p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle} {
		style.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}
	}
	const step, mostLabels = 5, 12
	if len(points) > 0 {
		p.Y.Max = cmp.Or(step*math.Ceil(p.Y.Max/step), step)
		p.Y.Min = min(step*math.Floor(p.Y.Min/step), p.Y.Max-step)
	}
	var ticks plot.ConstantTicks
	free := math.Inf(-1)
	for _, point := range points {
		tick := plot.Tick{Value: place(point.Pairs)}
		if tick.Value >= free {
			tick.Label, free = strconv.Itoa(point.Pairs), tick.Value+(p.X.Max-p.X.Min)/mostLabels
		}
		ticks = append(ticks, tick)
	}
	p.X.Tick.Marker = ticks
}
