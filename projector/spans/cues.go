package spans

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hornalign/hornalign/bitext"
	"github.com/hornalign/hornalign/internal/spelling"
)

// The cues of a candidate. Inside and outside speak of the span in the source.
const (
	// Summed over its words.
	linkedInside = iota
	contentInside
	linkedOutside
	contentOutside
	translatesInside // in other pairs, or by its spelling
	freeTranslates
	freeContent
	freeCommon
	strangeMark // punctuation that the span does not have
	ownMark
	freeCapital

	// Summed over its two edges.
	startsCommon // where the span does not
	endsCommon
	lacksCommon
	edgeMark
	sameMark
	edgeInside
	edgeOutside
	sameCapital
	withinWord
	atSpace // in text that has few
	withinScript
	cutsPhrase
	sameEnd // of the sentence
	otherEnd
	neighbourLinked
	sameNeighbour
	lacksCapital
	gainsCapital
	cutsName
	sameGlue
	sameStop // a sentence ends there, within the segment
	cutsArc

	// Of the whole.
	covered
	copied
	lengthGap
	distance
	unbalanced
	addsBrackets
	addsQuotes
	withinBrackets
	withinQuotes
	chosenElsewhere
	cues
)

type cueVector [cues]float32

// weights were fitted to the first halves of the sets that docs/transfer.md names, but for those of cutsArc, distance and
// quotation marks, which those sets cannot show.
var weights = cueVector{
	linkedInside: 1.9, contentInside: 0.5, linkedOutside: -2.9, contentOutside: -0.1, translatesInside: 1.5, freeTranslates: 0.9, freeContent: 0.2,
	freeCommon: -0.4, strangeMark: 0, ownMark: 0.4, freeCapital: 0.2,
	startsCommon: -1.7, endsCommon: -1.6, lacksCommon: 0.6, edgeMark: -0.3, sameMark: 0.2, edgeInside: 0.6,
	edgeOutside: 0.1, sameCapital: 0.4, withinWord: -0.2, atSpace: 1.4, withinScript: -0.7, cutsPhrase: -2.3,
	sameEnd: 0.3, otherEnd: 0.1, neighbourLinked: 0.9, sameNeighbour: -0.1, lacksCapital: -2, gainsCapital: -0.4, cutsName: -0.2, sameGlue: 1.6, sameStop: 2.3, cutsArc: -0.5,
	covered: 0.5, copied: 1.4, lengthGap: -1.2, distance: -0.3, unbalanced: -2.3,
	addsBrackets: 4.3, addsQuotes: -1, withinBrackets: -0.8, withinQuotes: 1.5, chosenElsewhere: 2.7,
}

func (v *cueVector) score() (sum float32) {
	for cue, value := range v {
		sum += float32(value * weights[cue])
	}
	return sum
}

// query is one span of the source, with what each word of the target has to do with it.
type query struct {
	*pair
	span            bitext.Span // words
	tag             bool
	text            string
	inside, outside []float32      // the confidence of each word's best link
	sums            []cueVector    // of the words before each
	edges           [2][]cueVector // for a candidate that starts, or ends, with each word
	own             [][]Link       // of each word of the span
	earlier         string         // the text that the first pass chose
}

func (p *pair) newQuery(mark int) *query {
	characters, size := p.units[p.unit].Marks[mark].Span, len(p.words[target])
	q := &query{pair: p, tag: p.units[p.unit].Marks[mark].Tag, span: p.wordsOf(characters), text: textOf(p.text[source], characters), inside: make([]float32, size), outside: make([]float32, size)}
	q.own = make([][]Link, q.span.End-q.span.Start)
	for _, link := range p.links {
		if link.Source >= q.span.Start && link.Source < q.span.End {
			q.inside[link.Target], q.own[link.Source-q.span.Start] = max(q.inside[link.Target], link.Confidence), append(q.own[link.Source-q.span.Start], link)
		} else {
			q.outside[link.Target] = max(q.outside[link.Target], link.Confidence)
		}
	}
	if p.first != nil && !p.first[p.unit][mark].Guessed {
		q.earlier = textOf(p.text[target], p.first[p.unit][mark].Span)
	}
	q.sums = make([]cueVector, size+1)
	for j := range size {
		q.sums[j+1] = q.sums[j]
		q.addWord(&q.sums[j+1], j)
		q.edges[0], q.edges[1] = append(q.edges[0], q.edge(j, q.span.Start, -1)), append(q.edges[1], q.edge(j, q.span.End-1, 1))
	}
	return q
}

