package ilp

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"github.com/hornalign/hornalign/internal/join"
	"github.com/hornalign/hornalign/internal/work"
	"github.com/hornalign/hornalign/prolog/term"
)

// search is one top-down search through the clauses that generalise the bottom
// clauses of some seeds.
type search struct {
	*learner
	// exhaustive searches keep every good clause, and advance a whole level at
	// a time. The others look for the best, by branch and bound.
	exhaustive bool
	explained  []bool // positives that no longer count
	seen       map[string]bool
	open       openList
	bound      label // what a clause must beat
	best       *node
	good       []*node
	// careful runs each clause that would be the best, though it is not recursive.
	careful bool
	held    int   // words of the embeddings in the open list
	words   int64 // that the cache held at the start
}

func (l *learner) newSearch() *search {
	l.cache.trim()
	return &search{learner: l, seen: map[string]bool{}, open: openList{strategy: l.Search}, words: l.cache.words.Load()}
}

func (s *search) run(ctx context.Context, seeds exampleSet) error {
	for _, r := range s.refiners {
		r.ignored = s.explained
	}
	if !s.exhaustive && s.refine != byUser && (s.Search == localSearch || s.Search == randomClauses) {
		return s.wander(ctx, seeds[0])
	}
	batch, err := s.roots(ctx, seeds)
	for err == nil {
		var exhausted bool
		batch, exhausted = s.unseen(batch)
		if err := s.visit(ctx, batch); err != nil {
			return err
		}
		if exhausted {
			s.record.cutShort++
			return nil
		}
		if s.tooLarge() {
			s.record.warn("some searches were stopped so as not to use more memory: lower nodes, or the recall of some modes")
			return nil
		}
		parents := s.next()
		if len(parents) == 0 {
			return nil
		}
		batch, err = s.children(ctx, parents)
	}
	return err
}

// tooLarge tells whether a search for one clause holds over some 400 MB.
func (s *search) tooLarge() bool {
	const mostWords, wordsPerClause = 100_000_000, 200
	return !s.exhaustive && int64(s.held+wordsPerClause*len(s.seen))+s.cache.words.Load()-s.words > mostWords
}

// roots returns the heads that generalise the seeds.
func (s *search) roots(ctx context.Context, seeds exampleSet) ([]*node, error) {
	if s.refine == byUser {
		return s.userRefinements(ctx, term.Atom("false"), constraintPredicate.Name)
	}
	var roots []*node
	byKey := map[string]*node{}
	for _, m := range s.heads {
		for _, seed := range seeds {
			n := s.head(m, int(seed))
			if n == nil {
				continue
			}
			n.key = s.refiners[0].key(n.clause, len(n.variables))
			if root := byKey[n.key]; root != nil && root.clause.Head.mode == m {
				root.embeddings = append(root.embeddings, n.embeddings...)
				continue
			}
			var err error
			if n.verdict, err = s.judge(ctx, n.clause); err != nil {
				return nil, err
			}
			if name := string(appendKey(nil, join.Value(m.number))) + n.key; !s.exhaustive && s.defined[prunePredicate] {
				n.known = cmp.Or(s.cache.roots[name], &lineage{})
				s.cache.roots[name] = n.known
			}
			byKey[n.key] = n
			roots = append(roots, n)
		}
	}
	return slices.DeleteFunc(roots, func(n *node) bool { return n.verdict == Prune }), nil
}

// unseen drops the clauses that this search has met in another form, and those
// beyond its budget; it reports whether there were any of the latter.
func (s *search) unseen(batch []*node) (fresh []*node, exhausted bool) {
	for _, n := range batch {
		if s.seen[n.key] {
			continue
		}
		if len(s.seen) >= s.Nodes {
			return fresh, true
		}
		s.seen[n.key] = true
		s.record.clauses++
		s.record.refined += min(len(n.clause.Body), 1)
		if n.serial, n.coverage = len(s.seen), s.coverageOf(n); !s.exhaustive && !n.coverage[positive].done {
			n.part = s.coverageOfPart(n)
		}
		fresh = append(fresh, n)
	}
	return fresh, false
}

// visit labels the clauses in parallel, then takes them in order.
func (s *search) visit(ctx context.Context, batch []*node) error {
	promising := make([]bool, len(batch))
	err := work.Each(ctx, s.Threads, len(batch), func(worker, at int) (err error) {
		promising[at], err = s.measure(ctx, s.refiners[worker], batch[at])
		return err
	})
	if err != nil {
		return err
	}
	for at, n := range batch {
		if promising[at] {
			if err := s.consider(ctx, n); err != nil {
				return err
			}
		}
	}
	return nil
}

// measure labels a clause, unless it finds first that neither the clause nor
// any refinement can be of use.
func (s *search) measure(ctx context.Context, r *refiner, n *node) (promising bool, err error) {
	if s.exhaustive && !n.completable() {
		n.label = label{length: n.clause.length()}
		return true, nil // its coverage is worked out if a refinement needs it
	}
	if err := s.countPositives(ctx, r, n); err != nil || n.label.positives < s.MinPositives || !s.canWin(n.label.positives, n.label.length) {
		return false, err
	}
	return true, s.countOthers(ctx, r, n)
}

func (s *search) countPositives(ctx context.Context, r *refiner, n *node) error {
	covered, err := r.covered(ctx, n, positive)
	n.label, r.among = label{length: n.clause.length()}, covered.appendTo(r.among[:0])
	for _, example := range r.among {
		if s.exhaustive || !s.explained[example] {
			n.label.positives++
		}
	}
	return err
}

