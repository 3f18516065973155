package hgm

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/linear"
	"github.com/staircase/staircase/ore/poly"
)

var (
	systemCases = flag.Int("systems", 40, "the number of random systems")
	systemSeed  = flag.Uint64("seed", 1, "their seed")
)

// A knownMode is weight·x^power·e^(rate·(x−1))·((x − centre)² + gap)^bump, over its last factor at x = 1.
type knownMode struct{ weight, power, rate, centre, gap, bump *big.Rat }

func (m knownMode) at(x *big.Rat, prec uint) bigseries.Ball {
	number := func(r *big.Rat) bigseries.Ball { return bigseries.FromRat(r, prec) }
	square := func(x bigseries.Ball) bigseries.Ball { return x.Sub(number(m.centre)).PowInt(2).Add(number(m.gap)) }
	bump := square(number(x)).Quo(square(bigseries.Int(1))).Log().Mul(number(m.bump))
	return number(x).Log().Mul(number(m.power)).Add(number(x).AddInt(-1).Mul(number(m.rate))).Add(bump).Exp().Mul(number(m.weight))
}

// knownSystem returns a system in x whose solution is a polynomial matrix times some modes, which may be stiff,
// hidden, or nearly singular, and that solution.
func knownSystem(r *rand.Rand, end int64) (*System, func(x *big.Rat, prec uint) []bigseries.Ball) {
	n, x := 1+r.IntN(4), poly.Var("x").Rat()
	quotient := func(a, b poly.Rat) poly.Rat { return a.Mul(must(b.Pow(-1))) }
	a, modes := linear.Zero(n), make([]knownMode, n)
	for i := range modes {
		m := knownMode{big.NewRat(1, 1), big.NewRat(r.Int64N(41)-30, 7), big.NewRat(r.Int64N(61)-30, end), big.NewRat(r.Int64N(3*end), 3), big.NewRat(1, 1), new(big.Rat)}
		switch r.IntN(6) {
		case 0, 1:
			m.rate.SetInt64(-int64(min(i, 1)) * (1 + r.Int64N(1<<r.IntN(14))))
		case 2:
			m.weight.SetFrac64(1, 1<<r.IntN(60))
		case 3:
			m.gap.SetFrac64(end*end, 1<<r.IntN(24))
			m.bump.SetFrac64(r.Int64N(5)-2, 3<<(r.IntN(2)*r.IntN(40)))
		}
		offset := x.Sub(poly.Number(m.centre))
		modes[i], a[i][i] = m, poly.SumRats(quotient(poly.Number(m.power), x), poly.Number(m.rate),
			quotient(offset.Add(offset).Mul(poly.Number(m.bump)), offset.Mul(offset).Add(poly.Number(m.gap))))
	}
	type change struct { // y_i += (constant + slope·x)·y_j
		i, j            int
		constant, slope *big.Rat
	}
	var changes []change
	for range 2 * (n - 1) {
		i := r.IntN(n)
		c := change{i, (i + 1 + r.IntN(n-1)) % n, big.NewRat(1+r.Int64N(5), 3), big.NewRat(r.Int64N(2), end)}
		f := poly.Number(c.slope).Mul(x).Add(poly.Number(c.constant))
		for k := range n {
			a[c.i][k] = a[c.i][k].Add(f.Mul(a[c.j][k]))
		}
		for k := range n {
			a[k][c.j] = a[k][c.j].Sub(f.Mul(a[k][c.i]))
		}
		a[c.i][c.j], changes = a[c.i][c.j].Add(poly.Number(c.slope)), append(changes, c)
	}
	return must(NewSystem([]string{"x"}, [][][]poly.Rat{a})), func(x *big.Rat, prec uint) (y []bigseries.Ball) {
		for _, m := range modes {
			y = append(y, m.at(x, prec))
		}
		for _, c := range changes {
			y[c.i] = y[c.i].Add(y[c.j].Mul(bigseries.FromRat(ratAdd(c.constant, new(big.Rat).Mul(c.slope, x)), prec)))
		}
		return y
	}
}

// A stepLimit ends a walk after so many attempts.
type stepLimit struct {
	context.Context
	left int
}

func (c *stepLimit) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Whatever a pass in float64 aims at, its radii must cover the errors of all components.
func TestRadauCoversItsErrors(t *testing.T) {
	r := rand.New(rand.NewPCG(*systemSeed, 0))
	worst, at, checked := 0.0, "", 0
	for range *systemCases {
		end := 2 + r.Int64N(1<<r.IntN(12))
		s, solution := knownSystem(r, end)
		from, to := big.NewRat(1, 1), big.NewRat(3*end+1, 3)
		initial, want := solution(from, 128), solution(to, 128)
		legs := must(s.plan(t.Context(), nil, []vertex{{x: []*big.Rat{from}}, {x: []*big.Rat{to}}}, s.size, false))
		for _, aim := range []aim{{1e-3, []int{0}}, {1e-11, []int{0}}, {1e-9, nil}, {}} {
			w := newRadauWalker(initial, aim)
			if w.follow(&stepLimit{t.Context(), 300}, legs[0]) != nil {
				continue
			}
			for i, got := range w.state().values {
				if got.Accuracy() < 4 { // such a result is never given
					continue
				}
				checked++
				if part := math.Exp2(got.Center().Sub(want[i]).Log2() - got.Sub(got.Center()).Log2()); part > worst {
					worst, at = part, fmt.Sprintf("component %d with %.0f bits of %v at %v, aiming at %v", i, got.Accuracy(), s.Matrix("x"), to, aim)
				}
			}
			w.release()
		}
	}
	if t.Logf("of %d errors, the worst is %.3g of its radius: %.900s", checked, worst, at); worst > 1 || checked < 4**systemCases {
		t.Fail()
	}
}

// A coefficient that cancels beyond the reach of short balls is taken exactly.
func TestWalkCancellingParameters(t *testing.T) {
	s := must(Parse([]string{"x"}, []string{"a", "b"}, map[string][][]string{"x": {{"(3*a - b)*10^40/(1 + (3*a - 1)*x)"}}}))
	b, _ := new(big.Rat).SetString("1.0000000000000000000000000000000000000001")
	legs := must(s.plan(t.Context(), map[string]*big.Rat{"a": big.NewRat(1, 3), "b": b}, []vertex{{x: path("0")[0]}, {x: path("2")[0]}}, 1, false))
	w := newRadauWalker([]bigseries.Ball{bigseries.Int(1)}, aim{})
	err := w.follow(t.Context(), legs[0])
	if err := mismatch(w.state().values[0], err, closedForm("exp(-2)", 13), 13); err != nil {
		t.Error(err)
	}
}
