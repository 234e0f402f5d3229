package ilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// Enumerate returns every good clause, shorter ones first: each clause that is
// part of the bottom clauses of Settings.MinPositives positives, that the bias
// allows, and that keeps within Noise, MinAccuracy and MinGain. A clause that
// covers no negative is not refined. It is all one search, of Settings.Nodes.
// With the setting max_features, it returns so many of the best that differ in what they cover.
func Enumerate(ctx context.Context, task Task) (Theory, error) {
	return learn(ctx, task, (*learner).enumerate)
}

// Induce learns a theory by greedy covering. It takes the first positive that is
// not yet explained as the seed, and adds the best clause under its bottom
// clause. A seed for which no clause beats the seed itself is added as a fact,
// unless Settings.MinPositives is over 1. The settings may ask for a whole program or
// a tree instead. A task whose head is false, and which has no examples, gets constraints.
//
// Run as plain Prolog after the background, the theory ends on every example,
// and none of its clauses covers more negatives than Settings.Noise.
func Induce(ctx context.Context, task Task) (Theory, error) {
	return learn(ctx, task, func(l *learner, ctx, searching context.Context) ([]Rule, error) {
		switch {
		case len(task.Positives) == 0 && slices.ContainsFunc(task.Modes, Mode.isDenial):
			return l.findConstraints(searching)
		case l.tree != noTree:
			return l.growTree(ctx, searching)
		case l.Search == WholeProgram:
			return l.findProgram(ctx, searching)
		}
		return l.cover(ctx, searching)
	})
}

// method searches until its second context ends, and then finishes with what it has.
type method func(l *learner, ctx, searching context.Context) ([]Rule, error)

func learn(ctx context.Context, task Task, search method) (Theory, error) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	if limit := task.Settings.TimeLimit; limit > 0 {
		defer time.AfterFunc(limit, stop).Stop()
	}
	go func() {
		select {
		case <-task.Stop:
			stop()
		case <-searching.Done():
		}
	}()
	l, err := newLearner(task)
	if err != nil {
		return Theory{}, err
	}
	if err := l.prepare(ctx); err != nil {
		return Theory{}, err
	}
	rules, err := search(l, ctx, searching)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return Theory{}, err
	}
	return l.report(rules), nil
}

// unlessStopped notes and drops the error of a search that was told to end.
func (l *learner) unlessStopped(searching context.Context, err error) error {
	if !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) || searching.Err() == nil {
		return err
	}
	l.record.stopped = true
	return nil
}

func (l *learner) progress(stage string, done, total int) {
	if l.task.Progress != nil {
		l.task.Progress(stage, done, total)
	}
}

func (l *learner) enumerate(ctx, searching context.Context) ([]Rule, error) {
	s := l.newSearch()
	s.exhaustive = true
	if err := l.unlessStopped(searching, s.run(searching, l.all(positive))); err != nil {
		return nil, err
	}
	good, err := l.bestFeatures(ctx, s.good)
	rules := make([]Rule, len(good))
	for at, n := range good {
		rules[at] = Rule{Clause: n.clause, Positives: n.label.positives, Negatives: n.label.negatives, Random: n.label.random}
	}
	return rules, err
}

// bestFeatures keeps max_features clauses, if that is set.
func (l *learner) bestFeatures(ctx context.Context, good []*node) (best []*node, err error) {
	if l.maxFeatures == math.MaxInt {
		return good, nil
	}
	slices.SortStableFunc(good, func(a, b *node) int { return b.label.compare(a.label) })
	seen := map[string]bool{}
	for _, n := range good {
		var key []byte
		for s := range random {
			covered, err := l.refiners[0].covered(ctx, n, s)
			if err != nil {
				return nil, err
			}
			key = fmt.Append(key, covered.appendTo(nil))
		}
		if !seen[string(key)] && len(best) < l.maxFeatures {
			seen[string(key)], best = true, append(best, n)
		}
	}
	return best, nil
}
