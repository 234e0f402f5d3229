package tally

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/internal/modelfile"
)

const kind = "counts"

// Name is something that is counted before it has a number: a word with its
// lemma, say.
type Name struct {
	List       uint8 // which of the model's lists it belongs to
	Text, Note string
}

// Named is a name and how often it was seen.
type Named struct {
	Name  Name
	Count int64
}

// Counts are the count tables of one round. The model says what each table and vector means.
type Counts struct {
	Round   int
	Names   map[Name]int64
	Tables  []Table
	Vectors []Vector
}

// NewCounts returns empty tables and vectors of the given lengths.
func NewCounts(round, tables int, vectors ...int) *Counts {
	counts := &Counts{Round: round, Names: map[Name]int64{}, Tables: make([]Table, tables)}
	for _, length := range vectors {
		counts.Vectors = append(counts.Vectors, make(Vector, length))
	}
	return counts
}

// absorb moves the counts of other counts of the same round to c.
func (c *Counts) absorb(other *Counts) {
	for name, count := range other.Names {
		c.Names[name] += count
	}
	for k := range other.Tables {
		c.Tables[k].Reserve(max(c.Tables[k].Len(), other.Tables[k].Len()) + min(c.Tables[k].Len(), other.Tables[k].Len())*3/4)
		for entry := range other.Tables[k].All {
			c.Tables[k].Add(entry)
		}
	}
	for k, vector := range other.Vectors {
		for at, amount := range vector {
			c.Vectors[k][at] += amount
		}
	}
	*other = Counts{}
}

// Listed returns the names of one list, the most frequent first.
func (c *Counts) Listed(list uint8) []Named {
	var names []Named
	for name, count := range c.Names {
		if name.List == list {
			names = append(names, Named{name, count})
		}
	}
	slices.SortFunc(names, func(a, b Named) int {
		if a.Count != b.Count {
			return cmp.Compare(b.Count, a.Count)
		}
		return cmp.Or(cmp.Compare(a.Name.Text, b.Name.Text), cmp.Compare(a.Name.Note, b.Name.Note))
	})
	return names
}

// storedCounts has everything in a fixed order.
type storedCounts struct {
	Round   int
	Names   []Named
	Tables  [][]Entry
	Vectors []Sparse
}

// Save writes the counts as a checksummed file.
func (c *Counts) Save(w io.Writer) error {
	saved := storedCounts{Round: c.Round}
	for _, vector := range c.Vectors {
		saved.Vectors = append(saved.Vectors, vector.Sparse())
	}
	lists := map[uint8]bool{}
	for name := range c.Names {
		lists[name.List] = true
	}
	for _, list := range slices.Sorted(maps.Keys(lists)) {
		saved.Names = append(saved.Names, c.Listed(list)...)
	}
	for k := range c.Tables {
		saved.Tables = append(saved.Tables, c.Tables[k].Sorted(0))
	}
	return modelfile.Save(w, kind, &saved)
}

// Load adds saved counts of the same round.
func (c *Counts) Load(r io.Reader) error {
	var saved storedCounts
	if err := modelfile.Load(r, kind, &saved); err != nil {
		return err
	}
	sameLength := func(a Sparse, b Vector) bool { return a.Fits(len(b)) }
	if saved.Round != c.Round || len(saved.Tables) != len(c.Tables) || !slices.EqualFunc(saved.Vectors, c.Vectors, sameLength) {
		return errors.New("the counts are of another round or another model; count again")
	}
	for k, vector := range saved.Vectors {
		vector.AddTo(c.Vectors[k])
	}
	for _, named := range saved.Names {
		c.Names[named.Name] += named.Count
	}
	for k, entries := range saved.Tables {
		for _, entry := range entries {
			c.Tables[k].Add(entry)
		}
	}
	return nil
}

func (c *Counts) tallied() *Counts { return c }

// CountsOf returns the tables that a model's counts embed.
func CountsOf(counts aligners.Counts) *Counts {
	return counts.(interface{ tallied() *Counts }).tallied()
}

// Merge moves other counts of the same round to c.
func (c *Counts) Merge(other aligners.Counts) { c.absorb(CountsOf(other)) }
