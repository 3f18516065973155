package prover

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
	"github.com/staircase/staircase/telescoping/internal/record"
	"github.com/staircase/staircase/telescoping/internal/taylor"
)

// byExpansion proves a claim in a continuous variable. A series of powers and logarithms that solves
// the operator starts with a root of the indicial polynomial, so it is 0 once it vanishes up to the
// largest root. The identity then holds as far as both sides are analytic.
func (p *prover) byExpansion() {
	x := p.Claim.Variable.Var
	difference := expr.Sub(p.left, p.right)
	singular, _ := p.Singular(difference, x)
	p.sample(singular)
	space := p.NewSpace(nil, nil)
	if doubt := p.annihilateForChecker(); doubt != "" {
		p.proposeBehaviour(p.assumedFirst(p.points(difference, singular)))
		p.giveUpWith(doubt)
	}
	if p.Operator.Order() == 0 && !tree.HasBinder(difference) && !nestsBranches(difference) && space.Vanishes(space.Of(difference)) {
		p.decide(record.Proved, "for every %s at which both sides are defined", x)
	}
	plain, points := p.Proof, p.assumedFirst(p.points(difference, singular))
	obstacle := "the conditions hold at none of the points tried"
	try := func(point *big.Rat, needs domain.Domain) {
		p.Values, p.record = nil, record.Step{Domain: needs}
		err := p.Attempt(func() { p.expandAt(point) })
		if p.Verdict == record.Refuted && needs != nil {
			p.Verdict, err = "", errors.New("the expansions differ, where they may not hold")
		}
		if p.Verdict != "" {
			form.Fail(err)
		}
		if strings.HasPrefix(obstacle, "the conditions") {
			obstacle = fmt.Sprintf("at %s = %s, %v", x, point.RatString(), err)
		}
	}
	var doubtful []*big.Rat
	for _, point := range points {
		if slices.ContainsFunc(p.Earlier, func(f *chain.Function) bool { return !f.HoldsAt(x, point) }) {
			doubtful = append(doubtful, point)
		} else {
			try(point, nil)
		}
	}
	p.atInfinity()
	// Last comes the first point at which the conditions hold for some values of the parameters.
	for _, point := range doubtful {
		needs := record.Needs(p.Derivation).Subst(domain.Point{x: point}.Exprs()).Filter(func(c domain.Condition) bool {
			return !slices.ContainsFunc(c.Every, func(r domain.Range) bool { return r.Set == domain.Interval && r.Lower.Equal(r.Upper) })
		})
		if _, possible := needs.Witness(p.Whole); possible && len(needs.Free()) > 0 {
			try(point, needs)
			break
		}
	}
	p.Proof = plain
	p.proposeBehaviour(points)
	p.decide(record.Undecided, "no proof was found, for want of initial values: %s", obstacle)
}

// atInfinity proves a claim about Laplace transforms for large values of its variable x.
func (p *prover) atInfinity() {
	x := p.Claim.Variable.Var
	if p.Claim.At != nil || !slices.ContainsFunc(p.Earlier, func(f *chain.Function) bool {
		return f.Operation == record.Integral && slices.Contains(f.Arguments, x) && fromZeroOn(f.Limits)
	}) {
		return
	}
	p.Values, p.record = nil, record.Step{}
	err := p.Attempt(func() { p.expandAt(nil) })
	if p.Verdict != record.Proved {
		p.Verdict = "" // a counterexample is a point
		return
	}
	form.Fail(err)
}

func fromZeroOn(l *record.Limits) bool {
	return l != nil && l.Lower.Equal(expr.Expr{}) && form.Infinity(l.Upper) > 0
}

// moved returns e with the point moved to 0. For infinity, which is nil, it has 1/x in place of x, and
// x·t in place of t in an integral from 0 on. Such an integral then has an expansion (Watson's lemma).
func (p *prover) moved(e expr.Expr, point *big.Rat) expr.Expr {
	x := expr.Sym(p.Claim.Variable.Var)
	if point != nil {
		return e.Subst(form.Point{x.Name(): form.Var(x.Name()).Add(poly.Number(point))}.Exprs())
	}
	return tree.Rewrite(e.Subst(map[string]expr.Expr{x.Name(): expr.Pow(x, expr.Int(-1))}), func(call expr.Expr) (expr.Expr, bool) {
		if call.Name() != "laplace" && call.Name() != "integral" || !call.Has(x.Name()) {
			return call, false
		}
		job := p.BinderTask(call, []ore.Generator{p.Claim.Variable})
		if t := expr.Sym(job.Over); fromZeroOn(job.Limits) {
			term := form.TidyArguments(job.Term.Subst(map[string]expr.Expr{job.Over: expr.Mul(x, t)}))
			call = expr.Call("integral", expr.Mul(x, term), t, job.Limits.Lower, job.Limits.Upper)
		}
		return call, true
	})
}

