package walk

import (
	"fmt"
	"math"
	"math/big"

	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/internal/wide"
	"github.com/staircase/staircase/mimo/internal/law"
)

// A walk must follow a solution that grows, at a few factors e to a step. These
// numbers of such factors take milliseconds, a moment, and a minute.
const (
	shortGrowth = 2e3
	longGrowth  = 2e4
	maxGrowth   = 3e6
)

// float returns x, kept within the range in which products are finite.
func float(x wide.Float) float64 { return min(max(x.Float64(), -1e150), 1e150) }

func inverse(x *big.Rat) float64 { return float(wide.Of(1, 0).Quo(wide.FromRat(x))) }

// x1 returns that input, rounded.
func (in input) x1() wide.Float {
	if in.c1 == nil {
		return wide.FromRat(in.end)
	}
	return wide.FromRat(in.c1).Mul(wide.FromRat(in.end))
}

// quotient returns τ/Γ1 or t/Γ1.
func (in input) quotient() float64 { return float(wide.FromRat(in.arg).Quo(wide.FromRat(in.gamma))) }

// rate returns s·Γ1/(1 − s·Γ1).
func (in input) rate() float64 {
	x := new(big.Rat).Mul(in.arg, in.gamma)
	return float(wide.FromRat(x).Quo(wide.FromRat(x.Sub(big.NewRat(1, 1), x))))
}

// damping returns x2/x1.
func (in input) damping() float64 {
	if in.c1 == nil {
		return 0
	}
	return inverse(in.c1)
}

// growth estimates the logarithm of the factor by which a solution of the system
// grows along the ray; or for the capacity, the angle by which one turns.
func (in input) growth(m law.Measure) float64 {
	x1, damping := float(in.x1()), in.damping()
	switch {
	case m == law.MGF && in.arg.Sign() > 0:
		return x1 * (in.rate() - damping)
	case law.HasSystem(m) && m != law.MGF:
		y := inverse(in.gamma)
		if m != law.Capacity {
			y = in.quotient()
		}
		x := min(x1, y/((1+damping)*(1+damping)))
		return 2*math.Sqrt(x*y) - (1+damping)*x
	}
	return 0
}

// loss estimates the digits that cancel along the ray. With one transmit antenna the measures
// can fall exponentially along the ray, while other solutions of their systems
// fall like powers. With more, they fall like powers too.
func (in input) loss(m law.Measure) float64 {
	if in.nt > 1 {
		return 0
	}
	x1, decay := float(wide.FromRat(in.end)), 0.0
	switch m {
	case law.MGF:
		decay = -x1 * in.rate()
	case law.PDF, law.Outage:
		gap := max(0, math.Sqrt(x1)-math.Sqrt(in.quotient()))
		decay = gap * gap
	}
	n := float64(in.n())
	if decay <= n {
		return 0
	}
	return (decay - n*(1+math.Log(decay/n))) * math.Log10E
}

// feasible refuses at once a walk along the ray that would end in a refusal much later.
func (in input) feasible(m law.Measure) error {
	if growth := in.growth(m); growth > maxGrowth {
		return fmt.Errorf("%w: one grows by a factor of about e^%.1g", hgm.ErrTooFar, growth)
	}
	return nil
}

// quick reports whether the walk to in is an ordinary one, which others may share.
func (in input) quick(m law.Measure) bool {
	return in.loss(m) <= shortLoss && in.growth(m) < shortGrowth
}

// log2UpperTail bounds log2 of 1 minus the outage. As β ≤ 1, the m.g.f. is at most
// q^N·exp(x1·(q − 1)) with q = 1/(1 − s·Γ1), and Chernoff's bound holds for any q ≥ 1.
func (in input) log2UpperTail() float64 {
	const margin = 1e-9 // for the rounding here
	x1, y, n := float(in.x1()), in.quotient(), float64(in.n())
	q := math.Sqrt(y / (x1 + n))
	if q <= 1 || x1 >= 1e150 {
		return 0
	}
	return ((n*math.Log(q)+x1*(q-1))*(1+margin) - y*((q-1)/q)*(1-margin)) / math.Ln2
}
