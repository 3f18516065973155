package direct

import (
	"math"
	"slices"

	"github.com/staircase/staircase/internal/lists"
)

// partialSum is the last value of a finite sum, from which one with a higher upper limit can go on.
type partialSum struct {
	first, last int
	stamp       int64
	value       num
}

// sumLimit returns a finite limit of a sum, rounded down for the side +1 and up for −1.
func (ev *evaluator) sumLimit(limit *node, side int) (k int) {
	ok := false
	round := func() {
		x := ev.eval(limit)
		if side < 0 {
			x = x.neg()
		}
		k, ok = ev.floor(x)
	}
	if round(); !ok {
		ev.in(ev.setup(), round)
	}
	if !ok {
		ev.fail(cannotTell("a limit of a sum is too large, or too close to an integer"))
	}
	return k * side
}

func (ev *evaluator) term(n *node, k int) num {
	if ev.err != nil {
		return lost
	}
	x := ev.at(n, whole(k))
	if x.isLost() && ev.err == nil && ev.exactBits <= shortFractions && !n.args[0].inexact {
		ev.in(mode{ev.setup().prec, 8 * shortFractions}, func() { x = ev.at(n, whole(k)) }) // fractions tell a pole from its neighbourhood
	}
	if ev.err != nil {
		ev.err = atTerm(ev.err, n.name, k)
	}
	return x
}

func (ev *evaluator) sum(n *node) num {
	switch lower, upper := n.args[1].infinite(), n.args[2].infinite(); {
	case lower > 0 || upper < 0:
		return num{}
	case lower < 0 && upper > 0:
		return ev.byAddends(n, func(n *node) num { return ev.add(ev.infiniteSum(n, 0, 1), ev.infiniteSum(n, -1, -1)) })
	case lower < 0:
		return ev.byAddends(n, func(n *node) num { return ev.infiniteSum(n, ev.sumLimit(n.args[2], 1), -1) })
	case upper > 0:
		return ev.byAddends(n, func(n *node) num { return ev.infiniteSum(n, ev.sumLimit(n.args[1], -1), 1) })
	}
	first, last := ev.sumLimit(n.args[1], -1), ev.sumLimit(n.args[2], 1)
	stamp := ev.stamps[(n.args[0].free &^ only(n.slot)).innermost()]
	k, sum := first, num{}
	if p := n.partial; p.stamp == stamp && p.first == first && p.last <= last {
		k, sum = max(first, p.last+1), p.value
	}
	if last-k > 100 && ev.program.landmarksOf(n).flat {
		if sum, ok := ev.polynomialSum(n, first, last); ok || ev.err != nil {
			return sum
		}
	}
	defer func(m mode) { ev.mode = m }(ev.mode)
	if last-first > 3000 && !ev.patient {
		ev.exactBits = min(ev.exactBits, 1<<13)
	}
	if sample := 256; last-k > 4*sample && ev.isFine() {
		if x, ok := ev.longSum(n, first, last, k, sample); ok {
			return x
		}
	}
	if !sum.isExact() {
		ev.exactBits = min(ev.exactBits, shortFractions)
	}
	sum = ev.add(sum, ev.addTerms(n, k, last))
	if ev.err == nil {
		n.partial = partialSum{first, last, stamp, sum}
	}
	return sum
}

// addTerms adds terms in pairs, then pairs of pairs, so that few sums are long fractions.
func (ev *evaluator) addTerms(n *node, first, last int) (sum num) {
	if !ev.afford(4 * float64(last-first)) {
		return lost
	}
	if last-first >= 32 {
		middle := first + (last-first)/2
		sum = ev.addTerms(n, first, middle)
		if sum = ev.add(sum, ev.addTerms(n, middle+1, last)); !sum.isExact() && last-first > 3000 {
			ev.exactBits = 0
		}
	}
	for k := first; k <= last && last-first < 32 && ev.ok(); k++ {
		if sum = ev.add(sum, ev.term(n, k)); !sum.isExact() {
			ev.exactBits = min(ev.exactBits, shortFractions)
		}
	}
	return sum
}

// longSum judges from samples what the terms from k on would cost. It gives up fractions that would be too
// long, and reports true if it found the whole sum by a shorter way.
func (ev *evaluator) longSum(n *node, first, last, k, sample int) (num, bool) {
	count := float64(last-k) / float64(sample)
	cost := func(from, size int) (sum num, work float64) {
		before, m := ev.left, ev.mode
		sum = ev.addTerms(n, from, from+size-1)
		ev.mode = m
		return sum, float64(before-ev.left) * float64(last-k) / float64(size)
	}
	middle := k + (last-k)/2
	if _, work := cost(middle, 2); ev.exactBits > shortFractions && work > float64(second) {
		ev.exactBits = shortFractions
	}
	early, _ := cost(k, sample/2)
	both, work := cost(k, sample)
	if !both.isExact() || float64(both.length()-early.length())*count > 2*float64(ev.exactBits) {
		ev.exactBits = 0
		_, work = cost(k+sample, sample)
	}
	switch {
	case ev.err != nil:
		return lost, true
	case ev.provenOnly:
		return lost, !ev.afford(work)
	case work < float64(second):
		return lost, false
	}
	if x, ok := ev.finiteSumByTail(n, first, last); ok {
		return x, true
	}
	return ev.sumAsIntegral(n, end{at: whole(first)}, end{at: whole(last)})
}

