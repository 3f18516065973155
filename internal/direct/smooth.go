package direct

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/bigseries"
)

// This file holds two methods for sums that need no expansion. If the terms vary slowly, the sum is their
// integral with a correction at each end. If they oscillate, a smooth mean of the partial sums converges fast.

// isSmooth reports whether the body of a sum is an analytic function of a real variable, whose phases never
// turn by more than half a radian in a step.
func (ev *evaluator) isSmooth(n *node, lower, upper end) bool {
	if n.args[0].holds(func(a *node) bool {
		moves := (a.op == opSum || a.op == opProduct || a.op == opDiff) && (a.args[1].has(n.slot) || a.args[2].has(n.slot))
		return moves || a.op == opCall && a.fn == functions["floor"] && a.has(n.slot)
	}) {
		return false
	}
	c := cutter{evaluator: ev, n: n, a: lower, b: upper}
	points := append(c.grid()[12:], num{re: float64(upper.infinite) * 0x1p45}, num{re: float64(lower.infinite) * 0x1p45})
	for _, phase := range ev.program.landmarksOf(n).phases {
		for _, k := range points {
			if math.Abs(k.float()) > float64(ev.prec) && !(math.Abs(ev.turning(n, phase, k)) < 0.5) {
				return false
			}
		}
	}
	return true
}

// turning returns by how much a phase changes from k to k+1, or NaN.
func (ev *evaluator) turning(n, phase *node, k num) (change float64) {
	ev.in(ev.finer(64), func() {
		ev.set(n.slot, k)
		before := ev.eval(phase)
		ev.set(n.slot, ev.plus(k, 1))
		if change = ev.sub(ev.eval(phase), before).float(); ev.forgive() != nil {
			change = math.NaN()
		}
	})
	return change
}

// differences returns the central differences of odd order of an even number of values.
func (ev *evaluator) differences(values []num) (odd []num) {
	for order := 1; len(values) > 1 && ev.ok(); order++ {
		for i := range len(values) - 1 {
			values[i] = ev.sub(values[i+1], values[i])
		}
		if values = values[:len(values)-1]; order&1 == 1 {
			odd = append(odd, values[len(values)/2])
		}
	}
	return odd
}

// correction returns what the sum from k on exceeds the integral from k − 1/2 by, which is the operator
// 1/D − 1/δ at k − 1/2, with D = 2·asinh(δ/2). It is lost if the body is not smooth between the integers.
func (ev *evaluator) correction(n *node, k, count int) (sum num) {
	var between, values []num
	for i := range 24 {
		between = append(between, ev.at(n, ev.plus(num{re: 0.6171875 * (float64(i) - 11.75)}, k)))
	}
	size := slices.MaxFunc(between, func(a, b num) int { return int(math.Copysign(1, a.log2()-b.log2())) }).log2()
	if d := ev.differences(between); ev.err != nil || !d[len(d)-1].mayVanish() && d[len(d)-1].log2() > size-8 && size > -1<<12 {
		return lost
	}
	for i := -count; i < count; i++ {
		values = append(values, ev.term(n, k+i))
	}
	series, inverse, c := ev.push(&vector{}, one), ev.push(&vector{}, one), one
	rest := [2]float64{math.Inf(1), math.Inf(1)}
	for j, d := range ev.differences(values) {
		c = ev.over(ev.times(c, -(2*j+1)*(2*j+1)), 8*(j+1)*(2*j+3))
		weight := ev.convolved(ev.push(series, c), inverse, j+1).neg()
		ev.push(inverse, weight)
		term := ev.mul(weight, d)
		sum, rest = ev.add(sum, term), [2]float64{rest[1], term.log2()}
	}
	return ev.widen(sum, max(rest[0], rest[1])+2)
}

// sumAsIntegral adds the terms near the ends of a sum and near each place where its body is singular or steep,
// and integrates between those.
func (ev *evaluator) sumAsIntegral(n *node, lower, upper end) (num, bool) {
	return ev.attempt(ev.left/2, func() (sum num, ok bool) {
		defer func(m mode) { ev.mode = m }(ev.mode)
		ev.exactBits = min(ev.exactBits, shortFractions)
		ev.quadratures++
		defer func() { ev.quadratures-- }()
		if !ev.isSmooth(n, lower, upper) {
			return lost, false
		}
		count := int(ev.prec)/6 + 8
		margin, marks := int(ev.prec)+count, ev.breaks(n, lower, upper)
		if slices.ContainsFunc(marks, func(m end) bool { return m.at.log2() > 51 }) || len(marks) > 100 {
			return lost, false
		}
		largest := math.Inf(-1)
		take := func(x num) { sum, largest = ev.add(sum, x), max(largest, x.log2()) }
		edge := func(k, sign int) end {
			take(ev.times(ev.correction(n, k, count), sign))
			return end{at: ev.plus(half.neg(), k)}
		}
		for i := 1; i < len(marks) && ev.ok() && !sum.isLost(); i++ {
			a, b := marks[i-1], marks[i]
			from, to := int(math.Ceil(a.at.float())), int(math.Ceil(b.at.float()))
			if i == len(marks)-1 {
				to++
			}
			if a.infinite == 0 && b.infinite == 0 && to-from < 8*margin {
				take(ev.addTerms(n, from, to-1))
				continue
			}
			if a.infinite == 0 {
				take(ev.addTerms(n, from, from+margin-1))
				a = edge(from+margin, 1)
			}
			if b.infinite == 0 {
				take(ev.addTerms(n, to-margin, to-1))
				b = edge(to-margin, -1)
			}
			if !sum.isLost() && ev.err == nil {
				// Only a tail can tell of the sum.
				if take(ev.piece(n, a, b)); errors.Is(ev.err, ErrDiverges) && a.infinite+b.infinite != 0 {
					ev.err = errSeriesDiverges
				} else if IsValueless(ev.err) {
					ev.err = errUnsettled
				}
			}
		}
		ev.estimated = true
		return sum, sum.errorLog2() < largest-ev.goal()+40
	})
}

