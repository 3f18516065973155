package telescoping_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping"
	"pgregory.net/rapid"
)

// float evaluates a formula in float64, sharing nothing with the engine.
func float(e expr.Expr, at map[string]float64) float64 {
	switch args := e.Args(); {
	case e.Kind() == expr.KindNumber:
		x, _ := e.Value().Float64()
		return x
	case e.Kind() == expr.KindSymbol:
		return at[e.Name()]
	case e.Kind() == expr.KindSum:
		return float(args[0], at) + float(expr.Add(args[1:]...), at)
	case e.Kind() == expr.KindProduct:
		product := 1.0
		for _, a := range args {
			product *= float(a, at)
		}
		return product
	case e.Kind() == expr.KindPower:
		return math.Pow(float(args[0], at), float(args[1], at))
	case e.Name() == "besselj":
		return math.Jn(int(float(args[0], at)), float(args[1], at))
	case e.Name() == "integral":
		return quadrature(func(t float64) float64 { at[args[1].Name()] = t; return float(args[0], at) }, float(args[2], at), float(args[3], at))
	default:
		return map[string]func(float64) float64{
			"exp": math.Exp, "log": math.Log, "sqrt": math.Sqrt, "sin": math.Sin, "cos": math.Cos, "atan": math.Atan, "erf": math.Erf, "gamma": math.Gamma,
		}[e.Name()](float(args[0], at))
	}
}

// quadrature integrates by the tanh-sinh rule, in pieces that end at 0, where a term may be singular.
func quadrature(f func(float64) float64, a, b float64) (sum float64) {
	const step, far = 1.0 / 16, 40 // the terms with an infinite limit fall like exp(-t²)
	switch {
	case b < a:
		return -quadrature(f, b, a)
	case a < 0 && b > 0:
		return quadrature(f, a, 0) + quadrature(f, 0, b)
	case math.IsInf(b, 1):
		return quadrature(f, a, 5) + quadrature(f, 5, far)
	}
	for s := -4.0; s <= 4 && a < b; s += step {
		u := math.Pi / 2 * math.Sinh(s)
		t := a + (b-a)/(1+math.Exp(-2*u))
		if s > 0 {
			t = b - (b-a)/(1+math.Exp(2*u))
		}
		sum += f(t) * math.Cosh(s) / math.Pow(math.Cosh(u), 2)
	}
	return sum * (b - a) * step * math.Pi / 4
}

// derivative differentiates by central differences, with Richardson's extrapolation.
func derivative(f func(float64) float64, x float64, order int) float64 {
	const levels = 4
	var table []float64
	for level := range levels {
		h, sum := 0.08/float64(int(1)<<level), 0.0
		for j := 0; j <= order; j++ {
			weight := float64(new(big.Int).Binomial(int64(order), int64(j)).Int64()) * float64(1-2*(j%2))
			sum += weight * f(x+(float64(order)/2-float64(j))*h)
		}
		table = append(table, sum/math.Pow(h, float64(order)))
		for j := level - 1; j >= 0; j-- {
			table[j] = table[j+1] + (table[j+1]-table[j])/(math.Pow(4, float64(level-j))-1)
		}
	}
	return table[0]
}

func randomIntegral(t *rapid.T, discrete bool) string {
	pick := func(label, choices string) string { return rapid.SampledFrom(strings.Fields(choices)).Draw(t, label) }
	lower, upper := pick("lower", "0 0 -1 1/2 2"), pick("upper", "1 3/2 inf x 2*x x^2")
	term := pick("kernel", "exp(-x*t) cos(x*t) exp(x*t^2/8) 1/(t^2+x) sqrt(t^2+x) log(t^2+x) besselj(0,x*t) atan(x*t) erf(x+t)")
	if discrete {
		term = pick("kernel", "t^n (2+t)^(-n) (1-t^2)^n t^(2*n)/(1+t^2)^n besselj(n,t)")
	}
	for range rapid.IntRange(0, 2).Draw(t, "factors") {
		term += "*" + pick("factor", "t (t-1) exp(t) sin(t) 1/(t+3) 1/(1+t^2) sqrt(t^2) (t^2)^a log(t^2) sin(t)/t atan(1/t) sqrt(t+2)")
	}
	if upper == "inf" {
		term += "*exp(-t^2)"
	}
	return fmt.Sprintf("integral(%s,t,%s,%s)", term, lower, upper)
}

// TestRandomIntegrals compares the equations of definite integrals with quadrature.
func TestRandomIntegrals(t *testing.T) {
	var tried, compared int
	rapid.Check(t, func(t *rapid.T) {
		tried++
		discrete := rapid.Bool().Draw(t, "discrete")
		text := randomIntegral(t, discrete)
		d, err := telescoping.Telescope(t.Context(), problem(map[bool]string{true: "Sn", false: "Dx"}[discrete], text), telescoping.Options{MaxOrder: 4})
		if err != nil {
			if !strings.Contains(err.Error(), "no telescoper") {
				t.Fatalf("%s: %v", text, err)
			}
			return
		}
		at := map[string]float64{"pi": math.Pi, "inf": math.Inf(1), "x": 0.75, "a": -0.125, "n": float64(d.Result().Start["n"])}
		for _, c := range d.Conditions() {
			values := map[string]poly.Rat{"x": poly.Number(big.NewRat(3, 4)), "a": poly.Number(big.NewRat(-1, 8)), "n": poly.Int(int64(at["n"])).Rat()}
			if holds, known := telescoping.Holds(c, values); known && !holds || strings.HasPrefix(c, "t is not 0") {
				return
			}
		}
		integral, relation := parse(text), d.Result().Relations[0]
		moved := func(v string) func(float64) float64 {
			return func(x float64) float64 {
				defer func(old float64) { at[v] = old }(at[v])
				at[v] = x
				return float(integral, at)
			}
		}
		rest := -float(relation.RHS, at)
		size := 1e-3 + math.Abs(rest)
		for i, c := range relation.Telescoper.Coeffs() {
			part, err := expr.Parse(c.String())
			value := moved("n")(at["n"] + float64(i))
			if !discrete {
				value = derivative(moved("x"), at["x"], i)
			}
			if err != nil {
				t.Fatal(err)
			}
			rest, size = rest+float(part, at)*value, size+math.Abs(float(part, at))*(math.Abs(value)+1e-2)
		}
		if compared++; !(math.Abs(rest) < 1e-4*size) {
			t.Fatalf("%s: %v gives %v but for %g in %g", text, relation.Telescoper, relation.RHS, rest, size)
		}
	})
	if 2*compared < tried {
		t.Errorf("only %d of %d integrals were compared", compared, tried)
	}
}
