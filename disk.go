package hornalign

import (
	"bufio"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"cmp"
	"context"
	"io"
	"path/filepath"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/shards"
	"github.com/hornalign/hornalign/internal/safefile"
)

// TrainOnDisk gives the same model as [Train], and keeps the corpus in a folder, not in memory.
// It reads the corpus once. The folder also gets the model of each round, so the same call
// resumes after a stop. A method that does not train in rounds gives [aligners.ErrInMemory].
func TrainOnDisk(ctx context.Context, path, method string, corpus aligners.Batches, options Options) (*Model, error) {
	chosen, err := MethodNamed(method)
	if err == nil && chosen.New == nil {
		err = aligners.ErrInMemory
	}
	folder, pathErr := NewFolder(path, options.Threads)
	if err := cmp.Or(err, pathErr, chosen.Check(options)); err != nil {
		return nil, err
	}
	err = folder.Split(ctx, corpus, shards.Sharding{}, func(stored aligners.Batches) (aligners.Learner, error) { return chosen.Start(stored, options) })
	if err != nil {
		return nil, err
	}
	learner, err := folder.Train(ctx, options.Progress)
	if err != nil {
		return nil, err
	}
	return &Model{Method: chosen.Name, Aligner: learner}, nil
}

// NewFolder returns a folder that can train any method step by step, or on many machines. It writes nothing yet.
func NewFolder(path string, threads int) (*shards.Folder, error) {
	path, err := filepath.Abs(path)
	return &shards.Folder{Path: path, Threads: threads, LoadModel: func(r io.Reader) (aligners.Model, error) {
		model, err := Load(r)
		if err != nil {
			return nil, err
		}
		return model.Aligner, nil
	}}, err
}

// WriteFile writes a file whole or not at all. A device or a named pipe is written as the bytes come.
// A name that ends in .gz, .zst or .xz has the content compressed.
func WriteFile(ctx context.Context, path string, write func(io.Writer) error) error {
	return safefile.Write(ctx, path, func(file io.Writer) (err error) {
		var packer io.WriteCloser
		switch strings.ToLower(filepath.Ext(path)) {
		case ".gz":
			packer = gzip.NewWriter(file)
		case ".zst":
			packer, err = zstd.NewWriter(file, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
		case ".xz":
			packer, err = xz.NewWriter(file)
		default:
			return write(file)
		}
		if err != nil {
			return err
		}
		// A packer gets whole blocks, so that its bytes do not depend on how the content was cut up.
		buffered := bufio.NewWriterSize(packer, 64<<10)
		return cmp.Or(write(struct{ io.Writer }{buffered}), buffered.Flush(), packer.Close())
	})
}

// CheckWritable says, before any work is done, why [WriteFile] could not write a file.
func CheckWritable(path string) error { return safefile.Check(path) }
