package modelfile_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hornalign/hornalign/internal/modelfile"
)

var format = modelfile.Format{Kind: "test", Version: 2}

func saved(tb testing.TB, format modelfile.Format, payload string) []byte {
	tb.Helper()
	var file bytes.Buffer
	require.NoError(tb, format.Write(&file, []byte(payload)))
	return file.Bytes()
}

func TestAnOlderVersionOpens(t *testing.T) {
	file, err := format.Open(strings.NewReader("hornalign test 1\nabc" + "\x61\x66\xf1\xba" + "\x00\x00\x00\x00\x00\x00\x00\x14"))
	require.NoError(t, err)
	assert.Equal(t, "abc", string(file.Payload))
	assert.Equal(t, 1, file.Version)
}

func TestOtherFilesAreRefusedByName(t *testing.T) {
	for want, file := range map[string][]byte{
		"upgrade hornalign": saved(t, modelfile.Format{Kind: "test", Version: 3}, ""),
		"this is a hmm model, and a test model is needed": saved(t, modelfile.Format{Kind: "hmm", Version: 1}, ""),
		"not a hornalign model":                           []byte("0-0 1-1\n"),
	} {
		_, err := format.Open(bytes.NewReader(file))
		assert.ErrorContains(t, err, want)
	}
}

func TestEveryTruncationAndEveryFlippedBitIsCaught(t *testing.T) {
	file := saved(t, format, "a payload\nof two lines")
	for at := range file {
		_, err := format.Open(bytes.NewReader(file[:at]))
		require.ErrorContains(t, err, "truncated", "cut at %d", at)
		for bit := range 8 {
			damaged := bytes.Clone(file)
			damaged[at] ^= 1 << bit
			_, err := format.Open(bytes.NewReader(damaged))
			require.Error(t, err, "bit %d of byte %d", bit, at)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(saved(f, format, "payload"))
	f.Fuzz(func(t *testing.T, file []byte) {
		if opened, err := format.Open(bytes.NewReader(file)); err == nil {
			require.True(t, bytes.Contains(file, opened.Payload))
		}
		opened, err := format.Open(bytes.NewReader(saved(t, format, string(file))))
		require.NoError(t, err)
		require.Equal(t, string(file), string(opened.Payload))
	})
}
