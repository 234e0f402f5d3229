package aligners

import (
	"context"
	"errors"
	"io"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/work"
)

// Learner is a model that is trained in rounds, each of which counts over the
// corpus and then updates the model from the counts. Counts add up exactly, so
// the corpus may be split among threads or machines, in any way and any order,
// without changing a byte of the model. Between rounds, Save writes a
// checkpoint. Align may be called once all rounds are done.
type Learner interface {
	Model
	// Rounds returns how many rounds are done, and how many there are.
	Rounds() (done, total int)
	// NewCounts returns empty counts for the next round.
	NewCounts() Counts
	// Update ends a round, given the counts of the whole corpus. It uses them up.
	Update(counts Counts)
}

// ErrUnfinished is the error of a [Learner] that is asked to align too early.
var ErrUnfinished = errors.New("the model is a checkpoint of an unfinished training; resume that")

// Counts are the statistics of one round on a part of the corpus. They are not
// safe for concurrent use.
type Counts interface {
	// Add counts one pair.
	Add(pair bitext.Pair)
	// Merge adds other counts of the same round, and uses them up.
	Merge(other Counts)
	// Save writes the counts as one versioned, checksummed file.
	Save(w io.Writer) error
	// Load adds the counts that Save wrote in the same round of the same training.
	Load(r io.Reader) error
}

// A learner that was given faulty options can fail, and one that runs clauses can take long. It and its counts then have these methods too.
type (
	fallibleCounts interface {
		AddContext(ctx context.Context, pair bitext.Pair) error
	}
	fallibleLearner interface {
		UpdateContext(ctx context.Context, counts Counts, threads int) error
	}
)

// Update ends a round as the learner's own method does, but can be cancelled, and
// reports at once a fault that the learner would keep until it is used.
func Update(ctx context.Context, learner Learner, counts Counts, threads int) error {
	if fallible, ok := learner.(fallibleLearner); ok {
		return fallible.UpdateContext(ctx, counts, threads)
	}
	learner.Update(counts)
	return nil
}

// Count does the counting of the learner's next round.
func Count(ctx context.Context, learner Learner, corpus Batches, threads int) (Counts, error) {
	counts := make([]Counts, work.Workers(threads))
	for worker := range counts {
		counts[worker] = learner.NewCounts()
	}
	seen := 0
	err := corpus(func(batch bitext.Corpus) error {
		first := seen
		seen += len(batch)
		return work.Each(ctx, threads, len(batch), func(worker, k int) error {
			if err := batch[k].Check(); err != nil {
				return &bitext.PairError{Pair: first + k, Err: err}
			}
			if fallible, ok := counts[worker].(fallibleCounts); ok {
				return fallible.AddContext(ctx, batch[k])
			}
			counts[worker].Add(batch[k])
			return nil
		})
	})
	for _, other := range counts[1:] {
		counts[0].Merge(other)
	}
	return counts[0], err
}

// Fit runs the learner's remaining rounds, and calls afterRound, unless it is
// nil, at the end of each.
func Fit(ctx context.Context, learner Learner, corpus Batches, threads int, afterRound func(done, total int) error) error {
	for done, total := learner.Rounds(); done < total; {
		counts, err := Count(ctx, learner, corpus, threads)
		if err != nil {
			return err
		}
		if err := Update(ctx, learner, counts, threads); err != nil {
			return err
		}
		if done, total = learner.Rounds(); afterRound != nil {
			if err := afterRound(done, total); err != nil {
				return err
			}
		}
	}
	return nil
}

// Rounds returns a function for [Fit] that reports each round.
func (p Progress) Rounds() func(done, total int) error {
	return func(done, total int) error {
		p.Report("training", done, total)
		return nil
	}
}
