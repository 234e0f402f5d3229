package joint

import (
	_ "embed" // for the weights
	"encoding/json"
	"io"
	"slices"
	"strings"
)

// Weights are the settings that are fitted to gold links. None belongs to a word or a language.
type Weights struct {
	// Trees and Text weigh the cues to an attachment, with trees and without.
	Trees, Text attachmentCues
	// Passes are those of the last stage.
	Passes []passWeights
}

// passWeights lists the cues that have a weight in one pass.
type passWeights []cueWeights

// cueWeights are those of one cue in each situation. Joined is for the cue of the word that a link joins.
type cueWeights struct {
	Cue                            string
	Best, Joining, Joined, Outdone float32
}

// weightsJSON is written by the program in the folder fit.
//
//go:embed weights.json
var weightsJSON []byte

// DefaultWeights returns those that a new model starts with.
func DefaultWeights() (w Weights) {
	if err := json.Unmarshal(weightsJSON, &w); err != nil {
		panic(err) // the text is part of the program
	}
	return w
}

// NeutralWeights returns those that fitting starts from: two passes that only add the weights of the attaching clauses.
func NeutralWeights() Weights {
	whole := func(cue int) cueWeights { return cueWeights{Cue: cueNames[cue].name, Best: 1, Joining: 1, Outdone: 1} }
	return Weights{Passes: []passWeights{{whole(confidenceOddsCue), whole(attachingCue)}, {whole(confidenceOddsCue)}}}
}

// Write writes the weights as JSON, a cue to a line.
func (w Weights) Write(out io.Writer) error {
	text, err := json.Marshal(w)
	if err == nil {
		_, err = strings.NewReplacer(`{"Cue"`, "\n"+`{"Cue"`, `,"Text"`, ",\n"+`"Text"`, `,"Passes"`, ",\n"+`"Passes"`).WriteString(out, string(text)+"\n")
	}
	return err
}

// SetWeights replaces the model's weights. No other call may be under way.
func (m *Model) SetWeights(w Weights) {
	s := &m.state.Settings
	s.Attachment.Trees, s.Attachment.Text, s.Decision.Passes = w.Trees, w.Text, w.Passes
	m.layOutWeights()
}

// passVectors are the weights of one pass, laid out as the cues are.
type passVectors [situations]cueVector

func (m *Model) layOutWeights() {
	m.weights = nil
	m.repeated.Store(nil)
	for _, pass := range m.state.Settings.Decision.Passes {
		if m.state.Config.Guided {
			m.weights = append(m.weights, pass.vectors())
		}
	}
}

func cueNamed(name string) int {
	return slices.IndexFunc(cueNames[:], func(cue cueName) bool { return cue.name == name })
}

func (p passWeights) known() bool {
	return !slices.ContainsFunc(p, func(w cueWeights) bool { return cueNamed(w.Cue) < 0 })
}

func (p passWeights) vectors() (v passVectors) {
	for _, w := range p {
		cue := cueNamed(w.Cue)
		if v[unrivalled][cue], v[joining][cue], v[outdone][cue] = w.Best, w.Joining, w.Outdone; cue >= linkCues {
			v[joining][cue+wordCues] = w.Joined
		}
	}
	return v
}

// named undoes [passWeights.vectors].
func (v *passVectors) named() (p passWeights) {
	for cue, name := range cueNames {
		w := cueWeights{Best: v[unrivalled][cue], Joining: v[joining][cue], Outdone: v[outdone][cue]}
		if cue >= linkCues {
			w.Joined = v[joining][cue+wordCues]
		}
		if w != (cueWeights{}) {
			w.Cue = name.name
			p = append(p, w)
		}
	}
	return p
}
