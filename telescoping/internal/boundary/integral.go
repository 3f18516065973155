package boundary

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// Cut the range of an integral short by ε at each end and at each singular point of the term. On
// what remains P·f = ∂G/∂t can be integrated, and Leibniz's rule adds a term for a limit that
// moves. The right-hand side is the limit of these boundary values as ε falls to 0. A pole of the
// certificate where the term is regular does no harm: G has a regular derivative there.
//
// A boundary term like t^(a-1) vanishes only for a > 1, though the integral may converge for
// a > 0. Both sides of the equation are analytic in a wherever it converges, so the equation holds
// there too, and only the conditions for convergence are kept.

// integration works out the boundary terms of an integral.
type integration struct {
	*Settler
	local.Analyser
	f          *chain.Function
	conditions local.Conditions
	strict     bool
	// converging holds what the shifts of the term need at the places. The relations have most in common.
	converging []convergent
	analytic   []knownBounds
}

type convergent struct {
	term  expr.Expr
	place local.Place
	limit local.Limit
	err   error
}

func (s *Settler) settleIntegral(f *chain.Function) {
	plain := *f
	plain.Relations = slices.Clone(f.Relations)
	assumed := len(f.Assumptions)
	sharpened := sync.OnceValue(func() bool { return s.Attempt(func() { s.integrate(&plain, true) }) == nil })
	met := func() bool { _, found := plain.Domain.Witness(f.Integers); return found }
	if s.assumesSmooth(f) && sharpened() && len(plain.Assumptions) == assumed && met() {
		*f = plain
		return
	}
	err := s.Attempt(func() { s.integrate(f, false) })
	if err == nil && len(f.Assumptions) == assumed {
		return
	}
	if sharpened() && (err != nil || len(plain.Assumptions) < len(f.Assumptions)) && met() {
		*f = plain
	} else if err != nil {
		form.Fail(err)
	}
}

// assumesSmooth reports whether only the strict analysis can do without an assumption about an inner function.
func (s *Settler) assumesSmooth(f *chain.Function) bool {
	var unknown []expr.Expr
	return s.CallsDerived(f.Term) && !f.Limits.Lower.Equal(f.Limits.Upper) &&
		s.Attempt(func() { _, unknown = s.Singular(f.Term, f.Over) }) == nil && len(unknown) > 0
}

// integrate works out the boundary terms. With strict set it accepts more conditions for a sharper
// analysis: a sign of x, for which terms in sqrt(x^2) and in x cancel, and an inner integral that is
// analytic at an end.
func (s *Settler) integrate(f *chain.Function, strict bool) {
	u := &integration{Settler: s, f: f, strict: strict, Analyser: local.Analyser{
		Space: s.NewSpace(f.Integers, f.Direction), Bounds: s.bounds, Series: s.series, Wanted: s.Assume, SplitSquares: strict,
	}}
	if strict {
		u.Bounds = u.analyticBound
	}
	if len(f.Integers) > 0 {
		checkTerm(u.Space, f)
	}
	points, upward := u.cuts()
	for i, r := range f.Relations {
		var total form.Form
		for j, point := range points {
			for _, side := range []int{-1, 1} { // -1 ends a piece, and 1 begins one
				if j == 0 && side < 0 || j == len(points)-1 && side > 0 {
					continue
				}
				value, reason := u.boundary(r, local.Place{Var: f.Over, At: point, Side: side * upward})
				value = value.Scale(form.Int(-side))
				total = total.Add(value)
				f.Relations[i].Boundaries = append(f.Relations[i].Boundaries, record.Boundary{First: point, Last: point, Value: u.Pretty(value), Reason: reason})
			}
		}
		f.Relations[i].RHS = u.Pretty(total)
	}
	facts := s.Require(f, u.conditions)
	s.settleRange(f, append(facts, u.Facts()...), u.Divisors())
}

