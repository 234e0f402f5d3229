package workbench

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/testenv"
)

// browser is a tab of headless Chromium. Anything in its console fails the test, but for the refusals of our own server.
type browser struct {
	testing.TB
	tab context.Context
}

func newBrowser(tb testing.TB) browser {
	tb.Helper()
	const patience = 3 * time.Minute
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Program(tb, "chromium")), chromedp.WSURLReadTimeout(patience),
		chromedp.DisableGPU, chromedp.Flag("disable-lcd-text", true), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root without it
	}
	limited, endLimit := context.WithTimeout(context.Background(), patience)
	allocator, endBrowser := chromedp.NewExecAllocator(limited, options...)
	tab, endTab := chromedp.NewContext(allocator)
	console, logged := chromedp.Console(tab), make(chan []string)
	go func() {
		var texts []string
		for message, err := range console {
			if err != nil {
				break
			}
			if message.Source != "network" || !strings.HasPrefix(message.URL, "http://127.0.0.1:") {
				texts = append(texts, message.Text)
			}
		}
		logged <- texts
	}()
	tb.Cleanup(func() {
		endTab()
		endBrowser()
		endLimit()
		assert.Empty(tb, <-logged, "the console")
	})
	b := browser{tb, tab}
	b.do(chromedp.EmulateViewport(1280, 800))
	return b
}

// within returns the same tab, for a subtest.
func (b browser) within(tb testing.TB) browser { return browser{tb, b.tab} }

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.tab, steps...))
}

// save writes a report, and returns its address.
func save(tb testing.TB, r *Report) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "report.html")
	require.NoError(tb, os.WriteFile(path, render(tb, r), 0o600))
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
}

func (b browser) open(address string) {
	b.Helper()
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
}

// evaluate returns the value of an expression, after the events that are under way.
func evaluate[T any](b browser, expression string) T {
	b.Helper()
	settled := "new Promise((done) => requestAnimationFrame(() => setTimeout(done))).then(() => " + expression + ")"
	value, err := chromedp.Run(b.tab, chromedp.Evaluate[T](settled, chromedp.EvalAwaitPromise))
	require.NoError(b, err, expression)
	return value
}

// each returns a value for every element e that a selector matches.
func each[T any](b browser, selector, expression string) []T {
	b.Helper()
	quoted, err := json.Marshal(selector)
	require.NoError(b, err)
	return evaluate[[]T](b, fmt.Sprintf("[...document.querySelectorAll(%s)].map((e) => %s)", quoted, expression))
}

func (b browser) texts(selector string) []string {
	b.Helper()
	return each[string](b, selector, "e.textContent")
}

func (b browser) text(selector string) string {
	b.Helper()
	texts := b.texts(selector)
	require.Len(b, texts, 1, selector)
	return texts[0]
}

// click presses the mouse in the middle of an element, on whatever is on top there.
func (b browser) click(selector string) {
	b.Helper()
	boxes := each[[4]float64](b, selector, `(e.scrollIntoView({block: "nearest"}), e = e.getBoundingClientRect(), [e.left, e.right, e.top, e.bottom])`)
	require.Len(b, boxes, 1, selector)
	b.do(chromedp.MouseClickXY((boxes[0][0]+boxes[0][1])/2, (boxes[0][2]+boxes[0][3])/2))
	evaluate[bool](b, "true")
}

// press types as a keyboard does: the text comes with the key going down, so that the page can refuse it.
func (b browser) press(keys string) {
	b.Helper()
	for _, key := range keys {
		events := kb.Encode(key)
		if len(events) == 3 {
			events[0].Text, events[1] = events[1].Text, events[2]
		}
		for _, event := range events[:2] {
			b.do(chromedp.Func(func(ctx context.Context, tab *chromedp.Target) error {
				_, err := cdp.Call(ctx, tab, input.DispatchKeyEvent, *event)
				return err
			}))
		}
	}
}

// screenshot returns a small PNG file of the window, in 256 colours: the commonest, and then the commonest of each shade.
func (b browser) screenshot() []byte {
	b.Helper()
	file, err := chromedp.Run(b.tab, chromedp.CaptureScreenshot())
	require.NoError(b, err)
	full, err := png.Decode(bytes.NewReader(file))
	require.NoError(b, err)
	var colours color.Palette
	uses := map[color.Color]int{}
	for y := range full.Bounds().Dy() {
		for x := range full.Bounds().Dx() {
			if uses[full.At(x, y)]++; uses[full.At(x, y)] == 1 {
				colours = append(colours, full.At(x, y))
			}
		}
	}
	slices.SortStableFunc(colours, func(x, y color.Color) int { return uses[y] - uses[x] })
	shades := map[[3]uint32]bool{}
	colours = slices.DeleteFunc(colours, func(c color.Color) bool {
		red, green, blue, _ := c.RGBA()
		shade := [3]uint32{red >> 12, green >> 12, blue >> 12}
		taken := shades[shade]
		shades[shade] = true
		return taken && uses[c] < 500
	})
	small := image.NewPaletted(full.Bounds(), colours[:min(len(colours), 256)])
	draw.Draw(small, small.Rect, full, image.Point{}, draw.Src)
	var packed bytes.Buffer
	require.NoError(b, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&packed, small))
	return packed.Bytes()
}
