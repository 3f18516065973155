package mimo

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// A narrow spread makes Γ1 tiny. The argument must follow it, or the check would see only outages
// of 1 and densities past the range of any number.
func TestRandomArgumentsFollowTheMean(t *testing.T) {
	correlated := 0
	for i := range uint64(600) {
		p := dice{rand.New(rand.NewPCG(5, i))}.point(t.Context())
		if c, ok := p.Channel.(Physical); ok && c.AS.IsSet() && c.NT < 20 && (p.Measure == Outage || p.Measure == PDF) {
			mean, err := Evaluate(t.Context(), []Point{{Channel: c, Measure: Mean}}, Options{Digits: 3})
			if correlated++; err != nil || p.Arg.Float64() > 102*mean[0].Value.Float64() {
				t.Errorf("%+v has the mean %v, %v", p, mean, err)
			}
		}
	}
	if correlated < 20 {
		t.Errorf("only %d correlated channels were drawn", correlated)
	}
}

func TestAutoDoesNotRecommendItself(t *testing.T) {
	p := Point{Channel: Reduced{NR: 30, NT: 6, X1: Float(23056), X2: Float(318154), Gamma1: Float(2e-11)}, Measure: PDF, Arg: Float(0.03)}
	for method, advice := range map[Method]bool{Auto: false, HGM: true} {
		results, err := Evaluate(t.Context(), []Point{p}, Options{Method: method})
		if err != nil || results[0].Err == nil || strings.Contains(results[0].Err.Error(), "try the method auto") != advice {
			t.Errorf("%s: %v, %v", method, results, err)
		}
	}
}
