package workbench

import (
	"context"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/testdata/testcorpus"
)

func optionsIn(folder string) Options {
	return Options{Rules: filepath.Join(folder, "theory.pl"), Gold: filepath.Join(folder, "gold")}
}

// listen serves a corpus in this process, until the test ends.
func listen(tb testing.TB, corpus bitext.Corpus, options Options) *Server {
	tb.Helper()
	server, err := Listen(tb.Context(), corpus, options)
	require.NoError(tb, err)
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- server.Serve(ctx) }()
	tb.Cleanup(func() {
		stop()
		assert.NoError(tb, <-ended)
	})
	return server
}

// request goes to the server's own socket, whatever its headers say. Without a body it is a GET.
func (s *Server) request(t *testing.T, target string, body io.Reader, headers ...string) (int, string) {
	t.Helper()
	method := http.MethodGet
	if body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(t.Context(), method, "http://"+s.listener.Addr().String()+target, body)
	require.NoError(t, err)
	for at := 0; at < len(headers); at += 2 {
		if request.Header.Add(headers[at], headers[at+1]); headers[at] == "Host" {
			request.Host = headers[at+1]
		}
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	require.NoError(t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	return response.StatusCode, string(text)
}

func TestRefusals(t *testing.T) {
	options := optionsIn(t.TempDir())
	s := listen(t, testcorpus.Text(t, "a b ||| x y"), options)
	assert.True(t, s.listener.Addr().(*net.TCPAddr).IP.IsLoopback())
	assert.NotEqual(t, s.token, listen(t, nil, optionsIn(t.TempDir())).token)

	const change = `{"number": 0, "tag": " ", "stage": "done", "sure": [[0, 1]]}`
	token, own := "?token="+s.token, "127.0.0.1:"+s.port
	for name, test := range map[string]struct {
		query   string
		headers []string
	}{
		"no token":             {"", nil},
		"an empty token":       {"?token=", nil},
		"half the token":       {token[:len(token)/2], nil},
		"a foreign host":       {token, []string{"Host", "example.test:" + s.port}},
		"a host like ours":     {token, []string{"Host", "127.0.0.1.example.test:" + s.port}},
		"a foreign origin":     {token, []string{"Origin", "http://example.test"}},
		"a page with none":     {token, []string{"Origin", "null"}},
		"another local page":   {token, []string{"Origin", "http://127.0.0.1:1"}},
		"a second origin":      {token, []string{"Origin", "http://" + own, "Origin", "http://example.test"}},
		"both, and they agree": {token, []string{"Host", "example.test", "Origin", "http://example.test"}},
	} {
		for path, body := range map[string]io.Reader{"/": nil, "/api/annotate": strings.NewReader(change), "/elsewhere": nil} {
			status, text := s.request(t, path+test.query, body, test.headers...)
			assert.Equal(t, http.StatusForbidden, status, name)
			assert.NotContains(t, text, s.token, name)
		}
	}
	large := strings.Repeat(" ", mostBodyBytes) + change
	for _, body := range []io.Reader{strings.NewReader(large), io.MultiReader(strings.NewReader(large))} { // the second states no length
		status, text := s.request(t, "/api/annotate"+token, body)
		assert.Equal(t, http.StatusRequestEntityTooLarge, status)
		assert.Contains(t, text, "4 MiB")
	}
	assert.NoFileExists(t, options.Gold)

	status, _ := s.request(t, "/api/annotate"+token, strings.NewReader(change), "Host", "localhost:"+s.port, "Origin", "http://localhost:"+s.port)
	assert.Equal(t, http.StatusOK, status)
	assert.Equal(t, "0-1\n", contentOf(t, options.Gold))
	status, _ = s.request(t, "/api/annotate"+token, strings.NewReader(change))
	assert.Equal(t, http.StatusConflict, status)
}

func contentOf(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(content)
}

// A handler that panicked would give no answer at all.
func TestOddRequestsGetAnAnswer(t *testing.T) {
	for _, corpus := range []bitext.Corpus{nil, testcorpus.Text(t, "a b ||| x y", "a ||| ")} {
		s := listen(t, corpus, optionsIn(t.TempDir()))
		for _, call := range strings.Fields("state list rows pair survey propose query export concordance check annotate edit accept undo redo learn train stop") {
			for _, body := range []string{
				"", "{}", "null", "[-1]", "[0, 1]", `{"number": -1}`, `{"number": 1, "link": [0, 0], "goal": "true", "from": 99, "show": "queue", "word": "a", "stage": "done", "tag": " "}`,
				`{"link": [-1, 9], "sure": [[9, 9]], "from": -5, "goal": "X", "side": "x", "word": "a", "search": "#"}`, `{"link": [0, 1], "goal": "1", "text": "1."}`,
			} {
				status, text := s.request(t, "/api/"+call+"?token="+s.token, strings.NewReader(body))
				assert.Contains(t, []int{http.StatusOK, http.StatusBadRequest, http.StatusConflict}, status, "%s %s: %s", call, body, text)
			}
		}
	}
}

func TestATakenPortIsAnError(t *testing.T) {
	options := optionsIn(t.TempDir())
	options.Port, _ = strconv.Atoi(listen(t, nil, options).port)
	_, err := Listen(t.Context(), nil, options)
	assert.ErrorContains(t, err, "give another port")
}
