package poly

import (
	"testing"

	"github.com/staircase/staircase/internal/modp"
)

func TestGCDOfMultiples(t *testing.T) {
	forSeeds(t, 500, 6, 4, func(t *testing.T, s source) {
		// a and a*b+1 are coprime, whatever a and b are.
		a, g := s.poly(6), s.poly(8).Mul(s.poly(3))
		b := a.Mul(s.poly(3)).Add(one)
		expect(t, "gcd", GCD(a.Mul(g), b.Mul(g)), g.abs())
		expect(t, "lcm", LCM(a.Mul(g), b.Mul(g)), a.Mul(b).Mul(g).abs())
		c, d := s.poly(5), s.poly(5)
		expect(t, "scaling", GCD(c.Mul(g), d.Mul(g)), GCD(d, c).Mul(g).abs())
	})
}

func TestGCDInManyVariables(t *testing.T) {
	forSeeds(t, 10, 20, 20, func(t *testing.T, s source) {
		a, g := s.poly(5), s.poly(5)
		expect(t, "gcd", GCD(a.Mul(g), a.Mul(s.poly(2)).Add(one).Mul(g)), g.abs())
	})
}

func TestGCDIgnoresTheOrderOfVariables(t *testing.T) {
	for _, names := range []string{"abc", "acb", "bac", "bca", "cab", "cba"} {
		s, u, m := Var(names[:1]), Var(names[1:2]), Var(names[2:])
		b := s.Add(u).Mul(m)
		expect(t, names, GCD(s.Add(b), b), one)
		fifth := must(Frac(s.Add(b), Int(5)))
		expect(t, names, must(fifth.Div(b.Rat())).Den(), b.Mul(Int(5)))
	}
}

func TestGCDSurvivesUnluckyPrimes(t *testing.T) {
	x, y := Var("x"), Var("y")
	bad := Int(int64(modp.Prime(0).P())).Mul(Int(int64(modp.Prime(1).P())))
	for _, g := range []Poly{one, x.Add(y), x.Mul(y).Mul(bad).Add(one), x.Add(y).Add(bad).Pow(5), x.Mul(bad).Add(one)} {
		for _, a := range []Poly{x.Add(one), x.Mul(y).Add(Int(2)), x.Mul(bad).Add(y)} {
			expect(t, "gcd", GCD(g.Mul(a), g.Mul(a.Add(bad))), g)
			expect(t, "gcd", GCD(g.Mul(a).Mul(x.Add(Int(7))), g.Mul(a.Add(bad))), g)
		}
	}
}
