package direct

import (
	"errors"
	"math"
	"slices"
)

// This file chooses among the methods for one piece of a range, on which the integrand has no singular point
// but at the ends. In the modes for few digits there is only one.

// nested reports whether the evaluator is within a quadrature, which calls it many times.
func (ev *evaluator) nested() bool { return ev.quadratures > 1 }

// piece integrates over a rising range.
func (ev *evaluator) piece(n *node, a, b end) num {
	stepped := len(ev.program.landmarksOf(n).jumps) > 0
	for _, limits := range [...][2]end{{a, b}, {b, a}} {
		if from, to := limits[0], limits[1]; stepped && from.infinite != 0 {
			stepped = ev.endless(n, from.infinite) == nil
		} else if stepped && to.infinite == 0 {
			stepped = !ev.whirls(n, from.at, to.at)
		}
	}
	switch {
	case stepped:
		return ev.byJumps(n, a, b)
	case a.infinite != 0:
		return ev.ray(n, b.at, -1)
	case b.infinite != 0:
		return ev.ray(n, a.at, 1)
	}
	return ev.span(n, a.at, b.at, false)
}

// tries is the effort that a proof is worth where the result is an estimate anyway.
func (ev *evaluator) tries(waves float64) int {
	if ev.nested() {
		return 24 + int(waves)
	}
	return 120 + int(waves)
}

// halfWaves returns about the number of half periods of the integrand between two points.
func (ev *evaluator) halfWaves(n *node, a, b num) (count float64) {
	ev.in(mode{prec: Machine}, func() {
		for _, phase := range ev.program.landmarksOf(n).phases {
			var before float64
			for i := range 9 {
				ev.set(n.slot, ev.add(a, ev.mul(ev.sub(b, a), num{re: (float64(i) + 0.01) / 8.02})))
				now := ev.eval(phase).float()
				if ev.forgive() == nil && i > 0 {
					count += math.Abs(now-before) / math.Pi
				}
				before = now
			}
		}
	})
	return min(count, 1<<40)
}

// span integrates between two points, in rising order whichever is given first. The second may be known to be regular.
func (ev *evaluator) span(n *node, a, b num, regular bool) num {
	ordered := func(f func(a, b num) num, a, b num) num {
		if ev.less(b, a) {
			a, b = b, a
		}
		return f(a, b)
	}
	segment := func(a, b num) num { return ev.segment(n, a, b) }
	if !ev.isFine() {
		return ordered(segment, a, b)
	}
	f, waves := ev.bounderOf(n), ev.halfWaves(n, a, b)
	if direction := ev.sub(b, a).sign(); waves > 16*ev.goal() && !regular {
		for _, way := range [...]struct {
			from, to  num
			direction int
		}{{a, b, direction}, {b, a, -direction}} {
			if x, ok := ev.integrateByTail(n, way.from, end{at: way.to}, way.direction, math.Inf(1), math.Inf(-1)); ok {
				return x
			}
		}
	}
	// inside integrates where the integrand is analytic, unless it is to try no more than the proof.
	inside := func(proofOnly bool) func(a, b num) num {
		return func(a, b num) (sum num) {
			if x, ok := ev.enclosed(n, f, a, b, ev.tries(waves)); ok || proofOnly {
				return x
			}
			size := int(ev.goal())/4 + 4
			count := int(waves*5/float64(size)) + 1
			if !ev.afford(float64(count*size) * 10 * float64(ev.ballCost())) {
				return lost
			}
			step := ev.over(ev.sub(b, a), count)
			negligible, last := math.Inf(-1), math.Inf(1)
			for i := 0; i < count && ev.ok(); i++ {
				from, to := ev.add(a, ev.times(step, i)), ev.add(a, ev.times(step, i+1))
				if last < negligible {
					if last = ev.massOf(n, from, to, 2*size); last < negligible {
						sum = ev.widen(sum, last)
						continue
					}
				}
				x := ev.panel(n, from, to, size, 10)
				sum, last = ev.add(sum, x), x.log2()
				negligible = max(negligible, last-float64(ev.prec)-8)
			}
			return sum
		}
	}
	if x := ordered(inside(true), a, b); !x.isLost() || ev.err != nil {
		return x
	}
	if waves < 24 || ev.whirls(n, a, b) || ev.whirls(n, b, a) {
		return ordered(segment, a, b)
	}
	margin := ev.mul(ev.sub(b, a), num{re: 2 / waves})
	from, to := ev.add(a, margin).center(), ev.sub(b, margin).center()
	sum := ordered(segment, a, from)
	if regular {
		to = b
	} else {
		sum = ev.add(sum, ordered(segment, to, b))
	}
	return ev.add(sum, ordered(inside(false), from, to))
}

