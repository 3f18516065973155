package direct

import (
	"math"
	"slices"

	"github.com/staircase/staircase/internal/lists"
)

// A grid evaluates nested integrals over one region by fixed rules, a whole axis at a time.
//
// Points crowd towards the faces far more closely than float64 can tell, and polynomials that vanish there cancel.
// So those are worked out in double-doubles, in which 1 − d is exact however small d is. The rest is float64.
type grid struct {
	*evaluator
	limits    [][2]*node
	integrals []*node
	columns   map[*node]*column
	axes      []gridAxis
	// round says that the axes are circles.
	round bool
	// doubtful says that the samples cannot be trusted.
	doubtful bool
}

// A gridAxis holds the columns whose innermost variable it is: early before its inner integrals, and late after them.
type gridAxis struct {
	ends                  [2]*column
	variable              *column
	early, integral, late []*column
	rule                  []axisPoint
	at                    int // the point at which the inner axes are swept
}

// A column holds the values of a node at the points of an axis. A constant has the axis −1, and one value.
type column struct {
	n    *node
	args []*column // with those of outer axes first, in a sum or a product
	axis int
	// outer is the next axis outward on which it depends, or −1.
	outer int
	// varies is the set of all its axes.
	varies slotSet
	hi, lo []float64
	// polynomial says that it only adds and multiplies, and double that lo is kept.
	polynomial, double bool
	// sign is that of the base of a power or a logarithm, once that was seen.
	sign float64
	// mass is a mean of the modulus of an integrand, or of its square on circles, and lastMass is that by the rules before.
	mass, lastMass float64
}

// moderate bounds the arguments of exponentials and waves.
const moderate = 30

var columnFunctions = map[string]func(float64) float64{"exp": math.Exp, "sin": math.Sin, "cos": math.Cos, "log": math.Log}

// compile makes the columns, and reports false if a constant has no plain real value.
func (g *grid) compile() bool {
	g.columns, g.axes = map[*node]*column{}, make([]gridAxis, len(g.limits))
	g.in(mode{128, shortFractions}, func() {
		for i, limits := range g.limits {
			axis := &g.axes[i]
			axis.ends = [2]*column{g.column(limits[0]), g.column(limits[1])}
			axis.variable = g.column(g.program.variable(i))
			for _, c := range []*column{axis.ends[0], axis.ends[1], axis.variable} {
				c.keepLow()
			}
		}
		for _, n := range g.integrals {
			g.column(n)
		}
	})
	return g.forgive() == nil && !g.doubtful
}

func (g *grid) column(n *node) *column {
	if c := g.columns[n]; c != nil {
		return c
	}
	c := &column{n: n, axis: -1, outer: -1, hi: make([]float64, 1), lo: make([]float64, 1), polynomial: true}
	g.columns[n] = c
	switch {
	case n.op == opIntegral:
		c.args, c.polynomial = []*column{g.column(n.args[0])}, false
		g.doubtful = g.doubtful || c.args[0].isPolynomialIn(n.slot) // that is integrated exactly
		c.varies = (c.args[0].varies | g.axes[n.slot].variable.varies) &^ only(n.slot)
	case n.level == boundSlots:
		x := g.eval(n)
		if g.round {
			z := x.complex()
			c.hi[0], c.lo[0], g.doubtful = real(z), imag(z), g.doubtful || x.accuracy() < 100 || !x.isZero() && math.Abs(x.log2()) > 200
		} else if g.doubtful = g.doubtful || !x.isReal() || x.accuracy() < 100 || !x.isZero() && math.Abs(x.log2()) > 200; !g.doubtful {
			d := g.doubleOf(x)
			c.hi[0], c.lo[0], c.double = d.Hi, d.Lo, true
		}
		return c
	case n.op == opVariable:
		c.varies = only(n.slot) | g.axes[n.slot].ends[0].varies | g.axes[n.slot].ends[1].varies
	default:
		c.args = lists.Map(n.args, g.column)
		for _, a := range c.args {
			c.varies, c.polynomial = c.varies|a.varies, c.polynomial && a.polynomial
		}
		if n.op == opAdd || n.op == opMul {
			slices.SortStableFunc(c.args, func(a, b *column) int { return a.axis - b.axis })
		} else if _, natural := c.natural(); !natural {
			c.polynomial = false
		}
		if n.op == opAdd && c.polynomial {
			c.keepLow()
		}
		g.doubtful = g.doubtful || g.round && !c.isSingleValued()
	}
	if c.varies == 0 {
		return c
	}
	c.axis = c.varies.innermost()
	if rest := c.varies &^ only(c.axis); rest != 0 {
		c.outer = rest.innermost()
	}
	switch axis := &g.axes[c.axis]; {
	case n.op == opIntegral:
		// An integral within another is taken at every point of the axis before it.
		g.doubtful = g.doubtful || c.args[0].holdsIntegralOn(c.axis)
		axis.integral = append(axis.integral, c)
	case c.holdsIntegralOn(c.axis):
		axis.late = append(axis.late, c)
	default:
		axis.early = append(axis.early, c)
	}
	return c
}

