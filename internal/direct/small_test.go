package direct

import (
	"math"
	"testing"
)

// The waves cancel far below the error of the first precisions.
func TestTinyIntegralsOfDampedWavesAreNoZeros(t *testing.T) {
	for text, want := range map[string]float64{
		"integral(t*besselj(0,16*t)*exp(-t^2),t,0,inf)": math.Exp(-64) / 2,
		"integral(t*besselj(0,20*t)*exp(-t^2),t,0,inf)": math.Exp(-100) / 2,
	} {
		p := NewProgram(nil)
		if v, err := p.Refine(t.Context(), compiledIn(t, p, text), nil, Aim{Digits: 3}); err != nil || math.Abs(v.Re.Float64()/want-1) > 1e-3 {
			t.Errorf("%s = %v, %v; want %g", text, v, err, want)
		}
	}
}