// boundary returns the value at the place of the primitive and of what a moving limit adds.
func (u *integration) boundary(r record.Relation, place local.Place) (form.Form, string) {
	f := u.f
	convergence, proven := u.convergence(r, place)
	g := combination(u.Space, r.Certificate, f.Basis, nil)
	moving, leftover := u.leibniz(r, place.At)
	limit, err := u.Limit(g.Add(moving), place)
	reason := "the certificate term tends to 0"
	if errors.Is(err, local.ErrUnknown) {
		if calm, _, rates := u.waves(g.Add(moving), place); len(rates) > 0 {
			limit, err = u.Limit(calm, place)
			reason = "apart from waves whose frequency moves, and which by the Riemann-Lebesgue lemma average to 0, " + reason
			for _, rate := range rates {
				u.requireNonzero(rate)
			}
		}
	}
	if errors.Is(err, local.ErrUnknown) {
		limit, err = u.limitInside(g.Add(moving), place)
	}
	if errors.Is(err, local.ErrUnknown) {
		limit, err = u.limitByScaling(g.Add(moving), place)
	}
	if errors.Is(err, local.ErrUnknown) && u.Guess && form.Infinity(place.At) != 0 {
		limit, err = local.Limit{}, nil
		f.Assumptions = lists.AppendNew(f.Assumptions, fmt.Sprintf("the boundary term at %s = %s is 0", f.Over, place.At))
	}
	if err != nil {
		form.Fail(fmt.Errorf("the boundary term of the integral of %s at %s = %s: %w", form.Brief(f.Term), f.Over, place.At, err))
	}
	u.conditions = u.conditions.With(slices.Concat(convergence.Powers, convergence.Others, limit.Others)...)
	needs := inequalities(slices.Concat(limit.Powers, limit.Others))
	if !limit.Value.IsZero() {
		reason = strings.Replace(reason, "tends to 0", "has this limit, by its expansion", 1)
	}
	if needs != "" {
		reason += " if " + needs
	}
	for _, power := range limit.Powers {
		i, excess := convergence.Powers.Excess(power)
		if i < 0 || !proven || limit.Powers.Contradictory() || slices.ContainsFunc(f.Integers, power.Has) {
			u.conditions = u.conditions.With(power)
		} else if excess.Sign() < 0 {
			reason += fmt.Sprintf("; both sides are analytic in the parameters where the integral converges, so the equation holds for %s, the edge %s included",
				inequalities(convergence.Powers[i:i+1]), domain.Zero.Of(local.Positive(power).Formula))
		}
	}
	return limit.Value.Add(leftover), reason
}

func inequalities(c local.Conditions) string {
	return domain.Domain(lists.Map(c, local.Positive)).String()
}

// convergence returns the conditions under which the integral and its shifts converge at the place.
func (u *integration) convergence(r record.Relation, place local.Place) (all local.Limit, proven bool) {
	f, generators := u.f, u.f.Algebra.Generators()
	var seen []expr.Expr
	for _, t := range append(r.Telescoper.Terms(), ore.Term{Exp: make([]int, len(generators))}) {
		shift := form.Shifted(generators, t.Exp).Exprs()
		term, at := f.Term.Subst(shift), place
		if slices.ContainsFunc(seen, term.Equal) {
			continue
		}
		seen, at.At = append(seen, term), place.At.Subst(shift)
		limit, err := u.integrable(term, at)
		if errors.Is(err, local.ErrUnknown) {
			f.Assumptions = lists.AppendNew(f.Assumptions, fmt.Sprintf("the integral over %s converges at %s", f.Over, place.At))
			return all, false
		}
		if err != nil {
			form.Fail(fault.Input("the integral of %s at %s = %s: %w", form.Brief(f.Term), f.Over, place.At, err))
		}
		all.Powers, all.Others = all.Powers.With(limit.Powers...), all.Others.With(limit.Others...)
	}
	return all, true
}

