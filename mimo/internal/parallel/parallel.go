package parallel

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
)

// For calls job(worker, i) for each i below n, on at most that many workers. It stops early
// when ctx ends or a job panics, and returns the cause.
func For(ctx context.Context, workers, n int, job func(worker, i int)) error {
	var next atomic.Int64
	var failure atomic.Pointer[error]
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				err := fmt.Errorf("internal error: %v", cause)
				failure.CompareAndSwap(nil, &err)
			}
		}()
		for ctx.Err() == nil && failure.Load() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			job(worker, i)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(workers, n); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	if err := failure.Load(); err != nil {
		return *err
	}
	return ctx.Err()
}
