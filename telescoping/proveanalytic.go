package telescoping

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

// byExpansion proves a claim in a continuous variable. A power series that solves the operator is
// 0 once its coefficients vanish up to the largest whole root of the indicial polynomial. The
// identity then holds as far as both sides are analytic.
func (p *prover) byExpansion() {
	x := p.Claim.Variable.Var
	difference := expr.Sub(p.left, p.right)
	singular, _ := p.singular(difference, x)
	p.sample(singular)
	space := p.space(nil, nil)
	p.annihilateDifference()
	if p.Operator.Order() == 0 && !contains(difference, isBinder) && space.Vanishes(space.Of(difference)) {
		p.decide(Proved, "for every %s at which both sides are defined", x)
	}
	if p.Operator.Order() == 0 && len(singular) == 0 {
		p.decide(Proved, "for every %s%s", x, p.proviso())
	}
	obstacle := "the conditions hold at none of the points tried"
	for _, point := range p.points(difference) {
		if !p.inside(point) {
			continue
		}
		p.Values, p.record = nil, Step{}
		err := p.attempt(func() { p.expandAt(point, singular) })
		if p.Verdict != "" {
			form.Fail(err)
		}
		if strings.HasPrefix(obstacle, "the conditions") {
			obstacle = fmt.Sprintf("at %s = %s, %v", x, point.RatString(), err)
		}
	}
	p.Values = nil
	p.decide(Undecided, "both sides satisfy one differential equation, but their initial values could not be compared exactly: %s", obstacle)
}

// sample looks for a counterexample on each side of the singular points.
func (p *prover) sample(singular []poly.Poly) {
	x := p.Claim.Variable.Var
	if contains(expr.Sub(p.left, p.right), isBinder) {
		return
	}
	points := []*big.Rat{p.Claim.At}
	if p.Claim.At == nil {
		points = []*big.Rat{big.NewRat(1, 2), big.NewRat(-1, 3), big.NewRat(3, 1), big.NewRat(-5, 2)}
		for _, root := range rationalRoots(singular, x) {
			step := big.NewRat(1, 64)
			points = append(points, new(big.Rat).Add(root, step), new(big.Rat).Sub(root, step))
		}
	}
	for _, point := range points {
		at := form.Point{x: poly.Number(point)}.Exprs()
		v := Value{At: point, Left: p.left.Subst(at), Right: p.right.Subst(at)}
		if v.Parameters = p.witness(expr.Sub(v.Left, v.Right)); v.Parameters != nil {
			space := p.space(nil, nil)
			v.Left, v.Right = space.Pretty(space.Of(v.Left)), space.Pretty(space.Of(v.Right))
			p.Values = []Value{v}
			p.decide(Refuted, "the sides differ %s", p.describe(v))
		}
	}
}

func rationalRoots(polys []poly.Poly, x string) (roots []*big.Rat) {
	for _, q := range polys {
		if list, ok := local.Roots(q, x); ok && len(q.Vars()) == 1 {
			root, _ := list[0].Const()
			roots = append(roots, root)
		}
	}
	return roots
}

// points returns the places to try: where an integral is empty, and the simplest numbers.
func (p *prover) points(difference expr.Expr) (points []*big.Rat) {
	x := p.Claim.Variable.Var
	if p.Claim.At != nil {
		return []*big.Rat{p.Claim.At}
	}
	contains(difference, func(e expr.Expr) bool {
		if e.Kind() == expr.KindCall && e.Name() == "integral" {
			if width, err := expr.ToRat(expr.Sub(e.Args()[2], e.Args()[3])); err == nil && width.Has(x) {
				points = append(points, rationalRoots(irreducible(width.Num()), x)...)
			}
		}
		return false
	})
	return append(points, new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(2, 1), big.NewRat(1, 2))
}

// inside reports whether every sum and integral is known to be analytic about the point.
func (p *prover) inside(point *big.Rat) (ok bool) {
	return p.attempt(func() {
		ok = !slices.ContainsFunc(p.order, func(f *function) bool {
			return f.Operation == InverseLaplace && point.Sign() <= 0 ||
				slices.ContainsFunc(f.probes, func(holds probe) bool { return !holds(p.Claim.Variable.Var, poly.Number(point)) })
		})
	}) == nil && ok
}

