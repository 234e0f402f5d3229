package session

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/projector"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
	"github.com/hornalign/hornalign/rules"
)

// The limits of a query, beside the sandbox's own on memory.
const (
	queryInferences = projector.DefaultInferenceLimit // on one pair
	mostAnswerBytes = 1 << 20                         // on one pair
	queryTime       = 5 * time.Minute
)

// Query is a goal that is asked of one pair at a time.
type Query struct {
	Variables []term.Var // those that are shown: all whose names do not start with _
	Warnings  []string

	session    *Session
	state      State
	sandbox    rules.Sandbox
	goal       term.Term
	additional []linkPredicate // those that the goal or the theory names
}

// Answer has a value for each variable of a query.
type Answer []Value

// Value is a term. If that names a word of the pair, Word is set and Text is its form.
type Value struct {
	Text string
	Word *facts.Word
}

// linkPredicate is one that a query has beside the facts. A theory's own definition takes its place.
type linkPredicate struct {
	term.Indicator
	of func(ctx context.Context, q *Query, number int) ([][]term.Term, error)
}

func ends(number int, links bitext.Links) (rows [][]term.Term) {
	for _, link := range links {
		rows = append(rows, term.Args(facts.OfLink("", number, link).Term()))
	}
	return rows
}

var linkPredicates = []linkPredicate{
	{term.Indicator{Name: "link", Arity: 2}, func(_ context.Context, q *Query, number int) ([][]term.Term, error) {
		return ends(number, q.state.Fit.Links[number]), nil
	}},
	{term.Indicator{Name: "sure", Arity: 2}, func(_ context.Context, q *Query, number int) ([][]term.Term, error) {
		return ends(number, q.state.Gold.Of(number).Sure), nil
	}},
	{term.Indicator{Name: "possible", Arity: 2}, func(_ context.Context, q *Query, number int) ([][]term.Term, error) {
		return ends(number, q.state.Gold.Of(number).Possible), nil
	}},
	{term.Indicator{Name: "wrong", Arity: 2}, func(_ context.Context, q *Query, number int) ([][]term.Term, error) {
		gold := q.state.Gold.Scored
		return ends(number, q.state.Fit.Links[number].Filter(func(link bitext.Link) bool {
			return gold.Judges(number, link) && !gold.Gold[number].Possible.Has(link)
		})), nil
	}},
	{term.Indicator{Name: "confidence", Arity: 3}, func(ctx context.Context, q *Query, number int) ([][]term.Term, error) {
		alignment, err := q.state.Fit.Model.Align(ctx, q.session.Corpus[number])
		rows := ends(number, alignment.Links)
		for at, confidence := range alignment.Confidence {
			rows[at] = append(slices.Clip(rows[at]), term.Float(float64(int(1000*confidence+0.5))/1000))
		}
		return rows, err
	}},
	{term.Indicator{Name: "source", Arity: 1}, wordsOf(facts.Source)},
	{term.Indicator{Name: "target", Arity: 1}, wordsOf(facts.Target)},
}

func wordsOf(side facts.Side) func(context.Context, *Query, int) ([][]term.Term, error) {
	return func(_ context.Context, q *Query, number int) (rows [][]term.Term, _ error) {
		for position := range side.Of(q.session.Corpus[number]).Words {
			rows = append(rows, []term.Term{term.Atom(facts.Word{Side: side, Pair: number, Position: position}.String())})
		}
		return rows, nil
	}
}

