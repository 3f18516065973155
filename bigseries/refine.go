package bigseries

import (
	"context"
	"fmt"
	"math"
)

// maxExtraPrec is how many bits [Refine] adds before it gives up. A value that
// is 0, but is not computed exactly, has no relative accuracy at any precision.
const maxExtraPrec = 1 << 17

// Refine calls f at growing precisions, in bits, until its ball determines the
// given number of significant digits. It returns an error that wraps
// [ErrTooWide] if 131,072 extra bits do not suffice.
func Refine(ctx context.Context, digits int, f func(prec uint) (Ball, error)) (Ball, error) {
	return refine(ctx, digits, maxExtraPrec, f)
}

func refine(ctx context.Context, digits int, maxExtra uint, f func(prec uint) (Ball, error)) (Ball, error) {
	if err := checkDigits(digits); err != nil {
		return Ball{}, err
	}
	// A few spare bits make it likely that the last digit is the nearest.
	goal := Bits(digits) + 8
	for extra := uint(24); ; {
		if err := ctx.Err(); err != nil {
			return Ball{}, err
		}
		b, err := f(goal + extra)
		if err != nil {
			return Ball{}, err
		}
		if b.Accuracy() >= float64(goal) {
			return b, nil
		}
		if extra == maxExtra {
			return Ball{}, fmt.Errorf("%w: with %d bits the value is still %v", ErrTooWide, goal+extra, b)
		}
		extra = min(nextExtra(extra, goal, b), maxExtra)
	}
}

// nextExtra returns how many bits beyond goal to try after extra of them gave b.
// A ball that excludes 0 shows how many were lost; any other shows nothing.
func nextExtra(extra, goal uint, b Ball) uint {
	if acc := b.Accuracy(); acc > 2 {
		return max(extra+uint(math.Max(float64(goal)-acc, 0))+16, extra*5/4)
	}
	return 2*extra + goal
}
