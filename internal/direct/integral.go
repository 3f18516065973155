package direct

import "math"

// goal is the number of bits that quadrature aims at.
func (ev *evaluator) goal() float64 {
	switch {
	case ev.isMachine():
		return 32
	case ev.prec <= Coarse:
		return 24
	}
	return float64(ev.prec) - 16
}

func (ev *evaluator) integral(n *node) num {
	if n.periodic && !ev.provenOnly {
		if x, ok := ev.periodic(n); ok || ev.err != nil {
			return x
		}
	} else if x, ok := ev.polynomialIntegral(n); ok || ev.err != nil {
		return x
	}
	if !ev.isMachine() && ev.program.landmarksOf(n).weighted {
		if x, ok := ev.weightedIntegral(n); ok || ev.err != nil {
			return x
		}
	}
	if ev.closedOnly {
		return ev.fail(ErrNotClosed)
	}
	ev.quadratures++
	defer func() { ev.quadratures-- }()
	if ev.provenOnly {
		return ev.provenIntegral(n)
	}
	return ev.byAddends(n, ev.quadrature)
}

// provenIntegral integrates an elementary function that is analytic on a finite range.
func (ev *evaluator) provenIntegral(n *node) num {
	if n.args[1].infinite() == 0 && n.args[2].infinite() == 0 {
		if x, ok := ev.enclosed(n, ev.bounderOf(n), ev.eval(n.args[1]), ev.eval(n.args[2]), 20_000); ok {
			return x
		}
	}
	return ev.fail(ErrNotProven)
}

// quadrature cuts the range of an integral at its singular points and peaks, and adds up the pieces.
func (ev *evaluator) quadrature(n *node) num {
	var ends [2]end
	orientation := 0
	ev.in(ev.setup(), func() {
		for i, limit := range n.args[1:] {
			if ends[i].infinite = limit.infinite(); ends[i].infinite == 0 {
				ends[i].at = ev.eval(limit)
			}
		}
		if orientation = max(-1, min(1, ends[1].infinite-ends[0].infinite)); ends[0].infinite == 0 && ends[1].infinite == 0 {
			orientation = ev.sub(ends[1].at, ends[0].at).sign()
		}
	})
	a, b := ends[0], ends[1]
	switch {
	case ev.err != nil || a.at.isLost() || b.at.isLost():
		return lost
	case !a.at.isReal() || !b.at.isReal():
		return ev.fail(cannotTell("a limit of an integral is not real"))
	case orientation == 0 && (n.args[1] == n.args[2] || ev.sub(a.at, b.at).isZero()):
		return num{}
	case orientation == 0:
		ev.estimated = true
		return ev.mul(ev.sub(b.at, a.at), ev.at(n, a.at))
	case orientation < 0:
		a, b = b, a
	}
	return ev.times(ev.between(n, a, b), orientation)
}

// between integrates over a rising range.
func (ev *evaluator) between(n *node, a, b end) num {
	ev.estimated = true
	cuts := ev.breaks(n, a, b)
	if len(cuts) == 2 && (n.periodic || a.infinite != 0 && b.infinite != 0) {
		cuts = []end{a, {}, b}
	}
	defer func(m mode) { ev.mode = m }(ev.mode)
	ev.exactBits = min(ev.exactBits, shortFractions)
	var sum num
	var failure error
	for i := 1; i < len(cuts) && ev.ok(); i++ {
		sum = ev.add(sum, ev.piece(n, cuts[i-1], cuts[i]))
		// A piece that diverges settles the matter, even if another is beyond the method.
		if isInconclusive(ev.err) {
			failure = ev.forgive()
		}
	}
	if failure != nil {
		return ev.fail(failure)
	}
	return sum
}

// polynomialIntegral integrates a polynomial between finite limits term by term.
func (ev *evaluator) polynomialIntegral(n *node) (x num, ok bool) {
	if n.args[1].infinite() != 0 || n.args[2].infinite() != 0 || !ev.program.landmarksOf(n).flat {
		return lost, false
	}
	for _, f := range factorsOf(n.args[0]) {
		if f.op == opPow && f.has(n.slot) && !ev.harmless(singularity{exponent: f.args[1]}, n.slot) {
			return lost, false
		}
	}
	integrate := func() {
		var p polynomial
		if p, ok = ev.expand(n.args[0], n.slot, identity); ok {
			x = ev.area(p, ev.eval(n.args[1]), ev.eval(n.args[2]))
		}
	}
	if integrate(); ok && ev.isMachine() && x.accuracy() < ev.goal() {
		ev.in(mode{ev.setup().prec, longFractions}, integrate)
	}
	return x, ok
}

// periodic integrates over a period by the trapezoidal rule, which converges geometrically for an
// analytic integrand. Each rule is turned by another angle, so that two cannot alias a high
// frequency alike. It reports false if the rules do not settle.
func (ev *evaluator) periodic(n *node) (num, bool) {
	defer func(m mode) { ev.mode = m }(ev.mode)
	ev.exactBits, ev.estimated = min(ev.exactBits, shortFractions), true
	before, gap, energy := lost, math.Inf(1), math.Inf(1)
	for points, turn := 12, 0.0; points < 100*int(ev.prec) && ev.ok(); points += points / 2 {
		_, turn = math.Modf(turn + math.Phi)
		step := ev.over(ev.times(ev.pi(), 2), points)
		var sum, squares num
		mass := math.Inf(-1)
		for j := 0; j < points && ev.ok(); j++ {
			y := ev.at(n, ev.sub(ev.mul(step, ev.plus(num{re: turn}, j)), ev.pi()))
			re, im := y.parts()
			sum, squares, mass = ev.add(sum, y), ev.add(squares, ev.add(ev.mul(re, re), ev.mul(im, im))), max(mass, y.log2())
		}
		if sum = ev.mul(sum, step); sum.isLost() {
			return lost, true
		}
		// The mean square must settle too, since poles on the path may cancel by symmetry.
		last, lastEnergy := gap, energy
		energy = squares.log2() - math.Log2(float64(points))
		bounded := math.Abs(energy-lastEnergy) < 1e-4 || squares.accuracy() < 16
		if gap = ev.sub(sum, before).log2(); bounded && gap < max(mass-ev.goal(), sum.errorLog2()+3) || squares.isZero() {
			return ev.widen(sum, gap), true
		}
		if points > 8*int(ev.prec) && gap > last-1.5 && gap < mass-6 {
			break // as slow as across a branch cut, or as at a pole
		}
		before = sum
	}
	return lost, false
}
