package onetoone

import (
	"cmp"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/vocabulary"
)

// Stored is a model in the form that is saved.
type Stored struct {
	Search                    Search
	Source, Target, Relations []string
	Tables                    tables
	Features                  []feature
	Ratios                    []float32 // by feature
}

// Store returns the model with everything in a fixed order.
func (m *Model) Store() Stored {
	stored := Stored{Search: m.search, Source: m.source.Words(), Target: m.target.Words(), Relations: m.relations.Words(), Tables: m.tables}
	stored.Features = slices.SortedFunc(maps.Keys(m.tables.ratios), func(a, b feature) int {
		return cmp.Or(cmp.Compare(a.Entry, b.Entry), cmp.Compare(a.Slot, b.Slot), cmp.Compare(a.Term, b.Term))
	})
	for _, f := range stored.Features {
		stored.Ratios = append(stored.Ratios, m.tables.ratios[f])
	}
	return stored
}

// Restore undoes [Model.Store], given the settings that the model was trained with.
func (s Stored) Restore(settings Settings) (*Model, error) {
	if s.Search.check() != nil || settings.StemLetters < 1 || len(s.Features) != len(s.Ratios) ||
		len(s.Tables.SourceNull) != len(s.Source) || len(s.Tables.TargetNull) != len(s.Target) {
		return nil, modelfile.ErrDamaged
	}
	m := &Model{search: s.Search, settings: settings, source: vocabulary.New(s.Source), target: vocabulary.New(s.Target), relations: vocabulary.New(s.Relations), tables: s.Tables}
	m.tables.index = make(map[wordPair]int32, len(s.Tables.Entries))
	for at, e := range s.Tables.Entries {
		m.tables.index[e.Words] = int32(at)
	}
	m.tables.ratios = make(map[feature]float32, len(s.Features))
	for at, f := range s.Features {
		m.tables.ratios[f] = s.Ratios[at]
	}
	return m, nil
}
