package direct

import (
	"math"
	"math/cmplx"
)

// Nested contours take a grid too. Its columns are then complex, with the real parts in hi and the imaginary ones in lo.

// integrateRound returns the integrals of a grid over circles, if its trapezoidal rules settle. Their sizes are primes,
// and each is turned by another angle, so that neither a high frequency nor symmetric poles on the path mislead two alike.
func (g *grid) integrateRound() (values []num, ok bool) {
	var before []complex128
	turn, last := 0.0, math.Inf(1)
	for _, size := range [...]int{13, 19, 29, 41, 59, 83, 127, 191} {
		rules := make([][]axisPoint, len(g.axes))
		for axis := range rules {
			_, turn = math.Modf(turn + math.Phi)
			for j := range size {
				rules[axis] = append(rules[axis], axisPoint{distance: (float64(j) + turn) / float64(size), weight: 1 / float64(size)})
			}
		}
		if g.work(rules) > float64(g.left)/2 || !g.fillAll(rules) {
			return nil, false
		}
		var sums []complex128
		miss := math.Inf(-1)
		values = values[:0]
		for i, n := range g.integrals {
			body, mass := g.columns[n].args[0], 0.0
			for j := range body.hi {
				mass = max(mass, math.Hypot(body.hi[j], body.lo[j]))
			}
			sum := g.weighted(g.columns[n])
			if sums = append(sums, complex(sum.Hi, sum.Lo)); before != nil {
				gap := cmplx.Abs(sums[i]-before[i]) + 0x1p-44*mass
				values, miss = append(values, num{re: sum.Hi, im: sum.Lo, rad: gap}), max(miss, math.Log2(gap/mass))
			}
		}
		switch {
		case before == nil:
			miss = last
		case miss < -g.goal() && g.massesSettle(1e-4):
			return values, true
		case size > 41 && !(miss < last-2):
			return nil, false
		}
		before, last = sums, miss
	}
	return nil, false
}

// fillRound is fill for a grid over circles.
func (g *grid) fillRound(c *column) {
	re, im := c.hi, c.lo[:len(c.hi)]
	switch c.n.op {
	case opVariable:
		for i, point := range g.axes[c.axis].rule {
			re[i], im[i] = math.Pi*(2*point.distance-1), 0
		}
	case opCall:
		for i, x := range c.args[0].hi {
			z := cmplx.Exp(complex(x, c.args[0].lo[i]))
			re[i], im[i], g.doubtful = real(z), imag(z), g.doubtful || math.Abs(x) > moderate
		}
	case opPow:
		exponent := int(c.args[1].hi[0])
		for i, x := range c.args[0].hi {
			z, power := complex(x, c.args[0].lo[i]), complex(1, 0)
			if exponent < 0 {
				scale := 1 / (real(z)*real(z) + imag(z)*imag(z))
				z = complex(real(z)*scale, -imag(z)*scale)
			}
			for range max(exponent, -exponent) {
				power *= z
			}
			re[i], im[i] = real(power), imag(power)
		}
	default:
		product, start, args := c.n.op == opMul, complex(0, 0), c.args
		if product {
			start = 1
		}
		for ; args[0].axis < c.axis; args = args[1:] {
			if x := g.scalar(args[0]); product {
				start *= complex(x.Hi, x.Lo)
			} else {
				start += complex(x.Hi, x.Lo)
			}
		}
		for i := range re {
			z := start
			for _, a := range args {
				if product {
					z *= complex(a.hi[i], a.lo[i])
				} else {
					z += complex(a.hi[i], a.lo[i])
				}
			}
			re[i], im[i] = real(z), imag(z)
		}
	}
}

// isSingleValued reports whether a column of a grid over circles is one that fillRound takes.
func (c *column) isSingleValued() bool {
	if c.n.op == opPow {
		k := c.args[1].hi[0]
		return k == math.Floor(k) && math.Abs(k) <= 64 && c.args[1].lo[0] == 0 && c.args[1].n.value.isExact() && c.args[1].n.value.big == nil
	}
	return c.n.op != opCall || c.n.fn == functions["exp"]
}
