package corpus

import (
	"math/big"
	"strings"
	"testing"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func closureProblems() []Closure { return must(ReadClosure("../../testdata/reference/closure.json")) }

func fraction(a, b int) poly.Rat { return poly.Number(big.NewRat(int64(a), int64(b))) }

// The answers are symbolic; the solutions that they are tried on have these parameters.
var parameters = map[string]poly.Rat{"a": fraction(2, 7), "b": fraction(-5, 3), "c": fraction(9, 11), "d": fraction(4, 13), "e": fraction(17, 5)}

// precision is the total degree below which the series are right.
const precision = 16

// annihilates applies p to a truncated series, and reports whether the part that is right vanishes.
func annihilates(p ore.Operator, series poly.Poly, at map[string]poly.Rat) bool {
	var sum poly.Rat
	for _, t := range p.Terms() {
		f := series
		for i, g := range p.Algebra().Generators() {
			for range t.Exp[i] {
				f = f.Diff(g.Var)
			}
		}
		sum = sum.Add(must(t.Coeff.Subst(at)).Mul(f.Rat()))
	}
	for exps := range sum.Num().Terms() {
		degree := 0
		for _, e := range exps {
			degree += e
		}
		if degree < precision-p.Order() {
			return false
		}
	}
	return true
}

func withValue(v string, value poly.Rat) map[string]poly.Rat {
	values := map[string]poly.Rat{v: value}
	for name, p := range parameters {
		values[name] = p
	}
	return values
}

// taylor returns a multiple of a solution of a second-order equation in x, about the point that at moves to 0.
func taylor(p ore.Operator, at map[string]poly.Rat, slope int) poly.Poly {
	x := poly.Var("x")
	var c [3]poly.Rat
	for i, coeff := range p.Coeffs() {
		c[i] = must(coeff.Subst(at))
	}
	zero := map[string]poly.Rat{"x": {}}
	y := fraction(1, 1).Add(fraction(slope, 1).Mul(x.Rat()))
	for k := 2; k < precision; k++ {
		r := c[0].Mul(y).Add(c[1].Mul(y.Diff("x"))).Add(c[2].Mul(y.Diff("x").Diff("x")))
		lowest := must(must(r.Div(x.Pow(uint(k - 2)).Rat())).Subst(zero))
		y = y.Sub(must(lowest.Div(must(c[2].Subst(zero)).Mul(fraction(k*(k-1), 1)))).Mul(x.Pow(uint(k)).Rat()))
	}
	return y.Num()
}

func checkDifferential(t *testing.T, c Closure, inputs []ore.Operator, answer ore.Operator) {
	at := withValue("x", poly.Var("x").Add(poly.Int(3)).Rat())
	f, g := taylor(inputs[0], at, 2), taylor(inputs[len(inputs)-1], at, -7)
	series := map[string]poly.Poly{"lclm": f.Add(g), "product": f.Mul(g), "power8": f.Pow(8)}[c.Operation]
	if !annihilates(answer, series, at) || annihilates(answer, series.Mul(poly.Var("x")), at) {
		t.Error("the answer does not single out the series")
	}
}

func checkRecurrence(t *testing.T, inputs []ore.Operator, answer ore.Operator) {
	dot := func(coeffs []poly.Rat, n int, values []poly.Rat) (sum poly.Rat) {
		for i, c := range coeffs {
			sum = sum.Add(must(c.Subst(withValue("n", fraction(n, 1)))).Mul(values[i]))
		}
		return sum
	}
	var product []poly.Rat
	f, g := []poly.Rat{fraction(1, 1), fraction(3, 1)}, []poly.Rat{fraction(2, 1), fraction(-7, 1)}
	next := func(p ore.Operator, n int, s []poly.Rat) []poly.Rat {
		return append(s, must(dot(p.Coeffs()[:2], n, s[n:]).Neg().Div(dot(p.Coeffs()[2:], n, []poly.Rat{fraction(1, 1)}))))
	}
	for n := range precision {
		f, g, product = next(inputs[0], n, f), next(inputs[1], n, g), append(product, f[n].Mul(g[n]))
	}
	for n := range precision - answer.Order() {
		if !dot(answer.Coeffs(), n, product[n:]).IsZero() {
			t.Errorf("the recurrence fails at n = %d", n)
		}
	}
}

// hypergeometric gives the series that each system is known for, by its Pochhammer symbols above and below the
// line: "axy" is (a)_(i+j) in the coefficient of x^i*y^j/(i!*j!).
var hypergeometric = map[string][2]string{
	"gb_appell_f1":      {"axy bx dy", "cxy"},
	"gb_humbert_phi2":   {"ax by", "cxy"},
	"gb_appell_f4":      {"axy bxy", "cx dy"},
	"gb_lauricella_fc3": {"axyz bxyz", "cx dy ez"},
}

func hypergeometricSeries(id string, generators []ore.Generator) poly.Poly {
	exps := map[rune]int{}
	pochhammers := func(symbols string) poly.Rat {
		product := fraction(1, 1)
		for _, symbol := range strings.Fields(symbols) {
			a := parameters[symbol[:1]]
			for _, v := range symbol[1:] {
				for range exps[v] {
					product, a = product.Mul(a), a.Add(fraction(1, 1))
				}
			}
		}
		return product
	}
	var sum func(generators []ore.Generator, degrees int) poly.Rat
	sum = func(generators []ore.Generator, degrees int) (total poly.Rat) {
		if len(generators) == 0 {
			return must(pochhammers(hypergeometric[id][0]).Div(pochhammers(hypergeometric[id][1])))
		}
		v, power := generators[0].Var, fraction(1, 1)
		for e := range degrees {
			exps[rune(v[0])] = e
			total = total.Add(power.Mul(sum(generators[1:], degrees-e)))
			power = power.Mul(poly.Var(v).Rat()).Mul(fraction(1, e+1))
		}
		return total
	}
	return sum(generators, precision).Num()
}

func checkGroebner(t *testing.T, c Closure, inputs []ore.Operator, ideal ore.Ideal) {
	algebra, basis := ideal.Algebra(), ideal.Basis()
	series := hypergeometricSeries(c.ID, algebra.Generators())
	members := inputs
	for i, f := range basis {
		if !annihilates(f, series, parameters) {
			t.Errorf("element %d does not annihilate the series", i)
		}
		for _, g := range basis[:i] {
			// Each side of the S-polynomial reduces to 0, and a division uses only one of the two.
			for _, pair := range [][2]ore.Operator{{f, g}, {g, f}} {
				exp := pair[0].Terms()[0].Exp
				for k, e := range pair[1].Terms()[0].Exp {
					exp[k] = max(0, exp[k]-e)
				}
				members = append(members, must(algebra.Operator(ore.Term{Exp: exp, Coeff: fraction(1, 1)})).Mul(pair[1]))
			}
		}
	}
	for i, p := range members {
		if !must(ideal.Reduce(t.Context(), p)).IsZero() {
			t.Errorf("member %d does not reduce to 0", i)
		}
	}
	if rank := must(ideal.Rank()); c.ID == "gb_lauricella_fc3" && rank != 8 {
		t.Errorf("rank %d, want 2^3", rank)
	}
}

func TestClosure(t *testing.T) {
	for _, c := range closureProblems() {
		t.Run(c.ID, func(t *testing.T) {
			if testing.Short() && len(c.Operators) > 2 {
				t.Skip("the check is slow")
			}
			ideal := must(c.Run(t.Context()))
			if err := c.Check(ideal); err != nil {
				t.Error(err)
			}
			algebra, inputs, _ := c.parse()
			switch {
			case c.Operation == "groebner":
				checkGroebner(t, c, inputs, ideal)
			case algebra.Generators()[0].Shift:
				checkRecurrence(t, inputs, ideal.Basis()[0])
			default:
				checkDifferential(t, c, inputs, ideal.Basis()[0])
			}
		})
	}
}

func BenchmarkClosure(b *testing.B) {
	for _, c := range closureProblems() {
		b.Run(c.ID, func(b *testing.B) {
			for b.Loop() {
				must(c.Run(b.Context()))
			}
		})
	}
}
