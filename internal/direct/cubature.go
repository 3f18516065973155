package direct

import (
	"math"
	"slices"
)

// A nested integral costs the product of its rules, and the adaptive ones spend most of that on inner integrals
// near the faces, which have no weight in the whole. So machine arithmetic first tries one fixed double exponential
// rule on every axis, and judges only the whole. Each next rule has other points and reaches further out, so that the
// difference of two estimates the errors of the step, of the tails and of rounding together.
//
// This is only for an integrand that can hide nothing from its samples: one product, of powers and logarithms whose
// bases keep their signs and of exponentials and waves of moderate arguments, which is seen to fall far out at each
// face. Whatever is in doubt is left to the adaptive rules.

// An axisPoint is a point of a rule on [0, 1], by its distance from the nearer end.
type axisPoint struct {
	distance, weight float64
	upper            bool
}

// axisRule returns the double exponential rule with a step, down to a distance from each end. The middle comes first.
func axisRule(step float64, nearest [2]float64) (rule []axisPoint) {
	for u := 0.0; ; u += step {
		d := 1 / (1 + math.Exp(math.Pi*math.Sinh(u)))
		if d < min(nearest[0], nearest[1]) {
			return rule
		}
		for side, least := range nearest {
			if d >= least && (u > 0 || side == 0) {
				rule = append(rule, axisPoint{d, step * math.Pi * math.Cosh(u) * d * (1 - d), side == 1})
			}
		}
	}
}

// cubatures gives their values to the nested integrals in some formulas that depend on free names alone. Those
// over one region are taken together, since the derivatives and shifts of an integrand have most in common.
func (ev *evaluator) cubatures(formulas []Formula) {
	var grids []*grid
	seen := map[*node]bool{}
	var visit func(n *node)
	visit = func(n *node) {
		if n.integrals < 2 || seen[n] {
			return
		}
		if seen[n] = true; n.op < opLet {
			for _, a := range n.args {
				visit(a)
			}
			return
		}
		limits, ok := ev.program.regionOf(n)
		if !ok || len(limits) < 2 {
			return
		}
		i := slices.IndexFunc(grids, func(g *grid) bool { return slices.Equal(g.limits, limits) && g.round == n.periodic })
		if i < 0 {
			i, grids = len(grids), append(grids, &grid{evaluator: ev, limits: limits, round: n.periodic})
		}
		grids[i].integrals = append(grids[i].integrals, n)
	}
	for _, f := range formulas {
		visit(f.root)
	}
	for _, g := range grids {
		if values, ok := g.integrate(); ok {
			for i, n := range g.integrals {
				n.value, n.stamp, ev.estimated = values[i], ev.stamps[boundSlots], true
			}
		}
	}
}

// regionOf returns the limits of a nested integral from the outside in, if it is of the kind that a grid takes.
func (p *Program) regionOf(integral *node) (limits [][2]*node, ok bool) {
	const mostAxes = 3
	if integral.op != opIntegral || integral.slot != 0 {
		return nil, false
	}
	refused := integral.holds(func(n *node) bool {
		switch {
		case n.op == opIntegral:
			if n.slot == len(limits) {
				limits = append(limits, [2]*node(n.args[1:]))
			}
			return n.slot >= min(mostAxes, len(limits)) || limits[n.slot] != [2]*node(n.args[1:]) || n.periodic != integral.periodic || n.args[1].integrals+n.args[2].integrals > 0 ||
				!n.args[0].has(n.slot) || n != integral && n.level != n.slot-1 || !n.derived && !n.periodic && len(p.addends(n.args[0], n.slot)) > 1
		case n.level == boundSlots:
			return n.op == opInfinity || n.op >= opLet
		case n.op == opCall:
			return columnFunctions[n.fn.Name] == nil
		case n.op == opPow:
			return n.args[1].level != boundSlots
		}
		return n.op > opCall
	})
	return limits, !refused
}

// beyondAdaptive reports whether there are three axes, and the budget does not hold the fewest points that adaptive rules take on them.
func (g *grid) beyondAdaptive() bool {
	const points = 45 * 45 * 45
	return len(g.axes) > 2 && int64(points*(3*len(g.axes[2].early)+20*len(g.axes[1].integral))) > g.left
}

// integrate returns the integrals of a grid, if its rules settle.
func (g *grid) integrate() (values []num, ok bool) {
	if !g.compile() {
		return nil, false
	}
	if g.round {
		return g.integrateRound()
	}
	return g.once(g.integrateBox)
}

// integrateBox is integrate for axes that have ends.
func (g *grid) integrateBox() (values []num, ok bool) {
	powers, ok := g.facePowers()
	if !ok {
		return nil, false
	}
	// The corners may fall more slowly than the faces. The rules allow for that as they can afford.
	beyond, goal, caution := g.beyondAdaptive(), g.goal(), 1.5
	if beyond {
		goal, caution = tripleGoal, 1.1
	}
	var before []float64
	last := math.Inf(1)
	for level, perUnit := range [...]float64{2, 3, 4.2, 5.7, 8, 11.5, 16} {
		bits := goal + 3*float64(level)
		rules := make([][]axisPoint, len(powers))
		for axis, p := range powers {
			nearest := [2]float64{math.Exp2(-bits * caution / p[0]), math.Exp2(-bits * caution / p[1])}
			if min(nearest[0], nearest[1]) < least {
				return nil, false
			}
			rules[axis] = axisRule(1/perUnit, nearest)
		}
		if work := g.work(rules); beyond && !g.afford(work) || work > float64(g.left) {
			return nil, false
		}
		sums, ok := g.apply(rules)
		if !ok {
			return nil, false
		}
		miss := math.Inf(-1)
		values = values[:0]
		for i := range before {
			gap := math.Abs(sums[i]-before[i]) + math.Abs(sums[i])*(0x1p-44+math.Exp2(-bits*caution+2))
			values, miss = append(values, num{re: sums[i], rad: gap}), max(miss, math.Log2(gap/math.Abs(sums[i])))
		}
		switch {
		case level == 0:
			miss = last
		case !(miss < last-2) && !(max(miss, last) < -goal):
			return nil, false
		case level > 1 && miss < -goal && g.massesSettle(0.02):
			return values, true
		}
		before, last = sums, miss
	}
	return nil, false
}

// tripleGoal is the number of bits that suffice where adaptive rules would give none.
const tripleGoal = 20

// facePowers returns for each end of each axis the power, at most 1, by which the integrands times the distance fall
// far beyond the rules. It reports false if one hardly does.
func (g *grid) facePowers() (powers [][2]float64, ok bool) {
	const near, far = 1e-100, 1e-140
	powers = make([][2]float64, len(g.limits))
	for face := range 2 * len(g.limits) {
		var sizes [2][]float64
		for i, distance := range [...]float64{near, far} {
			rules := make([][]axisPoint, len(g.limits))
			for axis := range rules {
				rules[axis] = []axisPoint{{distance: 0.43 - 0.07*float64(axis), weight: 1}}
			}
			rules[face/2][0] = axisPoint{distance, distance, face%2 == 1}
			if sizes[i], ok = g.apply(rules); !ok {
				return nil, false
			}
		}
		power := 1.0
		for i, size := range sizes[1] {
			if size != 0 {
				power = min(power, math.Log(math.Abs(size/sizes[0][i]))/math.Log(far/near))
			}
		}
		if powers[face/2][face%2] = power; !(power > 1.0/32) {
			return nil, false
		}
	}
	return powers, true
}
