package direct

import (
	"math"
	"slices"

	"github.com/staircase/staircase/internal/lists"
)

// ray integrates from a to infinity in a direction, as over a rising range. An integrand that goes on
// oscillating is cut into half periods, whose integrals are the terms of a series.
func (ev *evaluator) ray(n *node, a num, direction int) num {
	cut, slow, ok := ev.halfPeriods(n, ev.lowered(a), direction)
	if !ok {
		return ev.expSinh(n, a, direction)
	}
	// mass is about log2 of the integral of the modulus over a half period.
	mass := func(k int) (size float64) {
		size = math.Inf(-1)
		done := ev.sparingly(1<<20, func() {
			ev.in(mode{prec: Machine}, func() {
				from := cut(k)
				length := ev.sub(cut(k+1), from)
				for _, part := range [...]float64{0.11, 0.29, 0.43, 0.62, 0.87} {
					size = max(size, ev.mul(ev.at(n, ev.add(from, ev.mul(length, num{re: part}))), length).log2())
				}
			})
		})
		if !done {
			return math.Inf(1)
		}
		return size
	}
	first, recurs := max(mass(0), mass(1), mass(3)), ev.recurs(n)
	soon := mass(12)
	if damped := first - ev.goal() - 8; soon < damped && mass(40) < damped && first < math.Inf(1) && !recurs {
		return ev.expSinh(n, a, direction)
	}
	if !ev.isFine() || recurs {
		return ev.byHalfPeriods(n, a, direction, cut, slow, mass)
	}
	// An expansion that holds only far out is the last resort.
	near := ev.sub(cut(8*int(ev.prec)), a).modulus()
	if ev.prec <= doublePrec && first < math.Inf(1) && soon < first-12 && mass(40) < soon-40 {
		if x, ok := ev.integrateByTail(n, a, end{infinite: direction}, direction, near, first-float64(ev.prec)); ok {
			return x
		}
	}
	if x, ok := ev.integrateByTail(n, a, end{infinite: direction}, direction, near, math.Inf(-1)); ok {
		return x
	}
	x := lost
	if !slow && ev.sparingly(min(ev.left/2, 2*int64(second)), func() { x = ev.byHalfPeriods(n, a, direction, cut, slow, mass) }) && x.accuracy() > ev.goal()-16 {
		return x
	}
	if x, ok := ev.rayByTail(n, a, direction); ok {
		return x
	}
	return ev.byHalfPeriods(n, a, direction, cut, slow, mass)
}

// byHalfPeriods sums the integrals between the cuts of a ray, whose sizes mass gives.
func (ev *evaluator) byHalfPeriods(n *node, a num, direction int, cut func(k int) num, slow bool, mass func(k int) float64) num {
	if ev.beatsSlowly(n, direction) {
		return ev.fail(errBeat)
	}
	first, recurs := max(mass(0), mass(1), mass(3)), ev.recurs(n)
	// Whole periods may cancel where the integral does not converge.
	if near, far := mass(1<<12), mass(1<<26); far > near-0.2 && far > first-200 && far < math.Inf(1) {
		if far > near-0.01 && mass(1<<40) > near-0.01 {
			return ev.fail(diverges("an integral diverges: its waves do not die down"))
		}
		return ev.fail(cannotTell("cannot tell whether the waves of an integral die down"))
	}
	horizon := 0
	for k, top := 8, first; k < 1<<12 && ev.isFine(); k *= 2 { // the waves may start late
		if size := mass(k); size > top+1 && size < math.Inf(1) {
			horizon, top = 2*k, size
		}
	}
	for _, s := range ev.program.landmarksOf(n).singular {
		if !s.polynomial {
			continue
		}
		if p, ok := ev.expand(s.base, n.slot, identity); ok {
			for reach := p.trimmed().rootBound(); horizon < 1<<20 && math.Abs(cut(horizon).float()) < reach && ev.ok(); {
				horizon += 1 + horizon/4
			}
		}
	}
	return ev.sumSeries(&series{horizon: horizon, offset: 1, costly: true, slowWave: slow, term: func(k int) num {
		from, to, m := a, a, ev.mode
		if recurs && !ev.isMachine() { // a cut may be a singular point
			m = ev.setup()
		}
		ev.in(m, func() {
			if to = cut(k + 1); k > 0 {
				from = cut(k)
			}
		})
		if direction < 0 {
			from, to = to, from
		}
		if recurs {
			return ev.between(n, end{at: from}, end{at: to})
		} else if k == 0 {
			return ev.span(n, from, to, false)
		}
		return ev.panel(n, from, to, 2*(int(ev.goal())/14+3), 0)
	}})
}