// NewQuery reads a goal. It may call the predicates of the theory.
func (s *Session) NewQuery(ctx context.Context, state State, text string) (*Query, error) {
	theory := state.Fit.Theory.Set
	plain, err := theory.Sandbox(ctx, queryInferences)
	if err != nil {
		return nil, err
	}
	read, err := plain.Parse(text) // by the theory's operators
	if err != nil {
		return nil, err
	}
	if asked, ok := term.Match(read.Term, "?-", 1); ok {
		read.Term = asked[0]
	}
	q := &Query{session: s, state: state}
	q.Variables = slices.DeleteFunc(read.Variables, func(name term.Var) bool { return name[0] == '_' })
	var shown []term.Term
	for _, variable := range q.Variables {
		shown = append(shown, variable)
	}
	// As the body of a clause, the goal gets the checks and the derived relations that a rule would.
	q.goal = term.New(queryHead, term.List(shown...))
	set := &rules.Set{Name: theory.Name, Rules: theory.Rules, Background: slices.Clone(theory.Background)}
	for _, predicate := range linkPredicates {
		named := derived.Mentions(read.Term, string(predicate.Name))
		if named && !slices.Contains(plain.Predicates(), predicate.Indicator) {
			q.additional = append(q.additional, predicate)
			never := term.New(predicate.Name, slices.Repeat([]term.Term{term.Anonymous}, predicate.Arity)...)
			set.Background = append(set.Background, term.Clause{Term: term.New(":-", never, term.Atom("fail"))})
		}
	}
	set.Background = append(set.Background, term.Clause{Term: term.New(":-", q.goal, read.Term), Line: queryLine})
	if q.sandbox, err = set.Sandbox(ctx, queryInferences); err != nil {
		return nil, errors.New(s.Problems(err)[0].Message)
	}
	for _, warning := range s.warningsOf(&rules.Set{Background: set.Background}) {
		if problem := s.Problems(warning)[0]; problem.Line == queryLine {
			q.Warnings = append(q.Warnings, problem.Message)
		}
	}
	return q, nil
}

// The goal is the body of a clause with this head. Its line tells its warnings from those of the theory, which never has so many.
const (
	queryHead = "the query"
	queryLine = 999_999_999
)

// Each visits the pairs that have answers, in order from a number, until visit returns false.
func (q *Query) Each(ctx context.Context, from int, visit func(number int, answers []Answer) bool) error {
	ctx, cancel := context.WithTimeoutCause(ctx, queryTime, fmt.Errorf("the query was stopped after %v; ask for less", queryTime))
	defer cancel()
	const batch = 64
	for first, pairs := max(from, 0), len(q.session.Corpus); first < pairs; first += batch {
		answers := make([][]Answer, min(batch, pairs-first))
		err := work.Each(ctx, q.session.Options.Threads, len(answers), func(_, at int) (err error) {
			if answers[at], err = q.ask(ctx, first+at); errors.Is(err, prolog.ErrInferenceLimit) {
				return fmt.Errorf("pair %d takes over %d inferences, so the goal may never end", first+at, queryInferences)
			} else if err != nil {
				return fmt.Errorf("on pair %d: %w", first+at, err)
			}
			return nil
		})
		if ctx.Err() != nil {
			return context.Cause(ctx)
		} else if err != nil {
			return err
		}
		for at, found := range answers {
			if len(found) > 0 && !visit(first+at, found) {
				return nil
			}
		}
	}
	return nil
}

// ask returns the different answers on one pair, whose anchors are its links.
func (q *Query) ask(ctx context.Context, number int) (answers []Answer, err error) {
	pair := q.session.Corpus[number]
	engine, err := q.sandbox.WithPair(number, pair, q.state.Fit.Links[number])
	if err != nil {
		return nil, err
	}
	for _, predicate := range q.additional {
		rows, err := predicate.of(ctx, q, number)
		for at := 0; at < len(rows) && err == nil; at++ {
			err = engine.Assert(term.New(predicate.Name, rows[at]...))
		}
		if err != nil {
			return nil, err
		}
	}
	const all = term.Var("All")
	solutions, seen, size := engine.Solve(ctx, term.New(queryHead, all)), map[string]bool{}, 0
	defer solutions.Close()
	for solutions.Next() && solutions.Value(all) != nil {
		values := solutions.Value(all)
		text := values.String()
		if seen[text] {
			continue
		}
		if seen[text], size = true, size+len(text); size > mostAnswerBytes {
			return nil, fmt.Errorf("the answers take over %d bytes; ask for less", mostAnswerBytes)
		}
		items, _ := term.Items(values)
		if answers = append(answers, answerOf(items, number, pair)); len(items) == 0 {
			break // no other could differ
		}
	}
	return answers, solutions.Err()
}

func answerOf(values []term.Term, number int, pair bitext.Pair) (answer Answer) {
	for _, value := range values {
		atom, isAtom := value.(term.Atom)
		word, isWord := facts.ParseWord(string(atom))
		switch {
		case isWord && word.Pair == number && word.Position < word.Side.Of(pair).Len():
			answer = append(answer, Value{word.Side.Of(pair).Words[word.Position], &word})
		case isAtom:
			answer = append(answer, Value{Text: string(atom)})
		default:
			answer = append(answer, Value{Text: term.Format(value, term.Style{Quoted: true, Spaced: true})})
		}
	}
	return answer
}
