package ilp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/internal/work"
)

// walker is a way to move from clause to clause, named as in Aleph's rls_type setting.
type walker string

const (
	greedyWalk    walker = "gsat"   // to the best neighbour
	noisyWalk     walker = "wsat"   // the same, but with the chance walk to any
	annealing     walker = "anneal" // to any, and to a worse one less often as it cools
	rapidRestarts walker = "rrr"    // to the best neighbour of any clause of this try
)

var walkers = []walker{greedyWalk, noisyWalk, annealing, rapidRestarts}

// wanderer searches the subsets of a bottom clause at random (Železný and others, "Lattice-search
// runtime distributions may be heavy-tailed"). The same task always takes the same path.
type wanderer struct {
	*search
	bottom    Clause
	variables []variable
	random    *rand.Rand
}

// subset is some literals of the bottom clause, by their places in it, in order.
type subset []int

// stop is a subset that has been scored.
type stop struct {
	subset
	*node
}

// mostNeighbours bounds the clauses that one move looks at.
const mostNeighbours = 64

func (s *search) wander(ctx context.Context, seed int32) error {
	for _, m := range s.heads {
		head := s.head(m, int(seed))
		if head == nil {
			continue
		}
		bottom, err := s.refiners[0].bottom(ctx, head)
		if err != nil {
			return err
		}
		w := wanderer{search: s, bottom: bottom, variables: head.variables, random: rand.New(rand.NewPCG(9, uint64(seed)))}
		tries, moves := s.tries, s.moves
		if s.Search == randomClauses {
			tries, moves = s.sampled, 0
		}
		for try := 0; try < min(tries, s.Nodes) && len(s.seen) < s.Nodes; try++ {
			if err := w.try(ctx, min(moves, s.Nodes)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *wanderer) try(ctx context.Context, moves int) error {
	var start subset
	for range w.random.IntN(min(w.ClauseLength, len(w.bottom.Body)+1)) {
		if longer := w.longer(start); len(longer) > 0 {
			start = longer[w.random.IntN(len(longer))]
		}
	}
	frontier, err := w.score(ctx, []subset{start})
	if len(frontier) == 0 {
		return err
	}
	here, visited := frontier[0], map[string]bool{}
	for move := 0; move < moves && len(w.seen) < w.Nodes; move++ {
		visited[here.key] = true
		near := w.neighbours(here.subset)
		if w.walker == annealing || w.walker == noisyWalk && w.random.Float64() < w.walk {
			near = near[:min(len(near), 1)]
		}
		stops, err := w.score(ctx, near)
		if w.walker == rapidRestarts {
			stops = append(frontier, stops...)
		}
		if frontier = slices.DeleteFunc(stops, func(s stop) bool { return visited[s.key] }); err != nil {
			return err
		} else if len(frontier) == 0 {
			continue
		}
		next := slices.MaxFunc(frontier, func(a, b stop) int { return a.label.compare(b.label) })
		heat := w.temperature * float64(moves-move) / float64(moves)
		if w.walker != annealing || w.random.Float64() < math.Exp((next.label.score-here.label.score)/heat) {
			here = next
		}
	}
	return nil
}

// neighbours returns some subsets that have one literal more or less, in random order.
func (w *wanderer) neighbours(of subset) []subset {
	near := w.longer(of)
	w.random.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
	near = near[:min(len(near), mostNeighbours)]
	for at := range of {
		near = append(near, w.callable(slices.Delete(slices.Clone(of), at, at+1)))
	}
	w.random.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
	return near
}

func (w *wanderer) longer(of subset) (longer []subset) {
	for literal := 0; literal < len(w.bottom.Body) && len(of)+1 < w.ClauseLength; literal++ {
		if at, has := slices.BinarySearch(of, literal); !has {
			if more := w.callable(slices.Insert(slices.Clone(of), at, literal)); len(more) > len(of) {
				longer = append(longer, more)
			}
		}
	}
	return longer
}

// callable drops the literals whose inputs have no value.
func (w *wanderer) callable(of subset) subset {
	var bound []int
	for number, v := range w.variables {
		if v.depth != unproduced {
			bound = append(bound, number)
		}
	}
	return slices.DeleteFunc(of, func(at int) bool {
		literal := w.bottom.Body[at]
		if slices.ContainsFunc(literal.mode.inputs, func(place int) bool { return !slices.Contains(bound, literal.Args[place].Variable) }) {
			return true
		}
		for _, place := range literal.mode.outputs {
			bound = append(bound, literal.Args[place].Variable)
		}
		return false
	})
}

// node numbers the variables of a subset afresh.
func (w *wanderer) node(of subset) *node {
	n, renamed := &node{clause: Clause{Head: w.bottom.Head}, variables: w.variables}, map[join.Arg]join.Arg{}
	for number := range w.variables {
		renamed[join.Variable(number)] = join.Variable(number)
	}
	for _, at := range of {
		codes := w.bottom.Body[at].codes()
		for place, code := range codes {
			if code.IsConstant() {
				continue
			}
			if _, known := renamed[code]; !known {
				renamed[code] = join.Variable(len(renamed))
			}
			codes[place] = renamed[code]
		}
		literal := w.literal(w.bottom.Body[at].mode, codes, nil)
		n.clause.Body, n.variables = append(n.clause.Body, literal), extend(n.variables, literal)
	}
	n.key = w.refiners[0].keyOf(n)
	return n
}

// score labels the subsets that the bias allows, and keeps the best clause.
func (w *wanderer) score(ctx context.Context, subsets []subset) (stops []stop, err error) {
	for _, one := range subsets {
		n := w.node(one)
		if n.verdict, err = w.judge(ctx, n.clause); err != nil {
			return nil, err
		}
		if n.verdict != Prune {
			w.unseen([]*node{n})
			n.coverage, stops = w.coverageOf(n), append(stops, stop{one, n})
		}
	}
	err = work.Each(ctx, w.Threads, len(stops), func(worker, at int) error {
		if err := w.countPositives(ctx, w.refiners[worker], stops[at].node); err != nil {
			return err
		}
		return w.countOthers(ctx, w.refiners[worker], stops[at].node)
	})
	for _, s := range stops {
		if err == nil && s.completable() && s.label.positives >= w.MinPositives {
			_, err = w.keep(ctx, s.node)
		}
	}
	return stops, err
}
