package poly

import (
	"slices"
	"testing"

	"github.com/staircase/staircase/internal/modp"
)

// checkedFactors returns the factors of p, having checked their form and product.
func checkedFactors(t *testing.T, p Poly) []Power {
	t.Helper()
	unit, factors := Factor(p)
	for i, f := range factors {
		expect(t, "base", f.Base, f.Base.normalized())
		if f.Exp < 1 || f.Base.isConst() || i > 0 && f.Base.Equal(factors[i-1].Base) {
			t.Fatalf("bad factor %d of %v", i, factors)
		}
	}
	expect(t, "product", BigInt(unit).timesPowers(factors), p)
	return factors
}

func samePowers(a, b []Power) bool {
	return slices.EqualFunc(a, b, func(f, g Power) bool { return f.Exp == g.Exp && f.Base.Equal(g.Base) })
}

// eisenstein returns a polynomial that is irreducible by Eisenstein's criterion.
func (s source) eisenstein() Poly {
	v, n := s.variable(), 1+s.IntN(3)
	c := s.poly(5).Coeffs(v)
	tail := FromCoeffs(v, c[:min(n, len(c))])
	return Var(v).Pow(uint(n)).Add(tail.Mul(Int(9))).Add(Int(3)).normalized()
}

func TestFactorFindsKnownFactors(t *testing.T) {
	forSeeds(t, 250, 4, 3, func(t *testing.T, s source) {
		var want []Power
		for range 1 + s.IntN(4) {
			b := s.eisenstein()
			if s.IntN(3) == 0 {
				b = s.linear().normalized()
			}
			if !slices.ContainsFunc(want, func(f Power) bool { return f.Base.Equal(b) }) {
				want = append(want, Power{b, 1 + s.IntN(4)/3})
			}
		}
		if got := checkedFactors(t, Int(-6).timesPowers(want)); !samePowers(got, sortedPowers(want)) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestFactorsOfAProductAreThoseOfItsParts(t *testing.T) {
	forSeeds(t, 200, 5, 3, func(t *testing.T, s source) {
		a, b := s.poly(6), s.poly(6)
		count := func(p Poly) (n int) {
			for _, f := range checkedFactors(t, p) {
				n += f.Exp
			}
			return n
		}
		if count(a.Mul(b)) != count(a)+count(b) {
			t.Fatalf("the factors of (%v)*(%v) are not theirs", a, b)
		}
	})
}

// swinnertonDyer returns the minimal polynomial of the sum of the square roots.
func swinnertonDyer(primes ...int64) Poly {
	x, y := Var("x"), Var("y")
	p := x
	for _, prime := range primes {
		var parts [2]Poly
		for e, c := range p.Subst(map[string]Poly{"x": x.Add(y)}).Coeffs("y") {
			parts[e%2] = parts[e%2].Add(c.Mul(Int(prime).Pow(uint(e / 2))))
		}
		p = parts[0].Pow(2).Sub(parts[1].Pow(2).Mul(Int(prime)))
	}
	return p
}

func TestFactorCounts(t *testing.T) {
	x, y := Var("x"), Var("y")
	bad := Int(int64(modp.Prime(0).P()))
	for name, c := range map[string]struct {
		p    Poly
		want int
	}{
		"x^105-1":           {x.Pow(105).Sub(one), 8},
		"x^120-1":           {x.Pow(120).Sub(one), 16},
		"x^12-y^12":         {x.Pow(12).Sub(y.Pow(12)), 6},
		"x^4+4y^4":          {x.Pow(4).Add(y.Pow(4).Mul(Int(4))), 2},
		"x^2-y^3":           {x.Pow(2).Sub(y.Pow(3)), 1},
		"x^200+x+3":         {x.Pow(200).Add(x).Add(Int(3)), 1},
		"degree 32":         {swinnertonDyer(2, 3, 5, 7, 11), 1},
		"two of degree 16":  {swinnertonDyer(2, 3, 5, 7).Mul(swinnertonDyer(2, 3, 5, 11)), 2},
		"degree 128":        {swinnertonDyer(2, 3, 5, 7, 11, 13, 17), 1},
		"equal modulo p":    {x.Add(one).Mul(x.Add(one).Add(bad)).Mul(x.Add(one)), 2},
		"lead vanishes":     {x.Mul(bad).Add(y).Mul(x.Add(y.Mul(bad)).Add(one)), 2},
		"large linear form": {x.Mul(Int(1 << 40)).Add(y).Add(one).Pow(2).Mul(x.Add(y)), 2},
	} {
		if testing.Short() && c.p.Degree("x") > 110 {
			continue
		}
		if got := checkedFactors(t, c.p); len(got) != c.want {
			t.Errorf("%s: got %d factors, want %d", name, len(got), c.want)
		}
	}
}
