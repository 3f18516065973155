package law

import (
	"fmt"
	"math"
	"math/big"

	"github.com/staircase/staircase/bigseries"
)

// A Short is a point whose numbers are all fractions.
type Short struct {
	Point
	// Rounded says that some number was rounded, so finely that the measure changes by less than 2^-Slack of itself.
	Rounded bool
	Slack   int
	Prec    uint // the precision that this takes
}

// slackBits is by how much the effect of rounding the inputs stays below the error allowed.
const slackBits = 8

// Shorten rounds the irrational numbers of p, as finely as that many digits of m need.
func (p Point) Shorten(m Measure, digits int) (Short, error) {
	if m == Capacity || IsMoment(m) {
		p.Arg = Real{}
	}
	condition, err := p.log2Condition(m)
	if err != nil {
		return Short{}, err
	}
	s := Short{Point: p, Slack: int(bigseries.Bits(digits)) + slackBits}
	s.Prec = uint(s.Slack) + uint(condition)
	for _, r := range []*Real{&s.X1, &s.X2, &s.Gamma1, &s.Arg} {
		if r.at == nil {
			continue
		}
		if s.Rounded = true; r.relErr < pow2(-int64(s.Prec)-slackBits) {
			*r = Float(r.view)
			continue
		}
		b, err := r.Ball(s.Prec + 4)
		if err != nil {
			return Short{}, err
		}
		if b.Accuracy() < float64(s.Prec) {
			return Short{}, fmt.Errorf("%w: an input is not known to %d bits", bigseries.ErrTooWide, s.Prec)
		}
		*r = Exact(Midpoint(b))
	}
	return s, nil
}

// Midpoint returns the midpoint of a finite ball.
func Midpoint(b ball) *big.Rat {
	x, _ := b.Mid().Rat(nil)
	return x
}

// Widen turns an enclosure of the measure at s into one at the point that was rounded.
func (s Short) Widen(value ball) ball {
	if !s.Rounded {
		return value
	}
	return value.Widen(value.Ldexp(-s.Slack))
}

// log2Condition bounds log2 of the factor by which m magnifies relative errors in the inputs.
//
// A measure is a sum of positive terms w_j·h_j, so a logarithmic derivative is a mean of those of the terms.
// That in x2 lies between −x2 and N, by the density of β in weights.go. That in x1 is the mean of J − x1·β, and
// those in Γ1 and the argument are at most the mean of N + J + y, with y = arg/Γ1. As (j+1)·w_(j+1) ≤ x1·w_j,
// the mean of J is at most x1 times h_(j+1)/h_j, which is at most 1, or 2 for the capacity, or 1 + y/(N+j).
// Together they stay below 8·(NR + x1 + x2 + y), over (1 − s·Γ1)² for s > 0. The result is for twice that.
func (p Point) log2Condition(m Measure) (float64, error) {
	if size := p.X1.view + p.X2.view + float64(p.NR); max(p.X1.relErr, p.X2.relErr, p.Gamma1.relErr, p.Arg.relErr) <= 0.01 && !(m == MGF && p.Arg.view > 0) {
		if m == PDF || IsTail(m) {
			size += p.Arg.view / p.Gamma1.view
		}
		if size < 1e300 {
			return math.Log2(size) + 4, nil
		}
	}
	var x [4]ball
	for i, r := range []Real{p.X1, p.X2, p.Gamma1, p.Arg} {
		if x[i] = bigseries.Float64(r.view); r.relErr > 0.01 {
			var err error
			if x[i], err = r.Ball(64); err != nil {
				return 0, err
			}
		}
	}
	size := x[0].Add(x[1]).AddInt(int64(p.NR))
	switch {
	case m == PDF || IsTail(m):
		size = size.Add(x[3].Quo(x[2]))
	case m == MGF && p.Arg.view > 0:
		prec := uint(64)
		if p.Arg.view*p.Gamma1.view > 0.999 {
			prec = 2048
		}
		s, gamma, err := Balls(p.Arg, p.Gamma1, prec)
		return size.Log2() + 4 - 2*min(s.Mul(gamma).AddInt(-1).Log2(), 0), err
	}
	return size.Log2() + 4, nil
}
