package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	_ "github.com/staircase/staircase/internal/hugepages" // makes that growth cheap
)

// paceCollector lets a small heap grow by more than the runtime would, which spares a short command
// most collections, and a large one by less, which spares memory. GOGC overrides it.
func paceCollector(frugal bool) {
	least, most := uint64(40<<20), uint64(128<<20) // of growth between two collections
	if frugal {
		least = 16 << 20
	}
	if os.Getenv("GOGC") != "" {
		return
	}
	var pace func(collected bool)
	pace = func(collected bool) {
		live := uint64(4 << 20) // the runtime's own floor
		if collected {          // the first reading of a metric sets up all of them
			sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
			metrics.Read(sample)
			live = max(live, sample[0].Value.Uint64())
		}
		debug.SetGCPercent(int(100 * max(least, min(live, most), live/8) / live))
		runtime.AddCleanup(new(*int), pace, true) // runs after the next collection
	}
	pace(false)
}

// growStack enlarges the caller's stack while it is empty, which is cheaper than copying it at each doubling.
//
//go:noinline
func growStack(i int) byte {
	var frame [100 << 10]byte
	return frame[i]
}
