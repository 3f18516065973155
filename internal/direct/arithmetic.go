package direct

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/complexball"
)

// mode says how an operation rounds.
type mode struct {
	// prec is the working precision in bits; [Machine] selects machine arithmetic.
	prec uint
	// exactBits is the length up to which operations on fractions are exact.
	exactBits int
}

func (m mode) isMachine() bool { return m.prec <= Machine }

// fromBalls returns re + i·im in the cheapest form that the mode allows.
func (ev *evaluator) fromBalls(re, im ball) num {
	switch {
	case !re.IsFinite() || !im.IsFinite():
		return lost
	case re.IsZero() && im.IsZero():
		return num{}
	case re.IsExact() && im.IsZero() && math.Abs(re.Log2()) < 64:
		if x, accuracy := re.Mid().Float64(); accuracy == big.Exact {
			return num{re: x}
		}
	}
	if ev.isMachine() {
		if m, ok := toMachine(re, im); ok {
			return m
		}
	}
	return num{big: &wide{re: re, im: im}}
}

func (ev *evaluator) fromBall(re ball) num {
	if !ev.isMachine() && re.IsFinite() && !re.IsExact() {
		return num{big: &wide{re: re}}
	}
	return ev.fromBalls(re, ball{})
}

func (ev *evaluator) ball(a num) ball {
	re, _ := a.balls(ev.prec)
	return re
}

// ballCost is the work of one operation on balls.
func (ev *evaluator) ballCost() int64 {
	words := int64(ev.prec / 64)
	return 40 + 2*words + words*words/8
}

// exactly reports whether an operation on a and b is to be done in fractions, and then pays for it.
func (ev *evaluator) exactly(a, b num) bool {
	if ev.exactBits == 0 || !a.isExact() || !b.isExact() {
		return false
	}
	length := int64(a.length() + b.length())
	if length > int64(ev.exactBits) {
		return false
	}
	ev.left -= 50 + length/4 + length*length/40_000
	return true
}

// narrowed returns two operands in machine form, if the mode asks for it and they are not yet.
func (ev *evaluator) narrowed(a, b num) (x, y num, ok bool) {
	if !ev.isMachine() || a.big == nil && b.big == nil {
		return a, b, false
	}
	ev.left -= 10
	x, okA := a.machine()
	y, okB := b.machine()
	return x, y, okA && okB
}

// areBalls reports whether two operands are real balls, which most are at a high precision.
func (ev *evaluator) areBalls(a, b *wide) bool {
	return a != nil && b != nil && a.rat == nil && b.rat == nil && !ev.isMachine() && a.im.IsZero() && b.im.IsZero()
}

func (ev *evaluator) add(a, b num) num {
	if ev.left--; ev.areBalls(a.big, b.big) {
		ev.left -= ev.ballCost()
		return ev.fromBall(a.big.re.WithPrec(ev.prec).Add(b.big.re.WithPrec(ev.prec)))
	}
	if a.big == nil && b.big == nil {
		c := num{re: a.re + b.re, im: a.im + b.im, rad: a.rad + b.rad}
		size := math.Abs(c.re) + math.Abs(c.im)
		if c.rad == 0 && a.im == 0 && b.im == 0 && c.re-a.re == b.re && c.re-b.re == a.re && size < greatest {
			return c
		}
		if c.rad += ulp / 2 * size; ev.isMachine() && inRange(size+c.rad) {
			return c
		}
	}
	switch {
	case a.isZero():
		return b
	case b.isZero():
		return a
	case ev.exactly(a, b):
		return fraction(addRats(a.rat(), b.rat()))
	}
	if x, ok := ev.shifted(a, b); ok {
		return x
	} else if x, ok = ev.shifted(b, a); ok {
		return x
	}
	if x, y, ok := ev.narrowed(a, b); ok {
		return ev.add(x, y)
	}
	ev.left -= ev.ballCost()
	p, q := a.balls(ev.prec)
	r, s := b.balls(ev.prec)
	if q.IsZero() && s.IsZero() {
		return ev.fromBall(p.Add(r))
	}
	return ev.fromBalls(p.Add(r), q.Add(s))
}

