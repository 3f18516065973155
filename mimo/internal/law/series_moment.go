package law

import (
	"context"
	"math"
)

// The moment series is h = Σ x1^m/m!·μ_m·H_m, with μ_m = E β^m.
//
// It is the mean over β of the Taylor series of F(λ) = Σ Poisson(j; λ)·h_j at λ = x1·β.
// The M-th derivative of F is the Poisson mean of Δ^M h_j. So by Lagrange's form of
// the remainder, the terms from M on add up to at most x1^M/M!·μ_M times a bound on
// that mean, however slowly they fall. For the m.g.f. at s > 0 all terms are positive,
// and the bound on their quotients falls, so a geometric series bounds the tail.

// radiusGrowth returns about the bits that a ball loses in step m of the recurrence of H_m.
func (j *job) radiusGrowth(m int) float64 {
	switch j.measure {
	case MGF:
		return 0
	case SEP:
		return 2
	case Capacity:
		return log2Sum(1.3, -j.bounds.gamma-math.Log2(float64(j.point.N()+m)))
	}
	return 1.3
}

// remainder bounds log2 of the terms from m ≥ 1 on, in units of x1^m/m!·μ_m.
func (j *job) remainder(m int) float64 {
	if !j.growing {
		return j.bounds.averaged(m, math.Exp2(j.logX1)*(1+1e-9))
	}
	return j.bounds.tangent(m).at(m) + log2Geometric(j.logStep(m)+j.bounds.excess)
}

// logStep bounds log2 of the factor from x1^m/m!·μ_m to its successor.
func (j *job) logStep(m int) float64 { return j.logX1 + j.logQuotient(m) - math.Log2(float64(m+1)) }

func (j *job) momentPlan() plan {
	if !(j.logH0-j.least < maxTerms) || j.growing && j.logStep(maxTerms)+j.bounds.excess > 0 {
		return plan{}
	}
	// needs[m] is how many bits of term m lie above the floor.
	needs, kernelNeed := []float64{j.logH0 - j.floor()}, j.logH0-j.floor()
	for m, weight, growth := 1, j.logStep(0), 0.0; !(weight+j.remainder(m) <= j.floor()) && !math.IsInf(weight, -1); m++ {
		need := weight + j.bounds.tangent(m).at(m) - j.floor()
		if j.growing { // nothing cancels
			need = min(need, float64(j.goal)+8)
		}
		growth += j.radiusGrowth(m)
		needs, kernelNeed = append(needs, need), max(kernelNeed, need+growth)
		if m > maxTerms || m%1024 == 0 && effort(kernelNeed, 30*float64(m), 0) > maxNanoseconds {
			return plan{}
		}
		weight += j.logStep(m)
	}
	count, mean := float64(len(needs)), 0.0
	guard := 2*math.Log2(count) + 16
	for m, later := len(needs)-1, 0.0; m >= 0; m-- {
		later = max(later, needs[m])
		needs[m] = later + guard
		mean += needs[m] / count
	}
	long := 2.0
	if j.exact && j.measure != SEP && j.measure != MGF {
		long = 0
	}
	return plan{
		method: MomentSeries,
		cost: func(extra uint) float64 {
			e := float64(extra)
			return j.effort(kernelNeed+e, 14*count, long*count, 0) + j.effort(mean+e, 18*count, 3*count, 2*count)
		},
		sum: func(ctx context.Context, extra uint) (ball, error) {
			precs := make([]uint, len(needs))
			for m, need := range needs {
				precs[m] = uint(need) + extra
			}
			return j.momentSum(ctx, uint(kernelNeed+guard)+extra, precs)
		},
	}
}

// momentSum adds one term for each precision by Horner's rule, from the smallest on.
func (j *job) momentSum(ctx context.Context, prec uint, precs []uint) (ball, error) {
	H := make([]ball, len(precs))
	if err := j.differences(ctx, prec, len(H), func(m int, v ball) { H[m] = v.WithPrec(precs[m]) }); err != nil {
		return ball{}, err
	}
	p := j.point
	if p.X1.IsZero() {
		return H[0], nil
	}
	x1, x2, err := p.fractions(prec)
	if err != nil {
		return ball{}, err
	}
	rho, err := momentQuotients(ctx, p.N(), p.NR, x2, 0, precs)
	if err != nil {
		return ball{}, err
	}
	sum := errorBall(j.remainder(len(H)))
	for m := len(H) - 1; m >= 0 && ctx.Err() == nil; m-- {
		sum = H[m].Add(sum.Mul(rho[m]).Mul(x1.num.WithPrec(precs[m])).Quo(x1.den.WithPrec(precs[m]).MulInt(int64(m + 1))))
	}
	return sum, ctx.Err()
}
