package direct

import (
	"math"
	"slices"
)

// A tail is the antidifference or the antiderivative of a binder's body, as an expansion that holds from some x on.
type tail struct {
	*expander
	primitive expansion
	from      float64
	// doubt is the binary logarithm of the error that the body's true values suggest.
	doubt float64
	// divergent says that the primitive has no limit. It may then be missing.
	divergent bool
}

// tailAim says where a tail may start, and how good it has to be.
type tailAim struct {
	direction           int
	from, to, tolerance float64
	// length is the number of terms of the expansions.
	length int
	// finite says that the range ends, so that a divergent tail is wanted too.
	finite bool
	// converges, unless it is nil, is told that the expansion does, even if it then gives no value.
	converges *bool
	// discrete asks for the antidifference.
	discrete bool
}

// isFine reports whether the mode is one for many digits, in which the methods that cost more to set up are worth it.
func (ev *evaluator) isFine() bool { return ev.prec > Coarse }

// attempt calls a method with a part of the budget, and reports whether it gave a value. Its failure is
// forgotten, unless it found that there is none.
func (ev *evaluator) attempt(work int64, method func() (num, bool)) (x num, ok bool) {
	var failure error
	ev.sparingly(work, func() {
		x, ok = method()
		failure = ev.err
	})
	if IsValueless(failure) {
		return ev.fail(failure), true
	}
	return x, ok && failure == nil && !x.isLost() || ev.err != nil
}

// withTail expands the body of a binder at infinity, and passes the result to use, in a mode with bits to spare.
func (ev *evaluator) withTail(n *node, aim tailAim, use func(t tail) num) (num, bool) {
	return ev.attempt(ev.left/2, func() (x num, ok bool) {
		var t tail
		ev.in(mode{ev.prec + 16, 0}, func() {
			for _, root := range [...]int{1, 2, 3, 4, 6} {
				e := &expander{algebra: algebra{evaluator: ev, root: root, length: aim.length * root, discrete: aim.discrete}, slot: n.slot, direction: aim.direction}
				e.known = map[*node]expansion{}
				if t, ok = e.tailOf(n, aim); IsValueless(ev.err) { // of some formula that stands for a call
					ev.err, ok = nil, false
				}
				if ok || !e.ramified || ev.err != nil {
					return
				}
			}
		})
		switch {
		case !ok || ev.err != nil:
			return lost, false
		case t.divergent && !aim.finite && aim.discrete:
			return ev.fail(errSeriesDiverges), true
		case t.divergent && !aim.finite:
			return ev.fail(errIntegralDiverges), true
		}
		ev.estimated = true
		return ev.widen(use(t), t.doubt), true
	})
}

func (e *expander) tailOf(n *node, aim tailAim) (t tail, ok bool) {
	body, bits := e.of(n.args[0]), float64(e.prec)-24
	if !e.going() || len(body) == 0 {
		return t, false
	}
	t = tail{expander: e, divergent: e.diverges(body), doubt: math.Inf(-1)}
	// miss returns the binary logarithms of the body at x, and of its distance from the expansion.
	miss := func(x float64) (size, gap float64) {
		y := e.at(n, num{re: float64(e.direction) * x})
		return y.log2(), e.sub(y, e.value(body, x)).log2()
	}
	next := func(x float64) float64 {
		if e.discrete {
			return x + 1
		}
		return x * 1.0137
	}
	if t.divergent && !aim.finite {
		if t.from, ok = e.reach(body, max(aim.from, 16), 1<<50, 40, math.Inf(-1)); !ok {
			return t, false
		}
		size, gap := miss(t.from)
		otherSize, otherGap := miss(next(t.from))
		return t, max(gap, otherGap) < max(size, otherSize)-24
	}
	if aim.converges != nil {
		*aim.converges = true
	}
	if aim.to < aim.from {
		return t, false
	}
	if e.discrete {
		t.primitive = e.antidifference(body, one)
	} else {
		t.primitive = e.antiderivative(body)
	}
	from, ok := e.reach(body, aim.from, aim.to, bits, aim.tolerance-24)
	if !ok {
		return t, false
	}
	if t.from, ok = e.reach(t.primitive, from, aim.to, bits, aim.tolerance); !ok {
		return t, false
	}
	size, gap := miss(t.from)
	otherSize, otherGap := miss(next(t.from))
	t.doubt = max(gap, otherGap) + math.Log2(t.from)
	// The primitive must have the body for its difference or its derivative.
	change := e.sub(e.value(t.primitive, t.from+1), e.value(t.primitive, t.from))
	if !e.discrete {
		change = e.value(e.differentiate(t.primitive), t.from)
	}
	if gap := e.sub(change, e.value(body, t.from)); !gap.mayVanish() {
		t.doubt = max(t.doubt, gap.log2())
	}
	return t, t.doubt < max(max(size, otherSize)+math.Log2(t.from)-bits/2, aim.tolerance+8)
}

