package bitext

// Counts compare found links with gold ones.
type Counts struct {
	Found       int
	Sure        int
	Possible    int // includes the sure links
	HitSure     int
	HitPossible int
}

// Compare counts the links of one pair against its gold.
func Compare(gold Gold, links Links) Counts {
	counts := Counts{Found: len(links), Sure: len(gold.Sure), Possible: len(gold.Possible)}
	for _, link := range links {
		if gold.Sure.Has(link) {
			counts.HitSure++
		}
		if gold.Possible.Has(link) {
			counts.HitPossible++
		}
	}
	return counts
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Found += other.Found
	c.Sure += other.Sure
	c.Possible += other.Possible
	c.HitSure += other.HitSure
	c.HitPossible += other.HitPossible
}

// Scores are percentages. AER, Precision and Recall are those of Och and Ney
// (2003): precision on possible links, and recall on sure ones. The others use
// one kind of link throughout, as in Mihalcea and Pedersen (2003).
type Scores struct {
	AER            float64 `json:"aer"`
	Precision      float64 `json:"precision"`
	Recall         float64 `json:"recall"`
	F              float64 `json:"f"`
	SurePrecision  float64 `json:"sure_precision"`
	SureF          float64 `json:"sure_f"`
	PossibleRecall float64 `json:"possible_recall"`
	PossibleF      float64 `json:"possible_f"`
}

// Scores turns counts into percentages.
func (c Counts) Scores() Scores {
	percent := func(part, whole int) float64 { return 100 * float64(part) / float64(max(whole, 1)) }
	s := Scores{
		AER:            100 - percent(c.HitSure+c.HitPossible, c.Found+c.Sure),
		Precision:      percent(c.HitPossible, c.Found),
		Recall:         percent(c.HitSure, c.Sure),
		SurePrecision:  percent(c.HitSure, c.Found),
		SureF:          percent(2*c.HitSure, c.Found+c.Sure),
		PossibleRecall: percent(c.HitPossible, c.Possible),
		PossibleF:      percent(2*c.HitPossible, c.Found+c.Possible),
	}
	if s.Precision+s.Recall > 0 {
		s.F = 2 * s.Precision * s.Recall / (s.Precision + s.Recall)
	}
	return s
}

// Reference is the gold of the first pairs of a corpus.
type Reference struct {
	Gold   []Gold
	Judged []Judged // as long as Gold, or empty if every word was judged
}

// Judges reports whether the gold of pair k speaks of link.
func (r Reference) Judges(k int, link Link) bool {
	return k >= 0 && k < len(r.Gold) && (k >= len(r.Judged) || r.Judged[k].Covers(link))
}

// Annotated returns the numbers of the pairs whose gold says anything, and the reference of those
// alone. A pair with no link counts as not annotated, unless words of both its sides were judged.
func (r Reference) Annotated() (numbers []int, annotated Reference) {
	for k, gold := range r.Gold {
		judged := k < len(r.Judged) && len(r.Judged[k].Source) > 0 && len(r.Judged[k].Target) > 0
		if len(gold.Sure)+len(gold.Possible) == 0 && !judged {
			continue
		}
		if numbers, annotated.Gold = append(numbers, k), append(annotated.Gold, gold); k < len(r.Judged) {
			annotated.Judged = append(annotated.Judged, r.Judged[k])
		}
	}
	return numbers, annotated
}

// Slice returns the reference of the pairs from start up to end.
func (r Reference) Slice(start, end int) Reference {
	if r.Gold = r.Gold[start:end]; len(r.Judged) > 0 {
		r.Judged = r.Judged[start:end]
	}
	return r
}

// Compare counts the judged links of pair k.
func (r Reference) Compare(k int, links Links) Counts {
	return Compare(r.Gold[k], links.Filter(func(link Link) bool { return r.Judges(k, link) }))
}

// Count counts the first lists of links. A gold pair that has no list counts as having no link.
func (r Reference) Count(links []Links) (counts Counts) {
	for k := range r.Gold {
		var found Links
		if k < len(links) {
			found = links[k]
		}
		counts.Add(r.Compare(k, found))
	}
	return counts
}

// Score turns [Reference.Count] into percentages.
func (r Reference) Score(links []Links) Scores { return r.Count(links).Scores() }
