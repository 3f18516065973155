package interp

import (
	"math/big"

	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
)

// The images are known only up to a factor, and to find it from the ratio of two long coefficients takes
// twice the primes that the coefficients themselves need. A scout finds it from the ratio of two values at a
// point with small coordinates. That takes as many primes, but only one run of the program for each.
type scout struct {
	point  []uint64
	ratio  modp.CRT // the last output at the point
	primes int
	// value is that of the denominator at the point, up to a factor that is likely to be small.
	value *big.Int
}

// A scout sets out after so many primes, if a line takes so many points.
const scoutPrimes, scoutPoints = 6, 12 * lanes.Width

// pays reports whether a prime costs far more than a run of the program.
func pays(stages []stage) bool {
	if len(stages) == 0 {
		return false
	}
	last := &stages[len(stages)-1]
	return last.num.plan.lines()*last.num.degree >= scoutPoints
}

// advance goes on to so many primes, and sets the value if they are enough.
func (s *scout) advance(p *lanes.Program, w *worker, primes int) {
	const mostPoints, margin = 4, 64
	out := modp.Matrix(1, p.Outputs())
	for first := 1; s.primes < primes; {
		if s.primes == 0 {
			s.point = lists.Map(lists.Count(first, p.Inputs()), func(x int) uint64 { return uint64(x) })
		}
		f := lanes.Prime(s.primes)
		if w.machineFor(p).Run(f, [][]uint64{s.point}, out) {
			s.ratio.Add(f.Field, out[0][len(out[0])-1:])
		} else if s.primes == 0 && first < mostPoints {
			first++
			continue
		} else {
			s.primes = 2 * maxPrimes // it gives up
			return
		}
		s.primes++
	}
	if s.primes == primes {
		room := s.ratio.Modulus().BitLen() - margin
		num, den := modp.Euclid(s.ratio.Values()[0], s.ratio.Modulus(), func(num, den *big.Int) bool { return num.BitLen()+den.BitLen() <= room })
		if num.Sign() != 0 {
			s.value = den
		}
	}
}

// factor returns what gives an image of the denominator that value, or 0 if it vanishes at the point.
func (s *scout) factor(f modp.Field, stages []stage, terms []int32, coeffs []uint64) uint64 {
	return f.Mul(f.Big(s.value), f.Inv(value(f, terms, coeffs, monomialsAt(f, stages, s.point))))
}
