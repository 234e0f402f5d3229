package ilp

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/hornalign/hornalign/ilp/internal/oracle"
	"github.com/hornalign/hornalign/prolog/term"
)

const (
	// smallSpace is the number of instances up to which all are used, since
	// that costs little and leaves nothing to chance.
	smallSpace = 1000
	// largestSample bounds the instances of a head mode, and the members of a type.
	largestSample = 100_000
)

// sampleInstances draws the instances of the head modes by which PositiveOnly
// estimates how general a clause is.
func (l *learner) sampleInstances(ctx context.Context) error {
	source := rand.New(rand.NewPCG(1, 2))
	size := min(l.SampleSize, largestSample)
	for _, m := range l.heads {
		domains, space := make([][]term.Term, len(m.places)), 1
		for at := range domains {
			var err error
			if domains[at], err = l.domain(ctx, m, at); err != nil {
				return err
			}
			space = min(space*len(domains[at]), largestSample+1)
		}
		instances, complete := size, space <= max(size, smallSpace)
		if complete {
			instances = space
		}
		for number := range instances {
			terms := make([]term.Term, len(domains))
			for at, domain := range domains {
				if complete {
					terms[at], number = domain[number%len(domain)], number/len(domain)
				} else {
					terms[at] = domain[source.IntN(len(domain))]
				}
			}
			l.examples[random] = append(l.examples[random], m.fill(terms))
		}
	}
	l.matchExamples(random)
	return nil
}

// domain returns the terms that may fill a place of a head mode: what the
// background lists under the name of its type, and what the positives have there.
func (l *learner) domain(ctx context.Context, m *mode, at int) ([]term.Term, error) {
	var members []term.Term
	if name, ok := m.places[at].kind.(term.Atom); ok && l.defined[term.Indicator{Name: name, Arity: 1}] {
		const member = term.Var("Member")
		solutions := l.background.Solve(ctx, term.New(name, member))
		defer solutions.Close()
		for len(members) < largestSample && solutions.Next() {
			members = append(members, solutions.Value(member))
		}
		if err := l.tolerate(ctx, solutions.Err()); err != nil {
			return nil, err
		}
	}
	for example := range l.examples[positive] {
		if row := m.example(positive, example); row != nil {
			members = append(members, l.table.Terms()[row[at]])
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(members, func(member term.Term) bool {
		text := member.String()
		repeated := seen[text]
		seen[text] = true
		return repeated || !oracle.IsGround(member)
	}), nil
}
