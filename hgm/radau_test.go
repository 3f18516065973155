package hgm

import (
	"context"
	"flag"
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

// A basisChange is y_i += (constant + slope·x)·y_j.
type basisChange struct {
	i, j            int
	constant, slope *big.Rat
}

// A knownSystem has for its solution some modes after some changes of the basis.
type knownSystem struct {
	modes   []knownMode
	changes []basisChange
}

// randomSystem draws modes that may be stiff, hidden, or nearly singular between 1 and end.
func randomSystem(r *rand.Rand, end int64) (s knownSystem) {
	n := 1 + r.IntN(4)
	for i := range n {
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
		s.modes = append(s.modes, m)
	}
	for range 2 * (n - 1) {
		i := r.IntN(n)
		s.changes = append(s.changes, basisChange{i, (i + 1 + r.IntN(n-1)) % n, big.NewRat(1+r.Int64N(5), 3), big.NewRat(r.Int64N(2), end)})
	}
	return s
}

func (s knownSystem) system() *System {
	a, x := linear.Zero(len(s.modes)), poly.Var("x").Rat()
	quotient := func(a, b poly.Rat) poly.Rat { return a.Mul(must(b.Pow(-1))) }
	for i, m := range s.modes {
		offset := x.Sub(poly.Number(m.centre))
		a[i][i] = poly.SumRats(quotient(poly.Number(m.power), x), poly.Number(m.rate),
			quotient(offset.Add(offset).Mul(poly.Number(m.bump)), offset.Mul(offset).Add(poly.Number(m.gap))))
	}
	for _, c := range s.changes {
		f := poly.Number(c.slope).Mul(x).Add(poly.Number(c.constant))
		for k := range a {
			a[c.i][k] = a[c.i][k].Add(f.Mul(a[c.j][k]))
		}
		for k := range a {
			a[k][c.j] = a[k][c.j].Sub(f.Mul(a[k][c.i]))
		}
		a[c.i][c.j] = a[c.i][c.j].Add(poly.Number(c.slope))
	}
	return must(NewSystem([]string{"x"}, [][][]poly.Rat{a}))
}

func (s knownSystem) at(x *big.Rat) (y []bigseries.Ball) {
	const prec = 128
	for _, m := range s.modes {
		y = append(y, m.at(x, prec))
	}
	for _, c := range s.changes {
		y[c.i] = y[c.i].Add(y[c.j].Mul(bigseries.FromRat(ratAdd(c.constant, new(big.Rat).Mul(c.slope, x)), prec)))
	}
	return y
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

// errorsOverRadii returns that for each component after passes in float64 from 1 to end + 1/3, with several aims.
func (s knownSystem) errorsOverRadii(ctx context.Context, end int64) (parts []float64) {
	from, to := big.NewRat(1, 1), big.NewRat(3*end+1, 3)
	initial, want := s.at(from), s.at(to)
	legs := must(s.system().plan(ctx, nil, []vertex{{x: []*big.Rat{from}}, {x: []*big.Rat{to}}}, len(want), false))
	for _, aim := range []aim{{1e-3, []int{0}}, {1e-11, []int{0}}, {1e-9, nil}, {}} {
		w := newRadauWalker(initial, aim)
		err := w.follow(&stepLimit{ctx, 300}, legs[0])
		for i, got := range w.state().values {
			if err == nil && got.Accuracy() >= 4 { // no other result is ever given
				parts = append(parts, math.Exp2(got.Center().Sub(want[i]).Log2()-got.Sub(got.Center()).Log2()))
			}
		}
		w.release()
	}
	return parts
}

// Whatever a pass in float64 aims at, its radii must cover the errors of all components.
func TestRadauCoversItsErrors(t *testing.T) {
	r := rand.New(rand.NewPCG(*systemSeed, 0))
	var all []float64
	for k := range *systemCases {
		end := 2 + r.Int64N(1<<r.IntN(12))
		s := randomSystem(r, end)
		parts := s.errorsOverRadii(t.Context(), end)
		if all = append(all, parts...); !(maxAbs(parts) <= 1) {
			t.Errorf("system %d, %v up to %d: the errors over the radii are %.2g", k, s.system().Matrix("x"), end, parts)
		}
	}
	if t.Logf("the worst of %d errors is %.2f of its radius", len(all), maxAbs(all)); len(all) < 4**systemCases {
		t.Error("too many passes failed")
	}
}

// In one long step, the coarse method's errors in a stiff mode and in a growing one cancel in the last component.
func TestRadauCancellingDifferences(t *testing.T) {
	var s knownSystem
	for _, m := range path("-9/7,13/2 -2,3/2 -2,-978 -25/7,-30") {
		s.modes = append(s.modes, knownMode{big.NewRat(1, 1), m[0], m[1], new(big.Rat), big.NewRat(1, 1), new(big.Rat)})
	}
	for _, c := range path("1,3,4/3,1/2 3,1,1,1/2 2,3,2/3,1/2 1,0,1,0 3,1,1/3,1/2 3,2,5/3,1/2") {
		s.changes = append(s.changes, basisChange{int(c[0].Num().Int64()), int(c[1].Num().Int64()), c[2], c[3]})
	}
	if parts := s.errorsOverRadii(t.Context(), 2); len(parts) != 16 || !(maxAbs(parts) <= 1) {
		t.Errorf("the errors over the radii are %.2g", parts)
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
