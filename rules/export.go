package rules

import (
	"bufio"
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"io"
	"slices"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/ilp"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// pathBias says in Prolog what language.judge says in Go, for literals in any
// order, since Aleph keeps to the order of its bottom clause.
//
//go:embed bias.pl
var pathBias string

// TaskFiles are the three files of a task in Aleph's format: .b, .f and .n.
type TaskFiles struct {
	Background, Positives, Negatives io.Writer
}

// ExportTask writes the task that [Learn] would solve, for [ilp.Load] or Aleph.
// The least gain of a condition is left out, since Aleph has no such setting.
func ExportTask(ctx context.Context, files TaskFiles, corpus bitext.Corpus, anchors []bitext.Links, options Options) error {
	task, err := newTask(ctx, corpus, anchors, options)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(files.Background)
	fmt.Fprint(w, source.EncodingDirective)
	task.writeDeclarations(w)
	task.writeBias(w, slices.DeleteFunc(clausesOf(options.Background), func(c term.Clause) bool { return !isBias(c) }))
	// The user's file declares the relations that it calls, as a rule file does.
	if user := (&Set{Background: definitions(options.Background)}); len(user.Background) > 0 {
		if missing := slices.DeleteFunc(user.undeclared(), func(t term.Term) bool { return term.Equal(t, alignment.Term()) }); len(missing) > 0 {
			fmt.Fprint(w, declaration(missing))
		}
		for _, clause := range user.Background {
			fmt.Fprintln(w, Rule{Clause: clause.Term})
		}
	}
	slices.SortStableFunc(task.facts, func(a, b term.Term) int { return cmp.Compare(a.(*term.Compound).Name, b.(*term.Compound).Name) })
	return cmp.Or(writeFacts(w, task.facts), writeFacts(files.Positives, task.Positives), writeFacts(files.Negatives, task.Negatives))
}

func writeFacts(to io.Writer, facts []term.Term) error {
	w := bufio.NewWriter(to)
	for _, fact := range facts {
		fmt.Fprint(w, term.Format(fact, term.Style{Quoted: true, Spaced: true, IgnoreOps: true})+".\n")
	}
	return w.Flush()
}

func (t *learningTask) writeDeclarations(w io.Writer) {
	// Aleph wants numbers, and takes i as the depth of a bottom clause, which
	// reaches the anchor from both words at once. A step that the user declares
	// only one way must be followed from the anchor.
	const mostNodes = 1_000_000
	s, layers := t.Settings, mostStepsOnASide+1
	if t.language.userSteps {
		layers = s.Layers
	}
	fmt.Fprintf(w, ":- set(i, %d).\n:- set(clauselength, %d).\n:- set(nodes, %d).\n", min(layers, s.Layers), s.ClauseLength, min(s.Nodes, mostNodes))
	fmt.Fprintf(w, ":- set(noise, %d).\n:- set(minpos, %d).\n:- set(minacc, %s).\n", min(s.Noise, len(t.Negatives)), s.MinPositives, term.Float(s.MinAccuracy))
	fmt.Fprintf(w, ":- set(evalfn, %s).\n:- set(withhold, %s).\n\n", s.Evaluation, t.Withhold)
	var used, undefined []term.Term
	for _, m := range t.Modes {
		fmt.Fprintf(w, ":- %s.\n", m)
		predicate, _ := term.IndicatorOf(m.Literal)
		if !m.Head && !slices.ContainsFunc(used, func(other term.Term) bool { return term.Equal(other, predicate.Term()) }) {
			used = append(used, predicate.Term())
			if isFact(predicate) && !slices.Contains(t.Background.Predicates(), predicate) {
				undefined = append(undefined, predicate.Term())
			}
		}
	}
	for _, predicate := range used {
		fmt.Fprintf(w, ":- determination(%s, %s).\n", alignment, predicate)
	}
	if len(undefined) > 0 {
		fmt.Fprint(w, declaration(undefined))
	}
}

// writeBias puts the user's prune/1 and constraints beside ours.
func (t *learningTask) writeBias(w io.Writer, user []term.Clause) {
	fmt.Fprintf(w, "\n%s\npath_limits(%d, %d, %d).\n\n", pathBias, mostStepsOnASide, mostSteps, mostConditions)
	var lines []string
	for at, m := range t.Modes {
		if line := t.language.roles[at].fact(m); line != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
			fmt.Fprintln(w, line)
		}
	}
	if len(lines) == 0 {
		fmt.Fprintln(w, ":- dynamic(path_literal/2).")
	}
	fmt.Fprintln(w, "\nprune((Head :- Body)) :- \\+ path_state(Head, Body, _).")
	constraints := "false :- hypothesis(Head, Body, _), \\+ path_state(Head, Body, complete).\n"
	for _, clause := range user {
		if head, body := term.Split(clause.Term); len(term.Args(head)) == 0 {
			constraints += Rule{Clause: term.New(":-", term.Atom("false"), body)}.String() + "\n"
		} else {
			fmt.Fprintln(w, Rule{Clause: clause.Term})
		}
	}
	fmt.Fprintln(w, constraints)
}

// fact tells the bias in Prolog of a step, or of a condition of the user's.
func (r role) fact(m ilp.Mode) string {
	var literal, meaning term.Term
	switch r.kind {
	case stepRole:
		from, to := term.Var("First"), term.Var("Second")
		predicate, _ := term.IndicatorOf(m.Literal)
		if meaning = term.New("step", predicate.Name, from, to); r.up() {
			from, to = to, from
		}
		literal = r.literal(m, from, to)
	case testRole:
		literal, meaning = r.literal(m, term.Anonymous, term.Anonymous), term.Atom("condition")
	default:
		return ""
	}
	return Rule{Clause: term.New("path_literal", literal, meaning)}.String()
}
