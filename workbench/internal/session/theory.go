package session

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hornalign/hornalign/parsers"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// Theory is a text of the rule file.
type Theory struct {
	Text string
	// Tag stands for the text. A change names that of the theory which it replaces.
	Tag string
	// Set is nil if another program has left a fault in the file.
	Set      *rules.Set
	Problems []Problem
	// Learned is the gold that the model is trained on, or nil.
	Learned *Gold
}

// Problem is a fault or a warning in a text. Line and Column count from 1, and are 0 if unknown.
type Problem struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
	Warning bool   `json:"warning"`
}

// Problems places each of the faults that an error of the rule file holds.
func (s *Session) Problems(err error) (problems []Problem) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			problems = append(problems, s.Problems(part)...)
		}
		return problems
	}
	if syntax, ok := errors.AsType[*term.SyntaxError](err); ok {
		return []Problem{{Line: syntax.Line, Column: syntax.Column, Message: syntax.Cause}}
	}
	if place := placed.FindStringSubmatch(err.Error()); place != nil {
		line, _ := strconv.Atoi(place[1]) // a few digits
		return []Problem{{Line: line, Message: place[2]}}
	}
	return []Problem{{Message: err.Error()}}
}

// placed matches a message that starts with a file and a line, as those of the engine and the readers do.
var placed = regexp.MustCompile(`(?s)^(?:[A-Za-z]:)?[^:]*:(\d{1,9}): (.*)`)

// parse reads a text and loads it in the sandbox. After an error the theory has no set. Warn may be nil.
func (s *Session) parse(ctx context.Context, text string, warn func(error)) (*Theory, error) {
	theory := &Theory{Text: text, Tag: fmt.Sprintf("%.12x", sha256.Sum256([]byte(text)))}
	note := func(warning error) {
		for _, problem := range s.Problems(warning) {
			problem.Warning = true
			theory.Problems = append(theory.Problems, problem)
		}
		if warn != nil {
			warn(warning)
		}
	}
	set, err := s.readRules(text, note)
	if err == nil {
		_, err = projector.New(ctx, set, projector.Options{})
	}
	if err != nil {
		theory.Problems = append(s.Problems(err), theory.Problems...)
		return theory, err
	}
	theory.Set = set
	for _, warning := range s.warningsOf(set) {
		note(warning)
	}
	return theory, nil
}

func (s *Session) readRules(text string, warn func(error)) (*rules.Set, error) {
	return rules.Read(parsers.Input{Name: s.Options.Rules, Reader: strings.NewReader(text)}, parsers.Options{Warn: warn})
}

// warningsOf finds the clauses that can never fire on the corpus.
func (s *Session) warningsOf(set *rules.Set) []error {
	checker := rules.NewChecker(set)
	for _, pair := range s.Corpus {
		checker.Observe(pair)
	}
	return checker.Warnings()
}

// Check returns the problems of a text, and changes nothing.
func (s *Session) Check(ctx context.Context, text string) []Problem {
	theory, _ := s.parse(ctx, text, nil) // the problems have the error
	return theory.Problems
}

// Edit replaces the theory that has the tag was. The text is first tried on a sample, and one that fails there is not saved.
func (s *Session) Edit(ctx context.Context, was, text string) error {
	return s.revise(ctx, was, func(string) (string, error) {
		return parsers.ReadText(parsers.Input{Name: s.Options.Rules, Reader: strings.NewReader(text)}, parsers.Options{}) // as it will be read back
	})
}

// Accept adds some clauses, given as a rule file, at the end of the theory.
func (s *Session) Accept(ctx context.Context, was, clauses string) error {
	return s.revise(ctx, was, func(text string) (string, error) {
		added, err := s.readRules(clauses, nil)
		if err != nil {
			return "", err
		}
		return rules.Extend(text, added)
	})
}

func (s *Session) revise(ctx context.Context, was string, rewrite func(string) (string, error)) error {
	return s.change(ctx, was, func(now *Theory) (*Theory, func(), error) {
		text, err := rewrite(now.Text)
		if err != nil || text == now.Text && now.Set != nil {
			return now, func() {}, err
		}
		next, err := s.parse(ctx, text, nil)
		next.Learned = now.Learned
		return next, func() { s.remember(now) }, err
	})
}