// natural returns the exponent of a power, if it is a small positive integer.
func (c *column) natural() (int, bool) {
	if c.n.op != opPow || len(c.args) == 0 {
		return 0, false
	}
	k := c.args[1].hi[0]
	return int(k), k >= 1 && k <= 64 && k == math.Floor(k) && c.args[1].lo[0] == 0
}

func (c *column) isPolynomialIn(slot int) bool {
	_, natural := c.natural()
	return c.polynomial || !c.n.has(slot) ||
		(natural || c.n.op == opAdd || c.n.op == opMul) && !slices.ContainsFunc(c.args, func(a *column) bool { return !a.isPolynomialIn(slot) })
}

func (c *column) keepLow() {
	if !c.double && c.polynomial {
		c.double = true
		for _, a := range c.args {
			a.keepLow()
		}
	}
}

// holdsIntegralOn reports whether c needs an integral that is a column of the axis.
func (c *column) holdsIntegralOn(axis int) bool {
	return c.n.integrals > 0 && c.axis >= axis && (c.n.op == opIntegral && c.axis == axis || slices.ContainsFunc(c.args, func(a *column) bool { return a.holdsIntegralOn(axis) }))
}

// work returns about the cost of some rules, in which an operation on a point of a column counts half.
func (g *grid) work(rules [][]axisPoint) float64 {
	total := 0
	for _, c := range g.columns {
		if c.axis >= 0 {
			points := len(rules[c.axis]) + 8
			for _, rule := range rules[:c.outer+1] {
				points *= len(rule)
			}
			total += points
		}
	}
	return float64(total / 2)
}

// apply returns the integrals by a rule for each axis.
func (g *grid) apply(rules [][]axisPoint) (sums []float64, ok bool) {
	ok = g.fillAll(rules)
	for _, n := range g.integrals {
		sum := g.weighted(g.columns[n]).Hi
		sums, ok = append(sums, sum), ok && math.Abs(sum) < greatest
	}
	return sums, ok
}

// fillAll fills the columns of the outermost axis, and reports whether they can be trusted.
func (g *grid) fillAll(rules [][]axisPoint) bool {
	for i, rule := range rules {
		g.axes[i].rule = rule
	}
	for _, c := range g.columns {
		if c.lastMass, c.mass = c.mass, 0; c.axis >= 0 {
			size := len(rules[c.axis])
			c.hi, c.lo = slices.Grow(c.hi[:0], size)[:size], slices.Grow(c.lo[:0], size)[:size]
		}
	}
	g.left -= int64(g.work(rules))
	g.sweep(0, -1)
	return g.ok() && !g.doubtful
}

// sweep fills the columns of an axis, where those from moved on have moved since it last did.
func (g *grid) sweep(index, moved int) {
	axis := &g.axes[index]
	for _, c := range axis.early {
		if c.outer >= moved {
			g.fill(c)
		}
	}
	for axis.at = 0; axis.at < len(axis.rule) && index+1 < len(g.axes) && !g.doubtful; axis.at++ {
		if axis.at > 0 {
			moved = index
		}
		g.sweep(index+1, moved)
		for _, c := range axis.integral {
			sum := g.weighted(c)
			c.hi[axis.at], c.lo[axis.at] = sum.Hi, sum.Lo
		}
	}
	for _, c := range axis.late {
		g.fill(c)
	}
}

// scalar returns the present value of a column of an outer axis.
func (g *grid) scalar(c *column) (x double) {
	i := 0
	if c.axis >= 0 {
		i = g.axes[c.axis].at
	}
	if x.Hi = c.hi[i]; c.double || g.round {
		x.Lo = c.lo[i]
	}
	return x
}

// weighted applies the rule of an integral to its integrand.
func (g *grid) weighted(integral *column) (sum double) {
	axis, body := &g.axes[integral.n.slot], integral.args[0]
	var mass float64
	for i, point := range axis.rule {
		x := body.hi[i]
		if sum.Hi += point.weight * x; g.round {
			y := body.lo[i]
			sum.Lo, mass = sum.Lo+point.weight*y, mass+point.weight*(x*x+y*y)
		} else {
			mass += point.weight * math.Abs(x)
		}
	}
	for _, outer := range g.axes[:integral.n.slot] {
		// An outer factor may make up for an inner integral that grows towards a face.
		point := outer.rule[outer.at]
		if mass *= point.weight; !g.round {
			fading := point.distance * (1 - point.distance)
			mass *= fading * fading * fading * fading
		}
	}
	integral.mass += mass
	length := g.scalar(axis.ends[1]).Minus(g.scalar(axis.ends[0])).Hi
	return double{Hi: sum.Hi * length, Lo: sum.Lo * length}
}

// massesSettle reports whether the last two rules agree on the sizes of the integrands. Without that, an inner integral
// may diverge, and cancel in an outer one by symmetry.
func (g *grid) massesSettle(tolerance float64) bool {
	for _, c := range g.columns {
		if !(math.Abs(c.mass-c.lastMass) <= tolerance*c.mass) {
			return false
		}
	}
	return true
}