// polynomialSum adds the values of a polynomial by Newton's formula, from the differences of the first.
func (ev *evaluator) polynomialSum(n *node, first, last int) (sum num, ok bool) {
	p, ok := ev.expand(n.args[0], n.slot, identity)
	if count := last - first + 1; !ok || len(p)*len(p) > 10*count {
		return lost, false
	}
	values := lists.Map(lists.Count(first, len(p)), func(k int) num { return ev.horner(p, whole(k)) })
	weight := one
	for j := 0; j < len(values) && ev.ok(); j++ {
		weight = ev.over(ev.times(weight, last-first+1-j), j+1)
		sum = ev.add(sum, ev.mul(weight, values[0]))
		for i := range len(values) - j - 1 {
			values[i] = ev.sub(values[i+1], values[i])
		}
	}
	return sum, true
}

// infiniteSum adds the terms from first on, in a direction.
func (ev *evaluator) infiniteSum(n *node, first, direction int) num {
	head := &series{horizon: 1 << 14, term: func(j int) num { return ev.term(n, first+direction*j) }}
	if ev.isFine() {
		defer func(m mode) { ev.mode = m }(ev.mode)
		if sum, ok := ev.sumByQuotient(n, head, first, direction); ok {
			return sum
		}
	}
	if sum, ok := ev.sumBasic(n, head, first, direction); ok {
		return sum
	}
	if ev.provenOnly {
		return ev.fail(ErrNotProven)
	}
	if ev.isFine() && ev.risesFarOut(n, direction) {
		return ev.fail(cannotTell("the terms of a series rise again beyond the 2^64-th, so it may diverge"))
	}
	s := ev.seriesOf(n, first, direction)
	var turns []float64
	for _, phase := range ev.program.landmarksOf(n).phases {
		// A phase that comes to rest is no wave.
		if near, far := ev.turning(n, phase, whole(direction<<8)), ev.turning(n, phase, whole(direction<<24)); math.Abs(far) > math.Abs(near)/(1<<17) {
			turns = append(turns, far)
		}
	}
	if s.slowWave, s.beats = hasSlowWave(turns), ev.beatsSlowly(n, direction); ev.isFine() {
		ends := []end{{at: whole(first)}, {infinite: direction}}
		if direction < 0 {
			slices.Reverse(ends)
		}
		s.nested, s.quotient = n.args[0].inexact, head.quotient
		s.byTail = func(effort int) (num, bool) { return ev.sumByTail(n, s, first, direction, effort) }
		s.asIntegral = func() (num, bool) { return ev.sumAsIntegral(n, ends[0], ends[1]) }
	}
	ev.watchSteps(n, s, first, direction)
	return ev.sumSeries(s)
}

// seriesOf returns the terms from first on, with the places where they may change their behaviour.
func (ev *evaluator) seriesOf(n *node, first, direction int) *series {
	s := &series{offset: max(1, first*direction), term: func(j int) num { return ev.term(n, first+direction*j) }}
	// mark records a value of the variable near which the terms may change their behaviour.
	mark := func(k float64) {
		const near = 1000
		switch j := (k - float64(first)) * float64(direction); {
		case j <= near:
			s.horizon = max(s.horizon, int(max(0, j+1)))
		case j < 1<<50:
			s.marks = append(s.marks, int(j))
		default:
			s.marks = append(s.marks, 1<<50)
		}
	}
	l := ev.program.landmarksOf(n)
	for _, landmark := range l.polynomials {
		p, ok := ev.expand(landmark, n.slot, identity)
		switch p = p.trimmed(); {
		case !ok || len(p) < 2 || p[len(p)-1].mayVanish():
		case len(p) == 2:
			mark(-ev.quo(p[0], p[1]).float())
		default:
			bound := p.rootBound()
			if mark(bound * float64(direction)); bound > 500 && p.isReal() && len(p) <= maxRootDegree {
				roots, turns := ev.realRoots(p, num{re: -2 * bound}, num{re: 2 * bound})
				for _, x := range append(roots, turns...) {
					mark(x.float())
				}
			}
		}
	}
	for _, point := range l.singular {
		if ev.isFine() && !point.polynomial && point.base.op == opAdd && !point.isWavy(n.slot) && !ev.harmless(point, n.slot) {
			c := cutter{evaluator: ev, n: n, a: end{at: whole(first)}, b: end{infinite: 1}}
			if direction < 0 {
				c.a, c.b = end{infinite: -1}, c.a
			}
			ev.sparingly(1<<20, func() { c.scan(point.base, false) })
			for _, x := range c.cuts {
				mark(math.Round(x.float()))
			}
		}
	}
	for _, g := range l.jumps {
		k := func(j int) int { return first + direction*j }
		for j, count, ok := 0, 0, true; count < 3 && ok; count++ {
			if j, ok = ev.nextStep(n, g, k, j); ok {
				mark(float64(k(j)))
			}
			_ = ev.forgive()
		}
		// One that comes to rest has a last step, which is the first from far out.
		const far = 1 << 48
		if j, ok := ev.nextStep(n, g, func(j int) int { return k(max(0, far-j)) }, 0); ok && !ev.isEndless(n, g, direction) && j > far/2 {
			mark(float64(k(far - j + 1)))
		}
		_ = ev.forgive()
	}
	for _, scale := range l.scales {
		mark(math.Exp2(ev.eval(scale).log2()) * float64(direction))
	}
	// A landmark may have no value where no term needs it.
	_ = ev.forgive()
	if first*direction < 0 {
		s.horizon = max(s.horizon, -first*direction)
	}
	return s
}
