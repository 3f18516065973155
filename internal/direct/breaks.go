package direct

import (
	"math"
	"slices"

	"github.com/staircase/staircase/internal/lists"
)

// end is an end of a range of integration, or a point at which one is cut.
type end struct {
	at       num
	infinite int // the sign, if there is no such point
}

var errKink = cannotTell("an integrand has a moving singular point, and cannot be differentiated under the sign")

// cutter finds where an integrand is singular, or has a narrow peak, between two ends in rising order.
type cutter struct {
	*evaluator
	n    *node
	a, b end
	cuts []num
}

// breaks returns the ends with the cuts between them.
func (ev *evaluator) breaks(n *node, a, b end) []end {
	c, l := cutter{evaluator: ev, n: n, a: a, b: b}, ev.program.landmarksOf(n)
	for _, s := range l.singular {
		if ev.harmless(s, n.slot) || n.op == opIntegral && ev.isFine() && s.isWavy(n.slot) && ev.oscillatesOn(n, a, b) {
			continue
		}
		if c.singular(s) && n.derived && s.base.free != only(n.slot) {
			ev.fail(errKink)
		}
	}
	for _, s := range l.steep {
		c.steep(s)
	}
	ends := []end{a}
	ev.in(ev.setup(), func() {
		slices.SortFunc(c.cuts, func(x, y num) int { return ev.sub(x, y).sign() })
		for _, x := range c.cuts {
			if last := ends[len(ends)-1]; (last.infinite != 0 || ev.less(last.at, x)) && (b.infinite != 0 || ev.less(x, b.at)) {
				ends = append(ends, end{at: x})
			}
		}
	})
	return append(ends, b)
}

// bounds returns finite ends that leave out no root of p.
func (c *cutter) bounds(p polynomial) (a, b num) {
	far := powerOfTwo(int(min(1e6, max(0, math.Log2(p.rootBound())+2))))
	if a, b = c.a.at, c.b.at; c.a.infinite != 0 {
		a = far.neg()
	}
	if c.b.infinite != 0 {
		b = far
	}
	return a, b
}

// polynomial multiplies out a landmark, if it is a polynomial of moderate degree.
func (c *cutter) polynomial(n *node) (polynomial, bool) {
	p, ok := c.expand(n, c.n.slot, identity)
	p = p.trimmed()
	return p, ok && len(p) <= maxRootDegree+1 && (len(p) == 0 || !p[len(p)-1].mayVanish())
}

// singular adds the zeros of a base and the places where it nearly vanishes, and reports whether it has a zero.
func (c *cutter) singular(s singularity) (vanishes bool) {
	found := false
	if s.polynomial {
		if c.isMachine() && c.clear(s.base) {
			return false
		}
		c.in(c.setup(), func() {
			var p polynomial
			if p, found = c.polynomial(s.base); found {
				vanishes = c.zeros(p)
			}
		})
	}
	if found {
		return vanishes
	}
	return c.scan(s.base, false)
}

// clear reports whether machine arithmetic shows that a polynomial of some degree has no zero in the
// range or at its ends. It adds the places where it is nearly 0.
func (c *cutter) clear(n *node) bool {
	p, ok := c.polynomial(n)
	if !ok || len(p) < 3 || !p.isReal() {
		return false
	}
	a, b := c.bounds(p)
	if c.horner(p, a).mayVanish() || c.horner(p, b).mayVanish() {
		return false
	}
	roots, turns := c.realRoots(p, a, b)
	if len(roots) == 0 {
		c.dips(p, turns)
	}
	return len(roots) == 0
}

func (c *cutter) zeros(p polynomial) bool {
	if !p.isReal() { // its squared modulus has the same real zeros
		re, im := lists.Map(p, num.real), lists.Map(p, num.imag)
		p = c.polyAdd(c.polyMul(re, re), c.polyMul(im, im))
	}
	a, b := c.bounds(p)
	roots, turns := c.realRoots(p, a, b)
	c.cuts = append(c.cuts, roots...)
	c.dips(p, turns)
	return len(roots) > 0
}

// dips adds the turning points near which p has a pair of complex roots.
func (c *cutter) dips(p polynomial, turns []num) {
	for _, x := range turns {
		value, bend := c.horner(p, x), c.horner(c.slope(c.slope(p)), x)
		span := c.sub(c.b.at, c.a.at).log2()
		if c.a.infinite != 0 || c.b.infinite != 0 {
			span = max(span, x.log2(), 0)
		}
		if value.sign() != 0 && value.sign() != -bend.sign() && (value.log2()-bend.log2())/2 < span-4 {
			c.cuts = append(c.cuts, x)
		}
	}
}

