package modelfile_test

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/property"
)

type entry struct {
	Word    string
	Weight  float32
	Offsets []int16
}

type small struct {
	LeastPhi2 float64
	Sides     [2]bool
	Renamed   string `model:"name"`
	Skipped   int    `model:"-"`
	Entries   []entry
}

// The bytes are written out by hand from docs/models.md.
func TestTheLayoutIsTheDocumentedOne(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, modelfile.Save(&file, "test", &small{0.5, [...]bool{true, false}, "x", 7, []entry{{"é", 1, []int16{-2}}, {"", -2, nil}}}))
	const head = "{\n \"least_phi2\": 0.5,\n \"sides\": [\n  true,\n  false\n ],\n \"name\": \"x\",\n \"entries\": 2\n}"
	want := fmt.Sprintf("hornalign test 3\nmodel json %d\n%s\n", len(head), head) +
		"model.entries.word# u32 8\n\x02\x00\x00\x00\x00\x00\x00\x00\n" +
		"model.entries.word utf8 2\né\n" +
		"model.entries.weight f32 8\n\x00\x00\x80\x3f\x00\x00\x00\xc0\n" +
		"model.entries.offsets# u32 8\n\x01\x00\x00\x00\x00\x00\x00\x00\n" +
		"model.entries.offsets i16 2\n\xfe\xff\n"
	footer := binary.BigEndian.AppendUint32(nil, crc32.Checksum([]byte(want), crc32.MakeTable(crc32.Castagnoli)))
	assert.Equal(t, want+string(binary.BigEndian.AppendUint64(footer, uint64(len(want)))), file.String())
}

type nested struct {
	Count int
	Bytes []byte
	Rows  []struct {
		Lists [][]string
		Maybe *entry
		Pair  [2]int64
		Flag  bool
		Big   uint64
		Exact float64
		Blob  []byte
	}
	Maybe *struct{ Words []string }
}

func TestAnyValueReadsBack(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		value := rapid.Make[nested]().Draw(t, "value")
		var file bytes.Buffer
		require.NoError(t, modelfile.Save(&file, "test", &value))
		var read nested
		require.NoError(t, modelfile.Load(&file, "test", &read))
		// An empty list comes back as nil, which gob does not tell apart either.
		var want, got bytes.Buffer
		require.NoError(t, errors.Join(gob.NewEncoder(&want).Encode(value), gob.NewEncoder(&got).Encode(read)))
		require.Equal(t, want.Bytes(), got.Bytes())
	})
}

func TestWhatAFileLeavesOutKeepsItsValue(t *testing.T) {
	value := small{LeastPhi2: 0.25}
	require.NoError(t, modelfile.Load(bytes.NewReader(saved(t, modelfile.Current("test"), "model json 12\n{\"name\":\"x\"}\n")), "test", &value))
	assert.Equal(t, small{LeastPhi2: 0.25, Renamed: "x"}, value)
}

func TestAFaultySectionIsNamed(t *testing.T) {
	document := func(text string) string { return fmt.Sprintf("model json %d\n%s\n", len(text), text) }
	for payload, want := range map[string]string{
		"":                                  `no section "model"`,
		"model json 99\n{}\n":               "does not start a new section",
		document(`{}`) + document(`{}`):     "does not start a new section",
		document(`{"title": "x"}`):          `model has no member "title"`,
		document(`{"name": 1}`):             "model.name cannot be 1",
		document(`{"sides": [true]}`):       "model.sides is not an array of 2",
		document(`{"entries": 1}`):          "the columns of model.entries do not hold 1 items",
		document(`{"entries": 4000000000}`): "the columns of model.entries do not hold",
		document(`{}`) + "model.entries.weight f32 4\n\x00\x00\x00\x00\n": "model.entries.weight has more",
	} {
		err := modelfile.Load(bytes.NewReader(saved(t, modelfile.Current("test"), payload)), "test", new(small))
		require.ErrorIs(t, err, modelfile.ErrDamaged)
		require.ErrorContains(t, err, want)
	}
}

func FuzzLoad(f *testing.F) {
	parts, err := modelfile.Marshal("model", new(rapid.Make[nested]().Example(3)))
	require.NoError(f, err)
	f.Add(string(bytes.Join(parts, nil)))
	f.Fuzz(func(t *testing.T, payload string) {
		if err := modelfile.Load(bytes.NewReader(saved(t, modelfile.Current("test"), payload)), "test", new(nested)); err != nil {
			require.ErrorIs(t, err, modelfile.ErrDamaged)
		}
	})
}
