package direct

import (
	"math"

	"github.com/staircase/staircase/bigseries"
)

// leastForHankel is the modulus below which the series at infinity give too few digits in any mode.
const leastForHankel = 8 * math.Sqrt2

// hankel returns the series of K_n(x)·e^x·√(2x/π) at infinity [DLMF, 10.40.2].
func (ev *evaluator) hankel(n, x num) (num, bool) {
	if x.modulus() < leastForHankel || x.mayVanish() {
		return lost, false
	}
	return ev.asymptotic(ev.add(half, n), ev.sub(half, n), ev.quo(half, x).neg())
}

// hankelParts returns the two series of J_n(x) at infinity [DLMF, 10.17.3].
func (ev *evaluator) hankelParts(n, x num) (p, q num, ok bool) {
	if x.modulus() < leastForHankel || x.mayVanish() {
		return lost, lost, false
	}
	return ev.asymptoticParts(ev.add(half, n), ev.sub(half, n), ev.quo(half, x).neg(), -1)
}

// besselSeries returns J_n(x) for the sign −1, and I_n(x) for +1 [DLMF, 10.16.9 and 10.39.9].
func (ev *evaluator) besselSeries(sign int, n, x num) num {
	if k, ok := n.integer(); ok && k < 0 {
		return ev.mul(ev.powInt(whole(sign), -k), ev.besselSeries(sign, n.neg(), x))
	}
	if !ev.affordable(x) {
		return lost
	}
	if k, ok := n.natural(); ok && k < 20 && ev.isMachine() && x.isPlain() && x.re > 0x1p-40 && x.rad < x.re*0x1p-30 && x.re < float64(11+9*sign) {
		return ev.plainBesselSeries(float64(sign), float64(k), x)
	}
	x, b := ev.mul(x, half), ev.plus(n, 1)
	return ev.product(ev.pow(x, n), ev.overGamma(b), ev.hypergeometricSeries(nil, []num{b}, ev.product(x, x, whole(sign))))
}

// plainBesselSeries is [evaluator.besselSeries] for a small natural order and a small positive machine number.
func (ev *evaluator) plainBesselSeries(sign, n float64, x num) num {
	h, term := x.re/2, 1.0
	for k := 1.0; k <= n; k++ {
		term *= h / k
	}
	var sum, size, degrees float64 // degrees weights each term by its power of x
	for k := 1.0; math.Abs(term) > size*ulp/16; k++ {
		sum, size, degrees = sum+term, size+math.Abs(term), degrees+(n+2*k-2)*math.Abs(term)
		term *= sign * h * h / (k * (n + k))
		ev.left--
	}
	ev.left -= 6
	return rounded(sum, degrees*(2*ulp+1.01*x.rad/x.re)+8*ulp*size)
}

// mirrored returns J_n or I_n at a negative argument.
func (ev *evaluator) mirrored(f func(n, x num) num, n, x num) num {
	return ev.mul(ev.pow(one.neg(), n), f(n, x.neg()))
}

func (ev *evaluator) besselJ(n, x num) num {
	if !x.isReal() || !n.isReal() {
		return ev.besselSeries(-1, n, x)
	}
	if x.sign() < 0 {
		return ev.mirrored(ev.besselJ, n, x)
	}
	if y, ok := ev.besselInDoubles(besselOfJ, n, x); ok {
		return y
	}
	quick := ev.isMachine() && x.big == nil && x.re > 2 && x.re < 1e4 && math.Abs(n.float()) < min(x.re+40, 1e4)
	if order := n.float(); quick && x.re < min(100, 24+order*order) {
		return ev.miller(n, x)
	}
	if p, q, ok := ev.hankelParts(n, x); ok {
		sin, cos := ev.sinCos(ev.sub(x, ev.product(ev.pi(), half, ev.add(n, half))))
		return ev.quo(ev.sub(ev.mul(p, cos), ev.mul(q, sin)), ev.sqrt(ev.product(ev.pi(), half, x)))
	}
	if quick {
		return ev.miller(n, x)
	}
	return ev.besselSeries(-1, n, x)
}

// miller finds J_n(x) in machine arithmetic by its recurrence, from a high order down, and scales it by
// Neumann's series of (x/2)^ν [DLMF, 3.6(iii) and 10.23.15].
func (ev *evaluator) miller(n, x num) num {
	index := math.Floor(n.float())
	nu := n.float() - index
	if nu == 0 && index < 0 {
		return ev.mul(ev.powInt(one.neg(), int(-index)), ev.miller(n.neg(), x))
	}
	top := 2 * math.Ceil((max(x.re, index)+10+9*math.Cbrt(x.re))/2)
	var above, wanted, next, sum float64
	j, inverse := 0x1p-600, 2/x.re
	for k, last := top, min(0, index); k >= last; k-- {
		if k == index {
			wanted, next = j, above
		}
		if half := k / 2; k > 0 && int(k)&1 == 0 {
			sum = sum*((nu+half)/(half+1)) + (nu+k)*j
		} else if k == 0 {
			sum += j
		}
		above, j = j, (nu+k)*inverse*j-above
	}
	ev.left -= int64(12 + top/2)
	scale := 1 / sum
	if nu != 0 {
		scale *= math.Pow(x.re/2, nu) / math.Gamma(nu+1)
	}
	wanted, next = wanted*scale, next*scale
	slope := math.Abs(n.float()/x.re*wanted - next)
	noise := ulp*(top+math.Abs(index)) + 8*n.radius()
	return rounded(wanted, noise*(math.Abs(wanted)+math.Abs(next))+2*x.rad*(slope+x.rad*math.Abs(wanted)))
}

