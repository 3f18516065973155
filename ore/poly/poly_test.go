package poly

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/staircase/staircase/internal/fault"
)

// schoolbook multiplies term by term.
func schoolbook(p, q Poly) Poly {
	vars := slices.Compact(slices.Sorted(slices.Values(append(p.Vars(), q.Vars()...))))
	var exps [][]int
	var coeffs []*big.Int
	pv, qv := p.Vars(), q.Vars()
	for e, c := range p.Terms() {
		for f, d := range q.Terms() {
			row := make([]int, len(vars))
			for i, v := range pv {
				row[slices.Index(vars, v)] += e[i]
			}
			for i, v := range qv {
				row[slices.Index(vars, v)] += f[i]
			}
			exps, coeffs = append(exps, row), append(coeffs, d.Mul(d, c))
		}
	}
	return must(FromTerms(vars, exps, coeffs))
}

func checkRing(t *testing.T, s source) {
	a, b, c := s.poly(30), s.poly(30), s.poly(5)
	ab := a.Mul(b)
	expect(t, "product", ab, schoolbook(a, b))
	expect(t, "distributive", a.Add(c).Mul(b), Sum(ab, Poly{}, c.Mul(b)))
	expect(t, "difference", a.Sub(b).Add(b), a)
	expect(t, "negation", a.Add(a.Neg()), Poly{})
	expect(t, "power", c.Pow(3), c.Mul(c).Mul(c))
	linear := s.poly(2).Add(Var("w").Mul(BigInt(s.integer())))
	expect(t, "binomial power", linear.Pow(5), linear.Pow(2).Mul(linear.Pow(3)))
	q, _ := ab.Div(b)
	expect(t, "quotient", q, a)
	for _, divide := range []func(Poly, Poly) (Poly, bool){Poly.Div, Poly.quo} {
		if q, ok := divide(ab.Add(c), b); ok {
			expect(t, "claimed quotient", q.Mul(b), ab.Add(c))
		}
	}
	v := s.variable()
	expect(t, "Leibniz", ab.Diff(v), a.Diff(v).Mul(b).Add(a.Mul(b.Diff(v))))
}

func TestRingIdentities(t *testing.T) {
	forSeeds(t, 300, 5, 6, checkRing)
}

func TestMonomialsOfSeveralWords(t *testing.T) {
	forSeeds(t, 40, 24, 300, checkRing)
}

func TestFourierProduct(t *testing.T) {
	if math.MaxInt == math.MaxInt32 {
		t.Skip("needs 64-bit words")
	}
	forSeeds(t, 100, 3, 5, func(t *testing.T, s source) {
		a, b := align(s.poly(40), s.poly(40))
		degrees, stride := a.degrees(nil), digitCount(a.height())+digitCount(b.height())-1
		for i := range degrees {
			degrees[i] += b.degree(i)
		}
		expect(t, "product", mulFourier(a, b, degrees, stride, fourierLength(degrees, stride, 1, math.MaxFloat32)), schoolbook(a, b))
	})
	s := newSource(1, 1, 150, 2000)
	a, b := s.polyIn(s.vars, 500), s.polyIn(s.vars, 500)
	expect(t, "long product", a.Mul(b), schoolbook(a, b))
}

func TestExponentsWiden(t *testing.T) {
	if math.MaxInt == math.MaxInt32 {
		t.Skip("needs 64-bit integers")
	}
	x, y, z := Var("x"), Var("y"), Var("z")
	p := x.Mul(y).Mul(z)
	for i := 1; i < 62; i++ {
		square := p.Add(one).Mul(p.Sub(one))
		q, _ := square.Div(p.Add(one))
		expect(t, "quotient", q, p.Sub(one))
		if p = square.Add(one); p.Len() != 1 || p.Degree("y") != 1<<i {
			t.Fatalf("step %d gives %v", i, p)
		}
	}
}

func TestSubstitutionAgreesWithEvaluation(t *testing.T) {
	forSeeds(t, 200, 4, 4, func(t *testing.T, s source) {
		p, v, by := s.poly(90), s.variable(), s.IntN(9)-4
		expect(t, "coefficients", FromCoeffs(v, p.Coeffs(v)), p)
		at := s.point()
		moved := maps.Clone(at)
		moved[v] = new(big.Rat).Add(at[v], big.NewRat(int64(by), 1))
		if value(p.Shift(v, by), at).Cmp(value(p, moved)) != 0 {
			t.Fatalf("shift of %v by %d in %s", p, by, v)
		}
		expect(t, "shift back", p.Shift(v, by).Shift(v, -by), p)
		values := map[string]Poly{}
		moved = maps.Clone(at)
		for _, v := range s.vars[s.IntN(2):] {
			values[v] = []Poly{{}, Int(3), Var(v).Add(Int(2)), Var(s.variable()), s.poly(2), s.linear()}[s.IntN(6)]
			moved[v] = value(values[v], at)
		}
		if p = s.poly(6); value(p.Subst(values), at).Cmp(value(p, moved)) != 0 {
			t.Fatalf("%v at %v", p, values)
		}
	})
}

func TestZeroValue(t *testing.T) {
	x := Var("x")
	for _, zero := range []Poly{{}, x.Sub(x), x.Diff("x").Diff("x"), x.Subst(map[string]Poly{"x": {}})} {
		c, isConst := zero.Const()
		_, divides := x.Div(zero)
		unit, factors := Factor(zero)
		if !isConst || c.Sign() != 0 || divides || zero.Degree("x") != -1 || zero.TotalDegree() != -1 || zero.String() != "0" ||
			len(zero.Coeffs("x"))+len(zero.Vars())+len(factors) > 0 || unit.Sign() != 0 || zero.Content().Sign() != 0 ||
			!zero.Pow(0).IsOne() || !zero.Shift("x", 1).Equal(Poly{}) || !GCD(zero, x.Neg()).Equal(x) || !LCM(zero, x).IsZero() {
			t.Errorf("%#v does not behave as 0", zero)
		}
	}
}

func TestValuesAreNotShared(t *testing.T) {
	n := new(big.Int).Lsh(big.NewInt(1), 300)
	p := BigInt(n)
	want := p.String()
	n.SetInt64(1)
	c, _ := p.Const()
	c.SetInt64(2)
	p.Content().SetInt64(3)
	for _, c := range p.Terms() {
		c.SetInt64(4)
	}
	if p.String() != want {
		t.Errorf("got %v, want %v", p, want)
	}
}

func TestFromTermsRefusesBadInput(t *testing.T) {
	c := []*big.Int{big.NewInt(1)}
	for _, bad := range []struct {
		vars   []string
		exps   [][]int
		coeffs []*big.Int
	}{
		{[]string{"x", "x"}, [][]int{{1, 1}}, c},
		{[]string{"x"}, [][]int{{1, 1}}, c},
		{[]string{"x"}, [][]int{{-1}}, c},
		{[]string{"x"}, [][]int{{maxDegree + 1}}, c},
		{[]string{"x"}, [][]int{{1}}, nil},
		{[]string{"x"}, [][]int{{1}}, []*big.Int{nil}},
	} {
		if _, err := FromTerms(bad.vars, bad.exps, bad.coeffs); !fault.IsInput(err) {
			t.Errorf("%v: got %v", bad, err)
		}
	}
}