// integrable returns the conditions under which the integral of one term converges at a place.
func (u *integration) integrable(term expr.Expr, at local.Place) (local.Limit, error) {
	for _, known := range u.converging {
		if known.place.Side == at.Side && known.place.At.Equal(at.At) && known.term.Equal(term) {
			return known.limit, known.err
		}
	}
	limit, err := u.Integrable(u.Of(term), at)
	if u.strict && u.CallsDerived(term) {
		// In a space of its own a shifted call stays one, and brings no poles of its system.
		alone := u.Analyser
		alone.Space = u.NewSpace(u.f.Integers, u.f.Direction)
		limit, err = alone.Integrable(alone.Of(term), at)
	}
	if calm, waves, rates := u.waves(u.Of(term), at); len(rates) > 0 && (err != nil || len(limit.Powers) > 0) {
		// By Dirichlet's test a wave needs only to die down.
		if fading, failure := u.Limit(waves, at); failure == nil {
			limit, err = u.Integrable(calm, at)
			limit.Powers = limit.Powers.With(fading.Powers...)
			for _, rate := range rates {
				u.requireNonzero(rate)
			}
		}
	}
	u.converging = append(u.converging, convergent{term, at, limit, err})
	return limit, err
}

// leibniz returns what a limit that moves adds to the primitive: a function of the variable of
// integration, for the derivatives, and integrals over the steps of the limit, for the shifts.
func (u *integration) leibniz(r record.Relation, limit expr.Expr) (moving, leftover form.Form) {
	f, generators := u.f, u.f.Algebra.Generators()
	if !slices.ContainsFunc(f.Arguments, limit.Has) {
		return moving, leftover
	}
	end := u.Of(limit)
	for _, t := range r.Telescoper.Terms() {
		shift := form.Shifted(generators, t.Exp).Exprs()
		// The monomial applied to the integral is the integral of inside, plus edge at the limit.
		inside, edge := u.Of(f.Term.Subst(shift)), form.Form{}
		for i, g := range generators {
			for j := 0; !g.Discrete() && j < t.Exp[i]; j++ {
				speed := u.Diff(end, g.Var)
				edge = u.Diff(edge, g.Var).Add(u.Mul(speed, u.Diff(edge, f.Over).Add(inside)))
				inside = u.Diff(inside, g.Var)
			}
		}
		moving = moving.Add(u.Mul(u.OfRat(t.Coeff), edge))
		if next := limit.Subst(shift); !next.Equal(limit) {
			if !edge.IsZero() {
				form.Fail(fault.Input("the limit %s cannot move with both a shift and a derivative", limit))
			}
			step := expr.Call("integral", u.Pretty(inside), expr.Sym(f.Over), limit, next)
			leftover = leftover.Add(u.Mul(u.OfRat(t.Coeff), u.Of(step)))
		}
	}
	return moving, leftover
}

// limitInside shows, on the assumption that the limit may be taken inside the inner sums and
// integrals, that g tends to 0.
func (u *integration) limitInside(g form.Form, place local.Place) (local.Limit, error) {
	var names, bound []string
	inside := u.Analyser
	inside.Bounds = func(family *form.Family, _ int, _ expr.Expr) ([]expr.Expr, bool) {
		inner := u.Derived[family.Name]
		names, bound = lists.AppendNew(names, inner.Name), lists.AppendNew(bound, inner.Over)
		fixed := inner.Limits != nil && len(inner.Limits.Lower.Free())+len(inner.Limits.Upper.Free()) == 0
		return []expr.Expr{inner.Term}, fixed && inner.Operation == record.Integral && inner.Over != u.f.Over
	}
	limit, err := inside.Limit(g, place)
	for _, c := range slices.Concat(limit.Powers, limit.Others) {
		if slices.ContainsFunc(bound, c.Has) {
			return limit, local.ErrUnknown // it is not uniform in the inner variable
		}
	}
	for i := 0; err == nil && i < len(names); i++ {
		needs, converges := u.convergesAt(u.Derived[names[i]], place)
		if limit.Others = limit.Others.With(needs...); !converges || limit.Others.With(limit.Powers...).Contradictory() {
			return limit, local.ErrUnknown
		}
	}
	if err == nil {
		u.f.Assumptions = lists.AppendNew(u.f.Assumptions, fmt.Sprintf("the limit at %s = %s may be taken inside the integral %s",
			place.Var, place.At, strings.Join(names, " and ")))
	}
	return limit, err
}