// translates says how well a word of the target goes with any of the span, apart from the links of this pair.
func (q *query) translates(j int) (best float32) {
	f := &q.words[target][j]
	for i := q.span.Start; i < q.span.End; i++ {
		if i == q.span.Start+edgeWords { // the middle of a long span says nothing of its edges
			i = max(i, q.span.End-edgeWords)
		}
		e := &q.words[source][i]
		if f.content < 0.5 || e.mark > 0 {
			continue
		}
		linked := q.linked[[2]int32{e.number, f.number}]
		if at := slices.IndexFunc(q.own[i-q.span.Start], func(link Link) bool { return link.Target == j }); at >= 0 {
			linked -= q.own[i-q.span.Start][at].Confidence
		}
		best = max(best, squareRoot(max(linked, 0)/squareRoot(q.sides[source].counts[e.number]*q.sides[target].counts[f.number])), 2*spelling.Cognate(&q.spellings[source][i], &q.spellings[target][j])-1)
	}
	return min(best, 1)
}

func (q *query) addWord(v *cueVector, j int) {
	f, inside, outside := &q.words[target][j], q.inside[j], q.outside[j]
	free, translates := 1-max(inside, outside), q.translates(j)
	v[linkedInside] += inside
	v[contentInside] += float32(inside * f.content)
	v[linkedOutside] += outside
	v[contentOutside] += float32(outside * f.content)
	v[translatesInside] += translates
	v[freeTranslates] += float32(translates * free)
	v[freeContent] += float32(free * f.content)
	v[freeCommon] += float32(free * f.common)
	v[freeCapital] += float32(free * f.capital)
	if strings.Contains(q.text, f.form) {
		v[ownMark] += f.mark
	} else {
		v[strangeMark] += f.mark
	}
}

// edge weighs target word j as the one at an edge, where the span has word i. The way is that to the words outside.
func (q *query) edge(j, i, way int) (v cueVector) {
	sources, targets := q.words[source], q.words[target]
	e, f := &sources[i], &targets[j]
	if way < 0 {
		v[startsCommon] = f.common * (1 - e.common)
		v[lacksCapital], v[gainsCapital] = indicator(isUpper(e.form) && isLower(f.form)), indicator(isLower(e.form) && isUpper(f.form))
	} else {
		v[endsCommon] = f.common * (1 - e.common)
	}
	v[lacksCommon], v[edgeMark], v[sameMark] = e.common*(1-f.common), f.mark*(1-e.mark), f.mark*e.mark
	v[edgeInside], v[edgeOutside], v[sameCapital] = q.inside[j], q.outside[j], f.capital*e.capital
	sourceEnds, targetEnds := uint(i+way) >= uint(len(sources)), uint(j+way) >= uint(len(targets))
	if v[sameEnd], v[otherEnd] = indicator(sourceEnds && targetEnds), indicator(sourceEnds != targetEnds); targetEnds {
		return v
	}
	next, left, right := &targets[j+way], &targets[min(j, j+way)], &targets[max(j, j+way)]
	if f.mark+next.mark == 0 {
		last, first, tight := q.pair.text[target][max(left.End-1, 0)], q.pair.text[target][min(right.Start, len(q.pair.text[target])-1)], left.End >= right.Start
		v[cutsPhrase] = right.bound
		v[cutsName] = left.capital * right.capital * indicator(!tight && (sourceEnds || sources[i+way].capital == 0))
		v[sameGlue] = indicator(tight && !isUnspaced(first) && !sourceEnds && sources[min(i, i+way)].End >= sources[max(i, i+way)].Start && e.mark+sources[i+way].mark == 0)
		v[withinWord] = indicator(tight && !isUnspaced(last) && !isUnspaced(first) && last != '\'' && last != '’' && (sourceEnds || sources[min(i, i+way)].End < sources[max(i, i+way)].Start))
		v[withinScript] = indicator(tight && isUnspaced(last) && isUnspaced(first) && unicode.Is(unicode.Hiragana, last) == unicode.Is(unicode.Hiragana, first))
	}
	if v[atSpace] = indicator(!q.spaced && left.End < right.Start); sourceEnds {
		return v
	}
	v[sameStop] = indicator(isStop(left.form) && isStop(sources[min(i, i+way)].form))
	v[sameNeighbour] = indicator(next.mark > 0 && next.form == sources[i+way].form)
	for _, link := range q.linksOf(i + way) {
		if link.Target == j+way {
			v[neighbourLinked] = link.Confidence
		}
	}
	return v
}

