package ilp

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/hornalign/hornalign/prolog/term"
)

// Strategy is the order in which clauses are refined, named as in Aleph's
// search setting.
type Strategy string

// The strategies. Among clauses of one length, the best goes first.
const (
	BreadthFirst Strategy = "bf"        // shorter clauses first
	DepthFirst   Strategy = "df"        // longer clauses first
	BestFirst    Strategy = "heuristic" // by score alone
	// WholeProgram does not cover seed by seed, but looks for the shortest program.
	WholeProgram Strategy = "program"

	localSearch   Strategy = "rls"
	randomClauses Strategy = "scs"
)

var strategies = []Strategy{BreadthFirst, DepthFirst, BestFirst, localSearch, randomClauses, WholeProgram}

// Settings bound the search and say what a good clause is. Start from
// [DefaultSettings]. The comments give the names that [Settings.Set] takes,
// which are Aleph's where it has the setting. Set takes more, which have no
// field: docs/induce.md lists them.
type Settings struct {
	Layers       int        // i: the longest chain of literals from the head's inputs
	ClauseLength int        // clauselength: the most literals, head included
	Nodes        int        // nodes: the most clauses in one search
	Noise        int        // noise: the most negatives that a clause may cover
	MinPositives int        // minpos: the fewest positives, not yet explained, that it must cover
	MinAccuracy  float64    // minacc: its least P / (P + N)
	MinGain      float64    // minaccgain: the least rise in that from a complete clause to its refinement
	Evaluation   Evaluation // evalfn
	M            float64    // m: the weight of the prior in MEstimate; 0 means √(P + N)
	SampleSize   int        // gsamplesize: the number of random instances in PositiveOnly
	Search       Strategy   // search
	Depth        int        // depth: the deepest recursion of the learned clauses
	Inferences   int        // inferences: the most for one proof
	Threads      int        // 0 means all cores
	// TimeLimit, unless it is 0, ends [Induce] or [Enumerate] with the best theory so far.
	TimeLimit time.Duration

	methods
}

// methods are the settings of the other ways to learn.
type methods struct {
	minScore float64
	seeds    int // that compete for each clause
	explore  bool
	refine   operator

	variables, clauses int // of a whole program; 0 is a choice by the modes
	invent             bool

	tries, moves, sampled int
	walker                walker
	walk, temperature     float64

	abduce        bool
	maxAbducibles int
	maxFeatures   int

	tree                  treeType
	dependent, lookahead  int
	splitGain, confidence float64
	pruneTree             bool
}

// operator says whether refine/2 makes the clauses.
type operator string

const (
	byBottom operator = "false"
	byModes  operator = "auto"
	byUser   operator = "user"
)

var defaultMethods = methods{
	minScore: math.Inf(-1), refine: byBottom, clauses: 3,
	tries: 10, moves: 20, sampled: 1000, walker: greedyWalk, walk: 0.5, temperature: 1,
	maxAbducibles: 2, maxFeatures: math.MaxInt, tree: noTree, lookahead: 1, splitGain: 0.05, confidence: 0.25,
}

// complete gives settings that were not made by DefaultSettings those that have no field.
func (s *Settings) complete() {
	if s.methods == (methods{}) {
		s.methods = defaultMethods
	}
}

// DefaultSettings returns Aleph's defaults.
func DefaultSettings() Settings {
	return Settings{
		Layers: 2, ClauseLength: 4, Nodes: 5000, MinPositives: 1, Evaluation: Coverage,
		SampleSize: 100, Search: BreadthFirst, Depth: 10, Inferences: 100_000, methods: defaultMethods,
	}
}

// setting ties a name to a field.
type setting struct {
	want     string
	get      func() term.Term
	set      func(term.Term) bool
	valid    func() bool
	isChoice bool
}

const infinite = term.Atom("inf")

func count(field *int, least int) setting {
	return setting{
		want: fmt.Sprintf("a whole number from %d, or inf", least),
		get: func() term.Term {
			if *field == math.MaxInt {
				return infinite
			}
			return term.Int(*field)
		},
		set: func(value term.Term) bool {
			x, ok := numberIn(value)
			if *field = int(x); x >= math.MaxInt {
				*field = math.MaxInt
			}
			return ok && x == math.Floor(x) && x >= 0
		},
		valid: func() bool { return *field >= least },
	}
}

func number(field *float64, least, most float64, want string) setting {
	return setting{
		want: want,
		get:  func() term.Term { return term.Float(*field) },
		set: func(value term.Term) (ok bool) {
			*field, ok = numberIn(value)
			return ok
		},
		valid: func() bool { return *field >= least && *field <= most },
	}
}

