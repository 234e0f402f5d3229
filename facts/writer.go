package facts

import (
	"io"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/source"
	"github.com/hornalign/hornalign/prolog/term"
)

// Term returns the fact as a term.
func (f Fact) Term() term.Term {
	return term.New(term.Atom(f.Predicate), term.Atom(f.First), term.Atom(f.Second))
}

// Writer prints the facts of one pair after another, as a program that
// SWI-Prolog consults with no warning. It declares the universal relations even
// if the corpus lacks them, so that a call to one fails and raises no error.
type Writer struct {
	to       io.Writer
	pairs    int
	declared map[string]bool
	text     []byte
	iso      bool
}

// NewWriter returns a writer that has written nothing yet.
func NewWriter(to io.Writer) *Writer {
	return (&Writer{to: to, text: []byte(source.EncodingDirective)}).start()
}

// NewISOWriter is NewWriter for a file of nothing but ISO Prolog, which may be
// loaded before or after the rules.
func NewISOWriter(to io.Writer) *Writer { return (&Writer{to: to, iso: true}).start() }

func (w *Writer) start() *Writer {
	w.declared = map[string]bool{}
	w.declare(append([]string{Form, Lemma, UPOS, Feat, Anchor}, universal...)...)
	return w
}

func (w *Writer) declare(predicates ...string) {
	var indicators []term.Term
	for _, name := range predicates {
		w.declared[name] = true
		indicators = append(indicators, term.Indicator{Name: term.Atom(name), Arity: 2}.Term())
	}
	if w.iso {
		w.text = append(w.text, source.SharedDeclarations(indicators)...)
		return
	}
	w.text = append(w.text, source.Declaration("dynamic", indicators)+source.Declaration("discontiguous", indicators)...)
}

// Write writes the next pair.
func (w *Writer) Write(pair bitext.Pair, anchors bitext.Links) error {
	if err := Check(w.pairs, pair, anchors); err != nil {
		return err
	}
	w.text = append(w.text, '\n')
	for fact := range Of(w.pairs, pair, anchors) {
		if !w.declared[fact.Predicate] {
			w.declare(fact.Predicate)
		}
		for _, part := range [...]string{w.quote(fact.Predicate), "(", fact.First, ", ", w.quote(fact.Second), ").\n"} {
			w.text = append(w.text, part...)
		}
	}
	w.pairs++
	return w.flush()
}

// Close writes the declarations, if no pair has. It leaves the destination open.
func (w *Writer) Close() error { return w.flush() }

func (w *Writer) flush() error {
	_, err := w.to.Write(w.text)
	w.text = w.text[:0]
	return err
}

// quote puts in quotes all that is not a plain ASCII name, since Prologs differ
// on which other letters may start an atom.
func (w *Writer) quote(atom string) string {
	if w.iso {
		return term.Format(term.Atom(atom), source.ISO)
	}
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
	text := term.Atom(atom).String()
	if text[0] == '\'' || strings.Trim(text, plain) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(atom, `\`, `\\`) + "'"
}