func isUpper(word string) bool { return strings.IndexFunc(word, unicode.IsUpper) == 0 }
func isLower(word string) bool { return strings.IndexFunc(word, unicode.IsLower) == 0 }
func isStop(word string) bool  { return strings.Trim(word, ".!?:。！？：") == "" }

// Each opening mark is followed by one that closes it.
var (
	brackets = []rune("[]【】［］〔〕「」『』")
	quotes   = []rune("《》«»»«“”„“„”‘’\"\"''")
	balanced = slices.Concat([]rune("()（）{}《》«»"), brackets)
)

func enclose(pairs []rune, first, last string) bool {
	for at := 0; at < len(pairs); at += 2 {
		if first == string(pairs[at]) && last == string(pairs[at+1]) {
			return true
		}
	}
	return false
}

// around reports whether the words at some distance outside a span are such a pair.
func around(pairs []rune, words []word, span bitext.Span, distance int) bool {
	first, last := span.Start-distance, span.End-1+distance
	return first >= 0 && last < len(words) && first < last && enclose(pairs, words[first].form, words[last].form)
}

func isBalanced(text string) bool {
	for at := 0; at < len(balanced); at += 2 {
		if strings.Count(text, string(balanced[at])) != strings.Count(text, string(balanced[at+1])) {
			return false
		}
	}
	return strings.Count(text, `"`)%2 == 0
}

// cuesOf returns those of a run of target words.
func (q *query) cuesOf(run bitext.Span) (v cueVector) {
	for cue := range covered {
		v[cue] = q.sums[run.End][cue] - q.sums[run.Start][cue] + q.edges[0][run.Start][cue] + q.edges[1][run.End-1][cue]
	}
	var letters [2]int
	var content float32
	for at, e := range q.words[source][q.span.Start:q.span.End] {
		var best float32
		for _, link := range q.own[at] {
			best = max(best, link.Confidence*indicator(link.Target >= run.Start && link.Target < run.End))
		}
		v[covered], content, letters[source] = v[covered]+float32(best*e.content), content+e.content, letters[source]+e.End-e.Start
	}
	v[covered] /= max(content, 1)
	for _, f := range q.words[target][run.Start:run.End] {
		letters[target] += f.End - f.Start
	}
	text := textOf(q.pair.text[target], q.characters(run))
	if v[copied] = indicator(text == strings.TrimSpace(q.text)); v[copied] == 0 {
		gap := logOf(float32(letters[target]+1) / (float32(q.ratio*float32(letters[source])) + 1))
		v[lengthGap] = gap * gap
	}
	offset := float32(run.Start+run.End)/float32(len(q.words[target])) - float32(q.span.Start+q.span.End)/float32(len(q.words[source]))
	v[distance], v[unbalanced] = max(offset, -offset), indicator(!isBalanced(text) && isBalanced(q.text))
	q.addEnclosure(&v, run)
	v[cutsArc] = q.arcsCut(run)
	others := q.chosen[[2]string{q.text}] - indicator(q.earlier != "")
	v[chosenElsewhere] = (q.chosen[[2]string{q.text, text}] - indicator(text == q.earlier)) / (others + 1)
	return v
}

// addEnclosure notes the brackets and quotation marks around a run. Translators put the brackets that they add inside a tag; any other marks stay outside.
func (q *query) addEnclosure(v *cueVector, run bitext.Span) {
	enclosed := func(words []word, span bitext.Span, distance int) bool {
		return around(brackets, words, span, distance) || around(quotes, words, span, distance)
	}
	switch targets := q.words[target]; {
	case enclosed(q.words[source], q.span, 0):
	case q.tag && !enclosed(q.words[source], q.span, 1):
		v[addsBrackets], v[withinBrackets] = indicator(around(brackets, targets, run, 0)), indicator(around(brackets, targets, run, 1))
		v[addsQuotes], v[withinQuotes] = indicator(around(quotes, targets, run, 0)), indicator(around(quotes, targets, run, 1))
	default:
		v[addsQuotes], v[withinQuotes] = indicator(enclosed(targets, run, 0)), indicator(enclosed(targets, run, 1))
	}
}

// arcsCut counts the words of a run, beyond one, whose heads are outside it. A phrase has just one.
func (q *query) arcsCut(run bitext.Span) (heads float32) {
	tree := q.units[q.unit].Target.Tree
	for j := run.Start; j < run.End && tree != nil; j++ {
		heads += indicator((tree[j].Head < run.Start || tree[j].Head >= run.End) && q.words[target][j].mark == 0)
	}
	return min(max(heads-1, 0), 2)
}
