package walk

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/mimo/internal/law"
)

// Method is the name that this package gives in a Result.
const Method = "hgm"

type ball = bigseries.Ball

// Evaluate returns the measure m at each point, to the given number of digits.
// Points that lie on one ray, and agree in all else, share one walk. An error
// comes with the results before the point that failed.
func (w Walker) Evaluate(ctx context.Context, m law.Measure, points []law.Point, digits int) ([]law.Result, error) {
	if err := fault.Digits(digits, law.MaxDigits); err != nil {
		return nil, err
	}
	if m == law.Upper {
		return w.complements(ctx, points, digits)
	}
	var failure error
	inputs, rays := make([]input, 0, len(points)), map[string][]int{}
	for i, p := range points {
		in, err := w.newInput(m, p, digits)
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			failure = err
			break
		}
		if inputs = append(inputs, in); len(points) > 1 && in.shares(m) {
			rays[in.key()] = append(rays[in.key()], i)
		}
	}
	values := make([]*ball, len(inputs))
	results := make([]law.Result, len(inputs))
	for i, in := range inputs {
		if len(rays) > 0 && values[i] == nil && in.shares(m) {
			share(ctx, m, inputs, rays[in.key()], digits, values)
			delete(rays, in.key())
		}
		if values[i] == nil {
			value, err := single(ctx, m, in, digits)
			if err != nil {
				return results[:i], explain(err)
			}
			values[i] = &value
		}
		if results[i] = w.result(in.widen(*values[i]), digits); !results[i].Meets(digits) {
			return results[:i], explain(bigseries.ErrTooWide)
		}
	}
	return results, failure
}

// result holds a value in float64, which is quicker to round, if that adds little to an estimated error.
func (w Walker) result(value ball, digits int) law.Result {
	if x, accuracy := value.Float64(), value.Accuracy(); !w.Proven && accuracy < 50 && math.Abs(x) > 1e-280 && math.Abs(x) < 1e280 {
		if r := law.FloatResult(x, math.Abs(x)*(math.Exp2(-accuracy)+0x1p-52), Method); r.Meets(digits) {
			return r
		}
	}
	return law.BallResult(value, w.Proven, Method)
}

// A Refusal is why this method gives up. Its message names another method.
type Refusal struct{ Cause error }

func (r Refusal) Error() string { return r.Cause.Error() + "; try the method auto" }

func (r Refusal) Unwrap() error { return r.Cause }

// explain marks the errors with which this method gives up.
func explain(err error) error {
	switch {
	case errors.Is(err, hgm.ErrTooCostly):
		return Refusal{fmt.Errorf("%w by hgm with a proof: %w", law.ErrTooSlow, err)}
	case errors.Is(err, hgm.ErrTooFar):
		return Refusal{fmt.Errorf("%w by hgm: %w", law.ErrTooSlow, err)}
	case errors.Is(err, bigseries.ErrTooWide):
		return Refusal{fmt.Errorf("by hgm, %w", err)}
	}
	return err
}

// share fills in the values of the members of one ray from a single walk. If that
// fails it leaves them open, so that each point gets its own value or error.
func share(ctx context.Context, m law.Measure, inputs []input, members []int, digits int, values []*ball) {
	slices.SortStableFunc(members, func(i, j int) int { return inputs[i].end.Cmp(inputs[j].end) })
	for len(members) > 1 && !inputs[members[len(members)-1]].quick(m) {
		members = members[:len(members)-1]
	}
	if len(members) < 2 {
		return
	}
	ends := lists.Map(members, func(i int) *big.Rat { return inputs[i].end })
	found, err := inputs[members[0]].walk(ctx, m, ends, false, digits)
	if err != nil {
		return
	}
	for k, i := range members {
		values[i] = &found[k]
	}
}

// single returns the measure at one point.
func single(ctx context.Context, m law.Measure, in input, digits int) (ball, error) {
	switch edited := in.model().Edited(m); {
	case edited && !law.HasSystem(m):
		return ball{}, fmt.Errorf("the %s follows from the m.g.f. by bounds for the paper's model, which odegen/paper.def has changed", m)
	case edited:
		return in.plain(ctx, m, false, digits)
	case m == law.SEP:
		return in.sep(ctx, digits)
	case law.IsMoment(m):
		return in.moment(ctx, m, digits)
	case (m == law.Outage || m == law.PDF && in.n() > 1) && in.arg.Sign() == 0:
		return ball{}, nil
	case m == law.PDF && in.arg.Sign() == 0:
		return in.densityAtZero(ctx, digits)
	case m == law.MGF && in.arg.Sign() == 0:
		return bigseries.Int(1), nil
	case m != law.MGF && in.loss(m) > shortLoss:
		return in.oneStreamTail(ctx, m, digits)
	case m == law.Outage && in.growth(m) > longGrowth && in.log2UpperTail() < -float64(in.slack):
		return bigseries.Int(1).Widen(bigseries.Int(1).Ldexp(-in.slack)), nil
	case m == law.Capacity && in.growth(m) > shortGrowth:
		return in.frullani(ctx, digits)
	case m != law.MGF && in.growth(m) > shortGrowth && in.diagonalCost(m) < min(in.growth(m), maxGrowth):
		return in.diagonal(ctx, m, digits)
	}
	return in.value(ctx, m, false, digits)
}