// steep adds the zeros and turning points of an exponent or the like that varies much.
func (c *cutter) steep(n *node) {
	if n.inexact {
		return
	}
	var p polynomial
	ok := n.mayBePolynomial(c.n.slot)
	if ok {
		p, ok = c.polynomial(n)
	}
	if !ok {
		c.scan(n, true)
		return
	}
	p = polynomial(lists.Map(p, num.real)).trimmed()
	a, b := c.bounds(p)
	if c.a.infinite == 0 && c.b.infinite == 0 {
		reach, variation := max(a.log2(), b.log2()), 0.0
		for i := 1; i < len(p); i++ {
			variation += math.Exp2(p[i].log2() + float64(i)*reach)
		}
		if variation < 16 {
			return
		}
	}
	c.layer(p, c.a, 1)
	c.layer(p, c.b, -1)
	roots, turns := c.realRoots(p, a, b)
	for _, x := range append(roots, turns...) {
		// A cut that is at an end but for its error would leave a sliver.
		if (c.a.infinite != 0 || c.less(a, x)) && (c.b.infinite != 0 || c.less(x, b)) {
			c.cuts = append(c.cuts, x)
		}
	}
}

// layer adds a cut beside an end from which an exponent runs off so fast that the rules for few digits would see nothing there.
func (c *cutter) layer(p polynomial, e end, inward int) {
	const thin, depth = 40, 100 // the bits of the slope, and the change of the exponent up to the cut
	if e.infinite != 0 || c.prec > doublePrec || len(p) < 2 || c.horner(c.slope(p), e.at).log2() < thin {
		return
	}
	c.in(c.setup(), func() {
		if slope := c.horner(c.slope(p), e.at); slope.sign() != 0 && c.horner(p, e.at).log2() < 10 {
			c.cuts = append(c.cuts, c.add(e.at, c.quo(whole(depth*inward*slope.sign()), slope).center()))
		}
	})
}

// grid returns points across the range, which crowd towards its finite ends.
func (c *cutter) grid() (points []num) {
	const steps = 24
	for i := -steps; i <= steps; i++ {
		u := (float64(i) + 0.137) / steps
		switch {
		case c.a.infinite != 0 && c.b.infinite != 0:
			points = append(points, num{re: math.Sinh(12 * u)})
		case c.a.infinite != 0:
			points = append(points, c.sub(c.b.at, num{re: math.Exp(-12 * u)}))
		case c.b.infinite != 0:
			points = append(points, c.add(c.a.at, num{re: math.Exp(12 * u)}))
		default:
			points = append(points, c.add(c.a.at, c.mul(c.sub(c.b.at, c.a.at), num{re: (1 + math.Sin(1.55*u)) / 2})))
		}
	}
	return points
}

// denseGrid is the grid, and if asked for on a finite range, with several points more for each wave.
func (c *cutter) denseGrid(dense bool) []num {
	points := c.grid()
	if !dense || c.a.infinite != 0 || c.b.infinite != 0 {
		return points
	}
	count := min(4*c.halfWaves(c.n, c.a.at, c.b.at), 1<<16)
	if count < 16 {
		return points
	}
	for i := 0.3; i < count; i++ {
		points = append(points, c.add(c.a.at, c.mul(c.sub(c.b.at, c.a.at), num{re: i / count})))
	}
	slices.SortFunc(points, func(x, y num) int { return c.sub(x, y).sign() })
	return points
}

// oscillatesOn reports whether the range is infinite, and will be taken period by period.
func (ev *evaluator) oscillatesOn(n *node, a, b end) bool {
	for _, limits := range [...][2]end{{a, b}, {b, a}} {
		if limits[0].infinite != 0 {
			if _, _, ok := ev.halfPeriods(n, limits[1].at, limits[0].infinite); !ok {
				return false
			}
		}
	}
	return a.infinite != 0 || b.infinite != 0
}

// scan looks at a landmark on a grid, for changes of sign, and for sharp maxima if it is steep or else
// sharp minima of its modulus. It reports whether there is a change of sign.
func (c *cutter) scan(n *node, steep bool) (changes bool) {
	f := func(t num) num {
		c.set(c.n.slot, t)
		y := c.eval(n)
		if c.forgive() != nil {
			return lost
		}
		return y
	}
	height := func(y num) num {
		re, im := y.parts()
		if steep {
			return re
		}
		return c.add(c.mul(re, re), c.mul(im, im)).neg()
	}
	var points, values []num
	fine := c.isFine()
	c.in(mode{prec: Machine}, func() {
		points = c.denseGrid(fine)
		values = lists.Map(points, f)
	})
	precise := c.setup()
	if steep {
		precise = c.mode
	}
	for i := 1; i < len(points) && c.ok(); i++ {
		before, y := values[i-1], values[i]
		if y.isReal() && before.isReal() && y.sign()*before.sign() < 0 && (!steep || y.log2() > 3) {
			changes = true
			c.in(precise, func() { c.cuts = append(c.cuts, c.solve(f, points[i-1], points[i])) })
			continue
		}
		if i+1 == len(points) || !steep && y.sign()*values[i+1].sign() < 0 {
			continue
		}
		left, top, right := height(before).float(), height(y).float(), height(values[i+1]).float()
		if sharp := steep && 2*top-left-right > 8 || !steep && left+right < 8*top; sharp && top > left && top >= right && y.accuracy() > 8 {
			c.in(precise, func() {
				x := c.summit(func(t num) num { return height(f(t)) }, points[i-1], points[i+1])
				if steep || !f(x).mayVanish() {
					x = x.center() // any point nearby serves, unless it is singular
				}
				c.cuts = append(c.cuts, x)
			})
		}
	}
	return changes
}
