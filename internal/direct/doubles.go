package direct

import (
	"math"

	"github.com/staircase/staircase/bigseries"
	pair "github.com/staircase/staircase/internal/wide"
)

// Just above machine precision, a long loop is some thirty times quicker in double-doubles than in balls. Its error
// is then an estimate, so this serves only results that are estimates anyway, as those of quadrature are.

type double pair.Double

// doublePrec is the highest precision for which double-doubles leave bits to spare.
const doublePrec = 96

func single(x float64) double { return double{Hi: x} }

// Add and Sub are accurate beside their operands, though not beside a result that cancels.
func (a double) Add(b double) double {
	s := pair.Sum(a.Hi, b.Hi)
	low := s.Lo + (a.Lo + b.Lo)
	hi := s.Hi + low
	return double{hi, low - (hi - s.Hi)}
}

func (a double) Sub(b double) double { return a.Add(double{-b.Hi, -b.Lo}) }
func (a double) Mul(b double) double { return double(pair.Double(a).Mul(pair.Double(b))) }
func (a double) Quo(b double) double { return double(pair.Double(a).Quo(pair.Double(b))) }

// doubleOf returns about the midpoint of a real number of moderate size.
func (ev *evaluator) doubleOf(x num) double {
	if x.big == nil {
		return single(x.re)
	}
	b, _ := x.balls(128)
	hi := b.Float64()
	return double(pair.Sum(hi, b.Center().Sub(bigseries.Float64(hi)).Float64()))
}

// fromDouble returns a number with an error.
func (ev *evaluator) fromDouble(x double, radius float64) num {
	ev.left -= 2 * ev.ballCost()
	return ev.fromBall(bigseries.Float64(x.Hi).WithPrec(ev.prec).Add(bigseries.Float64(x.Lo)).Widen(bigseries.Float64(radius)))
}

var (
	doubleLn2 = double{Hi: math.Ln2, Lo: 2.3190468138462996e-17}
	// inverseFactorials holds 1/10!, 1/9!, ..., 1/1!.
	inverseFactorials = func() (list [10]double) {
		factorial := 1.0
		for i := range list {
			factorial *= float64(i + 1)
			list[len(list)-1-i] = single(1).Quo(single(factorial))
		}
		return list
	}()
)

// expDouble returns exp(x) for |x| < 650: the series of exp(r) − 1 for a tiny r, doubled.
func expDouble(x double) double {
	const halvings = 7
	twos := math.Round(x.Hi / math.Ln2)
	r := x.Sub(doubleLn2.Mul(single(twos))).Mul(single(1.0 / (1 << halvings)))
	var y double
	for _, c := range inverseFactorials {
		y = y.Add(c).Mul(r)
	}
	for range halvings {
		y = y.Mul(y.Add(single(2)))
	}
	return y.Add(single(1)).Mul(single(pair.Ldexp(1, int64(twos))))
}

// logDouble corrects the machine's logarithm of a positive number.
func logDouble(x double) double {
	y := math.Log(x.Hi)
	miss := x.Mul(expDouble(single(-y))).Sub(single(1))
	return single(y).Add(miss).Sub(single(miss.Hi * miss.Hi / 2))
}
