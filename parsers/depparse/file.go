package depparse

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hornalign/hornalign/internal/modelfile"
)

var format = modelfile.Format{Kind: "parser", Version: 1}

// The sections of a payload. Each follows its length, which is a varint.
const (
	headerSection = iota // JSON
	tokenizerFeatures
	tokenizerWeights
	analyserFeatures
	analyserWeights
	sections
)

const featureBytes = 8

type header struct {
	TokenizerWidth int        `json:"tokenizer_width"`
	Joins          []string   `json:"joins"`
	Fused          *rewriter  `json:"fused"`
	Width          int        `json:"width"`
	Tags           []string   `json:"tags"`
	Analyses       []analysis `json:"analyses"`
	Relations      []string   `json:"relations"`
	Lemmas         *rewriter  `json:"lemmas"`
}

// Save writes the model with its format version and a checksum.
func (m *Model) Save(w io.Writer) error {
	t, a := m.tokenizer, m.analyser
	head, err := json.Marshal(header{t.width, t.joins, t.fused, a.width, a.tags, a.analyses, a.relations, m.lemmas})
	if err != nil {
		return err
	}
	var payload []byte
	for _, section := range [sections][]byte{head, t.vocabulary.encode(), t.network.Weights(), a.vocabulary.encode(), a.network.Weights()} {
		payload = append(binary.AppendUvarint(payload, uint64(len(section))), section...)
	}
	return format.Write(w, payload)
}

func (v *vocabulary) encode() (section []byte) {
	for _, f := range v.features {
		section = binary.LittleEndian.AppendUint64(section, uint64(f))
	}
	return section
}

func decodeVocabulary(section []byte) *vocabulary {
	features := make([]feature, len(section)/featureBytes)
	for k := range features {
		features[k] = feature(binary.LittleEndian.Uint64(section[k*featureBytes:]))
	}
	return newVocabulary(features)
}

// Load reads a model that this release or an earlier one saved.
func Load(r io.Reader) (*Model, error) {
	file, err := format.Open(r)
	if err != nil {
		return nil, err
	}
	model, err := decode(file.Payload)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", err, modelfile.ErrDamaged)
	}
	return model, nil
}

func decode(payload []byte) (*Model, error) {
	var parts [sections][]byte
	for k := range parts {
		size, n := binary.Uvarint(payload)
		if n <= 0 || size > uint64(len(payload)-n) {
			return nil, errors.New("a section is missing")
		}
		parts[k], payload = payload[n:][:size], payload[n:][size:]
	}
	var h header
	if err := json.Unmarshal(parts[headerSection], &h); err != nil {
		return nil, err
	}
	untagged := func(a analysis) bool { return a.UPOS < 0 || a.UPOS >= len(h.Tags) }
	if !validWidth(h.TokenizerWidth) || !validWidth(h.Width) || h.Fused == nil || h.Lemmas == nil ||
		len(h.Analyses) == 0 || len(h.Relations) == 0 || slices.ContainsFunc(h.Analyses, untagged) {
		return nil, errors.New("its parts do not fit together")
	}
	t := &tokenizer{width: h.TokenizerWidth, vocabulary: decodeVocabulary(parts[tokenizerFeatures]), joins: h.Joins, fused: h.Fused}
	a := &analyser{width: h.Width, vocabulary: decodeVocabulary(parts[analyserFeatures]), tags: h.Tags, analyses: h.Analyses, relations: h.Relations}
	t.build()
	a.build()
	h.Fused.index()
	h.Lemmas.index()
	return &Model{t, a, h.Lemmas}, errors.Join(t.network.SetWeights(parts[tokenizerWeights]), a.network.SetWeights(parts[analyserWeights]))
}
