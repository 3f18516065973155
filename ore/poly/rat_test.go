package poly

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/staircase/staircase/internal/fault"
)

// rats returns a generator of quotients of products of a few polynomials, so that
// much cancels.
func (s source) rats() func() Rat {
	pool := []Poly{s.linear(), s.linear(), s.poly(3), s.poly(3), s.poly(3), Int(-6), Var(s.variable())}
	some := func() Poly {
		p := one
		for range s.IntN(4) {
			p = p.Mul(pool[s.IntN(len(pool))])
		}
		return p
	}
	return func() Rat { return must(Frac(some(), some())) }
}

// expectRat fails unless got is num/den in lowest terms.
func expectRat(t *testing.T, what string, got Rat, num, den Poly) {
	t.Helper()
	g := GCD(num, den).Mul(Int(int64(den.Sign())))
	expect(t, what+": numerator", got.Num(), num.over(g))
	expect(t, what+": denominator", got.Den(), den.over(g))
	if !got.Equal(must(Frac(num, den))) || got.Equal(got.Add(one.Rat())) {
		t.Fatalf("%s: Equal is wrong on %v", what, got)
	}
}

func TestRatAgreesWithPlainFractions(t *testing.T) {
	forSeeds(t, 250, 3, 2, func(t *testing.T, s source) {
		next, v := s.rats(), s.variable()
		r, q, u := next().Add(next()), next(), next()
		a, b, c, d := r.Num(), r.Den(), q.Num(), q.Den()
		expectRat(t, "sum", r.Add(q), a.Mul(d).Add(c.Mul(b)), b.Mul(d))
		expectRat(t, "difference", r.Add(q).Sub(q), a, b)
		expectRat(t, "long sum", SumRats(u, q, r, u.Neg(), Rat{}, q.Neg()), a, b)
		expectRat(t, "product", r.Mul(q), a.Mul(c), b.Mul(d))
		expectRat(t, "quotient", must(r.Div(q)), a.Mul(d), b.Mul(c))
		expectRat(t, "power", must(q.Pow(-2)), d.Mul(d), c.Mul(c))
		expectRat(t, "derivative", r.Diff(v), a.Diff(v).Mul(b).Sub(a.Mul(b.Diff(v))), b.Mul(b))
		expectRat(t, "shift", r.Shift(v, -2), a.Shift(v, -2), b.Shift(v, -2))
		expectRat(t, "reducible bases", must(FracFactored(a, big.NewInt(-4), []Power{{c, 2}, {d, 1}, {b, -1}})),
			a.Mul(b), Int(-4).Mul(c).Mul(c).Mul(d))
		unit, got := r.DenFactors()
		if wantUnit, want := Factor(b); unit.Cmp(wantUnit) != 0 || !samePowers(got, want) {
			t.Fatalf("the factors of %v are not %v", b, got)
		}
	})
}

func TestRatSubstAgreesWithEvaluation(t *testing.T) {
	forSeeds(t, 100, 3, 2, func(t *testing.T, s source) {
		s.bits = min(s.bits, 30)
		next, at := s.rats(), s.point()
		eval := func(r Rat, at map[string]*big.Rat) *big.Rat {
			return new(big.Rat).Quo(value(r.Num(), at), value(r.Den(), at))
		}
		r, values, moved := next(), map[string]Rat{}, maps.Clone(at)
		for range 2 {
			v := s.variable()
			values[v] = []Rat{Number(big.NewRat(-3, 7)), must(Frac(s.linear(), s.poly(2))), Var(v).Add(one).Rat(), {}}[s.IntN(4)]
			moved[v] = eval(values[v], at)
		}
		got, err := r.Subst(values)
		if pole := value(r.Den(), moved).Sign() == 0; pole != errors.Is(err, ErrDivisionByZero) {
			t.Fatalf("%v at %v: error %v", r, values, err)
		} else if !pole && eval(got, at).Cmp(eval(r, moved)) != 0 {
			t.Fatalf("%v at %v is not %v", r, values, got)
		}
		expectRat(t, "lowest terms", got, got.Num(), got.Den())
	})
}

func TestRatsAreSafeToShare(t *testing.T) {
	s := newSource(1, 3, 2, 70)
	next := s.rats()
	r, q := next().Add(next()), next()
	results := make([]string, 4)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			_, factors := r.DenFactors()
			results[i] = fmt.Sprint(r, factors, r.Mul(q).Add(r.Diff("x0")))
		})
	}
	if group.Wait(); len(slices.Compact(results)) != 1 {
		t.Errorf("the results differ: %q", results)
	}
}

func TestRatErrors(t *testing.T) {
	x := Var("x")
	for i, op := range []func() (Rat, error){
		func() (Rat, error) { return Frac(x, Poly{}) },
		func() (Rat, error) { return Rat{}.Div(Rat{}) },
		func() (Rat, error) { return Rat{}.Pow(-1) },
		func() (Rat, error) { return FracFactored(x, new(big.Int), nil) },
		func() (Rat, error) { return FracFactored(x, big.NewInt(1), []Power{{Poly{}, 1}}) },
	} {
		if _, err := op(); !errors.Is(err, ErrDivisionByZero) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
	if _, err := x.Pow(2).Rat().Pow(maxDegree); !fault.IsInput(err) {
		t.Errorf("a huge power gives %v", err)
	}
}
