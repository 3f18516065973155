package direct

import (
	"math"
	"slices"
)

// Up to [doublePrec] bits, an integrand of arithmetic, powers and the functions that have a kernel is sampled in
// double-doubles, without a ball between its operations. Whatever is complex, singular or out of range there is
// left to the balls, which also name the failure.

// short is a real double-double with an estimate of its error.
type short struct {
	mid double
	rad float64
}

// noShort stands for a value that double-doubles cannot give. Every operation passes it on.
var noShort = short{rad: math.Inf(1)}

// shortUlp is the relative error of one operation.
const shortUlp = 0x1p-101

func exactShort(x float64) short { return short{mid: single(x)} }

func (a short) size() float64 { return math.Abs(a.mid.Hi) }

// valid reports whether a is in the range in which the low part and the radius keep their digits.
func (a short) valid() bool { size := a.size() + a.rad; return 0x1p-800 < size && size < 0x1p800 }

// sharp reports whether a is so far from 0 that the first order gives the error of a function of it.
func (a short) sharp() bool { return a.valid() && a.rad < a.size()*0x1p-20 }

func (a short) plus(b short) short {
	return short{a.mid.Plus(b.mid), a.rad + b.rad + shortUlp*(a.size()+b.size())}
}

func (a short) times(b short) short {
	c := short{a.mid.Mul(b.mid), (a.size()+a.rad)*b.rad + b.size()*(a.rad+shortUlp*a.size())}
	if !c.valid() {
		return noShort
	}
	return c
}

func (a short) powInt(n int) short {
	if n < 0 {
		if !a.sharp() {
			return noShort
		}
		a, n = short{single(1).Quo(a.mid), (1.001*a.rad/a.size() + 2*shortUlp) / a.size()}, -n
	}
	switch {
	case n == 0:
		return noShort
	case n == 1:
		return a
	case n&1 == 1:
		return a.times(a).powInt(n / 2).times(a)
	}
	return a.times(a).powInt(n / 2)
}

func (a short) exp() short {
	if !(a.size() < 550 && a.rad < 0x1p-20) {
		return noShort
	}
	y := expDouble(a.mid)
	return short{y, y.Hi * (1.001*a.rad + shortUlp*(8+a.size()))}
}

func (a short) log() short {
	if !a.sharp() || a.mid.Hi < 0 {
		return noShort
	}
	y := logDouble(a.mid)
	return short{y, 1.001*a.rad/a.size() + 2*shortUlp*(8+math.Abs(y.Hi))}
}

func (a short) sin() short { return a.wave(0) }
func (a short) cos() short { return a.wave(1) }

func (a short) wave(quarters int) short {
	if !a.valid() || a.size() > 1<<16 {
		return noShort
	}
	y := sinDouble(a.mid, quarters)
	return short{y, a.rad + shortUlp*(2*a.size()+8*math.Abs(y.Hi))}
}

// allowsDoubles reports whether double-doubles have the bits of the mode, and their estimates will do.
func (ev *evaluator) allowsDoubles() bool {
	return !ev.isMachine() && ev.prec <= doublePrec && ev.estimated && !ev.provenOnly
}

func (ev *evaluator) shortOf(x num) short {
	if !x.isReal() || x.isLost() {
		return noShort
	}
	a := short{ev.doubleOf(x), x.radius()}
	if x.big != nil {
		ev.left -= ev.ballCost()
		a.rad += shortUlp * a.size()
	}
	if !a.valid() && !x.isZero() {
		return noShort
	}
	return a
}

// shortNode is what a node keeps for double-doubles.
type shortNode struct {
	// value holds while the stamp of the node's level, or of the sample, is this one.
	value short
	stamp int64
	// able says that all that depends on the node's innermost variable can be done in double-doubles.
	able bool
}

func (n *node) shortened() *shortNode {
	if n.short == nil {
		able := n.op == opVariable || n.op == opAdd || n.op == opMul || n.op == opPow ||
			n.op == opCall && (n.fn.short != nil || n.fn.bessel != noBessel && n.args[0].level != n.level)
		n.short = &shortNode{able: able && !slices.ContainsFunc(n.args, func(a *node) bool { return a.level == n.level && !a.shortened().able })}
	}
	return n.short
}

// takesDoubles reports whether the body of a binder is to be sampled in double-doubles.
func (ev *evaluator) takesDoubles(n *node) bool {
	return ev.allowsDoubles() && n.args[0].level == n.slot && n.args[0].shortened().able
}

// shortAt returns the body of a binder that takes double-doubles at a value of its variable.
func (ev *evaluator) shortAt(n *node, x short) short {
	return shortSample{ev, n.slot, x, ev.tick()}.of(n.args[0])
}

// shortSample is a value of the variable in a slot.
type shortSample struct {
	ev    *evaluator
	slot  int
	x     short
	stamp int64
}

func (s shortSample) of(n *node) short {
	known := n.shortened()
	switch {
	case n.level != s.slot:
		if stamp := s.ev.stamps[n.level]; known.stamp != stamp {
			if known.value = s.ev.shortOf(s.ev.eval(n)); s.ev.err != nil {
				known.stamp = 0
				return noShort
			}
			known.stamp = stamp
		}
	case known.stamp != s.stamp:
		known.value, known.stamp = s.compute(n), s.stamp
	}
	return known.value
}

func (s shortSample) compute(n *node) short {
	if n.op == opVariable {
		return s.x
	}
	s.ev.left -= 2 * int64(len(n.args))
	x := s.of(n.args[0])
	switch {
	case n.op == opAdd:
		for _, a := range n.args[1:] {
			x = x.plus(s.of(a))
		}
	case n.op == opMul:
		for _, a := range n.args[1:] {
			x = x.times(s.of(a))
		}
	case n.op == opPow:
		e := s.of(n.args[1])
		if k := e.mid.Hi; e == exactShort(math.Floor(k)) && math.Abs(k) < 1<<20 {
			return x.powInt(int(k))
		}
		s.ev.left -= 16
		return x.log().times(e).exp()
	case n.fn.short != nil:
		s.ev.left -= 10
		return n.fn.short(x)
	default:
		if order := s.ev.eval(n.args[0]); order.isExact() {
			return s.ev.shortBessel(n.fn.bessel, order, s.of(n.args[1]))
		}
		return noShort
	}
	return x
}

// gaussInDoubles is [evaluator.gauss], if double-doubles give every sample.
func (ev *evaluator) gaussInDoubles(n *node, rule []abscissa, middle, radius num) (_ num, mass float64, ok bool) {
	if !ev.takesDoubles(n) || !ev.ok() {
		return lost, 0, false
	}
	points := ev.program.shortRules[&rule[0]]
	if points == nil {
		for _, x := range rule {
			points = append(points, [2]short{ev.shortOf(x.at), ev.shortOf(x.weight)})
		}
		keep(&ev.program.shortRules, &rule[0], points)
	}
	var sum short
	center, scale := ev.shortOf(middle), ev.shortOf(radius)
	for _, p := range points {
		offset := scale.times(p[0])
		left, right := ev.shortAt(n, center.plus(offset.times(exactShort(-1)))), ev.shortAt(n, center.plus(offset))
		if sum, mass = sum.plus(p[1].times(left.plus(right))), max(mass, left.size()+left.rad); !sum.valid() {
			return lost, 0, false
		}
	}
	return ev.mul(ev.fromDouble(sum.mid, sum.rad), radius), math.Log2(mass) + radius.log2(), true
}