// halfPeriods returns the function that gives the k-th cut of a ray, if some phase grows along it.
// It also says whether some wave, or the beat of two, is much slower than that phase.
func (ev *evaluator) halfPeriods(n *node, a num, direction int) (cut func(k int) num, slow, ok bool) {
	along := func(phase *node, distance num) num {
		ev.set(n.slot, ev.add(a, ev.times(distance, direction)))
		re, _ := ev.eval(phase).parts()
		if ev.forgive() != nil {
			return lost
		}
		return re
	}
	var fastest *node
	var frequencies []float64
	growth, linear := math.Inf(-1), true
	for _, phase := range ev.program.landmarksOf(n).phases {
		near, far, lines := along(phase, powerOfTwo(12)), along(phase, powerOfTwo(24)), len(frequencies)
		if phase.mayBePolynomial(n.slot) {
			if p, ok := ev.expand(phase, n.slot, identity); ok && len(p.trimmed()) == 2 && p[1].sign() != 0 {
				near, _ = p[1].parts()
				far, frequencies = ev.scaled(near, 24), append(frequencies, math.Abs(near.float()))
			}
		}
		if far.log2() > near.log2()+1.5 && !far.mayVanish() {
			if linear = linear && len(frequencies) > lines; far.log2() > growth {
				fastest, growth = phase, far.log2()
			}
		}
	}
	if g, p := ev.endless(n, direction), ev.program; g != nil {
		fastest, linear = p.mul(p.symbol("pi", scope{}), g), false
	}
	if fastest == nil {
		return nil, false, false
	}
	if linear && len(frequencies) > 0 {
		periods := commonPeriods(frequencies)
		return func(k int) num {
			p, _ := ev.expand(fastest, n.slot, identity)
			if len(p) < 2 {
				return lost
			}
			frequency, _ := p[1].parts()
			return ev.add(a, ev.quo(ev.times(ev.pi(), k*periods*direction*frequency.sign()), frequency))
		}, hasSlowWave(lists.Map(frequencies, func(f float64) float64 { return f / slices.Max(frequencies) * math.Pi * float64(periods) })), true
	}
	start, sign := along(fastest, one).float(), along(fastest, powerOfTwo(24)).sign()
	base := int(min(1e9, math.Ceil(math.Abs(start)/math.Pi)))
	known := map[[2]int]num{}
	return func(k int) num {
		key := [2]int{k, int(ev.prec)}
		if x, ok := known[key]; ok {
			return x
		} else if k == 0 {
			return a
		}
		excess := func(distance num) num {
			return ev.sub(ev.times(along(fastest, distance), sign), ev.times(ev.pi(), base+k))
		}
		low, high := one, whole(2)
		for excess(high).sign() <= 0 && ev.ok() {
			if low, high = high, ev.times(high, 2); high.log2() > 400 {
				return ev.fail(cannotTell("the waves of an integral cannot be counted"))
			}
		}
		x := ev.add(a, ev.times(ev.solve(excess, low, high).center(), direction))
		if ev.err == nil {
			known[key] = x
		}
		return x
	}, false, true
}

// hasSlowWave reports whether one of some angles, or the sum or difference of two, is near a multiple of π
// and not at one. Terms that turn by those angles may then look smooth for hundreds of steps, and are not.
func hasSlowWave(angles []float64) bool {
	for i, a := range angles {
		for _, b := range append(slices.Clip(angles[:i]), 0) {
			for _, beat := range [...]float64{a + b, a - b} {
				// Near an odd multiple it takes a square to make the slow wave.
				rest := math.Abs(math.Remainder(beat, math.Pi))
				if (rest < 0.01 || math.Abs(math.Remainder(beat, 2*math.Pi)) < 0.02) && rest > 1e-14*math.Abs(beat) {
					return true
				}
			}
		}
	}
	return false
}

// commonPeriods returns the least number of half periods of the highest frequency that is a whole
// number of half periods of each, if that is small, and otherwise 1.
func commonPeriods(frequencies []float64) int {
	highest := slices.Max(frequencies)
	for count := 1; count <= 8; count++ {
		if !slices.ContainsFunc(frequencies, func(f float64) bool { return math.Abs(math.Remainder(f/highest*float64(count), 1)) > 1e-12 }) {
			return count
		}
	}
	return 1
}
