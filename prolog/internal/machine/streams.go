package machine

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/hornalign/hornalign/prolog/internal/stream"
)

var (
	functorStream   = known.functor("$stream", 1)
	functorPosition = known.functor("$stream_position", 1)
)

func (m *Machine) streamTerm(s *stream.Stream) cell { return m.structure(functorStream, small(s.ID)) }

// stream returns the open stream that a stream term or an alias names.
func (m *Machine) stream(name cell) *stream.Stream {
	var s *stream.Stream
	switch {
	case m.bound(name).isAtom():
		s = m.db.Streams().ByAlias(m.db.text(name))
	case m.functorOf(name) == functorStream && m.arg(name, 0).isSmall():
		s = m.db.Streams().ByID(m.arg(name, 0).index())
	default:
		m.domainError("stream_or_alias", name)
	}
	if s == nil {
		m.raise("existence_error", m.atom("stream"), name)
	}
	return s
}

type direction string

const (
	input  direction = "input"
	output direction = "output"
)

func (m *Machine) directedStream(name cell, way direction) *stream.Stream {
	s := m.stream(name)
	if s.IsInput() != (way == input) {
		m.permissionError(string(way), "stream", name)
	}
	return s
}

func (m *Machine) currentStream(way direction) *stream.Stream {
	if way == input {
		return m.db.Streams().Input
	}
	return m.db.Streams().Output
}

// content is what a built-in needs its stream to carry.
type content uint8

const (
	textual content = iota
	binary
	anything
)

// streamNative is a built-in whose first argument, a stream, has been resolved.
type streamNative func(m *Machine, s *stream.Stream, args []cell) bool

// onStream defines name/arity on the current stream, and name/arity+1 on a given one.
func onStream(define func(string, int, native), name string, arity int, way direction, needs content, function streamNative) {
	checked := func(m *Machine, s *stream.Stream, args []cell) bool {
		if s.Binary && needs == textual {
			m.permissionError(string(way), "binary_stream", m.streamTerm(s))
		} else if !s.Binary && needs == binary {
			m.permissionError(string(way), "text_stream", m.streamTerm(s))
		}
		return function(m, s, args)
	}
	define(name, arity, func(m *Machine, args []cell) bool { return checked(m, m.currentStream(way), args) })
	define(name, arity+1, func(m *Machine, args []cell) bool { return checked(m, m.directedStream(args[0], way), args[1:]) })
}

// checkIO raises the error of a file. One on a standard stream, such as a closed
// pipe, ends the query.
func (m *Machine) checkIO(s *stream.Stream, err error) {
	switch {
	case err == nil:
	case errors.Is(err, stream.ErrFull):
		m.exhaust("memory")
	case s.Name == "":
		abort(err)
	default:
		m.raise("system_error", m.newAtom(err.Error()))
	}
}

func (m *Machine) checkOpened(err error, file cell) {
	if errors.Is(err, fs.ErrNotExist) {
		m.raise("existence_error", m.atom("source_sink"), file)
	} else if err != nil {
		m.permissionError("open", "source_sink", file)
	}
}

func defineStreams(d definitions) {
	d.core("open", 4, openFile)
	d.core("close", 2, func(m *Machine, args []cell) bool {
		s, force := m.stream(args[0]), false
		m.options(args[1], "close_option", map[string]func(cell){"force": func(value cell) { force = m.boolean(value) }})
		m.charge(-s.Bytes)
		if err := m.db.Streams().Close(s); !force {
			m.checkIO(s, err)
		}
		return true
	})
	for _, way := range []direction{input, output} {
		d.core("current_"+string(way), 1, func(m *Machine, args []cell) bool {
			if !args[0].isVar() && m.functorOf(args[0]) != functorStream {
				m.domainError("stream", args[0])
			}
			return m.unify(args[0], m.streamTerm(m.currentStream(way)))
		})
	}
	d.core("set_input", 1, func(m *Machine, args []cell) bool {
		m.db.Streams().Input = m.directedStream(args[0], input)
		return true
	})
	d.core("set_output", 1, func(m *Machine, args []cell) bool {
		m.db.Streams().Output = m.directedStream(args[0], output)
		return true
	})
	onStream(d.core, "flush_output", 0, output, anything, func(m *Machine, s *stream.Stream, _ []cell) bool {
		m.checkIO(s, s.Flush())
		return true
	})
	d.core("stream_property", 2, streamProperty)
	d.core("set_stream_position", 2, setStreamPosition)
	d.core("$capture", 1, func(m *Machine, args []cell) bool {
		m.charge(capturedStreamBytes)
		return m.unify(args[0], m.streamTerm(m.db.Streams().Capture()))
	})
	d.core("$end_capture", 2, func(m *Machine, args []cell) bool {
		s := m.stream(args[0])
		m.checkIO(s, m.db.Streams().Close(s))
		if s.Name == "" && len(s.Aliases) == 0 {
			m.charge(-capturedStreamBytes)
		}
		return m.unify(args[1], m.newString(s.Captured()))
	})
}

