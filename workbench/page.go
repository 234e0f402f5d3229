package workbench

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"
)

//go:embed page
var sources embed.FS

// The scripts of a page share one scope, and run in this order. Those of the folder live add to the others.
var (
	sharedScripts = []string{"dom.js", "data.js", "state.js", "trees.js", "matrix.js", "rule.js", "pairs.js", "views.js", "main.js"}
	reportScripts = []string{"report.js"}
	liveScripts   = []string{
		"live/server.js", "live/corpus.js", "live/status.js", "live/correct.js", "live/propose.js",
		"live/prolog.js", "live/editor.js", "live/theory.js", "live/query.js", "live/words.js", "live/live.js",
	}
)

// join returns the text of some source files, with the line ends that a browser hashes.
func join(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		source, err := sources.ReadFile("page/" + name)
		if err != nil {
			panic(err) // the files are part of the program
		}
		text.WriteString(strings.ReplaceAll(string(source), "\r\n", "\n"))
	}
	return text.String()
}

func hashOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// page is what differs between a report and the live workbench.
type page struct {
	Title, Summary, Sampling string
	Live                     bool
}

// write writes the page around a payload of JSON. The encoder escapes <, > and &, so no word can end its element.
func (p page) write(w io.Writer, payload []byte) error {
	layout, err := template.New("page").Parse(join("page.html"))
	if err != nil {
		return err
	}
	style, script, connect := join("page.css"), "\"use strict\";\n"+join(sharedScripts...), ""
	if p.Live {
		style, script, connect = style+join("live/live.css"), script+join(liveScripts...), "; connect-src 'self'"
	} else {
		script += join(reportScripts...)
	}
	return layout.Execute(w, struct {
		page
		Policy          string
		Style           template.CSS
		Payload, Script template.JS
	}{
		p,
		// The browser runs no other script or style, and fetches nothing from elsewhere.
		fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; img-src data:%s", hashOf(script), hashOf(style), connect),
		template.CSS(style), template.JS(payload), template.JS(script),
	})
}
