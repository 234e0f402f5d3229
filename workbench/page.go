package workbench

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"strings"
)

//go:embed page
var sources embed.FS

// scripts share one scope, and run in this order.
var scripts = []string{"dom.js", "data.js", "state.js", "trees.js", "matrix.js", "rule.js", "pairs.js", "views.js", "main.js"}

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

func writePage(w io.Writer, title, summary, sampling string, data *payload) error {
	packed, err := json.Marshal(data) // escapes <, > and &, so no word can end its element
	if err != nil {
		return err
	}
	page, err := template.New("page").Parse(join("page.html"))
	if err != nil {
		return err
	}
	style, script := join("page.css"), "\"use strict\";\n"+join(scripts...)
	return page.Execute(w, struct {
		Title, Summary, Sampling, Policy string
		Style                            template.CSS
		Payload, Script                  template.JS
	}{
		title, summary, sampling,
		// The browser runs no other script or style, and fetches nothing.
		fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; img-src data:", hashOf(script), hashOf(style)),
		template.CSS(style), template.JS(packed), template.JS(script),
	})
}
