package machine

import (
	"errors"
	"io"
	"slices"

	"github.com/hornalign/hornalign/prolog/internal/format"
	"github.com/hornalign/hornalign/prolog/internal/stream"
	"github.com/hornalign/hornalign/prolog/term"
)

func defineTermIO(d definitions) {
	writer := func(style term.Style) streamNative {
		return func(m *Machine, s *stream.Stream, args []cell) bool { return m.writeTerm(s, args[0], style) }
	}
	onStream(d.core, "write", 1, output, textual, writer(term.Style{NumberVars: true}))
	onStream(d.core, "writeq", 1, output, textual, writer(term.Style{Quoted: true, NumberVars: true}))
	onStream(d.core, "write_canonical", 1, output, textual, writer(term.Style{Quoted: true, IgnoreOps: true}))
	onStream(d.core, "write_term", 2, output, textual, writeWithOptions)
	onStream(d.extra, "portray_clause", 1, output, textual, func(m *Machine, s *stream.Stream, args []cell) bool {
		return m.write(s, term.Portray(m.exportForWriting(args[0]), &m.db.Operators))
	})
	onStream(d.core, "$portray", 2, output, textual, func(m *Machine, s *stream.Stream, args []cell) bool {
		return m.write(s, term.PortrayNamed(m.exportForWriting(args[0]), &m.db.Operators, m.givenNames(args[1])))
	})
	onStream(d.core, "$format", 2, output, textual, formatted)
	d.core("$formatted", 3, func(m *Machine, args []cell) bool {
		text, err := m.format(args[0], args[1], 0)
		return m.checkFormat(err) && m.unify(args[2], m.newString(text))
	})
	onStream(d.core, "read_term", 2, input, textual, func(m *Machine, s *stream.Stream, args []cell) bool {
		m.prepareToRead(s)
		reader := term.NewReader(s.Reader, s.Name, &m.db.Operators)
		return m.readTerm(reader, args[0], args[1], func() (term.Clause, error) {
			clause, err := reader.Read()
			if s.Past = errors.Is(err, io.EOF); s.Past {
				return term.Clause{Term: term.Atom("end_of_file")}, nil
			}
			if syntax := (*term.SyntaxError)(nil); !errors.As(err, &syntax) {
				m.checkIO(s, err)
			}
			return clause, err
		})
	})
	d.extra("read_term_from_atom", 3, func(m *Machine, args []cell) bool {
		text := m.anyText(args[0])
		m.expectRoom(parsedBytesPerByte * len(text))
		reader := term.NewTextReader(text, &m.db.Operators)
		return m.readTerm(reader, args[1], args[2], reader.ReadOnly)
	})
}

// parsedBytesPerByte is about the most memory that reading one byte of text takes.
const parsedBytesPerByte = 32

// exportForWriting refuses a term that repeats long atoms beyond what memory holds.
func (m *Machine) exportForWriting(c cell) term.Term {
	t, size := m.export(c), 0
	for pending := []term.Term{t}; len(pending) > 0; {
		next := pending[len(pending)-1]
		name, _ := term.IndicatorOf(next)
		text, _ := next.(term.String)
		size += len(name.Name) + len(text)
		pending = append(pending[:len(pending)-1], term.Args(next)...)
	}
	m.expectRoom(size)
	return t
}

func (m *Machine) writeTerm(s *stream.Stream, t cell, style term.Style) bool {
	if t.isAtom() && !style.Quoted {
		return m.write(s, m.db.text(t))
	}
	style.Operators = &m.db.Operators
	return m.write(s, term.Format(m.exportForWriting(t), style))
}

func writeWithOptions(m *Machine, s *stream.Stream, args []cell) bool {
	var style term.Style
	var fullStop, newLine bool
	switches := map[string]*bool{
		"quoted": &style.Quoted, "ignore_ops": &style.IgnoreOps, "numbervars": &style.NumberVars,
		"fullstop": &fullStop, "nl": &newLine, "portray": new(bool), "cycles": new(bool), "portray_clause": new(bool),
	}
	handlers := map[string]func(cell){
		"priority":       func(value cell) { style.Priority = max(1, m.natural(value)) },
		"max_depth":      func(value cell) { style.MaxDepth = m.natural(value) },
		"spacing":        func(value cell) { style.Spaced = m.oneOf(value, "spacing", "standard", "next_argument") != "standard" },
		"variable_names": func(list cell) { style.Names = m.givenNames(list) },
	}
	for name, target := range switches {
		handlers[name] = func(value cell) { *target = m.boolean(value) }
	}
	m.options(args[1], "write_option", handlers)
	m.writeTerm(s, args[0], style)
	switch {
	case fullStop && newLine:
		return m.write(s, ".\n")
	case fullStop:
		return m.write(s, ". ")
	}
	return !newLine || m.write(s, "\n")
}

