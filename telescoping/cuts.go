package telescoping

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

// cuts returns the limits with the singular points between them, and 1 if they rise or -1 if they fall.
func (u *integration) cuts() (points []expr.Expr, upward int) {
	f, t := u.f, u.f.Over
	lower, upper := f.Limits.Lower, f.Limits.Upper
	if lower.Equal(upper) {
		return nil, 1
	}
	a, knownA := local.Approximate(lower)
	b, knownB := local.Approximate(upper)
	width := 1
	if finite(f.Limits) {
		if sign, known := local.Sign(u.Of(expr.Sub(upper, lower))); known {
			width = sign
		}
	}
	if upward = 1; width < 0 || a > b || form.Infinity(lower) > 0 || form.Infinity(upper) < 0 {
		upward, a, b = -1, b, a
	}
	polys, unknown := u.singular(f.Term, t)
	for _, e := range unknown {
		f.Assumptions = appendNew(f.Assumptions, fmt.Sprintf("%s is smooth for %s between %s and %s", form.Brief(e), t, lower, upper))
	}
	var inside []expr.Expr
	for _, p := range polys {
		isEnd := func(limit expr.Expr) bool {
			return form.Infinity(limit) == 0 && u.Of(form.Expr(p.Rat()).Subst(map[string]expr.Expr{t: limit})).IsZero()
		}
		roots, linear := local.Roots(p, t)
		ends := len(slices.DeleteFunc([]expr.Expr{lower, upper}, func(e expr.Expr) bool { return !isEnd(e) }))
		_, definite := local.Sign(form.FromRat(p.Rat()))
		q := form.Must(p.Rat().Subst(form.Point{"pi": poly.Number(new(big.Rat).SetFloat64(math.Pi))})).Num()
		if ends > 0 && !(knownA && knownB) && finite(f.Limits) && u.branches() {
			// The side from which a branch point is approached matters.
			if _, known := local.Sign(u.Of(expr.Sub(upper, lower))); !known {
				f.Conditions = appendNew(f.Conditions, local.Inequality(u.Of(expr.Sub(upper, lower)), false))
			}
		}
		switch numeric := knownA && knownB && len(q.Vars()) == 1; {
		case ends == p.Degree(t), definite && len(q.Vars()) == 1:
		case linear && len(q.Vars()) == 1 && u.removable(roots[0]):
		case !numeric:
			f.Conditions = appendNew(f.Conditions, fmt.Sprintf("%s is not 0 for %s between %s and %s", p, t, lower, upper))
			f.probes = append(f.probes, func(v string, value poly.Rat) bool { return u.noRoot(p, v, value) })
		case linear:
			if x, _ := local.Approximate(form.Expr(roots[0])); a < x && x < b {
				inside = append(inside, form.Expr(roots[0]))
			}
		case local.RealRoots(q, t, a+margin(a), b-margin(b)) > 0:
			form.Fail(fault.Input("the term %s is singular at a root of %s, within the range of the integral", form.Brief(f.Term), p))
		}
	}
	slices.SortFunc(inside, func(x, y expr.Expr) int {
		width, _ := local.Approximate(expr.Sub(x, y))
		return upward * cmp.Compare(width, 0)
	})
	return slices.Concat([]expr.Expr{lower}, inside, []expr.Expr{upper}), upward
}

// branches reports whether the term may have a branch point.
func (u *integration) branches() bool {
	return contains(u.f.Term, func(e expr.Expr) bool { return u.functions[e.Name()] == nil && multivalued(u.Space, e, u.f.Over) })
}

// removable reports whether the term is a power series about a point, as sin(t)/t is about 0.
func (u *integration) removable(point poly.Rat) bool {
	t := u.f.Over
	space := u.space(nil, nil)
	return !u.branches() && u.attempt(func() {
		form.Must(local.Analyser{Space: space}.Taylor(space.At(u.f.Term, form.Point{t: form.Var(t).Add(point)}), t, 8))
	}) == nil
}

// noRoot reports whether, at a value of v, p evidently has no root within the limits or on them.
func (u *integration) noRoot(p poly.Poly, v string, value poly.Rat) bool {
	t, at, limits := u.f.Over, form.Point{v: value}, u.f.Limits
	if !p.Has(v) && !limits.Lower.Has(v) && !limits.Upper.Has(v) {
		return true
	}
	q := form.Must(p.Rat().Subst(at)).Num()
	if !q.Has(t) {
		// A root that has gone to infinity is still at an infinite limit.
		return !q.IsZero() && finite(limits)
	}
	a, knownA := local.Approximate(limits.Lower.Subst(at.Exprs()))
	b, knownB := local.Approximate(limits.Upper.Subst(at.Exprs()))
	if !knownA || !knownB || len(q.Vars()) > 1 || q.Degree(t) < p.Degree(t) && !finite(limits) {
		return false
	}
	q, _ = q.Div(poly.GCD(q, q.Diff(t)))
	const slack = 1e-9
	return local.RealRoots(q, t, min(a, b)-slack, max(a, b)+slack) == 0
}

// margin keeps a root that is a limit itself from being counted through rounding.
func margin(x float64) float64 {
	if math.IsInf(x, 0) {
		return 0
	}
	return 1e-14 * math.Abs(x)
}
