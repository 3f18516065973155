package paper

import (
	"context"
	"math"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/mimo"
)

// The paper's rule for truncation.
const (
	tolerance = 1e-10
	lastTerm  = 150
)

// A Truncation is where the paper's rule ended a sum.
type Truncation struct {
	Value     float64 // the last finite partial sum, which may be far from the measure
	Terms     int     // the index n of the last term added
	Converged bool    // that term changed the sum by less than 1e-10 of it
}

// Truncate sums in float64 the paper's series for p's measure,
//
//	exp(−z) Σ_n z^n/n! Σ_m binomial(n,m) (N)_m/(NR+n−m)_m c1^m H_m,
//
// with z = x2, c1 = x1/x2, and H_m the m-th difference in j of the measure of
// the law Gamma(N+j, Γ1). It stops at a relative change below 1e-10, or after
// n = 150. The terms peak near n = z and the differences cancel, so the result
// is useless once z nears 150. The gamma laws' measures are right to the last
// bit or so: any failure is the series' own.
//
// p is an outage, a capacity, a density or an m.g.f. on a [mimo.Reduced] channel with x2 > 0.
func Truncate(ctx context.Context, p mimo.Point) (Truncation, error) {
	if err := p.Validate(); err != nil {
		return Truncation{}, err
	}
	c, reduced := p.Channel.(mimo.Reduced)
	if m := p.Measure; !reduced || m != mimo.Outage && m != mimo.Capacity && m != mimo.PDF && m != mimo.MGF {
		return Truncation{}, fault.Input("the paper's series serves its four measures on a reduced channel")
	}
	z := c.X2.Float64()
	c1 := c.X1.Float64() / z
	if c.X1.IsDB() || c.X2.IsDB() || math.IsNaN(z+c1) || math.IsInf(z+c1, 0) {
		return Truncation{}, fault.Input("the truncated series needs x1 and x2 > 0 as ratios within the range of float64")
	}
	n := c.NR - c.NT + 1
	points := make([]mimo.Point, lastTerm+1)
	for j := range points {
		points[j] = p
		points[j].Channel = mimo.Reduced{NR: n + j, NT: 1, X1: mimo.Float(0), X2: mimo.Float(0), Gamma1: c.Gamma1}
	}
	results, err := mimo.Evaluate(ctx, points, mimo.Options{Digits: 18})
	if err != nil {
		return Truncation{}, err
	}
	gamma := make([]float64, len(results))
	for j, r := range results {
		if r.Err != nil {
			return Truncation{}, r.Err
		}
		gamma[j] = r.Value.Float64()
	}
	return sum(gamma, float64(n), float64(c.NR), c1, z), nil
}

// sum adds the series; gamma[j] is the measure of Gamma(shape+j, Γ1).
func sum(gamma []float64, shape, nr, c1, z float64) (t Truncation) {
	var h []float64
	total, power := 0.0, 1.0 // power is z^n/n!
	for n := range gamma {
		difference, signed := 0.0, 1.0
		for m := 0; m <= n; m++ {
			difference += signed * gamma[n-m]
			signed *= -float64(n-m) / float64(m+1)
		}
		h = append(h, difference)

		g, weight := h[0], 1.0
		for m := range n {
			weight *= c1 * float64(n-m) / float64(m+1) * (shape + float64(m)) / (nr + float64(n-m-1))
			g += weight * h[m+1]
		}
		term := g * power
		if total += term; math.IsNaN(total) || math.IsInf(total, 0) {
			break
		}
		if t = (Truncation{math.Exp(-z) * total, n, math.Abs(term) < tolerance*math.Abs(total)}); t.Converged {
			break
		}
		power *= z / float64(n+1)
	}
	return t
}