// readTerm unifies result with what read returns, and fills in the options.
func (m *Machine) readTerm(reader *term.Reader, result, options cell, read func() (term.Clause, error)) bool {
	var variables, names, singletons []cell
	onError := "error"
	m.db.applyFlags(reader)
	m.options(options, "read_option", map[string]func(cell){
		"variables":      func(value cell) { variables = append(variables, value) },
		"variable_names": func(value cell) { names = append(names, value) },
		"singletons":     func(value cell) { singletons = append(singletons, value) },
		"syntax_errors":  func(value cell) { onError = m.oneOf(value, "syntax_errors", "error", "fail", "quiet") },
		"double_quotes": func(value cell) {
			reader.DoubleQuotes = term.Quotes(slices.Index(quoteNames, m.oneOf(value, "double_quotes", quoteNames...)))
		},
	})
	clause, err := read()
	if syntax := (*term.SyntaxError)(nil); errors.As(err, &syntax) {
		switch onError {
		case "error":
			position := m.compound("position", small(syntax.Line), small(syntax.Column)) // from where this reading began
			m.throw(m.compound("error", m.compound("syntax_error", m.newAtom(syntax.Cause)), m.compound("context", m.indicator(m.running), position)))
		case "fail":
			m.db.warn(err)
		}
		return false
	}
	im := importer{Machine: m, charging: true}
	t := im.put(clause.Term)
	unifyAll := func(wanted, items []cell) bool {
		for _, list := range wanted {
			if !m.unify(list, m.list(items)) {
				return false
			}
		}
		return true
	}
	return unifyAll(variables, m.variables(t)) && unifyAll(names, im.bindings(clause.Variables)) &&
		unifyAll(singletons, im.bindings(clause.Singletons)) && m.unify(result, t)
}

// bindings returns Name = Variable for each name.
func (im *importer) bindings(names []term.Var) []cell {
	pairs := make([]cell, len(names))
	for i, name := range names {
		pairs[i] = im.structure(functorUnify, im.newAtom(string(name)), im.named[name])
	}
	return pairs
}

// formatHost serves the directives of format/2 that compute.
type formatHost struct{ *Machine }

func (h formatHost) Evaluate(expression term.Term) term.Term {
	return h.number(h.evaluate((&importer{Machine: h.Machine}).put(expression))).Term()
}

func (h formatHost) Output(goal term.Term) string {
	stored, streams := h.store(nil, (&importer{Machine: h.Machine}).put(goal)), h.db.Streams()
	previous, captured := streams.Output, streams.Capture()
	streams.Output = captured
	err := h.runAside(stored)
	h.checkIO(captured, streams.Close(captured))
	if streams.ByID(previous.ID) != nil {
		streams.Output = previous
	}
	if err != nil {
		h.rethrow(err)
	}
	return captured.Captured()
}

func formatted(m *Machine, s *stream.Stream, args []cell) bool {
	text, err := m.format(args[0], args[1], s.Column)
	return m.write(s, text) && m.checkFormat(err)
}

var functorFormat = known.functor("format", 2)

func (m *Machine) format(template, arguments cell, column int) (string, error) {
	m.running = functorFormat
	list := m.exportForWriting(arguments)
	values, proper := term.Items(list)
	if !proper {
		values = []term.Term{list}
	}
	return format.Text(m.anyText(template), values, column, &m.db.Operators, formatHost{m})
}

func (m *Machine) checkFormat(err error) bool {
	if err != nil {
		m.raise("format", m.newAtom(err.Error()))
	}
	return true
}

// givenNames reads a list of Name = Variable.
func (m *Machine) givenNames(list cell) map[term.Var]term.Var {
	names := map[term.Var]term.Var{}
	for _, pair := range m.items(list) {
		m.expect(m.functorOf(pair) == functorUnify, "pair", pair)
		name, variable := m.atomText(m.arg(pair, 0)), m.arg(pair, 1)
		if variable.isVar() && names[variableName(variable)] == "" {
			names[variableName(variable)] = term.Var(name)
		}
	}
	return names
}
