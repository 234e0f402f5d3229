package modelfile

import (
	"bufio"
	"hash/crc32"
	"io"
	"os"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// attachedFor is how long a mapped file is relied on not to change.
const attachedFor = 200 * time.Millisecond

// Map opens a plain file of the current version without holding it: its pages are loaded as they are
// needed. It returns nil for any other file. A program that goes on gets a copy in their place, after which the file may
// change. The memory is never freed.
func Map(path string) (*File, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, nil //nolint:nilerr // whoever reads the file says why
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	format, formatErr := Peek(bufio.NewReader(file))
	size, sizeErr := file.Seek(0, io.SeekEnd)
	if formatErr != nil || sizeErr != nil || format.Version != Version || size != int64(int(size)) {
		return nil, file.Close()
	}
	address, err := unix.MmapPtr(int(file.Fd()), 0, nil, uintptr(size), unix.PROT_READ, unix.MAP_PRIVATE)
	if err != nil {
		return nil, file.Close()
	}
	defer func() { time.AfterFunc(attachedFor, func() { detach(file, address, uintptr(size)) }) }()
	return checked(format, unsafe.Slice((*byte)(address), size), func(end int) (uint32, error) {
		checksum := crc32.New(castagnoli) // by reading, or every page would be loaded
		_, err := io.CopyBuffer(checksum, io.NewSectionReader(file, 0, int64(end)), make([]byte, 128<<10))
		return checksum.Sum32(), err
	})
}

// detach puts a copy of a file in the place of its mapping, in one step. If it cannot, the mapping stays.
func detach(file *os.File, address unsafe.Pointer, size uintptr) {
	defer file.Close()
	fresh, err := unix.MmapPtr(-1, 0, nil, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		return
	}
	_ = unix.Madvise(unsafe.Slice((*byte)(fresh), size), unix.MADV_HUGEPAGE) // only a hint
	if _, err = file.ReadAt(unsafe.Slice((*byte)(fresh), size), 0); err == nil {
		_, err = unix.MremapPtr(fresh, size, address, size, unix.MREMAP_MAYMOVE|unix.MREMAP_FIXED)
	}
	if err != nil {
		_ = unix.MunmapPtr(fresh, size) // nothing more can be done
	}
}
