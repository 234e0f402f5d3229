package rules

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/facts"
	"github.com/hornalign/hornalign/internal/derived"
	"github.com/hornalign/hornalign/prolog/term"
)

// inventory is what a corpus has, as far as some clauses ask.
type inventory struct {
	pairs int
	// columns has, for each side and property, the texts that give its values. The relations are under "".
	columns [2]map[string]map[string]bool
	lengths map[int]*[2]int // of the pairs that the clauses name
}

func (v *inventory) want(program []term.Clause, pairs []int) {
	v.lengths = map[int]*[2]int{}
	for _, number := range pairs {
		v.lengths[number] = nil
	}
	for side := range v.columns {
		v.columns[side] = map[string]map[string]bool{"": {}}
		for _, name := range [...]string{facts.Form, facts.Lemma, facts.UPOS, facts.Feat} {
			if slices.ContainsFunc(program, func(clause term.Clause) bool { return derived.Mentions(clause.Term, name) }) {
				v.columns[side][name] = map[string]bool{}
			}
		}
	}
}

func (v *inventory) add(pair bitext.Pair) {
	if _, named := v.lengths[v.pairs]; named {
		v.lengths[v.pairs] = &[2]int{pair.Source.Len(), pair.Target.Len()}
	}
	v.pairs++
	for _, side := range bothSides {
		sentence := side.Of(pair)
		for name, seen := range v.columns[side] {
			for word := range sentence.Words {
				if text := columnOf(name, sentence, word); text != "" && !seen[text] {
					seen[strings.Clone(text)] = true
				}
			}
		}
	}
}

func columnOf(name string, sentence bitext.Sentence, word int) string {
	switch {
	case name == facts.Form:
		return sentence.Words[word]
	case name == facts.Lemma:
		return sentence.Lemma(word)
	case !sentence.Parsed():
		return ""
	case name == facts.UPOS:
		return sentence.Tree[word].UPOS
	case name == facts.Feat:
		return sentence.Tree[word].Feats
	case sentence.Tree[word].Head == bitext.NoHead:
		return ""
	}
	return cmp.Or(sentence.Tree[word].Rel, "dep")
}

// values lists the values of a property on some sides as the facts have them, or with "" the relations.
func (v *inventory) values(name string, sides []facts.Side) (values []string) {
	for _, side := range sides {
		for text := range v.columns[side][name] {
			switch name {
			case "":
				values = append(values, facts.Relation(text))
			case facts.UPOS:
				values = append(values, facts.Tag(text))
			case facts.Feat:
				values = append(values, strings.Split(text, "|")...)
			default:
				values = append(values, text)
			}
		}
	}
	return values
}

func (v *inventory) checkWord(word facts.Word) string {
	switch lengths := v.lengths[word.Pair]; {
	case v.pairs == 0:
	case lengths == nil:
		return fmt.Sprintf("there is no word %s: the corpus has %d pairs, counted from 0", word, v.pairs)
	case word.Position >= lengths[word.Side]:
		return fmt.Sprintf("there is no word %s: the %s of pair %d has %d words, counted from 0", word, sideNames[word.Side], word.Pair, lengths[word.Side])
	}
	return ""
}

// isUniversal reports whether a relation is one of Universal Dependencies, or a subtype of one.
func isUniversal(relation string) bool {
	universal, _, _ := strings.Cut(relation, "_")
	return roles[universal] != ""
}

// nearest returns the candidate that a name is most likely a slip for, or "".
func nearest(name string, candidates iter.Seq[string]) (best string) {
	least := 1 + min(max(utf8.RuneCountInString(name)/4, 1), 2)
	for candidate := range candidates {
		if longer := len(candidate) - len(name); longer > 8 || longer < -8 {
			continue
		}
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance == 2 && sameLetters(name, candidate) { // two letters changed places
			distance = 1
		}
		if distance < least || distance == least && best != "" && candidate < best {
			best, least = candidate, distance
		}
	}
	return best
}

func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b))))
}

// where names some sides of the corpus.
func where(sides []facts.Side) string {
	if len(sides) == 1 {
		return "the " + sideNames[sides[0]]
	}
	return "the corpus"
}

func (c *Checker) withoutTrees(sides []facts.Side, predicate string) fault {
	return fault{
		text:    fmt.Sprintf("%s/2 never holds, since %s has no trees; give CoNLL-U, or use form/2 and next_word/2", predicate, where(sides)),
		lacking: "trees",
	}
}

