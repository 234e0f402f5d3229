package tally

import (
	"errors"
	"io"
	"slices"

	"github.com/hornalign/hornalign/aligners"
	"github.com/hornalign/hornalign/internal/modelfile"
)

const kind = "counts"

// Counts are the count tables of one round. The model says what each table and vector means.
type Counts struct {
	Round   int
	Names   Names
	Tables  []Table
	Vectors []Vector
}

// NewCounts returns empty tables and vectors of the given lengths.
func NewCounts(round, tables int, vectors ...int) *Counts {
	counts := &Counts{Round: round, Tables: make([]Table, tables)}
	for _, length := range vectors {
		counts.Vectors = append(counts.Vectors, make(Vector, length))
	}
	return counts
}

// absorb moves the counts of other counts of the same round to c.
func (c *Counts) absorb(other *Counts) {
	for list := range other.Names.lists {
		for _, named := range other.Names.unsorted(uint8(list)) {
			c.Names.Add(named.Name, named.Count)
		}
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
	for list := range c.Names.lists {
		saved.Names = append(saved.Names, c.Names.Listed(uint8(list))...)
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
		c.Names.Add(named.Name, named.Count)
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
