package decode_test

import (
	"bytes"
	"errors"
	"io"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"
	"github.com/xuri/excelize/v2"

	"github.com/hornalign/hornalign/internal/decode"
)

func FuzzLines(f *testing.F) {
	for _, text := range []string{"a\r\nb\xe9\rc\n", "\xef\xbb\xbfe\xcc\x81\r\r", "\xff\xfea\x00\n\x00", "\x00a\x00b\x00\n", "<?xml encoding='koi8-r'?>\xc1", "charset=GBK\\n\"\n\xb0\xa1"} {
		f.Add([]byte(text), "", false)
	}
	var packed bytes.Buffer
	packer, err := xz.NewWriter(&packed)
	require.NoError(f, err)
	_, err = packer.Write([]byte("<a>\x82\xa0</a>\n"))
	require.NoError(f, errors.Join(err, packer.Close()))
	f.Add(packed.Bytes(), "shift_jis", true)
	book := excelize.NewFile()
	require.NoError(f, book.SetSheetRow("Sheet1", "A1", &[]string{"a", "b"}))
	sheet, err := book.WriteToBuffer()
	require.NoError(f, err)
	f.Add(sheet.Bytes(), "", false)

	f.Fuzz(func(t *testing.T, file []byte, encoding string, inPieces bool) {
		if decode.CheckEncoding(encoding) != nil {
			encoding = ""
		}
		lines, err := decode.Open(bytes.NewReader(file), encoding, func(*decode.Fault) {})
		for read := 0; err == nil && read < 1000; read++ {
			var line []byte
			if inPieces {
				line, _, err = lines.Piece()
			} else {
				line, err = lines.Next()
			}
			require.True(t, utf8.Valid(line) && !bytes.ContainsAny(line, "\x00\r\n"), "%q", line)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			require.ErrorAs(t, err, new(*decode.Fault))
		}
	})
}
