package external

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// answers matches a program's trees with the sentences that it was given.
type answers struct {
	asked         []bitext.Sentence
	parsed        []bitext.Sentence // as many as are settled
	skip          func(error)       // may be nil
	good, skipped int
}

func newAnswers(sentences []bitext.Sentence) *answers {
	a := &answers{asked: slices.Clone(sentences)}
	a.skipEmpty()
	return a
}

func (a *answers) complete() bool { return len(a.parsed) == len(a.asked) }

func (a *answers) skipEmpty() {
	for !a.complete() && a.asked[len(a.parsed)].Len() == 0 {
		a.parsed = append(a.parsed, a.asked[len(a.parsed)])
	}
}

// due names the sentence whose tree comes next.
func (a *answers) due() string {
	return fmt.Sprintf("sentence %d (%s)", len(a.parsed)+1, excerpt(a.asked[len(a.parsed)].Words))
}

func (a *answers) place() string {
	if a.complete() {
		return "after the last sentence"
	}
	return "at " + a.due()
}

func excerpt(words []string) string {
	const longest = 60
	text := strings.Join(words, " ")
	if short := spelling.Prefix(text, longest); short != text {
		text = short + "…"
	}
	return fmt.Sprintf("%q", text)
}

func (a *answers) add(got bitext.Sentence) error {
	if a.complete() {
		return fmt.Errorf("wrote more trees than it was given sentences: %s", excerpt(got.Words))
	}
	if !got.Parsed() {
		return fmt.Errorf("wrote %s, which is not CoNLL-U, %s; its messages belong on standard error", excerpt(got.Words), a.place())
	}
	sentence, ok := accept(a.asked[len(a.parsed)], got)
	if !ok {
		if letters(got) == letters(a.asked[len(a.parsed)]) { // it is still in step
			return a.faulty(a.diagnose(got))
		}
		return a.diagnose(got)
	}
	roots := 0
	for _, node := range got.Tree {
		if node.Head == bitext.NoHead {
			roots++
		}
	}
	if roots > 1 {
		return a.faulty(fmt.Errorf("left %d words of %s without a head; it must parse each line as one tree", roots, a.due()))
	}
	a.parsed, a.good = append(a.parsed, sentence), a.good+1
	a.skipEmpty()
	return nil
}

// faulty settles the sentence that is due as an empty one, if faults may be skipped.
func (a *answers) faulty(fault error) error {
	if a.skip == nil {
		return fault
	}
	a.skip(fault)
	a.parsed, a.skipped = append(a.parsed, bitext.Sentence{}), a.skipped+1
	a.skipEmpty()
	return nil
}

// accept returns asked with the tree of got, if they are the same sentence.
func accept(asked, got bitext.Sentence) (bitext.Sentence, bool) {
	ok := false
	if asked.Raw() {
		asked, ok = bitext.Locate(asked.Surface.Text, got.Tokens())
	} else {
		ok = slices.EqualFunc(asked.Words, got.Words, sameWord)
	}
	asked.Tree = got.Tree
	return asked, ok
}

func sameWord(a, b string) bool { return a == b || unbroken(a) == unbroken(b) }

// letters is a sentence's text without its spaces.
func letters(sentence bitext.Sentence) string {
	text := strings.Join(sentence.Words, "")
	if sentence.Surface != nil {
		text = sentence.Surface.Text
	}
	return strings.Join(strings.Fields(text), "")
}

// diagnose says how a tree differs from the sentence that is due.
func (a *answers) diagnose(got bitext.Sentence) error {
	const oneTree = "it must take each line as one sentence"
	asked := a.asked[len(a.parsed)]
	want, have := letters(asked), letters(got)
	isGot := func(later bitext.Sentence) bool { return letters(later) == have }
	switch {
	case have == want:
	case strings.HasPrefix(want, have):
		return fmt.Errorf("split %s after %s; %s", a.due(), excerpt(got.Words[got.Len()-1:]), oneTree)
	case slices.ContainsFunc(a.asked[len(a.parsed):], isGot):
		return fmt.Errorf("dropped %s; it must write a tree for every line, in order", a.due())
	case strings.HasPrefix(have, want):
		return fmt.Errorf("joined %s to what follows; %s", a.due(), oneTree)
	}
	if asked.Raw() {
		return fmt.Errorf("changed the text of %s to %s; it must keep every character", a.due(), excerpt(got.Words))
	}
	same := 0
	for same < min(asked.Len(), got.Len()) && sameWord(asked.Words[same], got.Words[same]) {
		same++
	}
	return fmt.Errorf("re-tokenised sentence %d: %s became %s; %w",
		len(a.parsed)+1, excerpt(asked.Words[same:]), excerpt(got.Words[same:]), ErrRetokenized)
}
