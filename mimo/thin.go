package mimo

import (
	"math"

	"github.com/staircase/staircase/mimo/internal/law"
)

// In a scenario's far tails x1 reaches 1e20, and the exact law would take far too long for a node of tiny weight.
// There γ = Γ1·|√(x1·β) + noise|² is nearly x1·Γ1·β. With x1·Γ1 held, a measure is a smooth function of 1/x1, so it
// is computed for a few smaller x1 and extrapolated.

const (
	thinLength = 8000 // the longest mixture that a node computes
	thinLevels = 4    // the number of smaller x1, each half of the one before
)

// thinned returns l with x1 divided, and Γ1 multiplied, by factor.
func (l link) thinned(factor float64) link {
	l.x1, l.gain = quotient(l.x1, law.Float(factor)), product(l.gain, law.Float(factor))
	return l
}

// extrapolate returns the measure of a link whose mixture is longer than thinLength, with an estimated error.
func (e *engine) extrapolate(l link, m law.Measure, rows []row, digits int) []outcome {
	factor := l.mixtureLength() / thinLength
	var levels [thinLevels][]outcome
	var at [thinLevels]float64
	for k := range levels {
		at[k] = math.Ldexp(factor, k)
		levels[k] = e.measureLink(l.thinned(at[k]), m, rows, min(digits+2, 9))
	}
	// The law of β ends at 1, where the noise rounds off a corner or a jump; nearby, a measure is not smooth.
	corner := 12 / math.Sqrt(l.x1.Float64()/at[thinLevels-1])
	outcomes := make([]outcome, len(rows))
	for i, r := range rows {
		var v [thinLevels]float64
		noise := 0.0
		for k, level := range levels {
			value, err := level[i].Float64()
			v[k], noise = value, max(noise, err)
			if level[i].err != nil {
				outcomes[i].err = level[i].err
			}
		}
		nearest, change := v[0], math.Abs(v[1]-v[0])
		for order := 1; order < thinLevels; order++ { // Neville's scheme at 1: v[k] comes to rest on levels 0 to k
			for k := thinLevels - 1; k >= order; k-- {
				v[k] += (v[k] - v[k-1]) * (1 - at[k]) / (at[k] - at[k-order])
			}
		}
		value := v[thinLevels-1]
		err := 16*(noise+math.Abs(value-v[thinLevels-2])) + math.Abs(value-v[thinLevels-3])/8
		if beta := r.arg.Float64() / (l.x1.Float64() * l.gain.Float64() * r.snr.Float64()); (m == law.Outage || m == law.PDF) && math.Abs(beta-1) < corner {
			switch err += 4 * change; {
			case m == law.Outage && l.nt == 1:
				err += min(nearest, math.Abs(1-nearest))
			case m == law.PDF && l.nt <= 2:
				err += nearest * math.Sqrt(factor)
			}
		}
		outcomes[i].Result = law.FloatResult(max(0, value), err, law.MixtureForm)
	}
	return outcomes
}
