package extract

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/klauspost/compress/s2"
)

// sorter sorts records by their bytes. Whenever it holds so many bytes, they go to a temporary file as a sorted run.
type sorter struct {
	most    int
	text    []byte
	records []held
	file    *os.File
	ends    []int64 // of the runs
	err     error
}

// held is a record in the text. Its first bytes settle most comparisons.
type held struct {
	prefix     [2]uint64
	start, end int
}

const (
	heldSize  = 32
	blockSize = 64 << 10
)

func (s *sorter) add(record []byte) {
	if len(s.text)+heldSize*len(s.records) >= s.most {
		s.spill()
	}
	var first [16]byte
	copy(first[:], record)
	s.records = append(s.records, held{[2]uint64{binary.BigEndian.Uint64(first[:]), binary.BigEndian.Uint64(first[8:])}, len(s.text), len(s.text) + len(record)})
	s.text = append(s.text, record...)
}

func (s *sorter) sort() {
	slices.SortFunc(s.records, func(a, b held) int {
		if a.prefix[0] != b.prefix[0] {
			return cmp.Compare(a.prefix[0], b.prefix[0])
		} else if a.prefix[1] != b.prefix[1] {
			return cmp.Compare(a.prefix[1], b.prefix[1])
		}
		return bytes.Compare(s.text[a.start:a.end], s.text[b.start:b.end])
	})
}

func (s *sorter) spill() {
	if s.err == nil {
		if err := s.writeRun(); err != nil {
			s.err = fmt.Errorf("cannot sort in a temporary file: %w; set TMPDIR to a folder with room", err)
		}
	}
	s.text, s.records = s.text[:0], s.records[:0]
}

func (s *sorter) writeRun() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "hornalign-phrases-"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where that works, not even a kill leaves it behind
	}
	s.sort()
	packer, length := s2.NewWriter(s.file, s2.WriterBlockSize(blockSize), s2.WriterConcurrency(1)), []byte(nil)
	for _, r := range s.records {
		length = binary.AppendUvarint(length[:0], uint64(r.end-r.start))
		_, _ = packer.Write(length) // Close has any error
		_, _ = packer.Write(s.text[r.start:r.end])
	}
	if err := packer.Close(); err != nil {
		return err
	}
	end, err := s.file.Seek(0, io.SeekCurrent)
	s.ends = append(s.ends, end)
	return err
}

// each visits the records in order, and uses them up. A record is good until visit returns.
func (s *sorter) each(ctx context.Context, visit func(record []byte) error) error {
	if s.file != nil || s.err != nil {
		s.spill()
		s.text, s.records = nil, nil
		return s.merge(ctx, visit)
	}
	s.sort()
	for _, r := range s.records {
		if err := cmp.Or(ctx.Err(), visit(s.text[r.start:r.end])); err != nil {
			return err
		}
	}
	s.text, s.records = nil, nil
	return nil
}

func (s *sorter) merge(ctx context.Context, visit func(record []byte) error) error {
	var open runs
	start, err := int64(0), s.err
	for _, end := range s.ends {
		r := &run{reader: bufio.NewReader(s2.NewReader(io.NewSectionReader(s.file, start, end-start), s2.ReaderMaxBlockSize(blockSize)))}
		open, start, err = append(open, r), end, cmp.Or(err, r.next())
	}
	for heap.Init(&open); len(open) > 0 && err == nil; {
		if err = cmp.Or(ctx.Err(), visit(open[0].record)); err != nil {
			break
		}
		if err = open[0].next(); errors.Is(err, io.EOF) {
			err = nil
			heap.Pop(&open)
		} else {
			heap.Fix(&open, 0)
		}
	}
	return err
}

func (s *sorter) close() {
	if s.file != nil {
		_, _ = s.file.Close(), os.Remove(s.file.Name()) // it is gone already, as a rule
	}
}

type run struct {
	reader *bufio.Reader
	record []byte
}

func (r *run) next() error {
	length, err := binary.ReadUvarint(r.reader)
	if err == nil {
		r.record = slices.Grow(r.record[:0], int(length))[:length]
		_, err = io.ReadFull(r.reader, r.record)
	}
	return err
}

// runs is a heap, by their next records.
type runs []*run

func (h *runs) Len() int           { return len(*h) }
func (h *runs) Less(i, j int) bool { return bytes.Compare((*h)[i].record, (*h)[j].record) < 0 }
func (h *runs) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *runs) Push(r any)         { *h = append(*h, r.(*run)) }

func (h *runs) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
