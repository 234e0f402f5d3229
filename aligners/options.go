package aligners

import "github.com/hornalign/hornalign/bitext"

// Direction says which way a generative model runs.
type Direction string

// Forward gives each target word at most one link, and Reverse each source word.
const (
	Both    Direction = "both"
	Forward Direction = "forward"
	Reverse Direction = "reverse"
)

// Decoding says how a model picks its links.
type Decoding string

// The decodings. With both directions, the last two keep the links on which the two agree.
const (
	Posterior    Decoding = "posterior"     // every link whose posterior passes the threshold
	MaxPosterior Decoding = "max-posterior" // each word's likeliest link
	Viterbi      Decoding = "viterbi"       // the likeliest alignment as a whole
)

// Known is a pair whose links the user gives.
type Known struct {
	Source, Target []string
	Links          bitext.Links
	Judged         *bitext.Judged // nil if all words are
	// Doubtful are the links that the gold calls only possible. The pair does not get them, but they count as no error.
	Doubtful bitext.Links
}

// KnownPairs returns the pairs of a corpus that are [bitext.Reference.Annotated], with their sure links.
// Gold that goes past the corpus gives pairs with no words, whose links training then refuses.
func KnownPairs(corpus bitext.Corpus, reference bitext.Reference) []Known {
	var known []Known
	numbers, _ := reference.Annotated()
	for _, k := range numbers {
		gold := reference.Gold[k]
		pair := Known{Links: gold.Sure, Doubtful: gold.Possible.Filter(func(link bitext.Link) bool { return !gold.Sure.Has(link) })}
		if k < len(corpus) {
			pair.Source, pair.Target = corpus[k].Source.Words, corpus[k].Target.Words
		}
		if k < len(reference.Judged) {
			pair.Judged = &reference.Judged[k]
		}
		known = append(known, pair)
	}
	return known
}

// Matrix has a value for each candidate link of a pair.
type Matrix struct {
	rows []matrixRow
}

// matrixRow leaves out the zeros at either end, which are most of a very long pair's.
type matrixRow struct {
	first int
	cells []float32
}

// NewMatrix returns the matrix of a pair, filled in by value.
func NewMatrix(pair bitext.Pair, value func(bitext.Link) float32) Matrix {
	const rowsAtOnce = 64
	m, columns := Matrix{make([]matrixRow, pair.Source.Len())}, pair.Target.Len()
	var room []float32
	for i := range m.rows {
		if len(room) < columns {
			room = make([]float32, columns*min(len(m.rows)-i, rowsAtOnce))
		}
		first, size := 0, 0
		for j := range columns {
			cell := value(bitext.Link{Source: i, Target: j})
			if size == 0 {
				first = j
			}
			if room[j-first] = cell; cell != 0 {
				size = j - first + 1
			}
		}
		m.rows[i], room = matrixRow{first, room[:size]}, room[size:]
	}
	return m
}

// At returns the value of a link, or 0 for one outside the pair.
func (m Matrix) At(link bitext.Link) float32 {
	if uint(link.Source) < uint(len(m.rows)) {
		if row := &m.rows[link.Source]; uint(link.Target-row.first) < uint(len(row.cells)) {
			return row.cells[link.Target-row.first]
		}
	}
	return 0
}

// Posteriors are the probabilities of a pair's candidate links.
type Posteriors struct {
	Forward, Reverse Matrix // by each direction; zeros for one that the model lacks
	Joint            Matrix // their geometric mean, or the one direction's
}
