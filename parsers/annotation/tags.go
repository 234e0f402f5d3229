package annotation

import (
	"cmp"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hornalign/hornalign/bitext"
)

const (
	openData  = "<![CDATA["
	closeData = "]]>"
)

var (
	// syntax matches, in its groups: a section of character data; a comment; the slash, name and last slash of a tag; an entity.
	syntax = regexp.MustCompile(`(?s)(<!\[CDATA\[.*?\]\]>)|(<!--.*?-->|<\?.*?\?>)|<(/?)([\pL_][\pL\pN_:.-]*|\d+)(?:\s+[^\s"'<>/=]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+?))?)*\s*(/?)>|(&#?\w+;)`)
	// In TMX and XLIFF, two lone tags make a pair by the first of these that they have.
	pairKeys  = [...]*regexp.Regexp{attribute("i"), attribute("rid"), attribute("startRef"), attribute("id")}
	codePoint = attribute("hex")
)

func attribute(name string) *regexp.Regexp {
	return regexp.MustCompile(`\s` + name + `\s*=\s*["']([^"']*)`)
}

var (
	// voidElements are those of HTML that have no end tag.
	voidElements = strings.Fields("area base br col embed hr img input link meta param source track wbr")
	// codeElements are those of TMX and XLIFF that hold the code of another format, and no text.
	codeElements = strings.Fields("bpt ept ph it ut")
	endOfPair    = map[string]string{"bpt": "ept", "bx": "ex", "sc": "ec", "sm": "em"}
)

// tag is one as it is written, with the whole of any code that it holds.
type tag struct {
	text, name    string
	opens, closes bool // or it stands alone
	paired        bool // it is a lone tag of a translation format that does so
	at            int  // the character that it comes before
	partner       int
}

// tagged is a segment with inline tags.
type tagged struct {
	plain
	tags []tag
	data []bitext.Span // the bytes within its sections of character data
}

// scan reads some bytes of a file. Translation says that they are TMX or XLIFF.
func scan(text string, content bitext.Span, translation bool) *tagged {
	t := &tagged{plain: plain{end: content.Start}}
	for at := content.Start; at < content.End; {
		rest := text[at:content.End]
		match := syntax.FindStringSubmatchIndex(rest)
		if match == nil {
			t.add(rest, at)
			break
		}
		t.add(rest[:match[0]], at)
		group := func(number int) string { return rest[max(match[2*number], 0):max(match[2*number+1], 0)] }
		start, end := at+match[0], at+match[1]
		switch name := group(4)[strings.IndexByte(group(4), ':')+1:]; {
		case group(1) != "":
			inside := bitext.Span{Start: start + len(openData), End: end - len(closeData)}
			t.add(text[inside.Start:inside.End], inside.Start)
			t.data = append(t.data, inside)
		case group(6) != "":
			t.addAs(html.UnescapeString(group(6)), start, end)
		case translation && name == "cp" && group(5) != "":
			number, _ := strconv.ParseUint(lastGroup(codePoint, group(0)), 16, 21) // 0 if it has none
			t.addAs(string(max(rune(number), ' ')), start, end)
		default:
			found := tag{name: group(4), opens: group(3)+group(5)+group(2) == "", closes: group(3) != "", at: len(t.origins), partner: None}
			if closing := strings.Index(text[end:content.End], "</"+found.name); translation && found.opens && slices.Contains(codeElements, name) && closing >= 0 {
				end += closing + strings.IndexByte(text[end+closing:], '>') + 1
				found.opens = false
			}
			if found.text = text[start:end]; translation && !found.opens && !found.closes {
				found.pair(name, group(0))
			}
			t.tags = append(t.tags, found)
		}
		at = end
	}
	return t
}

func lastGroup(pattern *regexp.Regexp, text string) string {
	if match := pattern.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}

// pair gives a lone tag that starts or ends a pair the same name as its partner's.
func (t *tag) pair(name, start string) {
	for first, second := range endOfPair {
		if name != first && name != second {
			continue
		}
		key := ""
		for _, pattern := range pairKeys {
			key = cmp.Or(key, lastGroup(pattern, start))
		}
		t.name, t.opens, t.closes, t.paired = first+" "+key, name == first, name == second, true
	}
}

// match finds the partner of each tag. Elements must nest.
func (t *tagged) match() error {
	var elements []int
	pairs := map[string]int{}
	isVoid := func(at int) bool { return slices.Contains(voidElements, strings.ToLower(t.tags[at].name)) }
	for at := range t.tags {
		own := &t.tags[at]
		switch first, started := pairs[own.name]; {
		case own.paired && own.opens:
			pairs[own.name] = at
		case own.paired && started:
			own.partner, t.tags[first].partner = first, at
			delete(pairs, own.name)
		case own.opens:
			elements = append(elements, at)
		case own.closes && !own.paired:
			matches := func(open int) bool { return strings.EqualFold(t.tags[open].name, own.name) }
			for len(elements) > 0 && !matches(elements[len(elements)-1]) && isVoid(elements[len(elements)-1]) {
				elements = elements[:len(elements)-1]
			}
			if len(elements) == 0 {
				return fmt.Errorf("%.40s closes no element; mend the tags", own.text)
			}
			open := elements[len(elements)-1]
			if elements = elements[:len(elements)-1]; !matches(open) {
				return fmt.Errorf("%.40s comes where %.40s is still open; make the tags nest", own.text, t.tags[open].text)
			}
			own.partner, t.tags[open].partner = open, at
		}
	}
	if elements = slices.DeleteFunc(elements, isVoid); len(elements) > 0 {
		return fmt.Errorf("%.40s is never closed; close it, or write it as an empty tag", t.tags[elements[0]].text)
	}
	return nil
}

// crosses reports whether a pair of lone tags holds just one of another two.
func (t *tagged) crosses(first int) bool {
	last := t.tags[first].partner
	return t.tags[first].paired && slices.ContainsFunc(t.tags[first+1:last], func(inner tag) bool {
		return inner.partner != None && (inner.partner < first || inner.partner > last)
	})
}

// marks returns the elements and the lone tags, and the end tag of each.
func (t *tagged) marks() (marks []Mark, ends []string, _ error) {
	if len(t.tags) > 2*mostMarks {
		return nil, nil, fmt.Errorf("the segment has over %d tags; split it", 2*mostMarks)
	}
	if err := t.match(); err != nil {
		return nil, nil, err
	}
	parent, markOf := None, make([]int, len(t.tags))
	for at, own := range t.tags {
		mark, end := Mark{Span: bitext.Span{Start: own.at, End: own.at}, Name: own.text, Tag: true, Parent: parent, After: None}, ""
		markOf[at] = len(marks)
		switch {
		case own.partner > at && !t.crosses(at):
			mark.End, end, parent = t.tags[own.partner].at, t.tags[own.partner].text, len(marks)
		case own.partner == None || own.partner > at:
		case t.crosses(own.partner):
			mark.After = markOf[own.partner]
		default:
			parent = marks[parent].Parent
			continue
		}
		marks, ends = append(marks, mark), append(ends, end)
	}
	return marks, ends, nil
}
