package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/inspect"
)

func point(pairs int, precision, recall, f float64) inspect.Point {
	return inspect.Point{Pairs: pairs, Scores: bitext.Scores{Precision: precision, Recall: recall, F: f}}
}

var curve = []inspect.Point{point(0, 98, 61, 75), point(10, 96, 76, 85), point(999, 96, 80, 87), point(1000, 96, 81, 88)}

func TestTheSVGNamesTheSeriesAndTheSizesThatHaveRoom(t *testing.T) {
	var file, again bytes.Buffer
	require.NoError(t, errors.Join(WriteSVG(&file, curve), WriteSVG(&again, curve)))
	assert.Equal(t, file.String(), again.String())
	var parsed struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal(file.Bytes(), &parsed))
	assert.Subset(t, parsed.Texts, []string{"Precision", "Recall", "F", "Training pairs", "0", "10", "999"})
	assert.NotContains(t, parsed.Texts, "1000")
}

func TestThePNGHasEachSeriesAtItsHeight(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, WritePNG(&file, curve))
	picture, err := png.Decode(&file)
	require.NoError(t, err)
	require.Equal(t, image.Rect(0, 0, 1280, 800), picture.Bounds())
	var downwards []string
	for y := range 600 {
		for _, s := range allSeries {
			if color.RGBAModel.Convert(picture.At(700, y)) == s.colour {
				downwards = append(downwards, s.name)
			}
		}
	}
	assert.Equal(t, []string{"Precision", "F", "Recall"}, slices.Compact(downwards))
}

func TestAFlatOrEmptyCurveIsDrawn(t *testing.T) {
	for _, points := range [][]inspect.Point{nil, {point(0, 0, 0, 0)}, {point(5, 100, 100, 100), point(6, 100, 100, 100)}} {
		var file bytes.Buffer
		require.NoError(t, errors.Join(WriteSVG(&file, points), WritePNG(io.Discard, points)))
		assert.NotContains(t, file.String(), "NaN")
	}
}
