package maxent

import (
	"bytes"
	"io"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/aligners/hmm"
	"github.com/hornalign/hornalign/aligners/ibm1"
	"github.com/hornalign/hornalign/internal/modelfile"
)

const kind = "maxent"

// weight is the λ of a feature in each head.
type weight struct {
	Key    key
	Values [heads]float32
}

type state struct {
	Search     Search `model:"options"`
	Settings   settings
	Without    Parts
	Languages  [2]language
	AffixRules []key
	Weights    []weight
	Unjudged   [2][]key // the classes of words that the gold hardly speaks of, sorted
}

type savedSenses struct {
	Form    string
	Synsets []uint32
}

// file holds the part of WordNet that the model uses, and the files of the models within it.
type file struct {
	State               state
	WordNet             [len(wordClasses)][]savedSenses
	Guided, HMM, Model1 []byte
}

// Save writes the model.
func (m *Model) Save(w io.Writer) (err error) {
	f := file{State: m.state}
	if m.wordNet != nil {
		for c, class := range m.wordNet.classes {
			for _, form := range slices.Sorted(maps.Keys(class)) {
				f.WordNet[c] = append(f.WordNet[c], savedSenses{form, class[form]})
			}
		}
	}
	if m.guided != nil {
		f.Guided = modelfile.Nested(m.guided.Save, &err)
	}
	if m.hmm != nil {
		f.HMM = modelfile.Nested(m.hmm.Save, &err)
	}
	if m.model1 != nil {
		f.Model1 = modelfile.Nested(m.model1.Save, &err)
	}
	if err != nil {
		return err
	}
	return modelfile.Save(w, kind, &f)
}

// Load reads what Save wrote.
func Load(r io.Reader) (m *Model, err error) {
	f := file{State: state{Settings: version1Settings}}
	if err := modelfile.Load(r, kind, &f); err != nil {
		return nil, err
	}
	if f.State.Search.check() != nil || !f.State.Settings.usable() {
		return nil, modelfile.ErrDamaged
	}
	m = &Model{state: f.State, affixRules: setOf(f.State.AffixRules), wordNet: new(WordNet)}
	m.indexWeights()
	for side := range m.state.Languages {
		m.state.Languages[side].settings = &m.state.Settings
	}
	for c, class := range f.WordNet {
		m.wordNet.classes[c] = synsets{}
		for _, senses := range class {
			m.wordNet.classes[c][senses.Form] = senses.Synsets
		}
	}
	if f.Guided != nil {
		m.guided, err = guided.Load(bytes.NewReader(f.Guided))
	}
	if f.HMM != nil && err == nil {
		m.hmm, err = hmm.Load(bytes.NewReader(f.HMM))
	}
	if f.Model1 != nil && err == nil {
		m.model1, err = ibm1.Load(bytes.NewReader(f.Model1))
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}