// shifted adds an integer to a fraction that is too long for the mode. That needs no reduction, and keeps
// the distance of a parameter from a pole.
func (ev *evaluator) shifted(a, b num) (num, bool) {
	n, isInt := b.integer()
	if !isInt || ev.exactBits == 0 || a.big == nil || a.big.rat == nil || a.length() > 1<<12 {
		return lost, false
	}
	ev.left -= ev.ballCost()
	sum := new(big.Rat).Set(a.big.rat)
	sum.Num().Add(sum.Num(), new(big.Int).Mul(sum.Denom(), big.NewInt(int64(n))))
	return fraction(sum), true
}

func (ev *evaluator) sub(a, b num) num {
	if ev.isMachine() || b.big == nil || b.big.rat != nil || !a.isReal() || !b.isReal() || a.isZero() {
		return ev.add(a, b.neg())
	}
	ev.left -= ev.ballCost()
	return ev.fromBall(ev.ball(a).Sub(ev.ball(b)))
}

func (ev *evaluator) plus(a num, n int) num     { return ev.add(a, whole(n)) }
func (ev *evaluator) times(a num, n int) num    { return ev.mul(a, whole(n)) }
func (ev *evaluator) over(a num, n int) num     { return ev.quo(a, whole(n)) }
func (ev *evaluator) less(a, b num) bool        { return ev.sub(a, b).sign() < 0 }
func (ev *evaluator) complex(re, im num) num    { return ev.add(re, ev.mul(imaginary, im)) }
func (ev *evaluator) midway(a, b num) num       { return ev.scaled(ev.add(a, b), -1) }
func (ev *evaluator) product(a, b, c num) num   { return ev.mul(ev.mul(a, b), c) }
func (ev *evaluator) widenBy(a, radius num) num { return ev.widen(a, radius.log2()) }

func (ev *evaluator) scaled(a num, e int) num {
	if ev.isMachine() || a.big == nil || a.big.rat != nil || !a.isReal() {
		return ev.mul(a, powerOfTwo(e))
	}
	ev.left -= ev.ballCost() / 2
	return ev.fromBall(a.big.re.Ldexp(e))
}

func powerOfTwo(e int) num {
	if -800 < e && e < 800 {
		return num{re: math.Ldexp(1, e)}
	}
	return num{big: &wide{re: bigseries.Int(1).Ldexp(e)}}
}

// widen adds 2^e to the error of a, which stays real if it is.
func (ev *evaluator) widen(a num, e float64) num {
	switch {
	case math.IsInf(e, -1):
		return a
	case !(e < 1<<29):
		return lost
	case a.big == nil && ev.isMachine() && math.Abs(e) < 800:
		a.rad += math.Exp2(e)
		return a
	}
	radius := bigseries.Int(1).Ldexp(int(max(-1<<29, math.Ceil(e))))
	re, im := a.balls(ev.prec)
	if !a.isReal() {
		im = im.Widen(radius)
	}
	return ev.fromBalls(re.Widen(radius), im)
}

// significant returns the number of bits from the first to the last 1 of x.
func significant(x float64) int { return 53 - bits.TrailingZeros64(math.Float64bits(x)|1<<52) }

func (ev *evaluator) mul(a, b num) num {
	if ev.left--; ev.areBalls(a.big, b.big) {
		ev.left -= ev.ballCost()
		return ev.fromBall(a.big.re.WithPrec(ev.prec).Mul(b.big.re.WithPrec(ev.prec)))
	}
	if a.big == nil && b.big == nil {
		if a.im == 0 && b.im == 0 {
			c := num{re: a.re * b.re, rad: (math.Abs(a.re)+a.rad)*b.rad + math.Abs(b.re)*a.rad}
			size := math.Abs(c.re)
			if a.rad == 0 && b.rad == 0 && inRange(size) && math.FMA(a.re, b.re, -c.re) == 0 {
				return c
			}
			if c.rad += ulp / 2 * size; ev.isMachine() && inRange(size+c.rad) {
				return c
			}
		} else if x, y := a.size(), b.size(); ev.isMachine() && inRange((x+a.rad)*(y+b.rad)) {
			ev.left--
			return num{re: a.re*b.re - a.im*b.im, im: a.re*b.im + a.im*b.re, rad: (x+a.rad)*b.rad + y*a.rad + 2*ulp*x*y}
		}
	}
	switch {
	case a.isLost() || b.isLost():
		return lost // even beside 0, since it may stand for a pole
	case a.isZero() || b.isZero():
		return num{}
	case a == one:
		return b
	case b == one:
		return a
	case ev.exactly(a, b):
		return fraction(mulRats(a.rat(), b.rat()))
	}
	if x, y, ok := ev.narrowed(a, b); ok {
		return ev.mul(x, y)
	}
	ev.left -= ev.ballCost()
	p, q := a.balls(ev.prec)
	r, s := b.balls(ev.prec)
	if q.IsZero() && s.IsZero() {
		return ev.fromBall(p.Mul(r))
	}
	ev.left -= 3 * ev.ballCost()
	z := complexball.Ball{Re: p, Im: q}.Mul(complexball.Ball{Re: r, Im: s})
	return ev.fromBalls(z.Re, z.Im)
}

