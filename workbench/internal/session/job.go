package session

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/rules"
)

// Job is the progress of a training. One runs at a time, and a change of the theory ends it.
type Job struct {
	Learning bool   `json:"learning"` // from the gold; otherwise it trains with a new theory
	Stage    string `json:"stage"`
	Done     int    `json:"done"`
	Total    int    `json:"total"`
}

// start runs a job in the place of any other.
func (s *Session) start(learning bool, run func(context.Context, aligners.Progress) error) {
	ctx, cancel := context.WithCancel(context.Background())
	// A job is ended under the lock, so one that is still alive under it is the present one.
	ifAlive := func(change func(*State)) {
		s.lock.Lock()
		defer s.lock.Unlock()
		if ctx.Err() == nil {
			change(&s.state)
		}
	}
	s.update(func(state *State) {
		if s.endJob(); s.closed {
			cancel()
			return
		}
		s.stopJob, state.Job = cancel, &Job{Learning: learning, Stage: "training"}
		s.jobs.Go(func() {
			err := run(ctx, func(stage string, done, total int) {
				ifAlive(func(state *State) { state.Job = &Job{learning, stage, done, total} })
			})
			ifAlive(func(state *State) {
				s.endJob()
				if state.Version++; err != nil {
					state.notify(fmt.Sprintf("Training failed: %v", err), true)
				}
			})
		})
	})
}

// endJob needs the lock.
func (s *Session) endJob() {
	if s.stopJob != nil {
		s.stopJob()
	}
	s.stopJob, s.state.Job = nil, nil
}

// Stop ends the job, which then changes nothing.
func (s *Session) Stop() { s.update(func(*State) { s.endJob() }) }

// Close ends the job, and waits for it.
func (s *Session) Close() {
	s.update(func(*State) {
		s.endJob()
		s.closed = true
	})
	s.jobs.Wait()
}

// Train starts to train with the theory, unless that has a fault.
func (s *Session) Train() {
	theory := s.State().Theory
	if theory.Set == nil {
		return
	}
	s.start(false, func(ctx context.Context, progress aligners.Progress) error {
		fit, err := s.train(ctx, theory, progress)
		s.update(func(state *State) {
			if err == nil && ctx.Err() == nil && state.Theory == theory {
				s.endJob()
				state.show(fit)
			}
		})
		return err
	})
}

// Learn starts to train with the gold. It then induces corrections from the errors that are
// left, adds them to the rule file, and trains with those. Nothing changes until all that is done.
func (s *Session) Learn(ctx context.Context, was string) error {
	s.theoryLock.Lock()
	defer s.theoryLock.Unlock()
	if err := s.expect(ctx, was); err != nil {
		return err
	}
	state := s.State()
	if len(state.Gold.Annotated) == 0 {
		return errors.New("there is nothing to learn from; correct a pair, or mark one as done")
	}
	if state.Theory.Set == nil {
		return errors.New("the rule file has a fault; mend that first")
	}
	s.start(true, func(ctx context.Context, progress aligners.Progress) error {
		fit, err := s.learn(ctx, state.Theory, state.Gold, progress)
		if err != nil {
			return err
		}
		s.theoryLock.Lock()
		defer s.theoryLock.Unlock()
		if err := errors.Join(s.expect(ctx, was), ctx.Err()); err != nil {
			return err
		}
		return s.save(fit.Theory, func() { s.remember(state.Theory) }, fit)
	})
	return nil
}

// offMark starts each line of a clause that the editor has switched off.
var offMark = regexp.MustCompile(`(?m)^% off: `)

func (s *Session) learn(ctx context.Context, old *Theory, gold *Gold, progress aligners.Progress) (*Fit, error) {
	theory := *old
	theory.Learned = gold
	fit, err := s.train(ctx, &theory, progress)
	if err != nil {
		return nil, err
	}
	// A clause that the user has switched off is not induced again.
	beside := *old.Set
	if all, err := s.readRules(offMark.ReplaceAllString(old.Text, ""), nil); err == nil {
		beside.Rules = all.Rules
	}
	progress.Report("inducing", 0, 0)
	corrections, err := fit.Model.Corrections(ctx, s.Corpus, gold.Reference, &beside, s.Options.Threads)
	if err != nil || len(corrections.Rules) == 0 {
		return fit, err
	}
	text, err := rules.Extend(old.Text, corrections)
	if err != nil {
		return nil, err
	}
	corrected, err := s.parse(ctx, text, nil)
	if err != nil {
		return nil, err
	}
	corrected.Learned = gold
	return s.train(ctx, corrected, func(stage string, done, total int) { progress.Report(stage+" with the new clauses", done, total) })
}
