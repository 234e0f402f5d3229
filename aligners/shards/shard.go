package shards

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/klauspost/compress/s2"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/safefile"
)

// A shard is a gob stream, in S2's checksummed compression, of entries: one for
// each pair, and one that marks the end.
type entry struct {
	Pair bitext.Pair
	End  bool
}

// pairs lists the pairs of a corpus, and at its end leaves any error in err.
func pairs(corpus aligners.Batches, err *error) iter.Seq[bitext.Pair] {
	return func(yield func(bitext.Pair) bool) {
		*err = corpus(func(batch bitext.Corpus) error {
			for _, pair := range batch {
				if !yield(pair) {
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
		compressed := s2.NewWriter(w, s2.WriterConcurrency(1))
		encoder := gob.NewEncoder(io.MultiWriter(compressed, digest))
		for n := 0; more && n < shardPairs; n++ {
			if err := encoder.Encode(&entry{Pair: pair}); err != nil {
				return err
			}
			plan.Pairs++
			pair, more = next()
		}
		return errors.Join(readErr, encoder.Encode(&entry{End: true}), compressed.Close())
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

func readShard(r io.Reader, send func(bitext.Pair) error) error {
	decoder := gob.NewDecoder(s2.NewReader(r))
	for {
		var next entry
		if err := decoder.Decode(&next); err != nil {
			return fmt.Errorf("the shard is truncated or damaged (%w); start again in an empty folder", err)
		}
		if next.End {
			return nil
		}
		if err := send(next.Pair); err != nil {
			return err
		}
	}
}

// Corpus streams all the shards.
func (f *Folder) Corpus(ctx context.Context) aligners.Batches {
	return f.batches(ctx, 0, f.Plan.Shards)
}
