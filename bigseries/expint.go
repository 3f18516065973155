package bigseries

import (
	"context"
	"math"

	"github.com/staircase/staircase/internal/fault"
)

// ExpInt returns the exponential integral E_n(x), the integral of e^(−xt)/t^n from
// 1 to ∞, for 0 ≤ n ≤ 2^40 and x > 0, at the precision of x.
func ExpInt(ctx context.Context, n int, x Ball) (Ball, error) {
	fine := x.WithPrec(x.Prec() + 8)
	scaled, err := ScaledExpInt(ctx, n, fine)
	if err != nil {
		return Ball{}, err
	}
	return scaled.Mul(fine.Neg().Exp()).WithPrec(x.prec), nil
}

// ScaledExpInt returns e^x·E_n(x), which stays in range when [ExpInt] does not.
func ScaledExpInt(ctx context.Context, n int, x Ball) (Ball, error) {
	switch {
	case n < 0 || int64(n) > 1<<40 || x.IsZero() || x.Sign() < 0:
		return Ball{}, fault.Input("the exponential integral E_n(x) needs 0 ≤ n ≤ 2^40 and x > 0")
	case n == 0 || x.Sign() == 0:
		return Int(1).Quo(x), nil
	}
	method, extra := expIntFraction, uint(32)
	if prec := float64(x.Prec()); x.Float64() < prec/8 && float64(n) < prec/2 {
		method, extra = expIntSeries, extra+uint(3*x.Float64()*math.Log2E)
	}
	value, err := sharpen(x.Prec(), extra, func(prec uint) (Ball, error) {
		return method(ctx, int64(n), x.Center().WithPrec(prec))
	})
	// The function falls, and x times it grows.
	return value.widen(value.upper().mul(x.rad).quo(x.lower())).WithPrec(x.prec), err
}

// expIntSeries sums E₁(x) = −γ − log x − Σ (−x)^k/(k·k!), and goes on by
// k·E_(k+1) = e^(−x) − x·E_k [DLMF, 6.6.2 and 8.19.12].
func expIntSeries(ctx context.Context, n int64, x Ball) (Ball, error) {
	sum, err := Sum(ctx, x.prec, func(yield func(Term) bool) {
		power := x
		for k := int64(1); yield(Term{power.QuoInt(k), geometricTail(power, x.upper().quo(newMag(float64(k+1), 0)))}); k++ {
			power = power.Mul(x).QuoInt(-k - 1)
		}
	})
	if err != nil {
		return Ball{}, err
	}
	gamma, err := euler(ctx, x.prec)
	if err != nil {
		return Ball{}, err
	}
	value := sum.Sub(gamma).Sub(x.Log()).Mul(x.Exp())
	for k := int64(1); k < n && ctx.Err() == nil; k++ {
		value = Int(1).Sub(x.Mul(value)).QuoInt(k)
	}
	return value, ctx.Err()
}

// expIntFraction evaluates 1/(x + n/(1 + 1/(x + (n+1)/(1 + 2/(x + ...))))) [DLMF, 8.19.17].
// Its elements are positive, so the value lies between any two successive
// convergents p/q, and these differ by the product of the numerators over q·q′.
func expIntFraction(ctx context.Context, n int64, x Ball) (Ball, error) {
	p0, q0 := Ball{prec: x.prec}, Int(1).WithPrec(x.prec)
	p1, q1 := q0, x
	numerators := pow2Mag(0)
	for k := int64(1); ctx.Err() == nil; k++ {
		p0, q0 = p1.Add(p0.MulInt(n+k-1)), q1.Add(q0.MulInt(n+k-1))
		p1, q1 = x.Mul(p0).Add(p1.MulInt(k)), x.Mul(q0).Add(q1.MulInt(k))
		numerators = numerators.mul(newMag(float64(n+k-1), 0)).mul(newMag(float64(k), 0))
		gap := numerators.quo(q0.lower()).quo(q1.lower())
		if !q1.IsFinite() || gap.less(p1.size.quo(q1.size).scale(-int64(x.prec))) {
			return p1.Quo(q1).widen(gap), nil
		}
	}
	return Ball{}, ctx.Err()
}
