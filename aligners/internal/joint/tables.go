package joint

import (
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// A large model is saved with the tables that follow from its counts, and is then ready as soon as its file is open.

// tablesLayout must rise with any change to what listTables names, or to how that is derived.
const tablesLayout = 1

// leastTabulated is the number of links below which the tables are built in under a tenth of a second, and not worth their size.
const leastTabulated = 10_000

// bulky are the lists of the state that the tables stand in for.
var bulky = []string{"model.links", "model.affi", "model.jumps", "model.nulls", "model.languages.0.words", "model.languages.1.words", "model.languages.0.added", "model.languages.1.added"}

func (m *Model) listTables(t *modelfile.Tables) {
	list := func(l *vocabulary.List) {
		modelfile.Table(t, &l.Text)
		modelfile.Table(t, &l.Ends)
	}
	texts := func(all ...*vocabulary.Texts) {
		for _, v := range all {
			list(&v.List)
			modelfile.Table(t, &v.Slots)
		}
	}
	for side := range m.languages {
		l := &m.languages[side]
		modelfile.Single(t, &l.tokens)
		list(&l.clitics)
		texts(&l.tags, &l.relations, &l.endings, &l.signatures, &l.words)
		modelfile.Table(t, &l.types)
		modelfile.Table(t, &m.lexicon.common[side])
		modelfile.Table(t, &m.jumps[side].places)
		modelfile.Table(t, &m.jumps[side].distinct)
		modelfile.Table(t, &m.nulls[side].byKind)
		modelfile.Table(t, &m.nulls[side].byStem)
		modelfile.Table(t, &l.counts)
		list(&l.sorted)
		for level := range l.stems {
			texts(&l.stems[level])
		}
	}
	modelfile.Single(t, &m.lexicon.total)
	modelfile.Table(t, &m.affinities)
	modelfile.Table(t, &m.affixes)
	for level := range m.lexicon.levels {
		table := &m.lexicon.levels[level]
		modelfile.Table(t, &table.rows)
		modelfile.Table(t, &table.blocks)
		modelfile.Table(t, &table.pairs)
		modelfile.Table(t, &table.targets)
	}
}

// fromTables returns nil if a file has none that can be used. The bulky part of its state is left unread.
func fromTables(file *modelfile.File) *Model {
	m := &Model{state: state{Settings: version1Settings()}, file: file, finished: true, lexicon: &lexicon{}}
	s := &m.state
	for side := range m.languages {
		m.languages[side].wordTypes = &wordTypes{pieces: pieces{settings: &s.Settings.Words}}
	}
	if !file.ReadTables(tablesLayout, m.listTables) || modelfile.LoadExcept(file, s, bulky...) != nil {
		return nil
	}
	s.Settings.Lexicon.configure(m.lexicon)
	for side := range m.languages {
		s.Settings.Null.configure(&m.nulls[side])
		m.languages[side].classes, m.languages[side].leans = s.Languages[side].Classes, s.Languages[side].Leans
	}
	return m
}

// wholeState returns a copy of the state, with any part that was left in the file.
func (m *Model) wholeState() (state, error) {
	whole := m.state
	if m.file == nil {
		return whole, nil
	}
	var stored state
	err := modelfile.Load(m.file, m.file.Kind, &stored)
	whole.Languages, whole.Links, whole.Affinities, whole.Affixes, whole.Jumps, whole.Nulls = stored.Languages, stored.Links, stored.Affinities, stored.Affixes, stored.Jumps, stored.Nulls
	return whole, err
}
