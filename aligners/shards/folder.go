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
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/internal/modelfile"
	"github.com/hornalign/hornalign/internal/safefile"
	"github.com/hornalign/hornalign/parsers"
)

// Plan describes the training that a folder holds.
type Plan struct {
	Version int            `json:"version"`
	Pairs   int            `json:"pairs"`
	Shards  int            `json:"shards"`
	Rounds  int            `json:"rounds"`
	Corpus  string         `json:"corpus"` // a digest of the shards
	Format  parsers.Format `json:"format"` // of the links
}

// The digest in a plan of version 1 is of gob, whose bytes this release cannot repeat.
const planVersion = 3

// Why a folder cannot be used.
var (
	ErrNoTraining = errors.New("it holds no training")
	ErrOther      = errors.New("start it as before, or name an empty folder")
	ErrTooEarly   = errors.New("an earlier step is not done")
)

// Folder is the folder of one training.
type Folder struct {
	Path    string
	Threads int
	// LoadModel reads a model of any method.
	LoadModel func(io.Reader) (aligners.Model, error)
	Plan      Plan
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
		return fmt.Errorf("%s: %w", f.Path, ErrNoTraining)
	}
	if err == nil && f.Plan.Version > planVersion {
		return fmt.Errorf("%s was written by a newer release; %w", f.Path, modelfile.ErrNewer)
	}
	return err
}

// Sharding says how to split a corpus. The zero value has shards of 100,000 pairs, and plain links.
type Sharding struct {
	Pairs  int            // in a shard
	Format parsers.Format // of the lines that the last steps write: see [aligners.Write]
}

// Split writes a corpus as shards, and then the model that start returns, which is given the
// shards to read. If the folder holds a training already, Split writes nothing, and checks that it is
// the same one. For that the model needs a method SameTraining(aligners.Learner) bool, as ours have.
func (f *Folder) Split(ctx context.Context, corpus aligners.Batches, sharding Sharding, start func(aligners.Batches) (aligners.Learner, error)) error {
	const usualPairs = 100_000
	resumed, shardPairs := exists(f.planFile()), cmp.Or(max(sharding.Pairs, 0), usualPairs)
	plan := Plan{Version: planVersion, Format: cmp.Or(sharding.Format, parsers.Links)}
	if err := cmp.Or(aligners.Write(io.Discard, plan.Format, nil, nil), os.MkdirAll(f.Path, 0o777)); err != nil {
		return err
	}
	if err := f.writeShards(ctx, &plan, corpus, shardPairs, resumed); err != nil {
		return err
	}
	if resumed {
		if err := f.checkCorpus(ctx, plan, shardPairs); err != nil {
			return err
		}
	} else {
		f.Plan = plan
	}
	learner, err := start(f.Corpus(ctx))
	if err != nil {
		return err
	}
	if err := learner.Save(io.Discard); err != nil { // which reports a fault in the options
		return err
	}
	if _, plan.Rounds = learner.Rounds(); resumed {
		return f.checkOptions(plan, learner)
	}
	f.Plan = plan
	if err := safefile.Write(ctx, f.modelFile(0), learner.Save); err != nil {
		return err
	}
	return safefile.Write(ctx, f.planFile(), func(w io.Writer) error { return json.NewEncoder(w).Encode(plan) })
}

func (f *Folder) checkCorpus(ctx context.Context, plan Plan, shardPairs int) error {
	if err := f.Open(); err != nil {
		return err
	}
	held := f.Plan
	if held.Version < planVersion {
		held = Plan{}
		if err := f.writeShards(ctx, &held, f.Corpus(ctx), shardPairs, true); err != nil {
			return err
		}
	}
	if plan.Corpus != held.Corpus {
		return fmt.Errorf("%s holds the training of another corpus; %w", f.Path, ErrOther)
	}
	return nil
}

// checkOptions asks the models themselves, so that a folder outlives a change of the default settings.
func (f *Folder) checkOptions(plan Plan, learner aligners.Learner) error {
	latest, err := f.Model(f.roundsDone())
	if err != nil {
		return err
	}
	if asked, ok := learner.(interface{ SameTraining(aligners.Learner) bool }); !ok || !asked.SameTraining(latest) || plan.Format != f.Plan.Format {
		return fmt.Errorf("%s holds a training with another method or other options; %w", f.Path, ErrOther)
	}
	return nil
}

// Model returns the model after so many rounds.
func (f *Folder) Model(rounds int) (learner aligners.Learner, err error) {
	err = readFile(f.modelFile(rounds), func(r *bufio.Reader) error {
		model, err := f.LoadModel(r)
		if learner, _ = model.(aligners.Learner); err == nil && learner == nil {
			return aligners.ErrInMemory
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
