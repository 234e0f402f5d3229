package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// The heap may grow by so many percent between collections. On a small corpus, time matters more than memory.
const (
	tightHeadroom = 40
	roomyHeadroom = 100
	smallCorpus   = 10_000 // pairs
)

// TuneRuntime holds the whole process to --threads, and collects garbage early:
// most of the heap is a corpus and tables that stay.
func TuneRuntime(threads int) {
	if threads > 0 {
		runtime.GOMAXPROCS(threads)
	}
	setHeadroom(tightHeadroom)
}

// TuneForCorpus collects garbage less often if there are few pairs.
func TuneForCorpus(pairs int) {
	if pairs <= smallCorpus {
		setHeadroom(roomyHeadroom)
	} else {
		setHeadroom(tightHeadroom)
	}
}

// TuneForGarbage collects garbage seldom while the heap is small, until done is called. A Prolog
// program, or a stream of pairs, makes much and keeps little.
func TuneForGarbage() (done func()) {
	ballast := make([]byte, 32<<20) // never touched, so it takes no memory, but the collector counts it
	return func() { runtime.KeepAlive(ballast) }
}

func setHeadroom(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
