package vanish

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/ore/poly"
)

// onGrid decides whether the terms add up to 0, on a grid whose axes are turned round so often.
func onGrid(t *testing.T, turn int, terms ...Term) bool {
	t.Helper()
	c := new(Circuit)
	roots, _ := c.roots(c.totals([][][]Term{{terms}}))
	zero, err := c.zero(roots, func(p *plan) error {
		axes, _ := p.gridAxes()
		if axes == nil {
			return errors.New("the plan is past the limits of the grid")
		}
		axes = append(axes[turn%len(axes):], axes[:turn%len(axes)]...)
		return p.onGrid(t.Context(), axes)
	})
	if err != nil {
		t.Fatal(err)
	}
	return zero
}

// The rule of Leibniz holds in the variable of each stage, and fails once a coefficient is changed.
func TestGridAgainstProducts(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for round := range 16 {
		vars, degree := []string{"x", "y"}, 17+round
		if round%2 == 0 {
			vars, degree = []string{"x", "y", "z", "w"}, 4
		}
		a, b := randomPoly(r, vars, 500, degree, round%3), randomPoly(r, vars[round%3%2:], 12, 1+r.IntN(degree/2), 1)
		v := vars[round%4/2]
		minus := a.Mul(b).Mul(b).Diff(v).Neg()
		terms := []Term{
			{{Base: minus, Exp: 1}},
			{{Base: a, Exp: 1, Diff: v}, {Base: b, Exp: 2}},
			{{Base: a, Exp: 1}, {Base: b, Exp: 1}, {Base: b, Exp: 1, Diff: v}, {Base: poly.Int(2), Exp: 1}},
		}
		if !onGrid(t, round/4, terms...) {
			t.Errorf("round %d: a true identity is refused", round)
		}
		terms[0][0].Base = minus.Add(randomPoly(r, vars, 1, degree, 0))
		if onGrid(t, round/4, terms...) {
			t.Errorf("round %d: a false identity is accepted", round)
		}
	}
}

// A polynomial of degree d has d of the values ±1, ±2, … for roots, and is not 0.
func TestGridHasEnoughPoints(t *testing.T) {
	roots := func(v string, degree int) poly.Poly {
		p := poly.Int(1)
		for i := range degree {
			p = p.Mul(poly.Var(v).Sub(poly.Int(int64((i/2 + 1) * (1 - i%2*2)))))
		}
		return p
	}
	for turn := range 3 {
		for _, degree := range []int{1, 2, 3, 15, 16, 17, 32} {
			p := roots("x", degree).Mul(poly.Sum(poly.Var("y"), poly.Var("z"), poly.Int(7)))
			if onGrid(t, turn, Term{{Base: p.Add(poly.Int(1)), Exp: 1}}, Term{{Base: poly.Int(-1), Exp: 1}}) {
				t.Errorf("a polynomial of degree %d counts as 0", degree)
			}
		}
	}
}

func TestGridKernelsAgree(t *testing.T) {
	const n = 24
	r, m := rand.New(rand.NewPCG(6, 6)), &primesAbove(new(big.Int))[0]
	for _, k := range []int{1, 2, 3, 40, mostFolded} {
		rows := make([]uint32, max(k, 3)*n)
		for i := range rows {
			if rows[i] = m.p - 1 - r.Uint32N(3); k < mostFolded && i%5 > 0 {
				rows[i] = r.Uint32N(m.p) * uint32(min(i%7, 1))
			}
		}
		got, want := make([]uint32, 3*n), make([]uint32, 3*n)
		fold(got[:n], got[n:], rows[:k], rows, m)
		foldGo(want[:n], want[n:], rows[:k], rows, m)
		multiply(got[2*n:], rows, rows[n:], rows[2*n:], m)
		multiplyGo(want[2*n:], rows, rows[n:], rows[2*n:], m)
		if !slices.Equal(got, want) || slices.Max(got) >= m.p {
			t.Errorf("with %d rows the assembly and Go differ", k)
		}
	}
}
