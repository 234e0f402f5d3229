// Package session is the state behind the live workbench: a corpus, the user's rule file and gold,
// and the model that those give. It knows nothing of HTTP.
//
// The files are the truth. A change is written before it shows, and only over the content that its
// author saw (file.go); a change by another program is taken up. The model is always trained as the
// command line would train it (fit.go), in a job that can be stopped (job.go).
package session

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers"
)

// Options name the user's files, which need not exist yet.
type Options struct {
	Rules, Gold string
	Judged      string // may be ""
	Reading     parsers.Options
	Threads     int
	Progress    aligners.Progress // of the first training
}

// Session is safe for concurrent use.
type Session struct {
	Corpus  bitext.Corpus
	Options Options

	theoryLock   sync.Mutex // held through a change of the rules; it guards the next three
	rulesFile    *file
	past, future []*Theory

	goldLock sync.Mutex // the same, for the gold
	gold     goldFiles

	lock    sync.Mutex // guards the rest, and is taken last
	state   State
	stopJob context.CancelFunc
	closed  bool
	jobs    sync.WaitGroup
}

// State is a session at one moment. Nothing that it points to ever changes.
type State struct {
	// Version rises with every change but the progress of a job.
	Version int
	Theory  *Theory
	// Written says that the rule file exists.
	Written          bool
	CanUndo, CanRedo bool
	Gold             *Gold
	// Fit has the links on show, and Before those that the last change of the theory replaced, or is nil.
	Fit, Before *Fit
	Job         *Job // nil if none runs
	// Notice is what last happened that no request could report, such as the failure of a job.
	Notice Notice
	// RulesFault and GoldFault say why a file cannot be read any more. The state then has its last good content.
	RulesFault, GoldFault string

	trained *Fit // the last that is no estimate
}

// Notice is a message for the user.
type Notice struct {
	Number int    `json:"number"` // tells it from the one before
	Text   string `json:"text"`
	Failed bool   `json:"failed"`
}

// ErrConflict is the error of a change to something that is no longer as its author saw it.
var ErrConflict = errors.New("was changed by another program or in another tab, so this change is not saved")

// Open reads the files and trains the model. Without a rule file it induces a theory.
func Open(ctx context.Context, corpus bitext.Corpus, options Options) (*Session, error) {
	if err := corpus.Check(); err != nil {
		return nil, err
	}
	s := &Session{Corpus: corpus, Options: options}
	var err error
	if s.rulesFile, err = openFile(options.Rules); err != nil {
		return nil, err
	}
	if s.gold, err = openGold(options); err != nil {
		return nil, err
	}
	if s.state.Gold, err = s.gold.read(corpus, options.Reading); err != nil {
		return nil, err
	}
	text, err := s.firstText(ctx)
	if err != nil {
		return nil, err
	}
	theory, err := s.parse(ctx, text, options.Reading.Warn)
	if err != nil {
		return nil, err
	}
	fit, err := s.train(ctx, theory, options.Progress)
	if err != nil {
		return nil, err
	}
	s.state.Version, s.state.Theory, s.state.Written, s.state.Fit, s.state.trained = 1, theory, s.rulesFile.exists, fit, fit
	s.Options.Reading.Warn = nil
	return s, nil
}

func (s *Session) firstText(ctx context.Context) (string, error) {
	if s.rulesFile.exists {
		return parsers.ReadText(s.rulesFile.input(), s.Options.Reading)
	}
	model, err := guided.Train(ctx, s.Corpus, guided.Options{Threads: s.Options.Threads, Progress: s.Options.Progress})
	if err != nil {
		return "", err
	}
	return textOf(model.Rules().Write), nil
}

func textOf(write func(io.Writer) error) string {
	var text strings.Builder
	_ = write(&text) // a builder never fails
	return text.String()
}

// State returns the present state.
func (s *Session) State() State {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.state
}

// Refresh takes up what other programs have done to the files, unless a change is under way, which does that itself.
func (s *Session) Refresh(ctx context.Context) {
	if s.theoryLock.TryLock() {
		_ = s.followRules(ctx) // the state has the fault
		s.theoryLock.Unlock()
	}
	if s.goldLock.TryLock() {
		_ = s.followGold()
		s.goldLock.Unlock()
	}
}

func (s *Session) update(change func(*State)) {
	s.lock.Lock()
	defer s.lock.Unlock()
	change(&s.state)
	s.state.Version++
}

func (s *State) notify(text string, failed bool) {
	s.Notice = Notice{s.Notice.Number + 1, text, failed}
}

// noteFault keeps an error, or its absence, in a field of the state.
func (s *Session) noteFault(field func(*State) *string, err error) error {
	text := ""
	if err != nil {
		text = err.Error()
	}
	if state := s.State(); *field(&state) != text {
		s.update(func(state *State) { *field(state) = text })
	}
	return err
}
