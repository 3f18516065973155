package vanish

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/ore/poly"
)

func randomPoly(r *rand.Rand, vars []string, terms, degree, words int) poly.Poly {
	var exps [][]int
	var coeffs []*big.Int
	for range terms {
		e, c := make([]int, len(vars)), big.NewInt(r.Int64N(19)-9)
		for i := range e {
			e[i] = r.IntN(degree + 1)
		}
		for range r.IntN(words + 1) {
			c.Lsh(c, 63).Add(c, big.NewInt(r.Int64()))
		}
		exps, coeffs = append(exps, e), append(coeffs, c)
	}
	p, _ := poly.FromTerms(vars, exps, coeffs)
	if p.IsZero() {
		return poly.Int(-3)
	}
	return p
}

// decide tries every way of multiplying out.
func decide(t *testing.T, want bool, groups ...[]Term) {
	t.Helper()
	decideAll(t, want, [][][]Term{groups})
}

func decideAll(t *testing.T, want bool, sums [][][]Term) {
	t.Helper()
	if got, err := All(t.Context(), sums); got != want || err != nil {
		t.Fatalf("got %v, %v; want %v", got, err, want)
	}
	for v := -3; v < 2; v++ {
		c := new(Circuit)
		roots, possible := c.roots(c.totals(sums))
		if !possible {
			break
		}
		got, err := c.zero(roots, func(p *plan) error {
			if weights, cells, ok := p.radices(); v == -3 && ok {
				return p.inWords(t.Context(), weights, cells)
			} else if axes, cost := p.gridAxes(); v == -2 && cost < 1e6 {
				return p.onGrid(t.Context(), axes)
			} else if v < 0 || v >= len(p.degrees) || p.degrees[v] > 300 {
				return p.multiplyOut(t.Context(), -1)
			}
			return p.multiplyOut(t.Context(), v)
		})
		if got != want || err != nil {
			t.Fatalf("by method %d: got %v, %v; want %v", v, got, err, want)
		}
	}
}

// A polynomial that is 0 at all points but the last is not 0.
func TestLastPointCounts(t *testing.T) {
	p := poly.Int(1)
	for i := range 280 {
		p = p.Mul(poly.Var("x").Sub(poly.Int(int64(i))))
	}
	top := poly.Var("x").Pow(280)
	decide(t, false, []Term{{{Base: top, Exp: 1}}, {{Base: p.Sub(top), Exp: 1}}})
}

func TestAgainstRationalArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		vars := []string{"a", "b", "c", "d"}[:r.IntN(5)]
		var pool []poly.Poly
		for range 4 {
			pool = append(pool, randomPoly(r, vars[:r.IntN(len(vars)+1)], 1+r.IntN(3), 2, r.IntN(2)))
		}
		groups, total := make([][]Term, 3), poly.Rat{}
		for range 1 + r.IntN(5) {
			term := Term{{Base: randomPoly(r, vars, 1+r.IntN(8), 9, 4), Exp: 1}}
			value := term[0].Base.Rat()
			for _, p := range pool {
				n := r.IntN(4) - 2
				power, _ := p.Rat().Pow(n)
				term, value = append(term, Factor{Base: p, Exp: n}), value.Mul(power)
			}
			g := r.IntN(2)
			groups[g], total = append(groups[g], term), total.Add(value)
		}
		decide(t, total.IsZero(), groups...)
		groups[2] = []Term{{{Base: total.Num().Neg(), Exp: 1}, {Base: total.Den(), Exp: -1}}}
		decide(t, true, groups...)
		groups[2][0][0].Base = groups[2][0][0].Base.Add(randomPoly(r, vars, 1, 5, 0))
		decide(t, false, groups...)
	}
}

// An error that is a multiple of the first primes is seen, because it raises the bound.
func TestMultipleOfThePrimes(t *testing.T) {
	x, product := poly.Var("x"), big.NewInt(1)
	for _, m := range moduliAbove(new(big.Int).Lsh(product, 1000)) {
		for _, k := range evenFirst {
			product.Mul(product, big.NewInt(int64(m.p[k])))
			wrong := x.Mul(x).Add(x.Mul(poly.BigInt(product))).Neg()
			decide(t, false, []Term{{{Base: x, Exp: 2}}, {{Base: wrong, Exp: 1}}})
		}
	}
}