// numberIn reads a number, or inf, with any sign.
func numberIn(value term.Term) (float64, bool) {
	switch value := value.(type) {
	case term.Int:
		return float64(value), true
	case term.Float:
		return float64(value), true
	case *term.Compound:
		if sign := map[term.Atom]float64{"+": 1, "-": -1}[value.Name]; sign != 0 && len(value.Args) == 1 {
			x, ok := numberIn(value.Args[0])
			return sign * x, ok
		}
	}
	return math.Inf(1), value == infinite || value == term.Atom("infinite")
}

func share(field *float64) setting { return number(field, 0, 1, "a number from 0 to 1") }

func toggle(field *bool) setting {
	return setting{
		want: "true or false",
		get:  func() term.Term { return term.Atom(strconv.FormatBool(*field)) },
		set: func(value term.Term) bool {
			*field = value == term.True
			return *field || value == term.Atom("false")
		},
		valid: func() bool { return true },
	}
}

func choice[Name ~string](field *Name, names []Name) setting {
	return setting{
		want: fmt.Sprintf("one of %v", names), isChoice: true,
		get: func() term.Term { return term.Atom(*field) },
		set: func(value term.Term) bool {
			name, ok := value.(term.Atom)
			*field = Name(name)
			return ok
		},
		valid: func() bool { return slices.Contains(names, *field) },
	}
}

func (s *Settings) byName() map[string]setting {
	s.complete()
	all := map[string]setting{
		"minscore":       number(&s.minScore, math.Inf(-1), math.Inf(1), "a number"),
		"samplesize":     count(&s.seeds, 0),
		"explore":        toggle(&s.explore),
		"refine":         choice(&s.refine, []operator{byBottom, byModes, byUser}),
		"max_vars":       count(&s.variables, 0),
		"max_clauses":    count(&s.clauses, 1),
		"invent":         toggle(&s.invent),
		"tries":          count(&s.tries, 1),
		"moves":          count(&s.moves, 1),
		"scs_sample":     count(&s.sampled, 1),
		"rls_type":       choice(&s.walker, walkers),
		"walk":           share(&s.walk),
		"temperature":    number(&s.temperature, 0, math.MaxFloat64, "a number from 0"),
		"abduce":         toggle(&s.abduce),
		"max_abducibles": count(&s.maxAbducibles, 1),
		"max_features":   count(&s.maxFeatures, 1),
		"tree_type":      choice(&s.tree, treeTypes),
		"dependent":      count(&s.dependent, 0),
		"lookahead":      count(&s.lookahead, 1),
		"mingain":        number(&s.splitGain, 0, math.MaxFloat64, "a number from 0"),
		"prune_tree":     toggle(&s.pruneTree),
		"confidence":     share(&s.confidence),
	}
	maps.Copy(all, s.fields())
	return all
}

func (s *Settings) fields() map[string]setting {
	return map[string]setting{
		"i":            count(&s.Layers, 1),
		"clauselength": count(&s.ClauseLength, 1),
		"nodes":        count(&s.Nodes, 1),
		"noise":        count(&s.Noise, 0),
		"minpos":       count(&s.MinPositives, 0),
		"minacc":       share(&s.MinAccuracy),
		"minaccgain":   share(&s.MinGain),
		"evalfn":       choice(&s.Evaluation, evaluations),
		"m":            number(&s.M, 0, math.MaxFloat64, "a number from 0"),
		"gsamplesize":  count(&s.SampleSize, 1),
		"search":       choice(&s.Search, strategies),
		"depth":        count(&s.Depth, 1),
		"inferences":   count(&s.Inferences, 1),
	}
}

func (s *Settings) names() []string { return slices.Sorted(maps.Keys(s.byName())) }

// Set changes a setting as set/2 does. After an error nothing has changed.
func (s *Settings) Set(name string, value term.Term) error {
	changed := *s
	field, ok := changed.byName()[name]
	if !ok {
		return fmt.Errorf("there is no setting %s: the settings are %v", name, s.names())
	}
	if !field.set(value) || !field.valid() {
		return fmt.Errorf("%s cannot be %s: give %s", name, value, field.want)
	}
	changed.MinPositives = max(changed.MinPositives, 1) // a clause covers its seed
	*s = changed
	return nil
}

func (s *Settings) check() error {
	fields := s.fields()
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if field := fields[name]; !field.valid() {
			return fmt.Errorf("%s cannot be %s: give %s, or start from DefaultSettings", name, field.get(), field.want)
		}
	}
	return nil
}