// at returns the primitive at x. It is real if the body is, which the caller knows.
func (t tail) at(x num, real bool) (y num) {
	t.in(t.finer(16+uint(max(0, 2*x.log2()))), func() { y = t.valueAt(t.primitive, x) })
	if real {
		return t.widenBy(y.real(), y.imag())
	}
	return y
}

// sumByTail adds the terms of an infinite sum up to where their expansion gives the rest. With more effort it goes
// further out, and with none it only looks for divergence.
func (ev *evaluator) sumByTail(n *node, s *series, first, direction, effort int) (num, bool) {
	start, last := float64(first*direction), len(s.terms)
	for _, mark := range s.marks {
		last = max(last, mark+2)
	}
	aim := tailAim{discrete: true, converges: &s.converges, direction: direction, from: max(start+float64(last), 16), tolerance: s.sum.log2() - float64(ev.prec), length: max(12, effort*(int(ev.prec)/6+8))}
	if s.quotient != nil && effort == 1 { // terms are cheap
		aim.length = int(ev.prec)/10 + 8
	}
	if aim.to = max(aim.from, start+float64(len(s.terms))) + 40*float64(ev.prec); effort > 1 {
		aim.to = aim.from + 1<<22
	} else if effort == 0 || len(s.marks) > 0 {
		aim.to, aim.length = 0, 12
	}
	return ev.withTail(n, aim, func(t tail) num {
		return ev.sub(ev.partialSum(s, int(t.from-start)), t.at(num{re: t.from}, polynomial(s.terms[len(s.terms)-8:]).isReal()))
	})
}

// finiteSumByTail adds the terms of a long sum up to where their expansion gives the rest.
func (ev *evaluator) finiteSumByTail(n *node, first, last int) (num, bool) {
	s := ev.seriesOf(n, first, 1)
	aim := tailAim{discrete: true, finite: true, direction: 1, tolerance: math.Inf(-1), length: int(ev.prec)/3 + 8}
	aim.from = float64(max(16, first+slices.Max(append(s.marks, s.horizon))+2))
	if aim.to = float64(min(first+1<<22, last)); aim.from > aim.to {
		return lost, false
	}
	return ev.withTail(n, aim, func(t tail) num {
		real := ev.term(n, int(t.from)).isReal() && ev.term(n, last).isReal()
		return ev.add(ev.addTerms(n, first, int(t.from)-1), ev.sub(t.at(whole(last+1), real), t.at(num{re: t.from}, real)))
	})
}

// integrateByTail integrates from a in a direction, up to where the expansion of the integrand gives the rest.
// The range ends at b, and the expansion must hold within some distance. An integrand that is known to fall
// exponentially may come with the binary logarithm of a negligible error, for which a short expansion will do.
func (ev *evaluator) integrateByTail(n *node, a num, b end, direction int, distance, negligible float64) (num, bool) {
	start := a.float() * float64(direction)
	aim := tailAim{direction: direction, from: max(start*1.25, -start/1024, 0x1p-40), tolerance: negligible, length: int(ev.prec)/3 + 8}
	if !math.IsInf(negligible, -1) {
		aim.length = 12
	}
	if aim.to, aim.finite = max(start, 0)*1.5+distance, b.infinite == 0; aim.finite {
		aim.to = min(aim.to, b.at.float()*float64(direction)/2)
	}
	return ev.withTail(n, aim, func(t tail) (last num) {
		cut := num{re: t.from * float64(direction)}
		real := ev.at(n, cut).isReal()
		if aim.finite {
			last = t.at(ev.times(b.at, direction), real)
		}
		return ev.add(ev.span(n, a, cut, true), ev.sub(last, t.at(num{re: t.from}, real)))
	})
}

// rayByTail is [evaluator.integrateByTail] for a whole ray.
func (ev *evaluator) rayByTail(n *node, a num, direction int) (num, bool) {
	return ev.integrateByTail(n, a, end{infinite: direction}, direction, 0x1p400, math.Inf(-1))
}