// massOf returns the binary logarithm of a generous estimate of the integral of the modulus, from samples in
// machine arithmetic. Where an integrand has died down, that is all that is needed of it.
func (ev *evaluator) massOf(n *node, a, b num, samples int) float64 {
	size := math.Inf(-1)
	ev.in(mode{prec: Machine}, func() {
		length := ev.sub(b, a)
		for i := 0; i <= samples && ev.ok(); i++ {
			size = max(size, ev.mul(length, ev.at(n, ev.add(a, ev.mul(length, num{re: float64(i) / float64(samples)})))).log2())
		}
	})
	if ev.forgive() != nil {
		return math.Inf(1)
	}
	return size + 8
}

// whirls reports whether the integrand oscillates or jumps without end towards a, coming from b.
func (ev *evaluator) whirls(n *node, a, b num) (endless bool) {
	l := ev.program.landmarksOf(n)
	ev.in(ev.finer(64), func() {
		endless = slices.ContainsFunc(slices.Concat(l.phases, l.jumps), func(phase *node) bool {
			size := func(twos int) float64 {
				ev.set(n.slot, ev.add(a, ev.scaled(ev.sub(b, a), twos)))
				return ev.eval(phase).real().log2()
			}
			near, far := size(-60), size(-30)
			return ev.forgive() == nil && near > far+2 && near > 8
		})
	})
	return endless
}

// retries reports whether the double exponential rule fell short in a way that another method may mend.
// Its samples also take a power very near −1 for a divergent one.
// That failure is then forgotten, and returned.
func (ev *evaluator) retries(short bool) (retry bool, failure error) {
	mendable := short && ev.err == nil || isInconclusive(ev.err) || errors.Is(ev.err, errIntegralDiverges) && !ev.nested()
	if !ev.isFine() || ev.changes > 1 || !mendable {
		return false, nil
	}
	return true, ev.forgive()
}

// better returns the result of a second method, unless it has none or a worse one than the first.
func (ev *evaluator) better(first num, failure error, method func() (num, bool)) num {
	switch x, ok := ev.attempt(ev.left/2, method); {
	case ok && (failure != nil || ev.err != nil || x.errorLog2() < first.errorLog2()):
		return x
	case failure != nil:
		return ev.fail(failure)
	}
	return first
}

// segment integrates from a to b, which is above it. An end that is too hard for the rule is moved to infinity.
func (ev *evaluator) segment(n *node, a, b num) num {
	rule := func(a, b num) (num, bool) {
		if ev.isFine() && (ev.whirls(n, a, b) || ev.whirls(n, b, a)) {
			return ev.fail(cannotTell("an integrand oscillates or steps without end towards a limit")), true
		}
		var length num
		ev.in(ev.setup(), func() { length = ev.sub(b, a) })
		length = ev.lowered(length)
		return ev.tanhSinh(n, side{stretch: inSegment, end: a, scale: length, anchors: ev.anchors(n, a)},
			side{stretch: inSegment, end: b, scale: length.neg(), anchors: ev.anchors(n, b)})
	}
	x, short := rule(a, b)
	if ev.changes > 0 {
		return x
	}
	retry, failure := ev.retries(short)
	if !retry {
		return x
	}
	return ev.better(x, failure, func() (sum num, ok bool) {
		middle := ev.midway(a, b).center()
		for i, limits := range [...][2]num{{a, middle}, {middle, b}} {
			part, short := rule(limits[0], limits[1])
			if retry, _ := ev.retries(short); retry {
				part = ev.inverted(n, limits[i], middle)
			}
			sum = ev.add(sum, part)
		}
		return sum, true
	})
}

