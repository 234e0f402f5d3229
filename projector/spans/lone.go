package spans

import (
	"math"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/parsers/annotation"
)

// A lone tag goes into a gap between words: gap n is that before word n.

// placeLone returns the character that a lone tag comes before.
func (p *pair) placeLone(number int, spans []bitext.Span, chosen []candidate, results []Result) int {
	marks := p.units[p.unit].Marks
	mark, gap := marks[number], spans[number].Start
	// Within what holds it, in the source and in the target.
	from, into, room := bitext.Span{End: len(p.words[source])}, bitext.Span{End: len(p.words[target])}, bitext.Span{End: len(p.text[target])}
	if mark.Parent != annotation.None {
		from, into, room = spans[mark.Parent], chosen[mark.Parent].Span, results[mark.Parent].Span
	}
	if mark.After != annotation.None {
		room.Start = min(max(room.Start, results[mark.After].End), room.End)
	}
	switch {
	case into.End == 0 || gap <= from.Start && !p.standsForWord(mark, from):
		return room.Start
	case gap >= from.End && !p.standsForWord(mark, from):
		return room.End
	}
	best, bestScore := into.Start, float32(math.Inf(-1))
	for at := into.Start; at <= into.End; at++ {
		score := p.gapScore(mark, gap, at)
		for other, c := range chosen {
			switch {
			case c.End == 0 || marks[other].Parent != mark.Parent:
			case at > c.Start && at < c.End:
				score = float32(math.Inf(-1))
			case marks[other].End == mark.Start && at == c.End || marks[other].Start == mark.End && at == c.Start:
				score += besideElement
			}
		}
		if score > bestScore && p.gapOf(at).End >= room.Start {
			best, bestScore = at, score
		}
	}
	return min(max(p.within(mark, p.gapOf(best)), room.Start), room.End)
}

// What speaks for a gap, beside its links.
const (
	besideElement = 2
	emptied       = 4 // spaces that look as if a word had been taken out
	sameSpacing   = 0.5
	besideSame    = 1 // the same punctuation before it, or after
	splitsWord    = -3
	perDistance   = -0.3
	// fading is how much less a link counts for each word further from the tag.
	fading    = 0.6
	otherSide = 0.5
)

// spaceAt speaks of a character of the source.
func (p *pair) spaceAt(character int) bool {
	return character >= 0 && character < len(p.text[source]) && unicode.IsSpace(p.text[source][character])
}

// standsForWord is true of a tag at an end of a sentence that has a space between it and the words, as in "<x/> was saved".
func (p *pair) standsForWord(mark annotation.Mark, among bitext.Span) bool {
	return mark.Parent == annotation.None && among.End > 0 && (p.spaceAt(mark.Start-1) || p.spaceAt(mark.End))
}

// gapOf returns the characters of a gap of the target.
func (p *pair) gapOf(gap int) bitext.Span {
	characters := bitext.Span{End: len(p.text[target])}
	if gap > 0 {
		characters.Start = p.words[target][gap-1].End
	}
	if gap < len(p.words[target]) {
		characters.End = p.words[target][gap].Start
	}
	return characters
}

// gapScore weighs a gap of the target for a tag in one of the source.
func (p *pair) gapScore(mark annotation.Mark, from, into int) (score float32) {
	const reach = 6
	sources, targets, before, after := p.words[source], p.words[target], p.spaceAt(mark.Start-1), p.spaceAt(mark.End)
	for i := max(from-reach, 0); i < min(from+reach, len(sources)); i++ {
		// A tag that touches just one word goes with that.
		steps, weight := max(from-1-i, i-from), 1.0
		if before != after && (i < from) == before {
			weight = otherSide
		}
		for _, link := range p.linksOf(i) {
			// A link counts if it stays on its side, and more if it stays near.
			if (i < from) == (link.Target < into) {
				near := math.Pow(fading, float64(max(max(into-1-link.Target, link.Target-into)-steps, 0)))
				score += float32(weight * float64(link.Confidence) * math.Pow(fading, float64(steps)) * (1 + near))
			}
		}
	}
	characters, atEnd := p.gapOf(into), into == 0 || into == len(targets)
	spaces := characters.End - characters.Start
	switch {
	case (before || after) && (spaces > 1 || spaces == 1 && p.spaced && (atEnd || strings.ContainsAny(targets[into].form, ".,)") && targets[into].mark > 0)):
		score += emptied
	case atEnd:
	case spaces == 0 && p.spaced && targets[into-1].mark+targets[into].mark == 0 && (before || after):
		score += splitsWord
	case (spaces > 0) == (before || after):
		score += sameSpacing
	}
	for _, way := range [...]int{-1, 0} {
		if i, j := from+way, into+way; uint(i) < uint(len(sources)) && uint(j) < uint(len(targets)) && sources[i].mark > 0 && sources[i].form == targets[j].form {
			score += besideSame
		}
	}
	offset := float32(into)/float32(len(targets)) - float32(from)/float32(max(len(sources), 1))
	return score + float32(perDistance*max(offset, -offset))
}

// within returns the character of a gap that a tag comes before. It keeps to the word that it touches in the source.
func (p *pair) within(mark annotation.Mark, gap bitext.Span) int {
	before, after := p.spaceAt(mark.Start-1), p.spaceAt(mark.End)
	switch {
	case gap.Start == 0 && after:
		return 0
	case before && after && gap.End < len(p.text[target]):
		return min(gap.Start+1, gap.End)
	case before:
		return gap.End
	}
	return gap.Start
}
