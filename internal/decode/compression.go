package decode

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Decompressed returns the content of a file that may be compressed. The errors of a broken archive are of the type [*Fault].
func Decompressed(r io.Reader) (io.Reader, error) {
	content, compression, err := decompress(bufio.NewReaderSize(&sticky{reader: r}, bufferSize))
	if err != nil {
		return nil, readFault(compression, err)
	} else if compression == "" {
		return content, nil
	}
	return readerFunc(func(buffer []byte) (int, error) {
		n, err := content.Read(buffer)
		if err != nil && !errors.Is(err, io.EOF) {
			err = readFault(compression, err)
		}
		return n, err
	}), nil
}

func readFault(compression string, err error) *Fault {
	if compression != "" {
		return &Fault{Cause: fmt.Sprintf("the %s archive is truncated or damaged (%v); copy it again", compression, err)}
	}
	return &Fault{Cause: err.Error()}
}

// decompress returns the content of r, and the name of its compression, if any.
func decompress(r *bufio.Reader) (content io.Reader, compression string, err error) {
	switch {
	case startsWith(r, "\x1f\x8b"):
		content, err = gzip.NewReader(r)
		return content, "gzip", err
	case startsWith(r, "\xfd7zXZ\x00"):
		archive := &xzArchive{packed: r}
		archive.content, err = xz.NewReader(readerFunc(archive.readPacked))
		return archive, "xz", err
	case startsWith(r, "\x28\xb5\x2f\xfd"), startsWith(r, "\x50\x2a\x4d\x18"): // the second is pzstd's
		content, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(256<<20))
		return content, "zstd", err
	case isBzip2(r):
		return bzip2.NewReader(r), "bzip2", nil
	}
	return r, "", nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(buffer []byte) (int, error) { return f(buffer) }

// xzArchive insists on the footer: the xz package takes an archive that is cut
// between two blocks for a whole one.
type xzArchive struct {
	packed, content io.Reader
	last            [2]byte // the last two bytes before any padding
}

func (a *xzArchive) readPacked(buffer []byte) (int, error) {
	n, err := a.packed.Read(buffer)
	for _, b := range buffer[:n] {
		if b != 0 {
			a.last = [2]byte{a.last[1], b}
		}
	}
	return n, err
}

func (a *xzArchive) Read(buffer []byte) (int, error) {
	n, err := a.content.Read(buffer)
	if errors.Is(err, io.EOF) && string(a.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func isBzip2(r *bufio.Reader) bool {
	for level := '1'; level <= '9'; level++ {
		if startsWith(r, "BZh"+string(level)+"1AY&SY") {
			return true
		}
	}
	return false
}
