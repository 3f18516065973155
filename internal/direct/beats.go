package direct

import (
	"math"
	"slices"
)

// Two waves of nearly one frequency look like a single one for as far as samples reach, although the sum or the
// integral differs by a finite amount. So do two whose phases drift apart slowly. Only an expansion tells them apart,
// so the other methods must refuse.

var errBeat = cannotTell("two waves have so nearly the same frequency that their beat is out of reach")

// A wave is a phase with its frequency, which is the mean within reach if the phase is not linear.
type wave struct {
	phase     *node
	frequency num
	linear    bool
}

// The points 2^beatNear and 2^beatReach bound what samples see, and 2^beatFar stands for the rest.
const beatNear, beatReach, beatFar = 4, 17, 400

// beatsSlowly reports whether some multiples of the phases of a body nearly cancel in a direction, but not quite.
// For the terms of a sum the frequencies are taken modulo π.
func (ev *evaluator) beatsSlowly(n *node, direction int) bool {
	const nearly = 1e-5
	waves := ev.wavesOf(n, direction)
	var search func(multiples []int, near, size float64) bool
	search = func(multiples []int, near, size float64) bool {
		if i := len(multiples); i < len(waves) {
			return slices.ContainsFunc([]int{0, 1, -1, 2, -2, 3, -3}, func(m int) bool {
				part := float64(m) * waves[i].frequency.float()
				return search(append(multiples, m), near+part, max(size, math.Abs(part)))
			})
		}
		turns := 0.0
		if n.op == opSum {
			turns, size = math.Round(near/math.Pi), min(size, 1)
		}
		if !(math.Abs(near-turns*math.Pi) < nearly*size) {
			return false
		}
		beat := ev.mul(ev.pi(), num{re: -turns})
		for i, m := range multiples {
			if m != 0 && !waves[i].linear {
				return ev.drifts(n, direction, waves, multiples, turns)
			}
			beat = ev.add(beat, ev.times(waves[i].frequency, m))
		}
		return beat.sign() != 0
	}
	return search(nil, 0, 0)
}

// wavesOf returns the first few waves of a body, the linear ones first.
func (ev *evaluator) wavesOf(n *node, direction int) []wave {
	const mostWaves = 4
	var linear, others []wave
	for _, phase := range ev.program.landmarksOf(n).phases {
		if phase.mayBePolynomial(n.slot) {
			if p, ok := ev.expand(phase, n.slot, identity); ok && len(p.trimmed()) == 2 {
				linear = append(linear, wave{phase, p[1].real(), true})
				continue
			}
		}
		near, reach := ev.times(powerOfTwo(beatNear), direction), ev.times(powerOfTwo(beatReach), direction)
		var mean num
		if ev.sparingly(1<<18, func() {
			mean = ev.quo(ev.sub(ev.phaseAt(n, phase, reach), ev.phaseAt(n, phase, near)), ev.sub(reach, near))
		}) {
			others = append(others, wave{phase, mean, false})
		}
	}
	waves := append(linear, others...)
	return waves[:min(len(waves), mostWaves)]
}

func (ev *evaluator) phaseAt(n, phase *node, x num) num {
	ev.set(n.slot, x)
	return ev.eval(phase).real()
}

// drifts reports whether a combination of phases, less some half turns for each step, moves more beyond the reach of
// samples than within it.
func (ev *evaluator) drifts(n *node, direction int, waves []wave, multiples []int, turns float64) (late bool) {
	ev.in(ev.finer(2*beatFar), func() {
		at := func(exponent int) num {
			x := ev.times(powerOfTwo(exponent), direction)
			sum := ev.mul(ev.mul(ev.pi(), num{re: -turns}), x)
			for i, m := range multiples {
				if m != 0 {
					sum = ev.add(sum, ev.times(ev.phaseAt(n, waves[i].phase, x), m))
				}
			}
			return sum
		}
		reach := at(beatReach)
		within, beyond := ev.sub(reach, at(beatNear)), ev.sub(at(beatFar), reach)
		late = ev.forgive() == nil && beyond.sign() != 0 && beyond.log2() > within.log2()
	})
	return late
}
