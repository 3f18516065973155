package boundary

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/builtin"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
	"github.com/staircase/staircase/telescoping/internal/record"
	"github.com/staircase/staircase/telescoping/internal/taylor"
)

// Singular returns irreducible polynomials outside whose roots e is analytic in v, and the parts
// of e for which it cannot tell. The counters are names that are integers from 0 on.
func (s *Settler) Singular(e expr.Expr, v string, counters ...string) (polys []poly.Poly, unknown []expr.Expr) {
	space := s.NewSpace(slices.Clip(counters), nil)
	zeros := func(part expr.Expr) {
		for _, p := range zerosOf(space, part, v, &unknown) {
			if !slices.ContainsFunc(polys, p.Equal) {
				polys = append(polys, p)
			}
		}
	}
	// The integers of the space count the terms of sums from 0.
	natural := func(e expr.Expr) bool {
		r, ok := space.Of(e).Rat()
		return ok && space.IsInteger(r) && tree.PositiveTerms(r.Num().Add(poly.Int(1)))
	}
	var walk func(e expr.Expr)
	walkSum := func(term expr.Expr, k string, lower expr.Expr) {
		if form.Infinity(lower) == 0 {
			space.Integers = append(space.Integers, k)
			term = term.Subst(map[string]expr.Expr{k: expr.Add(expr.Sym(k), lower)})
		}
		walk(term)
	}
	walk = func(e expr.Expr) {
		if !e.Has(v) {
			return
		}
		args := e.Args()
		switch f := s.Derived[e.Name()]; {
		case e.Kind() == expr.KindPower:
			if !natural(args[1]) {
				zeros(args[0])
			}
		case e.Kind() != expr.KindCall:
		case e.Name() == "sum":
			walkSum(args[0], args[1].Name(), args[2])
			return
		case f == nil:
			g := space.Special(e)
			// Only the index of a family is looked at: a polynomial has no cut, nor has J of whole order.
			indexed := func(test special.Test) bool {
				return test.Of == g.Index && g.Index == g.Arguments[0] && natural(args[0])
			}
			for _, p := range g.Points {
				if p.HasCut() && !slices.ContainsFunc(p.Analytic, indexed) {
					zeros(builtin.Distance(e, p))
				}
			}
		case f.Operation == record.InverseLaplace:
			// The transform is analytic in t > 0 if it is of a function without delays.
			body, _ := f.Definition()
			body = body.Subst(tree.Bind(f.Arguments, args))
			zeros(body.Args()[2])
			if _, ok := s.laplaceBounds(f, false); !ok || body.Args()[0].Has(v) && v != body.Args()[1].Name() {
				unknown = append(unknown, e)
			}
		case f.Operation == record.Expression || f.Operation == record.Sum && f.Limits != nil && (f.Entire || chain.Finite(f.Limits)):
			// A sum that converges fast enough has the singular points of its terms.
			body, _ := f.Definition()
			walk(body.Subst(tree.Bind(f.Arguments, args)))
		case f.Operation == record.Integral && f.Limits != nil && chain.Finite(f.Limits):
			body, _ := f.Definition()
			if parts, ok := s.edges(f, body.Subst(tree.Bind(f.Arguments, args)), v); ok {
				for _, part := range parts {
					walk(part)
				}
			} else {
				unknown = append(unknown, e)
			}
		default:
			unknown = append(unknown, e)
		}
		for _, a := range args {
			walk(a)
		}
	}
	walk(e)
	return polys, unknown
}

// edges returns expressions whose singular points in v include those of an integral over a finite
// range. It can tell if no singular point of the term moves with v, and no condition does.
func (s *Settler) edges(f *chain.Function, integral expr.Expr, v string) (parts []expr.Expr, ok bool) {
	args := integral.Args()
	t := args[1].Name()
	if t == v || f.Domain.Has(v) {
		return nil, false
	}
	polys, unknown := s.Singular(args[0], t)
	if len(unknown) > 0 || slices.ContainsFunc(polys, func(p poly.Poly) bool { return p.Has(v) }) {
		return nil, false
	}
	parts = []expr.Expr{args[0], args[2], args[3]}
	for _, p := range polys {
		for _, limit := range args[2:] {
			if limit.Has(v) {
				parts = append(parts, expr.Pow(form.Expr(p.Rat()).Subst(map[string]expr.Expr{t: limit}), expr.Int(-1)))
			}
		}
	}
	return parts, true
}

