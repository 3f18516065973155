package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// aloneFor is how long a loop runs before other cores join: waking them costs
// more than a shorter loop takes.
const aloneFor = 500 * time.Microsecond

// Each calls body(worker, i) for i in [0, n). Calls with the same worker, which
// is below workers, do not overlap. It stops at the first error.
func Each(ctx context.Context, workers, n int, body func(worker, i int) error) error {
	start, done := time.Now(), 0
	for ; done < n; done++ {
		if done&(done+1) == 0 || done&15 == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if workers > 1 && n-done > 1 && time.Since(start) > aloneFor {
				return together(ctx, workers, done, n, body)
			}
		}
		if err := body(0, done); err != nil {
			return err
		}
	}
	return nil
}

// All is Each for a loop that is known to be long: all cores start at once.
func All(ctx context.Context, n int, body func(i int) error) error {
	return together(ctx, Cores(), 0, n, func(_, i int) error { return body(i) })
}

// For is All on at most the given number of workers, for a body that cannot fail but by a panic.
func For(ctx context.Context, workers, n int, body func(worker, i int)) error {
	return together(ctx, max(workers, 1), 0, n, func(worker, i int) error {
		body(worker, i)
		return nil
	})
}

func together(ctx context.Context, workers, from, n int, body func(worker, i int) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var next atomic.Int64
	next.Store(int64(from))
	failures := make([]error, min(workers, n-from))
	work := func(worker int) {
		defer func() {
			if r := recover(); r != nil {
				failures[worker] = fmt.Errorf("internal error: %v", r)
				stop(nil)
			}
		}()
		for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			if failures[worker] = body(worker, i); failures[worker] != nil {
				stop(nil)
			}
		}
	}
	if len(failures) == 1 { // a new goroutine would first have to wake a core and grow its stack
		work(0)
	} else {
		var group sync.WaitGroup
		for worker := range failures {
			group.Go(func() { work(worker) })
		}
		group.Wait()
	}
	for _, err := range failures {
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Cores returns the number of workers that can run at once.
func Cores() int { return runtime.GOMAXPROCS(0) }