// mostUndone bounds the theories that can be gone back to.
const mostUndone = 200

func (s *Session) remember(theory *Theory) {
	s.past, s.future = pushed(s.past, theory), nil
}

// pushed leaves out a faulty theory, which could not be gone back to.
func pushed(stack []*Theory, theory *Theory) []*Theory {
	if theory.Set == nil {
		return stack
	}
	return append(slices.Delete(stack, 0, max(len(stack)+1-mostUndone, 0)), theory)
}

// Undo goes back to the theory before the last change.
func (s *Session) Undo(ctx context.Context, was string) error {
	return s.travel(ctx, was, &s.past, &s.future)
}

// Redo takes back an Undo.
func (s *Session) Redo(ctx context.Context, was string) error {
	return s.travel(ctx, was, &s.future, &s.past)
}

func (s *Session) travel(ctx context.Context, was string, from, to *[]*Theory) error {
	return s.change(ctx, was, func(now *Theory) (*Theory, func(), error) {
		last := len(*from) - 1
		if last < 0 {
			return nil, nil, errors.New("there is no such change to take back")
		}
		return (*from)[last], func() { *from, *to = (*from)[:last], pushed(*to, now) }, nil
	})
}

// change tries the theory that choose returns, saves it, records it in the history, and starts to train with it.
func (s *Session) change(ctx context.Context, was string, choose func(now *Theory) (next *Theory, record func(), err error)) error {
	s.theoryLock.Lock()
	defer s.theoryLock.Unlock()
	if err := s.expect(ctx, was); err != nil {
		return err
	}
	state := s.State()
	next, record, err := choose(state.Theory)
	if err != nil {
		return err
	}
	if next == state.Theory {
		return s.save(next, record, nil)
	}
	fit, err := s.estimate(ctx, state, next)
	if err == nil {
		err = s.save(next, record, fit)
	}
	if err == nil && fit.Estimate {
		s.Train()
	}
	return err
}

// expect fails unless the rule file holds the theory of this tag.
func (s *Session) expect(ctx context.Context, tag string) error {
	if err := s.followRules(ctx); err != nil {
		return err
	}
	if s.State().Theory.Tag != tag {
		return fmt.Errorf("%s %w", s.Options.Rules, ErrConflict)
	}
	return nil
}

// save writes a theory, and then shows it. A fit, which may be nil, ends the job that was running.
func (s *Session) save(theory *Theory, record func(), fit *Fit) (err error) {
	if !s.rulesFile.exists || theory.Text != s.State().Theory.Text {
		if s.rulesFile, err = s.rulesFile.replace([]byte(strings.ReplaceAll(theory.Text, "\n", s.rulesFile.newline()))); err != nil {
			return err
		}
	}
	record()
	s.update(func(state *State) {
		if s.setTheory(state, theory); fit != nil {
			s.endJob()
			state.show(fit)
		}
	})
	return nil
}

func (s *Session) setTheory(state *State, theory *Theory) {
	state.Theory, state.Written, state.CanUndo, state.CanRedo = theory, s.rulesFile.exists, len(s.past) > 0, len(s.future) > 0
}

// followRules takes up a change that another program has made. The theory outlives the file's removal.
func (s *Session) followRules(ctx context.Context) (err error) {
	defer func() { _ = s.noteFault(func(state *State) *string { return &state.RulesFault }, err) }()
	file, err := s.rulesFile.reread()
	if err != nil || file == s.rulesFile {
		return err
	}
	old := s.State().Theory
	text := old.Text
	if file.exists {
		if text, err = parsers.ReadText(file.input(), s.Options.Reading); err != nil {
			return err
		}
	}
	if s.rulesFile = file; text == old.Text {
		s.update(func(state *State) { s.setTheory(state, old) })
		return nil
	}
	// Nobody can stop these directives, since nobody has asked for them.
	const patience = 10 * time.Second
	limited, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	theory, fault := s.parse(limited, text, nil)
	theory.Learned = old.Learned
	s.remember(old)
	s.update(func(state *State) {
		s.endJob()
		s.setTheory(state, theory)
		if state.notify(file.path+" was changed by another program.", false); fault != nil {
			state.notify(fmt.Sprintf("Another program has left a fault in the rule file, so the links stay as they were: %v", fault), true)
		}
	})
	s.Train()
	return nil
}
