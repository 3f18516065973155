package walk

import (
	"context"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/mimo/internal/law"
)

// The quantities here are limits of the m.g.f. M of γ/Γ1, at s = 0 and at s = −∞, where
// its system in s is singular. Each is taken so near the limit that a bound on
// the difference is below the error allowed.

// unitMGF returns M(s), or with slope set M′(s), with the given accuracy in bits.
func (in input) unitMGF(ctx context.Context, s *big.Rat, slope bool, bits float64) (ball, error) {
	in.gamma, in.arg = big.NewRat(1, 1), s
	return in.value(ctx, law.MGF, slope, digitsFor(bits))
}

// moment returns the mean, the variance or the amount of fading.
//
// The mean of γ/Γ1 is M′(0). Its second moment exceeds (M′(0) − M′(−ε))/ε by at most ε/2
// times the third, which is below 2·(N + x1 + 3)³; and its variance is at least 1.
func (in input) moment(ctx context.Context, m law.Measure, digits int) (ball, error) {
	gamma := bigseries.FromRat(in.gamma, in.prec)
	if m == law.Mean {
		mean, err := in.unitMGF(ctx, new(big.Rat), true, float64(bigseries.Bits(digits)))
		return mean.Mul(gamma), err
	}
	size := in.log2Terms()
	e := in.slack + int(3*size) + 1
	bits := float64(in.slack+e) + 2*size
	mean, err := in.unitMGF(ctx, new(big.Rat), true, bits)
	if err != nil {
		return ball{}, err
	}
	epsilon := pow2(-e)
	near, err := in.unitMGF(ctx, epsilon.Neg(epsilon), true, bits)
	if err != nil {
		return ball{}, err
	}
	square := mean.Mul(mean)
	variance := mean.Sub(near).Ldexp(e).Sub(square).Widen(bigseries.Int(1).Ldexp(-in.slack))
	if m == law.Variance {
		return variance.Mul(gamma).Mul(gamma), nil
	}
	return variance.Quo(square), nil
}

// densityAtZero returns the density at t = 0 for N = 1, which is P(J = 0)/Γ1.
//
// With q = 1 − s, q·M(s) is Σ P(J = j)/q^j, and P(J = j) ≤ P(J = 0)·x1^j/j!.
func (in input) densityAtZero(ctx context.Context, digits int) (ball, error) {
	e := in.slack + int(in.log2Terms()) + 2
	s := pow2(e)
	value, err := in.unitMGF(ctx, s.Sub(big.NewRat(1, 1), s), false, float64(bigseries.Bits(digits)))
	value = value.Ldexp(e).Quo(bigseries.FromRat(in.gamma, in.prec))
	return value.Widen(value.Ldexp(-in.slack)), err
}
