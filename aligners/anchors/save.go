package anchors

import (
	"bytes"
	"io"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/internal/modelfile"
)

const kind = "anchors"

// version1Settings are those of every model of format version 1, which holds none. They never change.
var version1Settings = settings{0.9, 0.35, 2}

type savedModel struct {
	Least    bounds
	Settings settings
	Entries  []savedEntry
	HMM      []byte // a model file, or nothing
}

type savedEntry struct {
	Source, Target string
	Phi2           float32
}

// Save writes the model as one versioned, checksummed file.
func (m *Model) Save(w io.Writer) (err error) {
	saved := savedModel{Least: m.association.least, Settings: m.association.settings}
	for _, source := range slices.Sorted(maps.Keys(m.association.phi2)) {
		row := m.association.phi2[source]
		for _, target := range slices.Sorted(maps.Keys(row)) {
			saved.Entries = append(saved.Entries, savedEntry{source, target, row[target]})
		}
	}
	if m.hmm != nil {
		if saved.HMM = modelfile.Nested(m.hmm.Save, &err); err != nil {
			return err
		}
	}
	return modelfile.Save(w, kind, &saved)
}

// Load reads what Save wrote.
func Load(r io.Reader) (*Model, error) {
	saved := savedModel{Settings: version1Settings}
	err := modelfile.Load(r, kind, &saved)
	if err != nil {
		return nil, err
	}
	model := &Model{association: newAssociation(saved.Least, saved.Settings)}
	for _, entry := range saved.Entries {
		model.association.add(entry.Source, entry.Target, entry.Phi2)
	}
	if len(saved.HMM) > 0 {
		if model.hmm, err = hmm.Load(bytes.NewReader(saved.HMM)); err != nil {
			return nil, err
		}
	}
	return model, nil
}
