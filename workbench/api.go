package workbench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/workbench/internal/session"
)

// api answers the live page, whose side of it is page/live/server.js. Each call is
// a POST of JSON. It is no public interface: the page and the server are one release.
type api struct {
	session *session.Session
	title   string
}

func (a *api) routes() http.Handler {
	mux, s := http.NewServeMux(), a.session
	mux.HandleFunc("GET /{$}", a.page)
	route(mux, "state", a.state)
	route(mux, "list", a.list)
	route(mux, "rows", a.rows)
	route(mux, "pair", a.pair)
	route(mux, "survey", a.survey)
	route(mux, "propose", a.propose)
	route(mux, "query", a.query)
	route(mux, "export", a.export)
	route(mux, "concordance", a.concordance)
	route(mux, "check", func(ctx context.Context, r theoryRequest) ([]session.Problem, error) {
		return s.Check(ctx, r.Text), nil
	})
	route(mux, "annotate", a.annotate)
	for name, change := range map[string]func(context.Context, theoryRequest) error{
		"edit":   func(ctx context.Context, r theoryRequest) error { return s.Edit(ctx, r.Was, r.Text) },
		"accept": func(ctx context.Context, r theoryRequest) error { return s.Accept(ctx, r.Was, r.Text) },
		"undo":   func(ctx context.Context, r theoryRequest) error { return s.Undo(ctx, r.Was) },
		"redo":   func(ctx context.Context, r theoryRequest) error { return s.Redo(ctx, r.Was) },
		"learn":  func(ctx context.Context, r theoryRequest) error { return s.Learn(ctx, r.Was) },
		"train":  func(context.Context, theoryRequest) error { s.Train(); return nil },
		"stop":   func(context.Context, theoryRequest) error { s.Stop(); return nil },
	} {
		route(mux, name, func(ctx context.Context, r theoryRequest) (struct{}, error) {
			if err := change(ctx, r); err != nil {
				return struct{}{}, theoryError{err, s.Problems(err)}
			}
			return struct{}{}, nil
		})
	}
	return mux
}

// theoryRequest is about the rule file.
type theoryRequest struct {
	Was  string `json:"was"` // the tag of the theory that the page has
	Text string `json:"text"`
}

// theoryError has its places in the text.
type theoryError struct {
	error
	problems []session.Problem
}

func (e theoryError) Unwrap() error { return e.error }

// route adds a call. Its context ends when the page gives it up.
func route[Request, Reply any](mux *http.ServeMux, name string, answer func(context.Context, Request) (Reply, error)) {
	mux.HandleFunc("POST /api/"+name, func(w http.ResponseWriter, r *http.Request) {
		var request Request
		body, err := io.ReadAll(r.Body) // to its end, or the server would not notice that the page has gone
		if err == nil {
			err = json.Unmarshal(body, &request)
		}
		var reply Reply
		if err == nil {
			reply, err = answer(r.Context(), request)
		}
		if err == nil {
			body, err = json.Marshal(reply)
		}
		if err != nil {
			placed, _ := errors.AsType[theoryError](err)
			refuse(w, err, placed.problems)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(body) // nobody is left to tell
	})
}

func refuse(w http.ResponseWriter, err error, problems []session.Problem) {
	status := http.StatusBadRequest
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		status, err = http.StatusRequestEntityTooLarge, fmt.Errorf("a request may have %d MiB at most", large.Limit>>20)
	} else if errors.Is(err, session.ErrConflict) {
		status, problems = http.StatusConflict, nil
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(struct {
		Error    string            `json:"error"`
		Problems []session.Problem `json:"problems"`
	}{err.Error(), problems})
}

func (a *api) page(w http.ResponseWriter, _ *http.Request) {
	var text bytes.Buffer
	payload, err := json.Marshal(a.firstPayload())
	if err == nil {
		err = page{Title: a.title, Live: true}.write(&text, payload)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = w.Write(text.Bytes())
}

// packedLink is a source and a target word.
type packedLink [2]int

func (l packedLink) link() bitext.Link { return bitext.Link{Source: l[0], Target: l[1]} }

func packLinks(links bitext.Links) []packedLink {
	packed := []packedLink{}
	for _, link := range links {
		packed = append(packed, packedLink{link.Source, link.Target})
	}
	return packed
}

func unpackLinks(packed []packedLink) (links bitext.Links) {
	for _, link := range packed {
		links = append(links, link.link())
	}
	return links
}

// annotation is the user's work on a pair. As a request, it has the Tag of the one that it replaces.
type annotation struct {
	Number int           `json:"number"`
	Tag    string        `json:"tag"`
	Stage  session.Stage `json:"stage"`
	Sure   []packedLink  `json:"sure"`
	// Possible has those that are not sure.
	Possible []packedLink `json:"possible"`
}

func packAnnotation(number int, a session.Annotation) *annotation {
	return &annotation{number, a.Tag(), a.Stage, packLinks(a.Sure), packLinks(a.Possible.Filter(func(link bitext.Link) bool { return !a.Sure.Has(link) }))}
}

// annotate returns the tag of what it has saved.
func (a *api) annotate(_ context.Context, r annotation) (string, error) {
	next := session.NewAnnotation(unpackLinks(r.Sure), unpackLinks(r.Possible), r.Stage)
	return next.Tag(), a.session.Annotate(r.Number, r.Tag, next)
}
