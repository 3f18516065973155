package direct

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore/expr"
)

// onGrid returns the value that fixed rules give for a nested integral, if they give one.
func onGrid(t *testing.T, text string) (num, bool) {
	t.Helper()
	e, err := expr.ParseWith(text, map[string]int{ContourName: 1})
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
		"(9*x^2-6*x+y+1/2)/(9*x^2-6*x+1)", "1/(3*x-1)/sqrt(y)", "1/(x-y)", "sqrt(x-y)", "log(2*x-y)", "1/(1+x*y)+exp(-10^8*(x-3/10)^2)", "exp(-10^8*(x-3/10)^2)/sqrt(y)",
		"sin(1000*x*y)", "abs(x-y)", "sqrt(-1)/(1+x*y)", "1/(1+10^20*(exp(x*y/10^20)-1))", "1/(1/10^12+(x-1/3)^2+y^2)",
	} {
		if x, ok := onGrid(t, "integral(integral("+body+",x,0,1),y,0,1)"); ok {
			t.Errorf("%s: fixed rules gave %v", body, x)
		}
	}
}

func TestGridsOverCircles(t *testing.T) {
	twice := func(body string) string {
		return "contour(integral(contour(integral(" + body + ",v,1/3,1/3)),u,1/2,1/2))"
	}
	for body, residue := range map[string]float64{"1/(u^4*v^3*(1-u-v))": 10, "exp(u*v)/(u*v)^3": 0.5, "1/((u^2-v/10)*(v-u/5)*(1-u))": 1 / 0.98} {
		x, ok := onGrid(t, twice(body))
		if miss := math.Hypot(x.re+4*math.Pi*math.Pi*residue, x.im); !ok || miss > x.rad || x.rad > 1e-6 {
			t.Errorf("%s: %v (%v), want the residue %v", body, x, ok, residue)
		}
	}
	for _, body := range []string{"1/((4*u^2+1)*v)", "1/((64*u^6+1)*v)", "1/(2*u-3*v)", "sqrt(u)/v", "log(v)/u"} {
		if x, ok := onGrid(t, twice(body)); ok {
			t.Errorf("%s: fixed rules gave %v", body, x)
		}
	}
}

func TestGridsOnRandomProducts(t *testing.T) {
	const trials = 80
	random := rand.New(rand.NewPCG(9, 10))
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	taken := 0
	for range trials {
		body := pick("1", "sqrt(2)", "pi^2", "gamma(1/3)", "-3/7")
		for range 2 + random.IntN(2) {
			base := pick("x", "y", "1-x", "2-y", "x+y", "1-x*y/2", "1+x^2", "x-y", "3-x-y", "sqrt(2)+x", "1+sqrt(x*y)", "exp(x)+y", "x*(1-y)", "(x-2)^2")
			body += "*" + strings.ReplaceAll(pick("(B)", "(B)^2", "1/(B)", "sqrt(B)", "(B)^(-1/3)", "log(B)", "exp(B)", "sin(B)", "cos(3*(B))", "2^(B)"), "B", base)
		}
		text := "integral(" + pick("1", "y", "1/(1+y)") + "*integral(" + body + ",x," + pick("0,1", "0,1", "1,0", "0,y", "y,2", "1/3,1/2") + ")" + pick("", "", "^2") + ",y," + pick("0,1", "1/5,1", "1,0") + ")"
		x, ok := onGrid(t, text)
		if !ok {
			continue
		}
		e, _ := expr.Parse("sum(" + text + ",k,1,1)")
		p, budget := NewProgram(nil), Budget(2e6)
		f, _ := p.Compile(e, nil)
		want, err := p.At(t.Context(), nil, Machine, &budget, f)
		if errors.Is(err, ErrCannotTell) {
			continue
		}
		if taken++; err != nil || math.Abs(want[0].Re.Float64()-x.re) > x.rad+math.Exp2(want[0].ErrorLog2()) || want[0].Im.Sign() != 0 {
			t.Errorf("%s: %v ± %g, and by adaptive rules %v, %v", text, x.re, x.rad, want, err)
		}
	}
	if taken < trials/5 {
		t.Errorf("only %d were compared", taken)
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
