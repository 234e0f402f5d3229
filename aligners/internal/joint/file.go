package joint

import (
	"context"
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/tally"
	"github.com/hornalign/hornalign/aligners/internal/wordclass"
	"github.com/hornalign/hornalign/internal/modelfile"
)

// state is what a model file holds. Everything else is derived from it.
type state struct {
	Theory     storedTheory
	Config     Config `model:"options"`
	Settings   settings
	Round      int
	Cells      int64         // candidate links in the corpus
	Repeats    []tally.Entry // the pairs that the corpus has more than once, until training ends
	Languages  [2]savedLanguage
	Links      []tally.Entry // by source and target word
	Affinities [traits]tally.Sparse
	Affixes    tally.Sparse
	Jumps      [2]tally.Sparse
	Nulls      [2]tally.Sparse
	Rules      []pathCount `model:"-"` // only until a model of format version 1 is migrated
}

type savedLanguage struct {
	Words, Tags, Relations []tally.Named
	Added                  []tally.Named // the words of the updates
	Classes                []wordclass.Class
	Leans                  []float32
}

func kind(guided bool) string {
	if guided {
		return "guided"
	}
	return "hmm"
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	if m.err != nil {
		return m.err
	}
	whole, err := m.wholeState()
	if err != nil {
		return err
	}
	if m.finished && len(whole.Links) >= leastTabulated {
		return modelfile.SaveWithTables(w, kind(m.state.Config.Guided), &whole, tablesLayout, m.listTables)
	}
	return modelfile.Save(w, kind(m.state.Config.Guided), &whole)
}

// Load reads a guided or an hmm model.
func Load(r io.Reader, guided bool) (*Model, error) {
	file, err := modelfile.Current(kind(guided)).Open(r)
	if err != nil {
		return nil, err
	}
	m := fromTables(file)
	if m == nil {
		m, err = fromCounts(file)
	}
	if err != nil {
		return nil, err
	}
	if s := &m.state; s.Config.check() != nil || s.Config.Guided != guided || !s.Settings.usable() || s.Round < 0 || s.Cells < 0 {
		return nil, modelfile.Damagedf("an option or a setting is out of range")
	}
	if m.layOutWeights(); m.file != nil {
		m.indexKnowledge()
	} else if m.state.Round > 0 {
		if m.numberWords(); !m.tablesFit() {
			return nil, modelfile.Damagedf("its tables do not fit its words")
		}
		m.estimate()
	}
	m.indexNamed()
	if err := m.compile(context.Background()); err != nil {
		return nil, err
	}
	if given := m.state.Theory.Given; given < 0 || given > len(m.Rules().Rules) {
		return nil, modelfile.Damagedf("it lacks some of its %d given clauses", given)
	}
	return m, nil
}

func fromCounts(file *modelfile.File) (*Model, error) {
	m := &Model{state: state{Settings: version1Settings()}}
	if file.Version < modelfile.Version {
		return m, m.migrate(file)
	}
	return m, modelfile.Load(file, file.Kind, &m.state)
}

// tablesFit reports whether the stored tables can be indexed by the numbers of the words.
func (m *Model) tablesFit() bool {
	s := &m.state
	for side := range m.languages {
		l, saved := &m.languages[side], &s.Languages[side]
		classes := 0
		if s.Config.Guided && s.Round > 1 {
			classes = l.signatures.Len() + 1
		}
		if len(saved.Classes) != classes || len(saved.Leans) != classes || classes > 0 && int(slices.Max(saved.Classes)) >= s.Settings.Words.Classes ||
			!s.Jumps[side].Fits(jumpCells) || !s.Nulls[side].Fits(nullCells(l)) {
			return false
		}
	}
	for at, link := range s.Links {
		e, f := link.Key.Split()
		if min(e, f) < 0 || int(e) >= len(m.languages[source].types) || int(f) >= len(m.languages[target].types) || at > 0 && link.Key <= s.Links[at-1].Key {
			return false
		}
	}
	return (s.Affixes.Fits(affixCells) || !m.decides() && s.Affixes.Fits(0)) && !slices.ContainsFunc(s.Affinities[:], func(counts tally.Sparse) bool { return !counts.Fits(categories * categories) })
}