func (c *Checker) checkRelation(name string, words []term.Term, known sides) fault {
	sides := known.of(words[0])
	if len(sides) > 1 {
		sides = known.of(words[1])
	}
	present, everywhere := c.corpus.values("", sides), c.corpus.values("", bothSides[:])
	if slices.Contains(present, name) || name == derived.Governs && (len(present) > 0 || c.corpus.pairs == 0) {
		return fault{}
	}
	plausible := roles[name] != "" || name == derived.Governs || slices.Contains(everywhere, name)
	meant := ""
	if !plausible {
		others := slices.Concat(everywhere, []string{facts.Anchor, facts.Form, facts.Lemma, facts.UPOS, facts.Feat, derived.Governs, derived.NextWord})
		for _, clause := range c.program {
			head, _ := term.Split(clause.Term)
			if predicate, _ := term.IndicatorOf(head); predicate.Arity == 2 {
				others = append(others, string(predicate.Name))
			}
		}
		meant = cmp.Or(nearest(name, slices.Values(others)), nearest(name, maps.Keys(roles)))
	}
	switch subtype := isUniversal(name) && (c.corpus.pairs == 0 || !slices.Contains(present, meant)); {
	case meant != "" && !subtype:
		return fault{text: fmt.Sprintf("%s/2 is not a relation of %s, so it never holds; did you mean %s/2?", name, where(sides), meant)}
	case c.corpus.pairs == 0:
		return fault{}
	case len(present) == 0:
		return c.withoutTrees(sides, name)
	case name == "root":
		return fault{text: `root/2 never holds, since a root has no head; write \+ governs(_, Word)`}
	}
	f := fault{text: fmt.Sprintf("no word of %s has the relation %s, so %s/2 never holds; the facts of the corpus show what there is", where(sides), name, name)}
	if plausible || isUniversal(name) {
		f.lacking = name + "/2"
	}
	return f
}

// textOf returns the text that a term which is no atom was probably meant as.
func textOf(value term.Term) (text, what string) {
	items, isList := term.Items(value)
	var letters strings.Builder
	for _, item := range items {
		switch item := item.(type) {
		case term.Int:
			letters.WriteRune(rune(item))
		case term.Atom:
			letters.WriteString(string(item))
			isList = isList && utf8.RuneCountInString(string(item)) == 1
		default:
			isList = false
		}
	}
	if isList {
		return letters.String(), "text in double quotes is a list"
	}
	if args, ok := term.Match(value, "=", 2); ok {
		unquoted := func(t term.Term) string { return strings.Trim(t.String(), "'") }
		return unquoted(args[0]) + "=" + unquoted(args[1]), "a feature is one atom"
	}
	return shown(value), "the facts hold atoms"
}

func (c *Checker) checkProperty(name string, args []term.Term, known sides) fault {
	sides := known.of(args[0])
	instead := func(why, value string) fault {
		return fault{text: fmt.Sprintf("this %s/2 never holds: %s; write %s", name, why, shown(term.New(term.Atom(name), args[0], term.Atom(value))))}
	}
	present := c.corpus.values(name, sides)
	needsTrees := (name == facts.UPOS || name == facts.Feat) && c.corpus.pairs > 0 && len(present) == 0 && len(c.corpus.values("", sides)) == 0
	if _, variable := args[1].(term.Var); variable {
		if needsTrees {
			return c.withoutTrees(sides, name)
		}
		return fault{}
	}
	atom, isAtom := args[1].(term.Atom)
	value := string(atom)
	switch {
	case !isAtom:
		text, what := textOf(args[1])
		if name == facts.UPOS {
			text = facts.Tag(text)
		}
		return instead(what, text)
	case slices.Contains(present, value):
		return fault{}
	case name == facts.UPOS && facts.Tag(value) != value:
		return instead("tags are in lower case", facts.Tag(value))
	case name == facts.UPOS && qualityNames[value] == "":
		if meant := nearest(value, slices.Values(slices.Concat(present, slices.Collect(maps.Keys(qualityNames))))); meant != "" && meant == facts.Tag(meant) {
			return instead("there is no such tag", meant)
		}
	}
	if c.corpus.pairs == 0 {
		return fault{}
	}
	if needsTrees {
		return c.withoutTrees(sides, name)
	}
	return c.absent(name, args[0], value, sides, present)
}

// absent explains a value that the corpus lacks.
func (c *Checker) absent(name string, word term.Term, value string, sides []facts.Side, present []string) fault {
	goal := func(value string) string { return shown(term.New(term.Atom(name), word, term.Atom(value))) }
	f := fault{text: fmt.Sprintf("no word of %s has this %s, so %s never holds", where(sides), name, goal(value)), lacking: goal(value)}
	slices.Sort(present)
	sameButCase := slices.IndexFunc(present, func(other string) bool {
		return strings.EqualFold(other, value) || name == facts.Feat && strings.HasSuffix(strings.ToLower(other), "="+strings.ToLower(value))
	})
	switch meant := nearest(value, slices.Values(present)); {
	case sameButCase >= 0:
		f.text, f.lacking = f.text+"; did you mean "+goal(present[sameButCase])+"?", ""
	case slices.Contains(c.corpus.values(name, bothSides[:]), value):
		f.text += "; the other side has it"
	case meant != "":
		f.text += "; did you mean " + goal(meant) + "?"
	default:
		f.text += "; the facts of the corpus show what there is"
	}
	return f
}