func (ev *evaluator) besselI(n, x num) num {
	if x.isReal() && x.sign() < 0 {
		return ev.mirrored(ev.besselI, n, x)
	}
	if y, ok := ev.besselInDoubles(besselOfI, n, x); ok {
		return y
	}
	if x.isReal() && x.float() > float64(ev.prec)*0.35 {
		if sum, ok := ev.hankel(n, x.neg()); ok {
			y := ev.quo(ev.mul(ev.exp(x), sum), ev.sqrt(ev.product(whole(2), ev.pi(), x)))
			return ev.widen(y, y.log2()-float64(ev.prec))
		}
	}
	return ev.besselSeries(1, n, x)
}

// besselK uses the series at infinity, or else the one at 0 or [DLMF, 10.27.4], or in machine arithmetic an integral.
func (ev *evaluator) besselK(n, x num) num {
	if x.isZero() {
		return ev.fail(undefined("besselk is infinite at 0"))
	}
	if y, ok := ev.besselInDoubles(besselOfK, n, x); ok {
		return y
	}
	if x.sign() > 0 {
		if sum, ok := ev.hankel(n, x); ok {
			return ev.product(ev.exp(x.neg()), sum, ev.sqrt(ev.quo(ev.mul(ev.pi(), half), x)))
		}
	}
	if m, ok := ev.quick(x); ok && m.isReal() && n.isReal() && m.sign() > 0 && m.re < 500 {
		if order := math.Abs(n.float()); order < 50 && order*math.Abs(m.log2()) < 500 {
			return ev.quickBesselK(order, n.radius(), m)
		}
	}
	if order, ok := n.integer(); ok && !ev.isMachine() && max(order, -order) < 1<<10 && x.isReal() && x.sign() > 0 && x.accuracy() > 32 && x.log2() < 12 && x.log2() > -1<<20 {
		return ev.wholeBesselK(int64(max(order, -order)), x)
	}
	return ev.limit(n, func(shift num) num {
		n := ev.add(n, shift)
		return ev.quo(ev.product(ev.pi(), half, ev.sub(ev.besselSeries(1, n.neg(), x), ev.besselSeries(1, n, x))), ev.sinPi(n))
	}, &n, &x)
}

// wholeBesselK sums the series of K_n(x) at 0 [DLMF, 10.31.1] for the midpoint of x, with the bits that it
// cancels. The slope of log K_n is below 1 + (n+1)/x.
func (ev *evaluator) wholeBesselK(n int64, x num) num {
	before, spread := ev.mode, math.Log2(x.modulus()+float64(n+1))-x.accuracy()+1
	defer func() { ev.mode = before }()
	if ev.mode = ev.finer(uint(3*x.float()) + 16); !ev.paySeries(float64(2 * n)) {
		return lost
	}
	unit, h := bigseries.Int(1).WithPrec(ev.prec), ev.ball(x).Center().Ldexp(-1)
	square := h.Mul(h)
	// The weight of term k is ψ(k+1) + ψ(n+k+1) − 2·log(x/2). The terms are taken times n!/(−x/2)^n.
	weight, factor, finite := ev.ball(ev.euler()).Add(h.Log()).MulInt(-2), unit, ball{}
	for k := int64(1); k <= n; k++ {
		weight, factor = weight.Add(unit.QuoInt(k)), factor.Mul(h).QuoInt(-k)
	}
	// Before them stand the terms of the pole, from k = −1 down.
	for j, term := int64(1), unit.MulInt(-n).Quo(square); j <= n; j++ {
		finite, term = finite.Add(term), term.MulInt(-j*(n-j)).Quo(square)
	}
	sum, term, peak := finite.Add(weight), unit, 0.0
	for k := int64(1); ; k++ {
		term, weight = term.Mul(square).QuoInt(k*(n+k)), weight.Add(unit.MulInt(n+2*k).QuoInt(k*(n+k)))
		sum, peak = sum.Add(term.Mul(weight)), max(peak, term.Log2())
		if term.Log2() < peak-float64(ev.prec) && 4*square.Float64() < float64(k*(n+k)) {
			// From here on the terms fall by 4 at least, and the weights grow by 2 at most.
			y := ev.fromBall(sum.Widen(term.Mul(weight.Bound().AddInt(2))).Mul(factor).Ldexp(-1))
			return ev.widen(y, y.log2()+spread)
		}
	}
}

// quickBesselK applies the trapezoidal rule to the integral of exp(−x·cosh t)·cosh nt [DLMF, 10.32.9].
func (ev *evaluator) quickBesselK(n, orderError float64, x num) num {
	step := min(0.2, 0.55/math.Sqrt(x.re+n))
	sum, t := math.Exp(-x.re)/2, 0.0
	for j := 1.0; ; j++ {
		t = j * step
		height := x.re * math.Cosh(t)
		term := math.Exp(n*t - height)
		if n != 0 {
			term = (term + math.Exp(-n*t-height)) / 2
		}
		ev.left -= 6
		if sum += term; height > n+1 && term < sum*ulp/8 {
			break
		}
	}
	sum *= step
	return rounded(sum, sum*((x.rad/x.re+8*ulp)*(x.re+n+1)+(orderError+ulp*(n+1))*t))
}
