package average

import (
	"context"
	"sync/atomic"

	"github.com/staircase/staircase/internal/parallel"
)

// A Problem is the mean of f(x, y) over independent standard normal x and y.
type Problem struct {
	// Row returns f(x, ·), which is asked for a relative error and also tells what it cost. Row is called concurrently.
	// Where f cannot be computed it returns 0, with the bound as the error.
	Row          func(x float64) func(y, relative float64) (values []Value, cost float64)
	FlatX, FlatY bool      // whether f is constant in x, or in y
	Bounds       []float64 // of f's components
	Relative     float64   // the error wanted
	Budget       float64   // about what a pass for an error below 1e-3 may cost
	Workers      int
	Progress     func(done float64)
}

// Plane solves the problem in passes of growing accuracy. Each pass tells the next how large the means are,
// so that rows which contribute little get few nodes. The result does not depend on the number of workers.
func Plane(ctx context.Context, p Problem) ([]Value, error) {
	values := make([]Value, len(p.Bounds))
	relative := 0.3
	for {
		var spent float64
		var err error
		if values, spent, err = p.pass(ctx, values, relative); err != nil {
			return nil, err
		}
		if relative <= p.Relative || relative <= 1e-3 && growth*spent > p.Budget {
			return values, nil
		}
		p.Progress(min(0.9, spent/p.Budget))
		if relative = min(1e-3, relative/1000); relative < 30*p.Relative {
			relative = p.Relative
		}
	}
}

// growth is about the ratio of the costs of consecutive passes.
const growth = 5

func (p Problem) pass(ctx context.Context, known []Value, relative float64) ([]Value, float64, error) {
	allowed := func(share float64) []float64 {
		absolute := make([]float64, len(known))
		for c, v := range known {
			absolute[c] = share * relative * v.X
		}
		return absolute
	}
	var spent atomic.Int64
	row := func(x float64) ([]Value, error) {
		f := p.Row(x)
		inner := line{bounds: p.Bounds, absolute: allowed(0.01 / density(x)), relative: relative / 10, flat: p.FlatY}
		inner.sample = func(ys []float64) ([][]Value, error) {
			values := make([][]Value, len(ys))
			for j := 0; j < len(ys) && ctx.Err() == nil; j++ {
				var cost float64
				values[j], cost = f(ys[j], relative)
				spent.Add(int64(cost))
			}
			return values, ctx.Err()
		}
		return inner.integrate()
	}
	outer := line{bounds: p.Bounds, absolute: allowed(0.3), relative: 0.3 * relative, flat: p.FlatX}
	outer.sample = func(xs []float64) ([][]Value, error) {
		values := make([][]Value, len(xs))
		return values, parallel.For(ctx, p.Workers, len(xs), func(_, j int) {
			values[j], _ = row(xs[j]) // its only error is the context's, which For returns
		})
	}
	values, err := outer.integrate()
	return values, float64(spent.Load()), err
}
