package testcorpus

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
)

// Items counts what a file of labels, tags or beads holds. Each has the number of its sentence.
type Items map[Item]int

// Item is one of those.
type Item struct {
	Sentence int
	Text     string
	// Unpaired is true of a bead with an empty side, which counts for precision only.
	Unpaired bool
}

// Spans reads BIO.
func Spans(text string) Items {
	items := Items{}
	for sentence, block := range strings.Split(strings.TrimSpace(text), "\n\n") {
		start, label := 0, ""
		for place, row := range strings.Split(block+"\n.\tO", "\n") {
			if tag := row[strings.LastIndexByte(row, '\t')+1:]; tag != "I-"+label {
				if label != "" {
					items[Item{Sentence: sentence, Text: fmt.Sprint(label, start, place)}]++
				}
				start, label = place, tag[min(len(tag), 2):]
			}
		}
	}
	return items
}

// Tag matches one of markup.
var Tag = regexp.MustCompile(`<(/?)([\w:.-]+)[^>]*?(/?)>`)

// Elements reads well-formed markup, a segment a line. An item is a name, and the text that it holds.
func Elements(text string) Items {
	items := Items{}
	for sentence, line := range strings.Split(text, "\n") {
		var open []int
		for _, tag := range Tag.FindAllStringSubmatchIndex(line, -1) {
			if tag[3] > tag[2] {
				inside := Tag.ReplaceAllString(line[open[len(open)-1]:tag[0]], "")
				items[Item{Sentence: sentence, Text: line[tag[4]:tag[5]] + " " + strings.TrimSpace(inside)}]++
				open = open[:len(open)-1]
			} else if tag[7] == tag[6] {
				open = append(open, tag[1])
			}
		}
	}
	return items
}

// Beads reads lines such as "[3, 4]:[3]".
func Beads(text string) Items {
	items, next := Items{}, 0
	for line := range strings.Lines(text) {
		source, _, _ := strings.Cut(line, ":")
		var sentences []int
		item := Item{Sentence: next, Text: strings.TrimSpace(line), Unpaired: strings.Contains(line, "[]")}
		if json.Unmarshal([]byte(source), &sentences) == nil && len(sentences) > 0 {
			item.Sentence, next = sentences[0], sentences[len(sentences)-1]+1
		}
		items[item]++
	}
	return items
}

// F1 scores what was found in the sentences from one up to another, in percent.
func F1(gold, found Items, start, end int) float64 {
	var right, proposed, recalled, wanted float64
	places := map[string]bool{}
	for item, times := range gold {
		if places[item.Text] = item.Unpaired; item.Sentence >= start && item.Sentence < end && !item.Unpaired {
			recalled, wanted = recalled+float64(min(times, found[item])), wanted+float64(times)
		}
	}
	for item, times := range found {
		if item.Sentence < start || item.Sentence >= end {
			continue
		}
		if proposed += float64(times); item.Unpaired && places[item.Text] {
			right++
		} else if !item.Unpaired {
			right += float64(min(times, gold[item]))
		}
	}
	precision, recall := right/proposed, recalled/wanted
	return 200 * precision * recall / (precision + recall)
}

// Book returns the two sides of some lines of a bitext, a sentence a line, with one part in thirty missing from the target; and its beads.
func Book(lines []string) (source, target, beads string) {
	var texts [3]strings.Builder
	kept := 0
	for at, line := range lines {
		from, into, _ := strings.Cut(line, "|||")
		fmt.Fprintln(&texts[0], from)
		if first := 2 * len(lines) / 5; at >= first && at < first+len(lines)/30 {
			fmt.Fprintf(&texts[2], "[%d]:[]\n", at)
			continue
		}
		fmt.Fprintln(&texts[1], into)
		fmt.Fprintf(&texts[2], "[%d]:[%d]\n", at, kept)
		kept++
	}
	return texts[0].String(), texts[1].String(), texts[2].String()
}