// zerosOf returns the irreducible polynomials in v at whose roots e may vanish.
func zerosOf(space *form.Space, e expr.Expr, v string, unknown *[]expr.Expr) []poly.Poly {
	if !e.Has(v) {
		return nil
	}
	var polys []poly.Poly
	r, rational := space.Of(e).Rat()
	switch {
	case rational:
		polys = tree.FactorsWith(r.Num(), v)
	case e.Kind() == expr.KindProduct:
		for _, f := range e.Args() {
			polys = append(polys, zerosOf(space, f, v, unknown)...)
		}
	case e.Kind() == expr.KindPower || e.Name() == "sqrt":
		polys = zerosOf(space, e.Args()[0], v, unknown)
	case e.Name() != "exp":
		if _, definite := local.Sign(space.Of(e)); definite && !vanishesAtZero(space, e, v) {
			break
		}
		if norm, ok := space.Norm(space.Of(e)); ok {
			return tree.FactorsWith(norm, v)
		}
		*unknown = append(*unknown, expr.Div(expr.Int(1), e))
	}
	return polys
}

// vanishesAtZero finds the one zero that a sum of squares and radicals can have by itself.
func vanishesAtZero(space *form.Space, e expr.Expr, v string) (zero bool) {
	return form.Defined(func() { zero = space.At(e, form.Point{v: {}}).IsZero() }) && zero
}

// bounds implements [local.Bounds] for the functions derived so far.
func (s *Settler) bounds(family *form.Family, slot int, point expr.Expr) ([]expr.Expr, bool) {
	for _, k := range s.known {
		if k.family == family && k.slot == slot && k.point.Equal(point) {
			return k.bounds, k.ok
		}
	}
	bounds, ok := s.newBounds(family, slot, point)
	s.known = append(s.known, knownBounds{family, slot, point, bounds, ok})
	return bounds, ok
}

type knownBounds struct {
	family *form.Family
	slot   int
	point  expr.Expr
	bounds []expr.Expr
	ok     bool
}

func (s *Settler) newBounds(family *form.Family, slot int, point expr.Expr) ([]expr.Expr, bool) {
	f, v := s.Derived[family.Name], family.Formals()[slot].Var
	if body, _ := f.Definition(); f.Operation == record.InverseLaplace && body.Args()[2].Equal(expr.Sym(v)) && !body.Args()[0].Has(v) {
		if point.Equal(expr.Expr{}) || form.Infinity(point) > 0 {
			return s.laplaceBounds(f, form.Infinity(point) > 0)
		}
	}
	if f.Operation == record.Integral && f.Limits != nil && form.Infinity(point) == 0 && !f.Term.Has(v) &&
		f.Limits.Lower.Equal(point) && f.Limits.Upper.Equal(expr.Sym(v)) {
		// Integration from the point gains a power of the distance.
		return []expr.Expr{expr.Mul(expr.Sub(f.Limits.Upper, point), f.Term.Subst(map[string]expr.Expr{f.Over: f.Limits.Upper}))}, true
	}
	// Every solution of the function's equation obeys the bound at a regular singular point.
	distance := expr.Sym(v)
	var at *poly.Rat
	if form.Infinity(point) == 0 {
		r, err := expr.ToRat(point)
		if err != nil {
			return nil, false
		}
		at, distance = &r, expr.Sub(distance, point)
	}
	if f.Equations == nil {
		f.Equations = map[int][]poly.Poly{}
	}
	if f.Equations[slot] == nil {
		f.Equations[slot] = local.Equation(s.Ctx, family, slot)
	}
	if equation := f.Equations[slot]; at == nil && local.Indicial(equation, v, nil).Degree(local.Exponent) < len(equation)-1 {
		return local.Exponentials(equation, v, form.Infinity(point)), true
	}
	exponents, ok := local.Exponents(f.Equations[slot], v, at)
	return powerBounds(distance, exponents, len(f.Equations[slot])-2), ok
}

