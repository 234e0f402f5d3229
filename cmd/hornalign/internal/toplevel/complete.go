package toplevel

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/prolog/term"
)

// complete offers the predicates that begin like the word before the cursor.
func (s *session) complete(line string, cursor int) (head string, completions []string, tail string) {
	before, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	head = strings.TrimRightFunc(before, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' })
	word := before[len(head):]
	if word == "" {
		return head, nil, tail
	}
	solutions := s.Engine.Query(context.Background(), "'$predicates'(_, All)")
	defer solutions.Close()
	solutions.Next()
	predicates, _ := term.Items(solutions.Value("All"))
	for _, predicate := range predicates {
		if name := term.Args(predicate)[0].String(); strings.HasPrefix(name, word) {
			completions = append(completions, name)
		}
	}
	slices.Sort(completions)
	return head, slices.Compact(completions), tail
}
