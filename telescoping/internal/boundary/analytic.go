package boundary

import (
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// An integral between numbers is analytic in an argument wherever its term is, on the closed range.
// It is then bounded with all its derivatives, whatever the other solutions of its equation do.

// analyticAt returns conditions under which a formula is analytic in v at a point. It can tell for
// powers of rational functions, for entire functions, and for integrals of such between numbers.
func (s *Settler) analyticAt(e expr.Expr, v string, point expr.Expr) (needs domain.Domain, ok bool) {
	args, space := e.Args(), s.NewSpace(nil, nil)
	switch {
	case !e.Has(v):
		return nil, true
	case e.Name() == "integral" && e.IsBinder():
		t := args[1].Name()
		inside, ok := s.analyticAt(args[0], v, point)
		if !ok || point.Has(t) || args[2].Kind() != expr.KindNumber || args[3].Kind() != expr.KindNumber {
			return nil, false
		}
		for _, c := range inside {
			needs = needs.With(c.For(domain.Range{Set: domain.Interval, Var: t, Lower: args[2], Upper: args[3]}))
			for _, end := range args[2:] {
				needs = needs.With(tidy(c.Subst(map[string]expr.Expr{t: end})))
			}
		}
		return needs, !slices.ContainsFunc(needs, func(c domain.Condition) bool { return c.At(nil) == domain.False })
	case e.Kind() == expr.KindPower || e.Name() == "sqrt" && e.Kind() == expr.KindCall:
		if n, whole := form.WholeNumber(args[len(args)-1]); e.Kind() == expr.KindPower && whole && n >= 0 {
			break
		}
		for _, factor := range tree.Factors(args[0]) {
			for factor.Kind() == expr.KindPower || factor.Kind() == expr.KindCall && factor.Name() == "sqrt" {
				factor = factor.Args()[0]
			}
			if _, err := expr.ToRat(factor); factor.Has(v) && err != nil {
				return nil, false
			} else if factor.Has(v) {
				needs = needs.With(tidy(domain.Nonzero.Of(factor.Subst(map[string]expr.Expr{v: point}))))
			}
		}
	case e.Kind() == expr.KindCall && !space.Special(e).Entire:
		return nil, false
	}
	for _, a := range args {
		more, ok := s.analyticAt(a, v, point)
		if needs = needs.With(more...); !ok {
			return nil, false
		}
	}
	return needs, !slices.ContainsFunc(needs, func(c domain.Condition) bool { return c.At(nil) == domain.False })
}

// tidy writes the rational formula of a condition as its numerator, and leaves out the ranges that it then lacks.
func tidy(c domain.Condition) domain.Condition {
	r, err := expr.ToRat(c.Formula)
	if err != nil {
		return c
	}
	plain := local.Nonzero(r.Num())
	for _, over := range c.Every {
		plain = plain.For(over)
	}
	return plain
}

// analyticBound is the constant 1 for an inner integral that is analytic at the point, and otherwise the
// bound from its equation. It records the conditions that the first takes.
func (u *integration) analyticBound(family *form.Family, slot int, point expr.Expr) ([]expr.Expr, bool) {
	for _, k := range u.analytic {
		if k.family == family && k.slot == slot && k.point.Equal(point) {
			return k.bounds, k.ok
		}
	}
	bounds, ok := u.newAnalyticBound(family, slot, point)
	u.analytic = append(u.analytic, knownBounds{family, slot, point, bounds, ok})
	return bounds, ok
}

func (u *integration) newAnalyticBound(family *form.Family, slot int, point expr.Expr) ([]expr.Expr, bool) {
	inner, v := u.Derived[family.Name], family.Formals()[slot].Var
	if inner.Operation == record.Integral && form.Infinity(point) == 0 && v == u.f.Over {
		if needs, ok := u.analyticAt(u.Inline(inner.Call()), v, point); ok && u.callsPlainly(inner) {
			u.f.Domain = u.f.Domain.With(needs...)
			return []expr.Expr{expr.Call(local.Analytic)}, true
		}
	}
	return u.bounds(family, slot, point)
}

// callsPlainly reports whether the term calls an inner function only with its own arguments.
func (u *integration) callsPlainly(inner *chain.Function) bool {
	return !tree.Contains(u.f.Term, func(e expr.Expr) bool { return e.Name() == inner.Name && !e.Equal(inner.Call()) })
}