// Long dense factors put more products into one sum than a word holds.
func TestLongSums(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	a, b := randomPoly(r, []string{"x"}, 9000, 3000, 1), randomPoly(r, []string{"x"}, 9000, 3000, 0)
	minus := a.Mul(b).Neg()
	decide(t, true, []Term{{{Base: a, Exp: 1}, {Base: b, Exp: 1}}, {{Base: minus, Exp: 1}}})
	decide(t, false, []Term{{{Base: a, Exp: 1}, {Base: b, Exp: 1}}, {{Base: minus.Add(poly.Var("x").Pow(3000)), Exp: 1}}})
}

func TestDerivatives(t *testing.T) {
	vars := []string{"a", "b", "c", "d"}
	p := randomPoly(rand.New(rand.NewPCG(4, 4)), vars, 3*short, 20, 3)
	var sums [][][]Term
	for _, v := range append(vars, "absent") {
		sums = append(sums, [][]Term{{{{Base: p, Exp: 1, Diff: v}}, {{Base: p.Diff(v).Neg(), Exp: 1}}}})
	}
	decideAll(t, true, sums)
	sums[2][0][0][0].Diff = "a"
	decideAll(t, false, sums)
}

func TestEdges(t *testing.T) {
	x, one := poly.Var("x"), Term{}
	decide(t, true)
	decide(t, true, []Term{{{Exp: 1}, {Base: x, Exp: -1}}})
	decide(t, false, []Term{one})
	decide(t, true, []Term{one, {{Base: poly.Int(-1), Exp: 3}}})
	decide(t, false, []Term{one, {{Base: poly.Int(-1), Exp: 1}}}, []Term{{{Base: x, Exp: -1}}})
	if _, err := All(t.Context(), [][][]Term{{{{{Exp: 1}, {Exp: -1}}}}}); !errors.Is(err, poly.ErrDivisionByZero) {
		t.Errorf("0/0: %v", err)
	}
	if _, err := All(t.Context(), [][][]Term{{{one, {{Base: x.Pow(1000), Exp: 1000}}}}}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a huge degree: %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if zero, err := All(stopped, [][][]Term{{{one, {{Base: x, Exp: 1}}}}}); zero || !errors.Is(err, context.Canceled) {
		t.Errorf("when stopped: %v, %v", zero, err)
	}
}

func TestKernelsAgree(t *testing.T) {
	r, m := rand.New(rand.NewPCG(3, 3)), moduliAbove(new(big.Int))[0]
	cells, coefs := make([]uint32, mostProducts), make([]lanes, mostProducts)
	for i := range coefs {
		cells[i] = uint32(i)
		for k, p := range m.p {
			coefs[i][k] = p - 1 - r.Uint32N(3)
		}
	}
	acc, touched, out := [2][]sums{}, [2][]byte{}, [2][]lanes{}
	for i := range acc {
		acc[i], touched[i], out[i] = make([]sums, 2*len(cells)), make([]byte, 2*len(cells)), make([]lanes, len(cells))
	}
	for i, n := range []int{1, 2, 3, 4, 120, 125} {
		addProducts(acc[0], touched[0], cells[i:i+n], coefs[:n], cells[:200], coefs[:200], i%3 == 0)
		addProductsGo(acc[1], touched[1], cells[i:i+n], coefs[:n], cells[:200], coefs[:200], i%3 == 0)
	}
	takeSums(out[0], acc[0], cells, m)
	takeSumsGo(out[1], acc[1], cells, m)
	if !slices.Equal(acc[0], acc[1]) || !slices.Equal(touched[0], touched[1]) || !slices.Equal(out[0], out[1]) {
		t.Error("the assembly and Go differ")
	}
}

func TestDebts(t *testing.T) {
	wrong := errors.New("wrong")
	ctx, debts := Defer(t.Context())
	if Prove(ctx, func() error { return wrong }) != nil || !errors.Is(debts.Settle(), wrong) || Prove(t.Context(), func() error { return wrong }) == nil {
		t.Error("a proof must run at once, or else when the debts are settled")
	}
}
