package ilp

import (
	"slices"

	"github.com/hornalign/hornalign/internal/join"
)

// lineage keeps what the sieve and prune/1 made of a clause's refinements, since the next seed offers much the same.
type lineage struct {
	literals  []int32      // in order: the number of each last literal among those of the cache
	patterns  []*node      // of the node for each; nil for one that is excluded
	solutions []join.Value // for the sieve, once it has been filled
}

func (l *lineage) find(literal int32) (pattern *node, known bool) {
	at, known := slices.BinarySearch(l.literals, literal)
	if known {
		pattern = l.patterns[at]
	}
	return pattern, known
}

func (l *lineage) add(literal int32, pattern *node) {
	at, _ := slices.BinarySearch(l.literals, literal)
	l.literals, l.patterns = slices.Insert(l.literals, at, literal), slices.Insert(l.patterns, at, pattern)
}

// under returns a copy of a pattern for one search.
func (n *node) under(parent *node) *node {
	if n == nil {
		return nil
	}
	child := *n
	child.parent = parent
	return &child
}
