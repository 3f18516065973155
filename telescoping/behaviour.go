package telescoping

import (
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

// singular returns irreducible polynomials outside whose roots e is analytic in v, and the parts
// of e for which it cannot tell.
func (s *solver) singular(e expr.Expr, v string) (polys []poly.Poly, unknown []expr.Expr) {
	space := s.space(nil, nil)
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
		return ok && space.IsInteger(r) && positiveTerms(r.Num().Add(poly.Int(1)))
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
		switch f := s.functions[e.Name()]; {
		case e.Kind() == expr.KindPower:
			if !natural(args[1]) {
				zeros(args[0])
			}
		case e.Kind() != expr.KindCall:
		case e.Name() == "sum":
			walkSum(args[0], args[1].Name(), args[2])
			return
		case f == nil:
			for point, singular := range local.SingularPoints(e.Name()) {
				// A polynomial is regular at -1, and J and I of whole order are so at 0.
				if singular && (point != -1 && !firstKind(e) || !natural(args[0])) {
					zeros(expr.Sub(args[len(args)-1], expr.Int(int64(point))))
				}
			}
		case f.Operation == InverseLaplace:
			// The transform is analytic in t > 0 if it is of a function without delays.
			body, _ := f.Definition()
			body = body.Subst(bind(f.Arguments, args))
			zeros(body.Args()[2])
			if _, ok := s.laplaceBounds(f, false); !ok || body.Args()[0].Has(v) && v != body.Args()[1].Name() {
				unknown = append(unknown, e)
			}
		case f.Operation == Expression || f.Operation == Sum && f.Limits != nil && (f.entire || finite(f.Limits)):
			// A sum that converges fast enough has the singular points of its terms.
			body, _ := f.Definition()
			walk(body.Subst(bind(f.Arguments, args)))
		case f.Operation == Integral && f.Limits != nil && finite(f.Limits):
			body, _ := f.Definition()
			if parts, ok := s.edges(f, body.Subst(bind(f.Arguments, args)), v); ok {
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
func (s *solver) edges(f *function, integral expr.Expr, v string) (parts []expr.Expr, ok bool) {
	args := integral.Args()
	t := args[1].Name()
	if t == v || slices.ContainsFunc(f.Conditions, func(c string) bool { return mentions(c, v) }) {
		return nil, false
	}
	polys, unknown := s.singular(args[0], t)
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

func firstKind(e expr.Expr) bool { return e.Name() == "besselj" || e.Name() == "besseli" }

func finite(l *Limits) bool { return form.Infinity(l.Lower) == 0 && form.Infinity(l.Upper) == 0 }

// zerosOf returns the irreducible polynomials in v at whose roots e may vanish.
func zerosOf(space *form.Space, e expr.Expr, v string, unknown *[]expr.Expr) []poly.Poly {
	if !e.Has(v) {
		return nil
	}
	var polys []poly.Poly
	r, rational := space.Of(e).Rat()
	switch {
	case rational:
		polys = factorsWith(r.Num(), v)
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
			return factorsWith(norm, v)
		}
		*unknown = append(*unknown, expr.Div(expr.Int(1), e))
	}
	return polys
}

// vanishesAtZero finds the one zero that a sum of squares and radicals can have by itself.
func vanishesAtZero(space *form.Space, e expr.Expr, v string) (zero bool) {
	return form.Defined(func() { zero = space.At(e, form.Point{v: {}}).IsZero() }) && zero
}

func factorsWith(p poly.Poly, v string) []poly.Poly {
	return slices.DeleteFunc(irreducible(p), func(q poly.Poly) bool { return !q.Has(v) })
}

// bounds implements [local.Bounds] for the functions derived so far.
func (s *solver) bounds(family *form.Family, slot int, point expr.Expr) ([]expr.Expr, bool) {
	f, v := s.functions[family.Name], family.Formals()[slot].Var
	if body, _ := f.Definition(); f.Operation == InverseLaplace && body.Args()[2].Equal(expr.Sym(v)) && !body.Args()[0].Has(v) {
		if point.Equal(expr.Expr{}) || form.Infinity(point) > 0 {
			return s.laplaceBounds(f, form.Infinity(point) > 0)
		}
	}
	if f.Operation == Integral && f.Limits != nil && form.Infinity(point) == 0 && !f.Term.Has(v) &&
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
	if f.equations == nil {
		f.equations = map[int][]poly.Poly{}
	}
	if f.equations[slot] == nil {
		f.equations[slot] = local.Equation(s.ctx, family, slot)
	}
	if equation := f.equations[slot]; at == nil && local.Indicial(equation, v, nil).Degree(local.Exponent) < len(equation)-1 {
		return local.Exponentials(equation, v, form.Infinity(point)), true
	}
	exponents, ok := local.Exponents(f.equations[slot], v, at)
	return powerBounds(distance, exponents, len(f.equations[slot])-2), ok
}

// series implements [local.Analyser.Series] for the power series among the functions derived so far.
func (s *solver) series(family *form.Family, slot, n int) (polynomial expr.Expr, ok bool) {
	f, v := s.functions[family.Name], family.Formals()[slot].Var
	body, _ := f.Definition()
	if f.Operation != Sum || f.Limits == nil || len(f.integers)+len(f.Assumptions) > 0 {
		return polynomial, false
	}
	err := s.attempt(func() {
		if slices.ContainsFunc(f.probes, func(holds probe) bool { return !holds(v, poly.Rat{}) }) {
			form.Fail(local.ErrUnknown)
		}
		c := expander{solver: s, Analyser: local.Analyser{Space: s.space(nil, nil)}, z: v, n: n}
		for j, coeff := range c.expand(s.inline(body)) {
			polynomial = expr.Add(polynomial, expr.Mul(coeff.Expr(), expr.Pow(expr.Sym(v), expr.Int(int64(j)))))
		}
	})
	return polynomial, err == nil
}

func powerBounds(x expr.Expr, exponents []poly.Rat, logs int) []expr.Expr {
	var bounds []expr.Expr
	for _, e := range exponents {
		bounds = append(bounds, expr.Mul(expr.Pow(x, form.Expr(e)), expr.Pow(expr.Call("log", x), expr.Int(int64(logs)))))
	}
	return bounds
}

// laplaceBounds bounds an inverse Laplace transform at t = 0 or at infinity. If F is like s^(-p)
// far out, the transform is like t^(p-1) at 0; and it grows no faster than exp(s₀t), but for
// factors that grow more slowly than any exponential, with s₀ the singular points of F [Doetsch1974].
func (s *solver) laplaceBounds(f *function, infinity bool) ([]expr.Expr, bool) {
	body, _ := f.Definition()
	image, t := body.Args()[0], body.Args()[2]
	a := local.Analyser{Space: s.space(f.integers, f.direction), Bounds: s.bounds}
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
	polys, unknown := s.singular(image, f.Over)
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
func (s *solver) settleInverseLaplace(f *function) {
	body, _ := f.Definition()
	if _, ok := s.laplaceBounds(f, false); !ok {
		f.Assumptions = appendNew(f.Assumptions, fmt.Sprintf("%s is the Laplace transform of a function that is smooth for %s > 0", form.Brief(body.Args()[0]), body.Args()[2]))
	}
	if !body.Args()[0].Has(f.Over) {
		form.Fail(fault.Input("%s is not a function", form.Brief(body)))
	}
	f.Conditions = appendNew(f.Conditions, fmt.Sprintf("%s > 0", body.Args()[2]))
	inf := expr.Sym("inf")
	for i := range f.Relations {
		f.Relations[i].Boundaries = []Boundary{{inf, inf, expr.Expr{},
			"the certificate term grows at most like a power along the line of integration, so what it leaves is supported at 0"}}
	}
	region := s.space(f.integers, f.direction)
	if len(f.integers) > 0 {
		checkTerm(region, f)
	}
	s.settleRange(f, region.Facts(), region.Divisors())
}
