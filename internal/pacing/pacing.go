// Package pacing sets the garbage collector's pace for Facet's commands.
package pacing

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// headroom is how far any heap may grow between collections, so that a short run has few.
	headroom = 128 << 20
	// leastPercent is how far a large heap may grow. Unlike a fixed limit, it never leads to constant collection.
	leastPercent = 60
	// smallestHeap is what the runtime takes any smaller heap for.
	smallestHeap = 4 << 20
)

// Start adapts the pace after each collection, unless the user has set one.
func Start() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		adapt(struct{}{})
	}
}

func adapt(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(leastPercent, 100*headroom/max(live[0].Value.Uint64(), smallestHeap))))
	runtime.AddCleanup(new(*byte), adapt, struct{}{})
}