// sample looks for a counterexample on each side of the singular points.
func (p *prover) sample(singular []poly.Poly) {
	x := p.Claim.Variable.Var
	if tree.Contains(expr.Sub(p.left, p.right), expr.Expr.IsBinder) {
		return
	}
	points := []*big.Rat{p.Claim.At}
	if p.Claim.At == nil {
		points = []*big.Rat{big.NewRat(1, 2), big.NewRat(-1, 3), big.NewRat(3, 1), big.NewRat(-5, 2)}
		for _, root := range rationalRoots(singular, x) {
			step := big.NewRat(1, 64)
			points = append(points, new(big.Rat).Add(root, step), new(big.Rat).Sub(root, step))
		}
		for _, q := range singular {
			if len(q.Vars()) == 1 && q.Degree(x) > 1 {
				far := pastRoots(q, x)
				points = append(points, far, new(big.Rat).Neg(far))
			}
		}
	}
	for _, point := range points {
		at := form.Point{x: poly.Number(point)}.Exprs()
		p.refuteAt(record.Value{At: point}, p.left.Subst(at), p.right.Subst(at))
	}
}

// pastRoots returns a power of 2 that no real root of q exceeds in size.
func pastRoots(q poly.Poly, x string) *big.Rat {
	all, bound := realroot.Count(q, x, nil, nil), big.NewRat(1, 1)
	for realroot.Count(q, x, new(big.Rat).Neg(bound), bound) < all {
		bound.Add(bound, bound)
	}
	return bound
}

func rationalRoots(polys []poly.Poly, x string) (roots []*big.Rat) {
	for _, q := range polys {
		if list, ok := local.Roots(q, x); ok && slices.Equal(q.Vars(), []string{x}) {
			root, _ := list[0].Const()
			roots = append(roots, root)
		}
	}
	return roots
}

// points returns the places to try: where an integral is empty, and the simplest numbers.
func (p *prover) points(difference expr.Expr, singular []poly.Poly) (points []*big.Rat) {
	x := p.Claim.Variable.Var
	if p.Claim.At != nil {
		return []*big.Rat{p.Claim.At}
	}
	tree.Visit(difference, func(e expr.Expr) {
		if e.Kind() == expr.KindCall && e.Name() == "integral" {
			if width, err := expr.ToRat(expr.Sub(e.Args()[2], e.Args()[3])); err == nil && width.Has(x) {
				points = append(points, rationalRoots(tree.Irreducible(width.Num()), x)...)
			}
		}
	})
	points = append(points, new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(2, 1), big.NewRat(1, 2))
	for _, root := range rationalRoots(singular, x) {
		points = append(points, new(big.Rat).Add(root, big.NewRat(1, 1)), root)
	}
	// The claim is most likely meant where its sides are real.
	if meant := slices.DeleteFunc(slices.Clone(points), func(point *big.Rat) bool {
		return p.complexAt(difference, new(big.Rat).Add(point, hair))
	}); len(meant) > 0 {
		return meant
	}
	return points
}

