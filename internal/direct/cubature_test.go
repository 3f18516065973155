package direct

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore/expr"
)

// onGrid returns the value that fixed rules give for a nested integral, if they give one.
func onGrid(t *testing.T, text string) (num, bool) {
	t.Helper()
	e, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	p := NewProgram(nil)
	f, err := p.Compile(e, nil)
	if err != nil {
		t.Fatal(err)
	}
	ev := &evaluator{ctx: t.Context(), mode: mode{prec: Machine}, left: 2e7, program: p, slots: make([]num, boundSlots)}
	ev.forget()
	ev.cubatures([]Formula{f})
	return f.root.value, f.root.stamp == ev.stamps[boundSlots]
}

func TestGridsGiveHonestValues(t *testing.T) {
	const zeta3 = 1.2020569031595942
	for text, want := range map[string]float64{
		"integral(integral(1/(1-x*y),x,0,1),y,0,1)":                                math.Pi * math.Pi / 6,
		"integral(integral(log(x*y)/(1-x*y),x,0,1),y,0,1)":                         -2 * zeta3,
		"integral(integral(x^(-2/3)*y^(-1/2)*(1-x-y),x,0,1-y),y,0,1)":              math.Gamma(1.0/3) * math.Gamma(0.5) / math.Gamma(17.0/6),
		"integral(integral(exp(x*y)*y,x,1,0),y,-1,2)":                              3 - math.Exp(2) + math.Exp(-1),
		"integral(integral(integral(1/(1-(1-x*y)*z),x,0,1),y,0,1),z,0,1)":          2 * zeta3,
		"integral(integral(integral(1/sqrt((1-x^2)*y*(2-z)),x,-1,1),y,0,4),z,1,2)": 8 * math.Pi,
		"integral(integral(integral(1/(1+x+y+z)^4,x,0,1-y-z),y,0,1-z),z,0,1)":      1.0 / 48,
		"integral(integral((1-x^3-(1-x)^3)/x^(3/2)/sqrt(y),x,0,1),y,0,1)":          8,
		"integral(integral(1/(y^2+x^2),x,0,y)^2/sqrt(1-y^2)*y^3,y,0,1)":            math.Pi * math.Pi / 16,
	} {
		x, ok := onGrid(t, text)
		if miss := math.Abs(x.re - want); !ok || miss > x.rad || x.rad > 1e-6*math.Abs(want) {
			t.Errorf("%s: %v ± %g (%v), want %v", text, x.re, x.rad, ok, want)
		}
	}
}

func TestGridsLeaveWhatSamplesCannotTell(t *testing.T) {
	for _, body := range []string{
		"1/(x*sqrt(y))", "1/(x^2+y^2)", "(x+1/10^30)/(x*sqrt(y))", "(1-x+1/10^30)/((1-x)*sqrt(y))", "x^(-99/100)/sqrt(y)",
		"1/(3*x-1)/sqrt(y)", "1/(x-y)", "sqrt(x-y)", "log(2*x-y)", "1/(1+x*y)+exp(-10^8*(x-3/10)^2)", "exp(-10^8*(x-3/10)^2)/sqrt(y)",
		"sin(1000*x*y)", "abs(x-y)", "sqrt(-1)/(1+x*y)", "1/(1+10^20*(exp(x*y/10^20)-1))", "1/(1/10^12+(x-1/3)^2+y^2)",
	} {
		if x, ok := onGrid(t, "integral(integral("+body+",x,0,1),y,0,1)"); ok {
			t.Errorf("%s: fixed rules gave %v", body, x)
		}
	}
}

func TestGridsAgreeWithAdaptiveRules(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	e, _ := expr.Parse("integral(integral(x^a*(1-y)^b*(1+c*x*y)^d,x,0,1),y,0,1)")
	summed, _ := expr.Parse("sum(" + e.String() + ",k,1,1)") // within a sum, an integral is left to the adaptive rules
	for range 6 {
		at := domain.Point{}
		for _, name := range []string{"a", "b", "c", "d"} {
			at[name] = big.NewRat(2*random.Int64N(40)-21, 32)
		}
		p, budget := NewProgram(nil), DefaultBudget
		f, _ := p.Compile(e, map[string]int{"c": 1})
		once, _ := p.Compile(summed, map[string]int{"c": 1})
		quick, err := p.At(t.Context(), at, Machine, &budget, f)
		spent := DefaultBudget - budget
		plain, plainErr := p.At(t.Context(), at, Machine, &budget, once)
		if err != nil || plainErr != nil {
			t.Fatal(at, err, plainErr)
		}
		if gap := quick[0].Sub(plain[0]); gap.Re.Sign() != 0 || gap.Log2() > plain[0].Log2()-28 || 3*spent > DefaultBudget-budget {
			t.Errorf("at %v: %v for %d units, and %v for %d", at, quick[0], spent, plain[0], DefaultBudget-budget-spent)
		}
	}
}
