package parsers

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// currentLabels gives the name in Universal Dependencies 2 of each Stanford or
// UD 1 relation that has one.
var currentLabels = map[string]string{
	"acomp": "xcomp", "auxpass": "aux:pass", "complm": "mark", "csubjpass": "csubj:pass", "dative": "iobj", "dobj": "obj",
	"foreign": "flat:foreign", "infmod": "acl", "mwe": "fixed", "name": "flat", "neg": "advmod", "nn": "compound",
	"npadvmod": "obl:npmod", "nsubjpass": "nsubj:pass", "num": "nummod", "number": "compound", "partmod": "acl", "poss": "nmod:poss",
	"possessive": "case", "preconj": "cc:preconj", "predet": "det:predet", "prt": "compound:prt", "quantmod": "advmod",
	"rcmod": "acl:relcl", "relcl": "acl:relcl", "remnant": "orphan", "tmod": "obl:tmod", "vmod": "acl",
}

// scheme is the generation of labels that a file has.
type scheme int

const (
	unknownScheme scheme = iota
	olderScheme          // Stanford or UD 1
	currentScheme
)

// schemeOf returns the scheme that a relation proves, if any.
func schemeOf(relation string) scheme {
	switch relation {
	case "obj", "obl", "nsubj:pass", "aux:pass", "fixed", "flat":
		return currentScheme
	case "dobj", "pobj", "nsubjpass", "auxpass", "mwe", "nn":
		return olderScheme
	}
	return unknownScheme
}

// modernise rewrites older labels, so that one set of rules serves all parsers.
func (s *side) modernise(tree bitext.Tree) {
	for i := range tree {
		node := &tree[i]
		if s.scheme == unknownScheme {
			s.scheme = schemeOf(node.Rel)
		}
		if node.UPOS == "CONJ" {
			node.UPOS = "CCONJ"
		}
		if node.Rel == "ROOT" {
			node.Rel = "root"
		} else if node.Rel == "neg" && node.UPOS == "DET" {
			node.Rel = "det"
		} else if label, ok := currentLabels[node.Rel]; ok {
			node.Rel = label
		}
		if node.Rel == "pobj" && node.Head != bitext.NoHead {
			promoteObject(tree, i)
		}
	}
	if s.scheme == currentScheme {
		return
	}
	// These labels are in both schemes, with another meaning.
	for i := range tree {
		node := &tree[i]
		if subtype, ok := strings.CutPrefix(node.Rel, "nmod"); ok && subtype != ":poss" && isPredicate(tree, node.Head) && s.isOlder() {
			node.Rel = "obl" + subtype
		} else if conjunct := nextConjunct(tree, i); conjunct != bitext.NoHead && s.isOlder() {
			node.Head = conjunct
		}
	}
}

// isOlder looks ahead for a label that settles the scheme, if none has yet.
func (s *side) isOlder() bool {
	for n := 0; s.scheme == unknownScheme; n++ {
		if line, ok := s.peek(n); !ok {
			s.scheme = currentScheme
		} else if cells := bytes.SplitN(line, tab, columns); len(cells) > relColumn {
			s.scheme = schemeOf(string(cells[relColumn]))
		}
	}
	return s.scheme == olderScheme
}

// isPredicate is true of a verb, adjective or adverb, by its universal or Penn tag.
func isPredicate(tree bitext.Tree, i int) bool {
	if i == bitext.NoHead {
		return false
	}
	tag := tree[i].UPOS
	if tag == "" {
		tag = tree[i].XPOS
	}
	for _, prefix := range [...]string{"VERB", "ADJ", "ADV", "VB", "JJ", "RB"} {
		if strings.HasPrefix(tag, prefix) {
			return true
		}
	}
	return false
}

// nextConjunct returns the conjunct that word i introduces, if i is a
// conjunction or a comma that hangs on the first conjunct, as in the older schemes.
func nextConjunct(tree bitext.Tree, i int) int {
	head := tree[i].Head
	for next := i; head != bitext.NoHead && head < i && next < len(tree); next++ {
		switch node := tree[next]; {
		case node.Head != head || node.Rel == "cc" || node.Rel == "punct":
		case node.Rel == "conj" && next > i:
			return next
		default:
			return bitext.NoHead
		}
	}
	return bitext.NoHead
}

// promoteObject makes the object of a preposition its head, as it is in UD.
func promoteObject(tree bitext.Tree, object int) {
	preposition := tree[object].Head
	governor, relation := tree[preposition].Head, "nmod"
	switch {
	case tree[preposition].Rel == "agent":
		relation = "obl:agent"
	case tree[preposition].Rel == "iobj" && slices.Contains([]string{"ADP", "IN", "TO"}, cmp.Or(tree[preposition].UPOS, tree[preposition].XPOS)): // spaCy's dative
		relation = "obl"
	case tree[preposition].Rel != "prep":
		return
	case isPredicate(tree, governor):
		relation = "obl"
	}
	tree[preposition].Head, tree[preposition].Rel = object, "case"
	tree[object].Head, tree[object].Rel = governor, relation
	if governor != bitext.NoHead && tree[governor].Rel == "prep" && relation == "nmod" { // out of luck
		promoteObject(tree, object)
	}
}
