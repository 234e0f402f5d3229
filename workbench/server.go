package workbench

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/workbench/internal/session"
)

// Options say what a [Server] works on.
type Options struct {
	Title string
	// Rules and Gold are the paths of the files that hold the user's work. One that
	// does not exist is written at its first change. Until then the rules are induced ones.
	Rules, Gold string
	// Judged is the path of the words that the gold speaks of, or "" if it speaks of all.
	Judged  string
	Reading parsers.Options // of those three files
	// Port is on the loopback address. At 0 a free one is picked.
	Port     int
	Threads  int               // 0 means all cores
	Progress aligners.Progress // of the first training
}

// Server is the live workbench. It answers only requests from this machine that hold its token.
type Server struct {
	listener net.Listener
	port     string
	token    string
	api      *api
}

// The limits of a request, in bytes.
const (
	mostBodyBytes   = 4 << 20
	mostHeaderBytes = 64 << 10
)

// Listen takes the port, reads the files and trains the model. Then call [Server.Serve].
func Listen(ctx context.Context, corpus bitext.Corpus, options Options) (*Server, error) {
	if options.Rules == "" || options.Gold == "" {
		return nil, errors.New("the workbench needs the names of a rule file and of a gold file, to save its user's work in")
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(options.Port)))
	if err != nil {
		return nil, fmt.Errorf("%w; give another port, or 0 for a free one", err)
	}
	opened, err := session.Open(ctx, corpus, session.Options{
		Rules: options.Rules, Gold: options.Gold, Judged: options.Judged, Reading: options.Reading, Threads: options.Threads, Progress: options.Progress,
	})
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String()) // that of a TCP listener has one
	return &Server{listener, port, rand.Text(), &api{session: opened, title: options.Title}}, nil
}

// Address returns what the user opens. It holds the token.
func (s *Server) Address() string {
	return "http://" + s.listener.Addr().String() + "/?token=" + s.token
}

// Serve answers requests until ctx ends, and then returns nil.
func (s *Server) Serve(ctx context.Context) error {
	defer s.api.session.Close()
	server := &http.Server{
		Handler: s.guard(s.api.routes()), BaseContext: func(net.Listener) context.Context { return ctx },
		MaxHeaderBytes: mostHeaderBytes, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// Every request has ended with ctx, but one that is saving a file finishes.
	patient, cancel := context.WithTimeout(context.WithoutCancel(ctx), 500*time.Millisecond)
	defer cancel()
	if server.Shutdown(patient) != nil {
		return server.Close()
	}
	return nil
}

// guard keeps out the other users of this machine, who lack the token, and other sites' pages in the user's browser.
func (s *Server) guard(next http.Handler) http.Handler {
	hosts := []string{"127.0.0.1:" + s.port, "localhost:" + s.port}
	if s.port == "80" { // which a browser leaves out
		hosts = append(hosts, "127.0.0.1", "localhost")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", "Referrer-Policy": "same-origin",
			"Content-Security-Policy": "frame-ancestors 'none'", "Cross-Origin-Resource-Policy": "same-origin",
		} {
			w.Header().Set(name, value)
		}
		switch {
		case !slices.Contains(hosts, r.Host):
			http.Error(w, "Refused: this server answers only to 127.0.0.1 and localhost, at its own port.", http.StatusForbidden)
		case slices.ContainsFunc(r.Header.Values("Origin"), func(origin string) bool { return origin != "http://"+r.Host }):
			http.Error(w, "Refused: the request comes from another site's page.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(r.URL.Query().Get("token")), []byte(s.token)) != 1:
			http.Error(w, "Refused: open the whole address that the server printed, with its token. That changes at each start.", http.StatusForbidden)
		default:
			r.Body = http.MaxBytesReader(w, r.Body, mostBodyBytes)
			next.ServeHTTP(w, r)
		}
	})
}