// expandAt compares the Taylor coefficients at a point. It sets a verdict or fails.
func (p *prover) expandAt(point *big.Rat, singular []poly.Poly) {
	x := p.Claim.Variable.Var
	moved := form.Point{x: form.Var(x).Add(poly.Number(point))}
	c := expander{solver: p.solver, Analyser: local.Analyser{Space: p.space(nil, nil)}, z: x}
	sides := []expr.Expr{p.left.Subst(moved.Exprs()), p.right.Subst(moved.Exprs())}
	if factor := p.leadingPower(c, sides, point); !factor.Equal(p.Factor) {
		p.Factor = factor
		p.annihilateDifference()
	}
	var equation []poly.Poly
	for _, r := range p.Operator.Coeffs() {
		equation = append(equation, form.Must(r.Subst(moved)).Num())
	}
	indicial := local.Indicial(equation, x, &poly.Rat{})
	free := []int{}
	for _, root := range form.IntegerRoots(indicial, local.Exponent) {
		if root.Cmp(big.NewInt(maxValues/10)) > 0 {
			form.Fail(fmt.Errorf("the coefficient of order %s would be needed", root))
		}
		if root.Sign() >= 0 {
			free = append(free, int(root.Int64()))
		}
	}
	// One coefficient more than is free shows that the sides are power series at all.
	c.n = slices.Max(append(free, 0)) + 2
	factor := p.Factor.Subst(moved.Exprs())
	left, right := c.expand(scaled(sides[0], factor)), c.expand(scaled(sides[1], factor))
	for j := range c.n - 1 {
		v := Value{At: point, Order: j, Singular: j >= p.Operator.Order()}
		if !p.compare(c.Space, v, left[j], right[j]) && slices.Contains(free, j) {
			last := p.Values[len(p.Values)-1]
			form.Fail(fmt.Errorf("%s and %s are not known to be equal", form.Brief(last.Left), form.Brief(last.Right)))
		}
	}
	p.Values = slices.DeleteFunc(p.Values, func(v Value) bool { return !slices.Contains(free, v.Order) })
	p.decide(Proved, "%s", p.interval(point, singular))
}

// leadingPower returns the power of the variable that may turn the sides into power series.
func (p *prover) leadingPower(c expander, sides []expr.Expr, point *big.Rat) expr.Expr {
	for _, side := range sides {
		var powers []poly.Rat
		if contains(side, isBinder) || p.attempt(func() { powers = form.Must(c.Powers(c.Of(side), local.Place{Var: c.z, Side: 1})) }) != nil {
			continue
		}
		for _, power := range powers {
			if n, whole := form.AsInt(power); !whole || n < 0 {
				return expr.Pow(expr.Sub(expr.Sym(c.z), expr.Number(point)), form.Expr(power.Neg()))
			}
		}
	}
	return expr.Int(1)
}

// scaled returns factor·e, with the factor inside each sum or integral.
func scaled(e, factor expr.Expr) expr.Expr {
	if factor.Equal(expr.Int(1)) {
		return e
	}
	if e.Kind() == expr.KindSum {
		args := e.Args()
		for i, a := range args {
			args[i] = scaled(a, factor)
		}
		return expr.Add(args...)
	}
	e, _ = asBinder(expr.Mul(factor, e))
	return e
}

// proviso qualifies a range of the variable, if a condition does.
func (p *prover) proviso() string {
	if slices.ContainsFunc(p.Derivation.Conditions(), func(c string) bool { return mentions(c, p.Claim.Variable.Var) }) {
		return " at which the conditions hold"
	}
	return ""
}

// interval describes how far an identity that holds just to the right of the point extends.
func (p *prover) interval(point *big.Rat, singular []poly.Poly) string {
	x := p.Claim.Variable.Var
	space := p.space(nil, nil)
	branches := contains(expr.Sub(p.left, p.right), func(e expr.Expr) bool { return multivalued(space, e, x) && !isBinder(e) })
	switch binders := len(p.order) > 0; {
	case !binders && len(singular) == 0:
		return "for every " + x
	case !binders && !branches:
		return fmt.Sprintf("for every %s at which both sides are defined", x)
	}
	var low, high *big.Rat
	for _, root := range rationalRoots(singular, x) {
		if root.Cmp(point) <= 0 && (low == nil || root.Cmp(low) > 0) {
			low = root
		} else if root.Cmp(point) > 0 && (high == nil || root.Cmp(high) < 0) {
			high = root
		}
	}
	text := x
	if low != nil {
		text = low.RatString() + " < " + text
	}
	if high != nil {
		text += " < " + high.RatString()
	}
	var ends []string
	for _, q := range singular {
		stated := slices.ContainsFunc(p.Derivation.Conditions(), func(c string) bool { return strings.HasPrefix(c, q.String()+" is not 0") })
		if _, definite := local.Sign(form.FromRat(q.Rat())); len(rationalRoots([]poly.Poly{q}, x)) == 0 && !definite && !stated {
			ends = appendNew(ends, q.String()+" is not 0")
		}
	}
	if p.proviso() != "" {
		ends = append(ends, "the conditions hold")
	}
	if len(ends) > 0 {
		return fmt.Sprintf("for %s, from %s = %s as far as %s", text, x, point.RatString(), strings.Join(ends, " and "))
	}
	if text == x {
		return "for every " + x
	}
	return "for " + text
}