// series implements [local.Analyser.Series] for the power series among the functions derived so far.
func (s *Settler) series(family *form.Family, slot, n int) (polynomial expr.Expr, ok bool) {
	f, v := s.Derived[family.Name], family.Formals()[slot].Var
	body, _ := f.Definition()
	if f.Operation != record.Sum || f.Limits == nil || len(f.Integers)+len(f.Assumptions) > 0 {
		return polynomial, false
	}
	err := s.Attempt(func() {
		if !f.HoldsAt(v, new(big.Rat)) {
			form.Fail(local.ErrUnknown)
		}
		c := taylor.Expander{Chain: s.Chain, Analyser: local.Analyser{Space: s.NewSpace(nil, nil)}, Var: v, Terms: n}
		for j, coeff := range c.Expand(s.Inline(body)) {
			polynomial = expr.Add(polynomial, expr.Mul(coeff.Expr(), expr.Pow(expr.Sym(v), expr.Int(int64(j)))))
		}
	})
	return polynomial, err == nil
}

func powerBounds(x expr.Expr, exponents []poly.Rat, logs int) []expr.Expr {
	return lists.Map(exponents, func(e poly.Rat) expr.Expr {
		return expr.Mul(expr.Pow(x, form.Expr(e)), expr.Pow(expr.Call("log", x), expr.Int(int64(logs))))
	})
}

// laplaceBounds bounds an inverse Laplace transform at t = 0 or at infinity. If F is like s^(-p)
// far out, the transform is like t^(p-1) at 0; and it grows no faster than exp(s₀t), but for
// factors that grow more slowly than any exponential, with s₀ the singular points of F [Doetsch1974].
func (s *Settler) laplaceBounds(f *chain.Function, infinity bool) ([]expr.Expr, bool) {
	body, _ := f.Definition()
	image, t := body.Args()[0], body.Args()[2]
	a := local.Analyser{Space: s.NewSpace(f.Integers, f.Direction), Bounds: s.bounds}
	powers, err := a.Powers(a.Of(image), local.Place{Var: f.Over, At: expr.Sym("inf")})
	if err != nil {
		return nil, false
	}
	if !infinity {
		for i, p := range powers {
			powers[i] = p.Sub(form.Int(1))
		}
		return powerBounds(t, powers, len(f.Basis)), true
	}
	polys, unknown := s.Singular(image, f.Over)
	var bounds []expr.Expr
	for _, p := range polys {
		roots, ok := local.Roots(p, f.Over)
		if !ok {
			return nil, false
		}
		// The second summand stands for the slower factors, so that a cancelling exponential cannot hide them.
		bounds = append(bounds, form.Formula("exp(r*t+t^(99/100))", map[string]expr.Expr{"r": form.Expr(roots[0]), "t": t}))
	}
	return bounds, len(unknown) == 0
}

// settleInverseLaplace needs no boundary terms. On a line to the right of its singular points, the
// certificate times F grows like a power. It is the transform of a distribution, and integration by
// parts along the line is exact for t > 0.
func (s *Settler) settleInverseLaplace(f *chain.Function) {
	body, _ := f.Definition()
	if _, ok := s.laplaceBounds(f, false); !ok {
		f.Assumptions = lists.AppendNew(f.Assumptions, fmt.Sprintf("%s is the Laplace transform of a function that is smooth for %s > 0", form.Brief(body.Args()[0]), body.Args()[2]))
	}
	if !body.Args()[0].Has(f.Over) {
		form.Fail(fault.Input("%s is not a function", form.Brief(body)))
	}
	f.Domain = f.Domain.With(domain.Positive.Of(body.Args()[2]))
	// The cut of a power of a linear function must run to the left, away from the line.
	formal, image := s.NewSpace(f.Integers, nil), s.Inline(body.Args()[0])
	tree.Visit(image, func(e expr.Expr) {
		if e.Kind() == expr.KindPower && slices.ContainsFunc(e.Args()[1].Free(), func(v string) bool { return image.Has(v) && !slices.Contains(f.Integers, v) }) {
			if base, ok := formal.Of(e.Args()[0]).Rat(); ok && base.Has(f.Over) && !base.Diff(f.Over).Has(f.Over) && len(base.Diff(f.Over).Vars()) > 0 {
				f.Domain = f.Domain.With(local.Positive(form.FromRat(base.Diff(f.Over))))
			}
		}
	})
	inf := expr.Sym("inf")
	for i := range f.Relations {
		f.Relations[i].Boundaries = []record.Boundary{{First: inf, Last: inf, Value: expr.Expr{},
			Reason: "the certificate term grows at most like a power along the line of integration, so what it leaves is supported at 0"}}
	}
	region := s.NewSpace(f.Integers, f.Direction)
	if len(f.Integers) > 0 {
		checkTerm(region, f)
	}
	s.settleRange(f, region.Facts(), region.Divisors())
}
