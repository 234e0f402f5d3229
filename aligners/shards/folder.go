// Package shards trains a model in steps over the files of one folder, so that
// a corpus need not fit in memory, a stopped run can resume, and the steps can
// run on many machines.
//
// [Folder.Split] writes the corpus as shards, the untrained model, and last a
// plan. Each round then counts every shard with the last model, and merges the
// counts into the next model; at the end each shard is aligned. A [Step] writes
// one file, whole or not at all, and does nothing if that file is there. So the
// folder alone says what remains to do, and any step can be run twice.
package shards

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/internal/safefile"
)

// Plan describes the training that a folder holds.
type Plan struct {
	Version int    `json:"version"`
	Pairs   int    `json:"pairs"`
	Shards  int    `json:"shards"`
	Rounds  int    `json:"rounds"`
	Corpus  string `json:"corpus"`  // a digest of the shards
	Options string `json:"options"` // a digest of the untrained model
	Format  string `json:"format"`  // of the links
}

const planVersion = 1

// Folder is the folder of one training.
type Folder struct {
	Path    string
	Threads int
	// LoadModel reads a model of any method.
	LoadModel func(*bufio.Reader) (aligners.Model, error)
	// WriteLinks aligns a shard and writes its lines in the plan's format.
	WriteLinks func(ctx context.Context, w io.Writer, format string, model aligners.Model, shard aligners.Batches) error
	Plan       Plan
}

func (f *Folder) file(pattern string, numbers ...any) string {
	return filepath.Join(f.Path, fmt.Sprintf(pattern, numbers...))
}

func (f *Folder) planFile() string           { return f.file("plan.json") }
func (f *Folder) shardFile(shard int) string { return f.file("shard-%05d", shard) }
func (f *Folder) linksFile(shard int) string { return f.file("links-%05d", shard) }

// modelFile holds the model after so many rounds.
func (f *Folder) modelFile(rounds int) string { return f.file("model-%02d", rounds) }

func (f *Folder) countsFile(round, shard int) string { return f.file("counts-%02d-%05d", round, shard) }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// readFile names the file in any error.
func readFile(path string, read func(*bufio.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := read(bufio.NewReaderSize(file, 1<<16)); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Open reads the plan of a folder that was split.
func (f *Folder) Open() error {
	err := readFile(f.planFile(), func(r *bufio.Reader) error { return json.NewDecoder(r).Decode(&f.Plan) })
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s holds no training; start one with 'step shard': %w", f.Path, err)
	}
	if err == nil && f.Plan.Version > planVersion {
		return fmt.Errorf("%s was written by a newer hornalign; upgrade", f.Path)
	}
	return err
}

// Split writes a corpus as shards of about so many pairs, and then the model
// that start returns. If the folder holds a training already, Split writes
// nothing, and checks that it is the same one.
func (f *Folder) Split(ctx context.Context, corpus aligners.Batches, shardPairs int, format string, start func() (aligners.Learner, error)) error {
	resumed := exists(f.planFile())
	if err := os.MkdirAll(f.Path, 0o777); err != nil {
		return err
	}
	plan := Plan{Version: planVersion, Format: format}
	if err := f.writeShards(ctx, &plan, corpus, shardPairs, resumed); err != nil {
		return err
	}
	learner, err := start()
	if err != nil {
		return err
	}
	var model bytes.Buffer
	if err := learner.Save(&model); err != nil {
		return err
	}
	digest := sha256.Sum256(model.Bytes())
	plan.Options = hex.EncodeToString(digest[:])
	_, plan.Rounds = learner.Rounds()
	if resumed {
		return f.checkSame(plan)
	}
	f.Plan = plan
	if err := safefile.Write(ctx, f.modelFile(0), learner.Save); err != nil {
		return err
	}
	return safefile.Write(ctx, f.planFile(), func(w io.Writer) error { return json.NewEncoder(w).Encode(plan) })
}

func (f *Folder) checkSame(plan Plan) error {
	if err := f.Open(); err != nil {
		return err
	}
	const remedy = "; repeat the first command, or name an empty folder"
	if plan.Corpus != f.Plan.Corpus {
		return errors.New(f.Path + " holds the training of another corpus" + remedy)
	}
	if plan.Options != f.Plan.Options || plan.Format != f.Plan.Format {
		return errors.New(f.Path + " holds a training with another method or other flags" + remedy)
	}
	return nil
}

// Model returns the model after so many rounds.
func (f *Folder) Model(rounds int) (learner aligners.Learner, err error) {
	err = readFile(f.modelFile(rounds), func(r *bufio.Reader) error {
		model, err := f.LoadModel(r)
		if learner, _ = model.(aligners.Learner); err == nil && learner == nil {
			return errors.New("this method does not train in steps")
		}
		return err
	})
	return learner, err
}

// CopyLinks writes the lines of all shards, once they are aligned.
func (f *Folder) CopyLinks(w io.Writer) error {
	for shard := range f.Plan.Shards {
		err := readFile(f.linksFile(shard), func(r *bufio.Reader) error {
			_, err := io.Copy(w, r)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
