package parsers

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

// In CoNLL-U's MISC column, these keys list the ids of the words on the other
// side that a word links to, as in "Align=3,4".
const (
	sureKey     = "Align="
	possibleKey = "AlignPossible="
)

// miscLinks returns the links that the last sentence, a source, holds.
func (s *side) miscLinks(sentence bitext.Sentence) (links bitext.Gold, err error) {
	for i, node := range sentence.Tree {
		for field := range strings.SplitSeq(node.Misc, "|") {
			if !isLinkField(field) {
				continue
			}
			for id := range strings.SplitSeq(field[strings.IndexByte(field, '=')+1:], ",") {
				j, err := strconv.Atoi(id)
				if err != nil || j < 1 || j > MaxSentenceWords {
					return bitext.Gold{}, s.faultAt(s.rows[i], "%q must list word ids from 1, as in Align=3,4", field)
				}
				addLink(&links, bitext.Link{Source: i, Target: j - 1}, strings.HasPrefix(field, sureKey))
			}
		}
	}
	sortLinks(&links)
	return links, nil
}

// hasMisc reports whether a MISC column has a whole field, and not just one that ends so.
func hasMisc(misc, field string) bool { return strings.Contains("|"+misc+"|", "|"+field+"|") }

func isLinkField(field string) bool {
	return strings.HasPrefix(field, sureKey) || strings.HasPrefix(field, possibleKey)
}

// withLinks returns the MISC column of source word i with its links in it.
func withLinks(misc string, i int, links bitext.Gold) string {
	fields := slices.DeleteFunc(strings.Split(misc, "|"), func(field string) bool { return field == "" || isLinkField(field) })
	ids := map[string][]string{}
	for _, link := range links.Possible {
		if link.Source == i {
			key := possibleKey
			if links.Sure.Has(link) {
				key = sureKey
			}
			ids[key] = append(ids[key], strconv.Itoa(link.Target+1))
		}
	}
	for _, key := range []string{sureKey, possibleKey} {
		if ids[key] != nil {
			fields = append(fields, key+strings.Join(ids[key], ","))
		}
	}
	return strings.Join(fields, "|")
}
