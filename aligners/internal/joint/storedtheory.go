package joint

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// storedTheory is what a model file holds of the theory.
type storedTheory struct {
	// Text is a rule file: the user's clauses and, once fitted, the induced ones after them.
	Text []byte
	// Name and Lines say where the user's clauses came from, for messages.
	Name  string
	Lines []int

	Closed bool // nothing is to be induced
	Fitted bool // the clauses are induced and weighed
	Given  int  // how many of them are the user's
	// Digest stands for what the user gave, which training then changes.
	Digest string
	// Summed says that a clause votes with its precision, and that the sum of
	// those, not its exponential, raises a link.
	Summed     bool
	Precisions []float32
	// Modes and bias of the user's background, until they have been used.
	Background string
	Named      []namedPair
}

const storedName = "the model's theory"

// hold makes a set the stored one.
func (s *storedTheory) hold(set *rules.Set) {
	s.Text, s.Name, s.Lines = []byte(textOf(set)), "", nil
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
	set, err := readTheory(storedName, string(s.Text))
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