func (g *grid) fill(c *column) {
	switch k, natural := c.natural(); {
	case g.round:
		g.fillRound(c)
	case c.n.op == opVariable:
		axis := &g.axes[c.axis]
		a, b := g.scalar(axis.ends[0]), g.scalar(axis.ends[1])
		length := b.Minus(a).Hi
		for i, point := range axis.rule {
			x := a.Plus(double{Hi: length * point.distance})
			if point.upper {
				x = b.Minus(double{Hi: length * point.distance})
			}
			c.hi[i], c.lo[i] = x.Hi, x.Lo
		}
	case natural && c.double:
		copy(c.hi, c.args[0].hi)
		copy(c.lo, c.args[0].lo)
		for range k - 1 {
			mulDoubles(c, c.args[0])
		}
	case c.n.op == opPow:
		g.fillPower(c, natural)
	case c.n.op == opCall:
		f, x := columnFunctions[c.n.fn.Name], c.args[0]
		for i, y := range x.hi {
			if c.hi[i] = f(y); !c.n.fn.Steep && !c.n.fn.Wave && x.double {
				c.hi[i] += x.lo[i] / y // a logarithm keeps its digits near 1
			} else if c.n.fn.Steep || c.n.fn.Wave {
				g.doubtful = g.doubtful || math.Abs(y) > moderate
			}
		}
	default:
		g.fillGathered(c)
	}
}

func (g *grid) fillPower(c *column, natural bool) {
	base, e, out := c.args[0].hi, c.args[1].hi[0], c.hi[:len(c.args[0].hi)]
	if c.sign == 0 {
		c.sign = math.Copysign(1, base[0])
	}
	if sign := c.sign; !natural && slices.ContainsFunc(base, func(x float64) bool { return !(x*sign > 0) }) {
		g.doubtful = true
	}
	k := math.Abs(e)
	if 2*k != math.Floor(2*k) || k > 64 {
		for i, x := range base {
			out[i] = math.Pow(x, e)
		}
		return
	}
	whole, root := int(k), k != math.Floor(k)
	for i, x := range base {
		y := 1.0
		if root {
			y = math.Sqrt(x)
		}
		for range whole {
			y *= x
		}
		if out[i] = y; e < 0 {
			out[i] = 1 / y
		}
	}
}

// fillGathered fills a sum or a product.
func (g *grid) fillGathered(c *column) {
	product, start, args := c.n.op == opMul, double{}, c.args
	if product {
		start.Hi = 1
	}
	for ; args[0].axis < c.axis; args = args[1:] {
		switch x := g.scalar(args[0]); {
		case !product:
			start = start.Plus(x)
		case c.double:
			start = start.Mul(x)
		default:
			start.Hi *= x.Hi
		}
	}
	out := c.hi
	if product && !c.double {
		for i, x := range args[0].hi[:len(out)] {
			out[i] = start.Hi * x
		}
		for _, a := range args[1:] {
			for i, x := range a.hi[:len(out)] {
				out[i] *= x
			}
		}
		return
	}
	for i := range out {
		out[i], c.lo[i] = start.Hi, start.Lo
	}
	var largest [2]float64 // of the terms at the first point and at the second
	for _, a := range args {
		switch x := a.hi[:len(out)]; {
		case product:
			mulDoubles(c, a)
		case c.double:
			addDoubles(c, a)
		default:
			for i := range out {
				out[i] += x[i]
			}
			largest = [2]float64{max(largest[0], math.Abs(x[0])), max(largest[1], math.Abs(x[min(1, len(x)-1)]))}
		}
	}
	// Digits that are lost at every point need not show in the difference of two rules.
	if len(out) > 1 && math.Abs(out[0]) < largest[0]/(1<<12) && math.Abs(out[1]) < largest[1]/(1<<12) && g.central(c.axis) {
		g.doubtful = true
	}
}

// central reports whether the axes outside one are at their middles.
func (g *grid) central(index int) bool {
	return !slices.ContainsFunc(g.axes[:index], func(axis gridAxis) bool { return axis.at > 0 })
}

func mulDoubles(c, by *column) {
	hi, lo, x, y := c.hi, c.lo[:len(c.hi)], by.hi[:len(c.hi)], by.lo[:len(c.hi)]
	for i := range hi {
		p := double{Hi: hi[i], Lo: lo[i]}.Mul(double{Hi: x[i], Lo: y[i]})
		hi[i], lo[i] = p.Hi, p.Lo
	}
}

func addDoubles(c, term *column) {
	hi, lo, x, y := c.hi, c.lo[:len(c.hi)], term.hi[:len(c.hi)], term.lo[:len(c.hi)]
	for i := range hi {
		s := double{Hi: hi[i], Lo: lo[i]}.Plus(double{Hi: x[i], Lo: y[i]})
		hi[i], lo[i] = s.Hi, s.Lo
	}
}
