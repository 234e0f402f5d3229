package dictionary

import (
	"bytes"
	"io"
	"strings"

	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/internal/apertium"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
)

const kind = "dictionary"

type state struct {
	Settings   Settings `model:"options"`
	Tuning     tuning   `model:"settings"`
	Dictionary bitext.Dictionary
	Apertium   string
	Given      []givenSentence
}

// file holds the files of the base within it.
type file struct {
	State                    state
	Guided, Forward, Reverse []byte
}

// open returns a model that lacks only its statistical alignments.
func open(s state) (m *Model, err error) {
	m = &Model{state: s, lexicon: newLexicon(s.Dictionary, s.Tuning), given: map[string][]Unit{}}
	for _, given := range s.Given {
		for _, unit := range given.Units {
			if err := unit.check(strings.Count(given.Key, "\n") + 1); err != nil {
				return nil, modelfile.ErrDamaged
			}
		}
		m.given[given.Key] = append(m.given[given.Key], given.Units...)
	}
	if s.Apertium != "" {
		m.translator, err = apertium.Start(s.Apertium)
	}
	return m, err
}

// Save writes the model, with its dictionary and the candidates that it was given.
func (m *Model) Save(w io.Writer) (err error) {
	f := file{State: m.state}
	if m.base.guided != nil {
		f.Guided = modelfile.Nested(m.base.guided.Save, &err)
	} else {
		f.Forward, f.Reverse = modelfile.Nested(m.base.forward.Save, &err), modelfile.Nested(m.base.reverse.Save, &err)
	}
	if err != nil {
		return err
	}
	return modelfile.Save(w, kind, &f)
}

// Load reads what Save wrote. A model that was trained with Apertium starts it again.
func Load(r io.Reader) (*Model, error) {
	f := file{State: state{Tuning: version1Tuning}}
	if err := modelfile.Load(r, kind, &f); err != nil {
		return nil, err
	}
	b, err := f.base()
	if err != nil {
		return nil, err
	}
	m, err := open(f.State)
	if err != nil {
		return nil, err
	}
	m.base = b
	return m, nil
}

func (f *file) base() (b base, err error) {
	if f.Guided != nil {
		b.guided, err = guided.Load(bytes.NewReader(f.Guided))
	} else if b.forward, err = hmm.Load(bytes.NewReader(f.Forward)); err == nil {
		b.reverse, err = hmm.Load(bytes.NewReader(f.Reverse))
	}
	return b, err
}
