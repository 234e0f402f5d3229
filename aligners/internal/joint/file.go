package joint

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"strings"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// The payload of format version 1 is the state. That of version 2 has before it a
// line of JSON, the theory as a rule file, and a zero byte. A model that has no
// theory of its own yet is written as version 1, so that a checkpoint folder of
// that version is still recognised by its untrained model.

// storedTheory is what a model file holds of the theory.
type storedTheory struct {
	// text has the user's clauses and, once fitted, the induced ones after them.
	text string
	// Name and Lines say where the user's clauses came from, for messages.
	Name  string `json:"name,omitempty"`
	Lines []int  `json:"lines,omitempty"`

	Closed bool `json:"closed,omitempty"` // nothing is to be induced
	Fitted bool `json:"fitted,omitempty"` // the clauses are induced and weighed
	Given  int  `json:"given,omitempty"`  // how many of them are the user's
	// Modes and bias of the user's background, until they have been used.
	Background string      `json:"background,omitempty"`
	Named      []namedPair `json:"named,omitempty"`
}

// isUsual reports whether there is nothing to store.
func (s *storedTheory) isUsual() bool { return s.text == "" && !s.Closed && !s.Fitted }

const storedName = "the model's theory"

// hold makes a set the stored one.
func (s *storedTheory) hold(set *rules.Set) {
	s.text, s.Name, s.Lines = textOf(set), "", nil
	for _, rule := range set.Rules {
		if s.Lines = append(s.Lines, rule.Line); rule.Line > 0 && set.Name != "" && set.Name != storedName {
			s.Name = filepath.Base(set.Name)
		}
	}
	if s.Name == "" {
		s.Lines = nil
	}
}

func (s *storedTheory) read() (*rules.Set, error) {
	set, err := readTheory(storedName, s.text)
	if err == nil && len(s.Lines) == len(set.Rules) && s.Name != "" {
		set.Name = s.Name
		for at, line := range s.Lines {
			set.Rules[at].Line = line
		}
	}
	return set, err
}

// backgroundText writes what induction needs of a background, besides its definitions.
func backgroundText(background *ilp.Source) string {
	var text strings.Builder
	settings := ilp.DefaultSettings()
	background.Configure(&settings)
	text.WriteString(rules.Rule{Clause: term.New(":-", term.New("set", term.Atom("minpos"), term.Int(settings.MinPositives)))}.String() + "\n")
	for _, mode := range background.Modes {
		text.WriteString(":- " + mode.String() + ".\n")
	}
	for _, program := range background.Programs {
		for _, clause := range program.Clauses {
			text.WriteString(rules.Rule{Clause: clause.Term}.String() + "\n")
		}
	}
	return text.String()
}

func (s *storedTheory) background() (*ilp.Source, error) {
	if s.Background == "" {
		return nil, nil
	}
	name, text, _ := strings.Cut(s.Background, "\n")
	return ilp.ReadSource(strings.NewReader(text), cmp.Or(name, "the background"))
}

func format(guided bool) modelfile.Format {
	if guided {
		return modelfile.Format{Kind: "guided", Version: 2}
	}
	return modelfile.Format{Kind: "hmm", Version: 1}
}

func init() { modelfile.FixTypes(&state{}) }

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	if m.err != nil {
		return m.err
	}
	f := format(m.state.Config.Guided)
	if m.stored.isUsual() {
		f.Version = 1
		return f.Encode(w, &m.state)
	}
	var payload bytes.Buffer
	if err := json.NewEncoder(&payload).Encode(m.stored); err != nil {
		return err
	}
	payload.WriteString(m.stored.text + "\x00")
	if err := modelfile.Marshal(&payload, &m.state); err != nil {
		return err
	}
	return f.Write(w, payload.Bytes())
}

// Load reads a guided or an hmm model.
func Load(r io.Reader, guided bool) (*Model, error) {
	payload, version, err := format(guided).Read(r)
	if err != nil {
		return nil, err
	}
	m := &Model{}
	if version > 1 {
		head, rest, _ := bytes.Cut(payload, []byte("\n"))
		text, rest, found := bytes.Cut(rest, []byte{0})
		if payload, m.stored.text = rest, string(text); !found || json.Unmarshal(head, &m.stored) != nil {
			return nil, modelfile.ErrDamaged
		}
	}
	if err := modelfile.Unmarshal(payload, &m.state); err != nil {
		return nil, err
	}
	if m.state.Round > 0 {
		m.numberWords()
		m.estimate()
	}
	m.indexNamed()
	if err := m.compile(context.Background()); err != nil {
		return nil, err
	}
	return m, nil
}
