package bigseries

import (
	"context"
	"iter"
)

// Term is a term of a series with a bound on what follows it.
type Term struct {
	Value Ball
	// Tail is at least the absolute value of the sum of all later terms. It is
	// the unbounded ball as long as no bound is known.
	Tail Ball
}

// Sum encloses the sum of a series. It takes terms until the bound on the tail
// is below 2^-prec of the sum, or below the rounding errors made so far, or until
// the series ends; the last bound goes into the radius. Call it from [Refine]
// for a number of digits.
func Sum(ctx context.Context, prec uint, terms iter.Seq[Term]) (Ball, error) {
	sum := Ball{prec: prec}
	var tail mag
	for t := range terms {
		if err := ctx.Err(); err != nil {
			return Ball{}, err
		}
		sum, tail = sum.Add(t.Value), t.Tail.upper()
		if !sum.size.scale(-int64(prec)).add(sum.rad).less(tail) {
			break
		}
	}
	return sum.widen(tail), nil
}

// GeometricTail returns a bound on the sum of the terms after last, given that
// each is at most ratio times the one before in absolute value. It is unbounded
// unless ratio is below 1.
func GeometricTail(last, ratio Ball) Ball { return geometricTail(last, ratio.upper()) }

func geometricTail(last Ball, ratio mag) Ball {
	gap := pow2Mag(0).subDown(ratio)
	if gap.m == 0 {
		return Unbounded()
	}
	return Ball{}.widen(last.upper().mul(ratio).quo(gap))
}

// sharpen calls f, which computes from exact arguments, with as many bits beyond
// prec as its cancellation costs. It returns the last ball, unrounded, even if
// that is wide: the value may be 0.
func sharpen(prec, extra uint, f func(prec uint) (Ball, error)) (Ball, error) {
	for {
		b, err := f(prec + extra)
		if err != nil || !b.IsFinite() || b.Accuracy() >= float64(prec+2) || extra >= maxExtraPrec {
			return b, err
		}
		extra = min(nextExtra(extra, prec+2, b), maxExtraPrec)
	}
}