// countOthers completes a label.
func (s *search) countOthers(ctx context.Context, r *refiner, n *node) error {
	negatives, err := r.covered(ctx, n, negative)
	if err != nil {
		return err
	}
	instances, err := r.covered(ctx, n, random)
	n.label.negatives, n.label.random = negatives.count, instances.count
	if n.label = s.scored(n.label); s.Evaluation == userCost && err == nil {
		n.label.score, err = s.cost(ctx, n.clause, n.label)
	}
	return err
}

// canWin reports whether a clause that covered these positives and nothing else
// would beat the best so far.
func (s *search) canWin(positives, length int) bool {
	return s.exhaustive || s.Evaluation == userCost || s.scored(label{positives: positives, length: length}).compare(s.bound) > 0
}

// consider keeps a labelled clause if it is good, and queues it for refinement
// if that can improve it.
func (s *search) consider(ctx context.Context, n *node) error {
	consistent := false
	if n.completable() {
		if s.MinGain > 0 && n.parent != nil && n.parent.completable() &&
			n.label.accuracy() < n.parent.label.accuracy()+s.MinGain {
			n.embeddings = nil
			return nil
		}
		allowed, err := s.keep(ctx, n)
		if err != nil {
			return err
		}
		consistent = allowed && n.label.negatives+n.label.random == 0 && !s.explore && (s.exhaustive || s.Evaluation != userCost)
	}
	if s.refinable(n) && !consistent {
		s.held += cap(n.embeddings)
		heap.Push(&s.open, n)
	}
	return nil
}

// keep notes a clause that is good, and reports whether it is so.
func (s *search) keep(ctx context.Context, n *node) (bool, error) {
	if n.label.negatives > s.Noise || n.label.accuracy() < s.MinAccuracy {
		s.record.noteInaccurate(n)
		return false, nil
	}
	if n.label.score < s.minScore {
		s.record.lowScores++
		return false, nil
	}
	if violated, err := s.violates(ctx, n.clause); violated || err != nil {
		s.record.violations++
		return false, err
	}
	if !s.exhaustive && n.label.compare(s.bound) <= 0 {
		return true, nil
	}
	if clauses := append(slices.Clip(s.theory), n.clause); s.careful || s.needsRun(clauses) {
		if _, sound, err := s.sound(ctx, clauses); !sound {
			s.record.unsound++
			return false, err
		}
	}
	if s.exhaustive {
		s.good = append(s.good, n)
	} else {
		s.best, s.bound = n, n.label
	}
	return true, nil
}

// next takes from the open list the clauses to refine now.
func (s *search) next() []*node {
	if s.exhaustive {
		level := s.open.nodes
		s.open.nodes = nil
		slices.SortFunc(level, func(a, b *node) int { return cmp.Compare(a.serial, b.serial) })
		return level
	}
	for s.open.Len() > 0 {
		n := heap.Pop(&s.open).(*node)
		if s.held -= cap(n.embeddings); s.canWin(n.label.positives, n.label.length+1) {
			return []*node{n}
		}
	}
	return nil
}

func (s *search) children(ctx context.Context, parents []*node) ([]*node, error) {
	if s.refine == byUser {
		clauses := make([]term.Term, len(parents))
		for at, n := range parents {
			clauses[at] = n.clause.Term()
		}
		return s.userRefinements(ctx, clauses...)
	}
	support, threads := 1, s.Threads
	if s.exhaustive {
		support = s.MinPositives
	}
	if s.callsEngine {
		threads = 1 // the engine's answers add to the table of terms
	}
	children := make([][]*node, len(parents))
	err := work.Each(ctx, threads, len(parents), func(worker, at int) (err error) {
		s.refiners[worker].sieve.needed = s.needed(parents[at])
		children[at], err = s.refiners[worker].refinements(ctx, parents[at], support)
		parents[at].embeddings = nil
		return err
	})
	return slices.Concat(children...), err
}

// userRefinements returns what refine/2 makes of some clauses.
func (s *search) userRefinements(ctx context.Context, parents ...term.Term) (children []*node, err error) {
	const child = term.Var("Its refinement")
	for _, parent := range parents {
		solutions := s.background.Solve(ctx, term.New(refinePredicate.Name, parent, child))
		for count := 0; count < s.Nodes && solutions.Next() && solutions.Value(child) != nil; count++ {
			n := &node{clause: s.clauseOf(solutions.Value(child))}
			if n.verdict, err = s.judge(ctx, n.clause); err != nil {
				break
			}
			if n.key = "user " + n.clause.text(); n.verdict != Prune && n.clause.length() <= s.ClauseLength {
				children = append(children, n)
			}
		}
		solutions.Close()
		if err = cmp.Or(err, s.tolerate(ctx, solutions.Err())); err != nil {
			return nil, err
		}
	}
	return children, nil
}

// openList is a heap of the clauses that wait to be refined.
type openList struct {
	strategy Strategy
	nodes    []*node
}

func (o *openList) Len() int      { return len(o.nodes) }
func (o *openList) Swap(i, j int) { o.nodes[i], o.nodes[j] = o.nodes[j], o.nodes[i] }
func (o *openList) Push(n any)    { o.nodes = append(o.nodes, n.(*node)) }

func (o *openList) Pop() any {
	last := o.nodes[len(o.nodes)-1]
	o.nodes = o.nodes[:len(o.nodes)-1]
	return last
}

func (o *openList) Less(i, j int) bool {
	a, b := o.nodes[i], o.nodes[j]
	byLength := 0
	switch o.strategy {
	case BreadthFirst:
		byLength = cmp.Compare(a.label.length, b.label.length)
	case DepthFirst:
		byLength = cmp.Compare(b.label.length, a.label.length)
	}
	return cmp.Or(byLength, b.label.compare(a.label), cmp.Compare(a.serial, b.serial)) < 0
}
