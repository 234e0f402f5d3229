package phrase

import (
	"cmp"
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners/internal/onetoone"
	"github.com/hornalign/hornalign/internal/modelfile"
)

const kind = "phrase"

type association struct {
	Classes classPair
	Phi2    float32
}

type stored struct {
	Settings       onetoone.Settings
	Source, Target selector
	Inner          InnerLinks
	Associations   []association
	Words          *onetoone.Stored
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	saved := stored{Settings: m.phrases.source.settings, Source: m.phrases.source, Target: m.phrases.target, Inner: m.phrases.inner}
	for classes, phi2 := range m.phrases.phi2 {
		saved.Associations = append(saved.Associations, association{classes, phi2})
	}
	slices.SortFunc(saved.Associations, func(a, b association) int {
		return cmp.Or(cmp.Compare(a.Classes.Source, b.Classes.Source), cmp.Compare(a.Classes.Target, b.Classes.Target))
	})
	if m.words != nil {
		saved.Words = new(m.words.Store())
	}
	return modelfile.Save(w, kind, &saved)
}

// Load reads what [Model.Save] wrote.
func Load(r io.Reader) (*Model, error) {
	saved := stored{Settings: onetoone.Version1Settings}
	err := modelfile.Load(r, kind, &saved)
	if err != nil {
		return nil, err
	}
	saved.Source.settings, saved.Target.settings = saved.Settings, saved.Settings
	m := &Model{phrases: linker{saved.Source, saved.Target, saved.Inner, map[classPair]float32{}}}
	for _, a := range saved.Associations {
		m.phrases.phi2[a.Classes] = a.Phi2
	}
	if saved.Words != nil {
		if m.words, err = saved.Words.Restore(saved.Settings); err != nil {
			return nil, err
		}
	}
	return m, nil
}
