package direct

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore/expr"
)

func compiledIn(t *testing.T, p *Program, text string) Formula {
	t.Helper()
	e, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	f, err := p.Compile(e, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestSamplesInDoublesAgreeWithBalls(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, body := range []string{
		"exp(x)", "exp(-x^2/3)", "log(x)", "log(1+x^2)", "sin(x)", "cos(7*x/3)", "x^(-7)", "(1+x)^(-5/3)", "x^x", "sqrt(x)", "(x-1/3)^5",
		"x*besselj(1,x/3)*besseli(2,-x/3)*besselk(0,x)", "besselj(3,-x)", "besselj(4/3,x)+besseli(1/2,x)", "besselk(2/3,x)",
	} {
		p := NewProgram(nil)
		n, taken := compiledIn(t, p, "integral("+body+",x,0,1)").root, 0
		for i := range 40 {
			x := num{re: math.Exp2([]float64{8, 40}[i%2]*-random.Float64()) * []float64{100, 100, 100, -100}[i%4]}
			ev := &evaluator{ctx: t.Context(), mode: mode{doublePrec, shortFractions}, left: 1e12, program: p, estimated: true, slots: make([]num, boundSlots)}
			if ev.forget(); !ev.takesDoubles(n) {
				t.Fatalf("%s is not sampled in double-doubles", body)
			}
			y := ev.shortAt(n, ev.shortOf(x))
			if !y.valid() {
				continue
			}
			taken++
			ev.in(mode{prec: 220}, func() {
				got, want := ev.fromDouble(y.mid, y.rad), ev.at(n, x)
				if ev.err != nil || !want.isReal() || !ev.sub(got, want).mayVanish() || y.rad > 0x1p-76*max(1, y.size()) {
					t.Errorf("%s at %v: %v, off by 2^%.0f; %v", body, x.re, y, ev.sub(got.center(), want).log2(), ev.err)
				}
			})
		}
		if taken < 20 {
			t.Errorf("%s: only %d samples", body, taken)
		}
	}
}

func TestBesselInMachineArithmeticAgreesWithBalls(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	fine := &evaluator{ctx: t.Context(), mode: mode{160, shortFractions}, left: 1e12, program: NewProgram(nil)}
	machine := &evaluator{ctx: t.Context(), mode: mode{prec: Machine}, left: 1e12, program: NewProgram(nil)}
	for i := range 240 {
		n := num{re: float64(random.IntN([]int{3, 25}[i%2])) / []float64{1, 1, 2, 4}[random.IntN(4)]}
		x := num{re: 300 * math.Exp2([]float64{5, 9, 30}[i%3]*-random.Float64())}
		// The true argument lies at the edge of the ball.
		blurred := num{re: x.re * (1 + 0x1p-48), rad: x.re * 0x1.1p-48}
		for _, name := range []string{"besselj", "besseli", "besselk"} {
			want := fine.call(functions[name], arguments{n, x})
			for _, at := range []num{x, blurred} {
				if got := machine.call(functions[name], arguments{n, at}); !fine.sub(got, want).mayVanish() || got.accuracy() < 24 {
					t.Errorf("%s(%v, %v) = %v, want %v", name, n.re, at, got, want.float())
				}
			}
		}
	}
}

// Programs that share a memory give what each gives alone, whichever slots their names have.
func TestMemoryTellsFormulasAndPointsApart(t *testing.T) {
	var memory Memory
	texts := []string{
		"integral(exp(-a*x)/(b+x),x,0,inf)", "b*integral(exp(-a*y)/(b+y),y,0,inf)", "integral(exp(-b*x)/(a+x),x,0,inf)",
		"integral(exp(-a*x)/(b+x),x,1,inf)", "integral(exp(-a*x)/(b+x)^2,x,0,inf)",
	}
	for _, text := range texts {
		for _, at := range []domain.Point{{"a": big.NewRat(1, 3), "b": big.NewRat(2, 1)}, {"a": big.NewRat(2, 1), "b": big.NewRat(1, 3)}} {
			for _, prec := range []uint{Machine, 80} {
				var values [2]Value
				for i, m := range []*Memory{nil, &memory} {
					p, budget := NewProgram(nil), DefaultBudget
					p.Share(m)
					v, err := p.At(t.Context(), at, prec, &budget, compiledIn(t, p, text))
					if err != nil {
						t.Fatal(err)
					}
					values[i] = v[0]
				}
				if d := values[0].Sub(values[1]); d.Re.Sign() != 0 || values[1].Proven || values[1].ErrorLog2() > values[0].ErrorLog2()+2 {
					t.Errorf("%s at %v with %d bits: %v alone, and %v shared", text, at, prec, values[0], values[1])
				}
			}
		}
	}
	if got, want := len(memory.values), 4*(len(texts)-1); got != want {
		t.Errorf("%d values were worked out, want %d", got, want)
	}
}
