package direct

import (
	"math"
	"sync"

	"github.com/staircase/staircase/bigseries"
	pair "github.com/staircase/staircase/internal/wide"
)

// Just above machine precision, a long loop is some thirty times quicker in double-doubles than in balls. Its error
// is then an estimate, so this serves only results that are estimates anyway, as those of quadrature are.

type double = pair.Double

// doublePrec is the highest precision for which double-doubles leave bits to spare.
const doublePrec = 96

func single(x float64) double { return double{Hi: x} }

// doubleOf returns about the midpoint of a real number of moderate size.
func (ev *evaluator) doubleOf(x num) double {
	if x.big == nil {
		return single(x.re)
	}
	b, _ := x.balls(128)
	hi := b.Float64()
	return pair.Sum(hi, b.Center().Sub(bigseries.Float64(hi)).Float64())
}

// fromDouble returns a number with an error.
func (ev *evaluator) fromDouble(x double, radius float64) num {
	ev.left, ev.doubled = ev.left-2*ev.ballCost(), true
	return ev.fromBall(bigseries.Float64(x.Hi).WithPrec(ev.prec).Add(bigseries.Float64(x.Lo)).Widen(bigseries.Float64(radius)))
}

var (
	doubleLn2    = double{Hi: math.Ln2, Lo: 2.3190468138462996e-17}
	doubleHalfPi = double{Hi: math.Pi / 2, Lo: 6.123233995736766e-17}
)

// doubleTables holds 1/k!, 2^(k/64) and 2^(k/4096).
type doubleTables struct {
	inverseFactorials [30]double
	coarse, fine      [64]double
}

var tablesOfDoubles = sync.OnceValue(func() *doubleTables {
	t := &doubleTables{inverseFactorials: [30]double{single(1)}}
	for k := 1; k < len(t.inverseFactorials); k++ {
		t.inverseFactorials[k] = t.inverseFactorials[k-1].Quo(single(float64(k)))
	}
	for k := range t.coarse {
		t.coarse[k] = t.series(doubleLn2.Mul(single(float64(k)/64)), 0, 1, 29)
		t.fine[k] = t.series(doubleLn2.Mul(single(float64(k)/4096)), 0, 1, 13)
	}
	return t
})

// series returns the sum of x^j/(first + j·stride)! for j below count.
func (t *doubleTables) series(x double, first, stride, count int) (y double) {
	for j := count - 1; j >= 0; j-- {
		y = y.Mul(x).Plus(t.inverseFactorials[first+j*stride])
	}
	return y
}

// expDouble returns exp(x) for |x| < 650: a power of 2^(1/4096), times the series for the tiny rest.
func expDouble(x double) double {
	t, steps := tablesOfDoubles(), math.RoundToEven(x.Hi*(4096/math.Ln2))
	r, k := x.Minus(doubleLn2.Mul(single(steps/4096))), int64(steps)
	y := single(r.Hi * (1.0/24 + r.Hi*(1.0/120+r.Hi*(1.0/720+r.Hi/5040)))).Plus(t.inverseFactorials[3])
	y = y.Mul(r).Plus(single(0.5)).Mul(r.Mul(r)).Plus(r.Plus(single(1)))
	y, scale := y.Mul(t.coarse[k>>6&63].Mul(t.fine[k&63])), pair.Ldexp(1, k>>12)
	return double{Hi: y.Hi * scale, Lo: y.Lo * scale}
}

// logDouble corrects the machine's logarithm of a positive number.
func logDouble(x double) double {
	y := math.Log(x.Hi)
	miss := x.Mul(expDouble(single(-y))).Minus(single(1))
	return single(y).Plus(miss).Minus(single(miss.Hi * miss.Hi / 2))
}

// sinDouble returns sin(x + quarters·π/2) for |x| < 2³⁰.
func sinDouble(x double, quarters int) double {
	turns := math.RoundToEven(x.Hi / (math.Pi / 2))
	r := x.Minus(doubleHalfPi.Mul(single(turns)))
	quarters += int(turns)
	y := tablesOfDoubles().series(r.Mul(r).Mul(single(-1)), 1-quarters&1, 2, 15)
	if quarters&1 == 0 {
		y = y.Mul(r)
	}
	return y.Mul(single(float64(1 - quarters&2)))
}
