package rules

import (
	"context"
	"fmt"
	"slices"

	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog"
	"github.com/hornalign/hornalign/prolog/term"
)

// userLanguage answers the user's modes in a theory task. As in a rule file, a
// predicate sees one pair at a time.
type userLanguage struct {
	*theoryTask
	loaded    *prolog.Engine // with no facts
	relations []string       // the derived ones that it calls
	pair      int
	withPair  *prolog.Engine
	// stepModes has the mode of each step whose literal is more than its two words.
	stepModes map[string]userStep
}

// adopt adds the steps and the conditions of the user's background.
func (t *theoryTask) adopt(ctx context.Context) error {
	if t.Background == nil {
		return nil
	}
	settings := ilp.DefaultSettings()
	if t.Background.Configure(&settings); settings.MinPositives > 1 {
		t.WeightedTask.Settings.MinPositives = float64(settings.MinPositives)
	}
	var l language
	if _, err := l.adopt(t.Background); err != nil {
		return err
	}
	program := slices.Concat(t.Beside.Background, slices.DeleteFunc(clausesOf(t.Background), func(c term.Clause) bool { return !isBias(c) }))
	u := &userLanguage{theoryTask: t, stepModes: map[string]userStep{}}
	var err error
	if u.loaded, err = loadProgram(ctx, fileOf(t.Background), program, loadInferences); err != nil {
		return err
	}
	t.user, u.relations = u, derivedFor(t.Background, t.Beside.Background)
	for at, m := range l.modes {
		if l.roles[at].kind != stepRole {
			u.addCondition(ctx, m)
		} else if err := u.addStep(ctx, userStep{l.roles[at], m}); err != nil {
			return err
		}
	}
	return nil
}

// derivedFor returns the derived relations that a background, its modes or some other clauses need.
func derivedFor(user *ilp.Source, others []term.Clause) []string {
	if user == nil {
		return nil
	}
	program := slices.Concat(others, clausesOf(user))
	for _, m := range user.Modes {
		program = append(program, term.Clause{Term: term.New(":-", m.Literal)})
	}
	return derived.Needed(program)
}

// solve visits the solutions of a goal on one pair of the sample.
func (u *userLanguage) solve(ctx context.Context, pair int, goal term.Term, visit func(*prolog.Solutions) (more bool)) error {
	if u.withPair == nil || pair != u.pair {
		u.pair, u.withPair = pair, u.loaded.Fork()
		if err := u.withPair.Assert(pairFacts(pair, u.sample[pair].Pair, u.sample[pair].Anchors, u.relations)...); err != nil {
			return err
		}
	}
	solutions := u.withPair.Solve(ctx, goal)
	defer solutions.Close()
	for solutions.Next() {
		if !visit(solutions) {
			break
		}
	}
	if err := solutions.Err(); err != nil {
		return fmt.Errorf("%s: the background failed on %s: %w", fileOf(u.Background), goal, err)
	}
	return nil
}

func (u *userLanguage) atom(side facts.Side, word ilp.Value) term.Atom {
	place := u.words[side][word]
	return term.Atom(facts.Word{Side: side, Pair: int(place.pair), Position: int(place.position)}.String())
}

// addStep tabulates a step, from the word of its input to that of its output.
func (u *userLanguage) addStep(ctx context.Context, step userStep) error {
	const next = term.Var("Next")
	predicate, _ := term.IndicatorOf(step.mode.Literal)
	name := string(predicate.Name)
	if predicate.Arity != 2 {
		name = step.literal(step.mode, term.Anonymous, term.Anonymous).String()
		u.stepModes[name] = step
	}
	if slices.Contains(u.steps[step.side], Step{Relation: name}) {
		return nil // the mode of the other direction
	}
	table := ilp.Table{Predicate: name, Types: typesOf(step.side, step.side)}
	for from, place := range u.words[step.side] {
		pair := int(place.pair)
		err := u.solve(ctx, pair, step.literal(step.mode, u.atom(step.side, ilp.Value(from)), next), func(s *prolog.Solutions) bool {
			atom, _ := s.Value(next).(term.Atom)
			if to, ok := facts.ParseWord(string(atom)); ok && to.Side == step.side && to.Pair == pair && to.Position < to.Side.Of(u.sample[pair].Pair).Len() {
				row := []ilp.Value{ilp.Value(from), u.firsts[step.side][pair] + ilp.Value(to.Position)}
				if step.up() {
					slices.Reverse(row)
				}
				table.Cells = append(table.Cells, row...)
			}
			return true
		})
		if err != nil {
			return err
		}
	}
	u.Facts, u.steps[step.side] = append(u.Facts, table), append(u.steps[step.side], Step{name, false}, Step{name, true})
	return nil
}

// spell returns a goal of a start as the user's mode has it.
func (u *userLanguage) spell(goal term.Term) term.Term {
	if u == nil {
		return goal
	}
	predicate, _ := term.IndicatorOf(goal)
	step, ok := u.stepModes[string(predicate.Name)]
	if !ok {
		return goal
	}
	from, to := term.Args(goal)[0], term.Args(goal)[1]
	if step.up() {
		from, to = to, from
	}
	return step.literal(step.mode, from, to)
}

// addCondition has the engine answer a mode when the search asks.
func (u *userLanguage) addCondition(ctx context.Context, m ilp.Mode) {
	var constants [][]term.Term
	numbers, places := map[string]ilp.Value{}, m.Places()
	answer := func(inputs, answers []ilp.Value) ([]ilp.Value, error) {
		var args []term.Term
		var unknown []term.Var
		pair := 0
		for _, place := range places {
			if place.Name == "#" {
				unknown = append(unknown, term.Var(fmt.Sprint("C", len(unknown))))
				args = append(args, unknown[len(unknown)-1])
				continue
			}
			side := facts.Side(slices.Index(wordTypes[:], place.Args[0].(term.Atom)))
			args, pair, inputs = append(args, u.atom(side, inputs[0])), int(u.words[side][inputs[0]].pair), inputs[1:]
		}
		const mostAnswers = 1000
		err := u.solve(ctx, pair, m.Fill(args), func(s *prolog.Solutions) bool {
			var values []term.Term
			for _, variable := range unknown {
				values = append(values, s.Value(variable))
			}
			if list := term.List(values...); len(term.Variables(list)) == 0 {
				text := list.String()
				if _, ok := numbers[text]; !ok {
					numbers[text], constants = ilp.Value(len(constants)), append(constants, values)
				}
				answers = append(answers, numbers[text])
			}
			return len(unknown) > 0 && len(answers) < mostAnswers
		})
		return answers, err
	}
	u.Conditions = append(u.Conditions, ilp.Condition{Mode: m, Answers: answer, Constants: func(answer ilp.Value) []term.Term { return constants[answer] }})
}

// admits asks the user's prune/1 and constraints about a rule.
func (u *userLanguage) admits(ctx context.Context, rule Rule) (bool, error) {
	if u == nil || !slices.ContainsFunc(clausesOf(u.Background), isBias) {
		return true, nil
	}
	head, body := term.Split(rule.Clause)
	engine := u.loaded.Fork()
	if err := engine.Assert(term.New("hypothesis", head, body, term.Anonymous)); err != nil {
		return false, err
	}
	solutions := engine.Solve(ctx, term.New(";", term.New("prune", rule.Clause), term.Atom("aleph_false")))
	defer solutions.Close()
	refused := solutions.Next()
	if err := solutions.Err(); err != nil {
		return false, fmt.Errorf("%s: the background failed to judge %s: %w", fileOf(u.Background), rule, err)
	}
	return !refused, nil
}
