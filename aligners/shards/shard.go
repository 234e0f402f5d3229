package shards

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/klauspost/compress/s2"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/safefile"
)

// A shard is a line of text, and then a stream in S2's checksummed compression. That has blocks of
// pairs, each after its length in four bytes, and at its end a length of 0. See docs/models.md.
const shardHeader = "hornalign shard 3\n"

const blockPairs = 1024 // at most

type block struct{ Pairs bitext.Corpus }

// metadata follows a block in which some pair has any.
type metadata struct{ Pairs []bitext.Metadata }

const blockName, metadataName = "block", "metadata"

// pairs lists the pairs of a corpus, and at its end leaves any error in err.
func pairs(corpus aligners.Batches, err *error) iter.Seq[bitext.Pair] {
	return func(yield func(bitext.Pair) bool) {
		number := 0
		*err = corpus(func(batch bitext.Corpus) error {
			for _, pair := range batch {
				if err := pair.Check(); err != nil {
					return &bitext.PairError{Pair: number, Err: err}
				}
				if number++; !yield(pair) {
					return context.Canceled
				}
			}
			return nil
		})
	}
}

// writeShards fills in the plan's account of the corpus. If dry, it writes no file.
func (f *Folder) writeShards(ctx context.Context, plan *Plan, corpus aligners.Batches, shardPairs int, dry bool) error {
	var readErr error
	next, stop := iter.Pull(pairs(corpus, &readErr))
	defer stop()
	digest := sha256.New()
	pair, more := next()
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, shardHeader)
		compressed := s2.NewWriter(w, s2.WriterConcurrency(1))
		var b block
		for left := shardPairs; err == nil; left -= len(b.Pairs) {
			for b.Pairs = b.Pairs[:0]; more && len(b.Pairs) < min(left, blockPairs); pair, more = next() {
				b.Pairs = append(b.Pairs, pair)
			}
			plan.Pairs += len(b.Pairs)
			if err = b.write(io.MultiWriter(compressed, digest)); len(b.Pairs) == 0 {
				break
			}
		}
		return errors.Join(readErr, err, compressed.Close())
	}
	for ; more || plan.Shards == 0; plan.Shards++ {
		var err error
		if dry {
			err = write(io.Discard)
		} else {
			err = safefile.Write(ctx, f.shardFile(plan.Shards), write)
		}
		if err != nil {
			return err
		}
	}
	plan.Corpus = hex.EncodeToString(digest.Sum(nil))
	return nil
}

// write writes a block, or for an empty one the end of the shard.
func (b *block) write(w io.Writer) (err error) {
	var parts [][]byte
	if len(b.Pairs) > 0 {
		if parts, err = modelfile.Marshal(blockName, b); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(b.Pairs, func(pair bitext.Pair) bool { return pair.Metadata != nil }) {
		var m metadata
		for _, pair := range b.Pairs {
			m.Pairs = append(m.Pairs, bitext.Metadata{Fields: pair.Fields()})
		}
		more, err := modelfile.Marshal(metadataName, &m)
		if parts = append(parts, more...); err != nil {
			return err
		}
	}
	sections := slices.Concat(parts...)
	if _, err = w.Write(binary.LittleEndian.AppendUint32(nil, uint32(len(sections)))); err == nil {
		_, err = w.Write(sections)
	}
	return err
}

func (b *block) read(sections []byte) error {
	var m metadata
	_, blockErr := modelfile.Unmarshal(sections, blockName, b)
	_, metadataErr := modelfile.Unmarshal(sections, metadataName, &m)
	for at := range min(len(m.Pairs), len(b.Pairs)) {
		if len(m.Pairs[at].Fields) > 0 {
			b.Pairs[at].Metadata = &m.Pairs[at]
		}
	}
	return cmp.Or(blockErr, metadataErr)
}

// batches streams the shards from first up to end.
func (f *Folder) batches(ctx context.Context, first, end int) aligners.Batches {
	return aligners.AsTheyCome(ctx, func(send func(bitext.Pair) error) error {
		for shard := first; shard < end; shard++ {
			if err := readFile(f.shardFile(shard), func(r *bufio.Reader) error { return readShard(r, send) }); err != nil {
				return err
			}
		}
		return nil
	})
}

func damagedShard(err error) error {
	return fmt.Errorf("the shard is truncated or damaged (%w); start again in an empty folder", err)
}

func readShard(r *bufio.Reader, send func(bitext.Pair) error) error {
	if start, _ := r.Peek(len(shardHeader)); string(start) != shardHeader {
		return readVersion1(r, send)
	}
	_, _ = r.Discard(len(shardHeader)) // it was just seen
	stream := s2.NewReader(r)
	var sections bytes.Buffer
	for {
		var size uint32
		if err := binary.Read(stream, binary.LittleEndian, &size); err != nil {
			return damagedShard(err)
		}
		if size == 0 {
			return nil
		}
		var b block
		sections.Reset()
		_, err := io.CopyN(&sections, stream, int64(size))
		if err == nil {
			err = b.read(sections.Bytes())
		}
		if err != nil {
			return damagedShard(err)
		}
		for _, pair := range b.Pairs {
			if err := send(pair); err != nil {
				return err
			}
		}
	}
}

// readVersion1 reads a shard that is a gob stream of entries: one for each pair, and one that marks the end.
func readVersion1(r io.Reader, send func(bitext.Pair) error) error {
	for decoder := gob.NewDecoder(s2.NewReader(r)); ; {
		var entry struct {
			Pair bitext.Pair
			End  bool
		}
		if err := decoder.Decode(&entry); err != nil {
			return damagedShard(err)
		}
		if entry.End {
			return nil
		}
		if err := send(entry.Pair); err != nil {
			return err
		}
	}
}

// Corpus streams all the shards.
func (f *Folder) Corpus(ctx context.Context) aligners.Batches {
	return f.batches(ctx, 0, f.Plan.Shards)
}