// changed calls f with the integral in which the variable t is replaced by a formula in it and in two constants.
func (ev *evaluator) changed(n *node, c [2]num, change func(t *node, c [2]*node) (old, slope *node), f func(*node) num) (x num) {
	p, slot := ev.program, len(ev.slots)
	ev.slots = append(ev.slots, c[:]...)
	ev.changes++
	defer func() { ev.slots, ev.changes = ev.slots[:slot], ev.changes-1 }()
	old, slope := change(p.variable(n.slot), [2]*node{p.variable(slot), p.variable(slot + 1)})
	body := p.mul(p.substitute(n.args[0], n.slot, old, map[*node]*node{}), slope)
	ev.in(ev.mode, func() {
		x = f(p.bind(shape{op: opIntegral, slot: n.slot}, n.name, body, p.whole(1), p.symbol("inf", scope{})))
	})
	return x
}

// inverted integrates between an end and a regular point, with the end moved to infinity.
func (ev *evaluator) inverted(n *node, end, regular num) num {
	var distance num
	ev.in(ev.setup(), func() { distance = ev.sub(regular, end) })
	p := ev.program
	return ev.times(ev.changed(n, [2]num{end, distance}, func(t *node, c [2]*node) (old, slope *node) {
		return p.add(c[0], p.mul(c[1], p.pow(t, p.whole(-1)))), p.mul(c[1], p.pow(t, p.whole(-2)))
	}, ev.quadrature), distance.sign())
}

// expSinh integrates a function that does not oscillate from a to infinity in a direction, as over a rising range.
func (ev *evaluator) expSinh(n *node, a num, direction int) num {
	if ev.isFine() {
		if f := ev.bounderOf(n); f != nil {
			if distance, ok := ev.fadesBy(f, a, direction); ok {
				if x, ok := ev.enclosed(n, f, a, ev.add(a, ev.times(distance, direction)), ev.tries(0)); ok {
					return ev.times(x, direction)
				}
			}
		}
	}
	rule := func(a num) (num, bool) {
		scale, anchors := whole(direction), ev.anchors(n, a)
		return ev.tanhSinh(n, side{stretch: nearOnRay, end: a, scale: scale, anchors: anchors}, side{stretch: farOnRay, end: a, scale: scale, anchors: anchors})
	}
	x, short := rule(a)
	retry, failure := ev.retries(short)
	if !retry {
		return x
	}
	return ev.better(x, failure, func() (num, bool) {
		b := num{re: float64(direction) * math.Ceil(max(2, 2*a.float()*float64(direction)))}
		rest, short := rule(b)
		ok := true
		if retry, _ := ev.retries(short); retry {
			if rest, ok = ev.rayByTail(n, b, direction); !ok {
				rest, ok = ev.rayByLogarithm(n, b)
			}
		}
		if !ok {
			return lost, false
		}
		return ev.add(ev.span(n, a, b, true), rest), true
	})
}

// rayByLogarithm integrates away from 0, from a on, in the variable 1 + log(t/a). An integrand that falls
// only by its logarithms then has an expansion.
func (ev *evaluator) rayByLogarithm(n *node, a num) (x num, ok bool) {
	p := ev.program
	x = ev.changed(n, [2]num{a}, func(t *node, c [2]*node) (old, slope *node) {
		old = p.mul(c[0], p.call("exp", p.add(t, p.whole(-1))))
		return old, old
	}, func(n *node) (x num) {
		x, ok = ev.rayByTail(n, one, 1)
		return x
	})
	return ev.times(x, a.sign()), ok
}