func (ev *evaluator) quo(a, b num) num {
	ev.left -= 2
	if a.big == nil && b.big == nil && b.size() > b.rad {
		var c num
		if a.im == 0 && b.im == 0 {
			if c.re = a.re / b.re; a.rad == 0 && b.rad == 0 && inRange(math.Abs(c.re)) && math.FMA(c.re, b.re, -a.re) == 0 {
				return c
			}
		} else {
			z := complex(a.re, a.im) / complex(b.re, b.im)
			c = num{re: real(z), im: imag(z)}
			c.rad = 2 * ulp * c.size()
		}
		size := c.size()
		if c.rad += (a.rad+size*b.rad)/(b.size()-b.rad) + ulp/2*size; ev.isMachine() && inRange(size+c.rad) {
			return c
		}
	}
	switch {
	case b.isZero():
		return ev.fail(errDivision)
	case b.mayVanish():
		return lost
	case a.isZero() || b == one:
		return a
	case ev.exactly(a, b):
		return fraction(quoRats(a.rat(), b.rat()))
	}
	if x, y, ok := ev.narrowed(a, b); ok {
		return ev.quo(x, y)
	}
	ev.left -= 2 * ev.ballCost()
	p, q := a.balls(ev.prec)
	r, s := b.balls(ev.prec)
	if q.IsZero() && s.IsZero() {
		return ev.fromBall(p.Quo(r))
	}
	if !s.IsZero() {
		ev.left -= 8 * ev.ballCost()
	}
	z := complexball.Ball{Re: p, Im: q}.Quo(complexball.Ball{Re: r, Im: s})
	return ev.fromBalls(z.Re, z.Im)
}

func (ev *evaluator) powInt(a num, n int) num {
	switch {
	case n < 0:
		return ev.powInt(ev.quo(one, a), -n)
	case n == 1 || a.isLost():
		return a
	case a == one.neg():
		return whole(1 - 2*(n&1))
	case n > 64 && ev.isMachine() && a.isReal() && a.accuracy() > 40 && !a.isZero():
		if a.sign() < 0 {
			return ev.times(ev.powInt(a.neg(), n), 1-2*(n&1))
		}
		return ev.exp(ev.times(ev.log(a), n))
	case n > 2 && ev.exactBits > 0 && a.isExact() && (a.big != nil || significant(a.re)*n > 53) && n <= ev.exactBits:
		r := a.rat()
		if length := (r.Num().BitLen() + r.Denom().BitLen()) * n; length <= ev.exactBits {
			ev.left -= int64(100 + length/8)
			// Powers of coprime numbers are coprime, so the fraction is filled in without a reduction.
			power, exponent := new(big.Rat).SetInt64(1), big.NewInt(int64(n))
			power.Num().Exp(r.Num(), exponent, nil)
			power.Denom().Exp(r.Denom(), exponent, nil)
			return fraction(power)
		}
	}
	if n > 2 && !ev.isMachine() && a.big != nil && a.big.rat == nil && a.isReal() {
		ev.left -= ev.ballCost() * int64(bits.Len(uint(n)))
		return ev.fromBall(ev.ball(a).PowInt(int64(n)))
	}
	power := one
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = ev.mul(power, a)
		}
		if n > 1 {
			a = ev.mul(a, a)
		}
	}
	return power
}

// floor returns the largest integer that is at most the real number a, if that is certain and moderate.
func (ev *evaluator) floor(a num) (int, bool) {
	x := math.Floor(a.float())
	if !a.isReal() || !(math.Abs(x) < 1<<52) {
		return 0, false
	}
	for _, n := range [...]int{int(x), int(x) - 1} {
		if rest := ev.plus(a, -n); rest.isZero() || rest.sign() > 0 && ev.less(rest, one) {
			return n, true
		}
	}
	return 0, false
}