// expandAt compares the Taylor coefficients at a point, or at infinity if it is nil. It sets a verdict or fails.
func (p *prover) expandAt(point *big.Rat) {
	x := p.Claim.Variable.Var
	if p.Operator.Order() == 0 {
		p.reachFrom(point).conclude()
	}
	c := taylor.Expander{Chain: p.Chain, Analyser: local.Analyser{Space: p.NewSpace(nil, nil)}, Var: x, Rigorous: true}
	sides := []expr.Expr{p.moved(p.left, point), p.moved(p.right, point)}
	if factor := p.leadingPower(c, sides, point); !factor.Equal(p.Factor) {
		p.Factor = factor
		p.annihilateDifference()
	}
	equation := lists.Map(p.Operator.Coeffs(), poly.Rat.Num)
	var indicial poly.Poly
	factor, at := p.Factor, new(big.Rat)
	if point != nil {
		centre := poly.Number(point)
		indicial, factor, at = local.Indicial(equation, x, &centre), p.moved(factor, point), point
	} else {
		indicial = local.Indicial(equation, x, nil).Subst(map[string]poly.Poly{local.Exponent: poly.Var(local.Exponent).Neg()})
		factor = expr.Pow(factor, expr.Int(-1))
	}
	if indicial.Degree(local.Exponent) < p.Operator.Order() && slices.ContainsFunc(p.Earlier, func(f *chain.Function) bool { return f.Operation == record.Integral }) {
		// The series of an integral may be only asymptotic, and a solution may vanish to every order.
		form.Fail(errors.New("the equation has an irregular singular point"))
	}
	exponents, free, reach := initialOrders(indicial)
	c.Terms = reach + 1
	left, right, joined := expandSides(c, scaled(sides[0], factor), scaled(sides[1], factor), exponents)
	for j := range c.Terms {
		v := record.Value{At: at, Order: j, Singular: j >= p.Operator.Order(), Difference: joined}
		if !p.compare(c.Space, v, left[j], right[j]) && slices.Contains(free, j) {
			last := p.Values[len(p.Values)-1]
			form.Fail(fmt.Errorf("%s and %s are not known to be equal", form.Brief(last.Left), form.Brief(last.Right)))
		}
	}
	p.Values = slices.DeleteFunc(p.Values, func(v record.Value) bool { return !slices.Contains(free, v.Order) })
	p.reachFrom(point).conclude()
}

// initialOrders returns the roots of an indicial polynomial that are rational in the parameters, those
// that are whole numbers from 0 on, and a whole number that none that is a number exceeds.
func initialOrders(indicial poly.Poly) (exponents []poly.Rat, free []int, reach int) {
	for _, q := range tree.Irreducible(indicial) {
		roots, _ := local.Roots(q, local.Exponent)
		exponents = append(exponents, roots...)
	}
	for _, e := range exponents {
		root, number := e.Const()
		if !number || root.Sign() < 0 {
			continue
		}
		if root.Cmp(big.NewRat(maxValues/10, 1)) > 0 {
			form.Fail(fmt.Errorf("the coefficient of order %s would be needed", root.RatString()))
		}
		order := int(realroot.Ceil(root).Int64())
		if reach = max(reach, order); root.IsInt() {
			free = append(free, order)
		}
	}
	return exponents, free, reach
}

// expandSides expands two sides. If they are no power series their difference may be one, and it then
// stands on the left.
func expandSides(c taylor.Expander, left, right expr.Expr, exponents []poly.Rat) (a, b []form.Form, joined bool) {
	err := c.Attempt(func() { a, b = c.Expand(left), c.Expand(right) })
	if difference := expr.Sub(left, right); err != nil && !tree.HasBinder(difference) {
		return form.Must(c.Frobenius(c.Of(difference), c.Var, c.Terms, exponents)), make([]form.Form, c.Terms), true
	}
	return form.Must(a, err), b, false
}

// leadingPower returns the power of the variable that may turn the sides into power series.
func (p *prover) leadingPower(c taylor.Expander, sides []expr.Expr, point *big.Rat) expr.Expr {
	for _, side := range sides {
		var powers []poly.Rat
		if tree.HasBinder(side) || p.Attempt(func() { powers = form.Must(c.Powers(c.Of(side), local.Place{Var: c.Var, Side: 1})) }) != nil {
			continue
		}
		for _, power := range powers {
			if n, whole := form.AsInt(power); (!whole || n < 0) && point == nil {
				return expr.Pow(expr.Sym(c.Var), form.Expr(power))
			} else if !whole || n < 0 {
				return expr.Pow(expr.Sub(expr.Sym(c.Var), expr.Number(point)), form.Expr(power.Neg()))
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
		return e.Map(func(_ int, term expr.Expr) expr.Expr { return scaled(term, factor) })
	}
	e, _ = tree.AsBinder(expr.Mul(factor, e))
	return e
}

// mentionPart adds to a refutation the interval about 0 on which the claim is true, if there is one.
func (p *prover) mentionPart() {
	if singular, _ := p.Singular(expr.Sub(p.left, p.right), p.Claim.Variable.Var); len(singular) == 0 || len(p.Derivation.Steps) > 0 {
		return
	}
	claim := p.Claim
	claim.At = new(big.Rat)
	if part := prove(p.Ctx, claim, p.left, p.right, p.MaxOrder, 1); part.Verdict == record.Proved && len(part.Conditions) == 0 {
		p.Reason += "; about 0 the claim can be proved " + part.Reason
	}
}