const capturedStreamBytes = 256

// options calls the handler of each item of a list of options.
func (m *Machine) options(list cell, domain string, handlers map[string]func(value cell)) {
	for _, option := range m.items(list) {
		functor := m.functorOf(m.bound(option))
		if functor.arity() != 1 || handlers[m.db.text(functor)] == nil {
			m.domainError(domain, option)
		}
		handlers[m.db.text(functor)](m.arg(option, 0))
	}
}

func (m *Machine) boolean(c cell) bool {
	m.expect(c == atomTrue || c == atomFalse, "bool", c)
	return c == atomTrue
}

func (m *Machine) oneOf(c cell, domain string, values ...string) string {
	if !slices.Contains(values, m.atomText(c)) {
		m.domainError(domain, c)
	}
	return m.db.text(c)
}

func openFile(m *Machine, args []cell) bool {
	m.expectNoSandbox()
	s := &stream.Stream{Name: m.pathText(args[0], 0), Mode: m.oneOf(args[1], "io_mode", sortedKeys(stream.Modes)...)}
	if !args[2].isVar() {
		m.raise("uninstantiation_error", args[2])
	}
	m.options(args[3], "stream_option", map[string]func(cell){
		"type":       func(value cell) { s.Binary = m.oneOf(value, "type", "text", "binary") == "binary" },
		"eof_action": func(value cell) { s.EOFAction = m.oneOf(value, "eof_action", "error", "eof_code", "reset") },
		"encoding":   func(value cell) { m.oneOf(value, "encoding", "utf8", "ascii", "text", "octet") },
		"bom":        func(value cell) { m.boolean(value) },
		"reposition": func(value cell) { m.boolean(value) },
		"alias": func(value cell) {
			if m.db.Streams().ByAlias(m.atomText(value)) != nil {
				m.permissionError("open", "source_sink", m.compound("alias", value))
			}
			s.Aliases = append(s.Aliases, m.db.text(value))
		},
	})
	m.checkOpened(m.db.Streams().OpenFile(s), args[0])
	return m.unify(args[2], m.streamTerm(s))
}

var streamProperties = []string{
	"input", "output", "mode", "alias", "file_name", "type", "eof_action", "end_of_stream", "position", "reposition",
}

func streamProperty(m *Machine, args []cell) bool {
	if !args[1].isVar() && (!m.isCallable(args[1]) || !slices.Contains(streamProperties, m.db.text(m.functorOf(args[1])))) {
		m.domainError("stream_property", args[1])
	}
	streams := m.db.Streams().Open
	if !args[0].isVar() {
		streams = []*stream.Stream{m.stream(args[0])}
	}
	var found []cell
	for _, s := range streams {
		name := args[0]
		if name.isVar() {
			name = m.streamTerm(s)
		}
		for _, property := range m.properties(s) {
			found = append(found, m.structure(functorMinus, name, property))
		}
	}
	return m.among(m.structure(functorMinus, args...), found)
}

func (m *Machine) properties(s *stream.Stream) []cell {
	list := []cell{m.atom(string(output))}
	add := func(name, value string) { list = append(list, m.compound(name, m.newAtom(value))) }
	if s.IsInput() {
		list[0] = m.atom(string(input))
		add("end_of_stream", s.EndOfStream())
	}
	add("mode", s.Mode)
	add("eof_action", s.EOFAction)
	add("type", map[bool]string{false: "text", true: "binary"}[s.Binary])
	add("reposition", map[bool]string{false: "false", true: "true"}[s.CanSeek()])
	for _, alias := range s.Aliases {
		add("alias", alias)
	}
	if s.Name != "" {
		add("file_name", s.Name)
	}
	if s.CanSeek() {
		if offset, err := s.Position(); err == nil {
			list = append(list, m.compound("position", m.structure(functorPosition, small(offset))))
		}
	}
	return list
}

func setStreamPosition(m *Machine, args []cell) bool {
	s := m.stream(args[0])
	if m.functorOf(m.bound(args[1])) != functorPosition {
		m.domainError("stream_position", args[1])
	}
	if !s.CanSeek() {
		m.permissionError("reposition", "stream", args[0])
	}
	m.checkIO(s, s.SetPosition(int64(m.natural(m.arg(args[1], 0)))))
	return true
}