// smoothed returns the mean of the partial sums with Gaussian weights, which are cut at 2^-bits a width from
// their centre. A wave of frequency ω among them is damped by exp(−ω²·width²/4·bits·log 2).
func (ev *evaluator) smoothed(s *series, width int, bits float64) num {
	start := s.horizon + width/4
	if ev.extend(s, start+2*width+1); ev.err != nil {
		return lost
	}
	rate := num{re: bits * math.Ln2 / float64(width*width)}
	weight, ratio, square := one, ev.exp(ev.times(rate, 2*width-1)), ev.exp(ev.times(rate, -2))
	var partial, mean, total num
	for j := 0; j <= start+2*width && ev.ok(); j++ {
		if partial = ev.add(partial, s.terms[j]); j >= start {
			mean, total = ev.add(mean, ev.mul(weight, partial)), ev.add(total, weight)
			weight, ratio = ev.mul(weight, ratio).center(), ev.mul(ratio, square).center()
		}
	}
	return ev.quo(mean, total)
}

// chebyshevSum adds the terms before start, and a number of later ones with weights from a Chebyshev
// polynomial. If their moduli are moments on [0, 1], each term gains 2.54 bits.
func (ev *evaluator) chebyshevSum(s *series, start, count int) (sum num) {
	if ev.extend(s, start+count); !ev.afford(float64(count) * float64(ev.ballCost())) {
		return lost
	}
	// The weights are the sums of the last coefficients of the Chebyshev polynomial T(count, 1+2x).
	coefficient, total, weights := new(big.Int).Lsh(big.NewInt(1), uint(2*count-1)), new(big.Int), &vector{}
	for m := int64(count); m > 0; m-- {
		ev.push(weights, ev.fromBall(bigseries.FromInt(total.Add(total, coefficient), ev.prec)))
		coefficient.Mul(coefficient, big.NewInt(m*(2*m-1)))
		coefficient.Quo(coefficient, big.NewInt(2*(int64(count)+m-1)*(int64(count)-m+1)))
	}
	for _, term := range s.terms[:start] {
		sum = ev.add(sum, term)
	}
	weighted := ev.convolved(ev.push(&vector{}, s.terms[start:start+count]...), weights, count-1)
	return ev.add(sum, ev.quo(weighted, fromInt(total.Add(total, coefficient))))
}

// sumAlternating sums a series whose terms alternate and fall smoothly, if two sets of weights agree.
func (ev *evaluator) sumAlternating(s *series) (num, bool) {
	return ev.attempt(ev.left/2, func() (num, bool) {
		defer func(m mode) { ev.mode = m }(ev.mode)
		ev.exactBits = 0
		start, count := s.horizon+int(ev.goal())/8, int(ev.goal()/2.5)+4
		sum := ev.chebyshevSum(s, start+7, count+6)
		gap := ev.sub(sum, ev.chebyshevSum(s, start, count))
		ev.estimated = true
		return ev.widen(sum, gap.log2()+8), gap.mayVanish() || gap.log2() < slices.Max(s.sizes)-ev.goal()-4
	})
}

// sumWaves sums a series whose terms fall and only oscillate about 0, at whatever frequencies. Machine
// arithmetic finds whether they do, and how wide the slowest wave is.
func (ev *evaluator) sumWaves(s *series, work int64) (num, bool) {
	const roughBits = 24
	rough, width, found := series{term: s.term, horizon: s.horizon}, 16, false
	ev.sparingly(work, func() {
		ev.in(mode{prec: Machine}, func() {
			for before := lost; width < 1<<19 && ev.ok(); width *= 2 {
				mean := ev.smoothed(&rough, width, roughBits)
				gap := ev.sub(mean, before)
				if found = ev.err == nil && !gap.isLost() && (gap.mayVanish() || gap.log2() < slices.Max(rough.sizes[len(rough.sizes)/2:])-14); found {
					return
				}
				before = mean
			}
		})
	})
	if !found {
		return lost, ev.err != nil
	}
	// The mean is widened until two agree, as long as they come closer fast.
	width = int(float64(width) * ev.goal() / roughBits / 3)
	return ev.attempt(ev.left/2, func() (num, bool) {
		defer func(m mode) { ev.mode = m }(ev.mode)
		ev.exactBits = min(ev.exactBits, shortFractions)
		before, last := ev.smoothed(s, width, ev.goal()+8), math.Inf(1)
		for ev.ok() {
			width += width / 3
			mean := ev.smoothed(s, width, ev.goal()+8)
			gap := ev.sub(mean, before)
			if gap.mayVanish() || gap.log2() < slices.Max(s.sizes)-ev.goal() {
				ev.estimated = true
				return ev.widen(mean, gap.log2()+2), true
			}
			if gap.log2() > last-12 { // there is a part that does not oscillate
				break
			}
			before, last = mean, gap.log2()
		}
		return lost, false
	})
}
