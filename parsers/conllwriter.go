package parsers

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

func appendCoNLLU(out []byte, number int, sentence bitext.Sentence, links bitext.Gold) []byte {
	var joined strings.Builder
	var rows []byte
	i := 0
	for _, token := range sentence.Tokens() {
		spacing := ""
		if token.Tight {
			spacing = noSpace
		}
		if len(token.Words) > 1 {
			rows = fmt.Appendf(rows, "%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t%s\n", i+1, i+len(token.Words), conllCell(token.Form), cmp.Or(spacing, "_"))
			spacing = ""
		}
		for range token.Words {
			rows = appendRow(rows, sentence, i, spacing, links)
			i++
		}
		if joined.WriteString(token.Form); !sentence.Parsed() || !hasMisc(sentence.Tree[i-1].Misc, noSpace) {
			joined.WriteByte(' ')
		}
	}
	text := joined.String()
	if sentence.Surface != nil {
		text = sentence.Surface.Text
	}
	return fmt.Appendf(out, "# sent_id = %d\n%s%s\n%s\n", number, textComment, onOneLine(strings.TrimSpace(text)), rows)
}

// conllCell is never empty, and has no space at either end.
func conllCell(text string) string { return cmp.Or(strings.Trim(onOneLine(text), " "), "_") }

func appendRow(row []byte, sentence bitext.Sentence, i int, spacing string, links bitext.Gold) []byte {
	node, head := bitext.Node{}, "_"
	if sentence.Parsed() {
		node = sentence.Tree[i]
	}
	if node.Head != bitext.NoHead && sentence.Parsed() || node.Rel != "" {
		head = strconv.Itoa(node.Head + 1)
	}
	if spacing != "" && !hasMisc(node.Misc, spacing) {
		node.Misc = strings.TrimPrefix(node.Misc+"|"+spacing, "|")
	}
	if len(links.Possible) > 0 || strings.Contains(node.Misc, "Align") {
		node.Misc = withLinks(node.Misc, i, links)
	}
	row = strconv.AppendInt(row, int64(i+1), 10)
	for _, cell := range [...]string{sentence.Words[i], node.Lemma, node.UPOS, node.XPOS, node.Feats, head, node.Rel, "", node.Misc} {
		row = append(append(row, '\t'), conllCell(cell)...)
	}
	return append(row, '\n')
}
